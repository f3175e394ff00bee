// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_MULTICAST_POLICY_H
#define CDN_MULTICAST_POLICY_H

#include "ns3/cdn-interest-groups.h"
#include "ns3/object.h"

#include <optional>

namespace ns3::cdn
{

/// Chooses what to broadcast: CreateStrategy<MulticastPolicy>("best")->Select(problem).
class MulticastPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// A selection that keeps every promise and from which nothing can be dropped. Where none is
    /// found, it is the one for the highest cap on the promises that can be met. Throws InputError
    /// for a problem that breaks its contract.
    MulticastSelection Select(const MulticastProblem& problem) const;

  protected:
    struct Finding
    {
        std::optional<GroupTally> tally; ///< Keeps every promise; absent if none was found.
        /// No selection that keeps the promises is smaller; infinite if there is none. When
        /// absent, the bound of the linear relaxation is reported.
        std::optional<double> lowerBound;
    };

    virtual Finding Search(const GroupedProblem& problem) const = 0;

  private:
    double HighestReachableCap(GroupedProblem& problem, std::optional<GroupTally>& tally) const;
};

} // namespace ns3::cdn

#endif // CDN_MULTICAST_POLICY_H
