// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TREE_OPTIMUM_H
#define CDN_TREE_OPTIMUM_H

#include "ns3/cdn-placement.h"

#include <optional>

namespace ns3::cdn
{

/// The placement of the policy `optimal`, with its lower bound. Throws InputError if the problem
/// cannot be dimensioned.
Placement OptimalDimensioning(const PlacementProblem& problem);

/// A cost that no placement on the problem's hierarchy can go below within the budget or, without
/// one, within the sum of the capacities. Absent if the problem has no hierarchy, or has peers
/// other than each store's siblings.
std::optional<double> HierarchyBound(const PlacementProblem& problem);

/// Whether HierarchyBound takes no more than about half a minute.
bool IsHierarchyBoundAffordable(const PlacementProblem& problem);

} // namespace ns3::cdn

#endif // CDN_TREE_OPTIMUM_H
