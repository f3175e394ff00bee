// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_NODES_H
#define CDN_NODES_H

// The parts that hosts and routers are made of, and their addresses.

#include "ns3/cdn-network-types.h"
#include "ns3/cdn-next-hop-routing.h"
#include "ns3/node.h"
#include "ns3/point-to-point-net-device.h"

namespace ns3::cdn
{

/// An index into a network's hosts, in the order they were attached.
using HostIndex = uint32_t;

struct Host
{
    Ptr<Node> node;
    Ptr<PointToPointNetDevice> device;
    RouterId router = 0;
    AccessLink access;
};

/// Every link is a /30. Host h is 10.0.0.2 + 4h, and its router's end is one below that.
Ipv4Address HostAddress(HostIndex host);
Ipv4Address GatewayAddress(HostIndex host);

/// The address of Link::from is 10.128.0.1 + 4 * link, and that of Link::to is one above.
Ipv4Address LinkEndAddress(LinkId link, bool isFrom);

/// The host that has this address, or a number that is not below any count of hosts.
HostIndex HostOf(Ipv4Address address);

/// A node with ns-3's IPv4, ICMP, UDP and TCP, and without IPv6.
Ptr<Node> CreateIpNode(NextHopRouting::Table table);

/// A device with a drop-tail queue and no queue disc, on an interface that is up.
Ptr<PointToPointNetDevice> AddLinkEnd(const Ptr<Node>& node, Ipv4Address address, double rate);

Ptr<Ipv4Route> CreateRoute(Ipv4Address source, Ipv4Address gateway, const Ptr<NetDevice>& device);

/// The host's device has no channel yet.
Host CreateHost(HostIndex host, RouterId router, const AccessLink& access);

/// A rate and a delay as both kinds of forwarding round them.
DataRate ToDataRate(double rate);
Time ToDelay(double seconds);

} // namespace ns3::cdn

#endif
