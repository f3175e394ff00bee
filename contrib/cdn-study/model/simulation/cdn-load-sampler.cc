// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-load-sampler.h"

#include "ns3/cdn-recorder.h"
#include "ns3/cdn-scenario-network.h"
#include "ns3/cdn-units.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::cdn
{

namespace
{

constexpr uint32_t REQUESTS_BETWEEN_LOOKS = 50;
constexpr double SECONDS_BETWEEN_LOOKS = 1;
constexpr double SATURATED_PEAK = 0.9;

} // namespace

LoadSampler::LoadSampler(const CdnHelper& cdn,
                         ScenarioNetwork& network,
                         WorkloadPlayer& player,
                         Recorder& recorder)
    : m_network(network),
      m_recorder(recorder)
{
    std::vector<Ptr<Server>> servers(cdn.GetOrigins().begin(), cdn.GetOrigins().end());
    servers.insert(servers.end(), cdn.GetSurrogates().begin(), cdn.GetSurrogates().end());
    for (const auto& server : servers)
    {
        UintegerValue workers;
        server->GetAttribute("Workers", workers);
        if (workers.Get() > 0)
        {
            m_limitedServers.push_back(server);
        }
    }
    player.WhenStarted([this] {
        SampleLinks();
        m_peak = {}; // loading the surrogates is meant to fill the links
    });
    player.WhenRequestDone([this](const RequestRecord& /*record*/) {
        if (++m_requestsSinceLook >= REQUESTS_BETWEEN_LOOKS &&
            Simulator::Now() >= m_lastLook + Seconds(SECONDS_BETWEEN_LOOKS))
        {
            m_requestsSinceLook = 0;
            SampleServers();
            SampleLinks();
        }
    });
}

void
LoadSampler::SampleServers() const
{
    const double now = Simulator::Now().GetSeconds();
    double queued = 0;
    for (const auto& server : m_limitedServers)
    {
        queued += server->GetQueueLength();
        m_recorder.AddSample("outstanding_requests",
                             server->GetHostId().Name(),
                             now,
                             server->GetLoad());
    }
    if (!m_limitedServers.empty())
    {
        m_recorder.AddSample("queued_requests", "", now, queued);
    }
}

void
LoadSampler::SampleLinks()
{
    const double seconds = (Simulator::Now() - m_lastLook).GetSeconds();
    for (const LinkTotals& totals : m_network.GetHelper().GetLinkTotals())
    {
        auto& [forward, reverse] = m_bytesAtLastLook[totals.link];
        const uint64_t bytes =
            std::max(totals.forward.bytes - forward, totals.reverse.bytes - reverse);
        const double busy = 8 * static_cast<double>(bytes) / totals.rate;
        if (seconds > 0 && busy / seconds > m_peak.utilisation)
        {
            m_peak = {busy / seconds, totals.link, m_lastLook, Simulator::Now()};
        }
        forward = totals.forward.bytes;
        reverse = totals.reverse.bytes;
    }
    m_lastLook = Simulator::Now();
}

void
LoadSampler::WarnOfPeak() const
{
    if (m_peak.utilisation >= SATURATED_PEAK)
    {
        const auto [from, to] = m_network.GetEnds(m_peak.link);
        m_recorder.Warn("the link between " + std::string(from) + " and " + std::string(to) +
                        " was saturated at times, as from " +
                        FormatDuration(m_peak.from.GetSeconds()) + " to " +
                        FormatDuration(m_peak.to.GetSeconds()) +
                        ", when response times mostly measure its queue");
    }
}

} // namespace ns3::cdn
