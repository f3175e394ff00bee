// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-hb-greedy.h"
#include "ns3/cdn-hb-optimal.h"
#include "ns3/cdn-highest-scores.h"
#include "ns3/cdn-prefetch-policy.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-test.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>

namespace ns3::cdn
{
namespace
{

using PrefetchObjects = std::vector<PrefetchObject>;

Ptr<PrefetchPolicy>
Prefetcher(const std::string& name)
{
    return CreateStrategy<PrefetchPolicy>(name);
}

/// The objects of the paper's section 6.1.
PrefetchObjects
DrawPaperObjects(size_t count, Random& random)
{
    PrefetchObjects objects;
    for (const double probability : ZipfProbabilities(count, 0.75))
    {
        objects.push_back({probability, random.Uniform(1, 1e6), random.Uniform(1, 1e5)});
    }
    return objects;
}

/// Few distinct values, so that ties abound, with objects that nobody wants or that never change.
PrefetchObjects
DrawTiedObjects(size_t count, Random& random)
{
    const std::vector<double> lifetimes{100, 100, 1000, NEVER_CHANGES};
    PrefetchObjects objects{{1 / static_cast<double>(count), 100, 100}};
    while (objects.size() < count)
    {
        objects.push_back({static_cast<double>(random.Index(3)) / static_cast<double>(2 * count),
                           random.Chance(0.5) ? 100.0 : 200.0,
                           lifetimes[random.Index(lifetimes.size())]});
    }
    return objects;
}

/// Equations 5 to 9 as printed.
HitsAndBandwidth
LiteralTotals(const PrefetchObjects& objects, double rate, const PrefetchSelection& selection)
{
    HitsAndBandwidth totals;
    for (ObjectId id = 0; id < objects.size(); ++id)
    {
        const auto [probability, size, lifetime] = objects[id];
        const double apl = rate * probability * lifetime;
        const double fresh = std::isinf(lifetime) ? 1 : apl / (apl + 1);
        const bool prefetched = std::count(selection.begin(), selection.end(), id) > 0;
        totals.hitRate += probability * (prefetched ? 1 : fresh);
        totals.bandwidth += prefetched ? size / lifetime : rate * probability * (1 - fresh) * size;
    }
    return totals;
}

double
HitsPerByte(const HitsAndBandwidth& totals)
{
    return totals.hitRate / totals.bandwidth;
}

/// The best that any selection of one size reaches.
struct PrefetchOptimum
{
    double ratio{0};
    double hitRate{0};
    double bandwidth{HUGE_VAL};
};

std::vector<PrefetchOptimum>
TryEverySelection(const PrefetchObjects& objects, double rate)
{
    std::vector<PrefetchOptimum> byCount(objects.size() + 1);
    for (uint32_t bits = 0; bits < 1U << objects.size(); ++bits)
    {
        PrefetchSelection selection;
        for (ObjectId id = 0; id < objects.size(); ++id)
        {
            if ((bits >> id & 1U) != 0)
            {
                selection.push_back(id);
            }
        }
        const HitsAndBandwidth totals = LiteralTotals(objects, rate, selection);
        PrefetchOptimum& best = byCount[selection.size()];
        best = {std::max(best.ratio, HitsPerByte(totals)),
                std::max(best.hitRate, totals.hitRate),
                std::min(best.bandwidth, totals.bandwidth)};
    }
    return byCount;
}

CDN_TEST("cdn-prefetch", "the optimal policies equal brute force at every count, with ties")
{
    Random random(1);
    for (size_t instance = 0; instance < 120; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        const size_t size = 1 + instance % 9;
        const PrefetchObjects objects =
            instance % 2 == 0 ? DrawPaperObjects(size, random) : DrawTiedObjects(size, random);
        const double rate = std::pow(10, random.Uniform(-4, 0));
        const PrefetchProblem problem(objects, rate);
        const std::vector<PrefetchOptimum> optima = TryEverySelection(objects, rate);
        double peak = 0;
        for (size_t count = 0; count <= size; ++count)
        {
            const auto totalsOf = [&](const PrefetchSelection& selection) {
                CDN_CHECK_EQ(selection.size(), count);
                return LiteralTotals(objects, rate, selection);
            };
            const auto by = [&](const char* name) {
                return totalsOf(Prefetcher(name)->SelectCount(problem, count));
            };
            const PrefetchOptimum& best = optima[count];
            const PrefetchSelection pivoted = MaximiseRatioByPivoting(problem, count, random);
            CDN_CHECK_NEAR(HitsPerByte(by("hb-optimal")) / best.ratio, 1, 1e-9);
            CDN_CHECK_NEAR(HitsPerByte(totalsOf(pivoted)) / best.ratio, 1, 1e-9);
            CDN_CHECK_NEAR(by("h-greedy").hitRate / best.hitRate, 1, 1e-9);
            CDN_CHECK_NEAR(by("b-greedy").bandwidth / best.bandwidth, 1, 1e-9);
            CDN_CHECK_NEAR(problem.Predict(pivoted).hitRate, totalsOf(pivoted).hitRate, 1e-12);
            CDN_CHECK_NEAR(problem.Predict(pivoted).bandwidth / totalsOf(pivoted).bandwidth,
                           1,
                           1e-9);
            peak = std::max(peak, best.ratio);
        }
        const PrefetchSelection free = Prefetcher("hb-optimal")->SelectBest(problem);
        CDN_CHECK_NEAR(HitsPerByte(LiteralTotals(objects, rate, free)) / peak, 1, 1e-9);
    }
}

CDN_TEST("cdn-prefetch", "Newton's iteration and the randomised algorithm agree on larger problems")
{
    Random random(2);
    for (size_t instance = 0; instance < 40; ++instance)
    {
        const PrefetchProblem problem(instance % 2 == 0 ? DrawPaperObjects(3000, random)
                                                        : DrawTiedObjects(3000, random),
                                      0.01);
        const size_t count = random.Index(3001);
        const PrefetchSelection pivoted = MaximiseRatioByPivoting(problem, count, random);
        CDN_CHECK_EQ(pivoted.size(), count);
        CDN_CHECK_NEAR(problem.Metric(problem.Predict(pivoted)),
                       problem.Metric(problem.Predict(MaximiseRatioByNewton(problem, count))),
                       1e-9);
    }
}

PrefetchSelection
SortAndTake(size_t size, size_t count, const std::function<double(ObjectId)>& criterion)
{
    PrefetchSelection ids(size);
    std::iota(ids.begin(), ids.end(), 0);
    std::stable_sort(ids.begin(), ids.end(), [&](ObjectId one, ObjectId other) {
        return criterion(one) > criterion(other);
    });
    ids.resize(count);
    std::sort(ids.begin(), ids.end());
    return ids;
}

CDN_TEST("cdn-prefetch", "the highest scores are those of a sort, even if the sample misleads")
{
    Random random(8);
    for (size_t instance = 0; instance < 12; ++instance)
    {
        std::vector<double> scores(5000);
        for (size_t position = 0; position < scores.size(); ++position)
        {
            const bool standsOut = instance % 3 == 0 && position % 127 == 0;
            scores[position] = static_cast<double>(random.Index(instance % 2 == 0 ? 9 : 100000)) +
                               (standsOut ? 1e6 : 0);
        }
        const size_t count = random.Index(5001);
        CDN_CHECK(SelectHighestScores(scores, count) ==
                  SortAndTake(5000, count, [&](ObjectId id) { return scores[id]; }));
    }
}

CDN_TEST("cdn-prefetch", "the published criteria choose as their formulas do")
{
    Random random(3);
    PrefetchObjects objects = DrawPaperObjects(60, random);
    random.Shuffle(objects);
    const double rate = 0.001;
    const PrefetchProblem problem(objects, rate);
    const auto apl = [&](ObjectId id) {
        return rate * objects[id].probability * objects[id].lifetime;
    };
    const auto goodFetch = [&](ObjectId id) {
        return 1 - std::pow(1 - objects[id].probability, rate * objects[id].lifetime);
    };
    const auto matches = [&](const char* name, const std::function<double(ObjectId)>& criterion) {
        return Prefetcher(name)->SelectCount(problem, 17) == SortAndTake(60, 17, criterion);
    };
    CDN_CHECK(matches("popularity", [&](ObjectId id) { return objects[id].probability; }));
    CDN_CHECK(matches("lifetime", [&](ObjectId id) { return objects[id].lifetime; }));
    CDN_CHECK(matches("apl", apl));
    CDN_CHECK(matches("good-fetch", goodFetch));

    const PrefetchSelection byApl = Prefetcher("apl")->SelectAbove(problem, 0.5);
    const PrefetchSelection byChance = Prefetcher("good-fetch")->SelectAbove(problem, 0.5);
    for (ObjectId id = 0; id < objects.size(); ++id)
    {
        CDN_CHECK_EQ(std::binary_search(byApl.begin(), byApl.end(), id), apl(id) > 0.5);
        CDN_CHECK_EQ(std::binary_search(byChance.begin(), byChance.end(), id), goodFetch(id) > 0.5);
    }
    CDN_CHECK_THROWS(Prefetcher("lifetime")->SelectAbove(problem, 1), "no threshold");
    CDN_CHECK_THROWS(Prefetcher("good-fetch")->SelectAbove(problem, 2), "from 0 to 1");
}

CDN_TEST("cdn-prefetch", "hb-greedy follows the exponent, from b-greedy at 0 to h-greedy")
{
    Random random(4);
    const PrefetchObjects objects = DrawPaperObjects(40, random);
    const auto select = [&](const char* name, double exponent) {
        return Prefetcher(name)->SelectCount(PrefetchProblem(objects, 0.01, exponent), 12);
    };
    for (const double exponent : {0.5, 1.0, 3.0})
    {
        CDN_CHECK(select("hb-greedy", exponent) == SortAndTake(40, 12, [&](ObjectId id) {
                      const HitsAndBandwidth alone = LiteralTotals(objects, 0.01, {id});
                      return std::pow(alone.hitRate, exponent) / alone.bandwidth;
                  }));
    }
    CDN_CHECK(select("hb-greedy", 0) == select("b-greedy", 1));
    CDN_CHECK(select("hb-greedy", 1e9) == select("h-greedy", 1));
    CDN_CHECK_THROWS(select("hb-optimal", 2), "H/B only");
}

CDN_TEST("cdn-prefetch", "a budget is kept and leaves no room for another object")
{
    Random random(5);
    const PrefetchProblem problem(DrawPaperObjects(300, random), 0.01);
    const double budget = 1.5 * problem.OnDemand().bandwidth;
    const auto within = [&](const std::string& name) {
        return Prefetcher(name)->SelectWithin(problem, budget);
    };
    for (const StrategyInfo& policy : ListStrategies(PrefetchPolicy::GetTypeId()))
    {
        const test::Context context(policy.name);
        const PrefetchSelection selection = within(policy.name);
        const HitsAndBandwidth totals = problem.Predict(selection);
        CDN_CHECK_LE(totals.bandwidth, budget);
        CDN_CHECK_LE(totals.hitRate, problem.Predict(within("hb-optimal")).hitRate * 1.001);
        for (ObjectId id = 0; id < 300; ++id)
        {
            CDN_CHECK(std::binary_search(selection.begin(), selection.end(), id) ||
                      totals.bandwidth + problem.Contributions()[id].bandwidth > budget);
        }
    }
    CDN_CHECK_THROWS(Prefetcher("apl")->SelectWithin(problem, budget / 2),
                     "on-demand fetches alone");
}

CDN_TEST("cdn-prefetch", "content that never changes gives no NaN")
{
    const PrefetchProblem problem({{1, 10, NEVER_CHANGES}, {0, 10, 5}, {0, 10, NEVER_CHANGES}}, 1);
    for (const StrategyInfo& policy : ListStrategies(PrefetchPolicy::GetTypeId()))
    {
        const test::Context context(policy.name);
        CDN_CHECK_EQ(Prefetcher(policy.name)->SelectCount(problem, 9).size(), 3);
        CDN_CHECK(Prefetcher(policy.name)->SelectBest(problem).empty());
    }
    CDN_CHECK(Prefetcher("hb-optimal")->SelectCount(problem, 2) == PrefetchSelection{0, 2});
    CDN_CHECK_EQ(problem.Metric(problem.OnDemand()), 1);
    CDN_CHECK_THROWS(PrefetchProblem({{1, 10, 0}}, 1), "lifetime above 0");
    CDN_CHECK_THROWS(PrefetchProblem({{1, 10, 1}}, 0), "rate");
}

CDN_TEST("cdn-prefetch", "incremental updates equal choosing again from the same baseline")
{
    Random random(6);
    PrefetchObjects objects = DrawPaperObjects(50, random);
    const PrefetchProblem problem(objects, 0.01);
    IncrementalPrefetch incremental(problem, 15);
    PrefetchSelection tracked = incremental.GetSelection();
    CDN_CHECK(tracked == Prefetcher("hb-greedy")->SelectCount(problem, 15));
    for (int change = 0; change < 200; ++change)
    {
        const auto changed = static_cast<ObjectId>(random.Index(50));
        objects[changed] = {random.Uniform(0, 0.1), random.Uniform(1, 1e6), random.Uniform(1, 1e5)};
        if (const auto swap = incremental.Update(changed, objects[changed]))
        {
            std::replace(tracked.begin(), tracked.end(), swap->dropped, swap->added);
            std::sort(tracked.begin(), tracked.end());
        }
        CDN_CHECK(tracked == incremental.GetSelection());
        CDN_CHECK(tracked == SortAndTake(50, 15, [&](ObjectId id) {
                      HitsAndBandwidth alone = problem.OnDemand();
                      return HitsPerByte(alone += problem.ContributionOf(objects[id]));
                  }));
    }
}

/// The largest gain in H/B of one policy over another at any count, averaged over three instances.
double
PeakGain(const char* better, const char* worse, size_t size)
{
    Random random(7);
    double sum = 0;
    for (int instance = 0; instance < 3; ++instance)
    {
        const PrefetchProblem problem(DrawPaperObjects(size, random), 0.01);
        double peak = 0;
        for (size_t count = 0; count <= size; count += size / 50)
        {
            const auto ratio = [&](const char* name) {
                return HitsPerByte(problem.Predict(Prefetcher(name)->SelectCount(problem, count)));
            };
            peak = std::max(peak, ratio(better) / ratio(worse) - 1);
        }
        sum += peak;
    }
    return sum / 3;
}

// The paper's instances are not published, so the limits allow for another draw.
CDN_TEST("cdn-prefetch", "the gains of the paper's section 6.1 are reproduced")
{
    CDN_CHECK_NEAR(PeakGain("hb-greedy", "apl", 1000), 0.19, 0.05);
    CDN_CHECK_NEAR(PeakGain("hb-greedy", "apl", 10000), 0.90, 0.15);
    // The paper has 0.08%. Nine draws in ten give 0.1% to 0.5%.
    CDN_CHECK_NEAR(PeakGain("hb-optimal", "hb-greedy", 1000), 0.003, 0.0025);
    CDN_CHECK_NEAR(PeakGain("hb-optimal", "hb-greedy", 10000), 0.016, 0.003);
}

} // namespace
} // namespace ns3::cdn
