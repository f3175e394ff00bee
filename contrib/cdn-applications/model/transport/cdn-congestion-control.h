// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CONGESTION_CONTROL_H
#define CDN_CONGESTION_CONTROL_H

#include <cstdint>

namespace ns3::cdn
{

constexpr int64_t NS_PER_MS = 1'000'000;
constexpr double CUBIC_BETA = 0.7;
constexpr double CUBIC_C = 0.4;

/// A TCP sender's window and its place in the stream, in bytes.
struct SendWindow
{
    uint32_t segmentSize;
    uint64_t size;      ///< cwnd
    uint64_t threshold; ///< ssthresh
    uint64_t acked = 0; ///< The cumulative acknowledgement.
    uint64_t sent = 0;  ///< The end of the highest segment sent.

    uint64_t Segments() const
    {
        return size / segmentSize;
    }
};

/// What HyStart keeps of one round trip of slow start. Times are in nanoseconds.
struct SlowStartRound
{
    static constexpr uint64_t LEAST_WINDOW = 16; ///< In segments.
    static constexpr uint32_t SAMPLES = 8;
    static constexpr int64_t TRAIN_GAP = 2 * NS_PER_MS;

    uint64_t end = 0;
    int64_t start = 0;
    int64_t trainEnd = 0; ///< The last of the closely spaced acknowledgements that began it.
    int64_t leastRtt = INT64_MAX;
    uint32_t samples = 0;
};

/// The rules by which a window grows and is cut. They keep no clock, since the flow model works out
/// a whole train of acknowledgements at once. Times are in nanoseconds.
class CongestionControl
{
  public:
    virtual ~CongestionControl() = default;

    /// For every acknowledgement. It may end slow start.
    virtual void NoteRtt(SendWindow& window, int64_t now, int64_t rtt) = 0;
    /// For an acknowledgement of new segments outside fast recovery.
    virtual void Grow(SendWindow& window, int64_t now, uint64_t segments) = 0;
    /// The threshold after a loss.
    virtual uint64_t Cut(const SendWindow& window) = 0;
    /// The retransmission timer has run out. This follows Cut().
    virtual void NoteTimeout(const SendWindow& window, int64_t now) = 0;

    /// A segment is sent while none is in flight.
    virtual void NoteResumption(int64_t /*now*/)
    {
    }
};

} // namespace ns3::cdn

#endif // CDN_CONGESTION_CONTROL_H
