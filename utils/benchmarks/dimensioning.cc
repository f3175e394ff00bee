// SPDX-License-Identifier: GPL-2.0-only
//
// Prints the processor time of a dimensioning policy on the setting of Laoutaris et al., with as
// many units of budget as objects, and with the objects in no order of popularity.

#include "cpu-time.h"

#include "ns3/cdn-hierarchy-shapes.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-strategy.h"
#include "ns3/command-line.h"

#include <iostream>

using namespace ns3::cdn;

namespace
{

PlacementProblem
ThreeLevels(uint32_t objects)
{
    auto catalogue = std::make_shared<Catalogue>();
    while (catalogue->Count() < objects)
    {
        catalogue->Add(std::to_string(catalogue->Count()), 1);
    }
    std::vector<double> popularity = ZipfProbabilities(objects, 0.9);
    Random(streams::CONTENT).Shuffle(popularity);

    PlacementProblem problem;
    problem.catalogue = catalogue;
    problem.stores.resize(7);
    problem.storeDistance = DistanceTable(7, 7, 1);
    problem.originDistance = DistanceTable(7, 1, 1);
    problem.demand = Demand::Shared({0, 0, 0, 1, 1, 1, 1}, std::move(popularity));
    SetHierarchy(problem, {NO_STORE, 0, 0, 1, 1, 2, 2}, false);
    SetBudget(problem, objects);
    return problem;
}

} // namespace

int
main(int argc, char* argv[])
try
{
    uint32_t objects = 100000;
    std::string name = "igreedy";
    ns3::CommandLine commandLine(__FILE__);
    commandLine.AddValue("objects", "The number of objects", objects);
    commandLine.AddValue("policy", "The policy to time", name);
    commandLine.Parse(argc, argv);

    const PlacementProblem problem = ThreeLevels(objects);
    const auto policy = CreateStrategy<PlacementPolicy>(name);
    Placement placement;
    const double seconds = CpuSecondsOf([&] { placement = policy->Place(problem); });
    CheckPlacement(problem, placement);
    std::cout << R"({"cpu_s": )" << seconds << R"(, "cost": )" << Cost(problem, placement) << "}\n";
    return 0;
}

catch (const std::exception& error)
{
    std::cerr << error.what() << '\n';
    return 1;
}
