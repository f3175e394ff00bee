// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_OBJECTIVE_H
#define CDN_OBJECTIVE_H

#include "ns3/cdn-placement-problem.h"

#include <cstdint>

namespace ns3::cdn
{

/// A problem without object weights in which every placement has the same cost, so that a method
/// for distances minimises the weighted cost. Its rates are no longer those of requests.
PlacementProblem FoldWeights(const PlacementProblem& problem);

/// A TCP connection on an idle path without loss.
struct TcpTransfer
{
    /// Whether earlier transfers have opened the connection and its window.
    bool isKept{false};
    uint64_t initialWindow{14480};   ///< bytes
    uint64_t largestWindow{1 << 20}; ///< bytes

    /// The round trips from the wish to fetch `bytes` to their arrival, the handshake included.
    double RoundTrips(uint64_t bytes) const;
};

} // namespace ns3::cdn

#endif // CDN_OBJECTIVE_H
