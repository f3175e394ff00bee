// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-store-tree.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <iterator>

namespace ns3::cdn
{

StoreTree::StoreTree(std::vector<StoreId> parents)
    : m_parents(std::move(parents)),
      m_children(m_parents.size() + 1),
      m_levels(m_parents.size(), 1)
{
    CheckHierarchy({m_parents, {}}, m_parents.size());
    for (StoreId store = 0; store < Count(); ++store)
    {
        m_children[Parent(store) == NO_STORE ? Count() : Parent(store)].push_back(store);
    }
    m_topDown = Children(NO_STORE);
    for (size_t next = 0; next < m_topDown.size(); ++next)
    {
        const auto& children = Children(m_topDown[next]);
        m_topDown.insert(m_topDown.end(), children.begin(), children.end());
    }
    for (auto store = m_topDown.rbegin(); store != m_topDown.rend(); ++store)
    {
        if (const StoreId parent = Parent(*store); parent != NO_STORE)
        {
            m_levels[parent] = std::max(m_levels[parent], m_levels[*store] + 1);
        }
    }
}

std::vector<std::vector<StoreId>>
StoreTree::Siblings() const
{
    std::vector<std::vector<StoreId>> siblings(Count());
    for (StoreId store = 0; store < Count(); ++store)
    {
        const auto& family = Family(store);
        std::remove_copy(family.begin(), family.end(), std::back_inserter(siblings[store]), store);
    }
    return siblings;
}

StoreTree
DimensioningTree(const PlacementProblem& problem)
{
    if (problem.missRoute != MissRoute::HIERARCHY)
    {
        throw InputError("dimensioning needs a hierarchy of stores (see hierarchy.shape)");
    }
    if (!problem.budget)
    {
        throw InputError("dimensioning needs a budget to share out (see hierarchy.budget)");
    }
    StoreTree tree(problem.hierarchy.parents);
    if (!PeersAreSiblings(problem, tree))
    {
        throw InputError("dimensioning needs each store's peers to be exactly its siblings");
    }
    return tree;
}

bool
HasPeering(const PlacementProblem& problem)
{
    const auto& peers = problem.hierarchy.peers;
    return problem.missRoute == MissRoute::HIERARCHY &&
           std::any_of(peers.begin(), peers.end(), [](const auto& list) { return !list.empty(); });
}

bool
PeersAreSiblings(const PlacementProblem& problem, const StoreTree& tree)
{
    auto peers = problem.hierarchy.peers;
    for (auto& list : peers)
    {
        std::sort(list.begin(), list.end());
    }
    return !HasPeering(problem) || peers == tree.Siblings();
}

DistanceTable
DistancesThroughAncestors(const PlacementProblem& problem, const StoreTree& tree)
{
    DistanceTable distances = problem.originDistance;
    for (const StoreId store : tree.TopDown())
    {
        const StoreId parent = tree.Parent(store);
        for (uint32_t origin = 0; parent != NO_STORE && origin < distances.Columns(); ++origin)
        {
            distances(store, origin) =
                problem.storeDistance(store, parent) + distances(parent, origin);
        }
    }
    return distances;
}

std::vector<double>
EqualLoadLimits(const PlacementProblem& problem, double maxLoad)
{
    const auto stores = static_cast<double>(problem.stores.size());
    std::vector<double> limits(problem.stores.size(),
                               maxLoad * problem.demand.TotalRate() / stores);
    return limits;
}

} // namespace ns3::cdn
