// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HIERARCHY_INPUT_H
#define CDN_HIERARCHY_INPUT_H

#include "ns3/cdn-placement-inputs.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// Puts the [hierarchy] keys into a problem that has its stores and distances.
void ApplyHierarchy(const Scenario& scenario, const NetworkPlan& plan, PlacementTask& task);

/// Under a budget, a policy sizes and fills each surrogate's whole storage. This takes out the
/// least requested bytes, until the share that is a pull cache is free.
void MakeRoomForCaches(const PlacementTask& task, Placement& placement);

/// The bytes of each surrogate's pull cache, which under a budget follow the placement.
std::vector<uint64_t> CacheCapacities(const PlacementTask& task, const Placement& placement);

/// For a hierarchy, records the tables `stores` and `levels`, and the metrics max_load and
/// load_deviation. A load is the share of all requests that pushed content answers.
void RecordHierarchy(const PlacementTask& task, const Placement& placement, Recorder& recorder);

} // namespace ns3::cdn

#endif // CDN_HIERARCHY_INPUT_H
