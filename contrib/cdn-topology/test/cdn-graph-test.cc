// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-maps.h"

#include <stdexcept>

namespace ns3::cdn
{

namespace
{

constexpr uint32_t NO_PATH = 1000;

std::vector<std::vector<uint32_t>>
FloydWarshallHops(const Graph& graph)
{
    const uint32_t count = graph.RouterCount();
    std::vector<std::vector<uint32_t>> hops(count, std::vector<uint32_t>(count, NO_PATH));
    for (const Link& link : graph.Links())
    {
        hops[link.from][link.to] = hops[link.to][link.from] = 1;
    }
    for (uint32_t via = 0; via < count; ++via)
    {
        hops[via][via] = 0;
        for (std::vector<uint32_t>& row : hops)
        {
            for (uint32_t to = 0; to < count; ++to)
            {
                row[to] = std::min(row[to], row[via] + hops[via][to]);
            }
        }
    }
    return hops;
}

bool
IsRefusedGraph(const std::vector<Router>& routers, const std::vector<Link>& links)
{
    try
    {
        const Graph graph(routers, links);
    }
    catch (const std::invalid_argument&)
    {
        return true;
    }
    return false;
}

} // namespace

CDN_TEST("cdn-graph", "routers, links and neighbours are found")
{
    const Graph graph({{"c"}, {"a"}, {""}, {"alone"}}, {{2, 0}, {0, 1}});
    CDN_CHECK(graph.FindRouter("a") == 1U && graph.FindRouter("2") == 2U);
    CDN_CHECK(!graph.FindRouter("b") && !graph.FindRouter("d"));
    CDN_CHECK(graph.FindLink(0, 2) == 0U && graph.FindLink(1, 0) == 1U && !graph.FindLink(1, 2));
    CDN_CHECK_EQ(graph.Neighbours(0).begin()->router, 1);
    CDN_CHECK_EQ(graph.Degree(0), 2);
    CDN_CHECK(graph.Neighbours(3).begin() == graph.Neighbours(3).end());
}

CDN_TEST("cdn-graph", "what is not a simple graph is refused")
{
    CDN_CHECK(!IsRefusedGraph({{"a"}, {"b"}}, {{0, 1, 0}}));
    CDN_CHECK(IsRefusedGraph({{"a"}, {"a"}}, {}));
    CDN_CHECK(IsRefusedGraph({{"a"}, {"b"}}, {{0, 1}, {1, 0}}));
    for (const Link& link : {Link{0, 0}, {0, 2}, {0, 1, -1}, {0, 1, 1, 0}, {0, 1, 1, 1, 0}})
    {
        CDN_CHECK(IsRefusedGraph({{"a"}, {"b"}}, {link}));
    }
}

CDN_TEST("cdn-graph", "hops and components equal Floyd and Warshall's")
{
    Random random(1);
    for (const uint32_t size : {1, 2, 9, 30, 64, 65, 100})
    {
        const Graph graph = DrawPlainGraph(size, 1.6 / size, false, random);
        const auto hops = FloydWarshallHops(graph);
        const Components components = FindComponents(graph);
        for (const std::vector<RouterId>& among : {AllRouters(graph), Leaves(graph)})
        {
            double total = 0;
            double pairs = 0;
            uint32_t longest = 0;
            for (const RouterId from : among)
            {
                for (const RouterId to : among)
                {
                    const bool joined = hops[from][to] < NO_PATH;
                    CDN_CHECK_EQ(components.ofRouter[from] == components.ofRouter[to], joined);
                    total += joined ? hops[from][to] : 0;
                    pairs += joined && from != to ? 1 : 0;
                    longest = std::max(longest, joined ? hops[from][to] : 0);
                }
            }
            CDN_CHECK_NEAR(MeasureHops(graph, among).mean, total / std::max(pairs, 1.0), 1e-12);
            CDN_CHECK_EQ(MeasureHops(graph, among).longest, longest);
        }
    }
}

CDN_TEST("cdn-graph", "sampled hops are marked, and near the formula for a star of stars")
{
    constexpr double HUBS = 150;
    constexpr double SPOKES = 149;
    std::vector<Link> links;
    for (RouterId router = 1; router <= HUBS * (SPOKES + 1); ++router)
    {
        const RouterId hub = router - (router - 1) % 150;
        links.push_back({router == hub ? 0 : hub, router});
    }
    const Graph graph(links.size() + 1, links);
    // In a tree, a link lies on the paths between the routers on its two sides.
    const double count = graph.RouterCount();
    const double total = HUBS * SPOKES * (count - 1) + HUBS * (SPOKES + 1) * (count - SPOKES - 1);
    const HopStatistics hops = MeasureHops(graph, AllRouters(graph));
    CDN_CHECK(hops.isSampled);
    CDN_CHECK_NEAR(hops.mean, 2 * total / (count * (count - 1)), 0.005);
}

CDN_TEST("cdn-graph", "a map is made simple, complete and connected, and says how")
{
    NetworkMap map;
    map.routers = {{"x"}, {"y"}, {"a"}, {"b"}, {"c"}};
    map.links = {{0, 1}, {2, 2}, {2, 3, {}, 0.002, 1e6}, {3, 2, {}, 0.003, 5e6}, {3, 4, 200}};
    const Topology topology = BuildTopology(map);
    CDN_CHECK_EQ(topology.wholeMap.LinkCount(), 3);
    CDN_CHECK_EQ(topology.graph.RouterCount(), 3);
    CDN_CHECK(topology.loopedRouters == std::vector<RouterId>{2});
    CDN_CHECK_EQ(LinkBetween(topology.graph, "a", "b").delay, 0.002);
    CDN_CHECK_EQ(LinkBetween(topology.graph, "a", "b").rate, 5e6);
    CDN_CHECK_NEAR(LinkBetween(topology.graph, "b", "c").delay, 0.001, 1e-15);
    CDN_CHECK(HasNote(topology, "no rate for 2 of 3 links: assumed 1 Gbit/s"));
    CDN_CHECK(HasNote(topology, "no delay or length for 1 of 3 links: assumed 1 ms"));
    CDN_CHECK(HasNote(topology, "2 components: the largest is used, with 3 of 5 routers"));

    const Topology overridden = BuildTopology(map, {7e6, 0.5});
    CDN_CHECK_EQ(LinkBetween(overridden.graph, "a", "b").rate, 7e6);
    CDN_CHECK_EQ(LinkBetween(overridden.graph, "a", "b").delay, 0.5);
    CDN_CHECK(!HasNote(overridden, "assumed"));
    CDN_CHECK_EQ(LinkBetween(BuildTopology(map, {{}, {}, 0.5}).graph, "b", "c").delay, 100);
    CDN_CHECK_THROWS(BuildTopology(map, {{}, {}, 100}), "delay comes to more than");
}

} // namespace ns3::cdn
