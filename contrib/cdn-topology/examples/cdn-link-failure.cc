// SPDX-License-Identifier: GPL-2.0-only

// One TCP transfer between ns-3's own applications. The direct link fails after two seconds, and
// the transfer goes on over the third router once routes have converged.

#include "ns3/bulk-send-helper.h"
#include "ns3/cdn-topology-helper.h"
#include "ns3/command-line.h"
#include "ns3/inet-socket-address.h"
#include "ns3/log.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/simulator.h"

#include <iostream>

using namespace ns3;

NS_LOG_COMPONENT_DEFINE("CdnExample");

int
main(int argc, char* argv[])
{
    bool express = false;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("express", "Use express forwarding; the output is the same", express);
    commandLine.Parse(argc, argv);

    // Each link: its two routers, its delay in seconds and its rate in bit/s.
    const cdn::Graph graph(3, {{0, 1, 0.01, 2e6}, {0, 2, 0.02, 1e6}, {2, 1, 0.02, 1e6}});
    cdn::TopologyHelper topology(graph);
    topology.SetForwarding(express ? cdn::Forwarding::EXPRESS : cdn::Forwarding::FULL);
    const Ptr<Node> sender = topology.AttachHost(0);
    const Ptr<Node> receiver = topology.AttachHost(1);
    topology.Install();
    topology.FailLink(0, Seconds(2));

    const InetSocketAddress address(topology.GetAddress(receiver), 5000);
    BulkSendHelper("ns3::TcpSocketFactory", address).Install(sender);
    PacketSinkHelper("ns3::TcpSocketFactory", address).Install(receiver);
    Simulator::Stop(Seconds(10));
    NS_LOG_INFO("sending to " << address.GetIpv4());
    Simulator::Run();

    bool tookDetour = false;
    for (const cdn::LinkTotals& totals : topology.GetLinkTotals())
    {
        std::cout << "link " << totals.link << ": " << totals.forward.bytes + totals.reverse.bytes
                  << " bytes, " << totals.forward.lost + totals.reverse.lost << " packets lost\n";
        tookDetour = tookDetour || totals.link == 1;
    }
    Simulator::Destroy();
    return tookDetour ? 0 : 1;
}
