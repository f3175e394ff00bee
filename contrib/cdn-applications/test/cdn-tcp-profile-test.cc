// SPDX-License-Identifier: GPL-2.0-only

// Each mechanism against the time that its rule gives. test/test_validation.py has Linux's times.

#include "cdn-star-network.h"

#include "ns3/boolean.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/cdn-test.h"
#include "ns3/error-model.h"
#include "ns3/ipv4-header.h"
#include "ns3/simple-net-device.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-header.h"

#include <cmath>
#include <set>

namespace ns3::cdn
{
namespace
{

/// Drops a host's incoming segments: 0 is the SYN, and data counts from 1. A number that is listed
/// twice also loses its retransmission.
struct SegmentDropper : ErrorModel
{
    static void Install(const Ptr<Node>& host, std::multiset<uint32_t> segments)
    {
        const auto dropper = CreateObject<SegmentDropper>();
        dropper->segments = std::move(segments);
        DynamicCast<SimpleNetDevice>(host->GetDevice(1))->SetReceiveErrorModel(dropper);
    }

    bool DoCorrupt(Ptr<Packet> arrived) override
    {
        Packet packet = *arrived;
        Ipv4Header ip;
        TcpHeader tcp;
        packet.RemoveHeader(ip);
        packet.RemoveHeader(tcp);
        const uint32_t sequence = tcp.GetSequenceNumber().GetValue();
        const auto listed = segments.find((sequence + 1447) / 1448);
        if (listed == segments.end() || (sequence > 0 && packet.GetSize() == 0))
        {
            return false;
        }
        segments.erase(listed);
        return true;
    }

    void DoReset() override
    {
    }

    std::multiset<uint32_t> segments;
};

CDN_TEST("cdn-tcp-profile", "each kind of loss costs what Linux's timers say")
{
    struct Loss
    {
        const char* name;
        uint64_t segments;
        std::multiset<uint32_t> toOrigin;
        std::multiset<uint32_t> toClient;
        double seconds;
        uint64_t timeouts;
    };

    // The round trip is 40 ms, so the time-out is 240 ms and a probe leaves after 82 ms.
    for (const Loss& loss : std::vector<Loss>{
             {"none", 5, {}, {}, 0.08, 0},
             {"three SYNs, a second apart", 5, {0, 0, 0}, {}, 3.08, 3},
             {"the request", 5, {1}, {}, 0.08 + 0.24, 0},
             {"the last but one, shown by one SACK", 5, {}, {4}, 0.08 + 0.04, 0},
             {"the last, probed as late as a time-out", 5, {}, {5}, 0.12 + 0.24, 0},
             {"the last two, shown by a probe", 5, {}, {4, 5}, 0.12 + 0.082 + 0.04, 0},
             {"the last and its probe", 5, {}, {5, 5}, 0.12 + 2 * 0.24, 1},
             {"a retransmission, shown by later data", 15, {}, {1, 1}, 0.08 + 2 * 0.04, 0},
         })
    {
        const test::Context context(loss.name);
        UseLinuxTcp();
        StarNetwork star({loss.segments * 1448 - 200});
        star.Install("none");
        SegmentDropper::Install(star.origin, loss.toOrigin);
        SegmentDropper::Install(star.client, loss.toClient);
        // A second request keeps the hosts up until the first is acknowledged.
        CDN_CHECK_NEAR(star.Run({{0, 0}, {9, 0}})[0].ResponseTime().GetSeconds(),
                       loss.seconds,
                       0.004);
        CDN_CHECK_EQ(GetTcpStatistics().timeouts, loss.timeouts);
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-tcp-profile", "the time-out of a kept connection does not grow with its age")
{
    for (const double timeout : {1.0, 0.24})
    {
        if (timeout < 1)
        {
            UseLinuxTcp();
        }
        StarNetwork star({10});
        star.cdn.SetAttribute(Role::CLIENT, "KeepAlive", BooleanValue(true));
        star.Install("none");
        SegmentDropper::Install(star.origin, {3}); // about the 55th request
        std::vector<std::pair<double, ObjectId>> requests(70);
        for (std::size_t i = 0; i < requests.size(); ++i)
        {
            requests[i].first = 0.15 * static_cast<double>(i);
        }
        Time longest;
        for (const RequestRecord& record : star.Run(requests))
        {
            longest = Max(longest, record.ResponseTime());
        }
        CDN_CHECK_NEAR(longest.GetSeconds(), timeout + 0.04, 0.005);
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-tcp-profile", "an idle connection starts slowly again, unless the server says not")
{
    // 60 segments take windows of 10, 20 and 30, or one window that has grown. From ns-3.41,
    // ns-3's CUBIC grows only a window that is full, which leaves it short of 60.
    constexpr int GROWN = detail::IS_BEFORE_3_41<std::byte> ? 1 : 2;
    for (const auto& [isLinux, restarts, roundTrips] :
         {std::tuple(false, true, GROWN), {true, true, 3}, {true, false, 1}})
    {
        if (isLinux)
        {
            UseLinuxTcp();
        }
        StarNetwork star({60 * 1448 - 200});
        star.cdn.SetAttribute(Role::CLIENT, "KeepAlive", BooleanValue(true));
        star.cdn.SetAttribute(Role::ORIGIN, "SlowStartAfterIdle", BooleanValue(restarts));
        star.Install("none");
        const auto records = star.Run({{0, 0}, {5, 0}});
        CDN_CHECK_EQ(records[1].ResponseTime().GetMilliSeconds() / 40, roundTrips);
        CDN_CHECK_EQ(GetTcpStatistics().idleReuses, roundTrips == 3 ? 0 : 1);
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-tcp-profile", "small responses do not open the window for a large one")
{
    UseLinuxTcp();
    StarNetwork star({2000, 60 * 1448 - 200});
    star.cdn.SetAttribute(Role::CLIENT, "KeepAlive", BooleanValue(true));
    star.Install("none");
    std::vector<std::pair<double, ObjectId>> requests;
    for (int i = 0; i <= 50; ++i)
    {
        requests.emplace_back(0.1 * i, i / 50);
    }
    CDN_CHECK_EQ(star.Run(requests).back().ResponseTime().GetMilliSeconds() / 40, 3);
}

CDN_TEST("cdn-tcp-profile", "after a loss the window follows RFC 9438's curve, or Reno's line")
{
    for (const auto& [plateau, roundTrip] : {std::pair(1000U, 0.1), {20U, 0.01}})
    {
        const auto cubic = ObjectFactory("ns3::cdn::LinuxCubic").Create<TcpCongestionOps>();
        const auto tcb = CreateObject<TcpSocketState>();
        tcb->m_segmentSize = tcb->m_lastAckedSackedBytes = 1000;
        tcb->m_lastRtt = Seconds(roundTrip);
        tcb->m_cWnd = plateau * 1000;
        tcb->m_cWnd = tcb->m_ssThresh = cubic->GetSsThresh(tcb, 0);
        const double turn = std::cbrt(plateau * 0.3 / 0.4);
        for (int round = 1; round <= 120; ++round)
        {
            for (uint32_t acks = tcb->GetCwndInSegments(); acks > 0; --acks)
            {
                cubic->PktsAcked(tcb, 1, tcb->m_lastRtt);
                cubic->IncreaseWindow(tcb, 1);
            }
            const double curve = plateau + 0.4 * std::pow(round * roundTrip - turn, 3);
            const double expected = std::max(curve, 0.7 * plateau + round * 0.9 / 1.7);
            CDN_CHECK_NEAR(tcb->GetCwndInSegments(), expected, 2 + plateau / 100.0);
            Simulator::Stop(Seconds(roundTrip));
            Simulator::Run();
        }
        Simulator::Destroy();
    }
}

} // namespace
} // namespace ns3::cdn
