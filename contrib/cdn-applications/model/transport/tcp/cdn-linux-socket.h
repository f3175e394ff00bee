// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LINUX_SOCKET_H
#define CDN_LINUX_SOCKET_H

#include "cdn-host-socket.h"

#include "ns3/cdn-alarm.h"

#include <map>

namespace ns3::cdn
{

/// What Linux's TCP does that decides a response time, and that ns-3 has no attribute for.
class LinuxSocket : public HostSocket
{
  public:
    explicit LinuxSocket(const TcpSocketBase& unused);

    int Send(Ptr<Packet> packet, uint32_t flags) override;

  private:
    static constexpr uint32_t QUICK_ACKS = 16;
    static constexpr uint32_t LINEAR_SYN_TIMEOUTS = 4;

    Ptr<TcpSocketBase> Fork() override;
    void SendEmptyPacket(uint8_t flags) override;
    uint32_t SendDataPacket(SequenceNumber32 sequence, uint32_t most, bool withAck) override;
    void ReceivedData(Ptr<Packet> packet, const TcpHeader& header) override;
    void ReceivedAck(Ptr<Packet> packet, const TcpHeader& header) override;
    void EstimateRtt(const TcpHeader& header) override;
    void NewAck(const SequenceNumber32& ack, bool resetRto) override;

    // The window is kept to what the connection has shown that it can use (RFC 2861).
    void NoteWindowUse();
    bool MayGrow() const;
    bool MayShrink() const;
    void ShrinkUnusedWindow();
    void Shrink(uint32_t window);

    // Losses that no duplicate acknowledgement shows (RFC 8985).
    void FindLostRetransmission(const TcpHeader& header);
    void ScheduleProbe();
    void SendProbe();

    uint32_t m_linearSynTimeouts = LINEAR_SYN_TIMEOUTS;
    uint32_t m_quickAcks = QUICK_ACKS;
    Time m_lastData;

    uint32_t m_windowBeforeAck = 0;
    uint32_t m_peakFlight = 0;  ///< In the latest round trip.
    SequenceNumber32 m_peakEnd; ///< Its acknowledgement ends that round trip.
    Time m_validated;           ///< When the window was last full, or was shrunk.
    uint32_t m_usedSinceValidated = 0;

    /// For each retransmitted segment, where new data went on after it.
    std::map<SequenceNumber32, SequenceNumber32> m_retransmitted;
    SequenceNumber32 m_probedUpTo;
    Time m_probeTime;
    Time m_alarmTime;
    Alarm m_probeAlarm;
};

} // namespace ns3::cdn

#endif // CDN_LINUX_SOCKET_H
