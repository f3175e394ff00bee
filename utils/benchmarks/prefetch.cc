// SPDX-License-Identifier: GPL-2.0-only

// Times hb-optimal on a million objects, and finds the peak gains of Wu and Kshemkalyani's
// section 6.1.

#include "ns3/cdn-hb-optimal.h"
#include "ns3/cdn-prefetch-policy.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <ctime>
#include <functional>

using namespace ns3::cdn;

namespace
{

constexpr double REQUEST_RATE = 0.01;
constexpr size_t MILLION = 1'000'000;

std::vector<PrefetchObject>
DrawObjects(size_t count, Random& random)
{
    std::vector<PrefetchObject> objects;
    for (const double probability : ZipfProbabilities(count, 0.75))
    {
        objects.push_back({probability, random.Uniform(1, 1e6), random.Uniform(1, 1e5)});
    }
    random.Shuffle(objects);
    return objects;
}

double
TimeOf(const std::function<void()>& work)
{
    const std::clock_t start = std::clock();
    work();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Means over counts from 1% to 90%. Newton's time includes working out the contributions.
bool
PrintTimes(Random& random)
{
    const std::vector<PrefetchObject> objects = DrawObjects(MILLION, random);
    const PrefetchProblem reference(objects, REQUEST_RATE);
    const std::vector<size_t> counts{10'000, 50'000, 100'000, 250'000, 500'000, 900'000};
    double newton = 0;
    double pivoting = 0;
    double selection = 0;
    for (const size_t count : counts)
    {
        std::vector<PrefetchObject> copy = objects;
        PrefetchSelection ours;
        PrefetchSelection theirs;
        newton += TimeOf([&] {
            ours = MaximiseRatioByNewton({std::move(copy), REQUEST_RATE}, count);
        });
        pivoting += TimeOf([&] { theirs = MaximiseRatioByPivoting(reference, count, random); });
        if (std::abs(reference.Metric(reference.Predict(ours)) /
                         reference.Metric(reference.Predict(theirs)) -
                     1) > 1e-9)
        {
            return false;
        }
        std::vector<double> sizes(objects.size());
        std::transform(objects.begin(),
                       objects.end(),
                       sizes.begin(),
                       [](const PrefetchObject& object) { return object.size; });
        selection += TimeOf([&] {
            std::nth_element(sizes.begin(),
                             sizes.begin() + static_cast<ptrdiff_t>(count),
                             sizes.end());
        });
    }
    const auto runs = static_cast<double>(counts.size());
    std::printf("\"newton_s\": %g, \"pivoting_s\": %g, \"nth_element_s\": %g",
                newton / runs,
                pivoting / runs,
                selection / runs);
    return true;
}

void
PrintPeakGains(size_t objectCount, Random& random)
{
    const PrefetchProblem problem(DrawObjects(objectCount, random), REQUEST_RATE);
    double greedyGain = 0;
    double optimalGain = 0;
    // The paper's peaks lie at multiples of 5% of the objects, so these are the counts tried.
    for (size_t count = objectCount / 20; count < objectCount; count += objectCount / 20)
    {
        const auto metric = [&](const char* name) {
            return problem.Metric(
                problem.Predict(CreateStrategy<PrefetchPolicy>(name)->SelectCount(problem, count)));
        };
        const double greedy = metric("hb-greedy");
        greedyGain = std::max(greedyGain, greedy / metric("apl") - 1);
        optimalGain = std::max(optimalGain, metric("hb-optimal") / greedy - 1);
    }
    std::printf(", \"%zu\": [%g, %g]", objectCount, greedyGain, optimalGain);
}

} // namespace

int
main()
{
    Random random(streams::CONTENT);
    std::fputs("{", stdout);
    if (!PrintTimes(random))
    {
        std::fputs("the two algorithms disagree\n", stderr);
        return 1;
    }
    for (size_t objectCount = 1000; objectCount <= MILLION; objectCount *= 10)
    {
        PrintPeakGains(objectCount, random);
    }
    std::puts("}");
    return 0;
}
