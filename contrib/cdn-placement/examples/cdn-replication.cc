// SPDX-License-Identifier: GPL-2.0-only

// Compares replication policies with the lower bound, for ten stores on a line. No packet is sent.

#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-replication-bound.h"
#include "ns3/cdn-strategy.h"
#include "ns3/command-line.h"
#include "ns3/log.h"

#include <iostream>

using namespace ns3;
using namespace ns3::cdn;

NS_LOG_COMPONENT_DEFINE("CdnExample");

int
main(int argc, char** argv)
{
    uint64_t capacity = 50000;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("capacity", "Bytes in each store", capacity);
    commandLine.Parse(argc, argv);

    auto catalogue = std::make_shared<Catalogue>();
    for (uint32_t object = 0; object < 500; ++object)
    {
        catalogue->Add("/" + std::to_string(object), 1000 + 500 * (object % 5));
    }
    PlacementProblem problem;
    problem.catalogue = catalogue;
    problem.demand = Demand::Shared(std::vector<double>(10, 1), ZipfProbabilities(500, 0.8));
    problem.storeDistance = DistanceTable(10, 10);
    problem.originDistance = DistanceTable(10, 1, 8);
    for (StoreId store = 0; store < 10; ++store)
    {
        problem.stores.push_back({"store " + std::to_string(store), capacity});
        for (StoreId other = 0; other < 10; ++other)
        {
            problem.storeDistance(store, other) = store > other ? store - other : other - store;
        }
    }

    const double bound = ReplicationBound(problem);
    bool boundHolds = true;
    for (const char* name : {"none", "popularity", "greedy-global", "marginal"})
    {
        NS_LOG_INFO("solving with " << name);
        const double cost = Cost(problem, Solve(*CreateStrategy<PlacementPolicy>(name), problem));
        std::cout << name << ": " << cost << " hops\n";
        boundHolds = boundHolds && bound <= cost + 1e-9;
    }
    std::cout << "lower bound: " << bound << " hops\n";
    return boundHolds ? EXIT_SUCCESS : EXIT_FAILURE;
}
