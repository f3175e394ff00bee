// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-sockets.h"

#include "cdn-linux-socket.h"
#include "cdn-tcp-profile.h"

#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-base.h"
#include "ns3/tcp-socket-factory.h"

#include <memory>
#include <stdexcept>

namespace ns3::cdn
{

namespace
{

/// ns-3's sockets have no abort, and repeat a FIN for ever to a peer that has gone. This reaches
/// the protected members that end a connection, and those that a copy needs.
struct TcpInternals : TcpSocketBase
{
    static TcpStates_t State(const TcpSocketBase& tcp)
    {
        return (tcp.*&TcpInternals::m_state).Get();
    }

    static TcpL4Protocol& Protocol(const TcpSocketBase& tcp)
    {
        return *(tcp.*&TcpInternals::m_tcp);
    }

    /// Null for another kind of socket.
    static TcpCongestionOps* Congestion(const Socket& socket)
    {
        const auto* tcp = dynamic_cast<const TcpSocketBase*>(&socket);
        return tcp != nullptr ? PeekPointer(tcp->*&TcpInternals::m_congestionControl) : nullptr;
    }

    static void Release(TcpSocketBase& tcp, Ending ending)
    {
        if (ending == Ending::RESET)
        {
            (tcp.*&TcpInternals::SendRST)();
        }
        (tcp.*&TcpInternals::DeallocateEndPoint)();
    }
};

/// How long a peer has to answer a FIN before it is reset.
constexpr double LINGER_SECONDS = 10;

void
ClearCloseCallbacks(Socket& socket)
{
    socket.SetCloseCallbacks({}, {});
}

/// ns-3 ignores every segment in TIME_WAIT, so the state only costs a port and a slower search of
/// end points. Leave it at once.
void
LeaveTimeWait(Ptr<TcpSocketBase>* lingering, Ptr<Socket> /*socket*/)
{
    if (TcpInternals::State(**lingering) == TcpSocket::TIME_WAIT)
    {
        Simulator::ScheduleNow([tcp = *lingering] {
            ClearCloseCallbacks(*tcp);
            TcpInternals::Release(*tcp, Ending::SILENT);
        });
        *lingering = nullptr;
    }
}

void
CloseFirst(const Ptr<TcpSocketBase>& tcp)
{
    const auto lingering = std::make_shared<Ptr<TcpSocketBase>>(tcp);
    tcp->SetCloseCallbacks(MakeBoundCallback(&LeaveTimeWait, lingering.get()), {});
    tcp->Close();
    Simulator::Schedule(Seconds(LINGER_SECONDS), [lingering] {
        if (*lingering)
        {
            ClearCloseCallbacks(**lingering);
            TcpInternals::Release(**lingering, Ending::RESET);
        }
    });
}

Ptr<Socket>
BindToPort(Ptr<Socket> socket, uint16_t port)
{
    if (socket->Bind(InetSocketAddress(Ipv4Address::GetAny(), port)) != 0)
    {
        throw std::runtime_error("port " + std::to_string(port) + " of node " +
                                 std::to_string(socket->GetNode()->GetId()) + " is taken");
    }
    return socket;
}

} // namespace

void
EndSocket(Ptr<Socket> socket, Ending ending)
{
    socket->SetConnectCallback({}, {});
    socket->SetRecvCallback({});
    socket->SetSendCallback({});
    ClearCloseCallbacks(*socket);
    const auto tcp = DynamicCast<TcpSocketBase>(socket);
    if (!tcp)
    {
        socket->Close();
        return;
    }
    const bool answersFin =
        ending == Ending::GRACEFUL && TcpInternals::State(*tcp) == TcpSocket::CLOSE_WAIT;
    if (answersFin)
    {
        tcp->ShutdownSend(); // the FIN rides on the acknowledgement, with a limit on its repeats
    }
    // TCP may be halfway through a segment now, and would set timers on a socket already released.
    Simulator::ScheduleNow([tcp, ending, answersFin] {
        if (ending != Ending::GRACEFUL)
        {
            TcpInternals::Release(*tcp, ending);
        }
        else if (!answersFin || TcpInternals::State(*tcp) != TcpSocket::LAST_ACK)
        {
            CloseFirst(tcp);
        }
    });
}

Ptr<Socket>
BindSocket(Ptr<Node> node, TypeId factory, uint16_t port)
{
    return BindToPort(Socket::CreateSocket(node, factory), port);
}

CongestionSettings::CongestionSettings(const Socket& original)
{
    const TcpCongestionOps* congestion = TcpInternals::Congestion(original);
    if (congestion == nullptr)
    {
        return;
    }
    for (TypeId type = congestion->GetInstanceTypeId();
         type != Object::GetTypeId() && type.HasParent();
         type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = type.GetAttribute(i);
            if (!attribute.accessor->HasGetter() || !attribute.accessor->HasSetter())
            {
                continue;
            }
            // Get fails for the socket attributes that older versions list under Cubic.
            const Ptr<AttributeValue> value = attribute.checker->Create();
            if (attribute.accessor->Get(congestion, *value))
            {
                m_values.emplace_back(attribute.accessor, value);
            }
        }
    }
}

void
CongestionSettings::Restore(Socket& copy) const
{
    TcpCongestionOps* congestion = TcpInternals::Congestion(copy);
    for (const auto& [accessor, value] : m_values)
    {
        accessor->Set(congestion, *value);
    }
}

SocketSource::SocketSource(Ptr<Node> node, TypeId factory)
    : m_node(node),
      m_factory(factory)
{
}

SocketSource::~SocketSource() = default;

Ptr<Socket>
SocketSource::Create()
{
    if (!m_pattern)
    {
        Ptr<Socket> socket = Socket::CreateSocket(m_node, m_factory);
        if (m_factory != TcpSocketFactory::GetTypeId() || !DynamicCast<TcpSocketBase>(socket))
        {
            return socket;
        }
        m_pattern = DynamicCast<TcpSocketBase>(socket);
        TcpInternals::Protocol(*m_pattern).RemoveSocket(m_pattern);
        m_congestion = CongestionSettings(*m_pattern);
    }
    Ptr<Socket> copy(UsesLinuxTcp() ? new LinuxSocket(*m_pattern) : new HostSocket(*m_pattern),
                     false);
    m_congestion.Restore(*copy);
    return copy; // TCP lists it once it is bound
}

Ptr<Socket>
SocketSource::Bind(uint16_t port)
{
    return BindToPort(Create(), port);
}

DatagramPort::DatagramPort(Ptr<Node> node, TypeId factory, uint16_t port, Receiver receiver)
    : m_socket(BindSocket(node, factory, port)),
      m_receiver(std::move(receiver))
{
    m_socket->SetRecvCallback(MakeCallback(&DatagramPort::Receive, this));
}

DatagramPort::~DatagramPort()
{
    m_socket->SetRecvCallback({});
    m_socket->Close();
}

void
DatagramPort::Send(std::string_view bytes, const InetSocketAddress& to)
{
    m_socket->SendTo(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size(), 0, to);
}

void
DatagramPort::Receive(Ptr<Socket> socket)
{
    Address from;
    while (const Ptr<Packet> packet = socket->RecvFrom(from))
    {
        std::string bytes(packet->GetSize(), '\0');
        packet->CopyData(reinterpret_cast<uint8_t*>(bytes.data()), bytes.size());
        m_receiver(bytes, InetSocketAddress::ConvertFrom(from));
    }
}

} // namespace ns3::cdn
