// SPDX-License-Identifier: GPL-2.0-only

// Least recently used. Constant time per request.

#include "ns3/cdn-slot-queue.h"
#include "ns3/cdn-strategy.h"

namespace ns3::cdn
{

class LruCache : public Cache
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::LruCache")
                                .SetParent<Cache>()
                                .SetGroupName("Cdn")
                                .AddConstructor<LruCache>();
        return tid;
    }

  private:
    void OnInsert(Slot slot) override
    {
        m_queue.Add(slot);
    }

    void OnHit(Slot slot) override
    {
        m_queue.Remove(slot);
        m_queue.Add(slot);
    }

    void OnRemove(Slot slot) override
    {
        m_queue.Remove(slot);
    }

    Slot ChooseVictim() override
    {
        return m_queue.GetOldest();
    }

    SlotQueue m_queue;
};

CDN_REGISTER_STRATEGY(LruCache, "lru", "Evicts the least recently used object.");

} // namespace ns3::cdn
