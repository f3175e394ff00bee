// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-host-socket.h"

#include "../cdn-linux-rules.h"
#include "cdn-tcp-profile.h"

#include "ns3/inet-socket-address.h"
#include "ns3/packet.h"
#include "ns3/rtt-estimator.h"
#include "ns3/simulator.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-tx-buffer.h"

#include <utility>

namespace ns3::cdn
{

HostSocket::HostSocket(const TcpSocketBase& unused)
    : TcpSocketBase(unused)
{
}

HostSocket::~HostSocket()
{
    if (m_table)
    {
        m_table->Remove(m_key, &m_endPoint);
    }
}

Ptr<TcpSocketBase>
HostSocket::Fork()
{
    return {new HostSocket(static_cast<const TcpSocketBase&>(*this)), false};
}

/// ns-3's listener drops a segment with an ACK, where RFC 9293 (3.10.7.2) answers with a reset.
void
HostSocket::DoForwardUp(Ptr<Packet> packet, const Address& from, const Address& to)
{
    if (m_unansweredTimeouts > 0)
    {
        TcpStatisticsOf(*m_node).timeouts += std::exchange(m_unansweredTimeouts, 0);
    }
    TcpHeader stray;
    if (m_state != LISTEN || packet->PeekHeader(stray) == 0 ||
        (stray.GetFlags() & (TcpHeader::ACK | TcpHeader::RST)) != TcpHeader::ACK)
    {
        TcpSocketBase::DoForwardUp(packet, from, to);
    }
    else if (NotifyConnectionRequest(from)) // a host that is down says nothing
    {
        TcpHeader reset;
        reset.SetFlags(TcpHeader::RST);
        reset.SetSequenceNumber(stray.GetAckNumber());
        reset.SetSourcePort(stray.GetDestinationPort());
        reset.SetDestinationPort(stray.GetSourcePort());
        m_tcp->SendPacket(Create<Packet>(),
                          reset,
                          InetSocketAddress::ConvertFrom(to).GetIpv4(),
                          InetSocketAddress::ConvertFrom(from).GetIpv4(),
                          m_boundnetdevice);
    }
}

void
HostSocket::SendEmptyPacket(uint8_t flags)
{
    if ((flags & TcpHeader::SYN) != 0 && !m_table && m_endPoint != nullptr)
    {
        m_table = ConnectionTable::Of(*m_node, m_tcp);
        m_key = m_table ? m_table->Add(&m_endPoint) : m_key;
    }
    m_unansweredTimeouts += m_state == SYN_SENT && (flags & TcpHeader::SYN) != 0 ? 1 : 0;
    TcpSocketBase::SendEmptyPacket(flags);
}

uint32_t
HostSocket::SendDataPacket(SequenceNumber32 sequence, uint32_t most, bool withAck)
{
    const Time now = Simulator::Now();
    if (now != m_lastSent)
    {
        m_followsPause = UnAckDataCount() == 0 && !m_lastSent.IsZero() &&
                         now - m_lastSent > m_rtt->GetEstimate() + NanoSeconds(LINUX_IDLE_MARGIN);
    }
    if (m_followsPause && UnAckDataCount() >= GetInitialCwnd() * GetSegSize())
    {
        m_followsPause = false;
        ++TcpStatisticsOf(*m_node).idleReuses;
    }
    m_lastSent = now;
    if (withAck)
    {
        // ns-3 notes only bare ACKs. A server that always has data for them to ride on would go on
        // echoing one old timestamp, and its peer's time-out would grow to the connection's age.
        m_highTxAck = m_tcb->m_rxBuffer->NextRxSequence();
    }
    return TcpSocketBase::SendDataPacket(sequence, most, withAck);
}

void
HostSocket::ReTxTimeout()
{
    m_unansweredTimeouts += m_txBuffer->Size() > 0 ? 1 : 0;
    TcpSocketBase::ReTxTimeout();
}

Time
HostSocket::GetIdleTime() const
{
    return m_txBuffer->Size() > 0 || m_lastSent.IsZero() ? Time(0) : Simulator::Now() - m_lastSent;
}

} // namespace ns3::cdn
