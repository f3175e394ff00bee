// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-map-drawing.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

uint64_t
PairKey(RouterId from, RouterId to)
{
    return uint64_t{std::min(from, to)} << 32 | std::max(from, to);
}

} // namespace

void
RequireSetting(bool condition, const std::string& cause)
{
    if (!condition)
    {
        throw InputError(cause);
    }
}

void
RequireSize(double routers, double links)
{
    if (routers > MOST_ROUTERS || links > MOST_LINKS)
    {
        throw InputError("the network would exceed the limit of " + std::to_string(MOST_ROUTERS) +
                         " routers or " + std::to_string(MOST_LINKS) + " links");
    }
}

RouterId
MapDrawing::AddRouter(const Position& position)
{
    m_map.routers.push_back({"", position});
    m_degrees.push_back(0);
    return RouterCount() - 1;
}

bool
MapDrawing::TryLink(RouterId from, RouterId to, std::optional<double> weight)
{
    if (from == to || !m_linked.insert(PairKey(from, to)).second)
    {
        return false;
    }
    RequireSize(RouterCount(), static_cast<double>(m_linked.size()));
    m_map.links.push_back({from, to, DistanceBetween(from, to), {}, {}, weight});
    ++m_degrees[from];
    ++m_degrees[to];
    return true;
}

RouterBlock
MapDrawing::Append(const MapDrawing& part, const Position& offset)
{
    const RouterBlock block{RouterCount(), part.RouterCount()};
    for (RouterId router = 0; router < block.count; ++router)
    {
        const Position position = part.PositionOf(router);
        AddRouter({position.x + offset.x, position.y + offset.y});
    }
    for (const MapLink& link : part.m_map.links)
    {
        TryLink(block.first + link.from, block.first + link.to);
        m_map.links.back().length = link.length;
    }
    return block;
}

bool
MapDrawing::AreLinked(RouterId from, RouterId to) const
{
    return m_linked.count(PairKey(from, to)) > 0;
}

uint32_t
MapDrawing::RouterCount() const
{
    return static_cast<uint32_t>(m_degrees.size());
}

uint32_t
MapDrawing::Degree(RouterId router) const
{
    return m_degrees[router];
}

Position
MapDrawing::PositionOf(RouterId router) const
{
    return m_map.routers[router].position.value_or(Position{});
}

double
MapDrawing::DistanceBetween(RouterId from, RouterId to) const
{
    return Distance(PositionOf(from), PositionOf(to));
}

Graph
MapDrawing::ToGraph() const
{
    std::vector<Link> links;
    links.reserve(m_map.links.size());
    for (const MapLink& link : m_map.links)
    {
        links.push_back({link.from, link.to});
    }
    return {RouterCount(), std::move(links)};
}

RouterId
MapDrawing::SmallestDegreeRouter(const RouterBlock& block, uint32_t leastDegree) const
{
    const auto first = m_degrees.begin() + block.first;
    const auto best = std::min_element(first, first + block.count, [&](auto left, auto right) {
        return std::pair(left < leastDegree, left) < std::pair(right < leastDegree, right);
    });
    return static_cast<RouterId>(best - m_degrees.begin());
}

NetworkMap&
MapDrawing::Map()
{
    return m_map;
}

const NetworkMap&
MapDrawing::Map() const
{
    return m_map;
}

MapDrawing
ScatterRouters(uint32_t count, uint32_t side, Random& random)
{
    RequireSetting(count <= uint64_t{side} * side,
                   std::to_string(count) + " routers do not fit on a grid of side " +
                       std::to_string(side));
    MapDrawing drawing;
    std::unordered_set<uint64_t> taken;
    while (drawing.RouterCount() < count)
    {
        const uint64_t x = random.Index(side);
        const uint64_t y = random.Index(side);
        if (taken.insert(x << 32 | y).second)
        {
            drawing.AddRouter({static_cast<double>(x), static_cast<double>(y)});
        }
    }
    return drawing;
}

} // namespace ns3::cdn
