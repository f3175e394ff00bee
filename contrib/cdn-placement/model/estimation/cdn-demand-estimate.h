// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DEMAND_ESTIMATE_H
#define CDN_DEMAND_ESTIMATE_H

#include "ns3/cdn-placement-problem.h"

namespace ns3::cdn
{

/// The demand to expect in another period, given the problem's sample: the same total, of which
/// every object gets some. A problem without `sampleParts` has its own demand.
Demand EstimateDemand(const PlacementProblem& problem);

/// The problem with that estimate as its demand, and no sample.
PlacementProblem WithEstimatedDemand(const PlacementProblem& problem);

} // namespace ns3::cdn

#endif // CDN_DEMAND_ESTIMATE_H
