// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-traffic.h"

#include "ns3/cdn-test.h"
#include "ns3/data-rate.h"
#include "ns3/double.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/pcap-file.h"
#include "ns3/queue-disc.h"
#include "ns3/queue-size.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-helper.h"
#include "ns3/traffic-control-layer.h"
#include "ns3/uinteger.h"

#include <array>
#include <functional>
#include <stdexcept>

namespace ns3::cdn::test
{
namespace
{

/// Hosts on both sides of one link of 1 Mbit/s and 10 ms, on which 1000 bytes take 8 ms.
struct SlowLink
{
    explicit SlowLink(Forwarding forwarding)
    {
        helper.SetForwarding(forwarding);
    }

    TopologyHelper helper{Graph(2, {{0, 1, 0.01, 1e6}})};
    Ptr<Node> sender = helper.AttachHost(0, {8e6, 0.002});
    Ptr<Node> receiver = helper.AttachHost(1, {80e6, 0.003});
    Ipv4Address address = helper.GetAddress(receiver);
    DatagramSink sink{receiver};
};

std::vector<int64_t>
ReadPcapTimes(const std::string& path)
{
    PcapFile file;
    file.Open(path, std::ios::in);
    std::vector<int64_t> times;
    while (true)
    {
        std::array<uint8_t, 2000> data{};
        std::array<uint32_t, 5> field{};
        file.Read(data.data(), data.size(), field[0], field[1], field[2], field[3], field[4]);
        if (file.Fail())
        {
            return times;
        }
        times.push_back(int64_t{field[0]} * 1000000000 + field[1]);
    }
}

/// Offers the link twice what it carries. Sizes vary, so the times tell which packets were dropped.
std::vector<int64_t>
ArrivalsUnderOverload(const TrafficControlHelper& queueDisc, int64_t stream)
{
    SlowLink net(Forwarding::FULL);
    net.helper.SetQueueDisc(0, queueDisc);
    net.helper.Install();
    net.helper.AssignStreams(stream);
    for (uint32_t sent = 0; sent < 2000; ++sent)
    {
        SendDatagrams(net.sender, net.address, 0.004 * sent, 1, 900 + sent % 200);
    }
    Simulator::Stop(Seconds(8));
    Simulator::Run();
    Simulator::Destroy();
    return net.sink.arrivalsNs;
}

bool
IsRefused(const std::function<void()>& call)
{
    try
    {
        call();
    }
    catch (const std::logic_error&)
    {
        return true;
    }
    return false;
}

CDN_TEST("cdn-network", "a packet takes the sum of its transmission and propagation times")
{
    InBothModes([](Forwarding forwarding) {
        SlowLink net(forwarding);
        net.helper.EnablePcap(TemporaryPath("host.pcap"), net.receiver);
        net.helper.Install();
        SendDatagrams(net.sender, net.address, 1, 2, 1000);
        Simulator::Run();
        const int64_t first = 1000000000 + (1000 + 2000 + 8000 + 10000 + 100 + 3000) * 1000;
        CDN_CHECK_EQ(net.sink.arrivalsNs, std::vector<int64_t>{first, first + 8000000});
        net.helper.ClosePcapFiles();
        CDN_CHECK_EQ(ReadPcapTimes(TemporaryPath("host.pcap")), net.sink.arrivalsNs);
        CDN_CHECK_EQ(net.helper.Hops(net.sender, net.receiver), 1);
        CDN_CHECK_NEAR(net.helper.Delay(net.sender, net.receiver), 0.01, 1e-12);
    });
}

CDN_TEST("cdn-network", "queues drop what exceeds their limit, in packets or bytes")
{
    static const char* limit = nullptr;
    for (const char* each : {"5p", "5999B"})
    {
        limit = each;
        InBothModes([](Forwarding forwarding) {
            SlowLink net(forwarding);
            net.helper.SetQueueLimit(QueueSize(limit));
            net.helper.Install();
            // The host sends one and queues five of each burst. The router then has one on the
            // wire and five waiting, and frees a single place while the second burst arrives.
            SendDatagrams(net.sender, net.address, 0, 10, 1000);
            SendDatagrams(net.sender, net.address, 0.0065, 6, 1000);
            Simulator::Run();
            const std::vector<LinkTotals> totals = net.helper.GetLinkTotals();
            CDN_CHECK_EQ(totals.size(), 3);
            CDN_CHECK_EQ(totals[1].link, net.helper.GetAccessLink(net.sender));
            CDN_CHECK_EQ(totals[1].forward.dropped, 4);
            CDN_CHECK_EQ(totals[0].forward.dropped, 5);
            CDN_CHECK_EQ(totals[0].forward.bytes, 7000);
            CDN_CHECK_EQ(totals[0].reverse.packets, 0);
            CDN_CHECK_EQ(totals[2].reverse.packets, 7);
            CDN_CHECK_EQ(net.sink.arrivalsNs.size(), 7);
        });
    }
}

CDN_TEST("cdn-network", "only routers on a route are built, unless all are asked for")
{
    for (const bool all : {false, true})
    {
        TopologyHelper helper(Graph(5, {{0, 1}, {1, 2}, {1, 3}, {3, 4}}));
        helper.AttachHosts({0, 2});
        if (all)
        {
            helper.BuildAllRouters();
        }
        helper.Install();
        CDN_CHECK_EQ(helper.GetRouterNodes().GetN(), all ? 5 : 3);
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-network", "a queue disc holds the backlog, and a router can be captured")
{
    SlowLink net(Forwarding::FULL);
    TrafficControlHelper queueDisc;
    queueDisc.SetRootQueueDisc("ns3::FifoQueueDisc", "MaxSize", QueueSizeValue(QueueSize("2p")));
    net.helper.SetQueueDisc(0, queueDisc);
    net.helper.Install();
    net.helper.EnableRouterPcap(TemporaryPath("router.pcap"), 0);
    SendDatagrams(net.sender, net.address, 0, 7, 1000);
    Simulator::Run();
    // One on the wire, one in the device and two in the queue disc.
    CDN_CHECK_EQ(net.sink.arrivalsNs.size(), 4);
    CDN_CHECK_EQ(net.helper.GetLinkTotals()[0].forward.dropped, 3);
    Simulator::Destroy();
    CDN_CHECK_EQ(ReadPcapTimes(TemporaryPath("router.pcap")).size(), 7);
}

CDN_TEST("cdn-network", "a queue disc's random drops depend on its streams alone")
{
    for (const std::string kind : {"Red", "Pie", "Cobalt", "FqPie", "FqCobalt"})
    {
        const Context context(kind);
        const std::string type = "ns3::" + kind + "QueueDisc";
        TrafficControlHelper queueDisc;
        if (kind == "FqCobalt")
        {
            // Its CoDel half alone would hold this load, and that draws no numbers.
            queueDisc.SetRootQueueDisc(type, "Flows", UintegerValue(2), "Pdrop", DoubleValue(0.2));
        }
        else if (kind == "FqPie")
        {
            queueDisc.SetRootQueueDisc(type, "Flows", UintegerValue(2));
        }
        else
        {
            queueDisc.SetRootQueueDisc(type);
        }
        const std::vector<int64_t> arrivals = ArrivalsUnderOverload(queueDisc, 0);
        CDN_CHECK(ArrivalsUnderOverload(queueDisc, 0) == arrivals);
        CDN_CHECK(ArrivalsUnderOverload(queueDisc, 100000) != arrivals);
    }
}

CDN_TEST("cdn-network", "RED learns its link's rate, unless it has been given one")
{
    SlowLink net(Forwarding::FULL);
    TrafficControlHelper plain;
    plain.SetRootQueueDisc("ns3::RedQueueDisc");
    net.helper.SetQueueDisc(plain);
    TrafficControlHelper told;
    told.SetRootQueueDisc("ns3::RedQueueDisc", "LinkBandwidth", DataRateValue(DataRate("3Mbps")));
    net.helper.SetQueueDisc(net.helper.GetAccessLink(net.receiver), told);
    net.helper.Install();
    const auto rateAt = [](const Ptr<Node>& node, uint32_t device) {
        DataRateValue rate;
        node->GetObject<TrafficControlLayer>()
            ->GetRootQueueDiscOnDevice(node->GetDevice(device))
            ->GetAttribute("LinkBandwidth", rate);
        return rate.Get().GetBitRate();
    };
    // Device 0 is the loopback, and access links are built first.
    CDN_CHECK_EQ(rateAt(net.sender, 1), 8000000);
    CDN_CHECK_EQ(rateAt(net.helper.GetRouterNode(0), 2), 1000000);
    CDN_CHECK_EQ(rateAt(net.receiver, 1), 3000000);
    Simulator::Destroy();
}

CDN_TEST("cdn-network", "hosts take multicast on a second device and still reach each other")
{
    InBothModes([](Forwarding forwarding) {
        SlowLink net(forwarding);
        net.helper.Install();
        const NetDeviceContainer devices =
            SimpleNetDeviceHelper().Install({net.sender, net.receiver});
        Ipv4AddressHelper("172.16.0.0", "255.255.0.0").Assign(devices);
        Ipv4StaticRoutingHelper().SetDefaultMulticastRoute(net.sender, devices.Get(0));
        SendDatagrams(net.sender, Ipv4Address("232.1.1.1"), 1, 1, 1000);
        SendDatagrams(net.sender, net.address, 2, 1, 1000);
        Simulator::Run();
        CDN_CHECK_EQ(net.sink.arrivalsNs, std::vector<int64_t>{1000000000, 2024100000});
    });
}

CDN_TEST("cdn-network", "a host reaches itself and its neighbour, but no made-up address")
{
    InBothModes([](Forwarding forwarding) {
        TopologyHelper helper(Graph(1, {}));
        helper.SetForwarding(forwarding);
        const NodeContainer hosts = helper.AttachHosts({0, 0}, {8e6, 0});
        helper.Install();
        DatagramSink sink(hosts.Get(0));
        SendDatagrams(hosts.Get(0), helper.GetAddress(hosts.Get(0)), 1, 1, 1000);
        SendDatagrams(hosts.Get(1), helper.GetAddress(hosts.Get(0)), 2, 1, 1000);
        SendDatagrams(hosts.Get(1), Ipv4Address("10.0.0.10"), 3, 1, 1000);
        SendDatagrams(hosts.Get(1), Ipv4Address("192.0.2.1"), 4, 1, 1000);
        Simulator::Run();
        CDN_CHECK_EQ(sink.arrivalsNs, std::vector<int64_t>{1000000000, 2002000000});
        CDN_CHECK_EQ(helper.GetUnroutablePackets(), 2);
    });
}

CDN_TEST("cdn-network", "a TTL of 64 carries a packet through 63 routers and no more")
{
    InBothModes([](Forwarding forwarding) {
        std::vector<Link> chain;
        for (RouterId router = 1; router < 64; ++router)
        {
            chain.push_back({router - 1, router});
        }
        TopologyHelper helper(Graph(64, chain));
        helper.SetForwarding(forwarding);
        const NodeContainer hosts = helper.AttachHosts({0, 1, 63});
        helper.Install();
        DatagramSink sink(hosts.Get(2));
        SendDatagrams(hosts.Get(0), helper.GetAddress(hosts.Get(2)), 0, 1, 100);
        SendDatagrams(hosts.Get(1), helper.GetAddress(hosts.Get(2)), 0, 2, 100);
        Simulator::Run();
        CDN_CHECK_EQ(sink.arrivalsNs.size(), 2);
        CDN_CHECK_EQ(helper.GetUnroutablePackets(), 1);
    });
}

CDN_TEST("cdn-network", "the network outlives its helper")
{
    InBothModes([](Forwarding forwarding) {
        NodeContainer hosts;
        {
            TopologyHelper helper(Graph(2, {{0, 1}}));
            helper.SetForwarding(forwarding);
            hosts = helper.AttachHosts({0, 1});
            helper.Install();
            SendDatagrams(hosts.Get(0), helper.GetAddress(hosts.Get(1)), 0, 3, 100);
        }
        DatagramSink sink(hosts.Get(1));
        Simulator::Run();
        CDN_CHECK_EQ(sink.arrivalsNs.size(), 3);
    });
}

CDN_TEST("cdn-network", "wrong calls are refused")
{
    SlowLink net(Forwarding::EXPRESS);
    CDN_CHECK(IsRefused([&] { net.helper.AttachHost(2); }));
    CDN_CHECK(IsRefused([&] { net.helper.AttachHost(0, {0, 0}); }));
    CDN_CHECK(IsRefused([&] { net.helper.FailLink(0, Seconds(1)); }));
    CDN_CHECK(IsRefused([&] { net.helper.GetAddress(CreateObject<Node>()); }));
    CDN_CHECK_THROWS(net.helper.EnablePcap(TemporaryPath("no/folder.pcap"), net.sender), "folder");
    net.helper.Install();
    CDN_CHECK(IsRefused([&] { net.helper.AttachHost(0); }));
    CDN_CHECK(IsRefused([&] { net.helper.FailLink(3, Seconds(1)); }));
    CDN_CHECK(IsRefused([&] { net.helper.SetLinkLoss(0, 1.5, Seconds(1)); }));
    CDN_CHECK(IsRefused([&] { net.helper.GetRouterNode(0); }));

    SlowLink withQueueDisc(Forwarding::EXPRESS);
    withQueueDisc.helper.SetQueueDisc(TrafficControlHelper::Default());
    CDN_CHECK(IsRefused([&] { withQueueDisc.helper.Install(); }));
    Simulator::Destroy();
}

} // namespace
} // namespace ns3::cdn::test
