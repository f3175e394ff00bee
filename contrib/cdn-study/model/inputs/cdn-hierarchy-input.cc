// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-capacity-check.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-hierarchy-shapes.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-store-tree.h"
#include "ns3/cdn-units.h"

namespace ns3::cdn
{
namespace
{

const auto HIERARCHY_SHAPE =
    TextKey(
        "hierarchy.shape",
        "none",
        "How surrogates get parents, to which their misses then go. 'routes': the next surrogate "
        "on the way to the first origin. 'clusters': the head of a cluster of nearby surrogates, "
        "level by level.")
        .Choices({"none", "routes", "clusters"})
        .Replaces({"hierarchy.file"});
const auto HIERARCHY_FILE =
    FileKey(
        "hierarchy.file",
        "In place of a shape, a table with the columns node and parent. It names surrogates as in "
        "surrogate:0, or by their routers.")
        .Replaces({"hierarchy.shape"});
const auto HIERARCHY_CLUSTER_SIZE =
    SmallCountKey("hierarchy.cluster_size",
                  "4",
                  "The mean number of surrogates in a cluster, its head included.")
        .Range(2, 1e6);
const auto HIERARCHY_PEERING = FlagKey("hierarchy.peering",
                                       "false",
                                       "Whether a surrogate asks its siblings before its parent.");
const auto HIERARCHY_PEER_COST =
    NumberKey(
        "hierarchy.peer_cost",
        "The distance that placement and its cost count for a fetch from a sibling. By default "
        "that of the route, which packets take in any case.")
        .Range(0, 1e9);
const auto HIERARCHY_BUDGET =
    TextKey(
        "hierarchy.budget",
        "The storage of all surrogates together, in place of cdn.capacity: a size, or a share of "
        "the catalogue's bytes. Dimensioning policies share it out; the others get equal shares.")
        .Check([](const std::string& text) { ParseSizeOrShare(text, 1); })
        .Replaces({"cdn.capacity"});

bool
WantsHierarchy(const Scenario& scenario)
{
    return scenario.Has(HIERARCHY_FILE) || scenario[HIERARCHY_SHAPE] != "none";
}

const ScenarioCheck g_hierarchyCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.Has(HIERARCHY_FILE) && scenario.IsSet(HIERARCHY_SHAPE))
    {
        errors.Add(scenario, HIERARCHY_SHAPE, "give a shape or a file, not both");
    }
    if (scenario.Has(HIERARCHY_BUDGET) && scenario.IsSet(CDN_CAPACITY))
    {
        errors.Add(scenario, CDN_CAPACITY, "give capacities or hierarchy.budget, not both");
    }
    if (scenario.Has(HIERARCHY_BUDGET) && !WantsHierarchy(scenario))
    {
        errors.Add(scenario, HIERARCHY_BUDGET, "needs hierarchy.shape or hierarchy.file");
    }
    if (scenario[HIERARCHY_PEERING] && !WantsHierarchy(scenario))
    {
        errors.Add(scenario, HIERARCHY_PEERING, "needs hierarchy.shape or hierarchy.file");
    }
    if (scenario.Has(HIERARCHY_PEER_COST) && !scenario[HIERARCHY_PEERING])
    {
        errors.Add(scenario, HIERARCHY_PEER_COST, "needs hierarchy.peering = true");
    }
});

std::vector<StoreId>
ParentsOfScenario(const Scenario& scenario,
                  const NetworkPlan& plan,
                  const PlacementProblem& problem)
{
    if (scenario.Has(HIERARCHY_FILE))
    {
        std::vector<std::string> routers;
        for (const RouterId router : plan.surrogates)
        {
            routers.push_back(plan.graph.GetRouter(router).name);
        }
        return ReadParents(scenario[HIERARCHY_FILE], problem.stores, routers);
    }
    if (scenario[HIERARCHY_SHAPE] == "routes")
    {
        return ParentsAlongRoutes(problem);
    }
    return ParentsByClusters(problem, scenario[HIERARCHY_CLUSTER_SIZE]);
}

} // namespace

void
ApplyHierarchy(const Scenario& scenario, const NetworkPlan& plan, PlacementTask& task)
{
    if (!WantsHierarchy(scenario))
    {
        return;
    }
    PlacementProblem& problem = task.problem;
    SetHierarchy(problem, ParentsOfScenario(scenario, plan, problem), scenario[HIERARCHY_PEERING]);
    const auto& parents = problem.hierarchy.parents;
    if (parents.size() > 1 && StoreTree(parents).Children(NO_STORE).size() == parents.size())
    {
        task.notes.emplace_back("no surrogate has a parent, so the hierarchy has one level; "
                                "hierarchy.shape = \"clusters\" always gives more");
    }
    if (const auto cost = scenario[HIERARCHY_PEER_COST])
    {
        SetPeerCost(problem, *cost);
        task.notes.emplace_back("the cost counts hierarchy.peer_cost for a fetch from a sibling, "
                                "whereas packets take the real route");
    }
    if (scenario.Has(HIERARCHY_BUDGET))
    {
        const std::string text = scenario[HIERARCHY_BUDGET];
        const uint64_t budget = ParseSizeOrShare(text, problem.catalogue->TotalBytes());
        if (const auto warning = WarnOfUselessCapacity(text, budget, *problem.catalogue))
        {
            task.notes.push_back(*warning);
        }
        SetBudget(problem, budget);
    }
}

} // namespace ns3::cdn
