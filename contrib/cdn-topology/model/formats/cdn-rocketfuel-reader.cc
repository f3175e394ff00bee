// SPDX-License-Identifier: GPL-2.0-only

// The maps of Spring, Mahajan and Wetherall, "Measuring ISP Topologies with Rocketfuel", 2002.

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

NetworkMap
ReadRocketfuelMap(LineReader& lines)
{
    // Files of latencies and files of routing weights look alike; only their names differ.
    const std::string& path = lines.GetName();
    const bool holdsWeights =
        ToLower(path.substr(path.rfind('/') + 1)).find("weight") != std::string::npos;
    MapParser parser(lines);
    while (const auto line = parser.NextLine())
    {
        const RowWords row = SplitWords(*line);
        if (row.size() != 3)
        {
            parser.Fail("expected two routers and a number, but found " + Quote(*line));
        }
        MapLink link{parser.Mention(row[0]), parser.Mention(row[1])};
        if (holdsWeights)
        {
            link.weight = parser.Amount(row[2], "the weight");
        }
        else
        {
            link.delay = parser.Amount(row[2], "the latency") / 1e3;
        }
        parser.AddLink(link);
    }
    parser.RequireBothDirections();
    parser.Map().notes.emplace_back(
        holdsWeights ? "the third column was read as a routing weight, going by the file's name"
                     : "the third column was read as a latency in ms; it is a routing weight "
                       "only in a file with 'weight' in its name");
    return parser.Finish();
}

NetworkMap
ReadRocketfuelCchMap(LineReader& lines)
{
    MapParser parser(lines);
    while (const auto line = parser.NextLine())
    {
        if (StartsWith(*line, "-"))
        {
            continue; // a router of another network
        }
        const RowWords row = SplitWords(*line);
        const auto arrow = std::find(row.begin(), row.end(), "->");
        if (arrow == row.end() || !IsWholeNumber(row[0]) || !StartsWith(row.back(), "r"))
        {
            parser.Fail("expected 'id @place ... -> <id> ... =name rN', but found " + Quote(*line));
        }
        const RouterId router = parser.Mention(row[0]);
        const bool isBackbone = std::find(row.begin(), arrow, "bb") != arrow;
        parser.Map().routers[router].role = isBackbone ? RouterRole::TRANSIT : RouterRole::STUB;
        for (auto word = arrow; word != row.end(); ++word)
        {
            if (StartsWith(*word, "<") && EndsWith(*word, ">"))
            {
                parser.AddLink({router, parser.Mention(word->substr(1, word->size() - 2))});
            }
        }
    }
    for (const Router& router : parser.Map().routers)
    {
        if (router.role == RouterRole::UNSPECIFIED)
        {
            parser.Fail("router " + Quote(router.name) +
                        " is a neighbour but has no line of its own; the file may be cut short");
        }
    }
    return parser.Finish();
}

} // namespace ns3::cdn
