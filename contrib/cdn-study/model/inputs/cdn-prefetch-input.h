// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PREFETCH_INPUT_H
#define CDN_PREFETCH_INPUT_H

#include "ns3/cdn-prefetch-problem.h"

#include <vector>

namespace ns3::cdn
{

class Demand;
class Recorder;
class Scenario;
class Workload;

/// What each surrogate subscribes to under the [prefetch] keys; empty without a policy. Records the
/// hit ratio and bandwidth that the model predicts for it.
std::vector<PrefetchSelection> PlanPrefetch(const Scenario& scenario,
                                            const Catalogue& catalogue,
                                            const Workload& workload,
                                            const Demand& demand,
                                            Recorder& recorder);

} // namespace ns3::cdn

#endif // CDN_PREFETCH_INPUT_H
