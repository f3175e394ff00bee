// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-graph.h"

#include "ns3/cdn-adjacency.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <stdexcept>
#include <utility>

namespace ns3::cdn
{

struct Graph::Storage
{
    std::vector<Router> routers;
    std::vector<Link> links;
    std::vector<RouterId> byName;
    Adjacency adjacency;
};

namespace
{

std::vector<RouterId>
SortRoutersByName(const std::vector<Router>& routers)
{
    std::vector<RouterId> order(routers.size());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&](RouterId left, RouterId right) {
        return routers[left].name < routers[right].name;
    });
    for (size_t i = 1; i < order.size(); ++i)
    {
        const std::string& name = routers[order[i]].name;
        if (name == routers[order[i - 1]].name)
        {
            throw std::invalid_argument("two routers are named '" + name + "'");
        }
    }
    return order;
}

void
CheckLink(const Link& link, size_t routerCount)
{
    const auto refuse = [&](const std::string& cause) {
        throw std::invalid_argument("link " + std::to_string(link.from) + "-" +
                                    std::to_string(link.to) + " " + cause);
    };
    if (link.from >= routerCount || link.to >= routerCount)
    {
        refuse("ends at a router that does not exist");
    }
    if (link.from == link.to)
    {
        refuse("is a loop");
    }
    if (!std::isfinite(link.delay) || link.delay < 0)
    {
        refuse("needs a delay of zero or more");
    }
    if (!std::isfinite(link.rate) || link.rate <= 0)
    {
        refuse("needs a positive rate");
    }
    if (!std::isfinite(link.weight) || link.weight <= 0)
    {
        refuse("needs a positive weight");
    }
}

Adjacency::Arcs
BuildArcs(const std::vector<Link>& links, RouterId routerCount)
{
    using Ends = std::pair<RouterId, RouterId>;
    std::vector<std::pair<Ends, LinkId>> arcs;
    arcs.reserve(2 * links.size());
    for (LinkId id = 0; id < links.size(); ++id)
    {
        CheckLink(links[id], routerCount);
        arcs.emplace_back(Ends{links[id].from, links[id].to}, id);
        arcs.emplace_back(Ends{links[id].to, links[id].from}, id);
    }
    std::sort(arcs.begin(), arcs.end());

    std::vector<Ends> ends;
    std::vector<Neighbour> neighbours;
    for (const auto& [arc, link] : arcs)
    {
        if (!ends.empty() && ends.back() == arc)
        {
            throw std::invalid_argument("link " + std::to_string(arc.first) + "-" +
                                        std::to_string(arc.second) + " is given twice");
        }
        ends.push_back(arc);
        neighbours.push_back({arc.second, link});
    }
    return {boost::edges_are_sorted, ends.begin(), ends.end(), neighbours.begin(), routerCount};
}

} // namespace

Graph::Graph()
    : Graph(0, {})
{
}

Graph::Graph(uint32_t routerCount, std::vector<Link> links)
    : Graph(std::vector<Router>(routerCount), std::move(links))
{
}

Graph::Graph(std::vector<Router> routers, std::vector<Link> links)
{
    for (RouterId id = 0; id < routers.size(); ++id)
    {
        if (routers[id].name.empty())
        {
            routers[id].name = std::to_string(id);
        }
    }
    auto storage = std::make_shared<Storage>();
    storage->byName = SortRoutersByName(routers);
    storage->adjacency.arcs = BuildArcs(links, static_cast<RouterId>(routers.size()));
    storage->routers = std::move(routers);
    storage->links = std::move(links);
    m_storage = std::move(storage);
}

uint32_t
Graph::RouterCount() const
{
    return static_cast<uint32_t>(m_storage->routers.size());
}

uint32_t
Graph::LinkCount() const
{
    return static_cast<uint32_t>(m_storage->links.size());
}

const std::vector<Router>&
Graph::Routers() const
{
    return m_storage->routers;
}

const std::vector<Link>&
Graph::Links() const
{
    return m_storage->links;
}

const Router&
Graph::GetRouter(RouterId router) const
{
    return m_storage->routers.at(router);
}

const Link&
Graph::GetLink(LinkId link) const
{
    return m_storage->links.at(link);
}

NeighbourRange
Graph::Neighbours(RouterId router) const
{
    const Adjacency::Arcs& arcs = m_storage->adjacency.arcs;
    const auto [first, last] = out_edges(router, arcs);
    if (first == last)
    {
        return {};
    }
    // Compressed rows keep the properties of one vertex's arcs side by side.
    const Neighbour* row = &arcs[*first];
    return {row, row + (last - first)};
}

uint32_t
Graph::Degree(RouterId router) const
{
    return out_degree(router, m_storage->adjacency.arcs);
}

std::optional<RouterId>
Graph::FindRouter(std::string_view name) const
{
    const std::vector<RouterId>& order = m_storage->byName;
    const auto found = std::partition_point(order.begin(), order.end(), [&](RouterId router) {
        return Routers()[router].name < name;
    });
    if (found == order.end() || Routers()[*found].name != name)
    {
        return std::nullopt;
    }
    return *found;
}

std::optional<LinkId>
Graph::FindLink(RouterId oneEnd, RouterId otherEnd) const
{
    if (oneEnd >= RouterCount())
    {
        return std::nullopt;
    }
    const NeighbourRange row = Neighbours(oneEnd);
    const Neighbour* found = std::partition_point(row.first, row.last, [&](const Neighbour& next) {
        return next.router < otherEnd;
    });
    if (found == row.last || found->router != otherEnd)
    {
        return std::nullopt;
    }
    return found->link;
}

const Adjacency&
Graph::GetAdjacency() const
{
    return m_storage->adjacency;
}

} // namespace ns3::cdn
