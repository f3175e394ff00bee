// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-linux-rules.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

void
LinuxCubicRules::NoteRtt(SendWindow& window, int64_t now, int64_t rtt)
{
    m_lastAck = now;
    if (rtt <= 0)
    {
        return;
    }
    m_minRtt = m_minRtt == 0 ? rtt : std::min(m_minRtt, rtt);
    if (!m_pipeIsFull && window.size < window.threshold && FindsPipeFull(window, now, rtt))
    {
        m_pipeIsFull = true;
        window.threshold = window.size;
    }
}

/// HyStart's two signs: acknowledgements in a train of half a round trip, and a longer delay.
bool
LinuxCubicRules::FindsPipeFull(const SendWindow& window, int64_t now, int64_t rtt)
{
    if (window.acked > m_round.end)
    {
        m_round = {window.sent, now, now, rtt};
    }
    if (window.size < SlowStartRound::LEAST_WINDOW * window.segmentSize)
    {
        return false;
    }
    if (now - m_round.trainEnd <= SlowStartRound::TRAIN_GAP)
    {
        m_round.trainEnd = now;
    }
    m_round.leastRtt = std::min(m_round.leastRtt, rtt);
    const int64_t longTrain = (m_minRtt + NS_PER_MS) / (isPaced ? 1 : 2);
    const int64_t rise = std::clamp(m_minRtt / 8, 4 * NS_PER_MS, 16 * NS_PER_MS);
    return m_round.trainEnd - m_round.start > longTrain ||
           (++m_round.samples > SlowStartRound::SAMPLES && m_round.leastRtt > m_minRtt + rise);
}

void
LinuxCubicRules::Grow(SendWindow& window, int64_t now, uint64_t segments)
{
    for (; segments > 0 && window.size < window.threshold; --segments)
    {
        window.size += window.segmentSize;
    }
    if (segments > 0)
    {
        const auto step = static_cast<uint64_t>(std::lround(
            1 / GrowthPerSegment(static_cast<double>(window.Segments()), now, segments)));
        // What was counted toward a longer step earns one segment at most.
        m_epoch->acked = std::min(m_epoch->acked, step) + segments;
        window.size += m_epoch->acked / step * window.segmentSize;
        m_epoch->acked %= step;
    }
}

double
LinuxCubicRules::GrowthPerSegment(double window, int64_t now, uint64_t segments)
{
    if (!m_epoch)
    {
        const double plateau = std::max(m_plateau, window);
        m_epoch = {now, std::cbrt((plateau - window) / CUBIC_C), plateau, window};
    }
    m_epoch->renoWindow +=
        3 * (1 - CUBIC_BETA) / (1 + CUBIC_BETA) * static_cast<double>(segments) / window;
    const double past =
        1e-9 * static_cast<double>(now + m_minRtt - m_epoch->start) - m_epoch->secondsToPlateau;
    const double target =
        std::max(m_epoch->plateau + CUBIC_C * past * past * past, m_epoch->renoWindow);
    // Until the first loss, the window grows by at least 5% in a round trip.
    const double least = m_plateau == 0 ? 0.05 : 0.01 / window;
    return std::clamp((std::floor(target) - window) / window, least, 0.5);
}

uint64_t
LinuxCubicRules::Cut(const SendWindow& window)
{
    const auto segments = static_cast<double>(window.Segments());
    m_plateau =
        segments < m_plateau ? segments * (1 + CUBIC_BETA) / 2 : segments; // fast convergence
    m_epoch.reset();
    return std::max<uint64_t>(static_cast<uint64_t>(segments * CUBIC_BETA), 2) * window.segmentSize;
}

void
LinuxCubicRules::NoteTimeout(const SendWindow& /*window*/, int64_t /*now*/)
{
    m_plateau = 0;
    m_minRtt = 0;
    m_pipeIsFull = false;
}

void
LinuxCubicRules::NoteResumption(int64_t now)
{
    if (m_epoch && now > m_lastAck)
    {
        m_epoch->start += now - m_lastAck; // the curve stands still while idle
        m_lastAck = now;
    }
}

WindowValidation::WindowValidation(uint32_t firstWindow)
    : m_firstWindow(firstWindow)
{
}

void
WindowValidation::Restart(SendWindow& window, int64_t now, int64_t idle, int64_t rto)
{
    constexpr int64_t MOST_HALVINGS = 31;
    if (idle > rto)
    {
        Shrink(window, now, window.size >> std::min(idle / rto, MOST_HALVINGS));
    }
}

void
WindowValidation::NoteUse(SendWindow& window, int64_t now, int64_t rto, bool mayShrink)
{
    const uint64_t flight = window.sent - window.acked;
    if (flight >= m_peakFlight || window.acked >= m_peakEnd)
    {
        m_peakFlight = flight;
        m_peakEnd = window.sent;
    }
    m_usedSinceValidated = std::max(m_usedSinceValidated, flight);
    if (IsUsed(window))
    {
        m_validated = now;
        m_usedSinceValidated = 0;
    }
    else if (mayShrink && now - m_validated >= rto)
    {
        const uint64_t used = std::max(m_usedSinceValidated, m_firstWindow * window.segmentSize);
        Shrink(window, now, (window.size + used) / 2);
    }
}

void
WindowValidation::NoteAck(const SendWindow& window)
{
    m_sizeBeforeAck = window.size;
}

void
WindowValidation::CheckGrowth(SendWindow& window) const
{
    if (!IsUsed(window))
    {
        window.size = std::min(window.size, m_sizeBeforeAck);
    }
}

bool
WindowValidation::IsUsed(const SendWindow& window) const
{
    const uint64_t size = std::min(window.size, m_sizeBeforeAck);
    return m_peakFlight + window.segmentSize > size ||
           (size < window.threshold && size / 2 < m_peakFlight);
}

/// Slow start may bring back three quarters of what there was.
void
WindowValidation::Shrink(SendWindow& window, int64_t now, uint64_t size)
{
    window.threshold = std::max(window.threshold, window.size / 4 * 3);
    window.size = std::min(window.size,
                           std::max(size / window.segmentSize, m_firstWindow) * window.segmentSize);
    m_validated = now;
    m_usedSinceValidated = 0;
}

} // namespace ns3::cdn
