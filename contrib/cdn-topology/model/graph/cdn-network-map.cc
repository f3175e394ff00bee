// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-network-map.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-graph-statistics.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace ns3::cdn
{

namespace
{

void
KeepLeast(std::optional<double>& kept, const std::optional<double>& other)
{
    if (other && (!kept || *other < *kept))
    {
        kept = other;
    }
}

/// Leaves one link for each pair of routers, in the order of first mention.
void
MergeParallelLinks(NetworkMap& map)
{
    std::unordered_map<uint64_t, size_t> places;
    places.reserve(map.links.size());
    std::vector<MapLink> distinct;
    size_t parallel = 0;
    for (const MapLink& link : map.links)
    {
        const auto [low, high] = std::minmax(link.from, link.to);
        const auto [place, isNew] = places.emplace(uint64_t{low} << 32 | high, distinct.size());
        if (isNew)
        {
            distinct.push_back(link);
            continue;
        }
        MapLink& kept = distinct[place->second];
        // Many formats list each link once in each direction, which is not worth a note.
        if (kept.from == link.from || kept.rate != link.rate || kept.delay != link.delay)
        {
            ++parallel;
        }
        KeepLeast(kept.length, link.length);
        KeepLeast(kept.delay, link.delay);
        KeepLeast(kept.weight, link.weight);
        kept.rate = std::max(kept.rate, link.rate);
    }
    map.links = std::move(distinct);
    if (parallel > 0)
    {
        map.notes.push_back("parallel links merged, keeping the least delay and highest rate: " +
                            std::to_string(parallel));
    }
}

std::vector<RouterId>
DropLoops(NetworkMap& map)
{
    const auto loops = std::stable_partition(map.links.begin(), map.links.end(), [](auto& link) {
        return link.from != link.to;
    });
    std::vector<RouterId> looped;
    for (auto loop = loops; loop != map.links.end(); ++loop)
    {
        looped.push_back(loop->from);
    }
    map.links.erase(loops, map.links.end());
    if (!looped.empty())
    {
        map.notes.push_back("links from a router to itself left out: " +
                            std::to_string(looped.size()));
    }
    std::sort(looped.begin(), looped.end());
    looped.erase(std::unique(looped.begin(), looped.end()), looped.end());
    return looped;
}

void
NoteAssumption(NetworkMap& map, size_t links, const std::string& lack, const std::string& assumed)
{
    if (links > 0)
    {
        map.notes.push_back(lack + " for " + std::to_string(links) + " of " +
                            std::to_string(map.links.size()) + " links: assumed " + assumed);
    }
}

void
SupplyDelays(NetworkMap& map, const LinkOptions& options)
{
    const double secondsPerUnit = options.secondsPerUnit.value_or(map.secondsPerUnit);
    size_t fromLength = 0;
    size_t byDefault = 0;
    for (MapLink& link : map.links)
    {
        if (options.delay)
        {
            link.delay = options.delay;
        }
        else if (!link.delay)
        {
            ++(link.length ? fromLength : byDefault);
            link.delay = link.length ? *link.length * secondsPerUnit : options.defaultDelay;
        }
        if (link.delay > LONGEST_LINK_DELAY)
        {
            throw InputError("a link's delay comes to more than " +
                             FormatDuration(LONGEST_LINK_DELAY));
        }
    }
    NoteAssumption(map,
                   fromLength,
                   "a length but no delay",
                   FormatDuration(secondsPerUnit) + " per " + map.lengthUnit);
    NoteAssumption(map, byDefault, "no delay or length", FormatDuration(options.defaultDelay));
}

void
SupplyRates(NetworkMap& map, const LinkOptions& options)
{
    std::optional<double> forAll = options.rate;
    if (!forAll && !map.doubtAboutRates.empty() && !options.keepDoubtfulRates)
    {
        forAll = options.defaultRate;
        map.notes.push_back(map.doubtAboutRates + ": assumed " + FormatRate(*forAll) +
                            " for all links (topology.link_rate = \"file\" keeps the file's)");
    }
    size_t byDefault = 0;
    for (MapLink& link : map.links)
    {
        byDefault += forAll || link.rate ? 0 : 1;
        link.rate = forAll.value_or(link.rate.value_or(options.defaultRate));
    }
    NoteAssumption(map, byDefault, "no rate", FormatRate(options.defaultRate));
}

Graph
LargestComponent(const Graph& graph, std::vector<std::string>& notes)
{
    const Components components = FindComponents(graph);
    const std::vector<uint32_t>& sizes = components.sizes;
    if (sizes.size() == 1)
    {
        return graph;
    }
    const auto largest =
        static_cast<uint32_t>(std::max_element(sizes.begin(), sizes.end()) - sizes.begin());
    std::vector<RouterId> kept;
    for (RouterId router = 0; router < graph.RouterCount(); ++router)
    {
        if (components.ofRouter[router] == largest)
        {
            kept.push_back(router);
        }
    }
    notes.push_back("the map falls into " + std::to_string(sizes.size()) +
                    " components: the largest is used, with " + std::to_string(kept.size()) +
                    " of " + std::to_string(graph.RouterCount()) + " routers");
    return Subgraph(graph, kept);
}

} // namespace

Topology
BuildTopology(NetworkMap map, const LinkOptions& options)
{
    if (map.routers.empty())
    {
        throw InputError("the map has no routers");
    }
    Topology topology;
    topology.loopedRouters = DropLoops(map);
    MergeParallelLinks(map);
    SupplyDelays(map, options);
    SupplyRates(map, options);

    std::vector<Link> links;
    links.reserve(map.links.size());
    for (const MapLink& link : map.links)
    {
        links.push_back({link.from,
                         link.to,
                         link.delay.value_or(options.defaultDelay),
                         link.rate.value_or(options.defaultRate),
                         link.weight.value_or(1)});
    }
    topology.wholeMap = Graph(std::move(map.routers), std::move(links));
    topology.graph = LargestComponent(topology.wholeMap, map.notes);
    topology.format = std::move(map.format);
    topology.notes = std::move(map.notes);
    return topology;
}

double
Distance(const Position& from, const Position& to)
{
    const double across = from.x - to.x;
    const double up = from.y - to.y;
    return std::sqrt(across * across + up * up);
}

} // namespace ns3::cdn
