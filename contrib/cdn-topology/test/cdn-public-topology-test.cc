// SPDX-License-Identifier: GPL-2.0-only

// Real files: their known statistics, and our generators measured against them.

#include "cdn-test-maps.h"

#include "ns3/cdn-generator-files.h"

#include <cmath>
#include <functional>

namespace ns3::cdn
{

namespace
{

struct KnownMap
{
    const char* file;
    const char* format;
    uint32_t nodes;
    uint32_t links;
    double meanHops;
    size_t components = 1;
};

/// Links, mean hops, greatest degree, standard deviation of degree, and mean delay.
std::vector<double>
ShapeOf(const Graph& graph)
{
    const double links = graph.LinkCount();
    double squares = 0;
    for (const RouterId router : AllRouters(graph))
    {
        squares += std::pow(graph.Degree(router) - 2 * links / graph.RouterCount(), 2);
    }
    double delay = 0;
    for (const Link& link : graph.Links())
    {
        delay += link.delay / links;
    }
    return {links,
            MeanHops(graph),
            static_cast<double>(MaxDegree(graph)),
            std::sqrt(squares / graph.RouterCount()),
            delay};
}

/// Each statistic of the file must lie within three standard deviations of our draws' mean.
void
CheckFileIsTypical(const std::string& file, const std::function<NetworkMap(Random&)>& generate)
{
    constexpr int DRAWS = 30;
    const Graph real = ReadPublicMap(file).graph;
    const std::vector<double> shape = ShapeOf(real);
    std::vector<double> means(shape.size());
    std::vector<double> squares(shape.size());
    Random random(6);
    for (int draw = 0; draw < DRAWS; ++draw)
    {
        const Graph graph = BuildTopology(generate(random)).graph;
        CDN_CHECK_EQ(graph.RouterCount(), real.RouterCount());
        const std::vector<double> drawn = ShapeOf(graph);
        for (size_t i = 0; i < shape.size(); ++i)
        {
            means[i] += drawn[i] / DRAWS;
            squares[i] += drawn[i] * drawn[i] / DRAWS;
        }
    }
    for (size_t i = 0; i < shape.size(); ++i)
    {
        const test::Context context(file + ", statistic " + std::to_string(i));
        const double deviation = std::sqrt(std::max(0.0, squares[i] - means[i] * means[i]));
        CDN_CHECK_NEAR(shape[i], means[i], 3 * deviation + 1e-9);
    }
}

template <typename Settings>
Settings
PublicSpec(const std::string& name)
{
    LineReader lines(test::PublicData("topology/" + name));
    return std::get<Settings>(ReadGtItmSpec(lines));
}

} // namespace

CDN_TEST("cdn-public-topologies", "every file has its known nodes, links and mean hops")
{
    const std::vector<KnownMap> maps{
        {"ts100-0.gb", "gt-itm-gb", 100, 187, 5.3048},
        {"ts100-0.alt", "gt-itm-alt", 100, 187, 5.3048},
        {"ts600-0.gb", "gt-itm-gb", 600, 1228, 7.0599},
        {"ts600-0.alt", "gt-itm-alt", 600, 1228, 7.0599},
        {"waxman100.gb", "gt-itm-gb", 100, 570, 2.1467},
        {"waxman100.alt", "gt-itm-alt", 100, 570, 2.1467},
        {"brite-as.brite", "brite", 1000, 2000, 4.9108},
        {"brite-topdown.brite", "brite", 1500, 3060, 11.3862},
        {"cpp-RTWaxman20UNI.brite", "brite", 20, 40, 2.1105},
        {"as19971221.txt", "edge-list", 3184, 5656, 3.7615},
        {"as19990111.txt", "edge-list", 549, 1249, 3.4107},
        {"inet.txt", "inet", 3500, 6146, 3.5833},
        {"rocketfuel-1221.latencies.intra", "rocketfuel", 108, 153, 4.6144, 3},
        {"topozoo-garr.graphml", "graphml", 61, 75, 3.6191},
    };
    for (const KnownMap& known : maps)
    {
        const test::Context context(known.file);
        const Topology topology = ReadPublicMap(known.file);
        CDN_CHECK_EQ(topology.format, known.format);
        CDN_CHECK_EQ(topology.wholeMap.RouterCount(), known.nodes);
        CDN_CHECK_EQ(topology.wholeMap.LinkCount(), known.links);
        CDN_CHECK_EQ(FindComponents(topology.wholeMap).sizes.size(), known.components);
        CDN_CHECK_NEAR(MeanHops(topology.wholeMap), known.meanHops, 0.00005);
    }
    const Graph caida = ReadPublicMap("caida-as-rel.txt").wholeMap;
    CDN_CHECK_EQ(caida.RouterCount(), 41203);
    CDN_CHECK_EQ(caida.LinkCount(), 121309);
    LineReader garr(test::PublicData("topology/topozoo-garr.graphml"));
    CDN_CHECK_EQ(ReadNetworkMap(garr).links.size(), 89);
}

CDN_TEST("cdn-public-topologies", "a .gb file and its .alt are the same network")
{
    const Graph graphBase = ReadPublicMap("ts600-0.gb").graph;
    const Graph alt = ReadPublicMap("ts600-0.alt").graph;
    for (const Link& link : graphBase.Links())
    {
        const Link twin = LinkBetween(alt,
                                      graphBase.GetRouter(link.from).name,
                                      graphBase.GetRouter(link.to).name);
        CDN_CHECK(twin.delay == link.delay && twin.weight == link.weight);
    }
}

CDN_TEST("cdn-public-topologies", "GT-ITM's own graphs are typical of ours")
{
    for (const std::string name : {"ts100", "ts600"})
    {
        const auto settings = PublicSpec<TransitStubSettings>(name + ".spec");
        CheckFileIsTypical(name + "-0.gb",
                           [&](Random& random) { return GenerateTransitStub(settings, random); });
    }
    const auto waxman = PublicSpec<FlatSettings>("waxman100.spec");
    CheckFileIsTypical("waxman100.gb",
                       [&](Random& random) { return GenerateFlat(waxman, random); });
}

CDN_TEST("cdn-public-topologies", "BRITE's own graphs are typical of ours")
{
    // The settings are those of each file's Model lines.
    CheckFileIsTypical("brite-as.brite", [](Random& random) {
        return GenerateBrite({BriteModel::WAXMAN, 1000}, random);
    });
    CheckFileIsTypical("cpp-RTWaxman20UNI.brite", [](Random& random) {
        return GenerateBrite({BriteModel::WAXMAN, 20}, random);
    });
    CheckFileIsTypical("brite-topdown.brite", [](Random& random) {
        return GenerateTopDown({{BriteModel::WAXMAN, 30}, {BriteModel::WAXMAN, 50}}, random);
    });
}

CDN_TEST("cdn-public-topologies", "ns-3's BRITE configurations generate")
{
    CDN_CHECK_EQ(ReadPublicMap("RTWaxman.conf").graph.LinkCount(), 2000);
    const Graph barabasi = ReadPublicMap("ASBarabasi.conf").graph;
    CDN_CHECK_EQ(barabasi.LinkCount(), 1997);
    CDN_CHECK(barabasi.GetRouter(999).domain == 999U && barabasi.GetLink(0).rate == 1e7);
    CDN_CHECK_EQ(ReadPublicMap("TD_ASBarabasi_RTWaxman.conf").graph.RouterCount(), 40);
}

} // namespace ns3::cdn
