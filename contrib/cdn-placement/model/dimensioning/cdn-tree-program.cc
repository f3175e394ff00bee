// SPDX-License-Identifier: GPL-2.0-only
//
// Dynamic programming over a tree. All that a subtree needs to know of the rest is where its
// misses end, and there are at most two such places per ancestor, so an object takes
// O(stores * levels) time.

#include "cdn-tree-program.h"

#include <algorithm>
#include <limits>

namespace ns3::cdn
{

TreeProgram::TreeProgram(const PlacementProblem& problem, const StoreTree& tree)
    : m_problem(problem),
      m_tree(tree),
      m_peering(HasPeering(problem)),
      m_cases(tree.Count())
{
    for (const StoreId store : tree.TopDown())
    {
        const StoreId parent = tree.Parent(store);
        auto& distances = m_cases[store].distances;
        distances.resize(1 + (parent == NO_STORE ? 1 : m_cases[parent].distances.size()));
        if (CanShare(tree.Family(store)))
        {
            double nearest = std::numeric_limits<double>::infinity();
            for (const StoreId peer : problem.hierarchy.peers[store])
            {
                nearest = std::min(nearest, problem.storeDistance(store, peer));
            }
            distances.push_back(nearest);
        }
        m_cases[store].costs.resize(distances.size());
    }
    if (problem.originDistance.Columns() > 0)
    {
        SetOrigin(0);
    }
}

void
TreeProgram::SetOrigin(uint32_t origin)
{
    m_origin = origin;
    for (const StoreId store : m_tree.TopDown())
    {
        const StoreId parent = m_tree.Parent(store);
        auto& distances = m_cases[store].distances;
        if (parent == NO_STORE)
        {
            distances[1] = m_problem.originDistance(store, origin);
            continue;
        }
        const auto& onward = m_cases[parent].distances;
        for (size_t index = 0; index < onward.size(); ++index)
        {
            distances[index + 1] = m_problem.storeDistance(store, parent) + onward[index];
        }
    }
}

bool
TreeProgram::CanShare(const std::vector<StoreId>& family) const
{
    return m_peering && family.size() > 1;
}

TreeProgram::Sharing
TreeProgram::BestSharing(const std::vector<StoreId>& family) const
{
    Sharing sharing{0, NO_STORE};
    double leastExtra = std::numeric_limits<double>::infinity();
    if (!CanShare(family))
    {
        return {leastExtra, NO_STORE};
    }
    for (const StoreId store : family)
    {
        const auto& costs = m_cases[store].costs;
        sharing.cost += std::min(costs.front(), costs.back());
        if (costs.front() - costs.back() < leastExtra)
        {
            leastExtra = costs.front() - costs.back();
            sharing.holder = store;
        }
    }
    sharing.cost += std::max(0.0, leastExtra);
    return sharing;
}

/// The family's least cost when none fetches from another. Among peers, none may then hold.
double
TreeProgram::CostApart(const std::vector<StoreId>& family, size_t parentCase) const
{
    double cost = 0;
    for (const StoreId store : family)
    {
        const auto& costs = m_cases[store].costs;
        cost +=
            CanShare(family) ? costs[parentCase + 1] : std::min(costs[parentCase + 1], costs[0]);
    }
    return cost;
}

void
TreeProgram::SumSubtree(StoreId store, double rate, double pricePerCopy)
{
    const auto& children = m_tree.Children(store);
    const double shared = BestSharing(children).cost;
    Cases& cases = m_cases[store];
    for (size_t index = 0; index < cases.costs.size(); ++index)
    {
        cases.costs[index] =
            rate * cases.distances[index] + std::min(shared, CostApart(children, index));
    }
    cases.costs[0] += pricePerCopy;
}

/// Fixes the case of each store of the family, and returns the family's cost.
double
TreeProgram::Choose(const std::vector<StoreId>& family, size_t parentCase)
{
    const Sharing sharing = BestSharing(family);
    const double apart = CostApart(family, parentCase);
    const bool shares = sharing.cost < apart;
    const bool mayHold = shares || !CanShare(family);
    for (const StoreId store : family)
    {
        Cases& cases = m_cases[store];
        cases.chosen = shares ? cases.costs.size() - 1 : parentCase + 1;
        if (mayHold && (store == sharing.holder || cases.costs[0] < cases.costs[cases.chosen]))
        {
            cases.chosen = 0;
            m_holders.push_back(store);
        }
    }
    return std::min(sharing.cost, apart);
}

double
TreeProgram::Solve(ObjectId object, double pricePerCopy)
{
    if (const uint32_t origin = m_problem.catalogue->Origin(object); origin != m_origin)
    {
        SetOrigin(origin);
    }
    const auto& stores = m_tree.TopDown();
    for (auto store = stores.rbegin(); store != stores.rend(); ++store)
    {
        SumSubtree(*store, m_problem.demand.Rate(*store, object), pricePerCopy);
    }
    m_holders.clear();
    const double cost = Choose(m_tree.Children(NO_STORE), 0);
    for (const StoreId store : stores)
    {
        if (!m_tree.Children(store).empty())
        {
            Choose(m_tree.Children(store), m_cases[store].chosen);
        }
    }
    return cost;
}

const std::vector<StoreId>&
TreeProgram::Holders() const
{
    return m_holders;
}

} // namespace ns3::cdn
