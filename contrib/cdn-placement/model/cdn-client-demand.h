// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CLIENT_DEMAND_H
#define CDN_CLIENT_DEMAND_H

#include "ns3/cdn-placement-problem.h"
#include "ns3/cdn-workload.h"

namespace ns3::cdn
{

/// Which store a client's request reaches first.
enum class FirstStore
{
    NEAREST, ///< the lowest index on ties
    RANDOM,  ///< each with equal chance
    HASHED,  ///< HashedSurrogate of the URL
};

/// Where the client groups are.
struct ClientLayout
{
    FirstStore firstStore{FirstStore::NEAREST};
    DistanceTable storeDistance;  ///< (group, store)
    DistanceTable originDistance; ///< (group, origin)
};

// These turn what client groups ask for into the problem's demand, home stores, client weights,
// access distance and direct distance. The problem needs its catalogue and at least one store.

/// Counts the requests made at `fromNs` or later.
void SetCountedDemand(PlacementProblem& problem,
                      const ClientLayout& clients,
                      RequestStream& requests,
                      int64_t fromNs = 0);

void SetExpectedDemand(PlacementProblem& problem,
                       const ClientLayout& clients,
                       const ExpectedDemand& expected);

/// The demand if all clients had these tastes. It uses no request.
Demand DemandFromPopularity(const PlacementProblem& problem, std::vector<double> popularity);

} // namespace ns3::cdn

#endif // CDN_CLIENT_DEMAND_H
