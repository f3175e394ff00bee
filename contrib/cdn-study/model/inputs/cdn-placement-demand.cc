// SPDX-License-Identifier: GPL-2.0-only

// What the policies know of the requests, and which requests judge them.

#include "cdn-placement-parts.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-content-input.h"
#include "ns3/cdn-error.h"

namespace ns3::cdn
{

const TypedKey<Choice> PLACEMENT_DEMAND =
    TextKey(
        "placement.demand",
        "measured",
        "What policies know about the requests: the very ones that will be measured, a separate "
        "earlier period, or the rates that the workload model expects. The cost is that of the "
        "measured requests, or of the expected rates if those are chosen. A log's earlier period "
        "ends at workload.start or, without that, at its middle request.")
        .Choices({"measured", "earlier", "expected"});

namespace
{

const auto PLACEMENT_HELD_OUT =
    FlagKey("placement.held_out",
            "true",
            "Whether policies that see the measured requests also place from an earlier period, "
            "which gives their held_out_cost.");

/// Counting by surrogate and object takes memory in proportion to the requests.
constexpr uint64_t MOST_COUNTED_FOR_CACHES = 10000000;

/// Null if the workload has no earlier period.
std::unique_ptr<RequestStream>
TryEarlier(const Workload& workload)
{
    try
    {
        return workload.OpenEarlier();
    }
    catch (const InputError&)
    {
        return nullptr;
    }
}

/// Without an earlier period, the workload's first half stands in for one, and the second judges.
void
HoldOut(const ClientLayout& clients, const Content& content, PlacementTask& task)
{
    const Workload& workload = *content.workload;
    PlacementTask::HeldOut heldOut{task.problem, task.judged};
    if (TryEarlier(workload))
    {
        SetSampledDemand(heldOut.problem, clients, [&] { return workload.OpenEarlier(); });
    }
    else
    {
        const uint64_t half = workload.RequestCount() / 2;
        if (half == 0)
        {
            return;
        }
        SetSampledDemand(heldOut.problem, clients, [&] {
            return FirstRequests(workload.Open(), half);
        });
        const std::unique_ptr<RequestStream> requests = workload.Open();
        for (uint64_t skipped = 0; skipped < half; ++skipped)
        {
            requests->Next();
        }
        SetCountedDemand(heldOut.judged, clients, *requests, content.warmUpNs);
        task.notes.push_back("for held_out_cost the policies learn from the first " +
                             std::to_string(half) + " requests, and are judged on the rest");
    }
    task.heldOut = std::move(heldOut);
}

} // namespace

void
SetDemands(const Scenario& scenario,
           const ClientLayout& clients,
           const Content& content,
           PlacementTask& task)
{
    const Choice source = scenario[PLACEMENT_DEMAND];
    const bool isTooLongToCount =
        !scenario.IsSet(PLACEMENT_DEMAND) && task.cacheShare == 1 && !task.problem.budget &&
        content.workload->RequestCount() > MOST_COUNTED_FOR_CACHES && content.workload->Expected();
    if (isTooLongToCount)
    {
        task.notes.emplace_back(
            "nothing is placed and the run is long, so the cost and any prefetching go by the "
            "expected rates; placement.demand = \"measured\" counts the requests");
    }
    if (source == "expected" || isTooLongToCount)
    {
        const std::optional<ExpectedDemand> expected = content.workload->Expected();
        if (!expected)
        {
            scenario.Fail(PLACEMENT_DEMAND,
                          "this workload has no expected rates; use 'measured' or 'earlier'");
        }
        SetExpectedDemand(task.problem, clients, *expected);
    }
    else
    {
        SetCountedDemand(task.problem, clients, *content.workload->Open(), content.warmUpNs);
    }
    task.judged = task.problem;
    if (source == "earlier")
    {
        try
        {
            SetSampledDemand(task.problem, clients, [&] {
                return content.workload->OpenEarlier();
            });
        }
        catch (const InputError& error)
        {
            scenario.Fail(PLACEMENT_DEMAND, error.what());
        }
    }
    task.hasForesight =
        source == "measured" && HasCdn(scenario) && (task.cacheShare < 1 || task.problem.budget);
    if (task.hasForesight && !scenario.IsSet(PLACEMENT_DEMAND))
    {
        task.notes.emplace_back("policies that go by demand know the very requests that are "
                                "measured, which favours them; with placement.demand = \"earlier\" "
                                "they learn from another period");
    }
    if (task.hasForesight && scenario[PLACEMENT_HELD_OUT])
    {
        HoldOut(clients, content, task);
    }
}

} // namespace ns3::cdn
