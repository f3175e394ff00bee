// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_MAP_DRAWING_H
#define CDN_MAP_DRAWING_H

#include "ns3/cdn-network-map.h"
#include "ns3/cdn-random.h"

#include <string>
#include <unordered_set>
#include <vector>

// What the generators share.

namespace ns3::cdn
{

/// Throws InputError with the cause unless the condition holds.
void RequireSetting(bool condition, const std::string& cause);

/// Throws InputError for a network beyond MOST_ROUTERS or MOST_LINKS.
void RequireSize(double routers, double links);

/// A run of consecutive routers of a map.
struct RouterBlock
{
    RouterId first = 0;
    uint32_t count = 0;

    RouterId Draw(Random& random) const
    {
        return first + static_cast<RouterId>(random.Index(count));
    }
};

/// A map in the making, which knows its degrees and which routers are already linked.
class MapDrawing
{
  public:
    RouterId AddRouter(const Position& position);

    /// Adds a link as long as the distance between its ends, unless it is a loop or a repeat.
    bool TryLink(RouterId from, RouterId to, std::optional<double> weight = std::nullopt);

    /// Adds a copy of another drawing, moved by `offset`.
    RouterBlock Append(const MapDrawing& part, const Position& offset = {});

    bool AreLinked(RouterId from, RouterId to) const;
    uint32_t RouterCount() const;
    uint32_t Degree(RouterId router) const;
    Position PositionOf(RouterId router) const;
    double DistanceBetween(RouterId from, RouterId to) const;
    Graph ToGraph() const;

    /// The first router of least degree among those with at least `leastDegree` links, or among
    /// all if there is none.
    RouterId SmallestDegreeRouter(const RouterBlock& block, uint32_t leastDegree) const;

    /// Anything may be changed through it but the number of routers and the ends of links.
    NetworkMap& Map();
    const NetworkMap& Map() const;

  private:
    NetworkMap m_map;
    std::vector<uint32_t> m_degrees;
    std::unordered_set<uint64_t> m_linked;
};

/// Routers at distinct, uniformly random whole-numbered points of a square.
MapDrawing ScatterRouters(uint32_t count, uint32_t side, Random& random);

} // namespace ns3::cdn

#endif // CDN_MAP_DRAWING_H
