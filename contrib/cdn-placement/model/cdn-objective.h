// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_OBJECTIVE_H
#define CDN_OBJECTIVE_H

#include "ns3/cdn-placement-problem.h"

namespace ns3::cdn
{

/// A problem without object weights in which every placement has the same cost, so that a method
/// for distances minimises the weighted cost. Its rates are no longer those of requests.
PlacementProblem FoldWeights(const PlacementProblem& problem);

} // namespace ns3::cdn

#endif // CDN_OBJECTIVE_H
