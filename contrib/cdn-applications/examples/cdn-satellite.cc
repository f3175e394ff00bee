// SPDX-License-Identifier: GPL-2.0-only

// Three caches at the ends of slow links, fed by a lossy satellite. Prints what each period
// promised the first of them and what it delivered.

#include "ns3/cdn-helper.h"
#include "ns3/cdn-satellite-helper.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/cdn-topology-helper.h"
#include "ns3/cdn-zipf-workload.h"
#include "ns3/command-line.h"
#include "ns3/log.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

NS_LOG_COMPONENT_DEFINE("CdnExample");

namespace
{

void
PrintPeriod(const cdn::SubscriberReport& report)
{
    if (report.finished && report.promisedCoverage && report.deliveredCoverage)
    {
        std::cout << "period " << report.period << ": promised " << *report.promisedCoverage
                  << ", delivered " << *report.deliveredCoverage << ", " << report.lostBlocks
                  << " of " << report.blocks << " blocks lost, " << report.repairBytes
                  << " bytes repaired\n";
    }
}

} // namespace

int
main(int argc, char* argv[])
{
    double loss = 0.05;
    cdn::UseLinuxTcp();
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("loss", "The share of packets that each receiver loses", loss);
    commandLine.Parse(argc, argv);

    cdn::TopologyHelper topology(
        cdn::Graph(4, {{0, 1, 0.1, 2e6}, {0, 2, 0.1, 2e6}, {0, 3, 0.1, 2e6}}));
    const NodeContainer hub = topology.AttachHosts({0, 0, 0});
    const NodeContainer sites = topology.AttachHosts({1, 2, 3});
    const NodeContainer clients = topology.AttachHosts({1, 2, 3});
    topology.Install();

    const auto catalogue = std::make_shared<cdn::Catalogue>();
    for (int page = 0; page < 200; ++page)
    {
        catalogue->Add("/page" + std::to_string(page), 20000, 0, 300);
    }
    cdn::CdnHelper service(catalogue);
    service.InstallOrigins(hub.Get(0));
    service.InstallRedirector(hub.Get(1));
    service.InstallSurrogates(sites);
    service.InstallClients(clients);
    service.InstallCaches("lru", {catalogue->TotalBytes()});
    service.GetDirectory()->SetMissRoute(cdn::MissRoute::ORIGIN);

    cdn::SatelliteHelper satellite;
    satellite.SetAttribute("Period", TimeValue(Seconds(20)));
    satellite.SetLoss(loss);
    satellite.Install(service, hub.Get(2));
    satellite.GetSubscribers()[0]->TraceConnectWithoutContext("Report", MakeCallback(&PrintPeriod));

    const auto player =
        service.Play(std::make_shared<cdn::ZipfWorkload>(200, cdn::DemandSettings{3, 1000}),
                     std::make_shared<cdn::LifetimeUpdates>(*catalogue));
    NS_LOG_INFO(sites.GetN() << " subscribers each lose " << loss << " of the packets");
    Simulator::Run();
    const cdn::RequestSummary summary = player->GetSummary();
    std::cout << summary << '\n';
    Simulator::Destroy();
    return summary.completed == summary.requests ? 0 : 1;
}
