// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-helper.h"
#include "ns3/cdn-satellite-channel.h"
#include "ns3/cdn-satellite-helper.h"
#include "ns3/cdn-satellite-net-device.h"
#include "ns3/cdn-test.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/pointer.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/string.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::cdn
{
namespace
{

template <typename Item>
void
CollectInto(std::vector<Item>* items, const Item& item)
{
    items->push_back(item);
}

void
NoteArrivalTime(std::vector<Time>* times, Ptr<const Packet> /* packet */)
{
    times->push_back(Simulator::Now());
}

CDN_TEST("cdn-satellite", "a packet is sent once and reaches every receiver after rate and delay")
{
    const Ptr<SatelliteChannel> channel = CreateObject<SatelliteChannel>();
    std::vector<std::vector<Time>> seen(3);
    for (std::vector<Time>& times : seen)
    {
        const auto device = CreateObjectWithAttributes<SatelliteNetDevice>("DataRate",
                                                                           StringValue("8Mbps"),
                                                                           "QueueLimit",
                                                                           StringValue("1"));
        CreateObject<Node>()->AddDevice(device);
        channel->Attach(device);
        device->TraceConnectWithoutContext("Sniffer", MakeBoundCallback(&NoteArrivalTime, &times));
    }
    std::vector<bool> accepted;
    for (const size_t device : {0, 0, 0, 1})
    {
        accepted.push_back(channel->GetDevice(device)->Send(Create<Packet>(1000), {}, 0x0800));
    }
    Simulator::Run();
    Simulator::Destroy();
    CDN_CHECK(accepted == std::vector<bool>{true, true, false, false});
    CDN_CHECK(seen[0] == std::vector<Time>{Time(0), MilliSeconds(1)});
    CDN_CHECK(seen[1] == std::vector<Time>{MilliSeconds(251), MilliSeconds(252)});
    CDN_CHECK(seen[2] == seen[1]);
}

CDN_TEST("cdn-satellite", "the satellite is no short cut in the distances of requests")
{
    NodeContainer line(3);
    InternetStackHelper().Install(line);
    Ipv4AddressHelper addresses("10.1.0.0", "/24");
    for (const uint32_t end : {0, 2})
    {
        addresses.Assign(
            SimpleNetDeviceHelper().Install(NodeContainer(line.Get(end), line.Get(1))));
        addresses.NewNetwork();
    }
    CdnHelper cdn(std::make_shared<Catalogue>());
    cdn.InstallRedirector(line.Get(0));
    cdn.InstallSurrogates(line.Get(2));
    SatelliteHelper satellite;
    CDN_CHECK_THROWS(satellite.Install(cdn, line.Get(0)), "surrogate:0 has no cache");
    cdn.InstallCaches("lru", {1000});
    CDN_CHECK_THROWS(satellite.Install(cdn, line.Get(2)), "cannot share a node");
    satellite.Install(cdn, line.Get(0));
    const double hops = cdn.GetDirectory()->Hops({Role::SURROGATE, 0}, {Role::REDIRECTOR, 0});
    Simulator::Destroy();
    CDN_CHECK_EQ(hops, 2);
}

/// An origin, a ground station and two surrogates with a client each, on one LAN. Each surrogate is
/// asked once for two objects, one of them shared, and is emptied before the first broadcast, at
/// ten seconds.
class SatelliteBench
{
  public:
    static constexpr uint64_t OBJECT_BYTES = 14000;
    static constexpr ObjectId SHARED = 2;

    SatelliteBench()
        : cdn(MakeCatalogue())
    {
        nodes.Create(6);
        InternetStackHelper().Install(nodes);
        SimpleNetDeviceHelper lan;
        lan.SetChannelAttribute("Delay", StringValue("2ms"));
        Ipv4AddressHelper("10.1.0.0", "/24").Assign(lan.Install(nodes));

        // Nodes 2 and 4 make one site, and 3 and 5 the other.
        const auto apart = [](const Ptr<Node>& from, const Ptr<Node>& to) {
            return (from->GetId() + to->GetId()) % 2;
        };
        cdn.GetDirectory()->SetMeasures(apart, apart);
        cdn.SetAttribute(Role::CLIENT, "Redirection", StringValue("ideal"));
        cdn.InstallOrigins(nodes.Get(0));
        cdn.InstallSurrogates({nodes.Get(2), nodes.Get(3)});
        cdn.InstallClients({nodes.Get(4), nodes.Get(5)});
        cdn.InstallCaches("lru", {1000000});
        cdn.GetDirectory()->SetMissRoute(MissRoute::ORIGIN);
        satellite.SetAttribute("Period", StringValue("10s"));
        satellite.SetSubscriberAttribute("Quality", DoubleValue(1));
        satellite.SetDistributorAttribute("Redundancy", DoubleValue(0.2));
    }

    SatelliteBench(const SatelliteBench&) = delete;
    SatelliteBench& operator=(const SatelliteBench&) = delete;

    ~SatelliteBench()
    {
        Simulator::Destroy();
    }

    void Install()
    {
        satellite.Install(cdn, nodes.Get(1));
        satellite.GetDistributor()->TraceConnectWithoutContext(
            "Report",
            MakeBoundCallback(&CollectInto<DistributorReport>, &sent));
        satellite.GetSubscribers()[0]->TraceConnectWithoutContext(
            "Report",
            MakeBoundCallback(&CollectInto<SubscriberReport>, &received));
        Simulator::Schedule(Seconds(9), [this] {
            cdn.GetSurrogates()[0]->Empty();
            cdn.GetSurrogates()[1]->Empty();
        });
    }

    /// The first receiver loses these packets, counted from 0. The shared object's 12 come first.
    void Lose(const std::list<uint32_t>& packets) const
    {
        const Ptr<ReceiveListErrorModel> model = CreateObject<ReceiveListErrorModel>();
        model->SetList(packets);
        satellite.GetDevices().Get(1)->SetAttribute("ReceiveErrorModel", PointerValue(model));
    }

    /// Returns how the first client's last request, for the shared object at 19 s, went.
    RequestRecord Run()
    {
        const auto at = [](double seconds) { return Seconds(seconds).GetNanoSeconds(); };
        const std::vector<Request> requests{{at(1), 0, 0},
                                            {at(2), 1, 1},
                                            {at(3), 0, SHARED},
                                            {at(6), 1, SHARED},
                                            {at(19), 0, SHARED}};
        RequestRecord last;
        cdn.Play(std::make_shared<ListedWorkload>(2, requests))
            ->WhenRequestDone([&last](const RequestRecord& record) { last = record; });
        Simulator::Run();
        return last;
    }

    NodeContainer nodes;
    CdnHelper cdn;
    SatelliteHelper satellite;
    std::vector<DistributorReport> sent;
    std::vector<SubscriberReport> received;

  private:
    static std::shared_ptr<Catalogue> MakeCatalogue()
    {
        auto catalogue = std::make_shared<Catalogue>();
        for (const char* url : {"/first", "/second", "/shared"})
        {
            catalogue->Add(url, OBJECT_BYTES);
        }
        return catalogue;
    }
};

CDN_TEST("cdn-satellite", "a subscriber stores its profile and discards the rest")
{
    SatelliteBench bench;
    bench.Install();
    CDN_CHECK(bench.Run().IsHit());
    CDN_CHECK(bench.cdn.GetSurrogates()[0]->Holds(0));
    CDN_CHECK(!bench.cdn.GetSurrogates()[0]->Holds(1));
    const SubscriberReport& report = bench.received.at(1);
    CDN_CHECK(report.promisedCoverage == 1.0 && report.deliveredCoverage == 1.0);
    CDN_CHECK_EQ(report.usefulBytes, 2 * 12 * 1400);
    CDN_CHECK_EQ(report.discardedBytes, 12 * 1400);
    CDN_CHECK_EQ(report.savedBytes, SatelliteBench::OBJECT_BYTES);
    CDN_CHECK_EQ(bench.sent.at(1).airBytes, 3 * 12 * 1472);
    CDN_CHECK_EQ(bench.sent.at(1).pulledBytes, 3 * SatelliteBench::OBJECT_BYTES);
}

CDN_TEST("cdn-satellite",
         "coding covers two lost packets, and repair fetches only what is beyond it")
{
    SatelliteBench bench;
    bench.Install();
    bench.Lose({0, 3, 4, 7, 11, 12, 13});
    CDN_CHECK(bench.Run().IsHit());
    const SubscriberReport& report = bench.received.at(1);
    CDN_CHECK_EQ(report.blocks, 2);
    CDN_CHECK_EQ(report.lostBlocks, 1);
    CDN_CHECK_EQ(report.repairBytes, 3 * 1400);
    CDN_CHECK(report.deliveredCoverage == 1.0);
}

CDN_TEST("cdn-satellite", "an object that is one symbol short and cannot be repaired is not served")
{
    SatelliteBench bench;
    bench.Install();
    bench.Lose({0, 1, 2});
    bench.cdn.Fail({Role::DISTRIBUTOR, 0}, Seconds(12.3));
    const RequestRecord last = bench.Run();
    CDN_CHECK(last.outcome == Outcome::OK && !last.IsHit());
    const SubscriberReport& report = bench.received.at(1);
    CDN_CHECK(report.promisedCoverage == 1.0 && report.deliveredCoverage == 0.5);
}

CDN_TEST("cdn-satellite", "a selection too large for its period goes in order of value")
{
    SatelliteBench bench;
    bench.satellite.SetDistributorAttribute("DataRate", StringValue("30kbps"));
    bench.Install();
    CDN_CHECK(bench.Run().IsHit());
    CDN_CHECK_EQ(bench.sent.at(1).sentObjects, 1);
    CDN_CHECK_EQ(bench.sent.at(1).overflowObjects, 2);
    const SubscriberReport& report = bench.received.at(1);
    CDN_CHECK(report.promisedCoverage == 1.0 && report.deliveredCoverage == 0.5);
}

CDN_TEST("cdn-satellite",
         "a broadcast copy is invalidated, even by a change made while it was in the air")
{
    for (const double changeTime : {12.1, 15.0})
    {
        SatelliteBench bench;
        bench.Install();
        // The first change makes the origin forget the holders that fetched on the ground.
        for (const double time : {8.0, changeTime})
        {
            Simulator::Schedule(Seconds(time),
                                &Origin::Update,
                                bench.cdn.GetOrigins()[0],
                                SatelliteBench::SHARED);
        }
        CDN_CHECK_EQ(bench.Run().version, 2);
        CDN_CHECK(bench.received.at(1).deliveredCoverage == 1.0);
    }
}

CDN_TEST("cdn-satellite", "on demand, one subscriber's miss is broadcast to all")
{
    SatelliteBench bench;
    bench.satellite.SetAttribute("Scheme", StringValue("on-demand"));
    bench.Install();
    bench.Run();
    CDN_CHECK_EQ(bench.sent.at(0).sentObjects, 3);
    CDN_CHECK_EQ(bench.cdn.GetSurrogates()[1]->GetTotals().hits, 1);
    CDN_CHECK_EQ(bench.received.at(0).usefulBytes, 12 * 1400);
    CDN_CHECK_EQ(bench.received.at(0).discardedBytes, 2 * 12 * 1400);
}

CDN_TEST("cdn-satellite", "malformed packets and requests are counted and change nothing else")
{
    SatelliteBench bench;
    bench.Install();
    const Ptr<Socket> socket =
        Socket::CreateSocket(bench.nodes.Get(1), UdpSocketFactory::GetTypeId());
    HttpClient client(
        bench.nodes.Get(2),
        {TypeId::LookupByName("ns3::TcpSocketFactory"), false, Seconds(5), Seconds(5), Seconds(5)});
    std::vector<unsigned> statuses(4);
    Simulator::Schedule(Seconds(11), [&] {
        const InetSocketAddress group("232.1.1.1", SatelliteApplication::ALC_PORT);
        socket->SendTo(Create<Packet>(100), 0, group);
        // Well formed, but for an object that does not exist and for one of another size.
        for (const ObjectId object : {99, 2})
        {
            const Ptr<Packet> packet = Create<Packet>(10);
            packet->AddHeader(AlcHeader({1, object, 0, {10, 1400, 32}, 1}));
            socket->SendTo(packet, 0, group);
        }
        const std::vector<std::pair<std::string, std::string>> posts{{"/profile", "1 1\n99 1\n"},
                                                                     {"/profile", "7 1\n"},
                                                                     {"/repair", "0 0 11\n"},
                                                                     {"/", ""}};
        for (size_t i = 0; i < posts.size(); ++i)
        {
            client.Send(
                {"10.1.0.2", SatelliteApplication::DISTRIBUTOR_PORT},
                HttpMessage::Request("POST", posts[i].first).SetBody("text/plain", posts[i].second),
                {[&statuses, i](const HttpResult& result) {
                    statuses[i] = result.response.status;
                }});
        }
    });
    CDN_CHECK(bench.Run().IsHit());
    CDN_CHECK(statuses == std::vector<unsigned>{400, 409, 400, 404});
    CDN_CHECK_EQ(bench.sent.at(1).refused, 4);
    CDN_CHECK_EQ(bench.received.at(1).malformed, 3);
    CDN_CHECK(bench.received.at(1).deliveredCoverage == 1.0);
}

} // namespace
} // namespace ns3::cdn
