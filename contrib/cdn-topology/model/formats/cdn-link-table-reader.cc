// SPDX-License-Identifier: GPL-2.0-only

// A table of links as a person types it or a spreadsheet saves it.

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <unordered_map>

namespace ns3::cdn
{

namespace
{

enum LinkColumn : uint8_t
{
    FROM_COLUMN,
    TO_COLUMN,
    DELAY_COLUMN,
    RATE_COLUMN,
    LENGTH_COLUMN,
    WEIGHT_COLUMN
};

const std::vector<std::string> ROUND_TRIP_HEADINGS{"rtt",
                                                   "round trip",
                                                   "round trip time",
                                                   "ping",
                                                   "avg rtt",
                                                   "rtt avg"};

std::vector<TableColumn>
LinkColumns()
{
    return {{{"from",
              "source",
              "src",
              "node1",
              "node a",
              "router1",
              "router a",
              "site a",
              "source node",
              "from node"}},
            {{"to",
              "target",
              "dst",
              "destination",
              "node2",
              "node b",
              "router2",
              "router b",
              "site b",
              "target node",
              "to node"}},
            {{"delay", "latency"}, false, {"delay", "latenc", "rtt", "ping"}},
            {{"rate", "bandwidth", "capacity", "speed", "bw"}, false, RateHints()},
            {{"length", "distance", "dist"}, false, {"length", "dist"}},
            {{"weight", "cost", "metric"}, false}};
}

/// Adds the headings that have more words than ours, as "Link delay (ms)", where the unit agrees
/// and no other heading could be meant.
std::vector<TableColumn>
LinkColumnsOf(LineReader& lines)
{
    std::vector<TableColumn> columns = LinkColumns();
    LineReader sample = LineReader::FromBytes(lines.GetName(), "\n" + Join(lines.Peek(60), "\n"));
    std::vector<std::string> unused;
    try
    {
        unused = TableReader(sample, columns).UnusedHeadings();
    }
    catch (const InputError&)
    {
        return columns; // it has no header, or the reading proper will name the line at fault
    }
    const TableColumn other{
        {},
        false,
        {"rtt", "round", "ping", "load", "traffic", "used", "loss", "error", "queue", "jitter"}};
    for (const auto& [column, parse] : {std::pair(DELAY_COLUMN, &ParseDuration),
                                        {RATE_COLUMN, ParseRate},
                                        {LENGTH_COLUMN, ParseKilometres}})
    {
        std::vector<std::string> fitting;
        for (const std::string& heading : unused)
        {
            try
            {
                const std::string unit = ParseHeading(heading).unit;
                if (!unit.empty() && columns[column].IsHintedBy(heading) &&
                    !other.IsHintedBy(heading))
                {
                    parse("1" + unit);
                    fitting.push_back(ParseHeading(heading).whole);
                }
            }
            catch (const InputError&)
            {
                continue; // a unit of something else
            }
        }
        if (fitting.size() == 1)
        {
            columns[column].names.push_back(fitting[0]);
        }
    }
    return columns;
}

/// Nothing for an empty field. A bare number is refused: 5 could be seconds or milliseconds.
std::optional<double>
ReadLinkQuantity(const TableReader& table,
                 LinkColumn column,
                 double (*parse)(std::string_view),
                 const std::string& unit)
{
    if (table.Text(column).empty())
    {
        return std::nullopt;
    }
    const std::string text = table.Quantity(column);
    if (ParseNumber(text))
    {
        table.Fail(column,
                   Quote(text) + " has no unit; write " + text + unit + ", or add (" + unit +
                       ") to the column's heading");
    }
    try
    {
        return parse(text);
    }
    catch (const InputError& error)
    {
        table.Fail(column, error.GetCause());
    }
}

MapLink
ReadLinkRow(const TableReader& table, MapParser& parser)
{
    MapLink link{parser.Mention(table.Text(FROM_COLUMN)), parser.Mention(table.Text(TO_COLUMN))};
    link.delay = ReadLinkQuantity(table, DELAY_COLUMN, ParseDuration, "ms");
    link.rate = ReadLinkQuantity(table, RATE_COLUMN, ParseRate, "Mbps");
    link.length = ReadLinkQuantity(table, LENGTH_COLUMN, ParseKilometres, "km");
    if (!table.Text(WEIGHT_COLUMN).empty())
    {
        link.weight = table.Number(WEIGHT_COLUMN);
    }
    if (link.rate == 0.0 || link.weight.value_or(1) <= 0)
    {
        table.Fail(link.rate == 0.0 ? RATE_COLUMN : WEIGHT_COLUMN, "must be above zero");
    }
    return link;
}

void
NoteNamesAlikeButForCase(NetworkMap& map)
{
    std::unordered_map<std::string, std::string> spellings;
    for (const Router& router : map.routers)
    {
        if (const auto [first, isNew] = spellings.emplace(ToLower(router.name), router.name);
            !isNew)
        {
            map.notes.push_back(Quote(first->second) + " and " + Quote(router.name) +
                                " are two routers, since case counts in names");
            return;
        }
    }
}

} // namespace

std::vector<TableColumn>
PingColumns()
{
    std::vector<TableColumn> columns = LinkColumns();
    columns.resize(DELAY_COLUMN);
    columns.push_back({ROUND_TRIP_HEADINGS});
    columns.back().names.emplace_back("avg");
    return columns;
}

bool
HasLinkTableHeader(LineReader& lines)
{
    return TableReader::HasHeader(lines, LinkColumns());
}

bool
HasPingListHeader(LineReader& lines)
{
    if (!TableReader::HasHeader(lines, PingColumns()))
    {
        return false;
    }
    const std::vector<TableColumn> columns = LinkColumnsOf(lines);
    const auto has = [&](LinkColumn column) {
        return TableReader::HasHeader(
            lines,
            {columns[FROM_COLUMN], columns[TO_COLUMN], {columns[column].names}});
    };
    return !has(DELAY_COLUMN) && !has(RATE_COLUMN) && !has(WEIGHT_COLUMN);
}

NetworkMap
ReadLinkTable(LineReader& lines)
{
    MapParser parser(lines);
    if (!HasLinkTableHeader(lines))
    {
        parser.Map().notes.emplace_back("no header row names the columns 'from' and 'to', so "
                                        "every row was read as: from, to, delay, rate");
    }
    std::vector<TableColumn> columns = LinkColumnsOf(lines);
    std::vector<std::string>& delays = columns[DELAY_COLUMN].names;
    delays.insert(delays.end(), ROUND_TRIP_HEADINGS.begin(), ROUND_TRIP_HEADINGS.end());
    TableReader table(lines, columns, TableReader::Header::OPTIONAL);
    const bool hasRoundTrips =
        TableColumn{{}, false, {"rtt", "round", "ping"}}.IsHintedBy(table.HeadingOf(DELAY_COLUMN));
    if (hasRoundTrips)
    {
        parser.Map().notes.emplace_back("a link's delay is half its round-trip time");
    }
    while (table.Next())
    {
        MapLink link = ReadLinkRow(table, parser);
        if (hasRoundTrips && link.delay)
        {
            *link.delay /= 2;
        }
        parser.AddLink(link);
    }
    NoteNamesAlikeButForCase(parser.Map());
    return parser.Finish();
}

} // namespace ns3::cdn
