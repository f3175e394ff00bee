// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-alarm.h"

#include "ns3/simulator.h"

namespace ns3::cdn
{

Alarm::~Alarm()
{
    Cancel();
}

void
Alarm::Set(const Time& delay, std::function<void()> action)
{
    Cancel();
    m_event = Simulator::Schedule(delay, [action = std::move(action)] { action(); });
}

void
Alarm::Cancel()
{
    if (m_event.PeekEventImpl() != nullptr)
    {
        Simulator::Remove(m_event);
        m_event = EventId();
    }
}

} // namespace ns3::cdn
