// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-ns3-cubic.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

void
Ns3Cubic::NoteRtt(SendWindow& window, int64_t now, int64_t rtt)
{
    if (m_epoch && now - m_epoch->start < 10 * NS_PER_MS)
    {
        return;
    }
    m_leastRtt = std::min(m_leastRtt, rtt);
    if (!m_pipeIsFull && window.size <= window.threshold &&
        window.size >= SlowStartRound::LEAST_WINDOW * window.segmentSize && FindsPipeFull(now, rtt))
    {
        m_pipeIsFull = true;
        window.threshold = window.size;
    }
}

/// The two signs: acknowledgements in a train of a whole round trip, and a delay that has doubled.
bool
Ns3Cubic::FindsPipeFull(int64_t now, int64_t rtt)
{
    if (now - m_round.trainEnd <= SlowStartRound::TRAIN_GAP)
    {
        m_round.trainEnd = now;
        if (now - m_round.start > m_leastRtt)
        {
            return true;
        }
    }
    if (m_round.samples < SlowStartRound::SAMPLES)
    {
        ++m_round.samples;
        m_round.leastRtt = std::min(m_round.leastRtt, rtt);
        return false;
    }
    return m_round.leastRtt > m_leastRtt + std::clamp(m_leastRtt, 4 * NS_PER_MS, 1000 * NS_PER_MS);
}

void
Ns3Cubic::Grow(SendWindow& window, int64_t now, uint64_t segments)
{
    if (window.size < window.threshold)
    {
        if (window.acked > m_round.end)
        {
            m_round = {window.sent, now, now};
        }
        window.size += segments * window.segmentSize;
    }
    else if (segments > 0)
    {
        m_credit += segments;
        if (const uint64_t needed = SegmentsPerIncrease(window.Segments(), now); m_credit >= needed)
        {
            window.size += window.segmentSize;
            m_credit -= needed;
        }
    }
}

uint64_t
Ns3Cubic::SegmentsPerIncrease(uint64_t window, int64_t now)
{
    if (!m_epoch)
    {
        const uint64_t plateau = std::max(m_plateau, window);
        m_epoch = {now, std::cbrt(static_cast<double>(plateau - window) / CUBIC_C), plateau};
    }
    const int64_t ahead = m_leastRtt == INT64_MAX ? 0 : m_leastRtt;
    const double past =
        1e-9 * static_cast<double>(now + ahead - m_epoch->start) - m_epoch->secondsToPlateau;
    const int64_t growth = static_cast<int64_t>(m_epoch->plateau - window) +
                           static_cast<int64_t>(CUBIC_C * past * past * past);
    const uint64_t needed = growth > 0 ? window / growth : 100 * window;
    // Until the first loss, the window grows by at least 5% in a round trip.
    return std::clamp<uint64_t>(needed, 2, m_plateau == 0 ? 20 : UINT64_MAX);
}

uint64_t
Ns3Cubic::Cut(const SendWindow& window)
{
    const auto segments = static_cast<double>(window.Segments());
    const bool converges = window.Segments() < m_plateau;
    m_plateau = static_cast<uint64_t>(converges ? segments * (1 + CUBIC_BETA) / 2 : segments);
    m_epoch.reset();
    return std::max<uint64_t>(static_cast<uint64_t>(segments * CUBIC_BETA), 2) * window.segmentSize;
}

void
Ns3Cubic::NoteTimeout(const SendWindow& window, int64_t now)
{
    m_plateau = 0;
    m_leastRtt = INT64_MAX;
    m_pipeIsFull = false;
    m_round = {window.sent, now, now};
}

} // namespace ns3::cdn
