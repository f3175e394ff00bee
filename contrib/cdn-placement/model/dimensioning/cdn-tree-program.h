// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TREE_PROGRAM_H
#define CDN_TREE_PROGRAM_H

#include "ns3/cdn-store-tree.h"

#include <vector>

namespace ns3::cdn
{

/// Finds where one object should be held when each copy has a price.
class TreeProgram
{
  public:
    /// Both must outlive the program. Peers, if there are any, are taken to be the siblings.
    TreeProgram(const PlacementProblem& problem, const StoreTree& tree);

    /// The least sum of rate times distance and of the copies' prices. The price may be infinite.
    /// A fetch from a sibling counts as one from the nearest sibling, so where siblings are at
    /// different distances this is a lower bound.
    double Solve(ObjectId object, double pricePerCopy);

    /// The stores that hold the object in the last solution. No copy is held for nothing.
    const std::vector<StoreId>& Holders() const;

  private:
    /// The ways in which a request that reaches a store can end. In case 0 the store answers it,
    /// and in case c + 1 it goes on to a parent in case c. In the last, if the store has peers, one
    /// of them answers it.
    struct Cases
    {
        std::vector<double> distances; ///< From the store on.
        std::vector<double> costs;     ///< The least for the store's subtree.
        size_t chosen = 0;
    };

    /// Siblings of whom at least one holds the object and answers for the others.
    struct Sharing
    {
        double cost;
        StoreId holder; ///< The one that most likes, or least minds, holding it.
    };

    void SetOrigin(uint32_t origin);
    bool CanShare(const std::vector<StoreId>& family) const;
    Sharing BestSharing(const std::vector<StoreId>& family) const;
    double CostApart(const std::vector<StoreId>& family, size_t parentCase) const;
    void SumSubtree(StoreId store, double rate, double pricePerCopy);
    double Choose(const std::vector<StoreId>& family, size_t parentCase);

    const PlacementProblem& m_problem;
    const StoreTree& m_tree;
    bool m_peering;
    uint32_t m_origin = 0;
    std::vector<Cases> m_cases;
    std::vector<StoreId> m_holders;
};

} // namespace ns3::cdn

#endif // CDN_TREE_PROGRAM_H
