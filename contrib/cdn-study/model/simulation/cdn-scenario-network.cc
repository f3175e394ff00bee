// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-scenario-network.h"

#include "../inputs/cdn-shared-keys.h"
#include "../results/cdn-text-file.h"

#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-recorder.h"
#include "ns3/flow-monitor-helper.h"

#include <algorithm>
#include <cctype>

namespace ns3::cdn
{
namespace
{

/// A name's letters, digits and dots, with a hyphen for anything else.
std::string
FileStem(const std::string& name)
{
    constexpr std::size_t LONGEST = 100;
    std::string stem = name.substr(0, LONGEST);
    std::replace_if(
        stem.begin(),
        stem.end(),
        [](unsigned char letter) {
            return letter > 127 || (std::isalnum(letter) == 0 && letter != '.');
        },
        '-');
    return stem;
}

} // namespace

std::string
NameInResults(HostId host)
{
    return host.role == Role::REDIRECTOR ? "redirector" : host.Name();
}

ScenarioNetwork::ScenarioNetwork(const Scenario& scenario, const NetworkPlan& plan)
    : m_helper(plan.routes),
      m_forwarding(ChooseForwarding(scenario)),
      m_captures(FindCaptures(scenario, plan))
{
    ConfigureNetwork(scenario, m_helper);
    const AccessLink serverAccess = ServerAccessOf(scenario);
    m_origins = Attach("origin", plan.origins, {serverAccess});
    m_surrogates = Attach("surrogate", plan.surrogates, {serverAccess});
    m_clients = Attach("client", plan.clientGroups, ClientLinksOf(scenario));
    m_hosts.push_back({"redirector", m_helper.AttachHost(plan.redirector, serverAccess)});
    m_helper.AssignStreams(streams::NETWORK);
    m_helper.Install();
    if (scenario[OUTPUT_FLOW_MONITOR])
    {
        m_flowMonitor = std::make_unique<FlowMonitorHelper>();
    }
}

ScenarioNetwork::~ScenarioNetwork() = default;

TopologyHelper&
ScenarioNetwork::GetHelper()
{
    return m_helper;
}

const NodeContainer&
ScenarioNetwork::GetOrigins() const
{
    return m_origins;
}

const NodeContainer&
ScenarioNetwork::GetSurrogates() const
{
    return m_surrogates;
}

const NodeContainer&
ScenarioNetwork::GetClients() const
{
    return m_clients;
}

Ptr<Node>
ScenarioNetwork::GetRedirector() const
{
    return m_hosts.back().node;
}

void
ScenarioNetwork::Observe(const std::string& folder)
{
    m_folder = folder + "/";
    for (const NamedHost& host : m_hosts)
    {
        if (m_captures.hosts.count(host.name) > 0)
        {
            m_helper.EnablePcap(m_folder + FileStem(host.name) + ".pcap", host.node);
        }
    }
    std::set<std::string> stems;
    for (const RouterId router : m_captures.routers)
    {
        std::string stem = FileStem(m_helper.GetRoutes().GetGraph().GetRouter(router).name);
        if (!stems.insert(stem).second)
        {
            stem += "_" + std::to_string(router);
        }
        m_helper.EnableRouterPcap(m_folder + "router-" + stem + ".pcap", router);
    }
    if (m_flowMonitor)
    {
        m_flowMonitor->InstallAll();
    }
}

void
ScenarioNetwork::Record(Recorder& recorder)
{
    m_helper.ClosePcapFiles();
    if (m_flowMonitor)
    {
        SaveText(m_folder + "flow-monitor.xml",
                 "<?xml version=\"1.0\" ?>\n" +
                     m_flowMonitor->SerializeToXmlString(0, false, false));
    }
    recorder.SetMetric("forwarding", m_forwarding.name);
    recorder.SetMetric("forwarding_reason", m_forwarding.reason);
    if (const uint64_t packets = m_helper.GetUnroutablePackets(); packets > 0)
    {
        recorder.Warn("routers discarded " + std::to_string(packets) +
                      " packets: failed links cut the network in two, or a route is longer than "
                      "the TTL (ns3::Ipv4L3Protocol::DefaultTtl)");
    }
}

NodeContainer
ScenarioNetwork::Attach(const std::string& role,
                        const std::vector<RouterId>& routers,
                        const std::vector<AccessLink>& links)
{
    NodeContainer nodes;
    for (uint32_t index = 0; index < routers.size(); ++index)
    {
        nodes.Add(m_helper.AttachHost(routers[index], links[index % links.size()]));
        m_hosts.push_back({role + ":" + std::to_string(index), nodes.Get(index)});
    }
    return nodes;
}

std::pair<std::string_view, std::string_view>
ScenarioNetwork::GetEnds(LinkId link) const
{
    const Graph& graph = m_helper.GetRoutes().GetGraph();
    if (link < graph.LinkCount())
    {
        return {graph.GetRouter(graph.GetLink(link).from).name,
                graph.GetRouter(graph.GetLink(link).to).name};
    }
    const NamedHost& host = m_hosts[link - graph.LinkCount()];
    return {host.name, graph.GetRouter(m_helper.GetRouter(host.node)).name};
}

} // namespace ns3::cdn
