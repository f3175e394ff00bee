// SPDX-License-Identifier: GPL-2.0-only

// SIEVE: a hand sweeps from the oldest object to the newest, sparing those that were hit since it
// last passed. Amortised constant time. Zhang et al., "SIEVE is Simpler than LRU", 2024.

#include "ns3/cdn-slot-queue.h"
#include "ns3/cdn-strategy.h"

#include <vector>

namespace ns3::cdn
{

class SieveCache : public Cache
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::SieveCache")
                                .SetParent<Cache>()
                                .SetGroupName("Cdn")
                                .AddConstructor<SieveCache>();
        return tid;
    }

  private:
    void OnInsert(Slot slot) override
    {
        if (slot >= m_visited.size())
        {
            m_visited.resize(size_t{slot} + 1);
        }
        m_visited[slot] = false;
        m_queue.Add(slot);
    }

    void OnHit(Slot slot) override
    {
        m_visited[slot] = true;
    }

    void OnRemove(Slot slot) override
    {
        if (m_hand == slot)
        {
            m_hand = m_queue.GetNewer(slot);
        }
        m_queue.Remove(slot);
    }

    Slot ChooseVictim() override
    {
        while (m_hand == NO_SLOT || m_visited[m_hand])
        {
            if (m_hand == NO_SLOT)
            {
                m_hand = m_queue.GetOldest();
            }
            else
            {
                m_visited[m_hand] = false;
                m_hand = m_queue.GetNewer(m_hand);
            }
        }
        return m_hand;
    }

    SlotQueue m_queue;
    std::vector<bool> m_visited;
    Slot m_hand{NO_SLOT};
};

CDN_REGISTER_STRATEGY(SieveCache,
                      "sieve",
                      "Evicts the next object not requested since a sweeping hand last passed it.");

} // namespace ns3::cdn
