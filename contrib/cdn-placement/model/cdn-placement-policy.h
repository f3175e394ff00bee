// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_POLICY_H
#define CDN_PLACEMENT_POLICY_H

#include "ns3/cdn-placement.h"
#include "ns3/object.h"

namespace ns3::cdn
{

/// Decides what each store holds. It is pure computation and needs no simulator.
class PlacementPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// Throws InputError when the problem lacks something that the policy needs.
    virtual Placement Place(const PlacementProblem& problem) = 0;

    /// Optional, before Place: checks that the policy applies, and does the work that it shares
    /// with other policies, such as finding communities, so that forked runs inherit it.
    virtual void Prepare(const PlacementProblem& problem);

    /// Fixes the random streams that the policy draws from, and returns how many it took.
    virtual int64_t AssignStreams(int64_t stream);
};

/// Checks the problem, runs the policy and checks its answer. Each store's objects come sorted.
Placement Solve(PlacementPolicy& policy, const PlacementProblem& problem);

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_POLICY_H
