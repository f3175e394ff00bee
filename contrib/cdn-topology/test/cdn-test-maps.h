// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TEST_MAPS_H
#define CDN_TEST_MAPS_H

#include "ns3/cdn-graph-statistics.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-topology-reader.h"

#include <algorithm>

namespace ns3::cdn
{

inline Topology
ReadMapText(const std::string& text, const LinkOptions& options = {}, const char* name = "map")
{
    LineReader lines = LineReader::FromBytes(name, text);
    return BuildTopology(ReadNetworkMap(lines), options);
}

inline Topology
ReadPublicMap(const std::string& name, const LinkOptions& options = {})
{
    return ReadTopology(test::PublicData("topology/" + name), options);
}

inline bool
HasNote(const Topology& topology, const std::string& part)
{
    return Join(topology.notes, "\n").find(part) != std::string::npos;
}

/// Throws if there is no such link.
inline Link
LinkBetween(const Graph& graph, const std::string& from, const std::string& to)
{
    const auto link = graph.FindLink(graph.FindRouter(from).value_or(graph.RouterCount()),
                                     graph.FindRouter(to).value_or(graph.RouterCount()));
    return graph.GetLink(link.value_or(graph.LinkCount()));
}

inline double
MeanHops(const Graph& graph)
{
    return MeasureHops(graph, AllRouters(graph)).mean;
}

inline uint32_t
MaxDegree(const Graph& graph)
{
    uint32_t most = 0;
    for (const RouterId router : AllRouters(graph))
    {
        most = std::max(most, graph.Degree(router));
    }
    return most;
}

/// Links have whole delays of 1 to 9 seconds, whose sums are exact.
inline Graph
DrawPlainGraph(uint32_t routers, double linkChance, bool connected, Random& random)
{
    std::vector<Link> links;
    for (RouterId to = 1; to < routers; ++to)
    {
        const uint64_t parent = random.Index(to);
        for (RouterId from = 0; from < to; ++from)
        {
            if ((connected && from == parent) || random.Chance(linkChance))
            {
                links.push_back({from, to, 1.0 + static_cast<double>(random.Index(9))});
            }
        }
    }
    return {routers, links};
}

} // namespace ns3::cdn

#endif // CDN_TEST_MAPS_H
