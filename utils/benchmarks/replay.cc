// SPDX-License-Identifier: GPL-2.0-only

// Times the replay of one in-memory trace through our LRU cache and through a textbook one.

#include "cpu-time.h"

#include "ns3/cdn-random.h"
#include "ns3/cdn-replay.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <cstdio>
#include <list>
#include <unordered_map>

using namespace ns3::cdn;

namespace
{

constexpr size_t OBJECTS = 1'000'000;
constexpr size_t REQUESTS = 10'000'000;
constexpr uint64_t MAX_OBJECT_BYTES = 60'000;
constexpr uint64_t CAPACITY = OBJECTS * MAX_OBJECT_BYTES / 20; // a tenth of the catalogue

ReplayTrace
DrawTrace()
{
    Random random(streams::REQUESTS);
    std::vector<double> shares = ZipfProbabilities(OBJECTS, 0.8);
    random.Shuffle(shares);
    const AliasTable table(shares);
    ReplayTrace trace{std::vector<ObjectId>(REQUESTS), std::vector<uint64_t>(OBJECTS)};
    std::generate(trace.requests.begin(), trace.requests.end(), [&] { return table.Draw(random); });
    std::generate(trace.sizes.begin(), trace.sizes.end(), [&] {
        return 1 + random.Index(MAX_OBJECT_BYTES);
    });
    return trace;
}

uint64_t
CountTextbookMisses(const ReplayTrace& trace)
{
    std::list<std::pair<ObjectId, uint64_t>> order;
    std::unordered_map<ObjectId, decltype(order)::iterator> index;
    uint64_t used = 0;
    uint64_t misses = 0;
    for (const ObjectId object : trace.requests)
    {
        if (const auto found = index.find(object); found != index.end())
        {
            order.splice(order.begin(), order, found->second);
            continue;
        }
        ++misses;
        index[object] = order.emplace(order.begin(), object, trace.sizes[object]);
        for (used += trace.sizes[object]; used > CAPACITY; order.pop_back())
        {
            used -= order.back().second;
            index.erase(order.back().first);
        }
    }
    return misses;
}

} // namespace

int
main()
{
    const ReplayTrace trace = DrawTrace();
    const auto cache = CreateStrategy<Cache>("lru");
    cache->SetCapacity(CAPACITY);

    uint64_t misses = 0;
    uint64_t textbookMisses = 0;
    const double ours = CpuSecondsOf([&] { misses = Replay(trace, *cache).misses; });
    const double textbook = CpuSecondsOf([&] { textbookMisses = CountTextbookMisses(trace); });
    if (textbookMisses != misses)
    {
        std::fputs("the two caches disagree\n", stderr);
        return 1;
    }
    std::printf("{\"requests\": %zu, \"ours_s\": %g, \"textbook_s\": %g}\n",
                REQUESTS,
                ours,
                textbook);
    return 0;
}
