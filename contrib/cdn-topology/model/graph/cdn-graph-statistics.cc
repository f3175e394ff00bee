// SPDX-License-Identifier: GPL-2.0-only

// Hops are counted by breadth-first search from 64 sources at once, one bit each (Then et al.,
// "The More the Merrier: Efficient Multi-Source Graph Traversal", 2014). It never does more work
// than 64 plain searches, and on Internet-like graphs about a tenth.

#include "cdn-graph-statistics.h"

#include "ns3/cdn-adjacency.h"
#include "ns3/cdn-random.h"

#include <algorithm>
#include <bitset>
#include <boost/graph/strong_components.hpp>
#include <limits>
#include <numeric>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr size_t SOURCES_AT_ONCE = 64;
constexpr size_t MOST_SOURCES_IN_FULL = 20000;
constexpr size_t SAMPLED_SOURCES = 4096;
constexpr uint32_t NOT_NUMBERED = std::numeric_limits<uint32_t>::max();

using SourceSet = std::bitset<SOURCES_AT_ONCE>;

class HopCounter
{
  public:
    HopCounter(const Graph& graph, const std::vector<RouterId>& targets)
        : m_graph(graph),
          m_isTarget(graph.RouterCount()),
          m_arriving(graph.RouterCount())
    {
        for (const RouterId target : targets)
        {
            m_isTarget[target] = true;
        }
    }

    void SearchFrom(const RouterId* sources, size_t count)
    {
        m_seen.assign(m_graph.RouterCount(), {});
        for (size_t i = 0; i < count; ++i)
        {
            m_frontier.emplace_back(sources[i], m_seen[sources[i]].set(i));
        }
        for (uint32_t hops = 1; !m_frontier.empty(); ++hops)
        {
            Settle(Expand(), hops);
        }
    }

    HopStatistics Result() const
    {
        return {m_pairs > 0 ? m_totalHops / m_pairs : 0, m_longest};
    }

  private:
    std::vector<RouterId> Expand()
    {
        std::vector<RouterId> reached;
        for (const auto& [router, sources] : m_frontier)
        {
            for (const Neighbour& next : m_graph.Neighbours(router))
            {
                const SourceSet fresh = sources & ~m_seen[next.router];
                if (fresh.any() && m_arriving[next.router].none())
                {
                    reached.push_back(next.router);
                }
                m_arriving[next.router] |= fresh;
            }
        }
        return reached;
    }

    void Settle(const std::vector<RouterId>& reached, uint32_t hops)
    {
        m_frontier.clear();
        for (const RouterId router : reached)
        {
            const SourceSet sources = std::exchange(m_arriving[router], {});
            m_seen[router] |= sources;
            m_frontier.emplace_back(router, sources);
            if (m_isTarget[router])
            {
                const auto pairs = static_cast<double>(sources.count());
                m_pairs += pairs;
                m_totalHops += pairs * hops;
                m_longest = std::max(m_longest, hops);
            }
        }
    }

    Graph m_graph;
    std::vector<bool> m_isTarget;
    std::vector<SourceSet> m_arriving;
    std::vector<SourceSet> m_seen;
    std::vector<std::pair<RouterId, SourceSet>> m_frontier;
    double m_pairs = 0;
    double m_totalHops = 0;
    uint32_t m_longest = 0;
};

} // namespace

Components
FindComponents(const Graph& graph)
{
    Components components;
    components.ofRouter.resize(graph.RouterCount());
    if (graph.RouterCount() == 0)
    {
        return components;
    }
    // Every link is two opposite arcs, so the strong components are the components.
    const uint32_t count = boost::strong_components(
        graph.GetAdjacency().arcs,
        boost::make_iterator_property_map(components.ofRouter.begin(),
                                          boost::typed_identity_property_map<RouterId>()));
    std::vector<uint32_t> numbers(count, NOT_NUMBERED);
    for (uint32_t& component : components.ofRouter)
    {
        if (numbers[component] == NOT_NUMBERED)
        {
            numbers[component] = static_cast<uint32_t>(components.sizes.size());
            components.sizes.push_back(0);
        }
        component = numbers[component];
        ++components.sizes[component];
    }
    return components;
}

Graph
Subgraph(const Graph& graph, const std::vector<RouterId>& routers)
{
    std::vector<RouterId> newIds(graph.RouterCount(), NOT_NUMBERED);
    std::vector<Router> kept;
    for (const RouterId router : routers)
    {
        newIds.at(router) = static_cast<RouterId>(kept.size());
        kept.push_back(graph.GetRouter(router));
    }
    std::vector<Link> links;
    for (Link link : graph.Links())
    {
        link.from = newIds[link.from];
        link.to = newIds[link.to];
        if (link.from != NOT_NUMBERED && link.to != NOT_NUMBERED)
        {
            links.push_back(link);
        }
    }
    return {std::move(kept), std::move(links)};
}

std::vector<RouterId>
AllRouters(const Graph& graph)
{
    std::vector<RouterId> routers(graph.RouterCount());
    std::iota(routers.begin(), routers.end(), 0);
    return routers;
}

std::vector<RouterId>
Leaves(const Graph& graph)
{
    std::vector<RouterId> leaves;
    for (RouterId router = 0; router < graph.RouterCount(); ++router)
    {
        if (graph.Degree(router) == 1 && graph.GetRouter(router).role != RouterRole::TRANSIT)
        {
            leaves.push_back(router);
        }
    }
    return leaves;
}

std::vector<RouterId>
SpreadSample(const std::vector<RouterId>& routers, size_t count)
{
    if (count >= routers.size())
    {
        return routers;
    }
    // The choice moves about within each run, so that it cannot fall in step with equal domains.
    std::vector<RouterId> sample;
    for (size_t run = 0; run < count; ++run)
    {
        const size_t first = run * routers.size() / count;
        const size_t length = (run + 1) * routers.size() / count - first;
        sample.push_back(routers[first + MixBits(run) % length]);
    }
    return sample;
}

HopStatistics
MeasureHops(const Graph& graph, const std::vector<RouterId>& routers)
{
    const bool isSampled = routers.size() > MOST_SOURCES_IN_FULL;
    const std::vector<RouterId> sources =
        isSampled ? SpreadSample(routers, SAMPLED_SOURCES) : routers;
    HopCounter counter(graph, routers);
    for (size_t first = 0; first < sources.size(); first += SOURCES_AT_ONCE)
    {
        counter.SearchFrom(&sources[first], std::min(SOURCES_AT_ONCE, sources.size() - first));
    }
    HopStatistics statistics = counter.Result();
    statistics.isSampled = isSampled;
    return statistics;
}

} // namespace ns3::cdn
