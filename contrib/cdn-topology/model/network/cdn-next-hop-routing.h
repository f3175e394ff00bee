// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_NEXT_HOP_ROUTING_H
#define CDN_NEXT_HOP_ROUTING_H

#include "ns3/cdn-compat.h"
#include "ns3/ipv4-route.h"
#include "ns3/ipv4-static-routing.h"

#include <functional>

namespace ns3::cdn
{

/// Static routing with a constant-time table in front of it, and local delivery of multicast.
///
/// Whatever the table has no route for is left to the static routes, which a script can add to.
class NextHopRouting : public Ipv4StaticRouting
{
    template <std::size_t Index>
    using InputParameter = ParameterOf<Index, decltype(&Ipv4RoutingProtocol::RouteInput)>;

  public:
    /// The route to a unicast address, or null.
    using Table = std::function<Ptr<Ipv4Route>(Ipv4Address destination)>;

    static TypeId GetTypeId();

    void SetTable(Table table);

    void SetIpv4(Ptr<Ipv4> ipv4) override;
    Ptr<Ipv4Route> RouteOutput(Ptr<Packet> packet,
                               const Ipv4Header& header,
                               Ptr<NetDevice> device,
                               Socket::SocketErrno& error) override;
    bool RouteInput(Ptr<const Packet> packet,
                    const Ipv4Header& header,
                    Ptr<const NetDevice> device,
                    InputParameter<3> forward,
                    InputParameter<4> forwardMulticast,
                    InputParameter<5> deliver,
                    InputParameter<6> fail) override;

  private:
    void DoDispose() override;

    Table m_table;
    Ptr<Ipv4> m_stack;
};

} // namespace ns3::cdn

#endif
