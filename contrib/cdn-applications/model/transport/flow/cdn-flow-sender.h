// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_SENDER_H
#define CDN_FLOW_SENDER_H

#include "../cdn-linux-rules.h"
#include "cdn-flow-settings.h"

#include <algorithm>
#include <array>
#include <memory>

namespace ns3::cdn
{

/// The sending half of a TCP connection: its window, its SACK scoreboard (RFC 6675), proportional
/// rate reduction (RFC 6937) and its retransmission timer (RFC 6298), as ns-3 applies them. The
/// Linux profile adds window validation, the tail loss probe and the finding of lost
/// retransmissions, as LinuxSocket does.
///
/// It numbers segments, not bytes, and has no clock or events: each call is told the time, in
/// nanoseconds. Every call takes constant time, amortised.
class FlowSender
{
  public:
    static constexpr uint64_t NO_SEGMENT = UINT64_MAX;
    static constexpr int64_t NEVER = INT64_MAX;

    struct Segment
    {
        int64_t sentAt;
        uint32_t bytes;
        /// The receiver's: how many segments it had got with this one, or 0 while it lacks it.
        uint32_t arrival;
        uint32_t nextWhenResent; ///< The low bits of the number of the next new segment.
        bool isSacked;
        bool isLost;
        bool isResent;  ///< Since the last time-out.
        bool wasResent; ///< Ever, so that it gives no round trip.
    };

    explicit FlowSender(const FlowSettings& settings);

    /// More bytes to send. A segment of them is available at `from`, and the rest evenly until
    /// `to`.
    void Write(uint64_t bytes, int64_t from, int64_t to);
    /// The segment to send next, if the window allows one, or else NO_SEGMENT. It is taken as sent
    /// at its `sentAt`, which is no earlier than `now`.
    uint64_t TakeSegment(int64_t now);
    /// \param next the first segment that the receiver lacks
    /// \param sacked the one beyond it that caused this acknowledgement, or NO_SEGMENT
    void Acknowledge(uint64_t next, uint64_t sacked, int64_t now);

    /// Whether Acknowledge() has anything to learn from these. Call it only then.
    bool IsNews(uint64_t next, uint64_t sacked) const
    {
        return next > m_first || (next == m_first && sacked != NO_SEGMENT);
    }

    /// For something sent then, and acknowledged now.
    void NoteRtt(int64_t sentAt, int64_t now);

    /// When the timer runs out.
    int64_t GetDeadline() const
    {
        return std::min(m_deadline, m_probeTime);
    }

    enum class Expiry : uint8_t
    {
        PROBE,
        TIMEOUT,
        GIVE_UP,
    };

    /// For a deadline that has come. Take the segments afterwards.
    Expiry Expire(int64_t now);
    /// Whether the flight that has just passed the first window began on an idle connection. It is
    /// true once for each such flight.
    bool TakeIdleReuse();
    /// The retransmission time-out, without back-off.
    int64_t GetRto() const;

    /// Any segment that is not yet acknowledged.
    Segment& At(uint64_t segment)
    {
        return m_ring[segment & m_mask];
    }

    uint64_t CountSegments() const
    {
        return m_next;
    }

    const SendWindow& GetWindow() const
    {
        return m_window;
    }

    bool IsDrained() const
    {
        return m_window.acked == m_written;
    }

    bool restartsAfterIdle = true; ///< As in Stream.

  private:
    enum class Phase : uint8_t
    {
        OPEN,
        DISORDER, ///< Something is selectively acknowledged.
        RECOVERY,
        LOSS, ///< After a time-out.
    };

    uint64_t InFlight() const;
    uint32_t NextNewBytes() const;
    uint64_t FindUnrepaired();
    void WidenRing();
    uint64_t SendNew(uint32_t bytes, int64_t now);
    uint64_t Resend(uint64_t segment, int64_t now);
    void NoteSent(Segment& segment, int64_t now);
    uint64_t Discard(uint64_t next, int64_t now);
    uint64_t Sack(uint64_t segment);
    void MarkLost(Segment& segment);
    void Advance(uint64_t bytes, uint64_t delivered, bool isDuplicate, int64_t now);
    void EnterRecovery(uint64_t delivered);
    void ReduceRate(uint64_t delivered);
    void FindLostRepair(uint64_t sacked);
    void ScheduleProbe(int64_t now);

    const FlowSettings& m_settings;
    SendWindow m_window;
    std::unique_ptr<CongestionControl> m_control;
    WindowValidation m_validation;
    Phase m_phase = Phase::OPEN;

    uint64_t m_written = 0;

    /// The latest write. Its last byte is available at `to`.
    struct
    {
        int64_t to = 0;
        double byteTime = 0;
    } m_supply;

    std::unique_ptr<Segment[]> m_ring;
    uint64_t m_mask = UINT64_MAX; ///< One less than its size.
    uint64_t m_first = 0;         ///< The first that is not acknowledged.
    uint64_t m_next = 0;
    int64_t m_lastSent = 0;
    bool m_followsPause = false;
    uint64_t m_oddBytes = 0; ///< Acknowledged, but not yet a whole segment.

    // The scoreboard.
    uint64_t m_sackedBytes = 0;
    uint64_t m_lostBytes = 0;
    uint64_t m_resentBytes = 0;
    std::array<uint64_t, 3> m_highestSacked{}; ///< In descending order.
    uint64_t m_judged = 0;   ///< Those before it are lost or selectively acknowledged.
    uint64_t m_repaired = 0; ///< Those before it are resent or selectively acknowledged.

    // Recovery.
    uint64_t m_recoveryEnd = 0;
    uint64_t m_flightAtLoss = 0;
    uint64_t m_deliveredSince = 0;
    uint64_t m_sentSince = 0;
    bool m_isRepairAcked = false; ///< By the acknowledgement in hand.
    bool m_hadPartialAck = false;
    bool m_mustSend = false; ///< One segment, whatever the window.

    // The timer.
    int64_t m_rtt;
    int64_t m_rttVariation = 0;
    int64_t m_latestRtt = 0;
    bool m_hasRtt = false;
    int64_t m_deadline = NEVER;
    uint32_t m_timeoutsInARow = 0;
    int64_t m_probeTime = NEVER;
    uint64_t m_probedUpTo = 0; ///< There is one probe for each flight.
};

} // namespace ns3::cdn

#endif // CDN_FLOW_SENDER_H
