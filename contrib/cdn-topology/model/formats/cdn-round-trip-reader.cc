// SPDX-License-Identifier: GPL-2.0-only

// Measured round-trip times, as a matrix with named rows and columns or as a list of pairs.

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-gazetteer.h"
#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"
#include "ns3/cdn-world.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::cdn
{

namespace
{

/// Without the empty fields at its end.
std::vector<std::string>
SplitMatrixRow(std::string_view line, char separator)
{
    std::vector<std::string> row;
    SplitFields(line, separator, row);
    while (!row.empty() && row.back().empty())
    {
        row.pop_back();
    }
    return row;
}

/// The index of the first such name, or the number of names.
size_t
ColumnNamed(const std::vector<std::string>& names, std::string_view name)
{
    const auto isSame = [&](const std::string& other) { return EqualsIgnoringCase(other, name); };
    return std::find_if(names.begin(), names.end(), isSame) - names.begin();
}

/// The header row of a matrix whose rows have the names of its columns, in any order.
struct PingMatrixHead
{
    std::vector<std::string> names; ///< Empty if the file is no such matrix.
    std::string corner;
    size_t line{0}; ///< Among those that are not blank.
    char separator{','};
    bool looksMeasured{false}; ///< An adjacency matrix has few distinct values, and many zeros.
};

/// Tries one line as the header, going by the two rows below it.
PingMatrixHead
MatchPingMatrixHead(const std::vector<std::string>& head, size_t line, char separator)
{
    std::vector<std::string> names = SplitMatrixRow(head[line], separator);
    const std::vector<std::string> first = SplitMatrixRow(head[line + 1], separator);
    const std::vector<std::string> second = SplitMatrixRow(head[line + 2], separator);
    if (names.empty() || first.empty() || second.empty())
    {
        return {};
    }
    const bool isTriangle = first.size() < names.size() && EqualsIgnoringCase(names[0], first[0]);
    const bool hasCorner =
        names[0].empty() || (std::max(first.size(), second.size()) <= names.size() && !isTriangle);
    // A row of a list, or of a matrix without names, may hold the next rows' numbers by chance.
    if (ParseNumber(names[0]) && (hasCorner || (line > 0 && !IsMapComment(head[line - 1]))))
    {
        return {};
    }
    const std::string corner = hasCorner ? names[0] : "";
    names.erase(names.begin(), names.begin() + (hasCorner ? 1 : 0));
    const size_t own = ColumnNamed(names, first[0]);
    const size_t next = ColumnNamed(names, second[0]);
    if (own == next || std::max(own, next) == names.size())
    {
        return {};
    }
    size_t times = 0;
    for (size_t column = 0; column + 1 < first.size(); ++column)
    {
        const std::string& cell = first[column + 1];
        times += column != own && !cell.empty() && cell != "0" && cell != "1" ? 1 : 0;
    }
    const TableColumn title{{}, false, {"rtt", "ping", "round", "latenc", "ms"}};
    const bool looksMeasured = title.IsHintedBy(corner) || 5 * times >= 4 * (names.size() - 1);
    return {std::move(names), corner, line, separator, looksMeasured};
}

PingMatrixHead
FindPingMatrixHead(LineReader& lines)
{
    if (HasLinkTableHeader(lines))
    {
        return {};
    }
    const std::vector<std::string> head = lines.Peek(12);
    for (size_t line = 0; line + 2 < head.size(); ++line)
    {
        for (const char separator : {',', ';', '\t', ' '})
        {
            if (auto found = MatchPingMatrixHead(head, line, separator); !found.names.empty())
            {
                return found;
            }
        }
    }
    return {};
}

/// Gathers the measurements of each pair, in either direction.
class PingGatherer
{
  public:
    explicit PingGatherer(LineReader& lines)
        : m_parser(lines)
    {
    }

    /// `text` is a number with or without a unit, or says that nothing was measured.
    void Add(std::string_view from, std::string_view to, const std::string& text)
    {
        const RouterId one = m_parser.Mention(from);
        const RouterId other = m_parser.Mention(to);
        static const std::set<std::string> blanks{"", "na", "nan", "null", "none"};
        if (one == other || blanks.count(BareName(text)) > 0)
        {
            return;
        }
        const bool isBare = ParseNumber(text).has_value();
        m_assumedUnit = m_assumedUnit || isBare;
        try
        {
            if (const double seconds = ParseDuration(isBare ? text + "ms" : text); seconds > 0)
            {
                auto& [sum, count] = m_pairs[std::minmax(one, other)];
                sum += seconds;
                ++count;
            }
        }
        catch (const InputError&)
        {
            m_parser.Fail(Quote(text) + " is not a round-trip time, such as 42 or 42ms");
        }
    }

    NetworkMap Finish()
    {
        for (const auto& [ends, times] : m_pairs)
        {
            m_parser.AddLink(
                {ends.first, ends.second, std::nullopt, times.first / times.second / 2});
        }
        NetworkMap map = m_parser.Finish();
        map.notes.push_back(std::string("read as round-trip times") +
                            (m_assumedUnit ? " in ms" : "") +
                            ": a link's delay is half the mean of its pair's measurements");
        const size_t pairs = map.routers.size() * (map.routers.size() - 1) / 2;
        if (map.links.size() < pairs)
        {
            map.notes.push_back("pairs without a measurement, whose route goes through others: " +
                                std::to_string(pairs - map.links.size()) + " of " +
                                std::to_string(pairs));
        }
        LocateByName(map);
        return map;
    }

  private:
    static void LocateByName(NetworkMap& map)
    {
        std::vector<Router> places;
        for (const Router& router : map.routers)
        {
            const auto city = IsWholeNumber(router.name)
                                  ? std::nullopt
                                  : Gazetteer::Installed().FindCity(router.name);
            if (!city)
            {
                map.notes.push_back(Quote(router.name) +
                                    " is no known city, so the network is not on the globe");
                return;
            }
            places.push_back(Gazetteer::Installed().Cities()[*city]);
            places.back().name = router.name;
            places.back().population = 0;
        }
        CompletePlaces(places);
        map.routers = std::move(places);
        map.notes.emplace_back("each name was taken for the largest city that bears it");
    }

    MapParser m_parser;
    std::map<std::pair<RouterId, RouterId>, std::pair<double, double>> m_pairs;
    bool m_assumedUnit{false};
};

void
ReadPingMatrix(LineReader& lines, const PingMatrixHead& head, PingGatherer& pings)
{
    for (size_t line = 0; line <= head.line; ++line)
    {
        lines.Next();
    }
    for (size_t column = 0; column < head.names.size(); ++column)
    {
        if (ColumnNamed(head.names, head.names[column]) != column)
        {
            throw lines.Error("two columns are named " + Quote(head.names[column]));
        }
    }
    const std::string unit = ParseHeading(head.corner).unit;
    std::vector<bool> hasRow(head.names.size());
    while (const auto line = lines.Next())
    {
        const std::vector<std::string> row = SplitMatrixRow(*line, head.separator);
        if (IsMapComment(*line) || row.empty() || StartsWith(*line, "```"))
        {
            continue;
        }
        const size_t own = ColumnNamed(head.names, row[0]);
        if (own == head.names.size() || hasRow[own])
        {
            throw lines.Error(
                (own == head.names.size() ? "no column is named " : "two rows are named ") +
                Quote(row[0]));
        }
        if (row.size() > head.names.size() + 1)
        {
            throw lines.Error("this row has more times than the matrix has columns");
        }
        hasRow[own] = true;
        for (size_t column = 1; column < row.size(); ++column)
        {
            const char mark =
                head.separator != ',' && row[column].find(',') != std::string::npos ? ',' : '.';
            const std::string text = WithPlainNumber(row[column], mark).value_or(row[column]);
            pings.Add(head.names[own],
                      head.names[column - 1],
                      ParseNumber(text) ? text + unit : text);
        }
    }
    if (const auto lacking = std::find(hasRow.begin(), hasRow.end(), false);
        lacking != hasRow.end())
    {
        throw lines.Error("the column " + Quote(head.names[lacking - hasRow.begin()]) +
                          " has no row; is the matrix cut short?");
    }
}

} // namespace

bool
LooksLikeRoundTrips(LineReader& lines)
{
    return HasPingListHeader(lines) || FindPingMatrixHead(lines).looksMeasured;
}

NetworkMap
ReadRoundTrips(LineReader& lines)
{
    PingGatherer pings(lines);
    if (const PingMatrixHead head = FindPingMatrixHead(lines); !head.names.empty())
    {
        ReadPingMatrix(lines, head, pings);
        return pings.Finish();
    }
    std::vector<TableColumn> columns = PingColumns();
    columns.back().required = false; // a ping that was lost leaves its field empty
    TableReader table(lines, columns);
    if (!table.Has(2))
    {
        throw lines.Error("round trips need a matrix, or the columns from, to and rtt");
    }
    while (table.Next())
    {
        pings.Add(table.Text(0), table.Text(1), table.Text(2).empty() ? "" : table.Quantity(2));
    }
    return pings.Finish();
}

} // namespace ns3::cdn
