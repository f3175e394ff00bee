// SPDX-License-Identifier: GPL-2.0-only

#include "../model/network/cdn-train-queue.h"
#include "cdn-test-traffic.h"

#include "ns3/cdn-express-queue.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-test.h"

namespace ns3::cdn
{
namespace
{

CDN_TEST("cdn-train-queue", "trains in turn are sent and dropped as their packets would be")
{
    constexpr uint32_t BYTES = 1000;
    constexpr int64_t PACKET_TIME = 8000;
    Random random(1);
    uint64_t allDropped = 0;
    for (int trial = 0; trial < 200; ++trial)
    {
        const test::Context context("trial " + std::to_string(trial));
        const auto limit = static_cast<uint32_t>(10 + random.Index(60));
        const bool isInBytes = random.Chance(0.5);
        TrainQueue trains(8);
        ExpressQueue packets;
        int64_t now = 1;
        for (int count = 0; count < 30; ++count)
        {
            test::BareTrain train;
            train.head = now += 1 + static_cast<int64_t>(random.Exponential(5 * PACKET_TIME));
            const auto gap = static_cast<int64_t>(random.Uniform(0, 1.2) * PACKET_TIME);
            std::vector<int64_t> ends;
            for (uint64_t left = 1 + random.Index(20); left > 0; --left, now += gap)
            {
                train.packets.push_back({BYTES, 0, 0, 0});
                train.way.bytes += BYTES;
                train.tail = now;
                if (const auto start = packets.Admit({now, now, PACKET_TIME, 1}, limit))
                {
                    ends.push_back(*start + PACKET_TIME);
                }
            }
            const std::size_t offered = train.packets.size();
            const std::size_t dropped =
                trains.Cross(train, {1.0 * limit * (isInBytes ? BYTES : 1), isInBytes});
            allDropped += dropped;
            CDN_CHECK_EQ(dropped + train.packets.size(), offered);
            CDN_CHECK_NEAR(train.packets.size(), ends.size(), 1);
            if (!ends.empty() && !train.packets.empty())
            {
                CDN_CHECK_NEAR(train.head, ends.front(), PACKET_TIME);
                CDN_CHECK_NEAR(train.tail, ends.back(), PACKET_TIME);
            }
        }
    }
    CDN_CHECK_LT(1000, allDropped);
}

} // namespace
} // namespace ns3::cdn
