// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BRUTE_FORCE_H
#define CDN_BRUTE_FORCE_H

#include "ns3/cdn-placement.h"

#include <algorithm>
#include <cstdint>

namespace ns3::cdn::test
{

/// The least cost over every placement of a tiny problem that keeps the budget, or else the
/// capacities, and loads no store above `loadLimit`.
inline double
BruteForceCost(const PlacementProblem& problem, double loadLimit = 1e30)
{
    const size_t stores = problem.stores.size();
    const size_t pairs = stores * problem.catalogue->Count();
    double least = 1e30;
    for (uint32_t chosen = 0; chosen < 1U << pairs; ++chosen)
    {
        Placement placement(problem);
        for (size_t pair = 0; pair < pairs; ++pair)
        {
            if ((chosen >> pair & 1) != 0)
            {
                placement.objects[pair % stores].push_back(pair / stores);
            }
        }
        uint64_t total = 0;
        bool overfills = false;
        for (StoreId store = 0; store < stores; ++store)
        {
            total += UsedBytes(problem, placement, store);
            overfills |= UsedBytes(problem, placement, store) > problem.stores[store].capacity;
        }
        if (problem.budget ? total > *problem.budget : overfills)
        {
            continue;
        }
        const PlacementOutcome outcome = Evaluate(problem, placement);
        if (*std::max_element(outcome.storeLoads.begin(), outcome.storeLoads.end()) <= loadLimit)
        {
            least = std::min(least, outcome.cost);
        }
    }
    return least;
}

} // namespace ns3::cdn::test

#endif // CDN_BRUTE_FORCE_H
