// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ROUTES_H
#define CDN_ROUTES_H

#include "ns3/cdn-graph.h"

#include <cstdint>
#include <limits>
#include <vector>

namespace ns3::cdn
{

/// What a route minimises. Each metric settles its ties with the other two, so a route and its
/// reverse have the same hops and delay. Remaining ties go to the lowest-numbered neighbour.
enum class RoutingMetric : uint8_t
{
    HOPS,  ///< Fewest links, then least delay.
    DELAY, ///< Least propagation delay, then fewest links.
    POLICY ///< Least sum of Link::weight, then fewest links, then least delay.
};

/// One direction of a link: 2 * link leaves Link::from, and 2 * link + 1 leaves Link::to.
using ArcId = uint32_t;

constexpr ArcId NO_ARC = std::numeric_limits<ArcId>::max();

/// The hops between two routers that no route joins. Their delay is infinite.
constexpr uint32_t UNREACHABLE = std::numeric_limits<uint32_t>::max();

/// The routes of all routers toward one destination, indexed by router.
struct RouteTree
{
    std::vector<ArcId> nextArc; ///< NO_ARC at the destination and where it is out of reach.
    std::vector<uint32_t> hops;
    std::vector<double> delay; ///< In seconds, summed from link delays in whole nanoseconds.
};

/// The routes that packets take, which placement also uses as its distances.
///
/// The tree toward a router is computed when first needed and then kept, at 16 bytes per router
/// of the graph. Ask for the destinations you have few of. Not safe to share between threads.
class Routes
{
  public:
    /// No route crosses one of `failedLinks`.
    explicit Routes(Graph graph,
                    RoutingMetric metric = RoutingMetric::HOPS,
                    const std::vector<LinkId>& failedLinks = {});

    const Graph& GetGraph() const;
    RoutingMetric GetMetric() const;

    uint32_t Hops(RouterId from, RouterId to) const;

    /// Propagation delay in seconds.
    double Delay(RouterId from, RouterId to) const;

    /// The routers from `from` to `to`, both included; empty if no route joins them.
    std::vector<RouterId> Path(RouterId from, RouterId to) const;

    /// The kept tree, valid as long as this object. Throws std::out_of_range for a bad router.
    const RouteTree& Toward(RouterId to) const;

    /// The same tree, not kept: for a caller that visits very many destinations once each.
    RouteTree ComputeToward(RouterId to) const;

  private:
    Graph m_graph;
    RoutingMetric m_metric;
    bool m_hasFailures;
    std::vector<int64_t> m_delayNs; ///< Per link; negative for a failed one.
    mutable std::vector<RouteTree> m_trees;
};

} // namespace ns3::cdn

#endif
