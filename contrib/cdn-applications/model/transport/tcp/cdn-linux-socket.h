// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LINUX_SOCKET_H
#define CDN_LINUX_SOCKET_H

#include "../cdn-linux-rules.h"
#include "cdn-host-socket.h"
#include "cdn-socket-window.h"

#include "ns3/cdn-timeout.h"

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
    Ptr<TcpSocketBase> Fork() override;
    void SendEmptyPacket(uint8_t flags) override;
    uint32_t SendDataPacket(SequenceNumber32 sequence, uint32_t most, bool withAck) override;
    void ReceivedData(Ptr<Packet> packet, const TcpHeader& header) override;
    void ReceivedAck(Ptr<Packet> packet, const TcpHeader& header) override;
    void EstimateRtt(const TcpHeader& header) override;
    void NewAck(const SequenceNumber32& ack, bool resetRto) override;

    bool MayShrink() const;

    // Losses that no duplicate acknowledgement shows (RFC 8985).
    void FindLostRetransmission(const TcpHeader& header);
    void ScheduleProbe();
    void SendProbe();

    uint32_t m_linearSynTimeouts = LINUX_LINEAR_SYN_TIMEOUTS;
    uint32_t m_quickAcks = LINUX_QUICK_ACKS;
    Time m_lastData;

    SocketWindow m_window;
    WindowValidation m_validation{GetInitialCwnd()};

    /// For each retransmitted segment, where new data went on after it.
    std::map<SequenceNumber32, SequenceNumber32> m_retransmitted;
    SequenceNumber32 m_probedUpTo;
    Time m_probeTime;
    /// Not an Alarm: a socket can die while the simulator is throwing its events away.
    Timeout m_probeTimer{[this] { SendProbe(); }};
};

} // namespace ns3::cdn

#endif // CDN_LINUX_SOCKET_H
