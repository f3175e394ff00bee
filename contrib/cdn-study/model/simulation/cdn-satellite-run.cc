// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-satellite-run.h"

#include "ns3/cdn-helper.h"
#include "ns3/cdn-recorder.h"
#include "ns3/pcap-file-wrapper.h"
#include "ns3/simulator.h"

#include <stdexcept>

namespace ns3::cdn
{

SatelliteRun::~SatelliteRun() = default;

void
SatelliteRun::Observe(WorkloadPlayer& player, const Time& warmUp, const std::string& folder)
{
    if (!m_helper.GetDistributor())
    {
        return;
    }
    if (warmUp.IsZero())
    {
        m_warmUpEnd = Time(0);
    }
    else
    {
        player.WhenStarted([this, warmUp] { m_warmUpEnd = Simulator::Now() + warmUp; });
    }
    m_helper.GetDistributor()->TraceConnectWithoutContext(
        "Report",
        MakeCallback(&SatelliteRun::RecordBroadcast, this));
    for (const Ptr<SatelliteSubscriber>& subscriber : m_helper.GetSubscribers())
    {
        subscriber->TraceConnectWithoutContext(
            "Report",
            MakeCallback(&SatelliteRun::RecordDelivery, this, subscriber->GetHostId().index));
    }
    if (m_wantsCaptures)
    {
        m_captures = {m_helper.EnablePcap(folder + "/satellite-uplink.pcap", 0),
                      m_helper.EnablePcap(folder + "/satellite-downlink.pcap", 1)};
    }
}

bool
SatelliteRun::IsWarmUp(uint32_t period) const
{
    return m_period * int64_t{period} + m_period / 2 < m_warmUpEnd;
}

void
SatelliteRun::RecordBroadcast(const DistributorReport& report)
{
    m_recorder.AddRow("satellite_broadcasts",
                      Value::Record({{"period", report.period},
                                     {"warm_up", IsWarmUp(report.period)},
                                     {"finished", report.finished},
                                     {"profiles", report.profiles},
                                     {"unsatisfied", report.unsatisfied},
                                     {"selected_objects", report.selectedObjects},
                                     {"selected_bytes", report.selectedBytes},
                                     {"sent_objects", report.sentObjects},
                                     {"overflow_objects", report.overflowObjects},
                                     {"failed_objects", report.failedObjects},
                                     {"pulled_bytes", report.pulledBytes},
                                     {"air_bytes", report.airBytes},
                                     {"refused", report.refused}}));
    m_totals.overflowObjects += report.overflowObjects;
    m_totals.unsatisfied += report.unsatisfied;
    m_totals.sentObjects += report.sentObjects;
    if (!IsWarmUp(report.period))
    {
        m_totals.airBytes += report.airBytes;
        m_totals.pulledBytes += report.pulledBytes;
    }
}

void
SatelliteRun::RecordDelivery(uint32_t surrogate, const SubscriberReport& report)
{
    const uint64_t received = report.usefulBytes + report.discardedBytes;
    m_recorder.AddRow(
        "satellite_deliveries",
        Value::Record({{"node", HostId{Role::SURROGATE, surrogate}.Name()},
                       {"period", report.period},
                       {"warm_up", IsWarmUp(report.period)},
                       {"finished", report.finished},
                       {"profile_objects", report.profileObjects},
                       {"promised_coverage", report.promisedCoverage},
                       {"delivered_coverage", report.deliveredCoverage},
                       {"useful_bytes", report.usefulBytes},
                       {"discarded_bytes", report.discardedBytes},
                       {"repair_bytes", report.repairBytes},
                       {"saved_bytes", report.savedBytes},
                       {"blocks", report.blocks},
                       {"lost_blocks", report.lostBlocks},
                       {"malformed", report.malformed},
                       {"subscription_charge", Charge(m_tariff, Pricing::SUBSCRIPTION, received)},
                       {"usage_charge", Charge(m_tariff, Pricing::USAGE, received)}}));
    m_totals.unstored += report.unstoredObjects;
    m_totals.unanswered +=
        report.finished && report.profileObjects > 0 && !report.promisedCoverage ? 1 : 0;
    if (IsWarmUp(report.period))
    {
        return;
    }
    m_totals.repairBytes += report.repairBytes;
    m_totals.savedBytes += report.savedBytes;
    if (report.finished && report.promisedCoverage)
    {
        ++m_totals.promises;
        m_totals.promisedSum += *report.promisedCoverage;
        m_totals.deliveredSum += report.deliveredCoverage.value_or(0);
    }
}

void
SatelliteRun::RecordTotals()
{
    if (!m_helper.GetDistributor())
    {
        return;
    }
    for (const Ptr<PcapFileWrapper>& capture : m_captures)
    {
        capture->Close();
        if (capture->Fail())
        {
            throw std::runtime_error("cannot write the satellite's pcap files in full");
        }
    }
    m_recorder.SetMetric("satellite_bytes", m_totals.airBytes);
    m_recorder.SetMetric("satellite_pulled_bytes", m_totals.pulledBytes);
    m_recorder.SetMetric("satellite_repair_bytes", m_totals.repairBytes);
    m_recorder.SetMetric("satellite_saved_bytes", m_totals.savedBytes);
    if (m_totals.promises > 0)
    {
        const auto promises = static_cast<double>(m_totals.promises);
        m_recorder.SetMetric("promised_coverage", m_totals.promisedSum / promises);
        m_recorder.SetMetric("delivered_coverage", m_totals.deliveredSum / promises);
    }
    RecordWarnings();
}

void
SatelliteRun::RecordWarnings() const
{
    if (m_totals.overflowObjects > 0)
    {
        m_recorder.Warn(std::to_string(m_totals.overflowObjects) +
                        " objects chosen for the satellite did not fit in their period and were "
                        "not sent: satellite.rate is too low, or their origins were slow");
    }
    else if (m_totals.sentObjects == 0)
    {
        m_recorder.Warn("the satellite sent nothing; note that the first selection is made only "
                        "after one satellite.period");
    }
    if (m_totals.unsatisfied > 0)
    {
        m_recorder.Warn("satellite.quality was out of reach for a subscriber " +
                        std::to_string(m_totals.unsatisfied) + " times, and was lowered");
    }
    if (m_totals.unstored > 0)
    {
        m_recorder.Warn(std::to_string(m_totals.unstored) +
                        " objects came whole by satellite and count as delivered, but a "
                        "surrogate's cache could not hold them");
    }
    if (m_totals.unanswered > 0)
    {
        m_recorder.Warn(std::to_string(m_totals.unanswered) +
                        " profiles got no promise: they missed the distributor's CollectTime, or "
                        "the ground network failed");
    }
}

} // namespace ns3::cdn
