// SPDX-License-Identifier: GPL-2.0-only

// The storage and the load of a hierarchy's stores, once a policy has filled them.

#include "cdn-placement-run.h"

#include "ns3/cdn-recorder.h"
#include "ns3/cdn-store-tree.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::cdn
{

namespace
{

void
RecordLoadSpread(const std::vector<double>& loads, Recorder& recorder)
{
    const auto count = static_cast<double>(loads.size());
    const double mean = std::accumulate(loads.begin(), loads.end(), 0.0) / count;
    double squares = 0;
    for (const double load : loads)
    {
        squares += (load - mean) * (load - mean);
    }
    recorder.SetMetric("max_load", *std::max_element(loads.begin(), loads.end()));
    recorder.SetMetric("load_deviation", std::sqrt(squares / count));
}

struct LevelTotals
{
    uint32_t stores = 0;
    uint64_t storageBytes = 0;
    uint64_t objects = 0;
    double load = 0;
};

} // namespace

void
MakeRoomForCaches(const PlacementTask& task, Placement& placement)
{
    const PlacementProblem& problem = task.problem;
    const auto density = [&problem](ObjectId object) {
        return problem.demand.ObjectRate(object) /
               static_cast<double>(problem.catalogue->Size(object));
    };
    for (StoreId store = 0; problem.budget && store < problem.stores.size(); ++store)
    {
        const uint64_t capacity = placement.capacities[store];
        auto& objects = placement.objects[store];
        std::stable_sort(objects.begin(), objects.end(), [&](ObjectId a, ObjectId b) {
            return density(a) > density(b);
        });
        for (uint64_t used = UsedBytes(problem, placement, store);
             used > capacity - CachePart(task, capacity);
             objects.pop_back())
        {
            used -= problem.catalogue->Size(objects.back());
        }
        std::sort(objects.begin(), objects.end());
    }
}

std::vector<uint64_t>
CacheCapacities(const PlacementTask& task, const Placement& placement)
{
    std::vector<uint64_t> capacities = task.cacheCapacities;
    for (StoreId store = 0; task.problem.budget && store < capacities.size(); ++store)
    {
        capacities[store] = CachePart(task, placement.capacities[store]);
    }
    return capacities;
}

void
RecordHierarchy(const PlacementTask& task, const Placement& placement, Recorder& recorder)
{
    const PlacementProblem& problem = task.judged;
    if (problem.missRoute != MissRoute::HIERARCHY || problem.stores.empty())
    {
        return;
    }
    const StoreTree tree(placement.hierarchy.value_or(problem.hierarchy).parents);
    std::vector<double> loads = Evaluate(problem, placement).storeLoads;
    std::map<uint32_t, LevelTotals> levels;
    for (StoreId store = 0; store < tree.Count(); ++store)
    {
        loads[store] = loads[store] > 0 ? loads[store] / problem.demand.TotalRate() : 0;
        const uint64_t storage = task.StorageOf(placement, store);
        const StoreId parent = tree.Parent(store);
        recorder.AddRow(
            "stores",
            Value::Record({{"node", problem.stores[store].name},
                           {"parent", parent == NO_STORE ? "origin" : problem.stores[parent].name},
                           {"level", tree.Level(store)},
                           {"storage_bytes", storage},
                           {"objects", placement.objects[store].size()},
                           {"load", loads[store]}}));
        LevelTotals& level = levels[tree.Level(store)];
        ++level.stores;
        level.storageBytes += storage;
        level.objects += placement.objects[store].size();
        level.load += loads[store];
    }
    for (const auto& [level, totals] : levels)
    {
        recorder.AddRow("levels",
                        Value::Record({{"level", level},
                                       {"stores", totals.stores},
                                       {"storage_bytes", totals.storageBytes},
                                       {"objects", totals.objects},
                                       {"load", totals.load}}));
    }
    RecordLoadSpread(loads, recorder);
}

} // namespace ns3::cdn
