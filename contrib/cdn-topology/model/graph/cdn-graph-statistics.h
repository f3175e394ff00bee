// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_GRAPH_STATISTICS_H
#define CDN_GRAPH_STATISTICS_H

#include "ns3/cdn-graph.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

struct Components
{
    std::vector<uint32_t> ofRouter; ///< Numbered in the order of their first routers.
    std::vector<uint32_t> sizes;
};

Components FindComponents(const Graph& graph);

/// The part of `graph` on `routers`, which are renumbered in the order given.
Graph Subgraph(const Graph& graph, const std::vector<RouterId>& routers);

std::vector<RouterId> AllRouters(const Graph& graph);

/// Routers with one link, except transit routers such as the top of a tree.
std::vector<RouterId> Leaves(const Graph& graph);

/// One router from each of `count` equal runs of the list, always the same; all, if it is shorter.
std::vector<RouterId> SpreadSample(const std::vector<RouterId>& routers, size_t count);

/// Shortest paths, in hops, between pairs of distinct routers that can reach each other.
struct HopStatistics
{
    double mean = 0;
    uint32_t longest = 0;
    bool isSampled = false; ///< The paths start from a sample, so `longest` is a lower bound.
};

/// Over all pairs of `routers`; above 20,000 of them, from an evenly spread sample to all.
/// Paths may cross any router.
HopStatistics MeasureHops(const Graph& graph, const std::vector<RouterId>& routers);

} // namespace ns3::cdn

#endif
