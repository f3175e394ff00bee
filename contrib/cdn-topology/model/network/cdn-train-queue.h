// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TRAIN_QUEUE_H
#define CDN_TRAIN_QUEUE_H

#include "ns3/cdn-train-network.h"

#include <algorithm>

namespace ns3::cdn
{

/// A drop-tail queue and its transmitter, for trains, in constant time unless packets are dropped.
///
/// It keeps the time at which all admitted work will be done. A train's packets arrive over a
/// span of time, so the part of the latest train that is still to come does not delay a newcomer.
/// Times are in nanoseconds.
class TrainQueue
{
  public:
    struct Limit
    {
        double size;
        bool isInBytes;
    };

    explicit TrainQueue(double byteTime)
        : m_byteTime(byteTime)
    {
    }

    double GetByteTime() const
    {
        return m_byteTime;
    }

    /// Moves the train's head and tail to the ends of their transmissions.
    /// \return the number of packets dropped
    std::size_t Cross(Train& train, const Limit& limit)
    {
        // From here on, times count from the arrival of the head.
        const double span = static_cast<double>(train.tail - train.head);
        // A quiet link may be crossed out of order. What it has then recorded is small, and is
        // dropped.
        const double elapsed = train.head < m_lastArrival
                                   ? m_backlog + m_openSpan
                                   : static_cast<double>(train.head - m_lastArrival);
        m_lastArrival = train.head;
        m_backlog = std::max(0.0, m_backlog - elapsed);
        m_openSpan = std::max(0.0, m_openSpan - elapsed);

        // In the limit's unit, the packets ahead and the train's own.
        const double unitTime = limit.isInBytes ? m_byteTime : m_packetTime;
        const auto own =
            static_cast<double>(limit.isInBytes ? train.way.bytes : train.packets.size());
        std::size_t dropped = 0;
        if (m_backlog > (limit.size - own) * unitTime)
        {
            dropped = DropExcess(train, span, limit);
        }
        if (train.packets.empty())
        {
            return dropped;
        }
        const auto count = static_cast<double>(train.packets.size());
        const double work = static_cast<double>(train.way.bytes) * m_byteTime;
        m_packetTime =
            (m_backlog + work) / (m_backlog > 0 ? m_backlog / m_packetTime + count : count);
        const auto keptSpan = static_cast<double>(train.tail - train.head);
        Depart(train, std::max(0.0, WorkAhead(0)), keptSpan, WorkAhead(keptSpan) + work);
        m_backlog += work;
        if (keptSpan > m_openSpan)
        {
            m_openSpan = keptSpan;
            m_openDensity = work * (1 - 1 / count) / keptSpan;
        }
        return dropped;
    }

  private:
    /// When the work of earlier trains that has arrived by `time` will be done.
    double WorkAhead(double time) const
    {
        return m_backlog - m_openDensity * std::max(0.0, m_openSpan - time);
    }

    /// `wait` is the head's, and `done` when the tail would be sent if it had come with the head.
    void Depart(Train& train, double wait, double span, double done) const
    {
        const double work = static_cast<double>(train.way.bytes) * m_byteTime;
        const double last = span + train.packets.back().bytes * m_byteTime;
        train.tail = train.head + static_cast<int64_t>(std::max({last, done, wait + work}) + 0.5);
        train.head += static_cast<int64_t>(wait + train.packets.front().bytes * m_byteTime + 0.5);
    }

    std::size_t DropExcess(Train& train, double span, const Limit& limit) const
    {
        const std::size_t count = train.packets.size();
        const double gap = count > 1 ? span / static_cast<double>(count - 1) : 0;
        std::size_t kept = 0;
        std::size_t lastKept = 0;
        train.way.bytes = 0;
        for (std::size_t i = 0; i < count; ++i)
        {
            const double time = gap * static_cast<double>(i);
            const double own = static_cast<double>(train.way.bytes) * m_byteTime;
            const double ahead = std::max(0.0, WorkAhead(time));
            const double units = limit.isInBytes ? (ahead + own) / m_byteTime
                                                 : ahead / m_packetTime + static_cast<double>(kept);
            // The share of those units that has not been sent by now.
            if (ahead + own <= time || units * (1 - time / (ahead + own)) <= limit.size)
            {
                train.way.bytes += train.packets[i].bytes;
                train.packets[kept++] = train.packets[i];
                lastKept = i;
            }
        }
        train.packets.resize(kept);
        train.tail -= static_cast<int64_t>(gap * static_cast<double>(count - 1 - lastKept));
        return count - kept;
    }

    double m_byteTime;
    int64_t m_lastArrival = 0; ///< The next three count from here.
    double m_backlog = 0;
    double m_openSpan = 0;    ///< Until the tail of the train that is still arriving.
    double m_openDensity = 0; ///< Its work per unit of time.
    double m_packetTime = 1;  ///< The mean over the packets in the queue.
};

} // namespace ns3::cdn

#endif // CDN_TRAIN_QUEUE_H
