// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-cache.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-replay.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-test.h"

#include <algorithm>
#include <array>
#include <bitset>
#include <cmath>
#include <set>

namespace ns3::cdn
{
namespace
{

Ptr<Cache>
MakeCache(const std::string& description, uint64_t capacity)
{
    Ptr<Cache> cache = CreateStrategy<Cache>(description);
    cache->SetCapacity(capacity);
    return cache;
}

ReplayTrace
DrawZipfTrace(const std::vector<double>& shares, size_t requests, uint64_t maxSize, Random& random)
{
    ReplayTrace trace;
    for (size_t object = 0; object < shares.size(); ++object)
    {
        trace.sizes.push_back(1 + random.Index(maxSize));
    }
    const AliasTable table(shares);
    trace.requests.resize(requests);
    std::generate(trace.requests.begin(), trace.requests.end(), [&] { return table.Draw(random); });
    return trace;
}

/// The policies as their papers word them: one array, oldest first, searched at every step.
class LiteralCache
{
  public:
    LiteralCache(std::string policy, uint64_t capacity)
        : m_policy(std::move(policy)),
          m_free(capacity)
    {
    }

    bool Request(ObjectId object, uint64_t bytes)
    {
        size_t index = Find(object);
        const bool hit = index < m_items.size();
        if (!hit)
        {
            while (m_free < bytes)
            {
                EraseAt(ChooseVictim());
            }
            m_free -= bytes;
            index = m_items.size();
            m_items.push_back({object, bytes});
        }
        Item& item = m_items[index];
        item.visited = hit;
        item.requests += 1;
        item.lastUse = ++m_clock;
        item.value = m_inflation + item.requests / static_cast<double>(bytes);
        return hit;
    }

    void Erase(ObjectId object)
    {
        if (const size_t index = Find(object); index < m_items.size())
        {
            EraseAt(index);
        }
    }

  private:
    struct Item
    {
        ObjectId object;
        uint64_t bytes;
        double requests{0};
        double value{0};
        uint64_t lastUse{0};
        bool visited{false};
    };

    size_t Find(ObjectId object) const
    {
        const auto isIt = [object](const Item& item) { return item.object == object; };
        return std::find_if(m_items.begin(), m_items.end(), isIt) - m_items.begin();
    }

    size_t ChooseVictim()
    {
        if (m_policy == "fifo")
        {
            return 0;
        }
        if (m_policy == "sieve")
        {
            for (; m_items[m_hand].visited; m_hand = (m_hand + 1) % m_items.size())
            {
                m_items[m_hand].visited = false;
            }
            return m_hand;
        }
        const bool isLfu = m_policy == "lfu";
        const bool isGdsf = m_policy == "gdsf";
        const auto key = [=](const Item& item) {
            return std::pair((isLfu ? item.requests : 0) + (isGdsf ? item.value : 0), item.lastUse);
        };
        const auto victim = std::min_element(
            m_items.begin(),
            m_items.end(),
            [&](const Item& one, const Item& other) { return key(one) < key(other); });
        m_inflation = victim->value;
        return victim - m_items.begin();
    }

    void EraseAt(size_t index)
    {
        m_free += m_items[index].bytes;
        m_items.erase(m_items.begin() + static_cast<ptrdiff_t>(index));
        m_hand -= index < m_hand ? 1 : 0;
        m_hand = m_hand < m_items.size() ? m_hand : 0;
    }

    std::string m_policy;
    uint64_t m_free;
    std::vector<Item> m_items;
    size_t m_hand{0};
    uint64_t m_clock{0};
    double m_inflation{0};
};

CDN_TEST("cdn-cache", "each policy hits exactly when its literal version does")
{
    Random random(1);
    for (const std::string policy : {"lru", "fifo", "lfu", "gdsf", "sieve"})
    {
        for (const uint64_t capacity : {20, 70, 300})
        {
            const test::Context context(policy + " of " + std::to_string(capacity));
            const ReplayTrace trace = DrawZipfTrace(ZipfProbabilities(80, 0.8), 3000, 20, random);
            const Ptr<Cache> cache = MakeCache(policy, capacity);
            LiteralCache literal(policy, capacity);
            for (const ObjectId object : trace.requests)
            {
                if (random.Chance(0.05))
                {
                    cache->Erase(object);
                    literal.Erase(object);
                    continue;
                }
                CDN_CHECK_EQ(cache->Lookup(object), literal.Request(object, trace.sizes[object]));
                CDN_CHECK(cache->Insert(object, trace.sizes[object]));
            }
        }
    }
}

void
ForgetEvicted(std::set<ObjectId>* held, ObjectId object, uint64_t /* bytes */)
{
    CDN_CHECK_EQ(held->erase(object), 1);
}

void
ApplyRandomCall(Cache& cache, ObjectId object, std::set<ObjectId>& held, Random& random)
{
    const double draw = random.Uniform();
    if (draw < 0.002)
    {
        cache.Clear();
        held.clear();
    }
    else if (draw < 0.01)
    {
        cache.SetCapacity(random.Index(400));
    }
    else if (draw < 0.1)
    {
        CDN_CHECK_EQ(cache.Erase(object), held.erase(object) == 1);
    }
    else if (!cache.Lookup(object) &&
             (draw < 0.2 ? cache.Push(object, object) : cache.Insert(object, object)))
    {
        held.insert(object);
    }
}

CDN_TEST("cdn-cache", "the books balance whatever is called")
{
    Random random(2);
    for (const StrategyInfo& policy : ListStrategies(Cache::GetTypeId()))
    {
        const test::Context context(policy.name);
        const Ptr<Cache> cache = MakeCache(policy.name, 200);
        std::set<ObjectId> held;
        cache->TraceConnectWithoutContext("Evict", MakeBoundCallback(&ForgetEvicted, &held));
        for (int step = 0; step < 5000; ++step)
        {
            // An object's id is also its size, so 0 is among the sizes.
            ApplyRandomCall(*cache, random.Index(40), held, random);
            uint64_t bytes = 0;
            for (const ObjectId object : cache->GetContents())
            {
                CDN_CHECK_EQ(held.count(object), 1);
                bytes += object;
            }
            CDN_CHECK_EQ(cache->GetContents().size(), held.size());
            CDN_CHECK_EQ(cache->GetUsedBytes(), bytes);
            CDN_CHECK_LE(bytes, cache->GetCapacity());
        }
    }
}

CDN_TEST("cdn-cache", "ids that are far apart hit as neighbouring ones do")
{
    const std::array caches{CreateStrategy<Cache>("lru"), CreateStrategy<Cache>("lru")};
    caches[0]->SetCapacity(10);
    caches[1]->SetCapacity(10);
    Random random(5);
    for (ObjectId request = 0; request < 2000; ++request)
    {
        const auto near = static_cast<ObjectId>(request < 5 ? request : random.Index(40));
        const ObjectId far = near * near * near * 60000;
        CDN_CHECK_EQ(caches[1]->Lookup(far), caches[0]->Lookup(near));
        caches[0]->Insert(near, 1);
        caches[1]->Insert(far, 1);
    }
    CDN_CHECK_EQ(caches[1]->GetContents().size(), 10);
}

CDN_TEST("cdn-cache", "an object that cannot fit evicts nothing, and a resized one is replaced")
{
    const Ptr<Cache> cache = MakeCache("lru", 100);
    cache->Insert(1, 60);
    CDN_CHECK(!cache->Insert(2, 101));
    CDN_CHECK(cache->Contains(1));
    CDN_CHECK(cache->Insert(1, 100));
    CDN_CHECK_EQ(cache->GetUsedBytes(), 100);
}

CDN_TEST("cdn-cache", "admission by size binds Insert and not Push")
{
    const Ptr<Cache> cache = MakeCache("fifo[MaxObjectSize=10]", 100);
    CDN_CHECK(cache->Insert(1, 10));
    CDN_CHECK(!cache->Insert(2, 11));
    CDN_CHECK(cache->Push(2, 11));
    CDN_CHECK(cache->Insert(2, 11));
    CDN_CHECK(cache->Contains(2));
}

CDN_TEST("cdn-cache", "admission on the second hit starts again after an eviction")
{
    const Ptr<Cache> cache = MakeCache("lru[MinRequests=2]", 1);
    const ReplayTrace trace{{0, 0, 0, 1, 0, 1, 1, 0, 0, 0}, {1, 1}};
    // Hits: the third and fifth requests, the seventh and the last.
    CDN_CHECK_EQ(Replay(trace, *cache).misses, 6);
}

CDN_TEST("cdn-cache", "s3-fifo keeps repeated objects and returning ghosts through a scan")
{
    const Ptr<Cache> cache = MakeCache("s3-fifo", 20);
    ReplayTrace trace{{}, std::vector<uint64_t>(300, 1)};
    const auto scan = [&trace](ObjectId from, ObjectId to) {
        for (ObjectId object = from; object < to; ++object)
        {
            trace.requests.push_back(object);
        }
    };
    scan(100, 125);
    trace.requests.insert(trace.requests.end(), {0, 0, 0, 1, 1, 2});
    scan(125, 130);
    trace.requests.push_back(2);
    scan(130, 300);
    Replay(trace, *cache);
    CDN_CHECK(cache->Contains(0));
    CDN_CHECK(!cache->Contains(1));
    CDN_CHECK(cache->Contains(2));
}

/// Che, Tung and Wang, 2002: an object stays for one characteristic time after each request.
double
PredictLruHitRatio(const std::vector<double>& shares, const ReplayTrace& trace, double capacity)
{
    double low = 0;
    double high = 1e7;
    double hitRatio = 0;
    for (int step = 0; step < 40; ++step)
    {
        const double time = (low + high) / 2;
        double bytes = 0;
        hitRatio = 0;
        for (size_t object = 0; object < shares.size(); ++object)
        {
            const double held = 1 - std::exp(-shares[object] * time);
            bytes += held * static_cast<double>(trace.sizes[object]);
            hitRatio += held * shares[object];
        }
        (bytes < capacity ? low : high) = time;
    }
    return hitRatio;
}

CDN_TEST("cdn-cache", "lru under Zipf requests agrees with Che's approximation")
{
    Random random(3);
    for (const double exponent : {0.6, 0.8, 1.1})
    {
        const std::vector<double> shares = ZipfProbabilities(2000, exponent);
        const ReplayTrace trace = DrawZipfTrace(shares, 200000, 1000, random);
        for (const uint64_t capacity : {20000, 100000, 400000})
        {
            const Ptr<Cache> cache = MakeCache("lru", capacity);
            Replay(trace, *cache);
            const double missRatio = static_cast<double>(Replay(trace, *cache).misses) / 200000;
            CDN_CHECK_NEAR(1 - missRatio,
                           PredictLruHitRatio(shares, trace, static_cast<double>(capacity)),
                           0.01);
        }
    }
}

/// Tries every decision. `held` has a bit per object.
uint64_t
FewestMisses(const std::vector<ObjectId>& requests, size_t next, std::bitset<8> held, size_t room)
{
    while (next < requests.size() && held[requests[next]])
    {
        ++next;
    }
    if (next == requests.size())
    {
        return 0;
    }
    held.set(requests[next]);
    if (held.count() <= room)
    {
        return 1 + FewestMisses(requests, next + 1, held, room);
    }
    uint64_t fewest = UINT64_MAX;
    for (size_t victim = 0; victim < held.size(); ++victim)
    {
        if (held[victim])
        {
            fewest = std::min(
                fewest,
                FewestMisses(requests, next + 1, std::bitset<8>(held).reset(victim), room));
        }
    }
    return 1 + fewest;
}

CDN_TEST("cdn-cache", "Belady is optimal for equal sizes, and no worse than compulsory given room")
{
    Random random(4);
    for (size_t instance = 0; instance < 60; ++instance)
    {
        const ReplayTrace trace = DrawZipfTrace(ZipfProbabilities(6, 0.3), 12, 1, random);
        const size_t room = instance % 4;
        CDN_CHECK_EQ(ReplayBelady(trace, room).misses, FewestMisses(trace.requests, 0, {}, room));
        const std::set<ObjectId> distinct(trace.requests.begin(), trace.requests.end());
        CDN_CHECK_EQ(CountCompulsoryMisses(trace).misses, distinct.size());
        CDN_CHECK_EQ(ReplayBelady(trace, 6).misses, distinct.size());
    }
}

} // namespace
} // namespace ns3::cdn
