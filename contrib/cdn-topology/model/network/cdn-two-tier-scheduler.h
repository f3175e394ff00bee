// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TWO_TIER_SCHEDULER_H
#define CDN_TWO_TIER_SCHEDULER_H

#include "ns3/scheduler.h"

#include <map>
#include <vector>

namespace ns3::cdn
{

/// An event queue for runs with a few packets on their way and many timers, most of which will
/// be cancelled. Events that are due soon stand in a small heap, the others in a tree. They come
/// out in the same order as from any ns-3 scheduler.
class TwoTierScheduler : public Scheduler
{
  public:
    static TypeId GetTypeId();

    TwoTierScheduler();

    void Insert(const Event& event) override;
    bool IsEmpty() const override;
    Event PeekNext() const override;
    Event RemoveNext() override;
    void Remove(const Event& event) override;

  private:
    bool IsNextSoon() const;

    std::vector<Event> m_soon;
    std::map<EventKey, EventImpl*> m_later;
    uint64_t m_now = 0;
    uint64_t m_horizon;
};

} // namespace ns3::cdn

#endif
