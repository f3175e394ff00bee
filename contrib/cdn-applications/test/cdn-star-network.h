// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STAR_NETWORK_H
#define CDN_STAR_NETWORK_H

#include "ns3/cdn-helper.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::cdn
{

/// A CDN on a network built with ns-3's own helpers: one host of each role and a stranger, each on
/// a link of its own to one router. Object i has sizes[i] bytes.
struct StarNetwork
{
    static constexpr double LINK_RATE = 100e6;
    static constexpr double LINK_DELAY = 0.01;

    static std::shared_ptr<const Catalogue> CatalogueOf(const std::vector<uint64_t>& sizes)
    {
        auto catalogue = std::make_shared<Catalogue>();
        for (const uint64_t size : sizes)
        {
            catalogue->Add("/a b\r\n" + std::to_string(catalogue->Count()), size);
        }
        return catalogue;
    }

    explicit StarNetwork(const std::vector<uint64_t>& sizes, uint32_t segmentSize = 1448)
        : cdn(CatalogueOf(sizes))
    {
        Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(segmentSize));
        const NodeContainer nodes(6);
        InternetStackHelper().Install(nodes);
        SimpleNetDeviceHelper links;
        links.SetNetDevicePointToPointMode(true);
        links.SetDeviceAttribute("DataRate",
                                 DataRateValue(DataRate(static_cast<uint64_t>(LINK_RATE))));
        links.SetChannelAttribute("Delay", TimeValue(Seconds(LINK_DELAY)));
        Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
        for (uint32_t host = 1; host < nodes.GetN(); ++host)
        {
            addresses.Assign(links.Install(NodeContainer(nodes.Get(host), nodes.Get(0))));
            addresses.NewNetwork();
        }
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        origin = nodes.Get(1);
        surrogate = nodes.Get(2);
        redirector = nodes.Get(3);
        client = nodes.Get(4);
        stranger = nodes.Get(5);
    }

    void Install(const std::string& redirection)
    {
        cdn.SetAttribute(Role::CLIENT, "Redirection", StringValue(redirection));
        cdn.InstallOrigins(origin);
        cdn.InstallSurrogates(surrogate);
        cdn.InstallRedirector(redirector);
        cdn.InstallClients(client);
    }

    /// Runs requests, given as pairs of seconds and object, and gives their records in that order.
    /// `prepare` may add to the player first.
    std::vector<RequestRecord> Run(const std::vector<std::pair<double, ObjectId>>& wanted,
                                   const std::vector<Update>& updates = {},
                                   const std::function<void(WorkloadPlayer&)>& prepare = {})
    {
        std::vector<Request> requests;
        requests.reserve(wanted.size());
        for (const auto& [seconds, object] : wanted)
        {
            requests.push_back({Seconds(seconds).GetNanoSeconds(), 0, object});
        }
        std::vector<RequestRecord> records(requests.size());
        const auto player = cdn.Play(std::make_shared<ListedWorkload>(1, requests),
                                     std::make_shared<ListedUpdates>(updates));
        player->WhenRequestDone(
            [&records](const RequestRecord& record) { records.at(record.id) = record; });
        if (prepare)
        {
            prepare(*player);
        }
        Simulator::Run();
        return records;
    }

    const ServerTotals& OriginTotals() const
    {
        return cdn.GetOrigins()[0]->GetTotals();
    }

    const ServerTotals& SurrogateTotals() const
    {
        return cdn.GetSurrogates()[0]->GetTotals();
    }

    CdnHelper cdn;
    Ptr<Node> origin;
    Ptr<Node> surrogate;
    Ptr<Node> redirector;
    Ptr<Node> client;
    Ptr<Node> stranger;
};

} // namespace ns3::cdn

#endif // CDN_STAR_NETWORK_H
