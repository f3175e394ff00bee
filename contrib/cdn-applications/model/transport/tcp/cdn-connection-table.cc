// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-connection-table.h"

#include "ns3/ipv4-end-point.h"
#include "ns3/ipv4-interface.h"
#include "ns3/ipv4.h"
#include "ns3/ipv6-interface.h"
#include "ns3/node.h"
#include "ns3/packet.h"

#include <array>

namespace ns3::cdn
{

Ptr<ConnectionTable>
ConnectionTable::Of(Node& node, const Ptr<TcpL4Protocol>& tcp)
{
    const auto ip = node.GetObject<Ipv4>();
    const Ptr<IpL4Protocol> present = ip->GetProtocol(TcpL4Protocol::PROT_NUMBER);
    if (present != tcp)
    {
        return DynamicCast<ConnectionTable>(present); // null if a script has put its own there
    }
    const auto table = CreateObject<ConnectionTable>(tcp);
    ip->Remove(tcp);
    ip->Insert(table);
    return table;
}

ConnectionTable::ConnectionTable(const Ptr<TcpL4Protocol>& tcp)
    : m_tcp(PeekPointer(tcp))
{
}

ConnectionTable::Key
ConnectionTable::Add(Ipv4EndPoint* const* endPoint)
{
    Ipv4EndPoint& end = **endPoint;
    const Key key{end.GetLocalAddress().Get(),
                  end.GetLocalPort(),
                  end.GetPeerAddress().Get(),
                  end.GetPeerPort()};
    m_endPoints[key] = endPoint;
    return key;
}

void
ConnectionTable::Remove(const Key& key, Ipv4EndPoint* const* endPoint)
{
    if (const auto entry = m_endPoints.find(key);
        entry != m_endPoints.end() && entry->second == endPoint)
    {
        m_endPoints.erase(entry);
    }
}

IpL4Protocol::RxStatus
ConnectionTable::Receive(Ptr<Packet> packet, const Ipv4Header& header, Ptr<Ipv4Interface> interface)
{
    std::array<uint8_t, 4> ports{};
    packet->CopyData(ports.data(), ports.size());
    const uint16_t peerPort = ports[0] << 8 | ports[1];
    const auto entry = m_endPoints.find({header.GetDestination().Get(),
                                         ports[2] << 8 | ports[3],
                                         header.GetSource().Get(),
                                         peerPort});
    Ipv4EndPoint* endPoint = entry == m_endPoints.end() ? nullptr : *entry->second;
    if (endPoint == nullptr || Node::ChecksumEnabled() || endPoint->GetBoundNetDevice())
    {
        return m_tcp->Receive(packet, header, interface);
    }
    endPoint->ForwardUp(packet, header, peerPort, interface);
    return RX_OK;
}

IpL4Protocol::RxStatus
ConnectionTable::Receive(Ptr<Packet> packet, const Ipv6Header& header, Ptr<Ipv6Interface> interface)
{
    return m_tcp->Receive(packet, header, interface);
}

} // namespace ns3::cdn
