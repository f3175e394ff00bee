// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-brute-force.h"
#include "cdn-dimensioning-instances.h"

#include "ns3/cdn-cbc.h"
#include "ns3/cdn-miss-router.h"
#include "ns3/cdn-placement-program.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-tree-optimum.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn::dimensioning_test
{

static double
RelaxedCost(const PlacementProblem& problem, PlacementProgram::Form form)
{
    return SolveWithCbc(PlacementProgram(problem, {}, form).GetProgram(), {true}).bound;
}

/// The most that the requests for one object add to the cost when nothing is stored.
static double
LargestObjectCost(const PlacementProblem& problem)
{
    const Placement nothing(problem);
    const MissRouter router(problem, nothing);
    double largest = 0;
    for (ObjectId object = 0; object < problem.catalogue->Count(); ++object)
    {
        double travel = 0;
        for (StoreId store = 0; store < problem.stores.size(); ++store)
        {
            travel += problem.demand.Rate(store, object) * router.Follow(store, object).distance;
        }
        largest = std::max(largest, travel);
    }
    return largest / problem.demand.TotalRate();
}

/// Stores at these points of a line, with the origin at 0.
static PlacementProblem
LineProblem(const std::vector<double>& points)
{
    PlacementProblem problem = TreeProblem(std::vector(points.size(), NO_STORE), {1}, false);
    for (StoreId store = 0; store < points.size(); ++store)
    {
        problem.originDistance(store, 0) = std::abs(points[store]);
        for (StoreId other = 0; other < points.size(); ++other)
        {
            problem.storeDistance(store, other) = std::abs(points[store] - points[other]);
        }
    }
    return problem;
}

CDN_TEST("cdn-dimensioning", "the paper's setting gives the known bound and gaps")
{
    struct Row
    {
        uint64_t budget;
        double bound;
        double greedyGap;
        double improvedGap;
    };

    for (const Row row : {Row{1000, 1.4603, 0.124, 0.005},
                          Row{5000, 0.8772, 0.243, 0.009},
                          Row{10000, 0.5955, 0.383, 0.015}})
    {
        const test::Context context("budget " + std::to_string(row.budget));
        const PlacementProblem problem = PaperProblem(10000, row.budget);
        const Placement optimal = PlaceWith("optimal", problem);
        const double bound = optimal.lowerBound.value_or(0);
        CDN_CHECK_NEAR(bound, row.bound, 5e-5);
        CDN_CHECK_NEAR(Cost(problem, optimal), bound, 1e-4);
        CDN_CHECK_NEAR(Cost(problem, PlaceWith("greedy", problem)) / bound,
                       1 + row.greedyGap,
                       5e-4);
        CDN_CHECK_NEAR(Cost(problem, PlaceWith("igreedy", problem)) / bound,
                       1 + row.improvedGap,
                       5e-4);
    }
}

CDN_TEST("cdn-dimensioning", "bound, brute force and heuristics stand in that order")
{
    Random random(3);
    for (int instance = 0; instance < 60; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        const bool peering = instance % 2 == 1;
        const PlacementProblem problem = instance % 3 == 0 ? RandomProblem(random, 5, 2, peering)
                                                           : RandomProblem(random, 3, 3, peering);
        const double optimum = test::BruteForceCost(problem);
        const Placement optimal = PlaceWith("optimal", problem);
        const char* const improved = peering ? "igreedy-p" : "igreedy";
        CDN_CHECK_EQ(optimal.lowerBound, HierarchyBound(problem));
        CDN_CHECK_LE(optimal.lowerBound.value_or(1e30), optimum + 1e-12);
        CDN_CHECK_LE(Cost(problem, optimal), Cost(problem, PlaceWith(improved, problem)));
        for (const char* policy : {"optimal", "greedy", improved, "equal-share", "big-top"})
        {
            CDN_CHECK_LE(optimum, Cost(problem, PlaceWith(policy, problem)) + 1e-12);
        }
    }
}

CDN_TEST("cdn-dimensioning", "the bound is the best that the budget's price can give")
{
    Random random(4);
    for (int instance = 0; instance < 12; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        const bool peering = instance % 2 == 1;
        PlacementProblem problem = RandomProblem(random, 9, 30, peering);
        SetPeerCost(problem, 0.5);
        SetBudget(problem, 10 + problem.budget.value_or(0) / 3);
        const double bound = HierarchyBound(problem).value_or(0);
        const double relaxed = RelaxedCost(problem, PlacementProgram::Form::TIGHT);
        // Without peers, an object's linear program on a tree has whole solutions.
        CDN_CHECK_LE(relaxed, bound + 1e-7);
        CDN_CHECK(peering || bound <= relaxed + 1e-7);
        CDN_CHECK_LE(RelaxedCost(problem, PlacementProgram::Form::PUBLISHED), relaxed + 1e-7);
        CDN_CHECK_NEAR(Cost(problem, PlaceWith("optimal", problem)),
                       bound,
                       LargestObjectCost(problem));
    }
}

CDN_TEST("cdn-dimensioning", "cbc's answers equal brute force for each of the programs")
{
    Random random(5);
    for (int instance = 0; instance < 24; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        PlacementProblem problem = RandomProblem(random, 3, 3, instance % 4 == 1);
        if (instance % 4 >= 2)
        {
            problem.budget.reset();
            problem.missRoute = instance % 4 == 2 ? MissRoute::NEAREST_HOLDER : MissRoute::ORIGIN;
        }
        const bool limited = instance >= 12;
        const double limit = limited ? EqualLoadLimits(problem, 0.75).front() : 1e30;
        const Placement exact = PlaceWith(limited ? "exact[MaxLoad=0.75]" : "exact", problem);
        const PlacementOutcome outcome = Evaluate(problem, exact);
        CDN_CHECK_NEAR(outcome.cost, test::BruteForceCost(problem, limit), 1e-9);
        CDN_CHECK_NEAR(limited ? exact.figures.at(0).value : exact.lowerBound.value_or(0),
                       outcome.cost,
                       1e-7);
        CDN_CHECK_LE(*std::max_element(outcome.storeLoads.begin(), outcome.storeLoads.end()),
                     limit);
    }
}

CDN_TEST("cdn-dimensioning", "the published program has the same optimum as the tight one")
{
    const PlacementProblem problem = PaperProblem(6, 9);
    const PlacementProgram published(problem, {}, PlacementProgram::Form::PUBLISHED);
    const CbcResult result = SolveWithCbc(published.GetProgram());
    CDN_CHECK_NEAR(result.bound, Cost(problem, PlaceWith("exact", problem)), 1e-7);
    CDN_CHECK_NEAR(result.bound, Cost(problem, published.ToPlacement(result.values)), 1e-7);
}

CDN_TEST("cdn-dimensioning", "a load limit raises the cost and the bound")
{
    const PlacementProblem problem = PaperProblem(100, 100);
    const Placement limited = PlaceWith("igreedy-lb[Bound=true]", problem);
    CDN_CHECK_LT(HierarchyBound(problem).value_or(1e30), limited.figures.at(0).value);
    CDN_CHECK_LE(limited.figures.at(0).value, Cost(problem, limited));
}

CDN_TEST("cdn-dimensioning", "the rules share the whole budget in whole objects")
{
    PlacementProblem problem =
        TreeProblem({NO_STORE, 0, 0, 1, 1, 2, 2}, std::vector<uint64_t>(50, 10), false);
    problem.demand = PaperProblem(50, 0).demand;
    SetBudget(problem, 225);
    CDN_CHECK(PlaceWith("equal-share", problem).capacities ==
              std::vector<uint64_t>{40, 30, 30, 30, 30, 30, 30});
    const Placement bigTop = PlaceWith("big-top", problem);
    CDN_CHECK(bigTop.capacities == std::vector<uint64_t>{60, 40, 40, 20, 20, 20, 20});
    CDN_CHECK(bigTop.objects[3] == std::vector<ObjectId>{0, 1});
    CDN_CHECK(bigTop.objects[1] == std::vector<ObjectId>{2, 3, 4, 5});
    CDN_CHECK(bigTop.objects[0] == std::vector<ObjectId>{6, 7, 8, 9, 10, 11});
}

CDN_TEST("cdn-dimensioning", "a budget beyond all use leaves every leaf with everything")
{
    const PlacementProblem problem = PaperProblem(20, 1000);
    for (const char* policy : {"igreedy", "optimal"})
    {
        CDN_CHECK(PlaceWith(policy, problem).capacities ==
                  std::vector<uint64_t>{0, 0, 0, 20, 20, 20, 20});
    }
    CDN_CHECK_EQ(HierarchyBound(problem), 0.0);
}

CDN_TEST("cdn-dimensioning", "a problem that a policy cannot take is refused")
{
    PlacementProblem problem = PaperProblem(5, 5);
    CDN_CHECK_THROWS(PlaceWith("igreedy-p", problem), "hierarchy.peering");
    CDN_CHECK_THROWS(PlaceWith("igreedy-lb", PaperProblem(5, 5, true)), "load that peers add");
    problem.hierarchy.peers = {{}, {}, {}, {5}, {}, {}, {}};
    CDN_CHECK_THROWS(PlaceWith("optimal", problem), "exactly its siblings");
    CDN_CHECK(!HierarchyBound(problem));
    problem.budget.reset();
    CDN_CHECK_THROWS(PlaceWith("igreedy", problem), "hierarchy.budget");
    problem.missRoute = MissRoute::ORIGIN;
    CDN_CHECK_THROWS(PlaceWith("big-top", problem), "hierarchy.shape");
}

CDN_TEST("cdn-dimensioning", "hierarchies follow routes or clusters")
{
    CDN_CHECK(ParentsAlongRoutes(LineProblem({5, -2, 1, 3, -4, 3})) ==
              std::vector<StoreId>{3, NO_STORE, NO_STORE, 2, 1, 2});
    // Greedy k-median takes 12 first, as the nearest to all and to the origin, and then 31.
    CDN_CHECK(ParentsByClusters(LineProblem({10, 11, 12, 30, 31, 32}), 3) ==
              std::vector<StoreId>{2, 2, NO_STORE, 4, 2, 4});
}

CDN_TEST("cdn-dimensioning", "parents are read by name or alias, and mistakes are located")
{
    const auto read = [](const std::string& text) {
        return ReadParents(test::WriteFile("parents.csv", text),
                           {{"a"}, {"b"}, {"c"}, {"d"}},
                           {"Rome", "Pisa", "Bari", "Bari"});
    };
    CDN_CHECK(read("Node;Parent\r\nRome;origin\r\nb;a\r\nc;Pisa\r\nd;\r\n") ==
              std::vector<StoreId>{NO_STORE, 0, 1, NO_STORE});
    CDN_CHECK_THROWS(read("node,parent\na,b\nb,a\n"), "own ancestor");
    CDN_CHECK_THROWS(read("node,parent\na,b\nRome,c\n"), "parents.csv:3");
    CDN_CHECK_THROWS(read("node,parent\na,Piza\n"), "did you mean 'Pisa'");
    CDN_CHECK_THROWS(read("node,parent\nBari,a\n"), "several surrogates");
    CDN_CHECK_THROWS(read("node,parent\n"), "no rows");
}

} // namespace ns3::cdn::dimensioning_test
