// SPDX-License-Identifier: GPL-2.0-only

// The model of two cooperating peers (Kangasharju, Roberts and Ross, 2002, section 6). After one
// sort, each gain takes constant time.

#include "ns3/cdn-peer-cooperation.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>

namespace ns3::cdn
{

PeerCooperation::PeerCooperation(std::vector<double> popularity,
                                 uint32_t capacity,
                                 double peerDistance)
    : m_cumulative(popularity.size() + 1),
      m_capacity(capacity),
      m_peerDistance(peerDistance)
{
    std::sort(popularity.begin(), popularity.end(), std::greater<>());
    std::partial_sum(popularity.begin(), popularity.end(), m_cumulative.begin() + 1);
}

double
PeerCooperation::ShareBetween(uint64_t first, uint64_t last) const
{
    const uint64_t objects = m_cumulative.size() - 1;
    return m_cumulative[std::min(last, objects)] - m_cumulative[std::min(first, objects)];
}

uint64_t
PeerCooperation::HeldTogether(uint32_t common) const
{
    if (common > m_capacity)
    {
        throw InputError("two peers cannot have more objects in common than each has room for");
    }
    return 2 * uint64_t{m_capacity} - common;
}

double
PeerCooperation::Gain(uint32_t common, double originDistance) const
{
    const uint64_t together = HeldTogether(common);
    return originDistance * ShareBetween(m_capacity, together) -
           m_peerDistance / 2 * ShareBetween(common, together);
}

double
PeerCooperation::BreakEvenDistance(uint32_t common) const
{
    const uint64_t together = HeldTogether(common);
    const double won = ShareBetween(m_capacity, together);
    return won > 0 ? m_peerDistance / 2 * ShareBetween(common, together) / won
                   : std::numeric_limits<double>::infinity();
}

uint32_t
PeerCooperation::BestCommon(double originDistance) const
{
    uint32_t best = m_capacity;
    for (uint32_t common = m_capacity; common-- > 0;)
    {
        best = Gain(common, originDistance) > Gain(best, originDistance) ? common : best;
    }
    return best;
}

} // namespace ns3::cdn
