// SPDX-License-Identifier: GPL-2.0-only

// The networks of Orlowski, Wessäly, Pióro and Tomaszewski, "SNDlib 1.0 - Survivable Network Design
// Library", 2010, in its native format and in XML. Demands, costs and paths are passed over.

#include "cdn-attributed-map.h"
#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-graph-file.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

class SndlibMap
{
  public:
    explicit SndlibMap(LineReader& lines)
        : parser(lines),
          m_lines(lines)
    {
    }

    void AddNode(size_t line, std::string_view id, std::string_view x, std::string_view y)
    {
        parser.SetLine(line);
        m_nodes.push_back({line, std::string(id), "", "", {}});
        if (!x.empty() || !y.empty())
        {
            const Position place = parser.Place(x, y);
            isOnGlobe = isOnGlobe && std::abs(place.x) <= 180 && std::abs(place.y) <= 90;
            m_nodes.back().attributes = {{"x", std::string(x)}, {"y", std::string(y)}};
        }
    }

    /// Most instances are design problems, whose links have only modules that could be bought.
    void AddLink(size_t line,
                 const RowWords& ends,
                 std::string_view installed,
                 const RowWords& modules)
    {
        parser.SetLine(line);
        double capacity = installed.empty() ? 0 : parser.Amount(installed, "the capacity");
        if (capacity == 0 && !modules.empty())
        {
            ++m_fromModules;
            capacity = HUGE_VAL;
            for (const std::string_view offered : modules)
            {
                capacity = std::min(capacity, parser.Amount(offered, "the module's capacity"));
            }
        }
        m_links.push_back({line,
                           "",
                           std::string(ends[0]),
                           std::string(ends[1]),
                           {{"rate_bps", FormatNumber(capacity * 1e6)}}});
    }

    NetworkMap Finish()
    {
        for (MapElement& node : m_nodes)
        {
            if (isOnGlobe && !node.attributes.empty())
            {
                node.attributes = {{"longitude", node.attributes["x"]},
                                   {"latitude", node.attributes["y"]}};
            }
        }
        NetworkMap map = BuildAttributedMap(m_lines, m_nodes, m_links, false);
        map.notes.emplace_back("SNDlib's capacities have no unit: assumed Mbit/s");
        if (m_fromModules > 0)
        {
            map.notes.push_back("links without installed capacity, given their smallest module: " +
                                std::to_string(m_fromModules));
        }
        return map;
    }

    MapParser parser;
    bool isOnGlobe{true};

  private:
    LineReader& m_lines;
    std::vector<MapElement> m_nodes;
    std::vector<MapElement> m_links;
    size_t m_fromModules{0};
};

/// The words of the next row of a section, with brackets as spaces; none at the section's end.
RowWords
NextSndlibRow(MapParser& parser, std::string& text)
{
    const auto line = parser.NextLine();
    if (!line)
    {
        parser.Fail("the file ends inside a section; it may be cut short");
    }
    text = line->substr(0, line->find('#'));
    std::replace_if(
        text.begin(),
        text.end(),
        [](char c) { return c == '(' || c == ')'; },
        ' ');
    return SplitWords(text);
}

const GmlEntry&
XmlAt(const GmlEntry& element, std::initializer_list<const char*> path)
{
    static const GmlEntry absent;
    const GmlEntry* found = &element;
    for (const char* key : path)
    {
        found = found != nullptr ? found->Find(key) : nullptr;
    }
    return found != nullptr ? *found : absent;
}

} // namespace

NetworkMap
ReadSndlibMap(LineReader& lines)
{
    SndlibMap map(lines);
    MapParser rows(lines);
    std::string text;
    rows.SkipTo("NODES");
    for (RowWords row; !(row = NextSndlibRow(rows, text)).empty();)
    {
        if (row.size() != 1 && row.size() != 3)
        {
            rows.Fail("expected 'node ( longitude latitude )', but found " + Quote(Trim(text)));
        }
        row.resize(3);
        map.AddNode(lines.GetLineNumber(), row[0], row[1], row[2]);
    }
    rows.SkipTo("LINKS");
    for (RowWords row; !(row = NextSndlibRow(rows, text)).empty();)
    {
        constexpr size_t FIRST_MODULE = 7;
        if (row.size() < FIRST_MODULE || row.size() % 2 == 0)
        {
            rows.Fail("expected 'link ( source target )', a capacity, three costs and ( modules )");
        }
        RowWords modules;
        for (size_t at = FIRST_MODULE; at < row.size(); at += 2)
        {
            modules.push_back(row[at]);
        }
        map.AddLink(lines.GetLineNumber(), {row[1], row[2]}, row[3], modules);
    }
    return map.Finish();
}

NetworkMap
ReadSndlibXmlMap(LineReader& lines)
{
    const GmlEntry root = ReadXml(lines);
    const auto textAt = [](const GmlEntry& element, std::initializer_list<const char*> path) {
        return Trim(XmlAt(element, path).text);
    };
    SndlibMap map(lines);
    const GmlEntry& nodes = XmlAt(root, {"networkstructure", "nodes"});
    map.isOnGlobe = textAt(nodes, {"@coordinatestype"}) != "pixel";
    for (const GmlEntry& node : nodes.children)
    {
        if (node.key == "node")
        {
            map.AddNode(node.line,
                        textAt(node, {"@id"}),
                        textAt(node, {"coordinates", "x"}),
                        textAt(node, {"coordinates", "y"}));
        }
    }
    for (const GmlEntry& link : XmlAt(root, {"networkstructure", "links"}).children)
    {
        RowWords modules;
        for (const GmlEntry& offered : XmlAt(link, {"additionalmodules"}).children)
        {
            modules.push_back(textAt(offered, {"capacity"}));
        }
        if (link.key == "link")
        {
            map.AddLink(link.line,
                        {textAt(link, {"source"}), textAt(link, {"target"})},
                        textAt(link, {"preinstalledmodule", "capacity"}),
                        modules);
        }
    }
    return map.Finish();
}

} // namespace ns3::cdn
