// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-mixture-fit.h"

#include <cmath>
#include <limits>
#include <numeric>

namespace ns3::cdn
{

/// Expectation-maximisation, with one imagined request for each predictor.
std::vector<double>
FitMixture(const std::vector<HeldOutCount>& counts, size_t predictors)
{
    constexpr int ITERATIONS = 100;
    std::vector<double> weights(predictors, 1 / static_cast<double>(predictors));
    for (int iteration = 0; iteration < ITERATIONS; ++iteration)
    {
        std::vector<double> explained(predictors, 1);
        for (const auto& [count, chances] : counts)
        {
            const double chance =
                std::inner_product(weights.begin(), weights.end(), chances.begin(), 0.0);
            for (size_t predictor = 0; predictor < predictors; ++predictor)
            {
                explained[predictor] += count / chance * weights[predictor] * chances[predictor];
            }
        }
        const double total = std::accumulate(explained.begin(), explained.end(), 0.0);
        for (size_t predictor = 0; predictor < predictors; ++predictor)
        {
            weights[predictor] = explained[predictor] / total;
        }
    }
    return weights;
}

double
FitStrength(const std::vector<HeldOutShare>& shares)
{
    double best = 0;
    double highest = -std::numeric_limits<double>::infinity();
    for (int exponent = 40; exponent >= 0; --exponent)
    {
        const double strength = std::ldexp(1, exponent);
        double likelihood = 0;
        for (const auto& [count, seen, total, prior] : shares)
        {
            likelihood += count * std::log(Shrink(seen, total, prior, strength));
        }
        if (likelihood > highest)
        {
            highest = likelihood;
            best = strength;
        }
    }
    return best;
}

} // namespace ns3::cdn
