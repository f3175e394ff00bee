// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-cache-test.h"

#include "ns3/cdn-lru-curve.h"
#include "ns3/cdn-miss-bound.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-trace-sample.h"

#include <map>
#include <set>
#include <utility>

namespace ns3::cdn
{

namespace
{

CDN_TEST("cdn-replay",
         "one pass gives the misses of lru at every capacity, even below an object's size")
{
    Random random(7);
    for (const uint64_t maxSize : {1, 30, 2000})
    {
        const ReplayTrace warmUp = DrawZipfTrace(ZipfProbabilities(150, 0.7), 500, maxSize, random);
        ReplayTrace trace = DrawZipfTrace(ZipfProbabilities(150, 0.7), 3000, maxSize, random);
        trace.sizes = warmUp.sizes;
        std::vector<uint64_t> capacities = SpreadCapacities(1, 150 * maxSize, 25);
        capacities.insert(capacities.end(), {0, 1});
        LruCurve curve(capacities);
        for (const ReplayTrace* part : {&warmUp, &std::as_const(trace)})
        {
            for (const ObjectId object : part->requests)
            {
                curve.Request(object, trace.sizes[object], part == &trace);
            }
        }
        curve.Pass(7);
        CDN_CHECK_EQ(curve.GetPoints().size(), capacities.size() - 1);
        for (const CurvePoint& point : curve.GetPoints())
        {
            const Ptr<Cache> cache = MakeCache("lru", point.capacity);
            Replay(warmUp, *cache);
            const MissCount count = Replay(trace, *cache);
            CDN_CHECK_EQ(point.count.misses, count.misses + 1);
            CDN_CHECK_EQ(point.count.bytes, count.bytes + 7);
            CDN_CHECK_NEAR(point.missRatio, (count.misses + 1) / 3001.0, 1e-12);
        }
    }
}

/// One request a nanosecond.
StoredTrace
StoreTimed(const ReplayTrace& trace)
{
    StoredTrace stored(true);
    stored.sizes = trace.sizes;
    for (const ObjectId object : trace.requests)
    {
        stored.Add(object, static_cast<int64_t>(stored.GetLength()));
    }
    return stored;
}

/// Tries every set of objects that a cache could keep after each request, for the fewest misses or
/// missed bytes. A state has each object's expiry, or 0 if it is not held.
uint64_t
FindOptimum(const StoredTrace& trace, uint64_t capacity, bool countsBytes)
{
    std::map<std::vector<int64_t>, uint64_t> costs{{std::vector<int64_t>(trace.sizes.size()), 0}};
    trace.ForEach([&](const StoredRequest& request) {
        for (const auto& [before, spent] : std::exchange(costs, {}))
        {
            std::vector<int64_t> state = before;
            uint64_t cost = spent;
            if (state[request.object] <= request.timeNs)
            {
                state[request.object] = trace.GetExpiryNs(request);
                cost += request.counted ? (countsBytes ? request.bytes : 1) : 0;
            }
            for (uint32_t keep = 0; keep < 1U << state.size(); ++keep)
            {
                std::vector<int64_t> after = state;
                uint64_t bytes = 0;
                for (size_t object = 0; object < state.size(); ++object)
                {
                    after[object] *= (keep >> object) & 1;
                    bytes += after[object] > 0 ? trace.sizes[object] : 0;
                }
                if (bytes <= capacity)
                {
                    uint64_t& best = costs.emplace(after, cost).first->second;
                    best = std::min(best, cost);
                }
            }
        }
    });
    return costs.begin()->second; // of the empty cache, which any other can become
}

CDN_TEST("cdn-replay", "Belady is optimal for equal sizes, and no worse than compulsory given room")
{
    Random random(4);
    for (size_t instance = 0; instance < 60; ++instance)
    {
        const ReplayTrace trace = DrawZipfTrace(ZipfProbabilities(6, 0.3), 12, 1, random);
        const size_t room = instance % 4;
        CDN_CHECK_EQ(ReplayBelady(trace, room).misses, FindOptimum(StoreTimed(trace), room, false));
        const std::set<ObjectId> distinct(trace.requests.begin(), trace.requests.end());
        CDN_CHECK_EQ(CountCompulsoryMisses(trace).misses, distinct.size());
        CDN_CHECK_EQ(ReplayBelady(trace, 6).misses, distinct.size());
    }
}

CDN_TEST("cdn-replay", "the bound is at most the optimum, with warm-ups and lifetimes too")
{
    Random random(8);
    int reached = 0;
    for (int instance = 0; instance < 150; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        StoredTrace trace = StoreTimed(DrawZipfTrace(ZipfProbabilities(4, 0.3), 12, 9, random));
        trace.warmUp = instance % 2 == 0 ? 0 : random.Index(8);
        for (size_t object = 0; instance % 3 == 0 && object < 4; ++object)
        {
            trace.lifetimesNs.push_back(static_cast<int64_t>(1 + random.Index(8)));
        }
        const uint64_t capacity = random.Index(20);
        const MissCount bound = MissBound(trace).At(capacity);
        const uint64_t fewest = FindOptimum(trace, capacity, false);
        CDN_CHECK_LE(bound.misses, fewest);
        CDN_CHECK_LE(bound.bytes, FindOptimum(trace, capacity, true));
        CDN_CHECK_LE(fewest, CountMisses(trace, *MakeCache("lru", capacity)).misses);
        reached += bound.misses == fewest && fewest > FindMissRange(trace).least.misses ? 1 : 0;
    }
    CDN_CHECK_LT(10, reached);
}

CDN_TEST("cdn-replay", "the bound is the paper's, which sorts all intervals")
{
    Random random(9);
    const ReplayTrace trace = DrawZipfTrace(ZipfProbabilities(3000, 0.8), 40000, 100000, random);
    const StoredTrace stored = StoreTimed(trace);
    const MissBound bound(stored);
    for (const bool countsBytes : {false, true})
    {
        std::multimap<double, double> gains; // by their price
        std::map<ObjectId, size_t> lastUses;
        double total = 0;
        for (size_t position = 0; position < trace.requests.size(); ++position)
        {
            const ObjectId object = trace.requests[position];
            const auto size = static_cast<double>(trace.sizes[object]);
            const double gain = countsBytes ? size : 1;
            total += gain;
            if (lastUses.count(object) > 0)
            {
                gains.emplace(size * static_cast<double>(position - lastUses[object]) / gain, gain);
            }
            lastUses[object] = position;
        }
        for (const uint64_t capacity : {100'000, 3'000'000, 30'000'000, 300'000'000})
        {
            double budget = static_cast<double>(capacity) * 40000;
            double misses = total;
            for (const auto& [price, gain] : gains)
            {
                const double bought = std::min(gain, budget / price);
                misses -= bought;
                budget -= bought * price;
            }
            const MissCount count = bound.At(capacity);
            CDN_CHECK_NEAR(countsBytes ? count.bytes : count.misses, misses, 1 + 1e-6 * total);
        }
    }
}

CDN_TEST("cdn-replay", "Belady sees across the blocks of a stored trace")
{
    // In a loop over 10 objects with room for 6, the best is to keep the same 6.
    ReplayTrace trace{{}, std::vector<uint64_t>(10, 1)};
    for (ObjectId request = 0; request < 10 * StoredTrace::BLOCK / 4; ++request)
    {
        trace.requests.push_back(request % 10);
    }
    CDN_CHECK_EQ(ReplayBelady(trace, 6).misses, 6 + trace.requests.size() * 4 / 10);
}

CDN_TEST("cdn-replay", "a sample of the chosen step gives the miss ratios within 0.01")
{
    Random random(10);
    StoredTrace trace =
        StoreTimed(DrawZipfTrace(ZipfProbabilities(60000, 0.7), 300000, 1000, random));
    trace.warmUp = 50000;
    const MissCount all = FindMissRange(trace).most;
    const TraceSampler sampler(trace, random);
    CDN_CHECK_EQ(sampler.ChooseStep(100'000), 1);
    for (const uint64_t capacity : {3'000'000, 12'000'000})
    {
        CDN_CHECK_LE(2, sampler.ChooseStep(capacity));
        const TraceSample sample = sampler.Draw(sampler.ChooseStep(capacity));
        for (const char* policy : {"lru", "s3-fifo", "gdsf"})
        {
            const test::Context context(policy);
            const MissCount exact = CountMisses(trace, *MakeCache(policy, capacity));
            const Ptr<Cache> cache = MakeCache(policy, 0);
            sample.Shrink(*cache, capacity);
            const MissCount estimate = sample.Extrapolate(CountMisses(sample.GetTrace(), *cache));
            CDN_CHECK_NEAR(estimate.misses, exact.misses, 0.01 * static_cast<double>(all.misses));
            CDN_CHECK_NEAR(estimate.bytes, exact.bytes, 0.01 * static_cast<double>(all.bytes));
        }
    }
}

} // namespace

} // namespace ns3::cdn
