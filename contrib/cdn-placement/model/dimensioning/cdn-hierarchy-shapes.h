// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HIERARCHY_SHAPES_H
#define CDN_HIERARCHY_SHAPES_H

#include "ns3/cdn-placement-problem.h"

#include <cstdint>
#include <string>
#include <vector>

// Ways to lay a hierarchy over stores on any topology. Each gives one parent per store.

namespace ns3::cdn
{

/// A store's parent is the nearest store that is no detour on its way to the first origin. On a
/// tree topology that is the tree itself.
std::vector<StoreId> ParentsAlongRoutes(const PlacementProblem& problem);

/// Clusters nearby stores, `clusterSize` (at least 2) to a cluster on average, under heads chosen
/// by greedy k-median; then clusters the heads, and so on up to one root. Cubic in the stores.
std::vector<StoreId> ParentsByClusters(const PlacementProblem& problem, uint32_t clusterSize);

/// Reads a table with the columns `node` and `parent`. `aliases` is empty or has a second name for
/// each store, such as its router's. A store that is not listed, or whose parent is empty or
/// "origin", is a root. Throws InputError for an unknown or repeated node, or a cycle.
std::vector<StoreId> ReadParents(const std::string& path,
                                 const std::vector<Store>& stores,
                                 const std::vector<std::string>& aliases = {});

/// Makes misses go to these parents, after asking the siblings if `peering` is set.
void SetHierarchy(PlacementProblem& problem, std::vector<StoreId> parents, bool peering);

/// Makes each fetch from a peer cost this much, whatever the network's distance.
void SetPeerCost(PlacementProblem& problem, double distance);

/// Sets the budget, and each capacity to an equal share of it for policies that do not dimension.
void SetBudget(PlacementProblem& problem, uint64_t bytes);

} // namespace ns3::cdn

#endif // CDN_HIERARCHY_SHAPES_H
