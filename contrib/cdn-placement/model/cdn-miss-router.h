// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_MISS_ROUTER_H
#define CDN_MISS_ROUTER_H

#include "ns3/cdn-placement.h"

#include <vector>

namespace ns3::cdn
{

/// Says who answers a request under a placement. The problem and the placement must outlive it.
class MissRouter
{
  public:
    struct Answer
    {
        StoreId server;  ///< NO_STORE for the origin
        double distance; ///< travelled from the first store
    };

    MissRouter(const PlacementProblem& problem, const Placement& placement);

    Answer Follow(StoreId firstStore, ObjectId object) const;

  private:
    bool Holds(StoreId store, ObjectId object) const;
    Answer FromOrigin(StoreId store, ObjectId object) const;
    Answer FromNearestHolder(StoreId store, ObjectId object) const;
    Answer FromHierarchy(StoreId store, ObjectId object) const;
    StoreId NearestPeerHolding(StoreId store, ObjectId object) const;

    const PlacementProblem& m_problem;
    MissRoute m_route;
    const Hierarchy& m_hierarchy;
    std::vector<std::vector<StoreId>> m_holders;
};

} // namespace ns3::cdn

#endif // CDN_MISS_ROUTER_H
