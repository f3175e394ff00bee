// SPDX-License-Identifier: GPL-2.0-only

// CUBIC (RFC 9438) with HyStart (Ha and Rhee, Taming the elephants, 2011), with the constants that
// Linux uses. ns-3's own TcpCubic leaves slow start much later, since it waits for a smoothed round
// trip to double, and before 3.41 it grows more slowly than Reno under loss.

#include "ns3/simulator.h"
#include "ns3/tcp-congestion-ops.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace ns3::cdn
{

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
        const double window = tcb->GetCwndInSegments();
        m_plateau = window < m_plateau ? window * (1 + BETA) / 2 : window; // fast convergence
        m_epoch.reset();
        return std::max(static_cast<uint32_t>(window * BETA), 2U) * tcb->m_segmentSize;
    }

    void PktsAcked(Ptr<TcpSocketState> tcb, uint32_t /*segments*/, const Time& /*rtt*/) override
    {
        m_lastAck = Simulator::Now();
        const Time rtt = tcb->m_lastRtt;
        if (!rtt.IsStrictlyPositive())
        {
            return;
        }
        m_minRtt = m_minRtt.IsZero() ? rtt : std::min(m_minRtt, rtt);
        if (!m_pipeIsFull && tcb->m_cWnd < tcb->m_ssThresh && FindsPipeFull(*tcb, rtt))
        {
            m_pipeIsFull = true;
            tcb->m_ssThresh = tcb->m_cWnd.Get();
        }
    }

    void IncreaseWindow(Ptr<TcpSocketState> tcb, uint32_t segments) override
    {
        const uint32_t size = tcb->m_segmentSize;
        // What was selectively acknowledged before does not count again.
        segments = std::min(segments, (tcb->m_lastAckedSackedBytes + size - 1) / size);
        if (tcb->m_cWnd < tcb->m_ssThresh)
        {
            const uint32_t room = (tcb->m_ssThresh.Get() - tcb->m_cWnd.Get() - 1) / size + 1;
            tcb->m_cWnd += std::min(segments, room) * size;
            segments -= std::min(segments, room);
        }
        if (segments > 0)
        {
            const auto step = static_cast<uint32_t>(
                std::lround(1 / GrowthPerSegment(tcb->GetCwndInSegments(), segments)));
            // What was counted toward a longer step earns one segment at most.
            m_epoch->acked = std::min(m_epoch->acked, step) + segments;
            tcb->m_cWnd += m_epoch->acked / step * size;
            m_epoch->acked %= step;
        }
    }

    void CongestionStateSet(Ptr<TcpSocketState> /*tcb*/,
                            const TcpSocketState::TcpCongState_t state) override
    {
        if (state == TcpSocketState::CA_LOSS)
        {
            m_plateau = 0;
            m_minRtt = Time(0);
            m_pipeIsFull = false;
        }
    }

    void CwndEvent(Ptr<TcpSocketState> /*tcb*/, const TcpSocketState::TcpCAEvent_t event) override
    {
        if (event == TcpSocketState::CA_EVENT_TX_START && m_epoch)
        {
            m_epoch->start += Simulator::Now() - m_lastAck; // the curve stands still while idle
            m_lastAck = Simulator::Now();
        }
    }

  private:
    static constexpr double BETA = 0.7;
    static constexpr double C = 0.4;

    /// Congestion avoidance since the last cut. Windows are in segments.
    struct Epoch
    {
        Time start;
        double secondsToPlateau;
        double plateau;
        double renoWindow;
        uint32_t acked = 0; ///< Segments since the window last grew.
    };

    /// One round trip of slow start.
    struct Round
    {
        SequenceNumber32 end;
        Time start;
        Time trainEnd; ///< The last of the closely spaced acknowledgements that began it.
        Time minRtt;
        uint32_t samples = 0;
    };

    /// HyStart's two signs: acknowledgements in a train of half a round trip, and a longer delay.
    bool FindsPipeFull(const TcpSocketState& tcb, const Time& rtt)
    {
        constexpr uint32_t LEAST_WINDOW = 16;
        constexpr uint32_t LEAST_SAMPLES = 8;
        const Time now = Simulator::Now();
        if (tcb.m_lastAckedSeq > m_round.end)
        {
            m_round = {tcb.m_highTxMark, now, now, rtt};
        }
        if (tcb.GetCwndInSegments() < LEAST_WINDOW)
        {
            return false;
        }
        if (now - m_round.trainEnd <= MilliSeconds(2))
        {
            m_round.trainEnd = now;
        }
        m_round.minRtt = std::min(m_round.minRtt, rtt);
        const Time longTrain = (m_minRtt + MilliSeconds(1)) / (tcb.m_pacing ? 1 : 2);
        const Time rise = std::clamp<Time>(m_minRtt / 8, MilliSeconds(4), MilliSeconds(16));
        return m_round.trainEnd - m_round.start > longTrain ||
               (++m_round.samples > LEAST_SAMPLES && m_round.minRtt > m_minRtt + rise);
    }

    double GrowthPerSegment(double window, uint32_t segments)
    {
        if (!m_epoch)
        {
            const double plateau = std::max(m_plateau, window);
            m_epoch = {Simulator::Now(), std::cbrt((plateau - window) / C), plateau, window};
        }
        m_epoch->renoWindow += 3 * (1 - BETA) / (1 + BETA) * segments / window;
        const double past =
            (Simulator::Now() + m_minRtt - m_epoch->start).GetSeconds() - m_epoch->secondsToPlateau;
        const double target =
            std::max(m_epoch->plateau + C * past * past * past, m_epoch->renoWindow);
        // Until the first loss, the window grows by at least 5% in a round trip.
        const double least = m_plateau == 0 ? 0.05 : 0.01 / window;
        return std::clamp((std::floor(target) - window) / window, least, 0.5);
    }

    double m_plateau = 0; ///< W_max
    std::optional<Epoch> m_epoch;
    Round m_round;
    bool m_pipeIsFull = false;
    Time m_minRtt;
    Time m_lastAck;
};

NS_OBJECT_ENSURE_REGISTERED(LinuxCubic);

} // namespace ns3::cdn
