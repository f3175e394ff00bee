// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-prefetch-run.h"

#include "../inputs/cdn-shared-keys.h"

#include "ns3/cdn-content-input.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-inputs.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-prefetch-input.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-units.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// Equations 7 and 9 are for lone caches that keep all they fetch until it changes.
bool
MeetsPrefetchModel(const CdnHelper& cdn)
{
    const Directory& directory = *cdn.GetDirectory();
    const auto has = [](const ObjectBase& object, const char* attribute, const char* text) {
        StringValue value;
        object.GetAttribute(attribute, value);
        return value.Get() == text;
    };
    const auto keepsAll = [&](const Ptr<Surrogate>& surrogate) {
        const Ptr<Cache> cache = surrogate->GetCache();
        return cache && cache->GetCapacity() >= directory.GetCatalogue().TotalBytes() &&
               has(*cache, "MaxObjectSize", "18446744073709551615") &&
               has(*cache, "MinRequests", "1") && has(*surrogate, "Freshness", "invalidate") &&
               directory.PlacedAt(surrogate->GetHostId().index).empty();
    };
    return directory.GetMissRoute() == MissRoute::ORIGIN &&
           std::all_of(cdn.GetSurrogates().begin(), cdn.GetSurrogates().end(), keepsAll);
}

/// Shrinks the cache to what is left of the surrogate's `total` storage.
void
MakeRoomForSubscriptions(const Scenario& scenario, const Surrogate& surrogate, uint64_t total)
{
    const uint64_t reserved = surrogate.GetUsedBytes();
    if (reserved > total)
    {
        scenario.Fail(PREFETCH_POLICY,
                      surrogate.GetHostId().Name() + " would need " +
                          FormatSize(static_cast<double>(reserved)) +
                          " for placed and prefetched objects, but has " +
                          FormatSize(static_cast<double>(total)) +
                          "; lower prefetch.count, or raise cdn.capacity or cdn.cache_share");
    }
    if (const Ptr<Cache> cache = surrogate.GetCache())
    {
        cache->SetCapacity(std::min(cache->GetCapacity(), total - reserved));
    }
}

} // namespace

void
InstallPrefetch(const Scenario& scenario,
                const Inputs& inputs,
                const Placement& placement,
                const CdnHelper& cdn,
                Recorder& recorder)
{
    if (scenario[PREFETCH_POLICY] == "none")
    {
        return;
    }
    if (cdn.GetSurrogates().empty() || BypassesStores(inputs.task->problem, placement))
    {
        recorder.Warn(
            "nothing is prefetched, because the clients of this run go straight to the origins");
        return;
    }
    const Content& content = *inputs.content;
    const PrefetchPlan plan =
        PlanPrefetch(scenario, *content.catalogue, *content.workload, inputs.task->problem.demand);
    if (plan.predicted.bandwidth == 0)
    {
        recorder.Warn("no requested object has a lifetime, so the prefetching policy had nothing "
                      "to go by; see updates.lifetime");
    }
    else if (MeetsPrefetchModel(cdn))
    {
        recorder.SetMetric("predicted_hit_ratio", plan.predicted.hitRate);
        recorder.SetMetric("predicted_bytes_per_s", plan.predicted.bandwidth);
    }

    size_t subscriptions = 0;
    for (const Ptr<Surrogate>& surrogate : cdn.GetSurrogates())
    {
        const HostId host = surrogate->GetHostId();
        const PrefetchSelection& selection = plan.selections[host.index];
        surrogate->Subscribe(selection, cdn.GetLoading() == CdnHelper::Loading::PRELOADED);
        MakeRoomForSubscriptions(scenario,
                                 *surrogate,
                                 inputs.task->StorageOf(placement, host.index));
        for (const ObjectId object : selection)
        {
            recorder.AddRow(
                "subscriptions",
                Value::Record({{"node", host.Name()}, {"object", content.catalogue->Url(object)}}));
        }
        subscriptions += selection.size();
    }
    recorder.SetMetric("subscriptions", subscriptions);
}

} // namespace ns3::cdn
