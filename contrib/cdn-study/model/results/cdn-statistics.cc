// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-statistics.h"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace ns3::cdn
{

Estimate
EstimateMean(const std::vector<double>& observations)
{
    std::vector<Batch> batches;
    batches.reserve(observations.size());
    for (const double observation : observations)
    {
        batches.push_back({observation, 1});
    }
    return EstimateMean(batches);
}

Estimate
EstimateMean(const std::vector<Batch>& batches)
{
    return EstimateOneOfSeveral(batches, 1);
}

Estimate
EstimateOneOfSeveral(const std::vector<Batch>& batches, std::size_t intervals)
{
    Batch all{0, 0};
    for (const Batch& batch : batches)
    {
        all.sum += batch.sum;
        all.count += batch.count;
    }
    const double mean = all.sum / all.count;
    if (batches.size() < 2)
    {
        return {mean, std::nullopt, std::nullopt};
    }
    double squares = 0;
    for (const Batch& batch : batches)
    {
        squares += std::pow(batch.sum - mean * batch.count, 2);
    }
    const auto count = static_cast<double>(batches.size());
    const double standardError = std::sqrt(squares * count / (count - 1)) / all.count;

    using Plain = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
    const boost::math::students_t_distribution<double, Plain> student(count - 1);
    const double tail = 0.025 / static_cast<double>(intervals);
    const double halfWidth = boost::math::quantile(student, 1 - tail) * standardError;
    return {mean, mean - halfWidth, mean + halfWidth};
}

} // namespace ns3::cdn
