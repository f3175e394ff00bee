// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-highest-scores.h"

#include <algorithm>
#include <functional>

namespace ns3::cdn
{

std::vector<uint32_t>
SelectHighestScores(const std::vector<double>& scores, size_t count)
{
    count = std::min(count, scores.size());
    if (count == 0)
    {
        return {};
    }
    std::vector<double> parted = scores;
    const auto last = parted.begin() + static_cast<ptrdiff_t>(count - 1);
    std::nth_element(parted.begin(), last, parted.end(), std::greater<>());
    const double cutoff = *last;
    ptrdiff_t tiesToTake = std::count(parted.begin(), last + 1, cutoff);

    std::vector<uint32_t> positions;
    positions.reserve(count);
    for (uint32_t position = 0; position < scores.size(); ++position)
    {
        if (scores[position] > cutoff || (scores[position] == cutoff && tiesToTake-- > 0))
        {
            positions.push_back(position);
        }
    }
    return positions;
}

} // namespace ns3::cdn
