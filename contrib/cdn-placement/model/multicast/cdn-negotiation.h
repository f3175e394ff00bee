// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_NEGOTIATION_H
#define CDN_NEGOTIATION_H

#include "ns3/cdn-multicast-policy.h"

#include <vector>

namespace ns3::cdn
{

/// A selection as one subscriber sees it.
struct MulticastOffer
{
    double promised; ///< The quality promised to all, for which the selection was made.
    uint64_t size;
    double quality; ///< What this subscriber gets.
    double price;
};

/// Makes a selection for each promise 1/steps, 2/steps, ... 1, up to the first that is out of
/// reach. For each subscriber, returns the candidate profiles (Dikaiakos and Stassopoulou,
/// Definition 3): the offers, by size, that are better than every smaller one. As in the paper, an
/// offer's price follows from its size under both pricings. It is the usage-based charge, which a
/// subscription would fix in advance.
std::vector<std::vector<MulticastOffer>> NegotiationFrontier(const MulticastPolicy& policy,
                                                             MulticastProblem problem,
                                                             const Tariff& tariff,
                                                             uint32_t steps);

} // namespace ns3::cdn

#endif // CDN_NEGOTIATION_H
