// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-random.h"
#include "ns3/cdn-routes.h"
#include "ns3/cdn-test.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace ns3::cdn
{
namespace
{

/// The three sums of a route in the order in which a metric compares them.
using Sums = std::array<double, 3>;

constexpr double FAR = 1e30;

Sums
SumsOf(const Link& link, RoutingMetric metric)
{
    const double milliseconds = std::round(link.delay * 1000);
    const std::array<double, 3> first{1, milliseconds, link.weight};
    return {first.at(static_cast<std::size_t>(metric)), 1, milliseconds};
}

Sums
Joined(const Sums& one, const Sums& other)
{
    return {one[0] + other[0], one[1] + other[1], one[2] + other[2]};
}

std::vector<std::vector<Sums>>
FloydWarshall(const Graph& graph, RoutingMetric metric, const std::vector<LinkId>& failed)
{
    const uint32_t count = graph.RouterCount();
    std::vector<std::vector<Sums>> best(count, std::vector<Sums>(count, {FAR, FAR, FAR}));
    for (LinkId id = 0; id < graph.LinkCount(); ++id)
    {
        const Link& link = graph.GetLink(id);
        if (std::count(failed.begin(), failed.end(), id) == 0)
        {
            best[link.from][link.to] = best[link.to][link.from] = SumsOf(link, metric);
        }
    }
    for (RouterId via = 0; via < count; ++via)
    {
        best[via][via] = {};
        for (RouterId from = 0; from < count; ++from)
        {
            for (RouterId to = 0; to < count; ++to)
            {
                best[from][to] = std::min(best[from][to], Joined(best[from][via], best[via][to]));
            }
        }
    }
    return best;
}

/// Few distinct values, zero delays among them, so that ties are everywhere.
Graph
GraphWithTies(Random& random)
{
    const auto count = static_cast<uint32_t>(2 + random.Index(12));
    std::vector<Link> links;
    for (RouterId from = 0; from < count; ++from)
    {
        for (RouterId to = 0; to < from; ++to)
        {
            if (random.Chance(0.3))
            {
                const double delay = 0.001 * static_cast<double>(random.Index(4));
                links.push_back({from, to, delay, 1e9, static_cast<double>(1 + random.Index(3))});
            }
        }
    }
    return {count, links};
}

void
CheckRoute(const Routes& routes, RouterId from, RouterId to, const Sums& best)
{
    const std::vector<RouterId> path = routes.Path(from, to);
    if (best[0] >= FAR)
    {
        CDN_CHECK(path.empty());
        CDN_CHECK_EQ(routes.Hops(from, to), UNREACHABLE);
        CDN_CHECK(std::isinf(routes.Delay(from, to)));
        return;
    }
    Sums walked{};
    for (std::size_t step = 1; step < path.size(); ++step)
    {
        const LinkId link = routes.GetGraph().FindLink(path[step - 1], path[step]).value();
        walked = Joined(walked, SumsOf(routes.GetGraph().GetLink(link), routes.GetMetric()));
    }
    CDN_CHECK(walked == best);
    CDN_CHECK_EQ(routes.Hops(from, to), best[1]);
    CDN_CHECK_NEAR(routes.Delay(from, to), best[2] / 1000, 1e-12);
}

CDN_TEST("cdn-routes", "routes equal Floyd-Warshall under every metric, with failed links")
{
    Random random(1);
    for (int instance = 0; instance < 90; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        const Graph graph = GraphWithTies(random);
        const auto metric = static_cast<RoutingMetric>(instance % 3);
        std::vector<LinkId> failed;
        while (instance % 2 == 1 && failed.size() < graph.LinkCount() / 3)
        {
            failed.push_back(static_cast<LinkId>(random.Index(graph.LinkCount())));
        }
        const Routes routes(graph, metric, failed);
        const auto best = FloydWarshall(graph, metric, failed);
        for (RouterId from = 0; from < graph.RouterCount(); ++from)
        {
            for (RouterId to = 0; to < graph.RouterCount(); ++to)
            {
                CheckRoute(routes, from, to, best[from][to]);
            }
        }
    }
}

CDN_TEST("cdn-routes", "an exact tie goes to the lowest-numbered neighbour")
{
    for (const auto metric : {RoutingMetric::HOPS, RoutingMetric::DELAY, RoutingMetric::POLICY})
    {
        const Routes routes(Graph(4, {{0, 2}, {2, 3}, {3, 1}, {1, 0}}), metric);
        CDN_CHECK(routes.Path(0, 3) == std::vector<RouterId>{0, 1, 3});
        CDN_CHECK(routes.Path(2, 1) == std::vector<RouterId>{2, 0, 1});
    }
}

} // namespace
} // namespace ns3::cdn
