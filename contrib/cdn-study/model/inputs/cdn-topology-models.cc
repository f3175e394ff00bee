// SPDX-License-Identifier: GPL-2.0-only

// The scenario keys of the topology generators.

#include "cdn-shared-keys.h"
#include "cdn-topology-input.h"

#include "ns3/cdn-brite-generator.h"
#include "ns3/cdn-gt-itm-generator.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-tree-generator.h"
#include "ns3/cdn-world.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::cdn
{

const TypedKey<Choice> TOPOLOGY_MODEL =
    TextKey("topology.model",
            "transit-stub",
            "The generator: GT-ITM's (transit-stub, waxman), a regular tree, one of BRITE's, or a "
            "world of real cities.")
        .Choices({"transit-stub",
                  "waxman",
                  "tree",
                  "brite-waxman",
                  "barabasi-albert",
                  "glp",
                  "top-down",
                  "bottom-up",
                  "world"})
        .Replaces({"topology.file", "topology.format"});

namespace
{

template <typename... Texts>
auto
RouterCountKey(const char* name, Texts... texts)
{
    return SmallCountKey(name, texts...).Range(1, MOST_ROUTERS);
}

TypedKey<Choice>
ChoiceKey(const char* name, const std::vector<std::string>& choices, const char* help)
{
    return TextKey(name, choices.front().c_str(), help).Choices(choices);
}

// In the order of BriteModel and of BriteDistribution.
const std::vector<std::string> g_briteModels{"brite-waxman", "barabasi-albert", "glp"};
const std::vector<std::string> g_briteDistributions{"constant",
                                                    "uniform",
                                                    "heavy-tailed",
                                                    "exponential"};

const auto TOPOLOGY_TRANSIT_DOMAINS =
    RouterCountKey("topology.transit_domains", "3", "transit-stub: the number of transit domains.");
const auto TOPOLOGY_TRANSIT_ROUTERS =
    RouterCountKey("topology.transit_routers",
                   "8",
                   "transit-stub: the mean size of a transit domain.");
const auto TOPOLOGY_STUBS =
    RouterCountKey("topology.stubs",
                   "3",
                   "transit-stub: the mean number of stub domains on a transit router.")
        .Range(0, MOST_ROUTERS);
const auto TOPOLOGY_STUB_ROUTERS =
    RouterCountKey("topology.stub_routers", "8", "transit-stub: the mean size of a stub domain.");
const auto TOPOLOGY_EXTRA_TRANSIT_STUB_LINKS =
    RouterCountKey("topology.extra_transit_stub_links",
                   "0",
                   "transit-stub: links from stubs to other transit routers than their own.")
        .Range(0, MOST_ROUTERS);
const auto TOPOLOGY_EXTRA_STUB_STUB_LINKS =
    RouterCountKey("topology.extra_stub_stub_links",
                   "0",
                   "transit-stub: links between stub domains.")
        .Range(0, MOST_ROUTERS);
const auto TOPOLOGY_DOMAIN_LINK_CHANCE =
    FractionKey("topology.domain_link_chance",
                "1",
                "transit-stub: the chance that two transit domains are linked.")
        .Positive();
const auto TOPOLOGY_TRANSIT_LINK_CHANCE =
    FractionKey("topology.transit_link_chance",
                "0.5",
                "transit-stub: the chance of a link between two routers of a transit domain.")
        .Positive();
const auto TOPOLOGY_STUB_LINK_CHANCE =
    FractionKey("topology.stub_link_chance",
                "0.5",
                "transit-stub: the chance of a link between two routers of a stub domain.")
        .Positive();
const auto TOPOLOGY_LEVELS =
    RouterCountKey("topology.levels", "3", "tree: the number of levels, the root's included.");
const auto TOPOLOGY_ARITY =
    RouterCountKey("topology.arity", "2", "tree: the number of children of a router.");
const auto TOPOLOGY_ROUTER_ABOVE_ROOT = FlagKey(
    "topology.router_above_root",
    "false",
    "tree: add one router above the root, as a place for the origin. The top router is named 0.");
const auto TOPOLOGY_ROUTERS =
    RouterCountKey("topology.routers",
                   "1000",
                   "waxman, brite-waxman, barabasi-albert, glp, bottom-up: the number of routers.");
const auto TOPOLOGY_ALPHA =
    FractionKey("topology.alpha",
                "waxman: the chance of a link between routers side by side. Without it, the value "
                "that gives a mean degree of 2 ln(routers), which is enough to connect them.")
        .Positive();
const auto TOPOLOGY_BETA =
    NumberKey("topology.beta",
              "0.2",
              "waxman, brite-waxman: the reach of links, as a share of the plane's diagonal.")
        .Positive();
const auto TOPOLOGY_LINKS_PER_ROUTER =
    SmallCountKey("topology.links_per_router",
                  "2",
                  "BRITE: the links that a new router or domain brings (m).")
        .Range(1, 100);
const auto TOPOLOGY_PLANE_SIDE =
    RouterCountKey("topology.plane_side", "1000", "BRITE: the side of the plane in km (HS).");
const auto TOPOLOGY_NODE_PLACEMENT = ChoiceKey("topology.node_placement",
                                               {"random", "heavy-tailed"},
                                               "BRITE: how routers are spread over the plane.");
const auto TOPOLOGY_SQUARE_SIDE =
    RouterCountKey("topology.square_side",
                   "100",
                   "BRITE: the side in km of the squares of heavy-tailed placement (LS).");
const auto TOPOLOGY_GROWTH =
    ChoiceKey("topology.growth",
              {"incremental", "all"},
              "brite-waxman: whether a router links to earlier routers or to any.");
const auto TOPOLOGY_GLP_LINK_CHANCE =
    FractionKey("topology.glp_link_chance",
                "0.45",
                "glp: the chance that a step adds links between older routers (p).")
        .Range(0, 0.99);
const auto TOPOLOGY_GLP_BETA =
    NumberKey("topology.glp_beta",
              "0.64",
              "glp: a router attracts links in proportion to its degree less this.")
        .Range(-1e6, 0.99);
const auto TOPOLOGY_RATES =
    ChoiceKey("topology.rates", g_briteDistributions, "BRITE: the distribution of link rates.");
const auto TOPOLOGY_MIN_RATE =
    RateKey("topology.min_rate",
            "1Gbps",
            "BRITE: the least rate, the constant one, or the mean of exponential ones.")
        .Positive();
const auto TOPOLOGY_MAX_RATE =
    RateKey("topology.max_rate", "10Gbps", "BRITE: the greatest uniform or heavy-tailed rate.")
        .Positive();
const auto TOPOLOGY_DOMAINS =
    RouterCountKey("topology.domains", "20", "top-down, bottom-up: the number of domains.");
const auto TOPOLOGY_DOMAIN_ROUTERS =
    RouterCountKey("topology.domain_routers", "50", "top-down: the routers of each domain.");
const auto TOPOLOGY_DOMAIN_MODEL =
    ChoiceKey("topology.domain_model", g_briteModels, "top-down: how domains are linked.");
const auto TOPOLOGY_ROUTER_MODEL = ChoiceKey("topology.router_model",
                                             g_briteModels,
                                             "top-down, bottom-up: how routers are linked.");
const auto TOPOLOGY_BORDER_DEGREE =
    RouterCountKey(
        "topology.border_degree",
        "top-down: a link between domains ends at the router of least degree among those with "
        "at least this many links. Without it, at a random router.")
        .Range(0, MOST_ROUTERS);
const auto TOPOLOGY_GROUPING = ChoiceKey("topology.grouping",
                                         {"random-walk", "random-pick"},
                                         "bottom-up: how routers are gathered into domains.");
const auto TOPOLOGY_DOMAIN_SIZES = ChoiceKey("topology.domain_sizes",
                                             g_briteDistributions,
                                             "bottom-up: the distribution of domain sizes.");
const auto TOPOLOGY_CITIES =
    SmallCountKey("topology.cities",
                  "200",
                  "world: the most cities. Those named as sites come on top.")
        .Range(1, MOST_PLACES);
const auto TOPOLOGY_COUNTRIES =
    TextKey("topology.countries",
            "world: the countries and continents to take cities from, such as DE, Japan or Africa; "
            "by default all.")
        .List()
        .Check([](const std::string& region) { CountriesOfRegion(region); });
const auto TOPOLOGY_INTER_DOMAIN_RATE =
    RateKey(
        "topology.inter_domain_rate",
        "top-down, bottom-up: the rate of links between domains. Without it, they are drawn like "
        "the others.")
        .Positive();

/// A note on the generators' keys that are set although they are not among those `read`.
std::vector<std::string>
NotesOnUnread(const Scenario& scenario, const std::set<std::string>& read)
{
    std::vector<std::string> unused;
    for (const std::string& key : KeysBetween(TOPOLOGY_TRANSIT_DOMAINS, TOPOLOGY_INTER_DOMAIN_RATE))
    {
        if (read.count(key) == 0 && scenario.IsSet(key))
        {
            unused.push_back(key);
        }
    }
    if (unused.empty())
    {
        return {};
    }
    return {"set, but without effect on this kind of network: " + Join(unused, ", ")};
}

BriteDistribution
DistributionOf(const Choice& choice)
{
    return static_cast<BriteDistribution>(1 + choice.Index());
}

TransitStubSettings
TransitStubOf(const Scenario& scenario)
{
    const auto level = [&](const auto& count, const auto& chance) {
        return FlatSettings{scenario[count], 0, LinkMethod::PURE_RANDOM, scenario[chance]};
    };
    return {level(TOPOLOGY_TRANSIT_DOMAINS, TOPOLOGY_DOMAIN_LINK_CHANCE),
            level(TOPOLOGY_TRANSIT_ROUTERS, TOPOLOGY_TRANSIT_LINK_CHANCE),
            level(TOPOLOGY_STUB_ROUTERS, TOPOLOGY_STUB_LINK_CHANCE),
            scenario[TOPOLOGY_STUBS],
            scenario[TOPOLOGY_EXTRA_TRANSIT_STUB_LINKS],
            scenario[TOPOLOGY_EXTRA_STUB_STUB_LINKS]};
}

FlatSettings
WaxmanOf(const Scenario& scenario)
{
    constexpr double SMALLEST_SCALE = 100;
    FlatSettings settings{scenario[TOPOLOGY_ROUTERS]};
    settings.scale =
        static_cast<uint32_t>(std::max(SMALLEST_SCALE, 2 * std::sqrt(settings.routers)));
    settings.beta = scenario[TOPOLOGY_BETA];
    const std::optional<double> alpha = scenario[TOPOLOGY_ALPHA];
    settings.alpha =
        alpha
            ? *alpha
            : WaxmanAlphaForDegree(settings.routers, settings.beta, 2 * std::log(settings.routers));
    return settings;
}

BriteSettings
BriteLevelOf(const Scenario& scenario, const std::string& model, const TypedKey<uint32_t>& countKey)
{
    const auto known = std::find(g_briteModels.begin(), g_briteModels.end(), model);
    BriteSettings settings{static_cast<BriteModel>(known - g_briteModels.begin()),
                           scenario[countKey],
                           scenario[TOPOLOGY_LINKS_PER_ROUTER],
                           scenario[TOPOLOGY_PLANE_SIDE],
                           scenario[TOPOLOGY_NODE_PLACEMENT] == "heavy-tailed"};
    if (settings.isClustered)
    {
        settings.squareSide = scenario[TOPOLOGY_SQUARE_SIDE];
    }
    if (settings.model == BriteModel::WAXMAN)
    {
        settings.isIncremental = scenario[TOPOLOGY_GROWTH] == "incremental";
        settings.waxmanBeta = scenario[TOPOLOGY_BETA];
    }
    if (settings.model == BriteModel::GLP)
    {
        settings.glpLinkChance = scenario[TOPOLOGY_GLP_LINK_CHANCE];
        settings.glpBeta = scenario[TOPOLOGY_GLP_BETA];
    }
    settings.bandwidth = {DistributionOf(scenario[TOPOLOGY_RATES]),
                          scenario[TOPOLOGY_MIN_RATE],
                          scenario[TOPOLOGY_MAX_RATE]};
    return settings;
}

BandwidthSettings
InterDomainBandwidthOf(const Scenario& scenario, const BandwidthSettings& inside)
{
    const std::optional<double> rate = scenario[TOPOLOGY_INTER_DOMAIN_RATE];
    return rate ? BandwidthSettings{BriteDistribution::CONSTANT, *rate} : inside;
}

TopDownSettings
TopDownOf(const Scenario& scenario)
{
    TopDownSettings settings{
        BriteLevelOf(scenario, scenario[TOPOLOGY_DOMAIN_MODEL], TOPOLOGY_DOMAINS),
        BriteLevelOf(scenario, scenario[TOPOLOGY_ROUTER_MODEL], TOPOLOGY_DOMAIN_ROUTERS)};
    settings.domains.bandwidth = InterDomainBandwidthOf(scenario, settings.routers.bandwidth);
    settings.leastBorderDegree = scenario[TOPOLOGY_BORDER_DEGREE];
    return settings;
}

BottomUpSettings
BottomUpOf(const Scenario& scenario)
{
    const BriteSettings routers =
        BriteLevelOf(scenario, scenario[TOPOLOGY_ROUTER_MODEL], TOPOLOGY_ROUTERS);
    return {routers,
            scenario[TOPOLOGY_DOMAINS],
            scenario[TOPOLOGY_GROUPING] == "random-walk",
            DistributionOf(scenario[TOPOLOGY_DOMAIN_SIZES]),
            InterDomainBandwidthOf(scenario, routers.bandwidth)};
}

NetworkMap
GenerateModel(const Scenario& scenario)
{
    const Choice model = scenario[TOPOLOGY_MODEL];
    Random random(streams::TOPOLOGY);
    if (model == "transit-stub")
    {
        return GenerateTransitStub(TransitStubOf(scenario), random);
    }
    if (model == "waxman")
    {
        return GenerateFlat(WaxmanOf(scenario), random);
    }
    if (model == "tree")
    {
        return GenerateTree({scenario[TOPOLOGY_LEVELS],
                             scenario[TOPOLOGY_ARITY],
                             scenario[TOPOLOGY_ROUTER_ABOVE_ROOT]});
    }
    if (model == "world")
    {
        NetworkMap map;
        for (Router& city : WorldCities(scenario[TOPOLOGY_CITIES], scenario[TOPOLOGY_COUNTRIES]))
        {
            AddPlace(map, std::move(city));
        }
        return map;
    }
    if (model == "top-down")
    {
        return GenerateTopDown(TopDownOf(scenario), random);
    }
    if (model == "bottom-up")
    {
        return GenerateBottomUp(BottomUpOf(scenario), random);
    }
    return GenerateBrite(BriteLevelOf(scenario, model, TOPOLOGY_ROUTERS), random);
}

} // namespace

NetworkMap
GenerateModelMap(const Scenario& scenario)
{
    NetworkMap map;
    const auto read =
        scenario.KeysReadBy([&](const Scenario& watched) { map = GenerateModel(watched); });
    map.format = scenario[TOPOLOGY_MODEL];
    map.notes = NotesOnUnread(scenario, read);
    return map;
}

std::vector<std::string>
NotesOnModelKeys(const Scenario& scenario)
{
    return NotesOnUnread(scenario, {});
}

} // namespace ns3::cdn
