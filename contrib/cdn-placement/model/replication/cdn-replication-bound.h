// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REPLICATION_BOUND_H
#define CDN_REPLICATION_BOUND_H

#include "ns3/cdn-placement-problem.h"

namespace ns3::cdn
{

/// A cost that no placement can go below while clients use the stores, the misses follow the
/// problem's route, and the stores keep to their capacities or, if there is one, the budget.
/// More iterations can only tighten it; it is valid after any number.
double ReplicationBound(const PlacementProblem& problem, uint32_t iterations = 100);

/// Whether ReplicationBound takes no more than about half a minute.
bool IsBoundAffordable(const PlacementProblem& problem);

} // namespace ns3::cdn

#endif // CDN_REPLICATION_BOUND_H
