// SPDX-License-Identifier: GPL-2.0-only

// ns-3's own models on our network: a queue disc and an error model on a bottleneck, cross traffic
// from an OnOffApplication, and a FlowMonitor.
//
//   origin, source ---- router 0 ---- 10 Mbit/s, 20 ms ---- router 1 ---- client, sink

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/cdn-topology-helper.h"
#include "ns3/cdn-zipf-workload.h"
#include "ns3/command-line.h"
#include "ns3/error-model.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/log.h"
#include "ns3/on-off-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/simulator.h"
#include "ns3/traffic-control-helper.h"

#include <iostream>

using namespace ns3;
using namespace ns3::cdn;

NS_LOG_COMPONENT_DEFINE("CdnExample");

int
main(int argc, char* argv[])
{
    std::string queueDisc = "ns3::FqCoDelQueueDisc";
    double loss = 0.01;
    DataRate crossTraffic("5Mbps");
    UseLinuxTcp();
    CommandLine options(__FILE__);
    options.AddValue("queueDisc", "The bottleneck's queue disc", queueDisc);
    options.AddValue("loss", "The share of packets that the bottleneck corrupts", loss);
    options.AddValue("crossTraffic", "The rate of the UDP flow", crossTraffic);
    options.Parse(argc, argv);

    const LinkId bottleneck = 0;
    TopologyHelper network(Graph(2, {{0, 1, 0.02, 10e6}}));
    TrafficControlHelper control;
    control.SetRootQueueDisc(queueDisc);
    network.SetQueueDisc(bottleneck, control);
    const NodeContainer hosts = network.AttachHosts({0, 1, 0, 1});
    network.Install();
    const auto errors = CreateObject<RateErrorModel>();
    errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
    errors->SetRate(loss);
    network.SetErrorModel(bottleneck, errors);

    const uint32_t objects = 100;
    CdnHelper cdn(std::make_shared<Catalogue>(GenerateCatalogue(objects)));
    cdn.InstallOrigins(hosts.Get(0));
    cdn.InstallClients(hosts.Get(1));
    const auto player = cdn.Play(std::make_shared<ZipfWorkload>(objects, DemandSettings{1, 30}));
    player->WhenFinished([] { Simulator::Stop(); }); // the cross traffic would go on for ever

    const InetSocketAddress sink(network.GetAddress(hosts.Get(3)), 9);
    OnOffHelper source("ns3::UdpSocketFactory", sink);
    source.SetConstantRate(crossTraffic, 1400);
    source.Install(hosts.Get(2));
    PacketSinkHelper("ns3::UdpSocketFactory", sink).Install(hosts.Get(3));

    FlowMonitorHelper flows;
    const Ptr<FlowMonitor> monitor = flows.Install(hosts);
    NS_LOG_INFO(queueDisc << " shares the bottleneck with " << crossTraffic << " of UDP");
    Simulator::Run();
    const RequestSummary summary = player->GetSummary();
    const Traffic traffic = network.GetLinkTotals().front().forward;
    std::cout << summary << '\n'
              << monitor->GetFlowStats().size() << " flows; of " << traffic.packets
              << " packets toward the client, the bottleneck lost " << traffic.lost << '\n';
    Simulator::Destroy();
    return summary.completed == summary.requests ? EXIT_SUCCESS : EXIT_FAILURE;
}
