// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SCENARIO_NETWORK_H
#define CDN_SCENARIO_NETWORK_H

#include "ns3/cdn-capture-input.h"
#include "ns3/cdn-directory.h"
#include "ns3/cdn-network-input.h"
#include "ns3/cdn-topology-helper.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3
{
class FlowMonitorHelper;
}

namespace ns3::cdn
{

class Recorder;

/// "surrogate:3", but "redirector", since a scenario has only one.
std::string NameInResults(HostId host);

/// The installed network of one run, with a host for every site of the plan.
class ScenarioNetwork
{
  public:
    ScenarioNetwork(const Scenario& scenario, const NetworkPlan& plan);
    ~ScenarioNetwork();

    TopologyHelper& GetHelper();
    const NodeContainer& GetOrigins() const;
    const NodeContainer& GetSurrogates() const;
    const NodeContainer& GetClients() const;
    Ptr<Node> GetRedirector() const;
    /// The names of a link's two routers, or of an access link's host and router.
    std::pair<std::string_view, std::string_view> GetEnds(LinkId link) const;

    /// Before the run: starts the captures and the FlowMonitor that the scenario asks for.
    void Observe(const std::string& folder);

    /// After the run: finishes those files, and records the forwarding.
    void Record(Recorder& recorder);

  private:
    struct NamedHost
    {
        std::string name;
        Ptr<Node> node;
    };

    NodeContainer Attach(const std::string& role,
                         const std::vector<RouterId>& routers,
                         const std::vector<AccessLink>& links); ///< The hosts take these in turn.

    TopologyHelper m_helper;
    ForwardingChoice m_forwarding;
    Captures m_captures;
    std::vector<NamedHost> m_hosts; ///< In the order of their access links.
    NodeContainer m_origins;
    NodeContainer m_surrogates;
    NodeContainer m_clients;
    std::unique_ptr<FlowMonitorHelper> m_flowMonitor;
    std::string m_folder;
};

} // namespace ns3::cdn

#endif
