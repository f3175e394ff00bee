// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-hierarchy-shapes.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-store-tree.h"
#include "ns3/cdn-units.h"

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

} // namespace ns3::cdn
