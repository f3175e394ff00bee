// SPDX-License-Identifier: GPL-2.0-only

// Times hb-optimal on a million objects like those of Wu and Kshemkalyani's section 6.1.

#include "cpu-time.h"

#include "ns3/cdn-hb-optimal.h"
#include "ns3/cdn-random.h"

#include <algorithm>
#include <cmath>
#include <cstdio>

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
        newton += CpuSecondsOf([&] {
            ours = MaximiseRatioByNewton({std::move(copy), REQUEST_RATE}, count);
        });
        pivoting +=
            CpuSecondsOf([&] { theirs = MaximiseRatioByPivoting(reference, count, random); });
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
        selection += CpuSecondsOf([&] {
            std::nth_element(sizes.begin(),
                             sizes.begin() + static_cast<ptrdiff_t>(count),
                             sizes.end());
        });
    }
    const auto runs = static_cast<double>(counts.size());
    std::printf("{\"newton_s\": %g, \"pivoting_s\": %g, \"nth_element_s\": %g}\n",
                newton / runs,
                pivoting / runs,
                selection / runs);
    return true;
}

} // namespace

int
main()
{
    Random random(streams::CONTENT);
    if (!PrintTimes(random))
    {
        std::fputs("the two algorithms disagree\n", stderr);
        return 1;
    }
    return 0;
}
