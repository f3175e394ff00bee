// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PREFETCH_INPUT_H
#define CDN_PREFETCH_INPUT_H

#include "ns3/cdn-prefetch-problem.h"

#include <vector>

namespace ns3::cdn
{

class Demand;
class Scenario;
class Workload;

struct PrefetchPlan
{
    std::vector<PrefetchSelection> selections; ///< by surrogate
    HitsAndBandwidth predicted;                ///< for all surrogates together
};

/// What each surrogate subscribes to under the [prefetch] keys, which must name a policy.
PrefetchPlan PlanPrefetch(const Scenario& scenario,
                          const Catalogue& catalogue,
                          const Workload& workload,
                          const Demand& demand);

} // namespace ns3::cdn

#endif // CDN_PREFETCH_INPUT_H
