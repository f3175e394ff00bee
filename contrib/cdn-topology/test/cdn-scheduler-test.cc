// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-random.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-two-tier-scheduler.h"
#include "ns3/map-scheduler.h"

namespace ns3::cdn
{
namespace
{

CDN_TEST("cdn-scheduler", "events come out in the order of ns-3's own scheduler")
{
    Random random(1);
    const auto ours = CreateObject<TwoTierScheduler>();
    const auto theirs = CreateObject<MapScheduler>();
    std::map<uint32_t, Scheduler::Event> pending;
    uint64_t now = 0;
    for (uint32_t step = 1; step <= 20000 || !pending.empty(); ++step)
    {
        if (step <= 20000 && (pending.empty() || random.Chance(0.51)))
        {
            // Steps of 20 ms give many ties, on both sides of the horizon.
            pending[step] = {nullptr, {now + random.Index(12) * 20000000, step, 0}};
            ours->Insert(pending[step]);
            theirs->Insert(pending[step]);
        }
        else if (random.Chance(0.2))
        {
            const auto removed =
                std::next(pending.begin(), static_cast<int>(random.Index(pending.size())));
            ours->Remove(removed->second);
            theirs->Remove(removed->second);
            pending.erase(removed);
        }
        else
        {
            const Scheduler::EventKey next = theirs->RemoveNext().key;
            CDN_CHECK_EQ(ours->PeekNext().key.m_uid, next.m_uid);
            CDN_CHECK_EQ(ours->RemoveNext().key.m_uid, next.m_uid);
            now = next.m_ts;
            pending.erase(next.m_uid);
        }
        CDN_CHECK_EQ(ours->IsEmpty(), pending.empty());
    }
}

} // namespace
} // namespace ns3::cdn
