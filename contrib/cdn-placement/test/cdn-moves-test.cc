// SPDX-License-Identifier: GPL-2.0-only

// Placing again: the plan of moves, and the policies that start from the previous placement.

#include "cdn-dimensioning-instances.h"
#include "cdn-replication-instances.h"

#include "ns3/cdn-community-score.h"
#include "ns3/cdn-drifting-site.h"
#include "ns3/cdn-greedy-dimensioner.h"
#include "ns3/cdn-moves.h"
#include "ns3/cdn-rmat.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-test.h"

namespace ns3::cdn::moves_test
{

using test::Contents;
using test::PlaceWith;

static PlacementProblem
After(PlacementProblem problem, const Placement& placement, double requestsAhead = 1)
{
    problem.previous = {test::SortedContents(placement), requestsAhead};
    return problem;
}

static bool
Has(const std::vector<ObjectId>& objects, ObjectId object)
{
    return std::count(objects.begin(), objects.end(), object) > 0;
}

/// The mean cost of the requests ahead, with each move as one more request from its nearest source.
static double
CostWithMoves(const PlacementProblem& problem, const Placement& placement)
{
    const Contents& before = problem.previous->objects;
    double moves = 0;
    for (StoreId store = 0; store < before.size(); ++store)
    {
        for (const ObjectId object : placement.objects[store])
        {
            double way = problem.originDistance(store, problem.catalogue->Origin(object));
            for (StoreId other = 0; other < before.size(); ++other)
            {
                way = Has(before[other], object)
                          ? std::min(way, problem.storeDistance(store, other))
                          : way;
            }
            moves += way * problem.WeightOf(object);
        }
    }
    return Cost(problem, placement) + moves / problem.previous->requestsAhead;
}

/// The paper's tree after so many random pairs of objects have swapped ranks.
static PlacementProblem
Drifted(PlacementProblem problem, int swaps)
{
    std::vector<double> popularity = problem.demand.RatesAt(6);
    Random random(3);
    for (int swap = 0; swap < swaps; ++swap)
    {
        const uint64_t first = random.Index(popularity.size());
        std::swap(popularity[first], popularity[random.Index(popularity.size())]);
    }
    problem.demand = Demand::Shared({0, 0, 0, 1, 1, 1, 1}, popularity);
    return problem;
}

CDN_TEST("cdn-moves", "moves lead to the target, or stay within their budget and the stores")
{
    for (int64_t seed = 0; seed < 60; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        const PlacementProblem first =
            test::RandomInstance(seed, {5, 20, static_cast<MissRoute>(seed % 3)});
        const PlacementProblem problem = After(first, PlaceWith("random", first, seed));
        const Placement target = PlaceWith("marginal", first);
        const MovePlan whole = PlanMoves(problem, target);
        CDN_CHECK(whole.placement.objects == target.objects);
        CDN_CHECK(PlanMoves(problem, target, 0).placement.objects == problem.previous->objects ||
                  whole.bytes == 0);

        const MovePlan part = PlanMoves(problem, target, whole.bytes / 2);
        CheckPlacement(problem, part.placement);
        CDN_CHECK_EQ(part.bytes + part.deferredBytes, whole.bytes);
        uint64_t bytes = 0;
        for (StoreId store = 0; store < 5; ++store)
        {
            for (ObjectId object = 0; object < 20; ++object)
            {
                const bool had = Has(problem.previous->objects[store], object);
                const bool has = Has(part.placement.objects[store], object);
                CDN_CHECK_EQ(Has(part.fills[store], object), has && !had);
                CDN_CHECK_EQ(Has(part.drops[store], object), had && !has);
                bytes += has && !had ? problem.catalogue->Size(object) : 0;
            }
        }
        CDN_CHECK_EQ(part.bytes, bytes);
        CDN_CHECK_LE(2 * bytes, whole.bytes);
    }
}

CDN_TEST("cdn-moves", "a budget buys the best moves, and the worst copies make room")
{
    PlacementProblem problem = test::LineInstance(1, {1, 1, 1, 1, 1, 1}, 3);
    problem.demand = Demand::Shared({1}, {2, 1, 3, 7, 9, 8});
    CDN_CHECK_THROWS(PlanMoves(problem, Placement(problem)), "previous placement");
    problem.previous = {{{0, 1, 2}}, 1};
    const MovePlan plan = PlanMoves(problem, PlaceWith("top-hot", problem), 2);
    CDN_CHECK(plan.fills == Contents{{4, 5}});
    CDN_CHECK(plan.drops == Contents{{1, 0}});
    problem.previous->objects = {{1, 0}};
    CDN_CHECK_THROWS(CheckProblem(problem), "ascending order");
}

CDN_TEST("cdn-moves", "marginal moves a copy just when the gain exceeds the cost")
{
    // The newcomer saves 60% - 40% of the requests one hop, and its move costs one hop.
    PlacementProblem problem = test::LineInstance(1, {1, 1}, 1);
    problem.demand = Demand::Shared({1}, {40, 60});
    problem.previous = {{{0}}, 4.9};
    CDN_CHECK(PlaceWith("marginal", problem).objects == Contents{{0}});
    CDN_CHECK(PlaceWith("marginal[MoveCost=0]", problem).objects == Contents{{1}});
    problem.previous->requestsAhead = 5.1;
    CDN_CHECK(PlaceWith("marginal", problem).objects == Contents{{1}});
    CDN_CHECK(PlaceWith("marginal[MoveCost=2]", problem).objects == Contents{{0}});
}

CDN_TEST("cdn-moves", "with the moves counted, marginal beats both staying and starting afresh")
{
    double warm = 0;
    double afresh = 0;
    for (int64_t seed = 0; seed < 60; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        PlacementProblem first = test::RandomInstance(seed, {5, 20});
        for (ObjectId object = 0; object < 20 && seed % 2 == 0; ++object)
        {
            first.objectWeights.push_back(1 + object % 7);
        }
        const Placement old = PlaceWith("random", first, seed);
        const PlacementProblem problem = After(first, old, 40);
        const double cost = CostWithMoves(problem, PlaceWith("marginal", problem));
        CDN_CHECK_LE(cost, CostWithMoves(problem, old) + 1e-9);
        warm += cost;
        afresh += CostWithMoves(problem, PlaceWith("marginal", first));
    }
    CDN_CHECK_LT(warm, afresh);
}

CDN_TEST("cdn-moves", "the greedy methods continue at the cost of a fresh start, in fewer steps")
{
    for (const std::string policy : {"greedy", "igreedy", "igreedy-p", "igreedy-lb"})
    {
        const test::Context context(policy);
        const PlacementProblem first =
            dimensioning_test::PaperProblem(1000, 500, policy == "igreedy-p");
        const Placement old = PlaceWith(policy, first);
        CDN_CHECK(PlaceWith(policy, After(first, old)).objects == old.objects ||
                  policy == "igreedy-lb");

        const PlacementProblem later = Drifted(first, 100);
        const double fresh = Cost(later, PlaceWith(policy, later));
        CDN_CHECK_LT(1.05 * fresh, Cost(later, old));
        CDN_CHECK_LE(Cost(later, PlaceWith(policy, After(later, old))), 1.02 * fresh);
    }
    const PlacementProblem first = dimensioning_test::PaperProblem(1000, 500);
    const PlacementProblem later = Drifted(first, 20);
    const PlacementProblem continued = After(later, PlaceWith("igreedy", first));
    CDN_CHECK_LT(3 * GreedyDimensioner(continued, {}).StepCount(),
                 GreedyDimensioner(later, {}).StepCount());
}

CDN_TEST("cdn-moves", "a continued allocation keeps to the budget and the load limits")
{
    Random random(11);
    for (int round = 0; round < 200; ++round)
    {
        const test::Context context("round " + std::to_string(round));
        PlacementProblem problem = dimensioning_test::RandomProblem(random, 6, 12, false);
        const Placement old = PlaceWith(round % 2 == 0 ? "big-top" : "igreedy", problem);
        SetBudget(problem, *problem.budget * (1 + round % 3) / 2);
        problem = After(problem, old);
        const Placement placement = PlaceWith("igreedy-lb", problem); // Solve checks the budget
        for (const double load : Evaluate(problem, placement).storeLoads)
        {
            CDN_CHECK_LE(load, problem.demand.TotalRate() / 6 + 1e-9);
        }
        CheckPlacement(problem, PlanMoves(problem, PlaceWith("igreedy", problem), 3).placement);
    }
}

CDN_TEST("cdn-moves", "C3i follows pages that move between planted communities")
{
    const auto site = std::make_shared<const SiteGraph>(GenerateRmatSite({1000, 10000, 10}));
    const DriftingSite drifting(site, nullptr, 10);
    auto analysis = std::make_shared<const SiteAnalysis>(site);
    const Communities first = analysis->GetCommunities();
    const Communities same = SiteAnalysis(drifting.SiteAt(0), *analysis).GetCommunities();
    CDN_CHECK_EQ(same.communities.size(), first.communities.size());
    for (size_t index = 0; index < first.communities.size(); ++index)
    {
        CDN_CHECK(same.communities[index].pages == first.communities[index].pages);
    }
    for (int64_t second = 1; second <= 20; ++second)
    {
        const test::Context context("second " + std::to_string(second));
        const auto now = drifting.SiteAt(second * 1000000000);
        analysis = std::make_shared<const SiteAnalysis>(now, *analysis);
        const Recovery updated = ScoreCommunities(*now, analysis->GetCommunities());
        const Recovery fresh = ScoreCommunities(*now, SiteAnalysis(now).GetCommunities());
        CDN_CHECK_LE(fresh.ofTrue - 0.03, updated.ofTrue);
        CDN_CHECK_LE(fresh.ofFound - 0.03, updated.ofFound);
    }
    CDN_CHECK_LT(ScoreCommunities(analysis->GetSite(), first).ofTrue, 0.4);
}

} // namespace ns3::cdn::moves_test
