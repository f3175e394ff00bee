// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RANKED_FILL_H
#define CDN_RANKED_FILL_H

#include "ns3/cdn-catalogue.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// The objects by falling score, and the lowest id first on ties.
std::vector<ObjectId> RankByScore(const std::vector<double>& scores);

/// Takes objects in the given order, passing over each one that no longer fits.
std::vector<ObjectId> FillInOrder(const Catalogue& catalogue,
                                  const std::vector<ObjectId>& order,
                                  uint64_t capacity);

} // namespace ns3::cdn

#endif // CDN_RANKED_FILL_H
