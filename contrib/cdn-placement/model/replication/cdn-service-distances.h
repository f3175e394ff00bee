// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SERVICE_DISTANCES_H
#define CDN_SERVICE_DISTANCES_H

#include "ns3/cdn-placement-problem.h"

#include <vector>

namespace ns3::cdn
{

/// The miss route as a facility-location problem: how far the requests of each store travel to a
/// copy in each other store, or to the origin, given that they use the nearest.
///
/// This is exact except in a hierarchy with peering, where a request takes the first copy on its
/// way even if a later one is nearer. There it never overstates a distance.
class ServiceDistances
{
  public:
    /// The stores at one distance from a client store.
    struct Ring
    {
        double distance;
        uint32_t end; ///< the ring's stores end at this position in Reach::stores
    };

    /// The stores that can answer a client store, nearest first.
    struct Reach
    {
        std::vector<StoreId> stores;
        std::vector<Ring> rings;
    };

    explicit ServiceDistances(const PlacementProblem& problem);

    /// Infinite when the client's misses never reach the holder.
    double ToHolder(StoreId client, StoreId holder) const
    {
        return m_fromHolder(holder, client);
    }

    double ToOrigin(StoreId client, ObjectId object) const
    {
        return m_fromOrigin(m_catalogue.Origin(object), client);
    }

    Reach ReachOf(StoreId client) const;

  private:
    void FollowHierarchy(const PlacementProblem& problem, StoreId client);

    const Catalogue& m_catalogue;
    DistanceTable m_fromHolder; ///< by holder, because a new copy is compared for all clients
    DistanceTable m_fromOrigin;
};

} // namespace ns3::cdn

#endif // CDN_SERVICE_DISTANCES_H
