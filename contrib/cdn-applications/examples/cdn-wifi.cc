// SPDX-License-Identifier: GPL-2.0-only

// The applications on a network built with ns-3's own helpers. Clients on Wi-Fi reach a cache on
// their access point, and the origin is behind a slow link.
//
//   origin ---- 10 Mbit/s, 40 ms ---- access point with a surrogate ))) clients

#include "ns3/animation-interface.h"
#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/cdn-zipf-workload.h"
#include "ns3/command-line.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/log.h"
#include "ns3/mobility-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/ssid.h"
#include "ns3/string.h"
#include "ns3/yans-wifi-helper.h"

#include <iostream>

using namespace ns3;
using namespace ns3::cdn;

NS_LOG_COMPONENT_DEFINE("CdnExample");

static NetDeviceContainer
InstallWifi(const Ptr<Node>& accessPoint, const NodeContainer& stations)
{
    YansWifiPhyHelper phy;
    phy.SetChannel(YansWifiChannelHelper::Default().Create());
    WifiMacHelper mac;
    const WifiHelper wifi;
    mac.SetType("ns3::ApWifiMac", "Ssid", SsidValue(Ssid("cdn")));
    NetDeviceContainer devices = wifi.Install(phy, mac, accessPoint);
    mac.SetType("ns3::StaWifiMac", "Ssid", SsidValue(Ssid("cdn")));
    devices.Add(wifi.Install(phy, mac, stations));
    return devices;
}

int
main(int argc, char* argv[])
{
    uint32_t clientCount = 3;
    std::string animation;
    UseLinuxTcp();
    CommandLine options(__FILE__);
    options.AddValue("clients", "Wi-Fi stations", clientCount);
    options.AddValue("animation", "An XML file to write for NetAnim", animation);
    options.Parse(argc, argv);

    const NodeContainer origin(1);
    const NodeContainer accessPoint(1);
    const NodeContainer clients(clientCount);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "GridWidth", StringValue("3"));
    mobility.InstallAll();
    InternetStackHelper().InstallAll();
    PointToPointHelper wire;
    wire.SetDeviceAttribute("DataRate", StringValue("10Mbps"));
    wire.SetChannelAttribute("Delay", StringValue("40ms"));
    Ipv4AddressHelper("10.1.1.0", "255.255.255.0").Assign(InstallWifi(accessPoint.Get(0), clients));
    Ipv4AddressHelper("10.1.2.0", "255.255.255.0")
        .Assign(wire.Install(origin.Get(0), accessPoint.Get(0)));
    Ipv4GlobalRoutingHelper::PopulateRoutingTables();

    const uint32_t objects = 20;
    CdnHelper cdn(std::make_shared<Catalogue>(GenerateCatalogue(objects)));
    cdn.SetAttribute(Role::REDIRECTOR, "Port", StringValue("8080")); // it shares the origin's node
    cdn.InstallOrigins(origin);
    cdn.InstallRedirector(origin.Get(0));
    cdn.InstallSurrogates(accessPoint);
    cdn.InstallClients(clients);
    cdn.InstallCaches("lru", {200000});
    const auto player =
        cdn.Play(std::make_shared<ZipfWorkload>(objects, DemandSettings{clientCount, 30}));
    player->WhenFinished([] { Simulator::Stop(); }); // beacons would go on for ever

    const auto animator =
        animation.empty() ? nullptr : std::make_unique<AnimationInterface>(animation);
    NS_LOG_INFO(clientCount << " stations fetch from " << objects << " objects");
    Simulator::Run();
    const RequestSummary summary = player->GetSummary();
    Simulator::Destroy();
    std::cout << summary << '\n';
    return summary.completed == summary.requests ? EXIT_SUCCESS : EXIT_FAILURE;
}
