// SPDX-License-Identifier: GPL-2.0-only

// Shares a storage budget out over three levels of caches, then follows the budget as it changes.

#include "ns3/cdn-greedy-dimensioner.h"
#include "ns3/cdn-hierarchy-shapes.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-tree-optimum.h"
#include "ns3/command-line.h"
#include "ns3/log.h"

#include <iostream>

using namespace ns3;
using namespace ns3::cdn;

NS_LOG_COMPONENT_DEFINE("CdnExample");

int
main(int argc, char* argv[])
try
{
    uint32_t objects = 10000;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("objects", "The number of objects, each of size 1", objects);
    commandLine.Parse(argc, argv);

    auto catalogue = std::make_shared<Catalogue>();
    while (catalogue->Count() < objects)
    {
        catalogue->Add("/" + std::to_string(catalogue->Count()), 1);
    }
    PlacementProblem problem;
    problem.catalogue = catalogue;
    problem.stores.resize(7);
    problem.storeDistance = DistanceTable(7, 7, 1);
    problem.originDistance = DistanceTable(7, 1, 1);
    problem.demand = Demand::Shared({0, 0, 0, 1, 1, 1, 1}, ZipfProbabilities(objects, 0.9));
    SetHierarchy(problem, {NO_STORE, 0, 0, 1, 1, 2, 2}, false);
    SetBudget(problem, 0);

    GreedyDimensioner dimensioner(problem, {GreedyDimensioner::Method::IMPROVED, {}, {}});
    for (const uint32_t budget : {objects / 10, objects, objects / 2})
    {
        NS_LOG_INFO("moving to a budget of " << budget);
        SetBudget(problem, budget);
        dimensioner.SetBudget(budget);
        const Placement placement = dimensioner.GetPlacement();
        std::cout << "budget " << budget << ": root " << placement.capacities[0] << ", middle "
                  << placement.capacities[1] << ", leaf " << placement.capacities[3] << "; "
                  << Cost(problem, placement) << " hops, bound "
                  << HierarchyBound(problem).value_or(0) << '\n';
    }
    return 0;
}

catch (const std::exception& error)
{
    std::cerr << error.what() << '\n';
    return 1;
}
