// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FULL_NETWORK_H
#define CDN_FULL_NETWORK_H

#include "ns3/cdn-network.h"
#include "ns3/cdn-packet-capture.h"
#include "ns3/node-container.h"

namespace ns3::cdn
{

/// Routers as ns-3 nodes joined by point-to-point links. A router or link is built when a route
/// between two hosts first uses it, which after a link failure can be during the run.
class FullNetwork : public Network
{
  public:
    explicit FullNetwork(const NetworkSettings& settings);

    Ptr<Node> GetRouterNode(RouterId router);
    NodeContainer GetRouterNodes() const;
    void Capture(RouterId router, const Ptr<PacketCapture>& capture);

  private:
    struct Port
    {
        Ptr<PointToPointNetDevice> device; ///< The one that sends on the arc; null until built.
        Ptr<Ipv4Route> route;
        bool isFaulty = false;
    };

    void NotifyFaulty(LinkId link) override;
    void NotifyRoutesChanged() override;

    void BuildRoutes();
    void BuildLink(LinkId link);
    void BuildAccessLink(HostIndex host);
    void BuildRouterPort(ArcId arc, RouterId router, Ipv4Address address, Ipv4Address gateway);
    void Connect(LinkId link);
    void InstallQueueDisc(ArcId arc);
    void InstallLoss(ArcId arc);
    Ptr<Ipv4Route> Lookup(RouterId router, Ipv4Address destination);

    std::vector<Ptr<Node>> m_routers;
    std::vector<Port> m_ports; ///< Per arc.
    std::multimap<RouterId, Ptr<PacketCapture>> m_captures;

    /// For each router with a host, the routers that a packet bound there may have reached.
    std::map<RouterId, std::vector<RouterId>> m_sources;
};

} // namespace ns3::cdn

#endif
