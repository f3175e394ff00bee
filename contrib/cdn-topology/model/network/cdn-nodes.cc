// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-nodes.h"

#include "ns3/drop-tail-queue.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-static-routing-helper.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

namespace ns3::cdn
{
namespace
{

constexpr uint32_t FIRST_HOST_SUBNET = 0x0a000000;
constexpr uint32_t FIRST_LINK_SUBNET = 0x0a800000;
constexpr uint32_t SUBNET_SIZE = 4;
constexpr uint32_t SUBNET_COUNT = (FIRST_LINK_SUBNET - FIRST_HOST_SUBNET) / SUBNET_SIZE;
constexpr uint32_t SUBNET_MASK = ~(SUBNET_SIZE - 1);
constexpr uint32_t ACCESS_INTERFACE = 1;

Ipv4Address
SubnetAddress(uint32_t firstSubnet, uint32_t subnet, uint32_t offset)
{
    if (subnet >= SUBNET_COUNT)
    {
        throw std::length_error("the network has more links or hosts than 10.0.0.0/8 can number");
    }
    return Ipv4Address(firstSubnet + SUBNET_SIZE * subnet + offset);
}

/// A host's table: its own address, and the access link while that is its only device.
struct HostTable
{
    const Node* node = nullptr;
    Ptr<Ipv4Route> loopback;
    Ptr<Ipv4Route> uplink;

    Ptr<Ipv4Route> operator()(Ipv4Address destination) const
    {
        if (destination == loopback->GetSource())
        {
            return loopback;
        }
        const bool hasOneLink = node->GetNDevices() == ACCESS_INTERFACE + 1;
        return hasOneLink && HostOf(destination) < SUBNET_COUNT ? uplink : nullptr;
    }
};

} // namespace

Ipv4Address
HostAddress(HostIndex host)
{
    return SubnetAddress(FIRST_HOST_SUBNET, host, 2);
}

Ipv4Address
GatewayAddress(HostIndex host)
{
    return SubnetAddress(FIRST_HOST_SUBNET, host, 1);
}

Ipv4Address
LinkEndAddress(LinkId link, bool isFrom)
{
    return SubnetAddress(FIRST_LINK_SUBNET, link, isFrom ? 1 : 2);
}

HostIndex
HostOf(Ipv4Address address)
{
    const uint32_t offset = address.Get() - FIRST_HOST_SUBNET;
    return offset % SUBNET_SIZE == 2 ? offset / SUBNET_SIZE : std::numeric_limits<HostIndex>::max();
}

Ptr<Node>
CreateIpNode(NextHopRouting::Table table)
{
    const auto node = CreateObject<Node>();
    InternetStackHelper stack;
    stack.SetIpv6StackInstall(false);
    stack.SetRoutingHelper(Ipv4StaticRoutingHelper());
    stack.Install(node);

    const auto routing = CreateObject<NextHopRouting>();
    routing->SetTable(std::move(table));
    node->GetObject<Ipv4>()->SetRoutingProtocol(routing);
    return node;
}

Ptr<PointToPointNetDevice>
AddLinkEnd(const Ptr<Node>& node, Ipv4Address address, double rate)
{
    const auto device = CreateObject<PointToPointNetDevice>();
    device->SetAddress(Mac48Address::Allocate());
    device->SetDataRate(ToDataRate(rate));
    device->SetQueue(CreateObject<DropTailQueue<Packet>>());
    node->AddDevice(device);

    const auto ipv4 = node->GetObject<Ipv4>();
    const uint32_t interface = ipv4->AddInterface(device);
    ipv4->AddAddress(interface, Ipv4InterfaceAddress(address, Ipv4Mask(SUBNET_MASK)));
    ipv4->SetUp(interface);
    return device;
}

Ptr<Ipv4Route>
CreateRoute(Ipv4Address source, Ipv4Address gateway, const Ptr<NetDevice>& device)
{
    const auto route = Create<Ipv4Route>();
    route->SetSource(source);
    route->SetGateway(gateway);
    route->SetOutputDevice(device);
    return route;
}

Host
CreateHost(HostIndex host, RouterId router, const AccessLink& access)
{
    const Ipv4Address address = HostAddress(host);
    const Ptr<Node> node = CreateIpNode(nullptr);
    const Ptr<PointToPointNetDevice> device = AddLinkEnd(node, address, access.rate);

    const auto routing = DynamicCast<NextHopRouting>(node->GetObject<Ipv4>()->GetRoutingProtocol());
    routing->SetDefaultRoute(GatewayAddress(host), ACCESS_INTERFACE);
    routing->SetTable(HostTable{PeekPointer(node),
                                CreateRoute(address, Ipv4Address::GetAny(), node->GetDevice(0)),
                                CreateRoute(address, GatewayAddress(host), device)});
    return {node, device, router, access};
}

DataRate
ToDataRate(double rate)
{
    return {static_cast<uint64_t>(std::clamp(std::round(rate), 1.0, 1e18))};
}

Time
ToDelay(double seconds)
{
    return NanoSeconds(std::llround(seconds * 1e9));
}

} // namespace ns3::cdn
