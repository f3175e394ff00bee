// SPDX-License-Identifier: GPL-2.0-only

#include "../cdn-linux-rules.h"
#include "cdn-socket-window.h"

#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"

#include <algorithm>

namespace ns3::cdn
{

/// LinuxCubicRules for ns-3's sockets.
class LinuxCubic : public TcpCongestionOps
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::cdn::LinuxCubic")
                                 .SetParent<TcpCongestionOps>()
                                 .SetGroupName("Cdn")
                                 .AddConstructor<LinuxCubic>();
        return type;
    }

    std::string GetName() const override
    {
        return "LinuxCubic";
    }

    Ptr<TcpCongestionOps> Fork() override
    {
        return CopyObject<LinuxCubic>(this);
    }

    uint32_t GetSsThresh(Ptr<const TcpSocketState> tcb, uint32_t /*bytesInFlight*/) override
    {
        return m_rules.Cut(m_window.Read(*tcb));
    }

    void PktsAcked(Ptr<TcpSocketState> tcb, uint32_t /*segments*/, const Time& /*rtt*/) override
    {
        m_rules.isPaced = tcb->m_pacing;
        m_window.Apply(*tcb, [&](SendWindow& window) {
            m_rules.NoteRtt(window, Now(), tcb->m_lastRtt.Get().GetNanoSeconds());
        });
    }

    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segments) override
    {
        const uint32_t size = tcb->m_segmentSize;
        // What was selectively acknowledged before does not count again.
        segments = std::min(segments, (tcb->m_lastAckedSackedBytes + size - 1) / size);
        m_window.Apply(*tcb, [&](SendWindow& window) { m_rules.Grow(window, Now(), segments); });
    }

    void CongestionStateSet(Ptr<TcpSocketState> tcb,
                            const TcpSocketState::TcpCongState_t state) override
    {
        if (state == TcpSocketState::CA_LOSS)
        {
            m_rules.NoteTimeout(m_window.Read(*tcb), Now());
        }
    }

    void CwndEvent(Ptr<TcpSocketState> /*tcb*/, const TcpSocketState::TcpCAEvent_t event) override
    {
        if (event == TcpSocketState::CA_EVENT_TX_START)
        {
            m_rules.NoteResumption(Now());
        }
    }

  private:
    static int64_t Now()
    {
        return Simulator::Now().GetNanoSeconds();
    }

    LinuxCubicRules m_rules;
    SocketWindow m_window;
};

NS_OBJECT_ENSURE_REGISTERED(LinuxCubic);

} // namespace ns3::cdn
