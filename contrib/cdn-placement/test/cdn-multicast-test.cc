// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-cbc.h"
#include "ns3/cdn-covering-program.h"
#include "ns3/cdn-multicast-policy.h"
#include "ns3/cdn-negotiation.h"
#include "ns3/cdn-profile-generator.h"
#include "ns3/cdn-profile-reader.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-test.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <sys/stat.h>

namespace ns3::cdn::multicast_test
{

using ObjectSet = uint64_t; ///< One bit for each object of a small instance.

static MulticastSelection
SelectWith(const std::string& policy, const MulticastProblem& problem)
{
    return CreateStrategy<MulticastPolicy>(policy)->Select(problem);
}

static ObjectSet
AsSet(const std::vector<ObjectId>& objects)
{
    ObjectSet set = 0;
    for (const ObjectId object : objects)
    {
        set |= ObjectSet{1} << object;
    }
    return set;
}

static bool
Has(ObjectSet set, ObjectId object)
{
    return (set >> object & 1) != 0;
}

/// Qualities are whole percentages, so that the checks below need no fractions.
static MulticastProblem
SmallProblem(Random& random, uint32_t objects, bool weighted)
{
    MulticastProblem problem;
    problem.profiles.resize(1 + random.Index(5));
    const double density = random.Uniform(0.2, 0.9);
    for (SubscriberProfile& profile : problem.profiles)
    {
        profile.quality = static_cast<double>(random.Index(21)) * 5 / 100;
        for (ObjectId object = 0; object < objects; ++object)
        {
            if (random.Chance(density) || (profile.interests.empty() && object + 1 == objects))
            {
                profile.interests.push_back({object, weighted ? 1 + random.Index(4) : 1});
            }
        }
    }
    for (ObjectId object = 0; object < objects; ++object)
    {
        problem.sizes.push_back(weighted ? 1 + random.Index(9) : 1);
    }
    return problem;
}

static uint64_t
SizeOf(const MulticastProblem& problem, ObjectSet set)
{
    uint64_t size = 0;
    for (ObjectId object = 0; object < problem.sizes.size(); ++object)
    {
        size += Has(set, object) ? problem.sizes[object] : 0;
    }
    return size;
}

struct Fraction
{
    uint64_t above;
    uint64_t below;
};

static Fraction
QualityByDefinition(const MulticastProblem& problem,
                    const SubscriberProfile& profile,
                    ObjectSet set)
{
    uint64_t covered = 0;
    uint64_t weight = 0;
    ObjectSet own = 0;
    for (const Interest& interest : profile.interests)
    {
        own |= ObjectSet{1} << interest.object;
        weight += interest.weight;
        covered += Has(set, interest.object) ? interest.weight : 0;
    }
    if (problem.pricing == Pricing::SUBSCRIPTION)
    {
        return {covered, weight};
    }
    return {covered * SizeOf(problem, own), weight * SizeOf(problem, own | set)};
}

static bool
KeepsPromises(const MulticastProblem& problem, ObjectSet set)
{
    return std::all_of(problem.profiles.begin(), problem.profiles.end(), [&](const auto& profile) {
        const auto [above, below] = QualityByDefinition(problem, profile, set);
        return 100 * above >= std::lround(100 * profile.quality) * below;
    });
}

static std::optional<uint64_t>
SmallestByBruteForce(const MulticastProblem& problem)
{
    std::optional<uint64_t> smallest;
    for (ObjectSet set = 0; set < ObjectSet{1} << problem.sizes.size(); ++set)
    {
        if (SizeOf(problem, set) < smallest.value_or(UINT64_MAX) && KeepsPromises(problem, set))
        {
            smallest = SizeOf(problem, set);
        }
    }
    return smallest;
}

/// The sum of the coverages, times the product of the profiles' sizes.
static uint64_t
SummedCoverage(const MulticastProblem& problem, ObjectSet set)
{
    Fraction sum{0, 1};
    for (const SubscriberProfile& profile : problem.profiles)
    {
        const auto [above, below] = QualityByDefinition(problem, profile, set);
        sum = {sum.above * below + above * sum.below, sum.below * below};
    }
    return sum.above;
}

/// Table 2 of the paper, with ties going to the highest object.
static ObjectSet
LiteralElimination(const MulticastProblem& problem)
{
    ObjectSet selected = 0;
    for (const SubscriberProfile& profile : problem.profiles)
    {
        for (const Interest& interest : profile.interests)
        {
            selected |= ObjectSet{1} << interest.object;
        }
    }
    for (ObjectSet keep = 0; selected != keep;)
    {
        ObjectSet chosen = 0;
        uint64_t highest = 0;
        for (ObjectSet one = 1; one <= selected; one *= 2)
        {
            if ((selected & ~keep & one) != 0 && SummedCoverage(problem, selected - one) >= highest)
            {
                highest = SummedCoverage(problem, selected - one);
                chosen = one;
            }
        }
        if (KeepsPromises(problem, selected - chosen))
        {
            selected -= chosen;
        }
        else
        {
            keep |= chosen;
        }
    }
    return selected;
}

static void
CheckKeptAndMinimal(const MulticastProblem& problem, const MulticastSelection& selection)
{
    const ObjectSet set = AsSet(selection.objects);
    CDN_CHECK(KeepsPromises(problem, set));
    CDN_CHECK_EQ(selection.size, SizeOf(problem, set));
    for (const ObjectId object : selection.objects)
    {
        CDN_CHECK(!KeepsPromises(problem, set - (ObjectSet{1} << object)));
    }
    for (size_t index = 0; index < problem.profiles.size(); ++index)
    {
        const auto [above, below] = QualityByDefinition(problem, problem.profiles[index], set);
        CDN_CHECK_NEAR(selection.quality[index] * static_cast<double>(below), above, 1e-9);
    }
}

static MulticastProblem
ZipfProblem(uint32_t subscribers, double quality)
{
    Random random(subscribers);
    MulticastProblem problem;
    problem.profiles =
        GenerateProfiles({ProfileModel::Distribution::ZIPF, subscribers, 3000, 600}, random);
    for (SubscriberProfile& profile : problem.profiles)
    {
        DropWeights(profile);
        profile.quality = quality;
    }
    return problem;
}

CDN_TEST("cdn-multicast", "elimination equals the paper's loop")
{
    Random random(1);
    for (int instance = 0; instance < 100; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        const MulticastProblem problem = SmallProblem(random, 20, false);
        CDN_CHECK_EQ(AsSet(SelectWith("elimination", problem).objects),
                     LiteralElimination(problem));
    }
}

CDN_TEST("cdn-multicast", "best equals brute force, and both policies are minimal and truthful")
{
    Random random(2);
    int outOfReach = 0;
    for (int instance = 0; instance < 400; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        MulticastProblem problem = SmallProblem(random, 9, instance % 2 == 1);
        problem.pricing = instance % 4 < 2 ? Pricing::SUBSCRIPTION : Pricing::USAGE;
        const auto smallest = SmallestByBruteForce(problem);
        const MulticastSelection best = SelectWith("best", problem);
        const MulticastSelection elimination = SelectWith("elimination", problem);
        CDN_CHECK_EQ(best.unsatisfied.empty(), smallest.has_value());
        CDN_CHECK_EQ(best.provenOutOfReach, !smallest.has_value());
        if (!smallest)
        {
            CDN_CHECK(!elimination.unsatisfied.empty());
            ++outOfReach;
            continue;
        }
        CheckKeptAndMinimal(problem, best);
        CDN_CHECK_EQ(best.size, *smallest);
        CDN_CHECK_EQ(best.lowerBound, *smallest);
        CDN_CHECK(!elimination.provenOutOfReach);
        CDN_CHECK_LE(elimination.lowerBound, *smallest);
        if (problem.pricing == Pricing::SUBSCRIPTION || elimination.unsatisfied.empty())
        {
            CheckKeptAndMinimal(problem, elimination);
        }
    }
    CDN_CHECK(outOfReach > 10 && outOfReach < 190);
}

CDN_TEST("cdn-multicast", "a promise out of reach gives way to the highest that can be kept")
{
    Random random(3);
    for (int instance = 0; instance < 40; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        MulticastProblem problem = SmallProblem(random, 8, false);
        problem.pricing = Pricing::USAGE;
        for (SubscriberProfile& profile : problem.profiles)
        {
            profile.quality = 1;
        }
        double highest = 0;
        for (ObjectSet set = 0; set < 256; ++set)
        {
            double lowest = 1;
            for (const SubscriberProfile& profile : problem.profiles)
            {
                const auto [above, below] = QualityByDefinition(problem, profile, set);
                lowest = std::min(lowest, static_cast<double>(above) / static_cast<double>(below));
            }
            highest = std::max(highest, lowest);
        }
        const MulticastSelection selection = SelectWith("best", problem);
        const auto& quality = selection.quality;
        CDN_CHECK_NEAR(selection.qualityCap, highest, 1e-12);
        CDN_CHECK_NEAR(*std::min_element(quality.begin(), quality.end()), highest, 1e-12);
        CDN_CHECK_EQ(selection.unsatisfied.size(),
                     std::count_if(quality.begin(), quality.end(), [](double q) { return q < 1; }));
    }
}

CDN_TEST("cdn-multicast", "Theorem 1: subscription never needs more than usage-based pricing")
{
    Random random(4);
    int compared = 0;
    for (int instance = 0; instance < 200; ++instance)
    {
        MulticastProblem problem = SmallProblem(random, 24, false);
        const MulticastSelection subscription = SelectWith("best", problem);
        problem.pricing = Pricing::USAGE;
        const MulticastSelection usage = SelectWith("best", problem);
        if (usage.unsatisfied.empty())
        {
            CDN_CHECK(usage.size == usage.lowerBound &&
                      subscription.size == subscription.lowerBound);
            CDN_CHECK_LE(subscription.size, usage.size);
            ++compared;
        }
    }
    CDN_CHECK_LE(50, compared);
}

CDN_TEST("cdn-multicast", "on Zipf profiles best is within 2% of cbc's linear bound")
{
    for (const uint32_t subscribers : {5, 20, 50})
    {
        for (const double quality : {0.25, 0.75})
        {
            const test::Context context(std::to_string(subscribers) + " subscribers");
            const MulticastProblem problem = ZipfProblem(subscribers, quality);
            const double bound =
                SolveWithCbc(BuildCoveringProgram(GroupedProblem(problem)), {true}).bound;
            const MulticastSelection best = SelectWith("best", problem);
            const MulticastSelection elimination = SelectWith("elimination", problem);
            CDN_CHECK_EQ(elimination.lowerBound, std::ceil(bound - 1e-6));
            CDN_CHECK_LE(bound - 1e-6, best.size);
            CDN_CHECK_LE(best.size, 1.02 * bound);
            CDN_CHECK_LE(best.size, elimination.size);
            CDN_CHECK_LE(quality, *std::min_element(best.coverage.begin(), best.coverage.end()));
        }
    }
}

CDN_TEST("cdn-multicast", "cbc finishes what best has no effort for")
{
    Random random(5);
    int improved = 0;
    for (int instance = 0; instance < 16; ++instance)
    {
        MulticastProblem problem = SmallProblem(random, 40, true);
        problem.pricing = instance % 2 == 0 ? Pricing::SUBSCRIPTION : Pricing::USAGE;
        const MulticastSelection best = SelectWith("best", problem);
        if (best.unsatisfied.empty())
        {
            const MulticastSelection exact = SelectWith("exact[Effort=0]", problem);
            CDN_CHECK_EQ(exact.size, best.size);
            CDN_CHECK_EQ(exact.lowerBound, best.size);
            improved += exact.size < SelectWith("best[Effort=0]", problem).size ? 1 : 0;
        }
    }
    CDN_CHECK_LT(0, improved);
}

CDN_TEST("cdn-multicast", "a crowd of subscribers still gets a selection and a true bound")
{
    MulticastProblem problem;
    for (ObjectId subscriber = 0; subscriber < 600; ++subscriber)
    {
        problem.profiles.push_back({"", {{subscriber / 2}, {1000 + subscriber}}, 0.5});
    }
    const MulticastSelection selection = SelectWith("best", problem);
    CDN_CHECK(selection.size == 300 && selection.lowerBound == 300);
}

CDN_TEST("cdn-multicast", "promises are counted in whole objects, safe from rounding")
{
    MulticastProblem problem{{{"a", {}, 0.07}, {"silent", {}, 1}}, {}, Pricing::SUBSCRIPTION};
    for (ObjectId object = 0; object < 100; ++object)
    {
        problem.profiles[0].interests.push_back({object});
    }
    CDN_CHECK_EQ(SelectWith("elimination", problem).size, 7);
    CDN_CHECK_EQ(SelectWith("best", problem).size, 7);

    // The paper takes 1 / quality for a bound on compression, which this case goes below.
    problem.profiles[0] = {"a", {{0}, {1}, {2}}, 0.5};
    CDN_CHECK_EQ(CompressionRatio(SelectWith("best", problem)), 1.5);
    CDN_CHECK(SelectWith("best", {}).objects.empty());
}

CDN_TEST("cdn-multicast", "measures, order of value and charges follow their definitions")
{
    MulticastProblem problem{{{"a", {{0}, {1}, {2}}, 1}, {"b", {{2}, {3}}, 0.5}},
                             {10, 5, 10, 10},
                             Pricing::SUBSCRIPTION};
    const MulticastSelection selection = SelectWith("best", problem);
    CDN_CHECK(selection.objects == std::vector<ObjectId>{2, 1, 0});
    CDN_CHECK_EQ(AverageCoverage(selection), 0.75);
    CDN_CHECK_EQ(CompressionRatio(selection), 35.0 / 25);
    CDN_CHECK_EQ(Resemblance(problem.profiles[0], problem.profiles[1]), 0.25);
    CDN_CHECK_EQ(Charge({100, 20, 2}, Pricing::SUBSCRIPTION, 25), 100);
    CDN_CHECK_EQ(Charge({100, 20, 2}, Pricing::USAGE, 25), 70);
}

CDN_TEST("cdn-multicast", "the frontier holds just the offers that no smaller one matches")
{
    // Every selection gives b its one object, so only the smallest is a candidate for b.
    const MulticastProblem problem{{{"a", {{0}, {1}, {2}, {3}}}, {"b", {{0}}}}, {}, {}};
    const auto frontier =
        NegotiationFrontier(*CreateStrategy<MulticastPolicy>("best"), problem, {0, 10, 2}, 8);
    CDN_CHECK(frontier[0].size() == 4 && frontier[1].size() == 1);
    for (uint32_t size = 1; size <= 4; ++size)
    {
        const MulticastOffer& offer = frontier[0][size - 1];
        CDN_CHECK(offer.size == size && offer.quality == size / 4.0 &&
                  offer.price == 10 + 2 * size);
    }
    CDN_CHECK(frontier[1][0].size == 1 && frontier[1][0].quality == 1);
}

CDN_TEST("cdn-multicast", "generated profiles have the spread of their distribution")
{
    using Distribution = ProfileModel::Distribution;
    Random random(6);
    // The shares of the middle third: a third, and one deviation out of three.
    for (const auto& [distribution, share] :
         {std::pair{Distribution::UNIFORM, 1.0 / 3}, {Distribution::GAUSSIAN, 0.6827 / 0.9973}})
    {
        const auto profiles = GenerateProfiles({distribution, 1, 600, 20000}, random);
        uint64_t middle = 0;
        for (const auto& [object, weight] : profiles[0].interests)
        {
            middle += object >= 200 && object < 400 ? weight : 0;
        }
        CDN_CHECK_NEAR(static_cast<double>(middle) / 20000, share, 0.015);
    }
}

CDN_TEST("cdn-multicast", "a problem that breaks its contract is refused")
{
    CDN_CHECK_THROWS(SelectWith("best", {{{"a", {{1}}, 1.5}}, {}, {}}), "from 0 to 1");
    CDN_CHECK_THROWS(SelectWith("best", {{{"a", {{1}, {1}}, 1}}, {}, {}}), "twice");
    CDN_CHECK_THROWS(SelectWith("best", {{{"a", {{1, 0}}, 1}}, {}, {}}), "without weight");
    CDN_CHECK_THROWS(SelectWith("best", {{{"a", {{1}}, 1}}, {7}, {}}), "no size");
}

static size_t
UrlsInProfile(const std::string& name, const std::string& text)
{
    LineReader lines = LineReader::FromBytes(name, text);
    ProfileSet set;
    ReadProfile(lines, set);
    return set.profiles.at(0).interests.size();
}

CDN_TEST("cdn-multicast", "a list loses its titles and headings, and no URL")
{
    CDN_CHECK_EQ(UrlsInProfile("list", "Report\nmade on 1/2/2003\nURL\n/a\n/b\n"), 2);
    CDN_CHECK_EQ(UrlsInProfile("list", "/a\n/b\nurl\n/c\n"), 3);
    CDN_CHECK_THROWS(UrlsInProfile("list", "url,visitors\n/a,3\n"), "list:1");
    CDN_CHECK_THROWS(UrlsInProfile("list", "page,visitors\n/a,3\n"), "list:1");
    CDN_CHECK_EQ(UrlsInProfile("list", "/map?3,4\n/a;b\n"), 2);
}

CDN_TEST("cdn-multicast", "a log in a pipe is refused, since its start has been read")
{
    const std::string path = test::TemporaryPath("pipe");
    CDN_CHECK_EQ(mkfifo(path.c_str(), 0600), 0);
    const std::string line = "h - - [01/Jul/1995:00:00:01 -0400] \"GET /a HTTP/1.0\" 200 100\n";
    CDN_CHECK_THROWS(UrlsInProfile(path, line), "not a pipe");
}

} // namespace ns3::cdn::multicast_test
