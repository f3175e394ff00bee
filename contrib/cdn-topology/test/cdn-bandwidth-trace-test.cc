// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-traffic.h"

#include "ns3/cdn-bandwidth-trace.h"
#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-train-network.h"
#include "ns3/queue-size.h"
#include "ns3/simulator.h"

#include <cmath>

namespace ns3::cdn::test
{
namespace
{

using TracePeriods = std::vector<BandwidthTrace::Period>;

/// When so many bits are sent that start at `start`, by walking through the periods.
double
WalkTrace(const TracePeriods& periods, double start, double bits)
{
    double from = 0;
    for (std::size_t i = 0;; i = (i + 1) % periods.size())
    {
        const double to = from + periods[i].duration;
        const double room = (to - std::max(from, start)) * periods[i].rate;
        if (room >= bits)
        {
            return std::max(from, start) + bits / periods[i].rate;
        }
        bits -= std::max(room, 0.0);
        from = to;
    }
}

/// Two hosts on one router. Only the link to the receiver takes any time.
struct TracedPair
{
    explicit TracedPair(const TracePeriods& periods)
        : receiver(helper.AttachHost(0, {1e15, 0, std::make_shared<BandwidthTrace>(periods)}))
    {
    }

    TopologyHelper helper{Graph(2, {{0, 1, 0.01}})};
    Ptr<Node> sender = helper.AttachHost(0, {1e15, 1e-7});
    Ptr<Node> receiver;
};

const TracePeriods UNEVEN_TRACE{{0.25, 0}, {1, 37e3}, {2, 0}, {0.5, 3e3}, {0.1, 1e6}, {0.3, 0}};

BandwidthTraceFile
TraceFrom(const std::string& text)
{
    LineReader lines = LineReader::FromBytes("trace", text);
    return ReadBandwidthTrace(lines);
}

CDN_TEST("cdn-bandwidth-trace", "the steady clock times a transfer as a walk through the periods")
{
    Random random(1);
    for (int trial = 0; trial < 2000; ++trial)
    {
        TracePeriods periods{{random.Uniform(0.1, 1), 1e6}};
        for (uint64_t left = random.Index(6); left > 0; --left)
        {
            periods.push_back(
                {random.Uniform(0, 2), random.Chance(0.4) ? 0 : random.Uniform(1e4, 1e7)});
        }
        random.Shuffle(periods);
        const BandwidthTrace trace(periods);
        const double start = random.Uniform(0, 30);
        const double bits = random.Uniform(1e3, 1e7);
        const int64_t end = trace.FromSteady(trace.ToSteady(std::llround(start * 1e9)) +
                                             std::llround(bits / trace.GetMeanRate() * 1e9));
        CDN_CHECK_NEAR(end / 1e9, WalkTrace(periods, start, bits), 1e-4);
    }
}

CDN_TEST("cdn-bandwidth-trace", "packets are sent across changes of rate and pauses")
{
    InBothModes([](Forwarding forwarding) {
        TracedPair net(UNEVEN_TRACE);
        net.helper.SetForwarding(forwarding);
        net.helper.SetQueueLimit(QueueSize("30p"));
        net.helper.Install();
        DatagramSink sink(net.receiver);
        const Ipv4Address address = net.helper.GetAddress(net.receiver);
        SendDatagrams(net.sender, address, 0.1, 25, 1100);
        SendDatagrams(net.sender, address, 10, 25, 1100); // in a pause, as is the next burst
        SendDatagrams(net.sender, address, 11, 25, 1100);
        Simulator::Run();
        CDN_CHECK_EQ(sink.arrivalsNs.size(), 25 + 31);
        for (uint32_t i = 0; i < sink.arrivalsNs.size(); ++i)
        {
            const double due =
                WalkTrace(UNEVEN_TRACE, i < 25 ? 0.1 : 10, 8800 * (i < 25 ? i + 1 : i - 24));
            CDN_CHECK_NEAR(sink.arrivalsNs[i] / 1e9, due, 1e-3);
        }
    });
}

CDN_TEST("cdn-bandwidth-trace", "a train ends with its last packet, and is short before a pause")
{
    TracedPair net({{5, 6e6}, {2, 0}, {1, 3e6}});
    net.helper.Install();
    const auto network = net.helper.GetTrainNetwork();
    Train::Lane lane;
    std::vector<uint32_t> longest;
    std::vector<Ptr<BareTrain>> trains;
    for (const int64_t start : {1'000'000'000LL, 4'990'000'000LL})
    {
        const auto train = trains.emplace_back(Create<BareTrain>());
        train->destination = 1;
        train->packets.assign(10, {1500, 0, 0, 0});
        train->head = train->tail = start;
        train->lane = &lane;
        Simulator::Schedule(NanoSeconds(start), [&, train] { network->Send(*train); });
        Simulator::Schedule(NanoSeconds(start + 1000),
                            [&] { longest.push_back(network->GetLongestTrain(lane)); });
    }
    Simulator::Run();
    Simulator::Destroy();
    CDN_CHECK_NEAR(trains[0]->tail / 1e9, 1.02, 1e-6);
    CDN_CHECK_NEAR(trains[1]->head / 1e9, 4.992, 1e-6);
    CDN_CHECK_NEAR(trains[1]->tail / 1e9, 7.02, 1e-6);
    CDN_CHECK_EQ(longest, std::vector<uint32_t>{10, 1});
}

CDN_TEST("cdn-bandwidth-trace", "each format gives the same trace")
{
    for (
        const char* text :
        {R"([{"duration_ms": 2, "bandwidth_kbps": 0}, {"duration_ms": 2, "bandwidth_kbps": 24000}])",
         "duration_ms,bandwidth_mbps\n2,0\n2,24\n",
         "Time (s);Throughput (kbit/s)\n10,000001;0\n10,002001;24000\n",
         "3\n3\n4\n4\n"})
    {
        const Context context(text);
        const BandwidthTraceFile file = TraceFrom(text);
        CDN_CHECK_NEAR(file.trace.GetMeanRate(), 12e6, 1);
        CDN_CHECK_NEAR(file.trace.GetMeanRate(4'000'000, 6'000'000), 0, 1);
        CDN_CHECK_NEAR(file.trace.GetLowestRate(2'000'000, 4'000'000), 24e6, 1);
        CDN_CHECK(!file.roundTrip);
    }
    CDN_CHECK_NEAR(
        TraceFrom("duration,rate,rtt\n3s,1Mbps,10ms\n1s,0bps,50ms").roundTrip.value_or(0),
        0.02,
        1e-12);
}

CDN_TEST("cdn-bandwidth-trace", "a trace that is cut short or inconsistent is refused")
{
    const std::string first = "[\n{\"duration_ms\": 5, \"bandwidth_kbps\": 9}";
    CDN_CHECK_THROWS(TraceFrom(first + ",\n{\"dur"), "trace:3: the JSON is cut short");
    CDN_CHECK_THROWS(TraceFrom(first + "\n"), "the JSON is cut short");
    CDN_CHECK_THROWS(TraceFrom(first + ",]"), "trace:2: malformed JSON");
    CDN_CHECK_THROWS(TraceFrom(first + ",\n{\"duration_ms\": 5}]"),
                     "trace:3: 'bandwidth_kbps' is missing");
    CDN_CHECK_THROWS(TraceFrom(first + ",\n{\"bandwidth_kbps\": 1, \"duration_ms\": -5\n}]"),
                     "trace:3: duration_ms must be a number from 0");
    CDN_CHECK_THROWS(TraceFrom("{\"segment_duration_ms\": 3000}"), "is a list of periods");
    CDN_CHECK_THROWS(TraceFrom("[]"), "trace: the bandwidth trace is empty");
    CDN_CHECK_THROWS(TraceFrom(""), "trace: the bandwidth trace is empty");
    CDN_CHECK_THROWS(TraceFrom("duration,rate\n1s,0bps"), "mean bandwidth is below");
    CDN_CHECK_THROWS(TraceFrom("time,rate\n0,5\n1,5"), "trace:2:");
    CDN_CHECK_THROWS(TraceFrom("time,rate_kbps\n0,5\n1,5\n2"), "trace:4:");
    CDN_CHECK_THROWS(TraceFrom("time,rate_kbps\n1,5\n1,5"), "the times must rise");
    CDN_CHECK_THROWS(TraceFrom("5\n4"), "trace:2: the times of a Mahimahi trace must not go back");
}

} // namespace
} // namespace ns3::cdn::test
