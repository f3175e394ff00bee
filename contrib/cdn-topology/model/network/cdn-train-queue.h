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
        Drain(train.head);
        const double held = limit.isInBytes ? m_backlog / m_byteTime + ToDouble(train.way.bytes)
                                            : m_packets + ToDouble(train.packets.size());
        const std::size_t dropped = held > limit.size ? DropExcess(train, limit) : 0;
        if (train.packets.empty())
        {
            return dropped;
        }
        const auto span = static_cast<double>(train.tail - train.head);
        const double work = ToDouble(train.way.bytes) * m_byteTime;
        const double first = train.packets.front().bytes * m_byteTime;
        const double last = train.packets.back().bytes * m_byteTime;
        const double wait = std::max(0.0, WorkAhead(0));
        train.tail =
            train.head + Round(std::max(span + last, std::max(wait, WorkAhead(span)) + work));
        train.head += Round(wait + first);

        m_backlog += work;
        m_packets += ToDouble(train.packets.size());
        if (span > m_open.left)
        {
            m_open = {span, span, work - first};
        }
        return dropped;
    }

  private:
    /// Faster than a conversion from an unsigned number.
    static double ToDouble(uint64_t count)
    {
        return static_cast<double>(static_cast<int64_t>(count));
    }

    /// Faster than std::llround, and right for a time that is not negative.
    static int64_t Round(double time)
    {
        return (static_cast<int64_t>(2 * time) + 1) / 2;
    }

    void Drain(int64_t time)
    {
        // A quiet link may be crossed out of order. What it has recorded is then small, and is
        // dropped.
        const double elapsed = time < m_lastArrival ? m_backlog + m_open.left
                                                    : static_cast<double>(time - m_lastArrival);
        m_lastArrival = time;
        m_open.left = std::max(0.0, m_open.left - elapsed);
        if (elapsed >= m_backlog)
        {
            m_backlog = m_packets = 0;
            return;
        }
        m_packets *= 1 - elapsed / m_backlog;
        m_backlog -= elapsed;
    }

    /// When the work of earlier trains that has arrived by `time` will be done.
    double WorkAhead(double time) const
    {
        return time >= m_open.left ? m_backlog
                                   : m_backlog - m_open.work * (m_open.left - time) / m_open.span;
    }

    std::size_t DropExcess(Train& train, const Limit& limit) const
    {
        const std::size_t count = train.packets.size();
        const double gap = count > 1 ? ToDouble(train.tail - train.head) / ToDouble(count - 1) : 0;
        const double packetsPerTime = m_backlog > 0 ? m_packets / m_backlog : 0;
        std::size_t kept = 0;
        std::size_t lastKept = 0;
        train.way.bytes = 0;
        for (std::size_t i = 0; i < count; ++i)
        {
            const double time = gap * static_cast<double>(i);
            const double own = static_cast<double>(train.way.bytes) * m_byteTime;
            const double ahead = std::max(0.0, WorkAhead(time));
            const double units = limit.isInBytes
                                     ? (ahead + own) / m_byteTime
                                     : ahead * packetsPerTime + static_cast<double>(kept);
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
    int64_t m_lastArrival = 0; ///< The rest is as it was then.
    double m_backlog = 0;
    double m_packets = 0;

    /// The train whose tail arrives last, and the work that follows its head.
    struct
    {
        double left = 0;
        double span = 0;
        double work = 0;
    } m_open;
};

} // namespace ns3::cdn

#endif // CDN_TRAIN_QUEUE_H
