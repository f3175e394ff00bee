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

bool
HasEarlierPeriod(const Workload& workload)
{
    try
    {
        return workload.OpenEarlier() != nullptr;
    }
    catch (const InputError&)
    {
        return false;
    }
}

using OpenRequests = std::function<std::unique_ptr<RequestStream>()>;

/// Counts the cacheable requests into `problem`. Gives a like problem for the others, if any.
std::optional<PlacementProblem>
CountJudged(PlacementProblem& problem,
            const ClientLayout& clients,
            const OpenRequests& open,
            int64_t fromNs)
{
    bool hasUncacheable = false;
    const auto all = ChangeRequests(open(), [&](const Request& request) {
        hasUncacheable = hasUncacheable || (request.uncacheable && request.timeNs >= fromNs);
    });
    SetCountedDemand(problem, clients, *all, fromNs);
    if (!hasUncacheable)
    {
        return std::nullopt;
    }
    PlacementProblem uncacheable = problem;
    const auto others = ChangeRequests(open(), [](Request& request) {
        request.uncacheable = !request.uncacheable;
    });
    SetCountedDemand(uncacheable, clients, *others, fromNs);
    return uncacheable;
}

double
UncacheableShare(const PlacementTask& task)
{
    const double count = task.uncacheable ? task.uncacheable->demand.TotalRate() : 0;
    return count > 0 ? count / (count + task.judged.demand.TotalRate()) : 0;
}

/// Surrogates that cache or prefetch are on the clients' way even if nothing is placed.
void
ForbidBypass(PlacementProblem& problem,
             PlacementProblem& judged,
             std::optional<PlacementProblem>& uncacheable)
{
    problem.directDistance.reset();
    judged.directDistance.reset();
    if (uncacheable)
    {
        uncacheable->directDistance.reset();
    }
}

/// Without an earlier period, the workload's first half stands in for one, and the second judges.
void
HoldOut(const ClientLayout& clients, const Content& content, PlacementTask& task)
{
    const Workload& workload = *content.workload;
    PlacementTask::HeldOut heldOut{task.problem, task.judged, task.uncacheable};
    if (HasEarlierPeriod(workload))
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
        const auto openRest = [&] {
            std::unique_ptr<RequestStream> requests = workload.Open();
            for (uint64_t skipped = 0; skipped < half; ++skipped)
            {
                requests->Next();
            }
            return requests;
        };
        heldOut.uncacheable = CountJudged(heldOut.judged, clients, openRest, content.warmUpNs);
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
        const auto open = [&] { return content.workload->Open(); };
        task.uncacheable = CountJudged(task.problem, clients, open, content.warmUpNs);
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
    if (HasCdn(scenario) && (CacheShareOf(scenario) > 0 || scenario[PREFETCH_POLICY] != "none"))
    {
        ForbidBypass(task.problem, task.judged, task.uncacheable);
        if (task.heldOut)
        {
            ForbidBypass(task.heldOut->problem, task.heldOut->judged, task.heldOut->uncacheable);
        }
    }
}

double
JudgedCost(const PlacementTask& task, const Placement& placement)
{
    const double share = 1 - UncacheableShare(task);
    const double extra = task.extraTime ? task.extraTime(task.judged, placement, share) : 0;
    return WithUncacheable(task, placement, Cost(task.judged, placement) + extra);
}

double
WithUncacheable(const PlacementTask& task, const Placement& placement, double cost)
{
    if (!task.uncacheable)
    {
        return cost;
    }
    Placement nothing(*task.uncacheable);
    nothing.withoutCdn = placement.withoutCdn;
    nothing.hierarchy = placement.hierarchy;
    const double share = UncacheableShare(task);
    const double extra = task.extraTime ? task.extraTime(*task.uncacheable, nothing, share) : 0;
    return (1 - share) * cost + share * (Cost(*task.uncacheable, nothing) + extra);
}

} // namespace ns3::cdn
