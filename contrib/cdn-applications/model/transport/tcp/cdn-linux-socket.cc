// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-linux-socket.h"

#include "ns3/packet.h"
#include "ns3/rtt-estimator.h"
#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-header.h"
#include "ns3/tcp-option-sack.h"
#include "ns3/tcp-tx-buffer.h"

#include <algorithm>

namespace ns3::cdn
{

LinuxSocket::LinuxSocket(const TcpSocketBase& unused)
    : HostSocket(unused)
{
}

Ptr<TcpSocketBase>
LinuxSocket::Fork()
{
    return {new LinuxSocket(static_cast<const TcpSocketBase&>(*this)), false};
}

int
LinuxSocket::Send(Ptr<Packet> packet, uint32_t flags)
{
    if (MayShrink())
    {
        m_window.Apply(*m_tcb, [this](SendWindow& window) {
            m_validation.Restart(window,
                                 Simulator::Now().GetNanoSeconds(),
                                 GetIdleTime().GetNanoSeconds(),
                                 m_rto.Get().GetNanoSeconds());
        });
    }
    return TcpSocketBase::Send(packet, flags);
}

void
LinuxSocket::SendEmptyPacket(uint8_t flags)
{
    HostSocket::SendEmptyPacket(flags);
    if ((flags & (TcpHeader::SYN | TcpHeader::ACK)) == TcpHeader::SYN && m_linearSynTimeouts > 0)
    {
        --m_linearSynTimeouts;
        m_synCount = m_synRetries; // ns-3 doubles the wait for each SYN that it has counted
    }
}

uint32_t
LinuxSocket::SendDataPacket(SequenceNumber32 sequence, uint32_t most, bool withAck)
{
    if (sequence < m_tcb->m_highTxMark)
    {
        m_retransmitted[sequence] = m_tcb->m_highTxMark;
        if (sequence == m_txBuffer->HeadSequence())
        {
            m_retxEvent.Cancel(); // so that the time-out runs from this segment
        }
        return HostSocket::SendDataPacket(sequence, most, withAck);
    }
    const uint32_t sent = HostSocket::SendDataPacket(sequence, most, withAck);
    m_window.Apply(*m_tcb, [this](SendWindow& window) {
        const bool isLast = m_txBuffer->SizeFromSequence(m_tcb->m_highTxMark) == 0;
        m_validation.NoteUse(window,
                             Simulator::Now().GetNanoSeconds(),
                             m_rto.Get().GetNanoSeconds(),
                             isLast && MayShrink());
    });
    ScheduleProbe();
    return sent;
}

void
LinuxSocket::ReceivedData(Ptr<Packet> packet, const TcpHeader& header)
{
    if (Simulator::Now() - m_lastData > m_rto.Get())
    {
        m_quickAcks = LINUX_QUICK_ACKS;
    }
    m_lastData = Simulator::Now();
    if (m_quickAcks > 0)
    {
        --m_quickAcks;
        m_delAckCount = m_delAckMaxCount;
    }
    HostSocket::ReceivedData(packet, header);
}

void
LinuxSocket::ReceivedAck(Ptr<Packet> packet, const TcpHeader& header)
{
    m_validation.NoteAck(m_window.Read(*m_tcb));
    HostSocket::ReceivedAck(packet, header);
    FindLostRetransmission(header);
}

/// Congestion control gets the latest sample, where older versions of ns-3 give it the average.
void
LinuxSocket::EstimateRtt(const TcpHeader& header)
{
    Time sample = m_tcb->m_lastRtt;
    for (const RttHistory& sent : m_history)
    {
        if (sent.seq + SequenceNumber32(sent.count) > header.GetAckNumber() || sent.retx)
        {
            break;
        }
        sample = Simulator::Now() - sent.time;
    }
    HostSocket::EstimateRtt(header);
    m_tcb->m_lastRtt = sample;
}

/// ns-3 calls this after it has grown the window and before it sends.
void
LinuxSocket::NewAck(const SequenceNumber32& ack, bool /*resetRto*/)
{
    if (m_tcb->m_congState == TcpSocketState::CA_OPEN)
    {
        m_window.Apply(*m_tcb, [this](SendWindow& window) { m_validation.CheckGrowth(window); });
    }
    HostSocket::NewAck(ack, true);
    ScheduleProbe();
}

/// A congestion control such as BBR looks after its window itself.
bool
LinuxSocket::MayShrink() const
{
    return restartsAfterIdle && m_tcb->m_congState == TcpSocketState::CA_OPEN &&
           !m_congestionControl->HasCongControl();
}

/// A retransmission is lost if data that was sent after it has arrived.
void
LinuxSocket::FindLostRetransmission(const TcpHeader& header)
{
    const SequenceNumber32 head = m_txBuffer->HeadSequence();
    m_retransmitted.erase(m_retransmitted.begin(), m_retransmitted.lower_bound(head));
    const auto first = m_retransmitted.find(head);
    if (first == m_retransmitted.end() || !header.HasOption(TcpOption::SACK) ||
        m_endPoint == nullptr)
    {
        return;
    }
    const auto blocks =
        DynamicCast<const TcpOptionSack>(header.GetOption(TcpOption::SACK))->GetSackList();
    if (std::any_of(blocks.begin(), blocks.end(), [&first](const auto& block) {
            return block.second > first->second;
        }))
    {
        m_txBuffer->MarkHeadAsLost();
        DoRetransmit();
    }
}

void
LinuxSocket::ScheduleProbe()
{
    if (UnAckDataCount() == 0 || m_retxEvent.IsExpired())
    {
        return;
    }
    const int64_t wanted = GetProbeWait(m_window.Read(*m_tcb),
                                        m_rtt->GetEstimate().GetNanoSeconds(),
                                        m_minRto.GetNanoSeconds());
    const Time beforeTimeout = Simulator::GetDelayLeft(m_retxEvent) - TimeStep(1);
    const Time wait = std::clamp(beforeTimeout, Time(0), NanoSeconds(wanted));
    m_probeTime = Simulator::Now() + wait;
    m_probeTimer.SetNoLaterThan(m_probeTime.GetNanoSeconds());
}

/// The tail loss probe: one more segment, whose acknowledgement shows what is missing.
void
LinuxSocket::SendProbe()
{
    if (m_probeTime > Simulator::Now())
    {
        m_probeTimer.SetNoLaterThan(m_probeTime.GetNanoSeconds());
        return;
    }
    if (m_endPoint == nullptr || m_state != ESTABLISHED || !m_sackEnabled || m_history.empty() ||
        UnAckDataCount() == 0 || m_tcb->m_congState != TcpSocketState::CA_OPEN ||
        m_txBuffer->GetSacked() > 0 || m_txBuffer->HeadSequence() < m_probedUpTo)
    {
        return;
    }
    m_retxEvent.Cancel();
    const SequenceNumber32 end = m_tcb->m_highTxMark;
    if (m_txBuffer->SizeFromSequence(end) > 0 && UnAckDataCount() + GetSegSize() <= m_rWnd)
    {
        m_tcb->m_nextTxSequence = end;
        m_tcb->m_nextTxSequence += HostSocket::SendDataPacket(end, GetSegSize(), true);
    }
    else
    {
        const SequenceNumber32 last = std::max(m_history.back().seq, m_txBuffer->HeadSequence());
        HostSocket::SendDataPacket(last, end - last, true);
    }
    m_probedUpTo = m_tcb->m_highTxMark;
}

} // namespace ns3::cdn
