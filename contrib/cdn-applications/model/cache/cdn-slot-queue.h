// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SLOT_QUEUE_H
#define CDN_SLOT_QUEUE_H

#include "ns3/cdn-cache.h"

#include <vector>

namespace ns3::cdn
{

/// A queue of a cache's slots from which any member can be removed in constant time.
class SlotQueue
{
  public:
    using Slot = Cache::Slot;

    /// NO_SLOT when the queue is empty.
    Slot GetOldest() const
    {
        return m_links[0].newer - 1;
    }

    /// NO_SLOT for the newest member.
    Slot GetNewer(Slot slot) const
    {
        return m_links[slot + 1].newer - 1;
    }

    /// Makes a slot that is not in the queue its newest member.
    void Add(Slot slot)
    {
        const uint32_t link = slot + 1;
        if (link >= m_links.size())
        {
            m_links.resize(size_t{link} + 1);
        }
        const uint32_t newest = m_links[0].older;
        m_links[link] = {newest, 0};
        m_links[newest].newer = link;
        m_links[0].older = link;
    }

    void Remove(Slot slot)
    {
        const Link link = m_links[slot + 1];
        m_links[link.older].newer = link.newer;
        m_links[link.newer].older = link.older;
    }

  private:
    struct Link
    {
        uint32_t older;
        uint32_t newer;
    };

    // A ring closed by link 0, so that its ends need no branches. Slot n has link n + 1, which
    // makes link 0 that of NO_SLOT.
    std::vector<Link> m_links{Link{0, 0}};
};

} // namespace ns3::cdn

#endif // CDN_SLOT_QUEUE_H
