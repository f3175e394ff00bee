// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STORE_TREE_H
#define CDN_STORE_TREE_H

#include "ns3/cdn-placement-problem.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// A hierarchy laid out for walking. Several roots count as siblings under the origin.
class StoreTree
{
  public:
    /// Throws InputError unless the parents form a forest.
    explicit StoreTree(std::vector<StoreId> parents);

    uint32_t Count() const
    {
        return static_cast<uint32_t>(m_parents.size());
    }

    StoreId Parent(StoreId store) const
    {
        return m_parents[store];
    }

    /// In ascending order. The children of NO_STORE are the roots.
    const std::vector<StoreId>& Children(StoreId store) const
    {
        return m_children[store == NO_STORE ? Count() : store];
    }

    /// The store and its siblings.
    const std::vector<StoreId>& Family(StoreId store) const
    {
        return Children(Parent(store));
    }

    /// 1 for a leaf, and otherwise one more than the highest child.
    uint32_t Level(StoreId store) const
    {
        return m_levels[store];
    }

    /// The roots, then their children, and so on.
    const std::vector<StoreId>& TopDown() const
    {
        return m_topDown;
    }

    /// Each store's siblings, as Hierarchy::peers takes them.
    std::vector<std::vector<StoreId>> Siblings() const;

  private:
    std::vector<StoreId> m_parents;
    std::vector<std::vector<StoreId>> m_children;
    std::vector<uint32_t> m_levels;
    std::vector<StoreId> m_topDown;
};

/// The tree of a problem that can be dimensioned. Throws InputError unless the problem has a
/// hierarchy and a budget, and its peers, if any, are each store's siblings.
StoreTree DimensioningTree(const PlacementProblem& problem);

/// Whether some store has a peer.
bool HasPeering(const PlacementProblem& problem);

/// Whether the stores have no peers, or each has exactly its siblings.
bool PeersAreSiblings(const PlacementProblem& problem, const StoreTree& tree);

/// How far a miss travels from each store to each origin, through all the store's ancestors.
DistanceTable DistancesThroughAncestors(const PlacementProblem& problem, const StoreTree& tree);

/// Loads of `maxLoad` times an equal share of all requests, in the demand's unit, for each store.
std::vector<double> EqualLoadLimits(const PlacementProblem& problem, double maxLoad);

} // namespace ns3::cdn

#endif // CDN_STORE_TREE_H
