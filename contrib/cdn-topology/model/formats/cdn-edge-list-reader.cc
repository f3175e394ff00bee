// SPDX-License-Identifier: GPL-2.0-only

// Formats with one link to a line: plain edge lists (NLANR, SNAP), CAIDA's AS relationships, Inet.

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// What the comments at the top of a SNAP file promise.
struct SnapHeader
{
    std::optional<uint64_t> nodes;
    std::optional<uint64_t> edges;
    bool listsBothDirections = false;
};

SnapHeader
PeekSnapHeader(LineReader& lines)
{
    constexpr size_t HEADER_LINES = 20;
    SnapHeader header;
    for (const std::string& line : lines.Peek(HEADER_LINES))
    {
        const std::string comment = IsMapComment(line) ? ToLower(line) : "";
        const RowWords counts = DigitRuns(comment);
        const size_t edgesAt = comment.find("edges:");
        if (counts.size() == 2 && edgesAt != std::string::npos && comment.find("nodes:") < edgesAt)
        {
            header.nodes = ParseUnsigned(counts[0]);
            header.edges = ParseUnsigned(counts[1]);
        }
        header.listsBothDirections |= comment.find("saved twice") != std::string::npos;
    }
    return header;
}

/// SNAP's files count their edges in several ways; a file that fits none has lost some.
bool
FitsEdgeCount(const std::vector<MapLink>& links, uint64_t declared)
{
    std::vector<std::pair<RouterId, RouterId>> pairs;
    pairs.reserve(links.size());
    for (const MapLink& link : links)
    {
        pairs.emplace_back(std::minmax(link.from, link.to));
    }
    std::sort(pairs.begin(), pairs.end());
    pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
    const auto withoutLoops =
        static_cast<uint64_t>(std::count_if(pairs.begin(), pairs.end(), [](auto& ends) {
            return ends.first != ends.second;
        }));
    return declared == links.size() || declared == links.size() / 2 || declared == pairs.size() ||
           declared == withoutLoops;
}

void
CheckSnapHeader(MapParser& parser, const SnapHeader& header)
{
    const NetworkMap& map = parser.Map();
    if (header.nodes && *header.nodes != map.routers.size())
    {
        parser.Fail("the header declares " + std::to_string(*header.nodes) +
                    " nodes but the file has " + std::to_string(map.routers.size()) +
                    (*header.nodes > map.routers.size() ? "; it may be cut short" : ""));
    }
    if (header.edges && !FitsEdgeCount(map.links, *header.edges))
    {
        parser.Fail("the header declares " + std::to_string(*header.edges) +
                    " edges, which does not fit the file's " + std::to_string(map.links.size()) +
                    " lines; it may be cut short");
    }
    if (header.listsBothDirections)
    {
        parser.RequireBothDirections();
    }
}

/// Passes over a first line of words, such as "AS1 AS2", in a list of numbers.
void
SkipEdgeListTitle(LineReader& lines, MapParser& parser)
{
    constexpr size_t SAMPLE_LINES = 50;
    std::vector<std::string> head = lines.Peek(SAMPLE_LINES);
    head.erase(std::remove_if(head.begin(), head.end(), IsMapComment), head.end());
    const auto isNumbered = [](const std::string& line) {
        const RowWords words = SplitWords(line);
        return words.size() >= 2 && (IsWholeNumber(words[0]) || IsWholeNumber(words[1]));
    };
    if (head.size() > 1 && !isNumbered(head[0]) &&
        std::all_of(head.begin() + 1, head.end(), isNumbered))
    {
        parser.Map().notes.push_back(Quote(head[0]) + " was taken for a heading");
        parser.NextLine();
    }
}

} // namespace

NetworkMap
ReadEdgeListMap(LineReader& lines)
{
    MapParser parser(lines);
    const SnapHeader header = PeekSnapHeader(lines);
    SkipEdgeListTitle(lines, parser);
    size_t fields = 0;
    while (const auto line = parser.NextLine())
    {
        const RowWords row = SplitWords(line->substr(0, line->find(" #")));
        fields = fields == 0 ? row.size() : fields;
        // As an edge list, networkx's lines may end with "{}", but not with attributes.
        const auto isExtra = [](std::string_view word) {
            return word == "{}" || ParseNumber(word);
        };
        if (row.size() < 2 || row.size() != fields ||
            !std::all_of(row.begin() + 2, row.end(), isExtra))
        {
            parser.Fail(parser.Map().links.empty()
                            ? Quote(*line) + " does not start a topology in any known format"
                            : "expected a link like those before, but found " + Quote(*line));
        }
        if (StartsWith(row[1], "http://") || StartsWith(row[1], "https://"))
        {
            parser.Fail(Quote(row[1]) + " is a URL, so this is a Web site and not a topology");
        }
        parser.AddLink({parser.Mention(row[0]), parser.Mention(row[1])});
    }
    CheckSnapHeader(parser, header);
    if (fields > 2)
    {
        parser.Map().notes.emplace_back("only the first two columns were used; a header row such "
                                        "as 'from to delay_ms' would say what the others mean");
    }
    return parser.Finish();
}

NetworkMap
ReadCaidaMap(LineReader& lines)
{
    MapParser parser(lines);
    while (const auto line = parser.NextLine())
    {
        RowWords row = Split(*line, '|');
        std::transform(row.begin(), row.end(), row.begin(), Trim);
        if (row.size() < 3 || !IsWholeNumber(row[0]) || !IsWholeNumber(row[1]) ||
            !ParseInteger(row[2]))
        {
            parser.Fail("expected 'AS|AS|relationship', but found " + Quote(*line));
        }
        const MapLink link{parser.Mention(row[0]), parser.Mention(row[1])};
        parser.AddLink(link);
        if (row[2] == "-1" || row[2] == "1")
        {
            const RouterId provider = row[2] == "-1" ? link.from : link.to;
            parser.Map().routers[provider].role = RouterRole::TRANSIT;
        }
    }
    NetworkMap map = parser.Finish();
    for (Router& router : map.routers)
    {
        router.role = router.role == RouterRole::TRANSIT ? router.role : RouterRole::STUB;
    }
    map.notes.emplace_back("routes are shortest paths, whatever the business relationships");
    return map;
}

NetworkMap
ReadInetMap(LineReader& lines)
{
    MapParser parser(lines);
    const RowWords counts = parser.Row("the numbers of nodes and links", 2);
    const uint32_t nodes = parser.Count(counts[0], "the number of nodes", MOST_ROUTERS);
    const uint32_t links = parser.Count(counts[1], "the number of links", MOST_LINKS);
    for (uint32_t node = 0; node < nodes; ++node)
    {
        const RowWords row = parser.Row("a node", 3);
        parser.Declare(row[0], {"", parser.Place(row[1], row[2])});
    }
    for (uint32_t link = 0; link < links; ++link)
    {
        const RowWords row = parser.Row("a link", 3);
        parser.AddLink({parser.Declared(row[0]),
                        parser.Declared(row[1]),
                        parser.Amount(row[2], "the length")});
    }
    parser.ExpectEnd(std::to_string(links) + " links");
    parser.Map().lengthUnit = "unit of length";
    return parser.Finish();
}

} // namespace ns3::cdn
