// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_H
#define CDN_PLACEMENT_H

#include "ns3/cdn-placement-problem.h"

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// What each store holds, and what the policy has to say about it.
struct Placement
{
    /// A number that a policy reports beside the cost, named in snake_case.
    struct Figure
    {
        std::string name;
        double value;
    };

    Placement() = default;

    /// Empty stores with the problem's capacities.
    explicit Placement(const PlacementProblem& problem);

    std::vector<std::vector<ObjectId>> objects; ///< per store, in any order, without repeats
    std::vector<uint64_t> capacities;           ///< bytes per store; dimensioning changes them

    /// When set, misses follow this hierarchy instead of the problem's miss route.
    std::optional<Hierarchy> hierarchy;

    /// The baseline without a CDN; see BypassesStores.
    bool withoutCdn{false};

    /// A cost that no placement of the same problem, with the same miss routes, can go below.
    /// Like Cost, it includes the access distance. A narrower bound belongs in `figures`.
    std::optional<double> lowerBound;

    std::vector<Figure> figures;
    std::vector<std::string> notes; ///< sentences for the user, such as what was left out
};

/// Where the problem's requests end under a placement.
struct PlacementOutcome
{
    double cost{0};                 ///< as from Cost
    double hitRatio{0};             ///< share of requests answered by the first store
    std::vector<double> storeLoads; ///< rate that each store answers, in the demand's unit
    double originLoad{0};
};

/// Follows every request from its client to the first store, and on along the miss route.
PlacementOutcome Evaluate(const PlacementProblem& problem, const Placement& placement);

/// The mean distance per request, each weighted as the problem says; 0 without demand.
double Cost(const PlacementProblem& problem, const Placement& placement);

/// The cost without replication, which is that of the policy `none`.
double BaselineCost(const PlacementProblem& problem);

/// Whether clients go straight to the origins: the placement asks for no CDN, and the problem
/// offers that path.
bool BypassesStores(const PlacementProblem& problem, const Placement& placement);

/// The share of the stores that hold a replicated object, averaged over the replicated objects
/// (Sidiropoulos et al., section 7): 1 when all stores hold the same, 0 when nothing is placed.
double ReplicaFactor(const Placement& placement);

uint64_t UsedBytes(const PlacementProblem& problem, const Placement& placement, StoreId store);

/// The stores that hold each object, in ascending order.
std::vector<std::vector<StoreId>> HoldersByObject(const Placement& placement, uint32_t objectCount);

/// Throws InputError if the placement names an unknown object, holds one twice in a store,
/// overfills a store, exceeds the budget, or enlarges a store without a budget.
void CheckPlacement(const PlacementProblem& problem, const Placement& placement);

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_H
