// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_NS3_CUBIC_H
#define CDN_NS3_CUBIC_H

#include "../cdn-congestion-control.h"

#include <optional>

namespace ns3::cdn
{

/// CUBIC and HyStart as ns-3.37's TcpCubic behaves with its default attributes. It is given the
/// smoothed round trip, as that class is.
class Ns3Cubic : public CongestionControl
{
  public:
    void NoteRtt(SendWindow& window, int64_t now, int64_t rtt) override;
    void Grow(SendWindow& window, int64_t now, uint64_t segments) override;
    uint64_t Cut(const SendWindow& window) override;
    void NoteTimeout(const SendWindow& window, int64_t now) override;

  private:
    /// Congestion avoidance since the last cut.
    struct Epoch
    {
        int64_t start;
        double secondsToPlateau;
        uint64_t plateau;
    };

    bool FindsPipeFull(int64_t now, int64_t rtt);
    uint64_t SegmentsPerIncrease(uint64_t window, int64_t now);

    SlowStartRound m_round;
    bool m_pipeIsFull = false;
    int64_t m_leastRtt = INT64_MAX;
    uint64_t m_plateau = 0; ///< W_max, in segments.
    std::optional<Epoch> m_epoch;
    uint64_t m_credit = 0; ///< Segments acknowledged toward the next increase.
};

} // namespace ns3::cdn

#endif // CDN_NS3_CUBIC_H
