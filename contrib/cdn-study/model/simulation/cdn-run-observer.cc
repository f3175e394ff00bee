// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-run-observer.h"

#include "cdn-scenario-network.h"

#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-recorder.h"
#include "ns3/node-list.h"
#include "ns3/object-ptr-container.h"
#include "ns3/simulator.h"
#include "ns3/tcp-l4-protocol.h"

namespace ns3::cdn
{

namespace
{

uint64_t
CountTcpSockets()
{
    uint64_t count = 0;
    for (uint32_t node = 0; node < NodeList::GetNNodes(); ++node)
    {
        if (const auto tcp = NodeList::GetNode(node)->GetObject<TcpL4Protocol>())
        {
            ObjectPtrContainerValue sockets;
            tcp->GetAttribute("SocketList", sockets);
            count += sockets.GetN();
        }
    }
    return count;
}

/// The totals that the warm-up takes with it.
ServerTotals
WithoutCosts(ServerTotals totals)
{
    totals.loadBytes = 0;   // filling the surrogates is a cost, not a warm-up
    totals.undelivered = 0; // and what was lost in the warm-up is still lacking
    return totals;
}

} // namespace

RunObserver::RunObserver(const CdnHelper& cdn, const NetworkPlan& plan, Recorder& recorder)
    : m_cdn(cdn),
      m_recorder(recorder)
{
    const auto observe = [&](const Ptr<Server>& server, RouterId router) {
        m_servers.push_back({server, plan.graph.GetRouter(router).name});
    };
    for (std::size_t i = 0; i < plan.origins.size(); ++i)
    {
        observe(cdn.GetOrigins()[i], plan.origins[i]);
    }
    for (std::size_t i = 0; i < plan.surrogates.size(); ++i)
    {
        observe(cdn.GetSurrogates()[i], plan.surrogates[i]);
    }
    observe(cdn.GetRedirector(), plan.redirector);
}

void
RunObserver::Watch(WorkloadPlayer& player, const Time& warmUp)
{
    player.SetAttribute("WarmUp", TimeValue(warmUp));
    player.WhenStarted([this, warmUp] {
        m_recorder.SetMetric("workload_start_s", Simulator::Now().GetSeconds());
        Simulator::Schedule(warmUp, [this, warmUp] {
            for (ObservedServer& observed : m_servers)
            {
                observed.atStart =
                    warmUp.IsZero() ? ServerTotals() : WithoutCosts(observed.server->GetTotals());
            }
        });
    });
    m_cdn.GetRedirector()->TraceConnectWithoutContext(
        "Health",
        MakeCallback(&RunObserver::RecordHealth, this));
}

void
RunObserver::StartCounting()
{
    for (ObservedServer& observed : m_servers)
    {
        observed.atStart = observed.server->GetTotals();
    }
}

void
RunObserver::StopCounting()
{
    for (ObservedServer& observed : m_servers)
    {
        observed.atEnd = observed.server->GetTotals();
    }
}

void
RunObserver::RecordHealth(uint32_t surrogate, bool healthy)
{
    m_recorder.AddRow("health",
                      Value::Record({{"node", HostId{Role::SURROGATE, surrogate}.Name()},
                                     {"time_s", Simulator::Now().GetSeconds()},
                                     {"healthy", healthy}}));
}

void
RunObserver::RecordTotals() const
{
    ServerTotals all;
    uint64_t originBytes = 0;
    for (const auto& [server, router, atStart, atEnd] : m_servers)
    {
        const ServerTotals totals = atEnd.value_or(server->GetTotals());
        const ServerTotals before = atStart.value_or(WithoutCosts(totals));
        Value row = Value::Record();
        for (const auto& [name, count] : SERVER_COUNTS)
        {
            row.Set(name, totals.*count - before.*count);
            all.*count += totals.*count - before.*count;
        }
        if (const auto surrogate = DynamicCast<Surrogate>(server))
        {
            row.Set("stored_bytes", surrogate->GetUsedBytes());
        }
        originBytes +=
            server->GetHostId().role == Role::ORIGIN ? totals.sentBytes - before.sentBytes : 0;
        m_recorder.AddServer(NameInResults(server->GetHostId()), router, row);
    }
    if (all.undelivered > 0)
    {
        m_recorder.Warn(
            std::to_string(all.undelivered) +
            " pushes and invalidations failed for good, which left copies missing or stale");
    }
    m_recorder.SetMetric("origin_bytes", originBytes);
    m_recorder.SetMetric("load_bytes", all.loadBytes);
    m_recorder.SetMetric("update_bytes", all.updateBytes);
    m_recorder.SetMetric("freshness_bytes", all.freshnessBytes);
    m_recorder.SetMetric("digest_bytes", all.digestBytes);
    m_recorder.SetMetric("false_hits", all.falseHits);
    m_recorder.SetMetric("open_sockets", CountTcpSockets());
}

} // namespace ns3::cdn
