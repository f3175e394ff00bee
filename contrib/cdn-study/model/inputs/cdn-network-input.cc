// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-network-input.h"

#include "ns3/cdn-capture-input.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-topology-helper.h"
#include "ns3/cdn-units.h"
#include "ns3/queue-size.h"
#include "ns3/traffic-control-helper.h"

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

/// What the scenario asks for that needs routers to be nodes; empty if nothing does.
std::string
NeedForFullForwarding(const Scenario& scenario)
{
    if (scenario.GetText("topology.queue_disc") != "none")
    {
        return "topology.queue_disc is set";
    }
    if (CapturesRouter(scenario))
    {
        return "output.pcap names a router";
    }
    if (scenario.GetBoolean("output.flow_monitor"))
    {
        return "output.flow_monitor is on";
    }
    return scenario.GetBoolean("topology.all_routers") ? "topology.all_routers is on" : "";
}

constexpr double LONGEST_ACCESS_DELAY = 3600;

const ScenarioKeys g_packetNetworkKeys{
    Key("topology.routing",
        KeyType::TEXT,
        "hops",
        "What routes minimise: the number of links, the propagation delay, or GT-ITM's policy "
        "weight, which keeps routes out of other stub domains.")
        .Choices({"hops", "delay", "policy"}),
    Key("topology.forwarding",
        KeyType::TEXT,
        "auto",
        "With full, every router is an ns-3 node. With express, routers are only their queues, "
        "which gives the same results sooner. auto takes express unless another key needs full.")
        .Choices({"auto", "full", "express"}),
    Key("topology.all_routers",
        KeyType::BOOLEAN,
        "false",
        "Build a node for every router, even one that no route uses. Needs full forwarding."),
    Key("topology.queue_limit",
        KeyType::TEXT,
        "1000",
        "The limit of the drop-tail queue at each end of every link: a number of packets, or a "
        "size such as \"64kB\".")
        .Check([](const std::string& text) { ParseQueueLimit(text); }),
    Key("topology.queue_disc",
        KeyType::TEXT,
        "none",
        "An ns-3 queue disc in place of every drop-tail queue; set its attributes under [ns3]. "
        "Needs full forwarding.")
        .Choices(QueueDiscNames()),
    Key("topology.server_access_rate",
        KeyType::RATE,
        "1Gbps",
        "The rate of the link between an origin, a surrogate or the redirector and its router.")
        .Range(1, 1e15),
    Key("topology.server_access_delay",
        KeyType::DURATION,
        "0.1ms",
        "The one-way delay of a server's link to its router.")
        .Range(0, LONGEST_ACCESS_DELAY),
    Key("topology.client_access_rate",
        KeyType::RATE,
        "1Gbps",
        "The rate of the link between a client group and its router. The whole group shares it.")
        .Range(1, 1e15),
    Key("topology.client_access_delay",
        KeyType::DURATION,
        "0.1ms",
        "The one-way delay of a client group's link to its router.")
        .Range(0, LONGEST_ACCESS_DELAY),
    Key("topology.convergence_delay",
        KeyType::DURATION,
        "1s",
        "How long routes take to follow a link's failure or return.")
        .Range(0, 1e6),
};

const ScenarioCheck g_forwardingCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const std::string need = NeedForFullForwarding(scenario);
    if (!need.empty() && scenario.GetText("topology.forwarding") == "express")
    {
        errors.Add(scenario, "topology.forwarding", need + ", which needs \"full\" or \"auto\"");
    }
    if (scenario.IsSet("topology.queue_limit") && scenario.GetText("topology.queue_disc") != "none")
    {
        errors.Add(scenario,
                   "topology.queue_limit",
                   "a queue disc has its own limit: set its MaxSize attribute under [ns3]");
    }
});

} // namespace

RoutingMetric
RoutingMetricOf(const Scenario& scenario)
{
    const std::string name = scenario.GetText("topology.routing");
    if (name == "hops")
    {
        return RoutingMetric::HOPS;
    }
    return name == "delay" ? RoutingMetric::DELAY : RoutingMetric::POLICY;
}

ForwardingChoice
ChooseForwarding(const Scenario& scenario)
{
    const std::string asked = scenario.GetText("topology.forwarding");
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
    helper.SetQueueLimit(ParseQueueLimit(scenario.GetText("topology.queue_limit")));
    helper.SetConvergenceDelay(Seconds(scenario.GetNumber("topology.convergence_delay")));
    if (scenario.GetBoolean("topology.all_routers"))
    {
        helper.BuildAllRouters();
    }
    if (const std::string name = scenario.GetText("topology.queue_disc"); name != "none")
    {
        TrafficControlHelper queueDisc;
        queueDisc.SetRootQueueDisc(QUEUE_DISC_TYPES.at(name));
        helper.SetQueueDisc(queueDisc);
    }
}

AccessLink
ServerAccessOf(const Scenario& scenario)
{
    return {scenario.GetNumber("topology.server_access_rate"),
            scenario.GetNumber("topology.server_access_delay")};
}

AccessLink
ClientAccessOf(const Scenario& scenario)
{
    return {scenario.GetNumber("topology.client_access_rate"),
            scenario.GetNumber("topology.client_access_delay")};
}

} // namespace ns3::cdn
