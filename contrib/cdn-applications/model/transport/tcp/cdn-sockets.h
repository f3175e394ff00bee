// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SOCKETS_H
#define CDN_SOCKETS_H

#include "ns3/attribute.h"
#include "ns3/cdn-outcome.h"
#include "ns3/inet-socket-address.h"
#include "ns3/ptr.h"
#include "ns3/type-id.h"

#include <cstdint>
#include <functional>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3
{
class Node;
class Socket;
class TcpSocketBase;
} // namespace ns3

namespace ns3::cdn
{

/// Takes a stream socket off its owner's hands and sees that it is released, however the peer
/// behaves. It calls nobody back, and may be called from the socket's own callbacks.
void EndSocket(Ptr<Socket> socket, Ending ending);

/// A new socket on that port; 0 takes any. Throws std::runtime_error if the port is taken.
Ptr<Socket> BindSocket(Ptr<Node> node, TypeId factory, uint16_t port);

/// The attributes of a socket's congestion control. ns-3 loses some when it copies a socket, as it
/// does for each connection that it accepts: Hybla's RRTT, Cubic's TcpFriendliness (left
/// uninitialised) and the Renos' BetaLoss. Sockets other than ns-3's TCP are left alone.
class CongestionSettings
{
  public:
    CongestionSettings() = default;
    explicit CongestionSettings(const Socket& original);

    /// For a copy of the original, before it carries data.
    void Restore(Socket& copy) const;

  private:
    std::vector<std::pair<Ptr<const AttributeAccessor>, Ptr<AttributeValue>>> m_values;
};

/// Makes a node's sockets. ns-3 takes longer to set a new TCP socket's attributes than to carry
/// several packets, so TCP sockets are copies of one unused socket, as those that a listener
/// accepts are. They all have the attribute defaults in force when the first is made. Only those of
/// ns3::TcpSocketFactory follow UseLinuxTcp() in full, and reset connections that they do not know.
class SocketSource
{
  public:
    SocketSource(Ptr<Node> node, TypeId factory);
    SocketSource(const SocketSource&) = delete;
    SocketSource& operator=(const SocketSource&) = delete;
    ~SocketSource();

    Ptr<Socket> Create();
    /// As BindSocket.
    Ptr<Socket> Bind(uint16_t port);

  private:
    Ptr<Node> m_node;
    TypeId m_factory;
    Ptr<TcpSocketBase> m_pattern;
    CongestionSettings m_congestion;
};

/// A bound datagram socket that closes with this object.
class DatagramPort
{
  public:
    using Receiver = std::function<void(std::string_view bytes, const InetSocketAddress& from)>;

    DatagramPort(Ptr<Node> node, TypeId factory, uint16_t port, Receiver receiver);
    DatagramPort(const DatagramPort&) = delete;
    DatagramPort& operator=(const DatagramPort&) = delete;
    ~DatagramPort();

    void Send(std::string_view bytes, const InetSocketAddress& to);

  private:
    void Receive(Ptr<Socket> socket);

    Ptr<Socket> m_socket;
    Receiver m_receiver;
};

} // namespace ns3::cdn

#endif // CDN_SOCKETS_H
