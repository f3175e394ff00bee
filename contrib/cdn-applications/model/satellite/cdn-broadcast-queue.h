// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BROADCAST_QUEUE_H
#define CDN_BROADCAST_QUEUE_H

#include "ns3/cdn-alc-sender.h"
#include "ns3/cdn-object-fields.h"

#include <deque>
#include <functional>
#include <optional>

namespace ns3::cdn
{

/// Objects on their way to the satellite, in the order given. Each is pulled shortly before its
/// turn, so that the link stays busy and what goes up is recent.
class BroadcastQueue
{
  public:
    struct Job
    {
        ObjectId object;
        uint64_t bytes;
        uint32_t session;
        Time deadline; ///< for its last packet
    };

    enum class Fate : uint8_t
    {
        SENT,
        TOO_LATE,
        NOT_PULLED,
    };

    /// Takes the version that was pulled, or nothing after a failure.
    using PullDone = std::function<void(std::optional<ObjectVersion>)>;
    /// Must not call back at once, nor after the queue has gone.
    using Pull = std::function<void(const Job& job, PullDone onDone)>;
    using JobDone = std::function<void(const Job& job, Fate fate, ObjectVersion version)>;

    BroadcastQueue(AlcSender& sender, Pull pull, JobDone onDone);

    /// Refuses a job that what is queued already would keep beyond its deadline.
    bool Add(const Job& job);

  private:
    struct Entry
    {
        Job job;
        Time airTime;
        bool isSettled{false};
        std::optional<ObjectVersion> version{};
    };

    void Advance();
    void EndFirst(Fate fate);

    AlcSender& m_sender;
    Pull m_pull;
    JobDone m_onDone;
    std::deque<Entry> m_entries;
    size_t m_pullsStarted{0}; ///< from the front
    Time m_backlog;
    bool m_isSending{false};
};

} // namespace ns3::cdn

#endif // CDN_BROADCAST_QUEUE_H
