// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-network-input.h"

#include "cdn-shared-keys.h"

#include "ns3/cdn-bandwidth-trace.h"
#include "ns3/cdn-capture-input.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-topology-helper.h"
#include "ns3/cdn-units.h"
#include "ns3/queue-size.h"
#include "ns3/traffic-control-helper.h"

#include <filesystem>
#include <limits>
#include <map>

namespace ns3::cdn
{
namespace
{

const std::map<std::string, std::string> QUEUE_DISC_TYPES{
    {"cobalt", "ns3::CobaltQueueDisc"},
    {"codel", "ns3::CoDelQueueDisc"},
    {"fq-cobalt", "ns3::FqCobaltQueueDisc"},
    {"fq-codel", "ns3::FqCoDelQueueDisc"},
    {"fq-pie", "ns3::FqPieQueueDisc"},
    {"pie", "ns3::PieQueueDisc"},
    {"red", "ns3::RedQueueDisc"},
};

std::vector<std::string>
QueueDiscNames()
{
    std::vector<std::string> names{"none"};
    for (const auto& [name, type] : QUEUE_DISC_TYPES)
    {
        names.push_back(name);
    }
    return names;
}

QueueSize
ParseQueueLimit(const std::string& text)
{
    constexpr uint64_t LARGEST_FRAME = 1502;
    constexpr uint64_t LARGEST_LIMIT = std::numeric_limits<int32_t>::max();
    const bool isInBytes = EndsWith(text, "B");
    const std::optional<uint64_t> limit =
        isInBytes
            ? ParseSize(text)
            : ParseUnsigned(Trim(text.substr(0, text.size() - (EndsWith(text, "p") ? 1 : 0))));
    if (!limit)
    {
        throw InputError(Quote(text) + " is neither a number of packets nor a size such as 64kB");
    }
    if (*limit < (isInBytes ? LARGEST_FRAME : 1) || *limit > LARGEST_LIMIT)
    {
        throw InputError("a queue must hold at least one packet of 1502 bytes, and less than "
                         "2^31 packets or bytes");
    }
    return {isInBytes ? QueueSizeUnit::BYTES : QueueSizeUnit::PACKETS,
            static_cast<uint32_t>(*limit)};
}

constexpr double LONGEST_ACCESS_DELAY = 3600;

const auto TOPOLOGY_ROUTING =
    TextKey("topology.routing",
            "hops",
            "What routes minimise: the number of links, the propagation delay, or GT-ITM's policy "
            "weight, which keeps routes out of other stub domains.")
        .Choices<RoutingMetric>({{"hops", RoutingMetric::HOPS},
                                 {"delay", RoutingMetric::DELAY},
                                 {"policy", RoutingMetric::POLICY}});
const auto TOPOLOGY_FORWARDING =
    TextKey(
        "topology.forwarding",
        "auto",
        "With full, every router is an ns-3 node. With express, routers are only their queues, "
        "which gives the same results sooner. auto takes express unless another key needs full.")
        .Choices({"auto", "full", "express"});
const auto TOPOLOGY_ALL_ROUTERS =
    FlagKey("topology.all_routers",
            "false",
            "Build a node for every router, even one that no route uses. Needs full forwarding.");
const auto TOPOLOGY_QUEUE_LIMIT =
    TextKey("topology.queue_limit",
            "1000",
            "The limit of the drop-tail queue at each end of every link: a number of packets, or a "
            "size such as \"64kB\".")
        .Check([](const std::string& text) { ParseQueueLimit(text); })
        .Reserves("ns3::DropTailQueue<Packet>::MaxSize");
const auto TOPOLOGY_QUEUE_DISC =
    TextKey("topology.queue_disc",
            "none",
            "An ns-3 queue disc in place of every drop-tail queue; set its attributes under [ns3]. "
            "Needs full forwarding.")
        .Choices(QueueDiscNames());
const auto TOPOLOGY_SERVER_ACCESS_RATE =
    RateKey("topology.server_access_rate",
            "1Gbps",
            "The rate of the link between an origin, a surrogate or the redirector and its router.")
        .Range(1, 1e15);
const auto TOPOLOGY_SERVER_ACCESS_DELAY =
    DurationKey("topology.server_access_delay",
                "0.1ms",
                "The one-way delay of a server's link to its router.")
        .Range(0, LONGEST_ACCESS_DELAY);
const auto TOPOLOGY_CLIENT_ACCESS_RATE =
    RateKey("topology.client_access_rate",
            "1Gbps",
            "The rate of the link between a client group and its router. The whole group shares "
            "it. With a trace it is only the rate from the group.")
        .Range(1, 1e15);
const auto TOPOLOGY_CLIENT_ACCESS_DELAY =
    DurationKey("topology.client_access_delay",
                "0.1ms",
                "The one-way delay of a client group's link to its router.")
        .Range(0, LONGEST_ACCESS_DELAY);
const auto TOPOLOGY_CLIENT_ACCESS_TRACE =
    FileKey("topology.client_access_trace",
            "Bandwidth traces for the rate toward the client groups, which take them in turn. A "
            "trace's latency is the link's round trip, unless topology.client_access_delay is set.")
        .List();
const auto TOPOLOGY_CONVERGENCE_DELAY =
    DurationKey("topology.convergence_delay",
                "1s",
                "How long routes take to follow a link's failure or return.")
        .Range(0, 1e6);

/// What the scenario asks for that needs routers to be nodes; empty if nothing does.
std::string
NeedForFullForwarding(const Scenario& scenario)
{
    if (scenario[TOPOLOGY_QUEUE_DISC] != "none")
    {
        return "topology.queue_disc is set";
    }
    if (CapturesRouter(scenario))
    {
        return "output.pcap names a router";
    }
    if (scenario[OUTPUT_FLOW_MONITOR])
    {
        return "output.flow_monitor is on";
    }
    return scenario[TOPOLOGY_ALL_ROUTERS] ? "topology.all_routers is on" : "";
}

const ScenarioCheck g_forwardingCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const std::string need = NeedForFullForwarding(scenario);
    if (!need.empty() && scenario[TOPOLOGY_FORWARDING] == "express")
    {
        errors.Add(scenario, TOPOLOGY_FORWARDING, need + ", which needs \"full\" or \"auto\"");
    }
    if (scenario.IsSet(TOPOLOGY_QUEUE_LIMIT) && scenario[TOPOLOGY_QUEUE_DISC] != "none")
    {
        errors.Add(scenario,
                   TOPOLOGY_QUEUE_LIMIT,
                   "a queue disc has its own limit: set its MaxSize attribute under [ns3]");
    }
});

} // namespace

RoutingMetric
RoutingMetricOf(const Scenario& scenario)
{
    return scenario[TOPOLOGY_ROUTING];
}

ForwardingChoice
ChooseForwarding(const Scenario& scenario)
{
    const Choice asked = scenario[TOPOLOGY_FORWARDING];
    if (asked != "auto")
    {
        return {asked == "full" ? Forwarding::FULL : Forwarding::EXPRESS,
                asked,
                "topology.forwarding says so"};
    }
    const std::string need = NeedForFullForwarding(scenario);
    if (need.empty())
    {
        return {Forwarding::EXPRESS, "express", "nothing needs routers to be nodes"};
    }
    return {Forwarding::FULL, "full", need};
}

void
ConfigureNetwork(const Scenario& scenario, TopologyHelper& helper)
{
    helper.SetForwarding(ChooseForwarding(scenario).forwarding);
    helper.SetQueueLimit(ParseQueueLimit(scenario[TOPOLOGY_QUEUE_LIMIT]));
    helper.SetConvergenceDelay(Seconds(scenario[TOPOLOGY_CONVERGENCE_DELAY]));
    if (scenario[TOPOLOGY_ALL_ROUTERS])
    {
        helper.BuildAllRouters();
    }
    if (const Choice name = scenario[TOPOLOGY_QUEUE_DISC]; name != "none")
    {
        TrafficControlHelper queueDisc;
        queueDisc.SetRootQueueDisc(QUEUE_DISC_TYPES.at(name));
        helper.SetQueueDisc(queueDisc);
    }
}

AccessLink
ServerAccessOf(const Scenario& scenario)
{
    return {scenario[TOPOLOGY_SERVER_ACCESS_RATE], scenario[TOPOLOGY_SERVER_ACCESS_DELAY]};
}

AccessLink
ClientAccessOf(const Scenario& scenario)
{
    const std::vector<AccessLink> links = ClientLinksOf(scenario);
    AccessLink mean{0, 0};
    for (const AccessLink& link : links)
    {
        mean.rate += (link.trace ? link.trace->GetMeanRate() : link.rate) /
                     static_cast<double>(links.size());
        mean.delay += link.delay / static_cast<double>(links.size());
    }
    return mean;
}

std::vector<AccessLink>
ClientLinksOf(const Scenario& scenario, std::vector<std::string>* notes)
{
    const AccessLink plain{scenario[TOPOLOGY_CLIENT_ACCESS_RATE],
                           scenario[TOPOLOGY_CLIENT_ACCESS_DELAY]};
    std::vector<AccessLink> links;
    for (const std::string& path : scenario[TOPOLOGY_CLIENT_ACCESS_TRACE])
    {
        LineReader lines(path);
        BandwidthTraceFile file = ReadBandwidthTrace(lines);
        AccessLink& link = links.emplace_back(plain);
        link.trace = std::make_shared<BandwidthTrace>(std::move(file.trace));
        if (file.roundTrip && !scenario.IsSet(TOPOLOGY_CLIENT_ACCESS_DELAY))
        {
            link.delay = *file.roundTrip / 2;
        }
        lines.AddNote("the link has a mean rate of " + FormatRate(link.trace->GetMeanRate()) +
                      " and a round trip of " + FormatDuration(2 * link.delay));
        if (notes != nullptr)
        {
            PassOnNotes(std::filesystem::path(path).filename().string(), lines.Notes(), *notes);
        }
    }
    return links.empty() ? std::vector{plain} : links;
}

} // namespace ns3::cdn
