// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ELIMINATION_H
#define CDN_ELIMINATION_H

#include "ns3/cdn-interest-groups.h"

#include <optional>

namespace ns3::cdn
{

/// The minimal selection of the policy `elimination`. Only under usage-based pricing can it fail.
std::optional<GroupTally> Eliminate(const GroupedProblem& problem);

} // namespace ns3::cdn

#endif // CDN_ELIMINATION_H
