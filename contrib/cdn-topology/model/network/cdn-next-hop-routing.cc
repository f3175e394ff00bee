// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-next-hop-routing.h"

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(NextHopRouting);

TypeId
NextHopRouting::GetTypeId()
{
    static const TypeId typeId =
        TypeId("ns3::cdn::NextHopRouting").SetParent<Ipv4StaticRouting>().SetGroupName("Cdn");
    return typeId;
}

void
NextHopRouting::SetTable(Table table)
{
    m_table = std::move(table);
}

void
NextHopRouting::SetIpv4(Ptr<Ipv4> ipv4)
{
    m_stack = ipv4;
    Ipv4StaticRouting::SetIpv4(ipv4);
}

Ptr<Ipv4Route>
NextHopRouting::RouteOutput(Ptr<Packet> packet,
                            const Ipv4Header& header,
                            Ptr<NetDevice> device,
                            Socket::SocketErrno& error)
{
    Ptr<Ipv4Route> route = device ? nullptr : m_table(header.GetDestination());
    if (!route)
    {
        return Ipv4StaticRouting::RouteOutput(packet, header, device, error);
    }
    error = Socket::ERROR_NOTERROR;
    return route;
}

bool
NextHopRouting::RouteInput(Ptr<const Packet> packet,
                           const Ipv4Header& header,
                           Ptr<const NetDevice> device,
                           InputParameter<3> forward,
                           InputParameter<4> forwardMulticast,
                           InputParameter<5> deliver,
                           InputParameter<6> fail)
{
    const Ipv4Address destination = header.GetDestination();
    if (const Ptr<Ipv4Route> route = m_table(destination))
    {
        if (route->GetSource() == destination)
        {
            deliver(packet, header, m_stack->GetInterfaceForDevice(device));
        }
        else
        {
            forward(route, packet, header);
        }
        return true;
    }
    if (destination.IsMulticast())
    {
        deliver(packet, header, m_stack->GetInterfaceForDevice(device));
    }
    const bool isRouted = Ipv4StaticRouting::RouteInput(packet,
                                                        header,
                                                        device,
                                                        forward,
                                                        forwardMulticast,
                                                        deliver,
                                                        fail);
    return isRouted || destination.IsMulticast();
}

void
NextHopRouting::DoDispose()
{
    m_table = [](Ipv4Address) { return Ptr<Ipv4Route>(); };
    m_stack = nullptr;
    Ipv4StaticRouting::DoDispose();
}

} // namespace ns3::cdn
