// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-table-header.h"

#include "ns3/cdn-text.h"

#include <algorithm>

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
        for (size_t at = 0; at < headings.size(); ++at)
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
    return fields;
}

HeaderMatch
FindHeader(const std::vector<std::string>& head, const std::vector<TableColumn>& columns)
{
    HeaderMatch best;
    for (size_t line = 0; line < head.size(); ++line)
    {
        for (const char separator : {',', ';', '\t', '|', ' '})
        {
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
GuessSeparator(const std::vector<std::string>& head)
{
    const auto row = std::find_if_not(head.begin(), head.end(), IsCommentRow);
    std::vector<std::string> fields;
    for (const char separator : {'\t', ';', ','})
    {
        if (row != head.end() && SplitFields(*row, separator, fields) && fields.size() > 1)
        {
            return separator;
        }
    }
    return ' ';
}

} // namespace ns3::cdn
