// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LINUX_RULES_H
#define CDN_LINUX_RULES_H

// The rules of the Linux profile that packets and flows share. Times are in nanoseconds.

#include "cdn-congestion-control.h"

#include <optional>

namespace ns3::cdn
{

/// So many segments are each acknowledged at once, at the start and after a pause, since their
/// sender is then in slow start.
constexpr uint32_t LINUX_QUICK_ACKS = 16;
/// So many SYNs are repeated before the wait begins to double.
constexpr uint32_t LINUX_LINEAR_SYN_TIMEOUTS = 4;

/// A pause longer than the round trip plus this would make Linux restart slowly. Both profiles go
/// by it in counting TcpStatistics::idleReuses.
constexpr int64_t LINUX_IDLE_MARGIN = 200 * NS_PER_MS;

/// How long the tail loss probe (RFC 8985) waits. The acknowledgement of a lone segment may be
/// delayed.
inline int64_t
GetProbeWait(const SendWindow& window, int64_t rtt, int64_t leastRto)
{
    return 2 * rtt + (window.sent - window.acked <= window.segmentSize ? leastRto : 2 * NS_PER_MS);
}

/// CUBIC (RFC 9438) with HyStart (Ha and Rhee, Taming the elephants, 2011), with the constants that
/// Linux uses. ns-3's own TcpCubic leaves slow start much later, since it waits for a smoothed
/// round trip to double, and before 3.41 it grows more slowly than Reno under loss.
class LinuxCubicRules : public CongestionControl
{
  public:
    void NoteRtt(SendWindow& window, int64_t now, int64_t rtt) override;
    void Grow(SendWindow& window, int64_t now, uint64_t segments) override;
    uint64_t Cut(const SendWindow& window) override;
    void NoteTimeout(const SendWindow& window, int64_t now) override;
    void NoteResumption(int64_t now) override;

    bool isPaced = false;

  private:
    /// Congestion avoidance since the last cut. Windows are in segments.
    struct Epoch
    {
        int64_t start;
        double secondsToPlateau;
        double plateau;
        double renoWindow;
        uint64_t acked = 0; ///< Segments since the window last grew.
    };

    bool FindsPipeFull(const SendWindow& window, int64_t now, int64_t rtt);
    double GrowthPerSegment(double window, int64_t now, uint64_t segments);

    double m_plateau = 0; ///< W_max
    std::optional<Epoch> m_epoch;
    SlowStartRound m_round;
    bool m_pipeIsFull = false;
    int64_t m_minRtt = 0;
    int64_t m_lastAck = 0;
};

/// Keeps a window to what the connection has shown that it can use (RFC 2861).
class WindowValidation
{
  public:
    /// \param firstWindow in segments. No window shrinks below it.
    explicit WindowValidation(uint32_t firstWindow);

    /// Before a write. The window halves for each time-out that the connection has been idle.
    void Restart(SendWindow& window, int64_t now, int64_t idle, int64_t rto);
    /// After a new segment is sent. With `mayShrink`, a window unfilled for a time-out shrinks.
    void NoteUse(SendWindow& window, int64_t now, int64_t rto, bool mayShrink);
    /// Before an acknowledgement is applied.
    void NoteAck(const SendWindow& window);
    /// After it has grown the window: takes the growth back if the window was not being used.
    void CheckGrowth(SendWindow& window) const;

  private:
    bool IsUsed(const SendWindow& window) const;
    void Shrink(SendWindow& window, int64_t now, uint64_t size);

    uint64_t m_firstWindow;
    uint64_t m_sizeBeforeAck = 0;
    uint64_t m_peakFlight = 0; ///< In the latest round trip.
    uint64_t m_peakEnd = 0;    ///< Its acknowledgement ends that round trip.
    int64_t m_validated = 0;   ///< When the window was last full, or was shrunk.
    uint64_t m_usedSinceValidated = 0;
};

} // namespace ns3::cdn

#endif // CDN_LINUX_RULES_H
