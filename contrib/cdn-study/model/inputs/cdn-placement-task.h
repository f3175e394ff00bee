// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_TASK_H
#define CDN_PLACEMENT_TASK_H

#include "ns3/cdn-placement.h"

#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

class Scenario;
struct Content;
struct NetworkPlan;

/// The placement problem of a scenario. Its stores are the surrogates, in the plan's order.
/// Demand is counted at stores, so without surrogates there is one with no room, which clients
/// bypass.
struct PlacementTask
{
    /// A surrogate's bytes with its cache, which under a budget the placement's capacity includes.
    uint64_t StorageOf(const Placement& placement, StoreId store) const
    {
        return placement.capacities[store] + (problem.budget ? 0 : cacheCapacities[store]);
    }

    PlacementProblem problem; ///< what the policies see

    /// What a placement's cost is measured on. It differs from `problem` only in its demand, and
    /// only when the policies learn from an earlier period.
    PlacementProblem judged;

    /// The bytes that each surrogate keeps for its pull cache, beside the store for pushed content.
    /// Under a budget the placement decides them: see CacheCapacities.
    std::vector<uint64_t> cacheCapacities;
    double cacheShare{0}; ///< of each surrogate's storage

    std::vector<std::string> notes; ///< what the cost assumes or leaves out

    /// The two problems as they would be if the policies learnt from an earlier period.
    struct HeldOut
    {
        PlacementProblem problem;
        PlacementProblem judged;
        std::optional<PlacementProblem> uncacheable{};
    };

    bool hasForesight{false};         ///< whether the policies see the requests that are judged
    std::optional<HeldOut> heldOut{}; ///< only with foresight, and if placement.held_out asks

    /// As `judged`, with the uncacheable requests for its demand, if there are any. They are in no
    /// other problem's demand.
    std::optional<PlacementProblem> uncacheable{};

    /// Under the objective time, the mean seconds that renewed copies and cold connections add to
    /// the Cost of a problem that has this share of the requests. Policies do not see them.
    std::function<double(const PlacementProblem&, const Placement&, double share)> extraTime{};
};

/// The mean cost of all judged requests, with the extra time.
double JudgedCost(const PlacementTask& task, const Placement& placement);

/// The mean cost of all judged requests, given that of the cacheable ones. The others take the
/// placement's routes to the origin.
double WithUncacheable(const PlacementTask& task, const Placement& placement, double cost);

PlacementTask BuildProblem(const Scenario& scenario,
                           const NetworkPlan& plan,
                           const Content& content);

/// cdn.cache_share, or what cdn.outsourcing implies.
double CacheShareOf(const Scenario& scenario);

/// How much of a surrogate's storage of `capacity` bytes is its pull cache.
uint64_t CachePart(const PlacementTask& task, uint64_t capacity);

/// Whether there are surrogates, and clients are sent to them.
bool HasCdn(const Scenario& scenario);

/// placement.policies, whose default is "none" where there is nothing to place on.
std::vector<std::string> PlacementPoliciesOf(const Scenario& scenario);

/// Whether distances are delays, as placement.distance or placement.objective asks, and not hops.
bool MeasuresDelay(const Scenario& scenario);

/// The unit of a placement's cost: hops, s, byte-hops or byte-s.
std::string CostUnitOf(const Scenario& scenario);

/// Puts the [hierarchy] keys into a problem that has its stores and distances.
void ApplyHierarchy(const Scenario& scenario, const NetworkPlan& plan, PlacementTask& task);

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_TASK_H
