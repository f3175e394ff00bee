// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-service-distances.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cdn
{

ServiceDistances::ServiceDistances(const PlacementProblem& problem)
    : m_catalogue(*problem.catalogue),
      m_fromHolder(problem.storeDistance.Rows(),
                   problem.storeDistance.Rows(),
                   std::numeric_limits<double>::infinity()),
      m_fromOrigin(problem.originDistance.Columns(), problem.originDistance.Rows())
{
    for (StoreId client = 0; client < problem.stores.size(); ++client)
    {
        for (uint32_t origin = 0; origin < m_fromOrigin.Rows(); ++origin)
        {
            m_fromOrigin(origin, client) = problem.originDistance(client, origin);
        }
        if (problem.missRoute == MissRoute::NEAREST_HOLDER)
        {
            for (StoreId holder = 0; holder < problem.stores.size(); ++holder)
            {
                m_fromHolder(holder, client) = problem.storeDistance(client, holder);
            }
        }
        if (problem.missRoute == MissRoute::HIERARCHY)
        {
            FollowHierarchy(problem, client);
        }
        m_fromHolder(client, client) = 0;
    }
}

void
ServiceDistances::FollowHierarchy(const PlacementProblem& problem, StoreId client)
{
    const Hierarchy& hierarchy = problem.hierarchy;
    const auto reach = [&](StoreId holder, double distance) {
        m_fromHolder(holder, client) = std::min(m_fromHolder(holder, client), distance);
    };
    double travelled = 0;
    for (StoreId store = client;; store = hierarchy.parents[store])
    {
        reach(store, travelled);
        if (!hierarchy.peers.empty())
        {
            for (const StoreId peer : hierarchy.peers[store])
            {
                reach(peer, travelled + problem.storeDistance(store, peer));
            }
        }
        if (hierarchy.parents[store] == NO_STORE)
        {
            for (uint32_t origin = 0; origin < m_fromOrigin.Rows(); ++origin)
            {
                m_fromOrigin(origin, client) = travelled + problem.originDistance(store, origin);
            }
            return;
        }
        travelled += problem.storeDistance(store, hierarchy.parents[store]);
    }
}

ServiceDistances::Reach
ServiceDistances::ReachOf(StoreId client) const
{
    std::vector<std::pair<double, StoreId>> holders;
    for (StoreId holder = 0; holder < m_fromHolder.Rows(); ++holder)
    {
        if (std::isfinite(ToHolder(client, holder)))
        {
            holders.emplace_back(ToHolder(client, holder), holder);
        }
    }
    std::sort(holders.begin(), holders.end());
    Reach reach;
    for (const auto& [distance, holder] : holders)
    {
        if (reach.rings.empty() || reach.rings.back().distance < distance)
        {
            reach.rings.push_back({distance, 0});
        }
        reach.stores.push_back(holder);
        reach.rings.back().end = static_cast<uint32_t>(reach.stores.size());
    }
    return reach;
}

} // namespace ns3::cdn
