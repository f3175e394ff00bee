// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SOCKET_WINDOW_H
#define CDN_SOCKET_WINDOW_H

#include "../cdn-congestion-control.h"

#include "ns3/tcp-socket-state.h"

namespace ns3::cdn
{

/// An ns-3 socket's window as a SendWindow, whose sequence numbers do not wrap.
class SocketWindow
{
  public:
    /// Calls `rule(window)`, and gives the socket the size and threshold that result.
    template <typename Rule>
    void Apply(TcpSocketState& tcb, const Rule& rule)
    {
        SendWindow window = Read(tcb);
        rule(window);
        tcb.m_cWnd = static_cast<uint32_t>(window.size);
        tcb.m_ssThresh = static_cast<uint32_t>(window.threshold);
    }

    SendWindow Read(const TcpSocketState& tcb)
    {
        m_sent += tcb.m_highTxMark.Get().GetValue() - static_cast<uint32_t>(m_sent);
        // Until the first acknowledgement, only the SYN is acknowledged.
        const uint32_t flight =
            tcb.m_highTxMark.Get().GetValue() -
            std::max(tcb.m_lastAckedSeq.GetValue(), m_sent > UINT32_MAX ? 0U : 1U);
        return {tcb.m_segmentSize,
                tcb.m_cWnd,
                tcb.m_ssThresh,
                m_sent - std::min<uint64_t>(flight, m_sent),
                m_sent};
    }

  private:
    uint64_t m_sent = 0;
};

} // namespace ns3::cdn

#endif // CDN_SOCKET_WINDOW_H
