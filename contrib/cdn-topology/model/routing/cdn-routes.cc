// SPDX-License-Identifier: GPL-2.0-only

// Shortest-path trees toward one router: breadth-first search for hops, in O(links), and
// Dijkstra's algorithm otherwise, in O(links log routers). The search only finds each router's
// cost. Next hops are chosen afterwards, so that ties do not depend on the order of the search.

#include "cdn-routes.h"

#include "ns3/cdn-adjacency.h"

#include <algorithm>
#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/dijkstra_shortest_paths_no_color_map.hpp>
#include <boost/property_map/function_property_map.hpp>
#include <cmath>
#include <functional>
#include <tuple>

namespace ns3::cdn
{
namespace
{

constexpr int64_t FAILED_LINK = -1;

/// Compared field by field. `metric` is zero under hops.
struct RouteCost
{
    double metric = 0;
    uint32_t hops = 0;
    int64_t delayNs = 0;

    bool operator<(const RouteCost& other) const
    {
        return std::tie(metric, hops, delayNs) < std::tie(other.metric, other.hops, other.delayNs);
    }

    bool operator==(const RouteCost& other) const
    {
        return metric == other.metric && hops == other.hops && delayNs == other.delayNs;
    }

    RouteCost operator+(const RouteCost& other) const;
};

constexpr RouteCost NO_ROUTE{std::numeric_limits<double>::infinity(), UNREACHABLE, 0};

RouteCost
RouteCost::operator+(const RouteCost& other) const
{
    if (hops == UNREACHABLE || other.hops == UNREACHABLE)
    {
        return NO_ROUTE;
    }
    return {metric + other.metric, hops + other.hops, delayNs + other.delayNs};
}

struct LinkCosts
{
    const std::vector<Link>& links;
    const std::vector<int64_t>& delayNs;
    RoutingMetric metric;

    RouteCost operator()(LinkId link) const
    {
        const int64_t delay = delayNs[link];
        if (delay == FAILED_LINK)
        {
            return NO_ROUTE;
        }
        if (metric == RoutingMetric::HOPS)
        {
            return {0, 1, delay};
        }
        return {metric == RoutingMetric::DELAY ? static_cast<double>(delay) : links[link].weight,
                1,
                delay};
    }
};

using ArcDescriptor = Adjacency::Arcs::edge_descriptor;

/// Breadth-first order meets every route of fewest hops to a router before leaving that router.
struct HopVisitor : boost::default_bfs_visitor
{
    const LinkCosts& linkCosts;
    std::vector<RouteCost>& costs;

    // NOLINTNEXTLINE(readability-identifier-naming): Boost.Graph fixes the name.
    void examine_edge(ArcDescriptor arc, const Adjacency::Arcs& arcs) const
    {
        const Neighbour& next = arcs[arc];
        const RouteCost cost = costs[boost::source(arc, arcs)] + linkCosts(next.link);
        costs[next.router] = std::min(costs[next.router], cost);
    }
};

void
SearchByHops(const Graph& graph,
             const LinkCosts& linkCosts,
             RouterId start,
             std::vector<RouteCost>& costs)
{
    std::vector<boost::default_color_type> colours(graph.RouterCount(), boost::white_color);
    boost::queue<RouterId> queue;
    boost::breadth_first_visit(graph.GetAdjacency().arcs,
                               start,
                               queue,
                               HopVisitor{{}, linkCosts, costs},
                               colours.data());
}

void
SearchByCost(const Graph& graph,
             const LinkCosts& linkCosts,
             RouterId start,
             std::vector<RouteCost>& costs)
{
    const Adjacency::Arcs& arcs = graph.GetAdjacency().arcs;
    const auto arcCosts = boost::make_function_property_map<ArcDescriptor>(
        [&](ArcDescriptor arc) { return linkCosts(arcs[arc].link); });
    boost::dijkstra_shortest_paths_no_color_map_no_init(arcs,
                                                        start,
                                                        boost::dummy_property_map(),
                                                        costs.data(),
                                                        arcCosts,
                                                        boost::get(boost::vertex_index, arcs),
                                                        std::less<>(),
                                                        std::plus<>(),
                                                        NO_ROUTE,
                                                        RouteCost{},
                                                        boost::default_dijkstra_visitor());
}

ArcId
ChooseNextArc(const Graph& graph,
              const LinkCosts& linkCosts,
              RouterId router,
              const std::vector<RouteCost>& costs)
{
    const RouteCost& own = costs[router];
    for (const Neighbour& next : graph.Neighbours(router))
    {
        if (costs[next.router].hops < own.hops && costs[next.router] + linkCosts(next.link) == own)
        {
            return 2 * next.link + (linkCosts.links[next.link].from == router ? 0 : 1);
        }
    }
    return NO_ARC;
}

} // namespace

Routes::Routes(Graph graph, RoutingMetric metric, const std::vector<LinkId>& failedLinks)
    : m_graph(std::move(graph)),
      m_metric(metric),
      m_hasFailures(!failedLinks.empty()),
      m_trees(m_graph.RouterCount())
{
    m_delayNs.reserve(m_graph.LinkCount());
    for (const Link& link : m_graph.Links())
    {
        m_delayNs.push_back(std::llround(link.delay * 1e9));
    }
    for (const LinkId link : failedLinks)
    {
        m_delayNs.at(link) = FAILED_LINK;
    }
}

const Graph&
Routes::GetGraph() const
{
    return m_graph;
}

RoutingMetric
Routes::GetMetric() const
{
    return m_metric;
}

uint32_t
Routes::Hops(RouterId from, RouterId to) const
{
    return Toward(to).hops.at(from);
}

double
Routes::Delay(RouterId from, RouterId to) const
{
    return Toward(to).delay.at(from);
}

std::vector<RouterId>
Routes::Path(RouterId from, RouterId to) const
{
    if (Hops(from, to) == UNREACHABLE)
    {
        return {};
    }
    const RouteTree& tree = Toward(to);
    std::vector<RouterId> path{from};
    while (path.back() != to)
    {
        path.push_back(m_graph.GetLink(tree.nextArc[path.back()] / 2).OtherEnd(path.back()));
    }
    return path;
}

const RouteTree&
Routes::Toward(RouterId to) const
{
    RouteTree& tree = m_trees.at(to);
    if (tree.hops.empty())
    {
        tree = ComputeToward(to);
    }
    return tree;
}

RouteTree
Routes::ComputeToward(RouterId to) const
{
    const uint32_t count = m_graph.RouterCount();
    const LinkCosts linkCosts{m_graph.Links(), m_delayNs, m_metric};
    std::vector<RouteCost> costs(count, NO_ROUTE);
    costs.at(to) = {};
    if (m_metric == RoutingMetric::HOPS && !m_hasFailures)
    {
        SearchByHops(m_graph, linkCosts, to, costs);
    }
    else
    {
        SearchByCost(m_graph, linkCosts, to, costs);
    }

    RouteTree tree{std::vector<ArcId>(count, NO_ARC),
                   std::vector<uint32_t>(count, UNREACHABLE),
                   std::vector<double>(count, std::numeric_limits<double>::infinity())};
    for (RouterId router = 0; router < count; ++router)
    {
        if (costs[router].hops != UNREACHABLE)
        {
            tree.nextArc[router] = ChooseNextArc(m_graph, linkCosts, router, costs);
            tree.hops[router] = costs[router].hops;
            tree.delay[router] = static_cast<double>(costs[router].delayNs) / 1e9;
        }
    }
    return tree;
}

} // namespace ns3::cdn
