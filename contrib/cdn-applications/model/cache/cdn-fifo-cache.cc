// SPDX-License-Identifier: GPL-2.0-only

// First in, first out. Constant time per request.

#include "ns3/cdn-slot-queue.h"
#include "ns3/cdn-strategy.h"

namespace ns3::cdn
{

class FifoCache : public Cache
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::FifoCache")
                                .SetParent<Cache>()
                                .SetGroupName("Cdn")
                                .AddConstructor<FifoCache>();
        return tid;
    }

  private:
    void OnInsert(Slot slot) override
    {
        m_queue.Add(slot);
    }

    void OnHit(Slot /* slot */) override
    {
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

CDN_REGISTER_STRATEGY(FifoCache, "fifo", "Evicts the object that was stored first.");

} // namespace ns3::cdn
