// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-table-header.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <map>

namespace ns3::cdn
{

namespace
{

constexpr size_t LONGEST_HEADER = 1 << 16;

HeaderMatch
MatchHeader(std::string_view line, char separator, const std::vector<TableColumn>& columns)
{
    const std::vector<Heading> headings = ParseHeadings(SplitHeader(line, separator));
    HeaderMatch match;
    match.separator = separator;
    for (const TableColumn& column : columns)
    {
        if (NumberedPosition(column))
        {
            continue;
        }
        if (!NamedPositions(column, headings).empty())
        {
            ++match.named;
        }
        else if (column.required)
        {
            match.missing.push_back(&column);
        }
    }
    // Split at its spaces, a sentence may hold the right words by chance.
    if (separator == ' ' && 2 * match.named <= headings.size())
    {
        match.named = 0;
    }
    return match;
}

/// Not counting separators between quotes, wherever in a field those open.
size_t
CountFields(std::string_view row, char separator)
{
    if (std::vector<std::string> words; separator == ' ')
    {
        SplitFields(row, separator, words);
        return words.size();
    }
    size_t count = 1;
    bool quoted = false;
    for (const char c : row)
    {
        quoted = quoted != (c == '"');
        count += c == separator && !quoted ? 1 : 0;
    }
    return count;
}

size_t
CountFilled(const std::vector<std::string>& fields)
{
    return fields.size() - static_cast<size_t>(std::count(fields.begin(), fields.end(), ""));
}

} // namespace

std::optional<size_t>
NumberedPosition(const TableColumn& column)
{
    const std::string& name = column.names.at(0);
    const auto number = StartsWith(name, "#") ? ParseUnsigned(name.substr(1)) : std::nullopt;
    return number && *number > 0 ? std::optional<size_t>(*number - 1) : std::nullopt;
}

std::vector<size_t>
NamedPositions(const TableColumn& column, const std::vector<Heading>& headings)
{
    std::vector<size_t> positions;
    for (size_t name = 0; name < column.names.size() && positions.empty(); ++name)
    {
        const std::string bare = BareName(column.names[name]);
        for (size_t at = 0; at < headings.size() && !bare.empty(); ++at)
        {
            if (headings[at].whole == bare || headings[at].stem == bare)
            {
                positions.push_back(at);
            }
        }
    }
    return positions;
}

std::vector<Heading>
ParseHeadings(const std::vector<std::string>& fields)
{
    std::vector<Heading> headings(fields.size());
    std::transform(fields.begin(), fields.end(), headings.begin(), ParseHeading);
    return headings;
}

bool
IsCommentRow(std::string_view line)
{
    line = Trim(line);
    if (line.find_first_not_of("-=+|: \t") == std::string_view::npos)
    {
        return line.find("--") != std::string_view::npos ||
               line.find("==") != std::string_view::npos ||
               line.find("-|") != std::string_view::npos ||
               line.find(":-") != std::string_view::npos;
    }
    if (StartsWith(line, "```"))
    {
        return true;
    }
    const auto errors = {"#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!"};
    return StartsWith(line, "#") && std::none_of(errors.begin(), errors.end(), [&](auto error) {
               return StartsWith(line, error);
           });
}

std::vector<std::string>
SplitHeader(std::string_view line, char separator)
{
    std::vector<std::string> fields;
    SplitFields(line.substr(StartsWith(line, "#") ? 1 : 0, LONGEST_HEADER), separator, fields);
    for (size_t first = 0; separator != ' ' && first < fields.size(); ++first)
    {
        constexpr size_t MOST_PIECES = 20;
        const size_t open = fields[first].find_last_of("([])");
        if (open == std::string::npos || fields[first][open] == ')' || fields[first][open] == ']')
        {
            continue;
        }
        const auto start = fields.begin() + static_cast<ptrdiff_t>(first);
        const auto end =
            start + static_cast<ptrdiff_t>(std::min(MOST_PIECES, fields.size() - first));
        const auto last = std::find_if(start + 1, end, [](const std::string& piece) {
            return piece.find_first_of("([])") != std::string::npos;
        });
        if (last != end && last->find_first_of("])") < last->find_first_of("(["))
        {
            *start = Join({start, last + 1}, std::string(1, separator));
            fields.erase(start + 1, last + 1);
        }
    }
    return fields;
}

HeaderMatch
FindHeader(const std::vector<std::string>& head, const std::vector<TableColumn>& columns)
{
    HeaderMatch best;
    for (size_t line = 0; line < head.size(); ++line)
    {
        for (const char separator : std::string_view(",;\t|\x01^~ "))
        {
            if (separator == ' ' && best.line == line && best.IsComplete() && best.named > 1)
            {
                break; // spaces would only cut headings such as "Link delay" apart
            }
            if (separator != ',' && head[line].find(separator) == std::string::npos &&
                (separator != ' ' || head[line].find('\t') == std::string::npos))
            {
                continue;
            }
            HeaderMatch match = MatchHeader(head[line], separator, columns);
            match.line = line;
            const bool replacesComment = best.line != line && IsCommentRow(head[best.line]) &&
                                         !IsCommentRow(head[line]) && match.IsComplete();
            if (match.IsBetterThan(best) || replacesComment)
            {
                best = match;
            }
        }
        if (best.IsComplete() && !IsCommentRow(head[line]))
        {
            break;
        }
    }
    return best;
}

char
GuessSeparator(const std::vector<std::string>& head, size_t leastFields)
{
    std::vector<std::string_view> rows;
    std::remove_copy_if(head.begin(), head.end(), std::back_inserter(rows), IsCommentRow);
    // Text such as a user agent holds marks too, but not equally many in every row.
    for (const bool mustBeEven : {true, false})
    {
        for (const char separator : std::string_view(mustBeEven ? "\t|;," : "\t|;, \x01^~!:"))
        {
            std::map<size_t, size_t> rowsByCount;
            size_t agreeing = 0;
            for (const std::string_view row : rows)
            {
                if (const size_t count = CountFields(row, separator); count >= leastFields)
                {
                    agreeing = std::max(agreeing, ++rowsByCount[mustBeEven ? count : 0]);
                }
            }
            if (mustBeEven ? 10 * agreeing > 9 * rows.size() : 2 * agreeing > rows.size())
            {
                return separator;
            }
        }
    }
    return leastFields > 2 ? GuessSeparator(head) : ' ';
}

bool
IsAlignedByTabs(const std::vector<std::string>& headings, const std::vector<std::string>& rows)
{
    std::vector<std::string> first = headings;
    bool isOutOfLine = false;
    for (const std::string& row : rows)
    {
        std::vector<std::string> fields;
        if (IsCommentRow(row) || !SplitFields(row, '\t', fields))
        {
            continue;
        }
        first = first.empty() ? fields : first;
        if (CountFilled(fields) > CountFilled(first) ||
            (headings.empty() && CountFilled(fields) < CountFilled(first)))
        {
            return false;
        }
        for (size_t at = 1; at < fields.size(); ++at)
        {
            isOutOfLine |= !fields[at].empty() && (at >= first.size() || first[at].empty()) &&
                           CountFilled(fields) == CountFilled(first);
        }
    }
    return isOutOfLine;
}

} // namespace ns3::cdn
