// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-brute-force.h"
#include "cdn-literal-replication.h"
#include "cdn-replication-instances.h"

#include "ns3/cdn-copy-savings.h"
#include "ns3/cdn-group-placement.h"
#include "ns3/cdn-knapsack.h"
#include "ns3/cdn-peer-cooperation.h"
#include "ns3/cdn-replication-bound.h"
#include "ns3/cdn-test.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

MissRoute
RouteOfSeed(int seed)
{
    const MissRoute routes[] = {MissRoute::NEAREST_HOLDER, MissRoute::HIERARCHY, MissRoute::ORIGIN};
    return routes[seed % 4 % 3];
}

/// Each store takes, again and again, its best object that fits.
test::Contents
LiteralIndependentFill(const PlacementProblem& problem, bool weighsDistance)
{
    const Catalogue& catalogue = *problem.catalogue;
    Placement placement(problem);
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        std::vector<ObjectId>& held = placement.objects[store];
        for (double best = 0; best >= 0;)
        {
            const uint64_t room =
                problem.stores[store].capacity - UsedBytes(problem, placement, store);
            ObjectId choice = 0;
            best = -1;
            for (ObjectId object = 0; object < catalogue.Count(); ++object)
            {
                const double distance = problem.originDistance(store, catalogue.Origin(object));
                const double score =
                    problem.demand.Rate(store, object) * (weighsDistance ? distance : 1);
                if (score > best && catalogue.Size(object) <= room &&
                    std::count(held.begin(), held.end(), object) == 0)
                {
                    best = score;
                    choice = object;
                }
            }
            held.insert(held.end(), best >= 0 ? 1 : 0, choice);
        }
    }
    return test::SortedContents(placement);
}

/// The paper's two peers: 1,000 objects of one size, Zipf 0.6, room for 50.
PlacementProblem
TwoPeers(double peerDistance, double originDistance)
{
    PlacementProblem problem = test::LineInstance(2, std::vector<uint64_t>(1000, 1), 50);
    problem.storeDistance(0, 1) = problem.storeDistance(1, 0) = peerDistance;
    problem.originDistance = DistanceTable(2, 1, originDistance);
    problem.demand = Demand::Shared({1, 1}, ZipfProbabilities(1000, 0.6));
    return problem;
}

} // namespace

CDN_TEST("cdn-replication", "the published heuristics equal their literal versions")
{
    for (int seed = 0; seed < 40; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        const PlacementProblem problem =
            test::RandomInstance(seed, {7, 25, MissRoute::NEAREST_HOLDER, seed % 2 == 0});
        CDN_CHECK_EQ(test::PlaceWith("popularity", problem).objects,
                     LiteralIndependentFill(problem, false));
        CDN_CHECK_EQ(test::PlaceWith("greedy-single", problem).objects,
                     LiteralIndependentFill(problem, true));
        CDN_CHECK_EQ(test::PlaceWith("greedy-global", problem).objects,
                     test::SortedContents(test::LiteralGreedyGlobal(problem)));
    }
}

CDN_TEST("cdn-replication", "random fills every store evenly, and its stream fixes the result")
{
    const PlacementProblem problem = test::LineInstance(400, std::vector<uint64_t>(10, 1), 3);
    const Placement placement = test::PlaceWith("random", problem, 1);
    CDN_CHECK_EQ(test::PlaceWith("random", problem, 1).objects, placement.objects);
    CDN_CHECK(test::PlaceWith("random", problem, 2).objects != placement.objects);
    size_t copies = 0;
    for (const std::vector<StoreId>& holders : HoldersByObject(placement, 10))
    {
        CDN_CHECK_NEAR(holders.size(), 120, 37); // four standard deviations
        copies += holders.size();
    }
    CDN_CHECK_EQ(copies, 1200);
}

CDN_TEST("cdn-replication", "savings and losses equal the change in cost")
{
    for (int seed = 0; seed < 12; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        PlacementProblem problem = test::RandomInstance(seed, {6, 2, RouteOfSeed(seed), seed >= 6});
        for (Store& store : problem.stores)
        {
            store.capacity = 100;
        }
        CopySavings copies(problem, problem.demand);
        Random random(seed);
        for (int step = 0; step < 100; ++step)
        {
            const auto store = static_cast<StoreId>(random.Index(6));
            const auto object = static_cast<ObjectId>(random.Index(2));
            const bool isHeld = copies.Holds(store, object);
            const double foreseen =
                isHeld ? -copies.Loss(store, object) : copies.Saving(store, object);
            const double before = Cost(problem, copies.GetPlacement());
            isHeld ? copies.Remove(store, object) : copies.Add(store, object);
            const double saved = before - Cost(problem, copies.GetPlacement());
            CDN_CHECK_NEAR(foreseen, saved * problem.demand.TotalRate(), 1e-9);
        }
    }
}

CDN_TEST("cdn-replication", "marginal starts as the literal greedy, and its search only improves")
{
    test::Contents singles;
    for (ObjectId object = 0; object < 10; ++object)
    {
        singles.push_back({object});
    }
    const Ptr<PlacementPolicy> greedyOnly = CreateStrategy<PlacementPolicy>("marginal[Sweeps=0]");
    int improved = 0;
    for (int seed = 0; seed < 16; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        const PlacementProblem problem = test::RandomInstance(seed, {5, 10, RouteOfSeed(seed)});
        const Placement greedy = Solve(*greedyOnly, problem);
        CDN_CHECK_EQ(greedy.objects,
                     test::SortedContents(test::LiteralSavingPerByte(problem, singles)));
        const double searched = Cost(problem, test::PlaceWith("marginal", problem));
        CDN_CHECK_LE(searched, Cost(problem, greedy));
        improved += searched < Cost(problem, greedy) ? 1 : 0;
    }
    CDN_CHECK_LE(4, improved);
}

CDN_TEST("cdn-replication", "overlapping groups are placed as by the literal greedy")
{
    const test::Contents groups{{3, 0, 1, 2}, {2, 3, 4}, {9, 8, 7, 6, 5, 4}, {10}, {11, 0}};
    for (int seed = 0; seed < 24; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        const PlacementProblem problem = test::RandomInstance(seed, {5, 12, RouteOfSeed(seed)});
        CDN_CHECK_EQ(PlaceGroups(problem, problem.demand, groups).objects,
                     test::SortedContents(test::LiteralSavingPerByte(problem, groups)));
    }
}

CDN_TEST("cdn-replication", "bound <= brute force <= every heuristic")
{
    double bounds = 0;
    double optima = 0;
    for (int seed = 0; seed < 24; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        PlacementProblem problem =
            test::RandomInstance(seed, {3, 4, RouteOfSeed(seed), seed % 3 == 0});
        if (seed % 8 == 1)
        {
            problem.hierarchy.peers = {{}, {2}, {1}};
        }
        if (seed % 11 == 5)
        {
            problem.budget = problem.stores[0].capacity + problem.stores[1].capacity +
                             problem.stores[2].capacity;
        }
        const double optimum = test::BruteForceCost(problem);
        const double bound = ReplicationBound(problem);
        CDN_CHECK_LE(bound, optimum);
        CDN_CHECK_LE(ReplicationBound(problem, 3), optimum);
        for (const char* policy : {"random",
                                   "popularity",
                                   "greedy-single",
                                   "greedy-global",
                                   "marginal",
                                   "peer-pairs",
                                   "top-hot"})
        {
            CDN_CHECK_LE(optimum, Cost(problem, test::PlaceWith(policy, problem)) + 1e-12);
        }
        bounds += bound;
        optima += optimum;
    }
    CDN_CHECK_LE(0.85 * optima, bounds);
}

CDN_TEST("cdn-replication", "the bound is tight where no object need be split")
{
    PlacementProblem problem = TwoPeers(2, 6);
    problem.missRoute = MissRoute::ORIGIN;
    const double optimum = Cost(problem, test::PlaceWith("popularity", problem));
    CDN_CHECK_NEAR(ReplicationBound(problem), optimum, 1e-3 * optimum);
    problem.originDistance = DistanceTable(2, 1);
    CDN_CHECK_EQ(ReplicationBound(problem), 0);
    problem.accessDistance = 1;
    problem.demand = Demand::Sparse(2, 1000, {});
    CDN_CHECK_EQ(ReplicationBound(problem), Cost(problem, Placement(problem)));
}

CDN_TEST("cdn-replication", "a small knapsack is solved exactly")
{
    Random random(1);
    for (uint32_t count = 0; count < 12; ++count)
    {
        std::vector<KnapsackItem> items;
        for (uint32_t id = 0; id < count; ++id)
        {
            items.push_back({id, 1 + random.Index(30), random.Uniform(1, 10)});
        }
        std::vector<double> bestWithin(51);
        for (const KnapsackItem& item : items)
        {
            for (uint64_t room = 50; room >= item.size; --room)
            {
                bestWithin[room] =
                    std::max(bestWithin[room], bestWithin[room - item.size] + item.value);
            }
        }
        double packed = 0;
        for (const KnapsackItem& item : PackKnapsack(items, 50))
        {
            packed += item.value;
        }
        CDN_CHECK_NEAR(packed, bestWithin[50], 1e-9);
        CDN_CHECK_LE(packed, SplitKnapsackValue(items, 50) + 1e-9);
    }
    CDN_CHECK_NEAR(SplitKnapsackValue({{0, 4, 4}, {1, 2, 6}, {2, 4, 8}}, 4), 6 + 4, 1e-12);
}

CDN_TEST("cdn-replication", "cooperation gains what the paper found")
{
    const PeerCooperation peers(ZipfProbabilities(1000, 0.6), 50, 2);
    const uint32_t best = peers.BestCommon(6);
    CDN_CHECK_NEAR(peers.Gain(best, 6), 0.2755, 5e-5);
    CDN_CHECK_EQ(peers.Gain(50, 6), 0);
    CDN_CHECK_NEAR(peers.Gain(20, peers.BreakEvenDistance(20)), 0, 1e-12);
    CDN_CHECK_EQ(peers.BestCommon(1.5), 50);
    CDN_CHECK_THROWS(peers.Gain(51, 6), "in common");

    const PlacementProblem problem = TwoPeers(2, 6);
    const Placement paired = test::PlaceWith("peer-pairs", problem);
    CDN_CHECK_NEAR(Cost(problem, test::PlaceWith("popularity", problem)) - Cost(problem, paired),
                   peers.Gain(best, 6),
                   1e-9);
    CDN_CHECK_EQ(paired.objects[1].back(), 2 * 50 - best - 1);
}

CDN_TEST("cdn-replication", "peers stay apart when cooperation does not pay")
{
    PlacementProblem uncooperative = TwoPeers(2, 6);
    uncooperative.missRoute = MissRoute::ORIGIN;
    for (const PlacementProblem& problem : {TwoPeers(5, 4), uncooperative})
    {
        CDN_CHECK_EQ(test::PlaceWith("peer-pairs", problem).objects,
                     test::PlaceWith("popularity", problem).objects);
    }
}

} // namespace ns3::cdn
