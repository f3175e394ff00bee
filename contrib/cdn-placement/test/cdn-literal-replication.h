// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LITERAL_REPLICATION_H
#define CDN_LITERAL_REPLICATION_H

// Slow versions of the greedy placements, as their descriptions read. The tests compare the real
// ones with them, and the benchmark times one.

#include "ns3/cdn-placement.h"

#include <algorithm>
#include <vector>

namespace ns3::cdn
{

namespace test
{

/// Greedy-Global: works out the cost of every pair, stores the highest, and starts again.
inline Placement
LiteralGreedyGlobal(const PlacementProblem& problem)
{
    const Catalogue& catalogue = *problem.catalogue;
    const auto stores = static_cast<StoreId>(problem.stores.size());
    Placement placement(problem);
    std::vector<uint64_t> room = placement.capacities;
    DistanceTable rate(catalogue.Count(), stores);
    DistanceTable nearest(catalogue.Count(), stores);
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        for (StoreId store = 0; store < stores; ++store)
        {
            rate(object, store) = problem.demand.Rate(store, object);
            nearest(object, store) = problem.originDistance(store, catalogue.Origin(object));
        }
    }
    std::vector<std::vector<bool>> isHeld(catalogue.Count(), std::vector<bool>(stores));
    while (true)
    {
        Demand::Entry best{NO_STORE, 0, -1};
        for (ObjectId object = 0; object < catalogue.Count(); ++object)
        {
            for (StoreId store = 0; store < stores; ++store)
            {
                const double cost = rate(object, store) * nearest(object, store);
                if (cost > best.rate && catalogue.Size(object) <= room[store] &&
                    !isHeld[object][store])
                {
                    best = {store, object, cost};
                }
            }
        }
        if (best.store == NO_STORE)
        {
            return placement;
        }
        placement.objects[best.store].push_back(best.object);
        isHeld[best.object][best.store] = true;
        room[best.store] -= catalogue.Size(best.object);
        for (StoreId store = 0; store < stores; ++store)
        {
            nearest(best.object, store) =
                std::min(nearest(best.object, store), problem.storeDistance(store, best.store));
        }
    }
}

/// Tries every group in every store, and takes the one that lowers the cost most per new byte.
/// With single objects as groups, this is the greedy phase of `marginal`.
inline Placement
LiteralSavingPerByte(const PlacementProblem& problem,
                     const std::vector<std::vector<ObjectId>>& groups)
{
    Placement placement(problem);
    const auto withGroup = [&](size_t group, StoreId store, bool onlyWhatFits) {
        Placement trial = placement;
        std::vector<ObjectId>& held = trial.objects[store];
        for (const ObjectId object : groups[group])
        {
            const uint64_t needed =
                UsedBytes(problem, trial, store) + problem.catalogue->Size(object);
            if (std::count(held.begin(), held.end(), object) == 0 &&
                (!onlyWhatFits || needed <= problem.stores[store].capacity))
            {
                held.push_back(object);
            }
        }
        return trial;
    };
    while (true)
    {
        const double cost = Cost(problem, placement);
        double bestScore = 1e-12;
        Placement best = placement;
        for (size_t group = 0; group < groups.size(); ++group)
        {
            for (StoreId store = 0; store < problem.stores.size(); ++store)
            {
                Placement entered = withGroup(group, store, true);
                if (entered.objects == placement.objects)
                {
                    continue;
                }
                const Placement whole = withGroup(group, store, false);
                const uint64_t bytes =
                    UsedBytes(problem, whole, store) - UsedBytes(problem, placement, store);
                const double score = (cost - Cost(problem, whole)) / static_cast<double>(bytes);
                if (score > bestScore)
                {
                    bestScore = score;
                    best = std::move(entered);
                }
            }
        }
        if (best.objects == placement.objects)
        {
            return placement;
        }
        placement = std::move(best);
    }
}

} // namespace test

} // namespace ns3::cdn

#endif // CDN_LITERAL_REPLICATION_H
