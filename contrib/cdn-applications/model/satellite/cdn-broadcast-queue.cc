// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-broadcast-queue.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::cdn
{

BroadcastQueue::BroadcastQueue(AlcSender& sender, Pull pull, JobDone onDone)
    : m_sender(sender),
      m_pull(std::move(pull)),
      m_onDone(std::move(onDone))
{
}

bool
BroadcastQueue::Add(const Job& job)
{
    const Time airTime = m_sender.GetAirTime(job.bytes);
    if (Simulator::Now() + m_backlog + airTime > job.deadline)
    {
        return false;
    }
    m_backlog += airTime;
    m_entries.push_back({job, airTime});
    Advance();
    return true;
}

void
BroadcastQueue::Advance()
{
    while (!m_isSending && !m_entries.empty() && m_entries.front().isSettled)
    {
        const Entry& first = m_entries.front();
        if (!first.version || Simulator::Now() + first.airTime > first.job.deadline)
        {
            EndFirst(first.version ? Fate::TOO_LATE : Fate::NOT_PULLED);
            continue;
        }
        m_isSending = true;
        m_sender.Send(first.job.session, first.job.object, *first.version, first.job.bytes, [this] {
            m_isSending = false;
            EndFirst(Fate::SENT);
            Advance();
        });
    }

    constexpr size_t PULLED_AHEAD = 16;
    while (m_pullsStarted < std::min(PULLED_AHEAD, m_entries.size()))
    {
        // A deque's entries stay in place, and this one cannot leave before it is settled.
        Entry& entry = m_entries[m_pullsStarted++];
        m_pull(entry.job, [this, &entry](std::optional<ObjectVersion> version) {
            entry.isSettled = true;
            entry.version = version;
            Advance();
        });
    }
}

void
BroadcastQueue::EndFirst(Fate fate)
{
    const Entry first = m_entries.front();
    m_entries.pop_front();
    --m_pullsStarted;
    m_backlog -= first.airTime;
    m_onDone(first.job, fate, first.version.value_or(0));
}

} // namespace ns3::cdn
