// SPDX-License-Identifier: GPL-2.0-only
#include "ns3/cdn-applications-module.h"
#include "ns3/cdn-topology-module.h"
#include "ns3/cdn-workload-module.h"
#include "ns3/core-module.h"
using namespace ns3::cdn;

int
main(int argc, char* argv[])
{
    ns3::CommandLine(__FILE__).Parse(argc, argv);
    Random random(streams::TOPOLOGY);
    const Graph graph = BuildTopology(GenerateTransitStub({}, random)).graph; // or ReadTopology
    const auto site = std::make_shared<SiteGraph>(GenerateRmatSite({}));      // or ReadSite
    const auto requests = std::make_shared<SurferWorkload>(site, DemandSettings{50, 500});
    TopologyHelper network(graph);
    CdnHelper cdn(std::make_shared<Catalogue>(GenerateCatalogue(*site)));
    cdn.MeasureHopsWith(network);
    cdn.InstallOrigins(network.AttachHost(StubRouters(graph).back()));
    cdn.InstallRedirector(network.AttachHost(0));
    cdn.InstallSurrogates(network.AttachHosts(KMedianSites(network.GetRoutes(), 20)));
    cdn.InstallClients(network.AttachHosts(RandomSites(StubRouters(graph), 50, random)));
    network.Install();
    PlacementHelper(cdn, *requests, "20%", site).Install("c3i-pr");
    const auto player = cdn.Play(requests);
    ns3::Simulator::Run();
    std::cout << player->GetSummary() << '\n';
    ns3::Simulator::Destroy();
    return player->GetSummary().completed == 500 ? EXIT_SUCCESS : EXIT_FAILURE;
}
