// SPDX-License-Identifier: GPL-2.0-only

// S3-FIFO: new objects wait in a small queue. Those hit twice there move to the main queue; the
// rest are evicted and remembered as ghosts, which go straight to the main queue if they come back.
// Amortised constant time. Yang et al., "FIFO Queues are All You Need for Cache Eviction", 2023.
//
// Two rules follow the authors' libCacheSim rather than their paper: an object larger than the
// small queue is not admitted, and until the first eviction a full small queue overflows into the
// main one.

#include "ns3/cdn-slot-queue.h"
#include "ns3/cdn-strategy.h"
#include "ns3/double.h"

#include <algorithm>
#include <list>
#include <unordered_map>
#include <vector>

namespace ns3::cdn
{

class S3FifoCache : public Cache
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::cdn::S3FifoCache")
                .SetParent<Cache>()
                .SetGroupName("Cdn")
                .AddConstructor<S3FifoCache>()
                .AddAttribute("SmallShare",
                              "The share of the capacity that the small queue takes.",
                              DoubleValue(0.1),
                              MakeDoubleAccessor(&S3FifoCache::m_smallShare),
                              MakeDoubleChecker<double>(0.001, 0.999));
        return tid;
    }

  private:
    static constexpr uint8_t HITS_TO_PROMOTE = 2;
    static constexpr uint8_t MAX_HITS = 3;

    struct SlotState
    {
        uint8_t hits;
        bool inSmall;
    };

    struct Ghost
    {
        ObjectId object;
        uint64_t bytes;
    };

    bool Admits(ObjectId /* object */, uint64_t bytes) const override
    {
        return bytes <= GetSmallCapacity();
    }

    void OnInsert(Slot slot) override
    {
        if (slot >= m_states.size())
        {
            m_states.resize(size_t{slot} + 1);
        }
        const bool overflows = !m_hasEvicted && m_smallBytes >= GetSmallCapacity();
        const bool wasGhost = ForgetGhost(GetObjectIn(slot));
        Enqueue(slot, {0, !wasGhost && !overflows});
    }

    void OnHit(Slot slot) override
    {
        m_states[slot].hits = std::min<uint8_t>(m_states[slot].hits + 1, MAX_HITS);
    }

    void OnRemove(Slot slot) override
    {
        Dequeue(slot);
    }

    Slot ChooseVictim() override
    {
        m_hasEvicted = true;
        const bool mainOverflows = GetUsedBytes() - m_smallBytes > GetMainCapacity();
        const Slot victim = mainOverflows ? NO_SLOT : ChooseFromSmall();
        return victim != NO_SLOT ? victim : ChooseFromMain();
    }

    /// NO_SLOT if every object in the small queue has earned its place in the main one.
    Slot ChooseFromSmall()
    {
        Slot slot = m_small.GetOldest();
        for (; slot != NO_SLOT && m_states[slot].hits >= HITS_TO_PROMOTE;
             slot = m_small.GetOldest())
        {
            Dequeue(slot);
            Enqueue(slot, {0, false});
        }
        if (slot != NO_SLOT)
        {
            RememberGhost({GetObjectIn(slot), GetBytesIn(slot)});
        }
        return slot;
    }

    Slot ChooseFromMain()
    {
        Slot slot = m_main.GetOldest();
        for (; m_states[slot].hits > 0; slot = m_main.GetOldest())
        {
            --m_states[slot].hits;
            m_main.Remove(slot);
            m_main.Add(slot);
        }
        return slot;
    }

    void Enqueue(Slot slot, SlotState state)
    {
        m_states[slot] = state;
        (state.inSmall ? m_small : m_main).Add(slot);
        m_smallBytes += state.inSmall ? GetBytesIn(slot) : 0;
    }

    void Dequeue(Slot slot)
    {
        const bool inSmall = m_states[slot].inSmall;
        (inSmall ? m_small : m_main).Remove(slot);
        m_smallBytes -= inSmall ? GetBytesIn(slot) : 0;
    }

    void RememberGhost(const Ghost& ghost)
    {
        m_ghostIndex[ghost.object] = m_ghosts.insert(m_ghosts.end(), ghost);
        m_ghostBytes += ghost.bytes;
        while (m_ghostBytes > GetMainCapacity())
        {
            ForgetGhost(m_ghosts.front().object);
        }
    }

    bool ForgetGhost(ObjectId object)
    {
        const auto found = m_ghostIndex.find(object);
        if (found == m_ghostIndex.end())
        {
            return false;
        }
        m_ghostBytes -= found->second->bytes;
        m_ghosts.erase(found->second);
        m_ghostIndex.erase(found);
        return true;
    }

    uint64_t GetSmallCapacity() const
    {
        return static_cast<uint64_t>(m_smallShare * static_cast<double>(GetCapacity()));
    }

    uint64_t GetMainCapacity() const
    {
        return GetCapacity() - GetSmallCapacity();
    }

    double m_smallShare{0};
    SlotQueue m_small;
    SlotQueue m_main;
    std::vector<SlotState> m_states;
    uint64_t m_smallBytes{0};
    bool m_hasEvicted{false};
    std::list<Ghost> m_ghosts;
    std::unordered_map<ObjectId, std::list<Ghost>::iterator> m_ghostIndex;
    uint64_t m_ghostBytes{0};
};

CDN_REGISTER_STRATEGY(
    S3FifoCache,
    "s3-fifo",
    "Tries new objects in a small queue, and keeps those that are requested again.");

} // namespace ns3::cdn
