// SPDX-License-Identifier: GPL-2.0-only

// The scenario keys of the topology generators.

#include "cdn-topology-input.h"

#include "ns3/cdn-brite-generator.h"
#include "ns3/cdn-gt-itm-generator.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-tree-generator.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::cdn
{

namespace
{

Key
CountKey(const char* name, const char* keyDefault, const char* help, double least = 1)
{
    return Key(name, KeyType::INTEGER, keyDefault, help).Range(least, MOST_ROUTERS);
}

Key
ChanceKey(const char* name, const char* keyDefault, const char* help)
{
    return Key(name, KeyType::FRACTION, keyDefault, help).Positive();
}

Key
ChoiceKey(const char* name, const std::vector<std::string>& choices, const char* help)
{
    return Key(name, KeyType::TEXT, choices.front(), help).Choices(choices);
}

// In the order of BriteModel and of BriteDistribution.
const std::vector<std::string> g_briteModels{"brite-waxman", "barabasi-albert", "glp"};
const std::vector<std::string> g_briteDistributions{"constant",
                                                    "uniform",
                                                    "heavy-tailed",
                                                    "exponential"};

const ScenarioKeys g_topologyModelKey{
    ChoiceKey("topology.model",
              {"transit-stub",
               "waxman",
               "tree",
               "brite-waxman",
               "barabasi-albert",
               "glp",
               "top-down",
               "bottom-up"},
              "The generator: GT-ITM's (transit-stub, waxman), a regular tree, or one of BRITE's.")
        .Replaces({"topology.file", "topology.format"}),
};

const std::initializer_list<Key> g_generatorKeyList{
    CountKey("topology.transit_domains", "3", "transit-stub: the number of transit domains."),
    CountKey("topology.transit_routers", "8", "transit-stub: the mean size of a transit domain."),
    CountKey("topology.stubs",
             "3",
             "transit-stub: the mean number of stub domains on a transit router.",
             0),
    CountKey("topology.stub_routers", "8", "transit-stub: the mean size of a stub domain."),
    CountKey("topology.extra_transit_stub_links",
             "0",
             "transit-stub: links from stubs to other transit routers than their own.",
             0),
    CountKey("topology.extra_stub_stub_links", "0", "transit-stub: links between stub domains.", 0),
    ChanceKey("topology.domain_link_chance",
              "1",
              "transit-stub: the chance that two transit domains are linked."),
    ChanceKey("topology.transit_link_chance",
              "0.5",
              "transit-stub: the chance of a link between two routers of a transit domain."),
    ChanceKey("topology.stub_link_chance",
              "0.5",
              "transit-stub: the chance of a link between two routers of a stub domain."),
    CountKey("topology.levels", "3", "tree: the number of levels, the root's included."),
    CountKey("topology.arity", "2", "tree: the number of children of a router."),
    Key("topology.router_above_root",
        KeyType::BOOLEAN,
        "false",
        "tree: add one router above the root, as a place for the origin. The top router is named "
        "0."),
    CountKey("topology.routers",
             "1000",
             "waxman, brite-waxman, barabasi-albert, glp, bottom-up: the number of routers."),
    ChanceKey("topology.alpha",
              "",
              "waxman: the chance of a link between routers side by side. Without it, the value "
              "that gives a mean degree of 2 ln(routers), which is enough to connect them."),
    Key("topology.beta",
        KeyType::NUMBER,
        "0.2",
        "waxman, brite-waxman: the reach of links, as a share of the plane's diagonal.")
        .Positive(),
    Key("topology.links_per_router",
        KeyType::INTEGER,
        "2",
        "BRITE: the links that a new router or domain brings (m).")
        .Range(1, 100),
    CountKey("topology.plane_side", "1000", "BRITE: the side of the plane in km (HS)."),
    ChoiceKey("topology.node_placement",
              {"random", "heavy-tailed"},
              "BRITE: how routers are spread over the plane."),
    CountKey("topology.square_side",
             "100",
             "BRITE: the side in km of the squares of heavy-tailed placement (LS)."),
    ChoiceKey("topology.growth",
              {"incremental", "all"},
              "brite-waxman: whether a router links to earlier routers or to any."),
    Key("topology.glp_link_chance",
        KeyType::FRACTION,
        "0.45",
        "glp: the chance that a step adds links between older routers (p).")
        .Range(0, 0.99),
    Key("topology.glp_beta",
        KeyType::NUMBER,
        "0.64",
        "glp: a router attracts links in proportion to its degree less this.")
        .Range(-1e6, 0.99),
    ChoiceKey("topology.rates", g_briteDistributions, "BRITE: the distribution of link rates."),
    Key("topology.min_rate",
        KeyType::RATE,
        "1Gbps",
        "BRITE: the least rate, the constant one, or the mean of exponential ones.")
        .Positive(),
    Key("topology.max_rate",
        KeyType::RATE,
        "10Gbps",
        "BRITE: the greatest uniform or heavy-tailed rate.")
        .Positive(),
    CountKey("topology.domains", "20", "top-down, bottom-up: the number of domains."),
    CountKey("topology.domain_routers", "50", "top-down: the routers of each domain."),
    ChoiceKey("topology.domain_model", g_briteModels, "top-down: how domains are linked."),
    ChoiceKey("topology.router_model",
              g_briteModels,
              "top-down, bottom-up: how routers are linked."),
    CountKey("topology.border_degree",
             "",
             "top-down: a link between domains ends at the router of least degree among those with "
             "at least this many links. Without it, at a random router.",
             0),
    ChoiceKey("topology.grouping",
              {"random-walk", "random-pick"},
              "bottom-up: how routers are gathered into domains."),
    ChoiceKey("topology.domain_sizes",
              g_briteDistributions,
              "bottom-up: the distribution of domain sizes."),
    Key("topology.inter_domain_rate",
        KeyType::RATE,
        "",
        "top-down, bottom-up: the rate of links between domains. Without it, they are drawn like "
        "the others.")
        .Positive(),
};

const ScenarioKeys g_generatorKeys(g_generatorKeyList);

/// Reads keys by their names within [topology], and remembers which.
class ModelKeys
{
  public:
    explicit ModelKeys(const Scenario& scenario)
        : m_scenario(scenario)
    {
    }

    bool Has(const std::string& name)
    {
        return m_scenario.Has(Use(name));
    }

    double Number(const std::string& name)
    {
        return m_scenario.GetNumber(Use(name));
    }

    uint32_t Count(const std::string& name)
    {
        return static_cast<uint32_t>(m_scenario.GetInteger(Use(name)));
    }

    bool Flag(const std::string& name)
    {
        return m_scenario.GetBoolean(Use(name));
    }

    std::string Text(const std::string& name)
    {
        return m_scenario.GetText(Use(name));
    }

    std::vector<std::string> NotesOnUnused() const
    {
        std::vector<std::string> unused;
        for (const Key& key : g_generatorKeyList)
        {
            if (m_used.count(key.name) == 0 && m_scenario.IsSet(key.name))
            {
                unused.push_back(key.name);
            }
        }
        if (unused.empty())
        {
            return {};
        }
        return {"set, but without effect on this kind of network: " + Join(unused, ", ")};
    }

  private:
    const std::string& Use(const std::string& name)
    {
        return *m_used.insert("topology." + name).first;
    }

    const Scenario& m_scenario;
    std::set<std::string> m_used;
};

ptrdiff_t
PlaceAmong(const std::vector<std::string>& choices, const std::string& choice)
{
    return std::find(choices.begin(), choices.end(), choice) - choices.begin();
}

BriteDistribution
DistributionOf(ModelKeys& keys, const std::string& name)
{
    return static_cast<BriteDistribution>(1 + PlaceAmong(g_briteDistributions, keys.Text(name)));
}

TransitStubSettings
TransitStubOf(ModelKeys& keys)
{
    const auto level = [&](const char* count, const char* chance) {
        return FlatSettings{keys.Count(count), 0, LinkMethod::PURE_RANDOM, keys.Number(chance)};
    };
    return {level("transit_domains", "domain_link_chance"),
            level("transit_routers", "transit_link_chance"),
            level("stub_routers", "stub_link_chance"),
            keys.Count("stubs"),
            keys.Count("extra_transit_stub_links"),
            keys.Count("extra_stub_stub_links")};
}

FlatSettings
WaxmanOf(ModelKeys& keys)
{
    constexpr double SMALLEST_SCALE = 100;
    FlatSettings settings{keys.Count("routers")};
    settings.scale =
        static_cast<uint32_t>(std::max(SMALLEST_SCALE, 2 * std::sqrt(settings.routers)));
    settings.beta = keys.Number("beta");
    settings.alpha =
        keys.Has("alpha")
            ? keys.Number("alpha")
            : WaxmanAlphaForDegree(settings.routers, settings.beta, 2 * std::log(settings.routers));
    return settings;
}

BriteSettings
BriteLevelOf(ModelKeys& keys, const std::string& model, const std::string& countKey)
{
    BriteSettings settings{static_cast<BriteModel>(PlaceAmong(g_briteModels, model)),
                           keys.Count(countKey),
                           keys.Count("links_per_router"),
                           keys.Count("plane_side"),
                           keys.Text("node_placement") == "heavy-tailed"};
    if (settings.isClustered)
    {
        settings.squareSide = keys.Count("square_side");
    }
    if (settings.model == BriteModel::WAXMAN)
    {
        settings.isIncremental = keys.Text("growth") == "incremental";
        settings.waxmanBeta = keys.Number("beta");
    }
    if (settings.model == BriteModel::GLP)
    {
        settings.glpLinkChance = keys.Number("glp_link_chance");
        settings.glpBeta = keys.Number("glp_beta");
    }
    settings.bandwidth = {DistributionOf(keys, "rates"),
                          keys.Number("min_rate"),
                          keys.Number("max_rate")};
    return settings;
}

BandwidthSettings
InterDomainBandwidthOf(ModelKeys& keys, const BandwidthSettings& inside)
{
    return keys.Has("inter_domain_rate")
               ? BandwidthSettings{BriteDistribution::CONSTANT, keys.Number("inter_domain_rate")}
               : inside;
}

TopDownSettings
TopDownOf(ModelKeys& keys)
{
    TopDownSettings settings{BriteLevelOf(keys, keys.Text("domain_model"), "domains"),
                             BriteLevelOf(keys, keys.Text("router_model"), "domain_routers")};
    settings.domains.bandwidth = InterDomainBandwidthOf(keys, settings.routers.bandwidth);
    if (keys.Has("border_degree"))
    {
        settings.leastBorderDegree = keys.Count("border_degree");
    }
    return settings;
}

BottomUpSettings
BottomUpOf(ModelKeys& keys)
{
    const BriteSettings routers = BriteLevelOf(keys, keys.Text("router_model"), "routers");
    return {routers,
            keys.Count("domains"),
            keys.Text("grouping") == "random-walk",
            DistributionOf(keys, "domain_sizes"),
            InterDomainBandwidthOf(keys, routers.bandwidth)};
}

NetworkMap
GenerateModel(const std::string& model, ModelKeys& keys)
{
    Random random(streams::TOPOLOGY);
    if (model == "transit-stub")
    {
        return GenerateTransitStub(TransitStubOf(keys), random);
    }
    if (model == "waxman")
    {
        return GenerateFlat(WaxmanOf(keys), random);
    }
    if (model == "tree")
    {
        return GenerateTree(
            {keys.Count("levels"), keys.Count("arity"), keys.Flag("router_above_root")});
    }
    if (model == "top-down")
    {
        return GenerateTopDown(TopDownOf(keys), random);
    }
    if (model == "bottom-up")
    {
        return GenerateBottomUp(BottomUpOf(keys), random);
    }
    return GenerateBrite(BriteLevelOf(keys, model, "routers"), random);
}

} // namespace

NetworkMap
GenerateModelMap(const Scenario& scenario)
{
    const std::string model = scenario.GetText("topology.model");
    ModelKeys keys(scenario);
    NetworkMap map = GenerateModel(model, keys);
    map.format = model;
    map.notes = keys.NotesOnUnused();
    return map;
}

std::vector<std::string>
NotesOnModelKeys(const Scenario& scenario)
{
    return ModelKeys(scenario).NotesOnUnused();
}

} // namespace ns3::cdn
