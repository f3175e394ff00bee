// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-capture-input.h"

#include "cdn-shared-keys.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <map>

namespace ns3::cdn
{

const TypedKey<bool> OUTPUT_FLOW_MONITOR =
    FlagKey("output.flow_monitor",
            "false",
            "Write ns-3's FlowMonitor statistics to flow-monitor.xml. They take memory for every "
            "connection of the run. Needs full forwarding.");

namespace
{

constexpr std::string_view ROUTER_PREFIX = "router:";

/// "surrogate" or "surrogate:3".
struct HostChoice
{
    std::string role;
    std::optional<uint64_t> index;
};

HostChoice
ParseHostChoice(const std::string& item)
{
    const std::vector<std::string> roles{"origin", "surrogate", "client", "redirector"};
    const std::size_t colon = item.find(':');
    HostChoice choice{item.substr(0, colon), std::nullopt};
    if (colon != std::string::npos)
    {
        choice.index = ParseUnsigned(item.substr(colon + 1));
    }
    const bool isRole = std::count(roles.begin(), roles.end(), choice.role) > 0;
    if (!isRole || (colon != std::string::npos && !choice.index))
    {
        throw InputError(Quote(item) +
                         " is not origin, surrogate, client, redirector, one such host as in "
                         "surrogate:0, or router:NAME" +
                         (isRole ? "" : Suggest(choice.role, roles)));
    }
    return choice;
}

void
AddHosts(const Scenario& scenario,
         const NetworkPlan& plan,
         const std::string& item,
         Captures& captures)
{
    const std::map<std::string, std::size_t> counts{{"origin", plan.origins.size()},
                                                    {"surrogate", plan.surrogates.size()},
                                                    {"client", plan.clientGroups.size()},
                                                    {"redirector", 1}};
    const auto [role, index] = ParseHostChoice(item);
    const std::size_t count = counts.at(role);
    if (index && *index >= count)
    {
        scenario.Fail(OUTPUT_PCAP,
                      "there is no " + item + ": the scenario has " + std::to_string(count) +
                          ", numbered from 0");
    }
    for (std::size_t host = index.value_or(0); host < (index ? *index + 1 : count); ++host)
    {
        captures.hosts.insert(role == "redirector" ? role : role + ":" + std::to_string(host));
    }
}

} // namespace

const TypedKey<std::vector<std::string>> OUTPUT_PCAP =
    TextKey(
        "output.pcap",
        "Where to capture packets: at all hosts of a role (origin, surrogate, client, redirector), "
        "at one (\"surrogate:0\"), or at a router (\"router:NAME\", which needs full forwarding).")
        .List()
        .Check([](const std::string& item) {
            if (!StartsWith(item, ROUTER_PREFIX))
            {
                ParseHostChoice(item);
            }
        });

Captures
FindCaptures(const Scenario& scenario, const NetworkPlan& plan)
{
    Captures captures;
    for (const std::string& item : scenario[OUTPUT_PCAP])
    {
        if (!StartsWith(item, ROUTER_PREFIX))
        {
            AddHosts(scenario, plan, item, captures);
            continue;
        }
        const std::string name = item.substr(ROUTER_PREFIX.size());
        const std::optional<RouterId> router = plan.graph.FindRouter(name);
        if (!router)
        {
            scenario.Fail(OUTPUT_PCAP, "the topology has no router " + Quote(name));
        }
        captures.routers.insert(*router);
    }
    return captures;
}

bool
CapturesRouter(const Scenario& scenario)
{
    const std::vector<std::string> items = scenario[OUTPUT_PCAP];
    return std::any_of(items.begin(), items.end(), [](const std::string& item) {
        return StartsWith(item, ROUTER_PREFIX);
    });
}

} // namespace ns3::cdn
