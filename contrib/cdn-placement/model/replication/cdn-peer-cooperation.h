// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PEER_COOPERATION_H
#define CDN_PEER_COOPERATION_H

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// Two peers with the same tastes and rates, and objects of one size. Alone, each holds the most
/// popular objects. Together, both hold some of those (the paper's L) and they share out the next.
class PeerCooperation
{
  public:
    /// `popularity` has each object's share of the requests, and a peer has room for `capacity`
    /// objects.
    PeerCooperation(std::vector<double> popularity, uint32_t capacity, double peerDistance);

    // `common` is how many objects both hold, from 0 to the capacity.

    /// The distance that cooperation saves per request (equation 6); negative for a loss.
    double Gain(uint32_t common, double originDistance) const;

    /// The distance to the origins above which cooperation pays (equation 7); infinite if it
    /// brings no further object.
    double BreakEvenDistance(uint32_t common) const;

    /// The number with the highest gain; the capacity itself when cooperation does not pay.
    uint32_t BestCommon(double originDistance) const;

  private:
    /// The share of the requests for the objects ranked after `first`, up to `last`.
    double ShareBetween(uint64_t first, uint64_t last) const;
    uint64_t HeldTogether(uint32_t common) const;

    std::vector<double> m_cumulative;
    uint32_t m_capacity;
    double m_peerDistance;
};

} // namespace ns3::cdn

#endif // CDN_PEER_COOPERATION_H
