// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-table-reader.h"

#include "cdn-table-header.h"
#include "cdn-table-syntax.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

constexpr size_t HEADER_SEARCH_LINES = 50;
constexpr size_t NUMBER_SAMPLE_LINES = 200;
constexpr int MOST_LINES_IN_ROW = 100;

InputError
MissingHeader(LineReader& lines, const HeaderMatch& match, const std::vector<TableColumn>& columns)
{
    if (match.named == 0)
    {
        std::vector<std::string> names;
        for (const TableColumn& column : columns)
        {
            if (column.required)
            {
                names.push_back(Quote(column.names.at(0)));
            }
        }
        return {lines.GetName(),
                0,
                lines.Peek(1).empty() ? "the file is empty"
                                      : "no header row names the columns " + Join(names, ", ")};
    }
    for (size_t line = 0; line <= match.line; ++line)
    {
        lines.Next();
    }
    return lines.Error("the header has no column named " + Quote(match.missing.at(0)->names.at(0)));
}

size_t
CountUpToLastFilled(const std::vector<std::string>& fields)
{
    const auto last =
        std::find_if(fields.rbegin(), fields.rend(), [](auto& field) { return !field.empty(); });
    return static_cast<size_t>(fields.rend() - last);
}

} // namespace

bool
TableColumn::IsHintedBy(std::string_view heading) const
{
    const std::string bare = BareName(heading);
    return std::any_of(hints.begin(), hints.end(), [&](const std::string& hint) {
        return bare.find(hint) != std::string::npos;
    });
}

bool
TableReader::HasHeader(LineReader& lines, const std::vector<TableColumn>& columns)
{
    return FindHeader(lines.Peek(HEADER_SEARCH_LINES), columns).IsComplete();
}

TableReader::TableReader(LineReader& lines, std::vector<TableColumn> columns, Header header)
    : m_lines(lines),
      m_columns(std::move(columns)),
      m_found(m_columns.size())
{
    const std::vector<std::string> head = lines.Peek(HEADER_SEARCH_LINES);
    const HeaderMatch match = FindHeader(head, m_columns);
    if (match.IsComplete())
    {
        for (size_t line = 0; line <= match.line; ++line)
        {
            lines.Next();
        }
        m_separator = match.separator;
        UseHeader(head[match.line]);
        ReadUnitsRow();
    }
    else if (header == Header::OPTIONAL && match.named < 2)
    {
        size_t leastFields = 2;
        for (const TableColumn& column : m_columns)
        {
            leastFields = std::max(leastFields, NumberedPosition(column).value_or(0) + 1);
        }
        m_separator = GuessSeparator(head, leastFields);
        m_isAligned = m_separator == '\t' && IsAlignedByTabs({}, head);
        UseListOrder();
    }
    else
    {
        throw MissingHeader(lines, match, m_columns);
    }
    FindDecimalMarks();
    NoteColumns();
}

bool
TableReader::SplitRow(std::string_view row)
{
    const bool closed = SplitFields(row, m_separator, m_fields);
    if (m_isAligned)
    {
        m_fields.erase(std::remove(m_fields.begin(), m_fields.end(), ""), m_fields.end());
    }
    return closed;
}

void
TableReader::NoteColumns()
{
    const auto show = [&](const std::string& heading) {
        return m_headings.empty() ? heading : Quote(heading);
    };
    std::vector<std::string> unused = UnusedHeadings();
    std::vector<std::string> used;
    for (size_t column = 0; column < m_columns.size(); ++column)
    {
        const std::string& name = m_columns[column].names.at(0);
        if (m_found[column].position.value_or(m_width) < m_width)
        {
            used.push_back(show(HeadingOf(column)) + " as " + name);
        }
        for (const std::string& heading : unused)
        {
            if (!Has(column) && m_columns[column].IsHintedBy(heading))
            {
                m_lines.AddNote("warning: the column " + Quote(heading) + " looks like a " + name +
                                " but was not used; if it is one, name it " + Quote(name));
            }
        }
    }
    std::transform(unused.begin(), unused.end(), unused.begin(), show);
    m_lines.AddNote("read " + Join(used, ", ") +
                    (unused.empty() ? "" : "; not used: " + Join(unused, ", ")));
}

std::string
TableReader::HeadingAt(size_t position) const
{
    return position < m_headings.size() ? m_headings[position]
                                        : "column " + std::to_string(position + 1);
}

std::string
TableReader::HeadingOf(size_t column) const
{
    const auto position = m_found.at(column).position;
    return position ? HeadingAt(*position) : "";
}

std::vector<std::string>
TableReader::UnusedHeadings() const
{
    constexpr size_t MOST_LISTED = 200;
    std::vector<std::string> unused;
    for (size_t at = 0; at < m_width && unused.size() < MOST_LISTED; ++at)
    {
        const auto isHere = [at](const Found& found) { return found.position == at; };
        if (std::none_of(m_found.begin(), m_found.end(), isHere) && !HeadingAt(at).empty())
        {
            unused.push_back(HeadingAt(at));
        }
    }
    return unused;
}

void
TableReader::UseHeader(const std::string& line)
{
    m_headings = SplitHeader(line, m_separator);
    m_isAligned =
        m_separator == '\t' && IsAlignedByTabs(m_headings, m_lines.Peek(NUMBER_SAMPLE_LINES));
    if (m_isAligned)
    {
        m_headings.erase(std::remove(m_headings.begin(), m_headings.end(), ""), m_headings.end());
    }
    m_width = m_headings.size();
    const std::vector<Heading> headings = ParseHeadings(m_headings);
    for (size_t column = 0; column < m_columns.size(); ++column)
    {
        Found& found = m_found[column];
        found.position = NumberedPosition(m_columns[column]);
        const std::vector<size_t> named = NamedPositions(m_columns[column], headings);
        if (found.position || named.empty())
        {
            continue;
        }
        if (named.size() > 1)
        {
            throw m_lines.Error("the columns " + Quote(m_headings[named[0]]) + " and " +
                                Quote(m_headings[named[1]]) + " mean the same; remove one");
        }
        found.position = named[0];
        found.unit = headings[named[0]].unit;
    }
}

void
TableReader::UseListOrder()
{
    const bool numbered = std::any_of(m_columns.begin(), m_columns.end(), NumberedPosition);
    for (size_t column = 0; column < m_columns.size(); ++column)
    {
        m_found[column].position = numbered ? NumberedPosition(m_columns[column]) : column;
        if (!Has(column) && m_columns[column].required)
        {
            throw InputError(m_lines.GetName(),
                             0,
                             "without a header row, the column " +
                                 Quote(m_columns[column].names.at(0)) + " needs a number too");
        }
    }
}

void
TableReader::ReadUnitsRow()
{
    const std::vector<std::string> next = m_lines.Peek(1);
    if (next.empty() || IsCommentRow(next[0]) || !SplitRow(next[0]))
    {
        return;
    }
    // Names such as "B" and "s" look like units, so a row of data must not pass for one: it would
    // have all its required fields, and no brackets.
    bool couldBeData = next[0].find_first_of("([") == std::string::npos;
    for (size_t column = 0; column < m_columns.size(); ++column)
    {
        couldBeData = couldBeData && !(m_columns[column].required && Text(column).empty());
    }
    const auto isUnit = [](auto& field) {
        return field.empty() || field == "-" || ParseUnitField(field);
    };
    if (couldBeData || !std::all_of(m_fields.begin(), m_fields.end(), isUnit))
    {
        return;
    }
    for (size_t column = 0; column < m_columns.size(); ++column)
    {
        m_found[column].unit = ParseUnitField(Text(column)).value_or(m_found[column].unit);
    }
    m_lines.Next();
}

void
TableReader::FindDecimalMarks()
{
    for (const std::string& line : m_lines.Peek(NUMBER_SAMPLE_LINES))
    {
        if (IsCommentRow(line))
        {
            continue;
        }
        SplitRow(line);
        m_width = m_headings.empty() ? std::max(m_width, m_fields.size()) : m_width;
        for (size_t column = 0; column < m_columns.size(); ++column)
        {
            char& mark = m_found[column].decimalMark;
            mark = mark != 0 ? mark : EvidentDecimalMark(Text(column));
        }
    }
    m_fields.clear();
}

bool
TableReader::ReadRow(bool spanLines)
{
    while (const auto line = m_lines.Next())
    {
        if (IsCommentRow(*line))
        {
            continue;
        }
        bool closed = SplitRow(*line);
        const size_t firstLine = m_lines.GetLineNumber();
        std::string row(closed ? "" : *line);
        for (int count = 1; !closed && spanLines; ++count)
        {
            const auto more = m_lines.Next();
            if (!more || count == MOST_LINES_IN_ROW)
            {
                throw InputError(m_lines.GetName(), firstLine, "a quote is never closed");
            }
            closed = SplitRow(row.append("\n").append(*more));
        }
        // Files that were joined repeat their header.
        if (!closed || (CountUpToLastFilled(m_fields) > 0 && m_fields != m_headings))
        {
            m_rowProblem = closed ? RowProblem() : "a quote is never closed";
            return true;
        }
    }
    return false;
}

std::string
TableReader::RowProblem()
{
    if (const size_t count = CountUpToLastFilled(m_fields);
        !m_headings.empty() && count > m_headings.size())
    {
        return "the row has " + std::to_string(count) + " fields but the header has " +
               std::to_string(m_headings.size()) + "; put quotes around a field that holds " +
               Quote(std::string(1, m_separator));
    }
    if ((EqualsIgnoringCase(m_fields[0], "total") || EqualsIgnoringCase(m_fields[0], "sum")) &&
        m_lines.Peek(1).empty())
    {
        return "the last row looks like a total, not like data; remove it";
    }
    for (size_t column = 0; column < m_columns.size(); ++column)
    {
        if (m_columns[column].required && Text(column).empty())
        {
            return "the row has no " + Quote(m_columns[column].names.at(0));
        }
    }
    return "";
}

bool
TableReader::Next()
{
    const bool found = ReadRow(true);
    if (found && !IsWellFormed())
    {
        throw m_lines.Error(m_rowProblem);
    }
    return found;
}

bool
TableReader::NextUnchecked()
{
    return ReadRow(false);
}

bool
TableReader::IsWellFormed() const
{
    return m_rowProblem.empty();
}

bool
TableReader::Has(size_t column) const
{
    return m_found.at(column).position.has_value();
}

std::string_view
TableReader::Text(size_t column) const
{
    const size_t position = m_found.at(column).position.value_or(m_fields.size());
    return position < m_fields.size() ? m_fields[position] : std::string_view();
}

const std::string&
TableReader::Unit(size_t column) const
{
    return m_found.at(column).unit;
}

std::string
TableReader::PlainText(size_t column) const
{
    const std::string_view text = Trim(Text(column));
    if (text.find_first_not_of("0123456789") == std::string_view::npos)
    {
        return std::string(text);
    }
    const auto withPoint = WithPlainNumber(text, '.');
    const auto withComma = WithPlainNumber(text, ',');
    if (!withPoint || !withComma || *withPoint == *withComma)
    {
        return withPoint.value_or(withComma.value_or(std::string(text)));
    }
    // Only 1,234 and 1.234 are left. Spreadsheets separate by semicolons where the comma is the
    // decimal mark; a mark that goes against that custom needs other rows to vouch for it.
    const char customary = m_separator == ';' ? ',' : '.';
    const char mark = m_found[column].decimalMark;
    if (mark == 0 && m_columns[column].isCount &&
        text.find_first_not_of("0123456789,.") == std::string_view::npos &&
        (Unit(column).empty() || Unit(column) == "B"))
    {
        if (text.find(customary) != std::string_view::npos)
        {
            Fail(column,
                 Quote(text) + " could be " + *withPoint + " or " + *withComma +
                     "; write it as a whole number without a thousands mark, or name its unit");
        }
        return customary == '.' ? *withPoint : *withComma;
    }
    if (mark == 0 && text.find(customary) == std::string_view::npos)
    {
        Fail(column,
             Quote(text) + " could be " + *withPoint + " or " + *withComma +
                 "; write it without a thousands mark, or with one more decimal");
    }
    return (mark != 0 ? mark : customary) == '.' ? *withPoint : *withComma;
}

std::string
TableReader::Quantity(size_t column) const
{
    const std::string text = PlainText(column);
    return ParseNumber(text) ? text + Unit(column) : text;
}

double
TableReader::Number(size_t column) const
{
    const auto number = ParseNumber(PlainText(column));
    if (!number)
    {
        Fail(column, Quote(Text(column)) + " is not a number");
    }
    return *number;
}

void
TableReader::Fail(size_t column, const std::string& cause) const
{
    const size_t position = m_found.at(column).position.value_or(m_headings.size());
    const std::string& name =
        position < m_headings.size() ? m_headings[position] : m_columns[column].names.at(0);
    throw m_lines.Error("column " + Quote(name) + ": " + cause);
}

} // namespace ns3::cdn
