// SPDX-License-Identifier: GPL-2.0-only

// The output of BRITE, from its Java or its C++ version.

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <limits>

namespace ns3::cdn
{

namespace
{

constexpr double BRITE_BANDWIDTH_UNIT = 1e6;
constexpr double BRITE_DELAY_UNITS_PER_SECOND = 1e3;

/// BWMin, if the line ends in "BWDist BWMin BWMax" and asks for exponential bandwidths.
std::optional<double>
ExponentialMinimum(std::string_view modelLine)
{
    const RowWords words = SplitWords(modelLine);
    const bool isJavaGlp = modelLine.find("GLP") != std::string_view::npos;
    const size_t fromEnd = isJavaGlp ? 5 : 3;
    if (words.size() <= fromEnd || words[words.size() - fromEnd] != "4")
    {
        return std::nullopt;
    }
    return ParseNumber(words[words.size() - fromEnd + 1]);
}

/// Given BWMin = 10, BRITE draws exponential bandwidths with mean 1/10, some of a few bit/s.
void
DoubtExponentialRates(NetworkMap& map, double minimum)
{
    double slowest = std::numeric_limits<double>::infinity();
    for (const MapLink& link : map.links)
    {
        slowest = std::min(slowest, link.rate.value_or(slowest));
    }
    if (minimum > 1 && slowest < BRITE_BANDWIDTH_UNIT)
    {
        map.doubtAboutRates = "BRITE's exponential bandwidths go down to " + FormatRate(slowest) +
                              " here, although BWMin is " + FormatNumber(minimum);
    }
}

void
CheckBriteCount(const MapParser& parser, std::string_view heading, uint32_t declared)
{
    const RowWords counts = DigitRuns(heading);
    if (counts.size() != 1 || parser.Count(counts[0], "the count", MOST_LINKS) != declared)
    {
        parser.Fail(Quote(heading) + " disagrees with the count of " + std::to_string(declared) +
                    " in the Topology line");
    }
}

void
ReadBriteNode(MapParser& parser)
{
    const RowWords row = parser.Row("a node", 7);
    Router router{"", parser.Place(row[1], row[2])};
    if (row[5] != "-1")
    {
        router.domain = parser.Count(row[5], "the AS", std::numeric_limits<uint32_t>::max());
    }
    if (EndsWith(row[6], "_STUB") || EndsWith(row[6], "_BACKBONE"))
    {
        router.role = EndsWith(row[6], "_STUB") ? RouterRole::STUB : RouterRole::TRANSIT;
    }
    parser.Declare(row[0], router);
}

void
ReadBriteEdge(MapParser& parser)
{
    const RowWords row = parser.Row("an edge", 9);
    MapLink link{parser.Declared(row[1]), parser.Declared(row[2])};
    link.length = parser.Amount(row[3], "the length");
    // The C++ version rounds short delays to 0.00, and gives -1 between autonomous systems.
    const double delay = parser.Number(row[4], "the delay");
    if (delay > 0 || link.length == 0.0)
    {
        link.delay = std::max(delay, 0.0) / BRITE_DELAY_UNITS_PER_SECOND;
    }
    link.rate = parser.Number(row[5], "the bandwidth") * BRITE_BANDWIDTH_UNIT;
    parser.AddLink(link);
}

} // namespace

NetworkMap
ReadBriteMap(LineReader& lines)
{
    MapParser parser(lines);
    const RowWords counts = DigitRuns(parser.SkipTo("Topology:"));
    if (counts.size() != 2)
    {
        parser.Fail("expected 'Topology: ( N Nodes, M Edges )'");
    }
    const uint32_t nodes = parser.Count(counts[0], "the number of nodes", MOST_ROUTERS);
    const uint32_t edges = parser.Count(counts[1], "the number of edges", MOST_LINKS);

    constexpr size_t MOST_MODEL_LINES = 4;
    double exponentialMinimum = 0;
    for (const std::string& line : lines.Peek(MOST_MODEL_LINES))
    {
        if (line.find("Model") != std::string::npos)
        {
            exponentialMinimum = ExponentialMinimum(line).value_or(exponentialMinimum);
        }
    }

    CheckBriteCount(parser, parser.SkipTo("Nodes:"), nodes);
    for (uint32_t node = 0; node < nodes; ++node)
    {
        ReadBriteNode(parser);
    }
    CheckBriteCount(parser, parser.Heading("Edges:", std::to_string(nodes) + " nodes"), edges);
    for (uint32_t edge = 0; edge < edges; ++edge)
    {
        ReadBriteEdge(parser);
    }
    parser.ExpectEnd(std::to_string(edges) + " edges");

    NetworkMap map = parser.Finish();
    map.secondsPerUnit = LIGHT_SECONDS_PER_KM;
    DoubtExponentialRates(map, exponentialMinimum);
    return map;
}

} // namespace ns3::cdn
