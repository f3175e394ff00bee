// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SHARING_RULES_H
#define CDN_SHARING_RULES_H

#include "ns3/cdn-placement.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// Splits a budget in proportion to positive weights, in multiples of the largest size that divides
/// every object's, so that objects of one size leave no gaps. The largest remainders are rounded
/// up.
std::vector<uint64_t> ShareBudget(const Catalogue& catalogue,
                                  uint64_t budget,
                                  const std::vector<uint32_t>& weights);

/// Fills stores of these capacities from the leaves up, each with what saves the most per byte on
/// the requests that its children miss. With one size and one origin, that is what perfect
/// least-frequently-used caches would settle on.
Placement FillFromLeaves(const PlacementProblem& problem, std::vector<uint64_t> capacities);

} // namespace ns3::cdn

#endif // CDN_SHARING_RULES_H
