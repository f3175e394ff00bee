// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-replication-instances.h"

#include "ns3/cdn-client-demand.h"
#include "ns3/cdn-consistent-hash.h"
#include "ns3/cdn-miss-router.h"
#include "ns3/cdn-placement-file.h"
#include "ns3/cdn-test.h"

#include <sstream>

namespace ns3::cdn
{

namespace
{

Placement
Holding(const PlacementProblem& problem, test::Contents contents)
{
    Placement placement(problem);
    placement.objects = std::move(contents);
    return placement;
}

Placement
ParsePlacementText(const PlacementProblem& problem, const std::string& text)
{
    LineReader lines = LineReader::FromBytes("p.csv", text);
    return ReadPlacement(lines, problem);
}

/// Group 0 is as near to store 0 as to store 1; group 1 is at store 2.
ClientLayout
TwoGroups(FirstStore firstStore)
{
    ClientLayout clients{firstStore, DistanceTable(2, 3, 1), DistanceTable(2, 1, 5)};
    clients.storeDistance(0, 2) = 4;
    clients.storeDistance(1, 2) = 0;
    clients.originDistance(1, 0) = 9;
    return clients;
}

} // namespace

CDN_TEST("cdn-placement", "the cost follows each miss route")
{
    PlacementProblem problem = test::LineInstance(3, {1, 1}, 1);
    const Placement placement = Holding(problem, {{}, {0}, {1}});
    problem.accessDistance = 0.5;
    CDN_CHECK_NEAR(Cost(problem, placement), 0.5 + (1 + 0 + 1 + 1 + 1 + 0) / 6.0, 1e-12);
    const PlacementOutcome outcome = Evaluate(problem, placement);
    CDN_CHECK_NEAR(outcome.hitRatio, 2 / 6.0, 1e-12);
    CDN_CHECK_EQ(outcome.storeLoads, std::vector<double>{0, 2, 2});
    CDN_CHECK_EQ(outcome.originLoad, 2); // a holder that is no nearer loses to the origin

    problem.missRoute = MissRoute::ORIGIN;
    CDN_CHECK_NEAR(Cost(problem, placement), 0.5 + (1 + 0 + 3 + 1 + 2 + 0) / 6.0, 1e-12);

    problem.missRoute = MissRoute::HIERARCHY;
    problem.hierarchy.parents = {NO_STORE, 0, 0};
    CDN_CHECK_NEAR(Cost(problem, placement), 0.5 + (1 + 0 + 3 + 1 + 2 + 0) / 6.0, 1e-12);
    CDN_CHECK_EQ(MissRouter(problem, Holding(problem, {{0}, {0}, {}})).Follow(2, 0).server, 0);
    Placement peering = placement;
    peering.hierarchy = {problem.hierarchy.parents, {{}, {2}, {1}}};
    CDN_CHECK_NEAR(Cost(problem, peering), 0.5 + (1 + 0 + 1 + 1 + 1 + 0) / 6.0, 1e-12);
}

CDN_TEST("cdn-placement", "none goes around the stores only where the problem allows it")
{
    PlacementProblem problem = test::LineInstance(3, {1}, 1);
    CDN_CHECK_EQ(Cost(problem, test::PlaceWith("none", problem)), 2);
    problem.directDistance = 1.25;
    CDN_CHECK_EQ(Cost(problem, test::PlaceWith("none", problem)), 1.25);
    CDN_CHECK_EQ(BaselineCost(problem), 1.25);
    CDN_CHECK_EQ(Cost(problem, Placement(problem)), 2);
}

CDN_TEST("cdn-placement", "the replica factor is the mean share of stores per placed object")
{
    const PlacementProblem problem = test::LineInstance(4, {1, 1, 1}, 3);
    CDN_CHECK_EQ(ReplicaFactor(Placement(problem)), 0);
    CDN_CHECK_EQ(ReplicaFactor(Holding(problem, {{0}, {0}, {0}, {0}})), 1);
    CDN_CHECK_EQ(ReplicaFactor(Holding(problem, {{0, 2}, {0}, {0}, {}})), 0.5);
}

CDN_TEST("cdn-placement", "bad placements and problems are refused")
{
    PlacementProblem problem = test::LineInstance(2, {2, 2}, 3);
    CDN_CHECK_THROWS(CheckPlacement(problem, Holding(problem, {{0, 1}, {}})),
                     "overfills surrogate:0");
    CDN_CHECK_THROWS(CheckPlacement(problem, Holding(problem, {{}, {1, 1}})), "two copies");
    CDN_CHECK_THROWS(CheckPlacement(problem, Holding(problem, {{2}, {}})), "not in the catalogue");
    CDN_CHECK_THROWS(CheckPlacement(problem, Holding(problem, {{}})), "each of the 2 stores");
    Placement enlarged(problem);
    enlarged.capacities[0] = 4;
    CDN_CHECK_THROWS(CheckPlacement(problem, enlarged), "no budget");
    problem.budget = 6;
    CDN_CHECK_THROWS(CheckPlacement(problem, enlarged), "exceed the budget");

    problem.missRoute = MissRoute::HIERARCHY;
    problem.hierarchy.parents = {1, 0};
    CDN_CHECK_THROWS(CheckProblem(problem), "cycle");
    problem.directDistance = -1;
    CDN_CHECK_THROWS(CheckProblem(problem), "negative");
    problem.directDistance.reset();
    problem.accessDistance = -1;
    CDN_CHECK_THROWS(CheckProblem(problem), "negative");
    problem.accessDistance = 0;
    problem.storeDistance(0, 1) = -1;
    CDN_CHECK_THROWS(CheckProblem(problem), "negative");
    problem.demand = Demand();
    CDN_CHECK_THROWS(CheckProblem(problem), "demand");
}

CDN_TEST("cdn-placement", "counted requests land on the nearest store after the warm-up")
{
    PlacementProblem problem = test::LineInstance(3, {1, 1}, 1);
    const ListedWorkload workload(2, {{0, 1, 0}, {5, 0, 0}, {6, 0, 0}, {7, 0, 1}, {8, 1, 1}});
    SetCountedDemand(problem, TwoGroups(FirstStore::NEAREST), *workload.Open(), 5);
    CDN_CHECK_EQ(problem.demand.RatesAt(0), std::vector<double>{2, 1});
    CDN_CHECK_EQ(problem.demand.RatesAt(1), std::vector<double>{0, 0});
    CDN_CHECK_EQ(problem.demand.RatesAt(2), std::vector<double>{0, 1});
    CDN_CHECK_EQ(problem.accessDistance, 0.75);
    CDN_CHECK_EQ(problem.directDistance, 6.0);
    CDN_CHECK_EQ(DemandFromPopularity(problem, {4, 2}).RatesAt(2), std::vector<double>{2, 1});
}

CDN_TEST("cdn-placement", "expected demand equals the count of requests in those proportions")
{
    const ListedWorkload workload(
        2,
        {{0, 0, 0}, {0, 0, 0}, {0, 0, 0}, {0, 0, 1}, {0, 1, 0}, {0, 1, 1}});
    const ExpectedDemand expected{{4, 2}, {0, 1}, {{0.75, 0.25}, {0.5, 0.5}}};
    ClientLayout together = TwoGroups(FirstStore::NEAREST);
    together.storeDistance(1, 2) = 3;
    for (const ClientLayout& clients : {TwoGroups(FirstStore::NEAREST),
                                        together,
                                        TwoGroups(FirstStore::RANDOM),
                                        TwoGroups(FirstStore::HASHED)})
    {
        PlacementProblem counted = test::LineInstance(3, {1, 1}, 1);
        PlacementProblem modelled = counted;
        SetCountedDemand(counted, clients, *workload.Open());
        SetExpectedDemand(modelled, clients, expected);
        CDN_CHECK_NEAR(counted.demand.TotalRate(), 6, 1e-12);
        CDN_CHECK_NEAR(counted.accessDistance, modelled.accessDistance, 1e-12);
        CDN_CHECK_EQ(counted.demand.EntryCount(), modelled.demand.EntryCount());
        for (StoreId store = 0; store < 3; ++store)
        {
            CDN_CHECK_NEAR(counted.demand.StoreRate(store),
                           modelled.demand.StoreRate(store),
                           1e-12);
            CDN_CHECK_NEAR(counted.demand.Rate(store, 1), modelled.demand.Rate(store, 1), 1e-12);
        }
    }
}

CDN_TEST("cdn-placement", "hashing is even, and a new surrogate takes only its own share")
{
    std::vector<int> counts(5);
    for (int page = 0; page < 5000; ++page)
    {
        const std::string url = "/page/" + std::to_string(page);
        const std::vector<uint32_t> order = HashedSurrogateOrder(url, 5);
        CDN_CHECK_EQ(order[0], HashedSurrogate(url, 5));
        CDN_CHECK_EQ(HashedSurrogate(url, 4), order[order[0] == 4 ? 1 : 0]);
        ++counts[order[0]];
    }
    for (const int count : counts)
    {
        CDN_CHECK_NEAR(count, 1000, 115); // four standard deviations
    }
}

CDN_TEST("cdn-placement", "a saved placement reads back, whatever its URLs hold")
{
    PlacementProblem problem = test::LineInstance(2, {}, 100);
    auto catalogue = std::make_shared<Catalogue>();
    for (const char* url :
         {"/a,b", "/\"q\"", "/a b;c", "#top", "/caf\xc3\xa9", "=1+1", "007", "url"})
    {
        catalogue->Add(url, 1);
    }
    problem.catalogue = catalogue;
    const Placement placement = Holding(problem, {{0, 1, 2, 3, 4}, {0, 5, 6, 7}});
    std::ostringstream text;
    WritePlacement(text, problem, placement);
    CDN_CHECK_EQ(ParsePlacementText(problem, text.str()).objects, placement.objects);
}

CDN_TEST("cdn-placement", "a bad placement file names its line")
{
    PlacementProblem problem = test::LineInstance(2, {2, 2}, 3);
    const std::string start = "node,object\nsurrogate:0,/0\n";
    CDN_CHECK_THROWS(ParsePlacementText(problem, start + "surrogate:2,/0"),
                     "p.csv:3: unknown node");
    CDN_CHECK_THROWS(ParsePlacementText(problem, start + "surrogate:1,/2"),
                     "p.csv:3: unknown object");
    CDN_CHECK_THROWS(ParsePlacementText(problem, start + "surrogate:0,/0"),
                     "p.csv:3: surrogate:0 already");
    CDN_CHECK_THROWS(ParsePlacementText(problem, start + "surrogate:0,/1"),
                     "p.csv:3: this row overfills");
    CDN_CHECK_THROWS(ParsePlacementText(problem, "# ns3-cdn placement 12\n" + start),
                     "version '12'");

    problem.budget = 5;
    CDN_CHECK_EQ(ParsePlacementText(problem, start + "surrogate:0,/1").capacities,
                 std::vector<uint64_t>{4, 0});
    CDN_CHECK_THROWS(ParsePlacementText(problem, start + "surrogate:0,/1\nsurrogate:1,/1"),
                     "p.csv:4: this row exceeds the budget");
}

} // namespace ns3::cdn
