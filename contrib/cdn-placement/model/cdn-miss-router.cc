// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-miss-router.h"

#include <algorithm>

namespace ns3::cdn
{

MissRouter::MissRouter(const PlacementProblem& problem, const Placement& placement)
    : m_problem(problem),
      m_route(placement.hierarchy ? MissRoute::HIERARCHY : problem.missRoute),
      m_hierarchy(placement.hierarchy ? *placement.hierarchy : problem.hierarchy),
      m_holders(HoldersByObject(placement, problem.catalogue->Count()))
{
}

MissRouter::Answer
MissRouter::Follow(StoreId firstStore, ObjectId object) const
{
    if (Holds(firstStore, object))
    {
        return {firstStore, 0};
    }
    if (m_route == MissRoute::NEAREST_HOLDER)
    {
        return FromNearestHolder(firstStore, object);
    }
    if (m_route == MissRoute::HIERARCHY)
    {
        return FromHierarchy(firstStore, object);
    }
    return FromOrigin(firstStore, object);
}

bool
MissRouter::Holds(StoreId store, ObjectId object) const
{
    return std::binary_search(m_holders[object].begin(), m_holders[object].end(), store);
}

MissRouter::Answer
MissRouter::FromOrigin(StoreId store, ObjectId object) const
{
    return {NO_STORE, m_problem.originDistance(store, m_problem.catalogue->Origin(object))};
}

MissRouter::Answer
MissRouter::FromNearestHolder(StoreId store, ObjectId object) const
{
    Answer nearest = FromOrigin(store, object);
    for (const StoreId holder : m_holders[object])
    {
        const double distance = m_problem.storeDistance(store, holder);
        if (distance < nearest.distance)
        {
            nearest = {holder, distance};
        }
    }
    return nearest;
}

MissRouter::Answer
MissRouter::FromHierarchy(StoreId store, ObjectId object) const
{
    double travelled = 0;
    while (!Holds(store, object))
    {
        const StoreId peer = NearestPeerHolding(store, object);
        const StoreId next = peer != NO_STORE ? peer : m_hierarchy.parents[store];
        if (next == NO_STORE)
        {
            return {NO_STORE, travelled + FromOrigin(store, object).distance};
        }
        travelled += m_problem.storeDistance(store, next);
        store = next;
    }
    return {store, travelled};
}

StoreId
MissRouter::NearestPeerHolding(StoreId store, ObjectId object) const
{
    StoreId nearest = NO_STORE;
    if (m_hierarchy.peers.empty())
    {
        return nearest;
    }
    const DistanceTable& distance = m_problem.storeDistance;
    for (const StoreId peer : m_hierarchy.peers[store])
    {
        if (Holds(peer, object) &&
            (nearest == NO_STORE || distance(store, peer) < distance(store, nearest)))
        {
            nearest = peer;
        }
    }
    return nearest;
}

} // namespace ns3::cdn
