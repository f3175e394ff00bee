// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-random.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-timeout.h"
#include "ns3/simulator.h"

#include <list>
#include <optional>
#include <utility>

namespace ns3::cdn
{

CDN_TEST("cdn-timeout", "each runs once at its earliest time, unless cancelled, run after run")
{
    Random random(1);
    for (int run = 0; run < 3; ++run)
    {
        std::vector<std::optional<int64_t>> due(20);
        std::list<Timeout> timeouts;
        int64_t last = 0;
        uint32_t rung = 0;
        for (auto& time : due)
        {
            Timeout& timeout = timeouts.emplace_back([&] {
                last = Simulator::Now().GetNanoSeconds();
                rung += std::exchange(time, std::nullopt) == last ? 1 : 1000000;
            });
            for (int step = 0; step < 30; ++step)
            {
                Simulator::Schedule(NanoSeconds(random.Index(10000)), [&] {
                    last = Simulator::Now().GetNanoSeconds();
                    const auto wanted = static_cast<int64_t>(last + random.Index(1000));
                    time = random.Chance(0.3)
                               ? std::nullopt
                               : std::optional(std::min(time.value_or(wanted), wanted));
                    time ? timeout.SetNoLaterThan(wanted) : timeout.Cancel();
                });
            }
        }
        Simulator::Run();
        CDN_CHECK(rung > 100 && rung < 600);
        CDN_CHECK_EQ(due, std::vector<std::optional<int64_t>>(due.size()));
        CDN_CHECK_EQ(Simulator::Now().GetNanoSeconds(), last); // no event was left behind
        timeouts.front().SetNoLaterThan(last + 1);
        Simulator::Destroy();
    }
}

} // namespace ns3::cdn
