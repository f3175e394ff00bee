// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_RUN_H
#define CDN_SATELLITE_RUN_H

#include "ns3/cdn-multicast-problem.h"
#include "ns3/cdn-satellite-helper.h"

#include <string>
#include <vector>

namespace ns3::cdn
{

class Recorder;
class Scenario;
class WorkloadPlayer;

/// Throws InputError if the [satellite] keys do not suit this number of surrogates.
void CheckSatellite(const Scenario& scenario, size_t surrogateCount);

/// The satellite of one run, as the [satellite] keys describe it, and its records. Without a scheme
/// it does nothing.
class SatelliteRun
{
  public:
    /// Installs it on a CDN whose surrogates are filled. `station` hosts the distributor.
    SatelliteRun(const Scenario& scenario, CdnHelper& cdn, Ptr<Node> station, Recorder& recorder);
    SatelliteRun(const SatelliteRun&) = delete;
    SatelliteRun& operator=(const SatelliteRun&) = delete;
    ~SatelliteRun();

    /// Before the run. Periods that lie mostly in the warm-up are left out of the metrics.
    void Observe(WorkloadPlayer& player, const Time& warmUp, const std::string& folder);
    /// After the run.
    void RecordTotals();

  private:
    struct Totals
    {
        uint64_t airBytes{0};
        uint64_t pulledBytes{0};
        uint64_t repairBytes{0};
        uint64_t savedBytes{0};
        uint64_t promises{0};
        double promisedSum{0};
        double deliveredSum{0};
        // The reasons for warnings, which count the warm-up too.
        uint64_t overflowObjects{0};
        uint64_t unsatisfied{0};
        uint64_t unanswered{0};
        uint64_t unstored{0};
        uint64_t sentObjects{0};
    };

    void RecordBroadcast(const DistributorReport& report);
    void RecordDelivery(uint32_t surrogate, const SubscriberReport& report);
    void RecordWarnings() const;
    bool IsWarmUp(uint32_t period) const;

    bool m_wantsCaptures;
    Recorder& m_recorder;
    SatelliteHelper m_helper;
    Tariff m_tariff;
    Time m_period;
    Time m_warmUpEnd{Time::Max()};
    Totals m_totals;
    std::vector<Ptr<PcapFileWrapper>> m_captures;
};

} // namespace ns3::cdn

#endif // CDN_SATELLITE_RUN_H
