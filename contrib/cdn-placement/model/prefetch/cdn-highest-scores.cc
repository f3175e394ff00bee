// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-highest-scores.h"

#include <algorithm>
#include <cmath>
#include <functional>

namespace ns3::cdn
{

namespace
{

/// The scores around the lowest one to be selected, and how many of them are to be.
struct Contenders
{
    std::vector<double> scores;
    size_t places;
};

/// Narrows the field in one pass, between two quantiles of a sample (after Floyd and Rivest, 1975).
/// That is several times cheaper than partitioning all the scores, which remains the fallback.
Contenders
FindContenders(const std::vector<double>& scores, size_t count)
{
    constexpr size_t STRIDE = 127;
    std::vector<double> sample;
    for (size_t position = 0; position < scores.size(); position += STRIDE)
    {
        sample.push_back(scores[position]);
    }
    std::sort(sample.begin(), sample.end(), std::greater<>());
    const size_t expected = count / STRIDE;
    const auto margin =
        static_cast<size_t>(2 * std::sqrt(sample.size())); // four deviations or more
    const double highest = expected >= margin ? sample[expected - margin] : HUGE_VAL;
    const double lowest = expected + margin < sample.size() ? sample[expected + margin] : -HUGE_VAL;

    std::vector<double> between;
    size_t above = 0;
    for (const double score : scores)
    {
        const bool isAbove = score > highest;
        above += isAbove ? 1 : 0;
        if (isAbove != (score >= lowest)) // one branch, and seldom taken
        {
            between.push_back(score);
        }
    }
    if (above < count && count <= above + between.size())
    {
        return {std::move(between), count - above};
    }
    return {scores, count};
}

} // namespace

std::vector<uint32_t>
SelectHighestScores(const std::vector<double>& scores, size_t count)
{
    count = std::min(count, scores.size());
    if (count == 0)
    {
        return {};
    }
    auto [contenders, places] = FindContenders(scores, count);
    const auto last = contenders.begin() + static_cast<ptrdiff_t>(places - 1);
    std::nth_element(contenders.begin(), last, contenders.end(), std::greater<>());
    const double cutoff = *last;
    ptrdiff_t tiesToTake = std::count(contenders.begin(), last + 1, cutoff);

    // Every position is written and only some are kept, since a branch here is unpredictable.
    std::vector<uint32_t> positions(count);
    size_t taken = 0;
    for (uint32_t position = 0; taken < count; ++position)
    {
        positions[taken] = position;
        taken += scores[position] > cutoff ? 1 : 0;
        if (scores[position] == cutoff && tiesToTake-- > 0)
        {
            ++taken;
        }
    }
    return positions;
}

} // namespace ns3::cdn
