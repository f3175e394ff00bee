// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-map-parser.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr double LARGEST_MAP_NUMBER = 1e18;
constexpr std::string_view DIGITS = "0123456789";

bool
OpensWith(std::string_view line, std::string_view heading)
{
    return EqualsIgnoringCase(Trim(line).substr(0, heading.size()), heading);
}

} // namespace

bool
IsMapComment(std::string_view line)
{
    return OpensWith(line, "#") || OpensWith(line, "%");
}

bool
IsWholeNumber(std::string_view word)
{
    return !word.empty() && word.find_first_not_of(DIGITS) == std::string_view::npos;
}

double
ParseKilometres(std::string_view text)
{
    const bool hasUnit = EndsWith(ToLower(text), "km");
    const auto number = ParseNumber(Trim(text.substr(0, text.size() - (hasUnit ? 2 : 0))));
    if (!number || *number < 0)
    {
        throw InputError(Quote(text) + " is not a length, such as 250km");
    }
    return *number;
}

std::vector<std::string>
RateHints()
{
    return {"rate", "band", "bw", "capac", "speed", "bps", "bits", "throughput"};
}

RowWords
DigitRuns(std::string_view line)
{
    RowWords runs;
    for (size_t first = line.find_first_of(DIGITS); first != std::string_view::npos;)
    {
        const size_t end = line.find_first_not_of(DIGITS, first);
        runs.push_back(line.substr(first, end - first));
        first = line.find_first_of(DIGITS, end);
    }
    return runs;
}

MapParser::MapParser(LineReader& lines)
    : m_lines(lines)
{
}

std::optional<std::string_view>
MapParser::NextLine()
{
    while (const auto line = m_lines.Next())
    {
        if (!IsMapComment(*line))
        {
            return Trim(*line);
        }
    }
    return std::nullopt;
}

RowWords
MapParser::Row(const std::string& what, size_t leastWords)
{
    const auto line = NextLine();
    if (!line)
    {
        Fail("the file ends where " + what + " should follow; it may be cut short");
    }
    RowWords words = SplitWords(*line);
    if (words.size() < leastWords)
    {
        Fail("expected " + what + " with " + std::to_string(leastWords) + " fields, but found " +
             Quote(*line));
    }
    return words;
}

std::string_view
MapParser::SkipTo(std::string_view heading)
{
    while (const auto line = NextLine())
    {
        if (OpensWith(*line, heading))
        {
            return *line;
        }
    }
    Fail("the file ends without a line that starts with " + Quote(heading));
}

std::string_view
MapParser::Heading(std::string_view heading, const std::string& after)
{
    const auto line = NextLine();
    if (!line || !OpensWith(*line, heading))
    {
        Fail("expected " + Quote(heading) + " after " + after + ", but " +
             (line ? "found " + Quote(*line) : "the file ends; it may be cut short"));
    }
    return *line;
}

void
MapParser::ExpectEnd(const std::string& after)
{
    if (const auto line = NextLine())
    {
        Fail("the file should end after " + after + ", but goes on with " + Quote(*line));
    }
}

double
MapParser::Number(std::string_view word, const std::string& what) const
{
    const auto number = ParseNumber(word);
    if (!number || std::abs(*number) > LARGEST_MAP_NUMBER)
    {
        Fail(what + " " + Quote(word) + (number ? " is too large" : " is not a number"));
    }
    return *number;
}

double
MapParser::Amount(std::string_view word, const std::string& what) const
{
    const double number = Number(word, what);
    if (number < 0)
    {
        Fail(what + " " + Quote(word) + " is negative");
    }
    return number;
}

uint32_t
MapParser::Count(std::string_view word, const std::string& what, uint32_t most) const
{
    const double number = Amount(word, what);
    if (number != std::floor(number))
    {
        Fail(what + " " + Quote(word) + " is not a whole number");
    }
    if (number > most)
    {
        Fail(what + " " + Quote(word) + " is above the limit of " + std::to_string(most));
    }
    return static_cast<uint32_t>(number);
}

Position
MapParser::Place(std::string_view x, std::string_view y) const
{
    return {Number(x, "the coordinate"), Number(y, "the coordinate")};
}

RouterId
MapParser::Declare(std::string_view id, Router router)
{
    const auto next = static_cast<RouterId>(m_map.routers.size());
    if (next == MOST_ROUTERS)
    {
        Fail("there are more than " + std::to_string(MOST_ROUTERS) + " routers");
    }
    if (id.empty())
    {
        Fail("a node has no identifier");
    }
    if (!m_ids.emplace(id, next).second)
    {
        Fail("node " + Quote(id) + " is declared twice");
    }
    if (router.name.empty())
    {
        router.name = id;
    }
    if (!m_names.insert(router.name).second)
    {
        Fail("two nodes are named " + Quote(router.name));
    }
    m_map.routers.push_back(std::move(router));
    return next;
}

RouterId
MapParser::Declared(std::string_view id) const
{
    const auto found = m_ids.find(std::string(id));
    if (found == m_ids.end())
    {
        Fail("a link ends at node " + Quote(id) + ", which is not declared");
    }
    return found->second;
}

RouterId
MapParser::Mention(std::string_view id)
{
    const auto found = m_ids.find(std::string(id));
    return found == m_ids.end() ? Declare(id) : found->second;
}

void
MapParser::AddLink(MapLink link)
{
    if (m_map.links.size() == MOST_LINKS)
    {
        Fail("there are more than " + std::to_string(MOST_LINKS) + " links");
    }
    if (link.delay > LONGEST_LINK_DELAY)
    {
        Fail("the delay is above the limit of " + FormatDuration(LONGEST_LINK_DELAY));
    }
    for (std::optional<double>* value : {&link.rate, &link.weight})
    {
        if (*value <= 0.0)
        {
            value->reset();
        }
    }
    m_map.links.push_back(link);
}

void
MapParser::RequireBothDirections() const
{
    std::vector<std::pair<RouterId, RouterId>> arcs;
    arcs.reserve(m_map.links.size());
    for (const MapLink& link : m_map.links)
    {
        arcs.emplace_back(link.from, link.to);
    }
    std::sort(arcs.begin(), arcs.end());
    for (const auto& [from, to] : arcs)
    {
        if (!std::binary_search(arcs.begin(), arcs.end(), std::pair(to, from)))
        {
            Fail("links should be listed in both directions, but the one from " +
                 Quote(m_map.routers[to].name) + " to " + Quote(m_map.routers[from].name) +
                 " is missing; the file may be cut short");
        }
    }
}

void
MapParser::SetLine(size_t line)
{
    m_line = line;
}

void
MapParser::Fail(const std::string& cause) const
{
    throw InputError(m_lines.GetName(), m_line.value_or(m_lines.GetLineNumber()), cause);
}

NetworkMap&
MapParser::Map()
{
    return m_map;
}

NetworkMap
MapParser::Finish()
{
    if (m_map.routers.empty())
    {
        Fail("the file describes no routers");
    }
    return std::move(m_map);
}

} // namespace ns3::cdn
