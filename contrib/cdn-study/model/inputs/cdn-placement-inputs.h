// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_INPUTS_H
#define CDN_PLACEMENT_INPUTS_H

#include "ns3/cdn-placement.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

class Recorder;
class Scenario;
struct Communities;
struct Content;
struct NetworkPlan;

/// The placement problem of a scenario. Its stores are the surrogates, in the plan's order.
/// Demand is counted at stores, so without surrogates there is one with no room, which clients
/// bypass.
struct PlacementTask
{
    PlacementProblem problem; ///< what the policies see

    /// What a placement's cost is measured on. It differs from `problem` only in its demand, and
    /// only when the policies learn from an earlier period.
    PlacementProblem judged;

    /// The bytes that each surrogate keeps for its pull cache, beside the store for pushed content.
    /// Under a budget the placement decides them: see CacheCapacities.
    std::vector<uint64_t> cacheCapacities;
    double cacheShare{0}; ///< of each surrogate's storage

    std::vector<std::string> notes; ///< what the cost assumes or leaves out
};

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

// `policy` is an item of placement.policies. The scenario must be active.

/// Does, before runs are forked, the work that they share, and throws InputError if the policy
/// does not apply. Returns the communities that it places, which last as long as the task, or null.
const Communities* PreparePlacement(const Scenario& scenario,
                                    const PlacementTask& task,
                                    const std::string& policy);

Placement ComputePlacement(const Scenario& scenario,
                           const PlacementTask& task,
                           const std::string& policy);

/// Records cost, baseline_cost, replica_factor and the policy's own figures and notes.
void RecordPlacement(const Scenario& scenario,
                     const PlacementTask& task,
                     const Placement& placement,
                     Recorder& recorder);

/// A cost that no policy can go below, or nothing if placement.bound leaves it out. It can take
/// many seconds, so compute it once per task.
std::optional<double> ComputeBound(const Scenario& scenario, const PlacementTask& task);

/// Records lower_bound and gap, or why there are none. `bound` is from ComputeBound.
void RecordBound(const Scenario& scenario,
                 const PlacementTask& task,
                 const Placement& placement,
                 std::optional<double> bound,
                 Recorder& recorder);

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_INPUTS_H
