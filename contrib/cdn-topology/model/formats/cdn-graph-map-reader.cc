// SPDX-License-Identifier: GPL-2.0-only

// The general graph formats, whose nodes and edges have named attributes.

#include "cdn-attributed-map.h"
#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-graph-file.h"
#include "ns3/cdn-text.h"

#include <set>

namespace ns3::cdn
{

namespace
{

NetworkMap
ReadGraphMap(LineReader& lines, void (*read)(LineReader&, const GraphVisitor&))
{
    std::vector<MapElement> nodes;
    std::vector<MapElement> edges;
    read(lines, [&](const GmlEntry& entry) {
        if (entry.key != "node" && entry.key != "edge")
        {
            return;
        }
        MapElement& element = (entry.key == "node" ? nodes : edges).emplace_back();
        element.line = entry.line;
        for (const GmlEntry& child : entry.children)
        {
            element.attributes.emplace(child.key, child.text);
        }
        element.id = element.attributes["id"];
        element.source = element.attributes["source"];
        element.target = element.attributes["target"];
    });
    return BuildAttributedMap(lines, nodes, edges);
}

std::string
WithoutPythonQuotes(std::string_view text)
{
    text = Trim(text);
    // NumPy 2 shows its numbers as np.float64(2.5).
    if (const size_t open = text.find('(');
        StartsWith(text, "np.") && EndsWith(text, ")") && open < text.size())
    {
        text = text.substr(open + 1, text.size() - open - 2);
    }
    const bool quoted = text.size() >= 2 && (text[0] == '\'' || text[0] == '"');
    return std::string(quoted ? text.substr(1, text.size() - 2) : text);
}

/// The entries of `'weight': 3, 'delay': '2ms'`.
std::map<std::string, std::string>
ParsePythonDictionary(std::string_view text)
{
    std::map<std::string, std::string> entries;
    size_t start = 0;
    int depth = 0;
    char quote = 0;
    for (size_t at = 0; at <= text.size(); ++at)
    {
        const char c = at < text.size() ? text[at] : ',';
        if (quote != 0 || c == '\'' || c == '"')
        {
            quote = quote == 0 ? c : (c == quote ? '\0' : quote);
        }
        else if (c == ',' && depth == 0)
        {
            const std::string_view entry = text.substr(start, at - start);
            if (const size_t colon = entry.find(':'); colon != std::string_view::npos)
            {
                entries[ToLower(WithoutPythonQuotes(entry.substr(0, colon)))] =
                    WithoutPythonQuotes(entry.substr(colon + 1));
            }
            start = at + 1;
        }
        else
        {
            depth += (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
        }
    }
    return entries;
}

} // namespace

NetworkMap
ReadGmlMap(LineReader& lines)
{
    return ReadGraphMap(lines, ReadGml);
}

NetworkMap
ReadGraphMlMap(LineReader& lines)
{
    return ReadGraphMap(lines, ReadGraphMl);
}

NetworkMap
ReadNodeLinkMap(LineReader& lines)
{
    return ReadGraphMap(lines, ReadNodeLinkJson);
}

NetworkMap
ReadAdjacencyMatrixMap(LineReader& lines)
{
    return ReadGraphMap(lines, ReadAdjacencyMatrix);
}

NetworkMap
ReadNetworkxMap(LineReader& lines)
{
    MapParser parser(lines);
    std::vector<MapElement> nodes;
    std::vector<MapElement> edges;
    std::set<std::string> ids;
    while (const auto line = parser.NextLine())
    {
        const size_t open = line->find('{');
        const std::string_view names = line->substr(0, open);
        // write_edgelist takes any delimiter, and puts it after the second name too.
        const char last = names.empty() || open == std::string_view::npos ? ' ' : names.back();
        const char delimiter =
            std::string_view(",;|\t").find(last) == std::string_view::npos ? ' ' : last;
        const RowWords ends =
            delimiter == ' ' ? SplitWords(names) : Split(names.substr(0, open - 1), delimiter);
        if (ends.size() != 2 || open == std::string_view::npos || !EndsWith(*line, "}"))
        {
            parser.Fail("expected two routers and their {attributes}, but found " + Quote(*line));
        }
        edges.push_back({lines.GetLineNumber(),
                         "",
                         std::string(ends[0]),
                         std::string(ends[1]),
                         ParsePythonDictionary(line->substr(open + 1, line->size() - open - 2))});
        for (const std::string_view end : ends)
        {
            if (ids.emplace(end).second)
            {
                nodes.push_back({lines.GetLineNumber(), std::string(end), "", "", {}});
            }
        }
    }
    return BuildAttributedMap(lines, nodes, edges);
}

} // namespace ns3::cdn
