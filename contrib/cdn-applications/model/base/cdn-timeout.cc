// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-timeout.h"

#include "ns3/simulator.h"

#include <boost/intrusive/set.hpp>

namespace ns3::cdn
{

/// The time-outs that are set, and an event that comes no later than the first of them.
class Timeout::Queue
{
  public:
    static Queue& Get()
    {
        static auto* const queue = new Queue; // outlives any static object that has a time-out
        return *queue;
    }

    void Add(Timeout& timeout)
    {
        m_pending.insert(timeout);
        if (timeout.m_time < m_eventTime)
        {
            Schedule(timeout.m_time);
        }
    }

    void Remove(Timeout& timeout)
    {
        m_pending.erase(m_pending.iterator_to(timeout));
        if (m_pending.empty())
        {
            Unschedule(); // so that the simulation can end
        }
    }

  private:
    struct IsEarlier
    {
        bool operator()(const Timeout& one, const Timeout& other) const
        {
            return one.m_time < other.m_time;
        }
    };

    void Schedule(int64_t time)
    {
        if (!m_knowsSimulator)
        {
            m_knowsSimulator = true;
            Simulator::ScheduleDestroy([this] {
                m_pending.clear();
                Unschedule();
                m_knowsSimulator = false;
            });
        }
        Unschedule();
        m_eventTime = time;
        m_event = Simulator::Schedule(Max(NanoSeconds(time) - Simulator::Now(), Time(0)),
                                      [this] { RunDue(); });
    }

    void Unschedule()
    {
        if (m_eventTime != INT64_MAX)
        {
            Simulator::Remove(m_event);
            m_event = EventId();
            m_eventTime = INT64_MAX;
        }
    }

    void RunDue()
    {
        const int64_t now = Simulator::Now().GetNanoSeconds();
        while (!m_pending.empty() && m_pending.begin()->m_time <= now)
        {
            Timeout& due = *m_pending.begin();
            m_pending.erase(m_pending.begin());
            due.m_action();
        }
        m_pending.empty() ? Unschedule() : Schedule(m_pending.begin()->m_time);
    }

    boost::intrusive::multiset<Timeout, boost::intrusive::compare<IsEarlier>> m_pending;
    EventId m_event;
    int64_t m_eventTime = INT64_MAX;
    bool m_knowsSimulator = false;
};

Timeout::Timeout(std::function<void()> action)
    : m_action(std::move(action))
{
}

Timeout::~Timeout()
{
    Cancel();
}

void
Timeout::Set(int64_t time)
{
    Cancel();
    m_time = time;
    Queue::Get().Add(*this);
}

void
Timeout::Cancel()
{
    if (is_linked())
    {
        Queue::Get().Remove(*this);
    }
}

} // namespace ns3::cdn
