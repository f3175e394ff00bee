// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CONNECTION_TABLE_H
#define CDN_CONNECTION_TABLE_H

#include "ns3/ip-l4-protocol.h"
#include "ns3/tcp-l4-protocol.h"

#include <map>
#include <tuple>

namespace ns3::cdn
{

/// Stands between a node's IPv4 and its TCP, and finds the end point of a segment in a table. ns-3
/// searches all of a node's end points in turn, which dominates a server with thousands of
/// connections. A segment that is not in the table goes to ns-3's TCP as before.
class ConnectionTable : public IpL4Protocol
{
  public:
    /// The local address and port, then the peer's.
    using Key = std::tuple<uint32_t, uint16_t, uint32_t, uint16_t>;

    /// Installs the table on first use.
    static Ptr<ConnectionTable> Of(Node& node, const Ptr<TcpL4Protocol>& tcp);
    explicit ConnectionTable(const Ptr<TcpL4Protocol>& tcp);

    /// \param endPoint a socket's own pointer, which it clears when the connection is over
    Key Add(Ipv4EndPoint* const* endPoint);
    /// Before that pointer is destroyed.
    void Remove(const Key& key, Ipv4EndPoint* const* endPoint);

    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv4Header& header,
                     Ptr<Ipv4Interface> interface) override;

    // The rest is TCP's.

    int GetProtocolNumber() const override
    {
        return TcpL4Protocol::PROT_NUMBER;
    }

    RxStatus Receive(Ptr<Packet> packet,
                     const Ipv6Header& header,
                     Ptr<Ipv6Interface> interface) override;

    using IpL4Protocol::ReceiveIcmp;

    void ReceiveIcmp(Ipv4Address from,
                     uint8_t ttl,
                     uint8_t type,
                     uint8_t code,
                     uint32_t info,
                     Ipv4Address source,
                     Ipv4Address destination,
                     const uint8_t payload[8]) override
    {
        m_tcp->ReceiveIcmp(from, ttl, type, code, info, source, destination, payload);
    }

    void SetDownTarget(DownTargetCallback target) override
    {
        m_tcp->SetDownTarget(target);
    }

    void SetDownTarget6(DownTargetCallback6 target) override
    {
        m_tcp->SetDownTarget6(target);
    }

    DownTargetCallback GetDownTarget() const override
    {
        return m_tcp->GetDownTarget();
    }

    DownTargetCallback6 GetDownTarget6() const override
    {
        return m_tcp->GetDownTarget6();
    }

  private:
    IpL4Protocol* m_tcp; ///< It is part of the node, which owns this table.
    std::map<Key, Ipv4EndPoint* const*> m_endPoints;
};

} // namespace ns3::cdn

#endif // CDN_CONNECTION_TABLE_H
