// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FIDELITY_H
#define CDN_FIDELITY_H

#include "ns3/nstime.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::cdn
{

class Scenario;
class Workload;
struct Content;

/// "packet" or "flow": the level at which the scenario's requests are measured.
std::string FidelityOf(const Scenario& scenario);
/// Whether any of the run is at flow level.
bool UsesFlows(const Scenario& scenario);
uint32_t PartsOf(const Scenario& scenario);
/// Throws InputError if the active scenario asks the flow model for a TCP that it lacks.
void CheckTcpForFlows(const Scenario& scenario);

/// Throws InputError if there are more parts or checks than requests to measure.
void CheckStretches(const Scenario& scenario, const Workload& workload, int64_t warmUpNs);

/// Consecutive requests of a workload. Times count from the workload's start.
struct Stretch
{
    bool Has(uint64_t id) const
    {
        return id >= firstId && id < endId;
    }

    uint64_t firstId{0};
    uint64_t endId{0};
    Time packetsFrom; ///< when flows give way to packets; Time::Max() for never
    Time start;       ///< when the first of them is issued
    Time end;         ///< when the next after them is; Time::Max() if there is none
    bool isBusiest{false};
};

/// What this part of a run, counted from 0, records. A run in one part records everything.
Stretch StretchOfPart(const Scenario& scenario,
                      const Workload& workload,
                      int64_t warmUpNs,
                      uint32_t part);

/// The windows of fidelity.checks, in order of time.
std::vector<Stretch> StretchesToCheck(const Scenario& scenario,
                                      const Workload& workload,
                                      const Content& content);

} // namespace ns3::cdn

#endif // CDN_FIDELITY_H
