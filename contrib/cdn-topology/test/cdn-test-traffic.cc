// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-traffic.h"

#include "ns3/cdn-test.h"
#include "ns3/inet-socket-address.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::cdn::test
{
namespace
{

Ptr<Socket>
CreateTcpSocket(const Ptr<Node>& node)
{
    Ptr<Socket> socket = Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
    socket->SetAttribute("SegmentSize", UintegerValue(1448));
    return socket;
}

} // namespace

void
InBothModes(void (*check)(Forwarding))
{
    for (const Forwarding forwarding : {Forwarding::FULL, Forwarding::EXPRESS})
    {
        const Context context(forwarding == Forwarding::FULL ? "full" : "express");
        check(forwarding);
        Simulator::Destroy();
    }
}

DatagramSink::DatagramSink(const Ptr<Node>& node)
{
    const Ptr<Socket> socket = Socket::CreateSocket(node, UdpSocketFactory::GetTypeId());
    socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), UDP_PORT));
    socket->SetRecvCallback(MakeCallback(&DatagramSink::Receive, this));
}

void
DatagramSink::Receive(Ptr<Socket> socket)
{
    while (socket->Recv())
    {
        arrivalsNs.push_back(Simulator::Now().GetNanoSeconds());
    }
}

void
SendDatagrams(const Ptr<Node>& from, Ipv4Address to, double at, uint32_t count, uint32_t frame)
{
    Simulator::ScheduleWithContext(from->GetId(), Seconds(at), [=] {
        const Ptr<Socket> socket = Socket::CreateSocket(from, UdpSocketFactory::GetTypeId());
        for (uint32_t sent = 0; sent < count; ++sent)
        {
            socket->SendTo(Create<Packet>(frame - UDP_OVERHEAD),
                           0,
                           InetSocketAddress(to, UDP_PORT));
        }
        socket->Close();
    });
}

Download::Download(const Ptr<Node>& client,
                   const Ptr<Node>& server,
                   Ipv4Address address,
                   uint16_t port,
                   double at,
                   uint32_t bytes)
    : m_startNs(Seconds(at).GetNanoSeconds()),
      m_unsent(bytes),
      m_unreceived(bytes)
{
    Simulator::ScheduleWithContext(
        client->GetId(),
        Seconds(at),
        [this, client, server, address, port] {
            m_listener = CreateTcpSocket(server);
            m_listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), port));
            m_listener->Listen();
            m_listener->SetAcceptCallback({}, MakeCallback(&Download::Accept, this));

            const Ptr<Socket> socket = CreateTcpSocket(client);
            socket->SetRecvCallback(MakeCallback(&Download::Receive, this));
            socket->Connect(InetSocketAddress(address, port));
            socket->Send(Create<Packet>(100));
        });
}

void
Download::Accept(Ptr<Socket> socket, const Address& /*from*/)
{
    socket->SetRecvCallback(MakeCallback(&Download::Answer, this));
    m_listener->Close();
}

void
Download::Answer(Ptr<Socket> socket)
{
    socket->Recv();
    socket->SetSendCallback(MakeCallback(&Download::Feed, this));
    Feed(socket, socket->GetTxAvailable());
}

void
Download::Feed(Ptr<Socket> socket, uint32_t room)
{
    const uint32_t bytes = std::min(m_unsent, room);
    if (bytes > 0)
    {
        m_unsent -= bytes;
        socket->Send(Create<Packet>(bytes));
    }
}

void
Download::Receive(Ptr<Socket> socket)
{
    const Ptr<Packet> packet = socket->Recv();
    if (packet && packet->GetSize() > 0)
    {
        m_unreceived -= packet->GetSize();
        if (m_unreceived == 0)
        {
            durationNs = Simulator::Now().GetNanoSeconds() - m_startNs;
        }
    }
}

} // namespace ns3::cdn::test
