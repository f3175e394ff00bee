// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-traffic.h"

#include "ns3/cdn-test.h"
#include "ns3/error-model.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-helper.h"

#include <cmath>

namespace ns3::cdn::test
{
namespace
{

/// Link 0 joins the two hosts' routers in 10 ms. The way round, over router 2, takes 50 ms.
struct Triangle
{
    explicit Triangle(Forwarding forwarding)
    {
        helper.SetForwarding(forwarding);
        helper.SetConvergenceDelay(Seconds(2));
        helper.AssignStreams(100);
    }

    /// Sends one datagram in the middle of each second, and gives the milliseconds that each
    /// took, or 0 if it was lost.
    std::vector<int64_t> Probe(uint32_t seconds)
    {
        for (uint32_t second = 0; second < seconds; ++second)
        {
            SendDatagrams(sender, address, second + 0.5, 1, 100);
        }
        Simulator::Run();
        std::vector<int64_t> took(seconds);
        for (const int64_t arrival : sink.arrivalsNs)
        {
            took.at(arrival / 1000000000) = arrival / 1000000 % 500;
        }
        return took;
    }

    TopologyHelper helper{Graph(3, {{0, 1, 0.01}, {0, 2, 0.025}, {2, 1, 0.025}})};
    Ptr<Node> sender = helper.AttachHost(0);
    Ptr<Node> receiver = helper.AttachHost(1);
    Ipv4Address address = helper.GetAddress(receiver);
    DatagramSink sink{receiver};
};

void
CheckDetour(Triangle& net)
{
    net.helper.Install();
    net.helper.FailLink(0, Seconds(1));
    net.helper.RestoreLink(0, Seconds(5));
    CDN_CHECK_EQ(net.Probe(8), std::vector<int64_t>{10, 0, 0, 50, 50, 50, 50, 10});
    CDN_CHECK_EQ(net.helper.GetLinkTotals()[0].forward.lost, 2);
}

CDN_TEST("cdn-link-faults", "routes follow a failure and a return after the convergence delay")
{
    InBothModes([](Forwarding forwarding) {
        Triangle net(forwarding);
        CheckDetour(net);
    });
}

CDN_TEST("cdn-link-faults", "links built for a detour get their queue discs")
{
    Triangle net(Forwarding::FULL);
    net.helper.SetQueueDisc(TrafficControlHelper::Default());
    CheckDetour(net);
    Simulator::Destroy();
}

CDN_TEST("cdn-link-faults", "a partition leaves packets without a route until it heals")
{
    InBothModes([](Forwarding forwarding) {
        Triangle net(forwarding);
        net.helper.Install();
        net.helper.FailLink(0, Seconds(1));
        net.helper.FailLink(2, Seconds(2));
        net.helper.RestoreLink(2, Seconds(4));
        CDN_CHECK_EQ(net.Probe(7), std::vector<int64_t>{10, 0, 0, 0, 0, 0, 50});
        CDN_CHECK_EQ(net.helper.GetLinkTotals()[2].forward.lost, 1);
        CDN_CHECK_EQ(net.helper.GetUnroutablePackets(), 2);
    });
}

CDN_TEST("cdn-link-faults", "an access link can fail")
{
    InBothModes([](Forwarding forwarding) {
        Triangle net(forwarding);
        net.helper.Install();
        net.helper.FailLink(net.helper.GetAccessLink(net.sender), Seconds(1));
        net.helper.RestoreLink(net.helper.GetAccessLink(net.sender), Seconds(2));
        net.helper.FailLink(net.helper.GetAccessLink(net.receiver), Seconds(3));
        CDN_CHECK_EQ(net.Probe(4), std::vector<int64_t>{10, 0, 10, 0});
    });
}

CDN_TEST("cdn-link-faults", "a lossy link loses a binomial share, and only while it is lossy")
{
    InBothModes([](Forwarding forwarding) {
        Triangle net(forwarding);
        net.helper.Install();
        net.helper.SetLinkLoss(0, 0.2, Seconds(1));
        net.helper.SetLinkLoss(0, 0, Seconds(5));
        for (int second = 0; second < 6; ++second)
        {
            SendDatagrams(net.sender, net.address, second + 0.5, 1000, 100);
        }
        Simulator::Run();
        const Traffic traffic = net.helper.GetLinkTotals()[0].forward;
        CDN_CHECK_NEAR(traffic.lost, 800, 4 * std::sqrt(4000 * 0.2 * 0.8));
        CDN_CHECK_EQ(traffic.packets, 6000);
        CDN_CHECK_EQ(net.sink.arrivalsNs.size(), 6000 - traffic.lost);
    });
}

CDN_TEST("cdn-link-faults", "an error model picks the packets to lose")
{
    InBothModes([](Forwarding forwarding) {
        Triangle net(forwarding);
        net.helper.Install();
        const auto model = CreateObject<ReceiveListErrorModel>();
        model->SetList({1, 2});
        net.helper.SetErrorModel(0, model);
        CDN_CHECK_EQ(net.Probe(4), std::vector<int64_t>{10, 0, 0, 10});
    });
}

} // namespace
} // namespace ns3::cdn::test
