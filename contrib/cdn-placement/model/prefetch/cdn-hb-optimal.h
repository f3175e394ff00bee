// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HB_OPTIMAL_H
#define CDN_HB_OPTIMAL_H

#include "ns3/cdn-prefetch-problem.h"

namespace ns3::cdn
{

class Random;

/// The `count` objects (all, if there are fewer) that give the highest hit rate over bandwidth,
/// whatever the problem's exponent. This is what the policy hb-optimal uses.
PrefetchSelection MaximiseRatioByNewton(const PrefetchProblem& problem, size_t count);

/// The same ratio by the paper's algorithm. Among equally good selections it may find another.
PrefetchSelection MaximiseRatioByPivoting(const PrefetchProblem& problem,
                                          size_t count,
                                          Random& random);

} // namespace ns3::cdn

#endif // CDN_HB_OPTIMAL_H
