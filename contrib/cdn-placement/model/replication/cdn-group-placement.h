// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_GROUP_PLACEMENT_H
#define CDN_GROUP_PLACEMENT_H

#include "ns3/cdn-placement.h"

#include <vector>

namespace ns3::cdn
{

/// Places groups of objects, which may overlap and each of which lists its objects best first.
/// It repeatedly takes the pair of group and store that saves `demand` the most distance per byte
/// not yet in that store. A group that does not fit enters in its order, as far as there is room.
Placement PlaceGroups(const PlacementProblem& problem,
                      const Demand& demand,
                      const std::vector<std::vector<ObjectId>>& groups);

} // namespace ns3::cdn

#endif // CDN_GROUP_PLACEMENT_H
