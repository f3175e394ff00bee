// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flow-sender.h"

#include "cdn-ns3-cubic.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

FlowSender::FlowSender(const FlowSettings& settings)
    : m_settings(settings),
      m_window{settings.segmentSize,
               uint64_t{settings.firstWindow} * settings.segmentSize,
               settings.firstThreshold},
      m_control(settings.isLinux ? std::unique_ptr<CongestionControl>(new LinuxCubicRules)
                                 : std::make_unique<Ns3Cubic>()),
      m_validation(settings.firstWindow),
      m_rtt(settings.firstRtt)
{
}

void
FlowSender::Write(uint64_t bytes, int64_t from, int64_t to)
{
    if (IsDrained() && m_next > 0)
    {
        const int64_t idle = from - m_lastSent;
        m_followsPause = idle > m_rtt + LINUX_IDLE_MARGIN;
        m_control->NoteResumption(from);
        if (m_settings.isLinux && restartsAfterIdle)
        {
            m_validation.Restart(m_window, from, idle, GetRto());
        }
    }
    m_written += bytes;
    const uint64_t later = bytes - std::min<uint64_t>(bytes, m_window.segmentSize);
    m_supply = {to, later > 0 ? static_cast<double>(to - from) / static_cast<double>(later) : 0};
}

bool
FlowSender::TakeIdleReuse()
{
    const uint64_t firstWindow = uint64_t{m_settings.firstWindow} * m_window.segmentSize;
    return m_window.sent - m_window.acked > firstWindow && std::exchange(m_followsPause, false);
}

uint64_t
FlowSender::InFlight() const
{
    return m_window.sent - m_window.acked - m_sackedBytes - m_lostBytes + m_resentBytes;
}

uint32_t
FlowSender::NextNewBytes() const
{
    const uint64_t bytes = std::min<uint64_t>(m_written - m_window.sent, m_window.segmentSize);
    const uint64_t held = m_window.sent - m_window.acked;
    return held == 0 || held + bytes <= m_settings.bufferSize ? bytes : 0;
}

/// The first segment that is neither resent nor selectively acknowledged; m_next if there is none.
uint64_t
FlowSender::FindUnrepaired()
{
    m_repaired = std::max(m_repaired, m_first);
    while (m_repaired < m_next && (At(m_repaired).isResent || At(m_repaired).isSacked))
    {
        ++m_repaired;
    }
    return m_repaired;
}

uint64_t
FlowSender::TakeSegment(int64_t now)
{
    const uint32_t newBytes = NextNewBytes();
    if (m_phase == Phase::OPEN && !m_mustSend)
    {
        const bool fits = newBytes > 0 && InFlight() + newBytes <= m_window.size;
        return fits ? SendNew(newBytes, now) : NO_SEGMENT;
    }
    if (m_phase == Phase::OPEN)
    {
        // The probe is new data, or else the last segment again.
        m_mustSend = false;
        const uint64_t probe = newBytes > 0 ? SendNew(newBytes, now) : Resend(m_next - 1, now);
        m_probedUpTo = m_next;
        return probe;
    }
    // What is lost goes first, then new data, and in recovery what may yet be lost.
    const bool isForced = std::exchange(m_mustSend, false);
    const auto fits = [&](uint32_t bytes) {
        return isForced || InFlight() + bytes <= m_window.size;
    };
    const uint64_t hole = FindUnrepaired();
    if (hole < m_next && (At(hole).isLost || (newBytes == 0 && m_phase == Phase::RECOVERY)))
    {
        return fits(At(hole).bytes) ? Resend(hole, now) : NO_SEGMENT;
    }
    return newBytes > 0 && fits(newBytes) ? SendNew(newBytes, now) : NO_SEGMENT;
}

void
FlowSender::WidenRing()
{
    const uint64_t unsent = m_written - m_window.sent;
    const uint64_t size =
        std::max<uint64_t>(4 * (m_mask + 1), unsent > m_window.segmentSize ? 32 : 2);
    std::unique_ptr<Segment[]> ring(new Segment[size]);
    for (uint64_t segment = m_first; segment < m_next; ++segment)
    {
        ring[segment & (size - 1)] = At(segment);
    }
    m_ring = std::move(ring);
    m_mask = size - 1;
}

inline uint64_t
FlowSender::SendNew(uint32_t bytes, int64_t now)
{
    if (m_next - m_first == m_mask + 1)
    {
        WidenRing();
    }
    m_window.sent += bytes;
    const double early =
        m_supply.byteTime * static_cast<double>(static_cast<int64_t>(m_written - m_window.sent));
    At(m_next) = {0, bytes, 0, 0, false, false, false, false};
    NoteSent(At(m_next), std::max(now, m_supply.to - static_cast<int64_t>(early)));
    if (m_settings.isLinux)
    {
        const bool mayShrink =
            restartsAfterIdle && m_phase == Phase::OPEN && m_window.sent == m_written;
        m_validation.NoteUse(m_window, m_lastSent, GetRto(), mayShrink);
        ScheduleProbe(m_lastSent);
    }
    return m_next++;
}

uint64_t
FlowSender::Resend(uint64_t segment, int64_t now)
{
    Segment& resent = At(segment);
    m_resentBytes += resent.isResent ? 0 : resent.bytes;
    resent.isResent = resent.wasResent = true;
    resent.nextWhenResent = static_cast<uint32_t>(m_next);
    if (m_settings.isLinux && segment == m_first)
    {
        m_deadline = NEVER; // so that the time-out runs from this segment
    }
    NoteSent(resent, now);
    return segment;
}

inline void
FlowSender::NoteSent(Segment& segment, int64_t now)
{
    segment.sentAt = m_lastSent = std::max(now, m_lastSent);
    m_sentSince += segment.bytes;
    if (m_deadline == NEVER)
    {
        constexpr int64_t LONGEST_RTO = 60'000'000'000;
        m_deadline =
            m_lastSent + std::min(GetRto() << std::min(m_timeoutsInARow, 16U), LONGEST_RTO);
    }
}

void
FlowSender::Acknowledge(uint64_t next, uint64_t sacked, int64_t now)
{
    const uint64_t ackedBefore = m_window.acked;
    m_isRepairAcked = m_followsPause = false;
    m_validation.NoteAck(m_window);
    uint64_t delivered = Discard(next, now);
    const uint64_t newlySacked = sacked == NO_SEGMENT ? 0 : Sack(sacked);
    delivered += newlySacked;
    if (newlySacked > 0 && m_phase == Phase::RECOVERY)
    {
        ReduceRate(delivered);
    }
    else if (newlySacked > 0 && m_phase != Phase::LOSS)
    {
        m_phase = Phase::DISORDER;
        if (At(m_first).isLost)
        {
            EnterRecovery(delivered);
        }
    }
    m_control->NoteRtt(m_window, now, m_settings.isLinux ? m_latestRtt : m_rtt);
    if (m_window.acked > ackedBefore)
    {
        Advance(m_window.acked - ackedBefore, delivered, newlySacked > 0, now);
    }
    if (m_settings.isLinux && m_window.acked > ackedBefore)
    {
        if (m_phase == Phase::OPEN)
        {
            m_validation.CheckGrowth(m_window);
        }
        m_deadline = m_first == m_next ? NEVER : now + GetRto();
        ScheduleProbe(now);
    }
    if (m_settings.isLinux && sacked != NO_SEGMENT)
    {
        FindLostRepair(sacked);
    }
}

/// A retransmission is lost if data that was sent after it has arrived.
void
FlowSender::FindLostRepair(uint64_t sacked)
{
    Segment& first = At(m_first);
    if (first.isResent &&
        static_cast<int32_t>(static_cast<uint32_t>(sacked) - first.nextWhenResent) >= 0)
    {
        first.isResent = false;
        m_resentBytes -= first.bytes;
        MarkLost(first);
        m_repaired = m_first;
        m_mustSend = true;
    }
}

void
FlowSender::ScheduleProbe(int64_t now)
{
    const int64_t wait = GetProbeWait(m_window, m_rtt, m_settings.leastRto);
    m_probeTime = m_deadline == NEVER ? NEVER : std::min(m_deadline - 1, now + wait);
}

/// Gives the bytes that were not known to have arrived.
inline uint64_t
FlowSender::Discard(uint64_t next, int64_t now)
{
    if (next > m_first && !At(m_first).wasResent)
    {
        NoteRtt(At(m_first).sentAt, now);
    }
    uint64_t delivered = 0;
    bool isTimed = true;
    for (; m_first < next; ++m_first)
    {
        const Segment& segment = At(m_first);
        m_window.acked += segment.bytes;
        isTimed &= !segment.wasResent;
        m_latestRtt = isTimed ? now - segment.sentAt : m_latestRtt;
        m_sackedBytes -= segment.isSacked ? segment.bytes : 0;
        delivered += segment.isSacked ? 0 : segment.bytes;
        m_lostBytes -= segment.isLost ? segment.bytes : 0;
        m_resentBytes -= segment.isResent ? segment.bytes : 0;
        m_isRepairAcked |= segment.isResent && !segment.isSacked;
    }
    return delivered;
}

/// Gives the bytes that were not known to have arrived.
uint64_t
FlowSender::Sack(uint64_t segment)
{
    // The block also names the neighbours that came earlier, in case their own were lost.
    const uint64_t before = m_sackedBytes;
    const uint32_t arrival = At(segment).arrival;
    for (; segment > m_first; --segment)
    {
        Segment& arrived = At(segment);
        if (arrived.isSacked || arrived.arrival == 0 || arrived.arrival > arrival)
        {
            break;
        }
        m_lostBytes -= std::exchange(arrived.isLost, false) ? arrived.bytes : 0;
        arrived.isSacked = true;
        m_sackedBytes += arrived.bytes;
        m_highestSacked[2] = std::max(m_highestSacked[2], segment);
        std::sort(m_highestSacked.rbegin(), m_highestSacked.rend());
    }
    for (m_judged = std::max(m_judged, m_first);
         m_judged < m_highestSacked[m_settings.lossThreshold - 1];
         ++m_judged)
    {
        MarkLost(At(m_judged));
    }
    return m_sackedBytes - before;
}

void
FlowSender::MarkLost(Segment& segment)
{
    if (!segment.isSacked && !segment.isLost)
    {
        segment.isLost = true;
        m_lostBytes += segment.bytes;
    }
}

/// For an acknowledgement of so many new bytes.
void
FlowSender::Advance(uint64_t bytes, uint64_t delivered, bool isDuplicate, int64_t now)
{
    uint64_t segments = 0;
    for (m_oddBytes += bytes; m_oddBytes >= m_window.segmentSize;
         m_oddBytes -= m_window.segmentSize)
    {
        ++segments;
    }
    m_timeoutsInARow = 0;
    const bool isPartial = m_window.acked < m_recoveryEnd;
    if (m_phase == Phase::RECOVERY && isPartial)
    {
        ReduceRate(delivered);
        m_mustSend |= !At(m_first).isResent;
        if (!std::exchange(m_hadPartialAck, true))
        {
            m_deadline = now + GetRto();
        }
        return;
    }
    if (m_phase == Phase::RECOVERY)
    {
        m_window.size = m_window.threshold;
    }
    else if (m_phase == Phase::LOSS && !isPartial)
    {
        segments = (m_window.acked - m_recoveryEnd) / m_window.segmentSize;
    }
    if (m_phase == Phase::DISORDER ? !isDuplicate : !isPartial)
    {
        m_phase = Phase::OPEN;
        m_hadPartialAck = m_mustSend = false;
    }
    if (m_settings.isLinux && delivered < bytes)
    {
        // What was selectively acknowledged before does not count again.
        segments =
            std::min(segments, (delivered + m_window.segmentSize - 1) / m_window.segmentSize);
    }
    if (m_phase != Phase::DISORDER)
    {
        m_control->Grow(m_window, now, segments);
    }
    m_deadline = m_first == m_next ? NEVER : now + GetRto();
}

void
FlowSender::EnterRecovery(uint64_t delivered)
{
    m_phase = Phase::RECOVERY;
    m_recoveryEnd = m_window.sent;
    m_window.threshold = m_control->Cut(m_window);
    m_flightAtLoss = m_window.sent - m_window.acked;
    m_deliveredSince = m_sentSince = 0;
    ReduceRate(delivered);
    m_mustSend = true;
}

void
FlowSender::ReduceRate(uint64_t delivered)
{
    m_deliveredSince += delivered;
    const uint64_t inFlight = InFlight();
    const auto beyondSent = [this](uint64_t bytes) { return bytes - std::min(bytes, m_sentSince); };
    uint64_t allowed = 0;
    if (inFlight > m_window.threshold)
    {
        // ns-3.37 forms this product in 32 bits, so a large window sends next to nothing here.
        const auto product = static_cast<uint32_t>(m_deliveredSince * m_window.threshold);
        allowed = beyondSent(product / m_flightAtLoss);
    }
    else
    {
        const uint64_t catchUp =
            std::max(beyondSent(m_deliveredSince), delivered) + m_window.segmentSize;
        allowed = std::min(m_isRepairAcked ? catchUp : delivered, m_window.threshold - inFlight);
    }
    m_window.size = inFlight + allowed;
}

void
FlowSender::NoteRtt(int64_t sentAt, int64_t now)
{
    // Timestamps count whole milliseconds, which shifts the end of slow start on a short path.
    const int64_t sample =
        std::max<int64_t>((now / NS_PER_MS - sentAt / NS_PER_MS) * NS_PER_MS, 1000);
    const int64_t error = sample - m_rtt;
    m_rttVariation =
        m_hasRtt ? m_rttVariation + (std::abs(error) - m_rttVariation) / 4 : sample / 2;
    m_rtt += m_hasRtt ? error / 8 : error;
    m_hasRtt = true;
}

int64_t
FlowSender::GetRto() const
{
    return std::max(m_rtt + std::max(m_settings.clockTick, 4 * m_rttVariation),
                    m_settings.leastRto);
}

FlowSender::Expiry
FlowSender::Expire(int64_t now)
{
    m_probeTime = NEVER;
    if (m_deadline > now)
    {
        if (m_phase == Phase::OPEN && m_first >= m_probedUpTo)
        {
            m_mustSend = true;
            m_deadline = NEVER;
        }
        return Expiry::PROBE;
    }
    if (m_timeoutsInARow++ == m_settings.dataRetries)
    {
        return Expiry::GIVE_UP;
    }
    for (uint64_t segment = m_first; segment < m_next; ++segment)
    {
        MarkLost(At(segment));
        At(segment).isResent = false;
    }
    m_resentBytes = 0;
    m_repaired = m_first;
    m_recoveryEnd = m_window.sent;
    m_window.threshold = m_control->Cut(m_window);
    m_control->NoteTimeout(m_window, now);
    m_window.size = m_window.segmentSize;
    m_phase = Phase::LOSS;
    m_deadline = NEVER;
    return Expiry::TIMEOUT;
}

} // namespace ns3::cdn
