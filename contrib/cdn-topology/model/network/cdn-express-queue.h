// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_EXPRESS_QUEUE_H
#define CDN_EXPRESS_QUEUE_H

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::cdn
{

/// A drop-tail queue and its transmitter, without events: in a FIFO queue, the time at which a
/// packet will be sent is known when it arrives. Times are in the simulator's steps.
class ExpressQueue
{
  public:
    struct Arrival
    {
        int64_t now;
        int64_t sentAt;   ///< When the previous link began to send it.
        int64_t duration; ///< Of its transmission here.
        uint32_t size;    ///< In the unit of the limit: 1, or its bytes.
    };

    /// When the packet's transmission starts; nothing if it is dropped. As in ns-3's devices, the
    /// packet being sent does not count toward the limit.
    std::optional<int64_t> Admit(const Arrival& arrival, uint32_t limit)
    {
        DiscardStarted(arrival);
        if (m_backlog + arrival.size > limit)
        {
            return std::nullopt;
        }
        if (m_head == m_waiting.size() && HasEnded(m_idleAt, arrival))
        {
            m_lastStart = arrival.now;
            m_idleAt = arrival.now + arrival.duration;
            return arrival.now;
        }
        const int64_t start = m_idleAt;
        m_idleAt += arrival.duration;
        m_waiting.push_back({start, arrival.size});
        m_backlog += arrival.size;
        return start;
    }

  private:
    struct Waiting
    {
        int64_t start;
        uint32_t size;
    };

    /// Whether the transmission that began at m_lastStart and ends at `end` is over. On links of
    /// one rate it often ends just as a packet arrives. ns-3 then takes the two events in the order
    /// they were scheduled, which is the order in which the two transmissions began.
    bool HasEnded(int64_t end, const Arrival& arrival) const
    {
        return end < arrival.now || (end == arrival.now && m_lastStart < arrival.sentAt);
    }

    void DiscardStarted(const Arrival& arrival)
    {
        while (m_head < m_waiting.size() && HasEnded(m_waiting[m_head].start, arrival))
        {
            m_lastStart = m_waiting[m_head].start;
            m_backlog -= m_waiting[m_head].size;
            ++m_head;
        }
        if (2 * m_head > m_waiting.size())
        {
            m_waiting.erase(m_waiting.begin(),
                            m_waiting.begin() + static_cast<std::ptrdiff_t>(m_head));
            m_head = 0;
        }
    }

    std::vector<Waiting> m_waiting; ///< From m_head on. An unused link allocates nothing.
    std::size_t m_head = 0;
    uint64_t m_backlog = 0;
    int64_t m_lastStart = -1;
    int64_t m_idleAt = -1;
};

} // namespace ns3::cdn

#endif
