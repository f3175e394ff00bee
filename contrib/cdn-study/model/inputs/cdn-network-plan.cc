// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-network-plan.h"

#include "cdn-client-locator.h"
#include "cdn-machine-limits.h"
#include "cdn-network-input.h"
#include "cdn-shared-keys.h"
#include "cdn-topology-input.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-site-selection.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-world.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

constexpr double MOST_HOSTS = 1e6;

const TypedKey<uint64_t> CDN_SURROGATES =
    CountKey("cdn.surrogates",
             "20",
             "The number of surrogates; 0 means no CDN. Where the sites are a set or a list, the "
             "default is all of them.")
        .Range(0, MOST_HOSTS);

namespace
{

const auto CDN_SURROGATE_SITES =
    TextKey("cdn.surrogate_sites",
            "k-median",
            "Where surrogates stand: a rule (k-median, degree, random, random-stub), a set (all, "
            "leaves, all-but-origins) or a list of routers' or cities' names. A smaller number "
            "takes a random part of a set, and the start of a list.")
        .List();
const auto CDN_ORIGINS =
    CountKey(
        "cdn.origins",
        "1",
        "The number of origins. Where the sites are a set or a list, the default is all of them.")
        .Range(1, MOST_HOSTS);
const auto CDN_ORIGIN_SITES =
    TextKey(
        "cdn.origin_sites",
        "random-stub",
        "Where origins stand: a rule, a set (all, leaves) or a list, as for cdn.surrogate_sites.")
        .List();
const auto CDN_CLIENT_GROUPS =
    CountKey(
        "cdn.client_groups",
        "100",
        "The number of client groups, each of which is one host. Where the sites are a set or a "
        "list, the default is all of them. Groups share routers if there are too few.")
        .Range(1, MOST_HOSTS);
const auto CDN_CLIENT_SITES =
    TextKey("cdn.client_sites",
            "random-stub",
            "Where client groups stand: a rule, a set (all, leaves, or surrogates for one group at "
            "each surrogate's router) or a list, as for cdn.surrogate_sites. On the globe the "
            "default is every populated place.")
        .List();
const auto CDN_REDIRECTOR_SITE =
    TextKey("cdn.redirector_site",
            "k-median",
            "Where the redirector stands: a rule as for cdn.surrogate_sites, origin, or a router's "
            "name.");

const ScenarioCheck g_siteSelectionCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.GetText(CDN_CLIENT_SITES) == "surrogates" && scenario[CDN_SURROGATES] == 0)
    {
        errors.Add(scenario, CDN_CLIENT_SITES, "there are no surrogates for clients to stand at");
    }
});

/// One kind of host. Each has its own stream, so that a change to one does not move the others.
struct HostKind
{
    const TypedKey<uint64_t>* countKey; ///< Null for a single host.
    std::string sitesKey;
    int64_t stream;
    const char* ownSet; ///< A set that only this kind can name, or null.
    bool sharesRouters;
};

const HostKind CLIENT_HOSTS{&CDN_CLIENT_GROUPS, CDN_CLIENT_SITES, 0, "surrogates", true};
const HostKind ORIGIN_HOSTS{&CDN_ORIGINS, CDN_ORIGIN_SITES, 1, nullptr, false};
const HostKind SURROGATE_HOSTS{&CDN_SURROGATES, CDN_SURROGATE_SITES, 2, "all-but-origins", false};
const HostKind REDIRECTOR_HOST{nullptr, CDN_REDIRECTOR_SITE, 3, "origin", false};

bool
IsSiteRule(const std::string& word)
{
    return word == "k-median" || word == "degree" || word == "random" || word == "random-stub";
}

/// The names in the keys that list sites.
std::vector<std::string>
SiteNamesOf(const Scenario& scenario)
{
    std::vector<std::string> names;
    for (const HostKind* kind : {&CLIENT_HOSTS, &ORIGIN_HOSTS, &SURROGATE_HOSTS, &REDIRECTOR_HOST})
    {
        const std::string word = scenario.GetText(kind->sitesKey);
        if (!IsSiteRule(word) && word != "all" && word != "leaves" &&
            (kind->ownSet == nullptr || word != kind->ownSet))
        {
            const std::vector<std::string> listed = scenario.GetList(kind->sitesKey);
            names.insert(names.end(), listed.begin(), listed.end());
        }
    }
    return names;
}

std::vector<RouterId>
PopulatedRouters(const Graph& graph)
{
    std::vector<RouterId> routers = StubRouters(graph);
    const auto isEmpty = [&](RouterId router) { return graph.GetRouter(router).population == 0; };
    routers.erase(std::remove_if(routers.begin(), routers.end(), isEmpty), routers.end());
    return routers;
}

/// k-median by delay, with clients on the globe weighted by their people, as their requests are.
std::vector<RouterId>
SitesOfLeastDelay(const NetworkPlan& plan, size_t count)
{
    const Graph& graph = plan.graph;
    const bool hasGroups = !plan.clientGroups.empty();
    const std::vector<RouterId> clients = hasGroups ? plan.clientGroups : AllRouters(graph);
    const std::vector<double> weights =
        IsOnGlobe(graph.Routers())
            ? PeopleOfGroups(hasGroups ? ClientPlacesOf(plan) : graph.Routers())
            : std::vector<double>(clients.size(), 1);
    std::vector<std::vector<double>> costs(graph.RouterCount());
    for (size_t client = 0; client < clients.size(); ++client)
    {
        for (RouterId site = 0; site < costs.size(); ++site)
        {
            costs[site].push_back(weights[client] * plan.routes->Delay(site, clients[client]));
        }
    }
    const std::vector<size_t> sites = LeastCostSites(costs, count);
    return {sites.begin(), sites.end()};
}

/// Chooses the sites of one kind of host, given those that the plan has so far.
class SiteChooser
{
  public:
    SiteChooser(const Scenario& scenario, const HostKind& kind, NetworkPlan& plan)
        : m_scenario(scenario),
          m_kind(kind),
          m_plan(plan),
          m_random(streams::SITES + kind.stream),
          m_count(kind.countKey != nullptr ? scenario[*kind.countKey] : 1),
          m_isCountFixed(kind.countKey == nullptr || scenario.IsSet(*kind.countKey))
    {
    }

    /// `ownSet` is the routers that the kind's own set stands for.
    std::vector<RouterId> Choose(const std::vector<RouterId>& ownSet = {})
    {
        if (m_count == 0)
        {
            return {};
        }
        const Graph& graph = m_plan.graph;
        const std::string word = m_scenario.GetText(m_kind.sitesKey);
        std::vector<RouterId> sites;
        if (&m_kind == &CLIENT_HOSTS && !m_scenario.IsSet(m_kind.sitesKey) &&
            IsOnGlobe(graph.Routers()))
        {
            sites = FromSet(PopulatedRouters(graph));
        }
        else if (IsSiteRule(word))
        {
            sites = ByRule(word);
        }
        else if (word == "all" || word == "leaves")
        {
            sites = FromSet(word == "all" ? AllRouters(graph) : Leaves(graph));
        }
        else if (m_kind.ownSet != nullptr && word == m_kind.ownSet)
        {
            sites = FromSet(ownSet);
        }
        else
        {
            sites = FromList();
        }
        for (size_t again = 0; m_isCountFixed && sites.size() < m_count; ++again)
        {
            sites.push_back(sites[again]);
        }
        return sites;
    }

  private:
    /// How many different sites to take from so many.
    size_t CountAmong(size_t available) const
    {
        if (available == 0)
        {
            m_scenario.Fail(m_kind.sitesKey, "the network has no such router");
        }
        if (m_isCountFixed && m_count > available && !m_kind.sharesRouters)
        {
            m_scenario.Fail(*m_kind.countKey,
                            std::to_string(m_count) + " is more than the " +
                                std::to_string(available) + " sites that " + m_kind.sitesKey +
                                " can give on this network");
        }
        return std::min(m_count, available);
    }

    std::vector<RouterId> ByRule(const std::string& rule)
    {
        const Graph& graph = m_plan.graph;
        std::vector<RouterId> pool = rule == "random-stub" ? StubRouters(graph) : AllRouters(graph);
        const size_t count = CountAmong(pool.size());
        if (count < m_count && !m_isCountFixed)
        {
            m_plan.notes.push_back(std::string(*m_kind.countKey) + " is " + std::to_string(count) +
                                   ", not its default of " + std::to_string(m_count) +
                                   ", since the network has no more sites");
        }
        if (rule == "k-median")
        {
            return IsFullMesh(m_scenario)
                       ? SitesOfLeastDelay(m_plan, count)
                       : KMedianSites(*m_plan.routes, count, m_plan.clientGroups);
        }
        return rule == "degree" ? HighestDegreeSites(graph, count)
                                : RandomSites(std::move(pool), count, m_random);
    }

    std::vector<RouterId> FromSet(std::vector<RouterId> set)
    {
        const size_t count = CountAmong(set.size());
        return m_isCountFixed && count < set.size() ? RandomSites(std::move(set), count, m_random)
                                                    : set;
    }

    std::vector<RouterId> FromList() const
    {
        const std::vector<std::string> names = m_scenario.GetList(m_kind.sitesKey);
        std::vector<RouterId> sites;
        try
        {
            sites = NamedSites(m_plan.graph, names);
        }
        catch (const InputError& error)
        {
            m_scenario.Fail(m_kind.sitesKey, error.GetCause() + HintAtRules(names));
        }
        const size_t count = CountAmong(sites.size());
        sites.resize(m_isCountFixed ? count : sites.size());
        return sites;
    }

    std::string HintAtRules(const std::vector<std::string>& names) const
    {
        std::string words = "k-median, degree, random, random-stub, all, leaves";
        words += m_kind.ownSet != nullptr ? std::string(", ") + m_kind.ownSet : "";
        return names.size() == 1 ? " (nor is it one of " + words + ")" : "";
    }

    const Scenario& m_scenario;
    const HostKind& m_kind;
    NetworkPlan& m_plan;
    Random m_random;
    size_t m_count;
    bool m_isCountFixed;
};

std::vector<RouterId>
RoutersWithoutOrigin(const NetworkPlan& plan)
{
    std::vector<bool> hasOrigin(plan.graph.RouterCount());
    for (const RouterId router : plan.origins)
    {
        hasOrigin[router] = true;
    }
    std::vector<RouterId> routers = AllRouters(plan.graph);
    routers.erase(
        std::remove_if(routers.begin(), routers.end(), [&](RouterId id) { return hasOrigin[id]; }),
        routers.end());
    return routers;
}

/// Each surrogate has a tree of routes, and a distance to each other one and each client group.
void
RequireRouteMemory(const Scenario& scenario, uint64_t routers)
{
    const uint64_t surrogates = std::min<uint64_t>(scenario[CDN_SURROGATES], routers);
    const uint64_t groups = scenario[CDN_CLIENT_GROUPS];
    RequireMemory(scenario,
                  CDN_SURROGATES,
                  static_cast<double>(surrogates * (16 * routers + 8 * (surrogates + groups))),
                  "the routes of " + std::to_string(surrogates) + " surrogates and " +
                      std::to_string(groups) + " client groups on " + std::to_string(routers) +
                      " routers");
}

} // namespace

NetworkPlan
BuildNetworkPlan(const Scenario& scenario)
{
    const Topology topology = LoadTopology(scenario, SiteNamesOf(scenario));
    RequireRouteMemory(scenario, topology.graph.RouterCount());
    NetworkPlan plan;
    plan.graph = topology.graph;
    plan.routes = std::make_shared<Routes>(plan.graph, RoutingMetricOf(scenario));
    PassOnNotes("topology", topology.notes, plan.notes);

    ClientLinksOf(scenario, &plan.notes); // so that a bad trace is refused before any run

    // k-median serves the client groups if they are known by then, and otherwise every router.
    const bool clientsFollow = scenario.GetText(CLIENT_HOSTS.sitesKey) == CLIENT_HOSTS.ownSet;
    if (!clientsFollow)
    {
        plan.clientGroups = SiteChooser(scenario, CLIENT_HOSTS, plan).Choose();
    }
    plan.origins = SiteChooser(scenario, ORIGIN_HOSTS, plan).Choose();
    plan.surrogates =
        SiteChooser(scenario, SURROGATE_HOSTS, plan).Choose(RoutersWithoutOrigin(plan));
    if (clientsFollow)
    {
        plan.clientGroups = SiteChooser(scenario, CLIENT_HOSTS, plan).Choose(plan.surrogates);
    }
    plan.redirector =
        SiteChooser(scenario, REDIRECTOR_HOST, plan).Choose({plan.origins.front()}).front();
    return plan;
}

std::vector<Router>
ClientPlacesOf(const NetworkPlan& plan)
{
    std::vector<Router> places;
    if (IsOnGlobe(plan.graph.Routers()))
    {
        for (const RouterId router : plan.clientGroups)
        {
            places.push_back(plan.graph.GetRouter(router));
        }
    }
    return places;
}

} // namespace ns3::cdn
