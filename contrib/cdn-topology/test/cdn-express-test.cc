// SPDX-License-Identifier: GPL-2.0-only

// Express forwarding against full forwarding, which is ns-3's own.

#include "cdn-test-traffic.h"

#include "ns3/cdn-random.h"
#include "ns3/cdn-test.h"
#include "ns3/queue-size.h"
#include "ns3/simulator.h"

#include <array>
#include <cstdlib>
#include <deque>
#include <numeric>

namespace ns3::cdn::test
{
namespace
{

struct Outcome
{
    std::vector<int64_t> timesNs;
    std::vector<uint64_t> totals; ///< Every count of every link.
    uint64_t drops = 0;           ///< Dropped and lost.
};

Outcome
FinishRun(const TopologyHelper& helper, std::vector<int64_t> timesNs)
{
    Outcome outcome{std::move(timesNs), {helper.GetUnroutablePackets()}, 0};
    for (const LinkTotals& link : helper.GetLinkTotals())
    {
        for (const Traffic& way : {link.forward, link.reverse})
        {
            outcome.totals.insert(outcome.totals.end(),
                                  {link.link, way.packets, way.bytes, way.dropped, way.lost});
            outcome.drops += way.dropped + way.lost;
        }
    }
    Simulator::Destroy();
    return outcome;
}

/// A ring with chords, so that it survives a failure.
Graph
RandomRing(Random& random, uint32_t count, const std::array<double, 2>& rates)
{
    std::vector<Link> links;
    for (RouterId router = 0; router < count; ++router)
    {
        for (const uint32_t reach : {1, 4})
        {
            if (reach == 1 || random.Chance(0.4))
            {
                links.push_back({router,
                                 (router + reach) % count,
                                 random.Uniform(0, 0.01),
                                 rates.at(random.Index(2))});
            }
        }
    }
    return {count, links};
}

/// Poisson arrivals of 30 kB downloads between random clients and servers.
Outcome
RunDownloads(TopologyHelper& helper,
             const NodeContainer& clients,
             const NodeContainer& servers,
             Random& random,
             uint16_t count)
{
    std::deque<Download> downloads;
    double at = 0;
    for (uint16_t port = 1; port <= count; ++port)
    {
        at += random.Exponential(0.02);
        const Ptr<Node> client = clients.Get(random.Index(clients.GetN()));
        const Ptr<Node> server = servers.Get(random.Index(servers.GetN()));
        downloads.emplace_back(client, server, helper.GetAddress(server), port, at, 30000);
    }
    Simulator::Run();
    std::vector<int64_t> durations;
    for (const Download& download : downloads)
    {
        CDN_CHECK_LT(0, download.durationNs);
        durations.push_back(download.durationNs);
    }
    return FinishRun(helper, durations);
}

Outcome
RunUncongested(Forwarding forwarding)
{
    Random random(1);
    TopologyHelper helper(RandomRing(random, 20, {1e9, 1e10}));
    helper.SetForwarding(forwarding);
    const NodeContainer clients = helper.AttachHosts({0, 2, 4, 6, 8, 10, 12, 14, 16, 18});
    const NodeContainer servers = helper.AttachHosts({1, 3, 6, 7, 9, 11, 13, 15, 17, 19});
    helper.Install();
    return RunDownloads(helper, clients, servers, random, 1000);
}

/// 12 Mbit/s of downloads cross a link of 20 Mbit/s with a short queue, which also loses 1%.
Outcome
RunBottleneck(Forwarding forwarding, int64_t seed)
{
    Random random(seed);
    TopologyHelper helper(Graph(4, {{0, 1, 0.003}, {1, 2, 0.01, 20e6}, {2, 3, 0.002}}));
    helper.SetForwarding(forwarding);
    helper.SetQueueLimit(QueueSize("15p"));
    const NodeContainer clients = helper.AttachHosts({0, 0, 1});
    const NodeContainer servers = helper.AttachHosts({2, 3, 3});
    helper.AssignStreams(1000 * seed);
    helper.Install();
    helper.SetLinkLoss(1, 0.01, Seconds(0));
    return RunDownloads(helper, clients, servers, random, 150);
}

/// Bursts that overflow queues, on links of only two rates so that events often coincide, while
/// links fail and return.
Outcome
RunBursts(Forwarding forwarding, int64_t seed)
{
    Random random(seed);
    const Graph graph = RandomRing(random, 9, {1e6, 2e6});
    TopologyHelper helper(graph, static_cast<RoutingMetric>(seed % 3));
    helper.SetForwarding(forwarding);
    helper.SetQueueLimit(QueueSize(seed % 2 == 0 ? "4p" : "4000B"));
    helper.SetConvergenceDelay(MilliSeconds(30));
    const NodeContainer hosts = helper.AttachHosts({0, 3, 3, 7}, {2e6, 0.001});
    helper.Install();
    for (int fault = 0; fault < 4; ++fault)
    {
        const auto link = static_cast<LinkId>(random.Index(graph.LinkCount()));
        helper.FailLink(link, Seconds(random.Uniform(0, 0.3)));
        helper.RestoreLink(link, Seconds(random.Uniform(0.3, 0.5)));
    }
    std::deque<DatagramSink> sinks(hosts.Begin(), hosts.End());
    for (int burst = 0; burst < 80; ++burst)
    {
        const Ptr<Node> from = hosts.Get(random.Index(4));
        const Ipv4Address to = helper.GetAddress(hosts.Get(random.Index(4)));
        const uint32_t frame = random.Chance(0.5) ? 500 : 1000;
        SendDatagrams(from, to, random.Uniform(0, 0.5), 5, frame);
    }
    Simulator::Run();
    std::vector<int64_t> arrivals;
    for (const DatagramSink& sink : sinks)
    {
        arrivals.insert(arrivals.end(), sink.arrivalsNs.begin(), sink.arrivalsNs.end());
    }
    return FinishRun(helper, arrivals);
}

CDN_TEST("cdn-express", "without congestion, 99.9% of downloads agree within a microsecond")
{
    const Outcome full = RunUncongested(Forwarding::FULL);
    const Outcome express = RunUncongested(Forwarding::EXPRESS);
    std::size_t apart = 0;
    for (std::size_t index = 0; index < full.timesNs.size(); ++index)
    {
        apart += std::abs(full.timesNs[index] - express.timesNs[index]) > 1000 ? 1 : 0;
    }
    CDN_CHECK_LE(1000 * apart, full.timesNs.size());
    CDN_CHECK_EQ(full.drops, 0);
    CDN_CHECK_EQ(express.totals, full.totals);
}

CDN_TEST("cdn-express", "on a lossy bottleneck, mean times agree within 2% and drops within 5%")
{
    for (int64_t seed = 1; seed <= 4; ++seed)
    {
        const Context context("seed " + std::to_string(seed));
        const Outcome full = RunBottleneck(Forwarding::FULL, seed);
        const Outcome express = RunBottleneck(Forwarding::EXPRESS, seed);
        const double fullTime = std::accumulate(full.timesNs.begin(), full.timesNs.end(), 0.0);
        CDN_CHECK_NEAR(std::accumulate(express.timesNs.begin(), express.timesNs.end(), 0.0),
                       fullTime,
                       0.02 * fullTime);
        CDN_CHECK_LT(100, full.drops);
        CDN_CHECK_NEAR(express.drops, full.drops, 0.05 * static_cast<double>(full.drops));
    }
}

CDN_TEST("cdn-express", "with full queues and failing links, every datagram meets the same fate")
{
    for (int64_t seed = 1; seed <= 30; ++seed)
    {
        const Context context("seed " + std::to_string(seed));
        const Outcome full = RunBursts(Forwarding::FULL, seed);
        const Outcome express = RunBursts(Forwarding::EXPRESS, seed);
        CDN_CHECK_LT(0, full.drops);
        CDN_CHECK_EQ(express.totals, full.totals);
        CDN_CHECK_EQ(express.timesNs, full.timesNs);
    }
}

} // namespace
} // namespace ns3::cdn::test
