// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-topology-reader.h"

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-graph-file.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <array>
#include <utility>

namespace ns3::cdn
{

namespace
{

struct MapFormat
{
    const char* name;
    NetworkMap (*read)(LineReader&);
    const char* heading = nullptr; ///< In lower case: how one of its first lines starts.
    bool isGenerated = false;
};

constexpr std::array<MapFormat, 21> MAP_FORMATS{{
    {"brite", ReadBriteMap, "topology: ("},
    {"brite-conf", GenerateFromBriteConfig, "beginmodel", true},
    {"gt-itm-gb", ReadGraphBaseMap, "* graphbase"},
    {"gt-itm-alt", ReadAltMap, "graph (#nodes"},
    {"gt-itm-spec", GenerateFromGtItmSpec, nullptr, true},
    {"edge-list", ReadEdgeListMap},
    {"caida", ReadCaidaMap},
    {"inet", ReadInetMap},
    {"rocketfuel", ReadRocketfuelMap},
    {"rocketfuel-cch", ReadRocketfuelCchMap},
    {"graphml", ReadGraphMlMap},
    {"gml", ReadGmlMap},
    {"node-link", ReadNodeLinkMap},
    {"networkx", ReadNetworkxMap},
    {"adjacency-matrix", ReadAdjacencyMatrixMap},
    {"sndlib", ReadSndlibMap, "?sndlib"},
    {"sndlib-xml", ReadSndlibXmlMap},
    {"ndnsim", ReadNdnSimMap},
    {"csv", ReadLinkTable},
    {"places", ReadPlaceTable},
    {"round-trips", ReadRoundTrips},
}};

/// The first few lines that are not comments, of which CAIDA's files have over a hundred.
std::vector<std::string>
PeekMapContent(LineReader& lines)
{
    constexpr size_t CONTENT_LINES = 5;
    constexpr size_t MOST_LINES = 10000;
    std::vector<std::string> head;
    for (size_t count = 2 * CONTENT_LINES; head.size() < CONTENT_LINES && count <= MOST_LINES;
         count *= 10)
    {
        head = lines.Peek(count);
        head.erase(std::remove_if(head.begin(), head.end(), IsMapComment), head.end());
    }
    head.resize(std::min(head.size(), CONTENT_LINES));
    return head;
}

/// As "Perth,+Australia4160".
bool
IsRocketfuelName(std::string_view word)
{
    return word.find(",+") != std::string_view::npos && IsWholeNumber(word.substr(word.size() - 1));
}

/// Among the formats whose first line is too short or too free for a fixed heading; or null.
const char*
RecogniseByOpening(const std::string& file, const std::string& firstLine)
{
    const std::string first = ToLower(Trim(firstLine));
    if (StartsWith(first, "{"))
    {
        return "node-link";
    }
    if (first == "router")
    {
        return "ndnsim";
    }
    if (first == "nodes (" || first == "meta (")
    {
        return "sndlib";
    }
    if (EndsWith(first, "{") && first.find("graph") != std::string::npos)
    {
        throw InputError(file,
                         0,
                         "this is Graphviz's DOT, which we write but cannot read; use GraphML");
    }
    return EndsWith(first, "}") && first.find('{') != std::string::npos ? "networkx" : nullptr;
}

/// Among the formats that have no heading.
const char*
RecogniseByRows(const std::string& firstLine, const std::string& secondLine)
{
    const RowWords first = SplitWords(firstLine);
    const RowWords second = SplitWords(secondLine);
    const auto holds = [&](const char* text) { return firstLine.find(text) != std::string::npos; };
    if (holds("|"))
    {
        return "caida";
    }
    const bool isForeignRouter =
        first.size() == 3 && StartsWith(first[0], "-") && StartsWith(first[1], "=");
    if ((holds(" @") && holds("->")) || isForeignRouter)
    {
        return "rocketfuel-cch";
    }
    if (first.size() >= 2 && IsWholeNumber(first[1]))
    {
        const std::string kind = ToLower(first[0]);
        if (kind == "geo" || kind == "hier" || kind == "ts")
        {
            return "gt-itm-spec";
        }
        if (first.size() == 2 && IsWholeNumber(first[0]) && second.size() == 3)
        {
            return "inet";
        }
    }
    if (first.size() == 3 && (IsRocketfuelName(first[0]) || IsRocketfuelName(first[1])))
    {
        return "rocketfuel";
    }
    const bool hasDelay =
        first.size() >= 3 && IsWholeNumber(first[2].substr(0, 1)) && EndsWith(first[2], "s");
    return holds(",") || holds(";") || StartsWith(firstLine, "\"") || hasDelay ? "csv"
                                                                               : "edge-list";
}

/// Gives the file's name to an error that came from deeper down without one.
template <typename Work>
auto
BlamingFile(const std::string& file, const Work& work)
{
    try
    {
        return work();
    }
    catch (const InputError& error)
    {
        if (!error.GetFile().empty())
        {
            throw;
        }
        throw InputError(file, 0, error.GetCause());
    }
}

} // namespace

std::vector<std::string>
TopologyFormats()
{
    std::vector<std::string> names;
    names.reserve(MAP_FORMATS.size());
    for (const MapFormat& format : MAP_FORMATS)
    {
        names.emplace_back(format.name);
    }
    return names;
}

std::string
RecogniseTopologyFormat(LineReader& lines)
{
    const std::vector<std::string> head = PeekMapContent(lines);
    if (head.empty())
    {
        throw InputError(lines.GetName(), 0, "the file is empty, or holds only comments");
    }
    if (StartsWith(Trim(head[0]), "<"))
    {
        const auto isSndlib = [](const std::string& line) {
            return line.find("<network") != std::string::npos &&
                   line.find("<graphml") == std::string::npos;
        };
        const std::vector<std::string> start = lines.Peek(30);
        return std::any_of(start.begin(), start.end(), isSndlib) ? "sndlib-xml" : "graphml";
    }
    if (const char* format = RecogniseByOpening(lines.GetName(), head[0]))
    {
        return format;
    }
    for (const std::string& line : head)
    {
        for (const MapFormat& format : MAP_FORMATS)
        {
            if (format.heading != nullptr && StartsWith(ToLower(Trim(line)), format.heading))
            {
                return format.name;
            }
        }
    }
    if (LooksLikeGml(lines))
    {
        return "gml";
    }
    if (LooksLikeRoundTrips(lines))
    {
        return "round-trips";
    }
    if (HasLinkTableHeader(lines))
    {
        return "csv";
    }
    if (HasPlaceTableHeader(lines))
    {
        return "places";
    }
    if (LooksLikeAdjacencyMatrix(lines))
    {
        return "adjacency-matrix";
    }
    return RecogniseByRows(head[0], head.size() > 1 ? head[1] : "");
}

NetworkMap
ReadNetworkMap(LineReader& lines, const std::string& format)
{
    const std::string name = format == "auto" ? RecogniseTopologyFormat(lines) : format;
    for (const MapFormat& known : MAP_FORMATS)
    {
        if (known.name != name)
        {
            continue;
        }
        NetworkMap map = BlamingFile(lines.GetName(), [&] { return known.read(lines); });
        map.format = name;
        map.notes.insert(map.notes.begin(), lines.Notes().begin(), lines.Notes().end());
        if (known.isGenerated)
        {
            map.notes.emplace_back("one network was generated from the file's settings, with the "
                                   "seed of this run");
        }
        return map;
    }
    throw InputError(Quote(format) + " is not a topology format" +
                     Suggest(format, TopologyFormats()));
}

Topology
ReadTopology(const std::string& path, const LinkOptions& options, const std::string& format)
{
    LineReader lines(path);
    NetworkMap map = ReadNetworkMap(lines, format);
    return BlamingFile(path, [&] { return BuildTopology(std::move(map), options); });
}

} // namespace ns3::cdn
