// SPDX-License-Identifier: GPL-2.0-only

// ndnSIM's annotated topologies: `router`, then `name city y x`; `link`, then `from to rate metric
// delay queue`. All but the names may be left out from the right.

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

namespace ns3::cdn
{

namespace
{

MapLink
ReadNdnSimLink(const RowWords& row, MapParser& parser)
{
    if (row.size() < 2)
    {
        parser.Fail("expected 'from to rate metric delay', but found only " + Quote(row[0]));
    }
    MapLink link{parser.Declared(row[0]), parser.Declared(row[1])};
    if (row.size() > 3)
    {
        link.weight = parser.Amount(row[3], "the metric");
    }
    try
    {
        // As in ns-3, bare numbers are bit/s and seconds.
        if (row.size() > 2)
        {
            link.rate = ParseRate(std::string(row[2]) + (ParseNumber(row[2]) ? "bps" : ""));
        }
        if (row.size() > 4)
        {
            link.delay = ParseDuration(row[4]);
        }
    }
    catch (const InputError& error)
    {
        parser.Fail(error.GetCause());
    }
    return link;
}

} // namespace

NetworkMap
ReadNdnSimMap(LineReader& lines)
{
    MapParser parser(lines);
    parser.SkipTo("router");
    for (RowWords row; row = parser.Row("'link'", 1), row.size() > 1 || ToLower(row[0]) != "link";)
    {
        Router router;
        if (row.size() >= 4)
        {
            router.position = parser.Place(row[3], row[2]);
        }
        parser.Declare(row[0], router);
    }
    bool hasQueues = false;
    while (const auto line = parser.NextLine())
    {
        const RowWords row = SplitWords(line->substr(0, line->find(" #")));
        hasQueues = hasQueues || row.size() > 5;
        parser.AddLink(ReadNdnSimLink(row, parser));
    }
    if (hasQueues)
    {
        parser.Map().notes.emplace_back("the links' queue sizes and loss rates were not used");
    }
    return parser.Finish();
}

} // namespace ns3::cdn
