// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-hierarchy-input.h"

#include "ns3/cdn-hierarchy-shapes.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-store-tree.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace ns3::cdn
{
namespace
{

const ScenarioKeys g_hierarchyKeys{
    Key("hierarchy.shape",
        KeyType::TEXT,
        "none",
        "How surrogates get parents, to which their misses then go. 'routes': the next surrogate "
        "on the way to the first origin. 'clusters': the head of a cluster of nearby surrogates, "
        "level by level.")
        .Choices({"none", "routes", "clusters"})
        .Replaces({"hierarchy.file"}),
    Key("hierarchy.file",
        KeyType::FILE,
        "",
        "In place of a shape, a table with the columns node and parent. It names surrogates as in "
        "surrogate:0, or by their routers.")
        .Replaces({"hierarchy.shape"}),
    Key("hierarchy.cluster_size",
        KeyType::INTEGER,
        "4",
        "The mean number of surrogates in a cluster, its head included.")
        .Range(2, 1e6),
    Key("hierarchy.peering",
        KeyType::BOOLEAN,
        "false",
        "Whether a surrogate asks its siblings before its parent."),
    Key("hierarchy.peer_cost",
        KeyType::NUMBER,
        "",
        "The distance that placement and its cost count for a fetch from a sibling. By default "
        "that of the route, which packets take in any case.")
        .Range(0, 1e9),
    Key("hierarchy.budget",
        KeyType::TEXT,
        "",
        "The storage of all surrogates together, in place of cdn.capacity: a size, or a share of "
        "the catalogue's bytes. Dimensioning policies share it out; the others get equal shares.")
        .Check([](const std::string& text) { ParseSizeOrShare(text, 1); })
        .Replaces({"cdn.capacity"}),
};

bool
WantsHierarchy(const Scenario& scenario)
{
    return scenario.Has("hierarchy.file") || scenario.GetText("hierarchy.shape") != "none";
}

const ScenarioCheck g_hierarchyCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.Has("hierarchy.file") && scenario.IsSet("hierarchy.shape"))
    {
        errors.Add(scenario, "hierarchy.shape", "give a shape or a file, not both");
    }
    if (scenario.Has("hierarchy.budget") && scenario.IsSet("cdn.capacity"))
    {
        errors.Add(scenario, "cdn.capacity", "give capacities or hierarchy.budget, not both");
    }
    if (scenario.Has("hierarchy.budget") && !WantsHierarchy(scenario))
    {
        errors.Add(scenario, "hierarchy.budget", "needs hierarchy.shape or hierarchy.file");
    }
    if (scenario.GetBoolean("hierarchy.peering") && !WantsHierarchy(scenario))
    {
        errors.Add(scenario, "hierarchy.peering", "needs hierarchy.shape or hierarchy.file");
    }
    if (scenario.Has("hierarchy.peer_cost") && !scenario.GetBoolean("hierarchy.peering"))
    {
        errors.Add(scenario, "hierarchy.peer_cost", "needs hierarchy.peering = true");
    }
});

std::vector<StoreId>
ParentsOfScenario(const Scenario& scenario,
                  const NetworkPlan& plan,
                  const PlacementProblem& problem)
{
    if (scenario.Has("hierarchy.file"))
    {
        std::vector<std::string> routers;
        for (const RouterId router : plan.surrogates)
        {
            routers.push_back(plan.graph.GetRouter(router).name);
        }
        return ReadParents(scenario.GetText("hierarchy.file"), problem.stores, routers);
    }
    if (scenario.GetText("hierarchy.shape") == "routes")
    {
        return ParentsAlongRoutes(problem);
    }
    return ParentsByClusters(problem,
                             static_cast<uint32_t>(scenario.GetInteger("hierarchy.cluster_size")));
}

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
ApplyHierarchy(const Scenario& scenario, const NetworkPlan& plan, PlacementTask& task)
{
    if (!WantsHierarchy(scenario))
    {
        return;
    }
    PlacementProblem& problem = task.problem;
    SetHierarchy(problem,
                 ParentsOfScenario(scenario, plan, problem),
                 scenario.GetBoolean("hierarchy.peering"));
    const auto& parents = problem.hierarchy.parents;
    if (parents.size() > 1 && StoreTree(parents).Children(NO_STORE).size() == parents.size())
    {
        task.notes.emplace_back("no surrogate has a parent, so the hierarchy has one level; "
                                "hierarchy.shape = \"clusters\" always gives more");
    }
    if (scenario.Has("hierarchy.peer_cost"))
    {
        SetPeerCost(problem, scenario.GetNumber("hierarchy.peer_cost"));
        task.notes.emplace_back("the cost counts hierarchy.peer_cost for a fetch from a sibling, "
                                "whereas packets take the real route");
    }
    if (scenario.Has("hierarchy.budget"))
    {
        SetBudget(problem,
                  ParseSizeOrShare(scenario.GetText("hierarchy.budget"),
                                   problem.catalogue->TotalBytes()));
    }
}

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
        const uint64_t storage =
            placement.capacities[store] + (problem.budget ? 0 : task.cacheCapacities[store]);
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
