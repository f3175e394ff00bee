// SPDX-License-Identifier: GPL-2.0-only

// What the values of a table without a header say about its columns.

#include "cdn-log-reading.h"
#include "cdn-log-recognition.h"

#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <map>

namespace ns3::cdn
{

namespace
{

using SampleRow = std::vector<std::string>;
using SampleRows = std::vector<SampleRow>;

SampleRows
SplitSample(const std::vector<std::string>& head, char separator)
{
    SampleRows rows;
    for (const std::string& line : head)
    {
        SampleRow row;
        if (line[0] != '#' && SplitFields(line, separator, row) &&
            std::any_of(row.begin(), row.end(), [](auto& field) { return !field.empty(); }))
        {
            rows.push_back(std::move(row));
        }
    }
    return rows;
}

std::optional<double>
NumberIn(const std::string& field)
{
    const auto point = WithPlainNumber(field, '.');
    return ParseNumber(point ? *point : WithPlainNumber(field, ',').value_or(field));
}

bool
IsTimeValue(const std::string& field)
{
    return NumberIn(field) >= 0.0 || TimestampReader("", DateOrder::EITHER).Read(field);
}

bool
IsDateValue(const std::string& field)
{
    const auto number = NumberIn(field);
    return number ? *number >= 5e8 : IsTimeValue(field);
}

bool
IsStatusValue(const std::string& field)
{
    constexpr std::string_view USUAL =
        "200 201 204 206 301 302 303 304 307 308 400 401 403 404 405 416 429 499 500 502 503 504";
    return field.size() == 3 && ParseUnsigned(field) && USUAL.find(field) != std::string_view::npos;
}

bool
IsMethodValue(const std::string& field)
{
    return IsAmong(field, {"get", "gets", "head", "post", "put", "set", "delete", "read", "write"});
}

bool
IsUrlValue(const std::string& field)
{
    return StartsWith(field, "/") || StartsWith(field, "http://") ||
           StartsWith(field, "https://") || StartsWith(field, "GET ");
}

bool
IsClientValue(const std::string& field)
{
    return IsIpAddress(BareHost(field));
}

/// Whether the test holds for over half of the rows.
template <typename Test>
bool
MostlyHolds(const SampleRows& rows, size_t column, const Test& test)
{
    const auto count = std::count_if(rows.begin(), rows.end(), [&](const SampleRow& row) {
        return column < row.size() && test(row[column]);
    });
    return 2 * static_cast<size_t>(count) > rows.size();
}

/// Whether the column's numbers never fall.
bool
Ascends(const SampleRows& rows, size_t column)
{
    return std::is_sorted(rows.begin(), rows.end(), [&](const SampleRow& a, const SampleRow& b) {
        return NumberIn(a[column]) < NumberIn(b[column]);
    });
}

/// Whether values of the first column repeat and settle those of another, as an id does its size.
bool
FirstColumnDecides(const SampleRows& rows, size_t column)
{
    std::map<std::string, std::string> values;
    bool varies = false;
    for (const SampleRow& row : rows)
    {
        if (values.emplace(row[0], row[column]).first->second != row[column])
        {
            return false;
        }
        varies = varies || row[column] != rows[0][column];
    }
    return varies && values.size() < rows.size();
}

/// Whether a row names one of our fields in a column where `time id size` has another or none.
bool
HasMisplacedHeading(const SampleRow& row)
{
    const std::vector<TableColumn> columns = LogColumns({});
    for (size_t at = 0; at < row.size(); ++at)
    {
        const std::string stem = ParseHeading(row[at]).stem;
        const auto names = [&](const TableColumn& column) {
            return std::any_of(column.names.begin(), column.names.end(), [&](auto& name) {
                return BareName(name) == stem;
            });
        };
        if (std::any_of(columns.begin(), columns.end(), names) &&
            (at > SIZE_FIELD || !names(columns[at])))
        {
            return true;
        }
    }
    return false;
}

std::string
ProposedColumns(const SampleRows& rows)
{
    const size_t width = rows[0].size();
    std::vector<std::string> mappings;
    std::vector<bool> taken(width);
    const auto propose = [&](const std::string& field, size_t from, const auto& test) {
        while (from < width && (taken[from] || !MostlyHolds(rows, from, test)))
        {
            ++from;
        }
        if (from < width)
        {
            taken[from] = true;
            mappings.push_back(field + "=" + std::to_string(from + 1));
        }
        else if (field == "time" || field == "url" || field == "size")
        {
            mappings.push_back(field + "=N");
        }
        return from < width ? from : 0;
    };
    propose("time", 0, IsDateValue);
    propose("url", 0, IsUrlValue);
    const size_t status = propose("status", 0, IsStatusValue);
    propose("size", status > 0 ? status : width, ParseUnsigned);
    propose("method", 0, IsMethodValue);
    propose("client", 0, IsClientValue);
    return Join(mappings, ",");
}

const char*
OtherKindOfFile(const std::string& line)
{
    const auto holds = [&](const char* text) { return line.find(text) != std::string::npos; };
    if (std::any_of(line.begin(), line.end(), [](char c) { return c == 0 || (c > 1 && c < '\t'); }))
    {
        return "binary data; of binary traces we read only libCacheSim's oracleGeneral";
    }
    if (StartsWith(line, "<?xml") || StartsWith(ToLower(line), "<!doctype") ||
        StartsWith(line, "<html"))
    {
        return "XML or HTML";
    }
    if (holds(" [error] ") || holds(" [notice] ") || holds(" [warn] ") || holds(":error] ") ||
        holds(":notice] "))
    {
        return "a server's error log, not its access log";
    }
    return StartsWith(line, "#Software:") || StartsWith(line, "#Version:")
               ? "a W3C log that has lost its #Fields line"
               : nullptr;
}

} // namespace

bool
FitsTimeIdSize(const std::vector<std::string>& head, char separator)
{
    const SampleRows all = SplitSample(head, separator);
    SampleRows rows;
    std::copy_if(all.begin(), all.end(), std::back_inserter(rows), [&](const SampleRow& row) {
        // A trace has no quotes and no marks in its numbers.
        return row.size() >= 3 && IsTimeValue(row[0]) && NumberIn(row[2]) &&
               (separator != ' ' || (ParseNumber(row[2]) && row[0].find(',') == std::string::npos));
    });
    if (rows.empty() || 2 * rows.size() < all.size() ||
        (all[0] != rows[0] && HasMisplacedHeading(all[0])))
    {
        return false;
    }
    const size_t width = rows[0].size();
    const bool idIsUrl = MostlyHolds(rows, 1, IsUrlValue);
    bool misfit = MostlyHolds(rows, 1, IsClientValue) || MostlyHolds(rows, 1, IsMethodValue) ||
                  (width > 3 && MostlyHolds(rows, 2, IsStatusValue));
    for (size_t column = 3; column < width; ++column)
    {
        misfit = misfit || MostlyHolds(rows, column, IsMethodValue) ||
                 MostlyHolds(rows, column, IsStatusValue) ||
                 (!idIsUrl && MostlyHolds(rows, column, IsUrlValue));
    }
    // The time may stand in the second or the third column, and the id in the first.
    for (size_t time = 1; time < 3 && !MostlyHolds(rows, 0, IsDateValue); ++time)
    {
        const bool rises =
            Ascends(rows, time) && NumberIn(rows[0][time]) < NumberIn(rows.back()[time]);
        misfit = misfit ||
                 (rises && !Ascends(rows, 0) &&
                  (FirstColumnDecides(rows, 3 - time) || MostlyHolds(rows, time, IsDateValue)));
    }
    return !misfit;
}

InputError
UnknownLogFormat(LineReader& lines)
{
    const std::vector<std::string> head = lines.Peek(50);
    std::string cause = "this is in no log format that we know";
    if (const char* kind = head.empty() ? "empty" : OtherKindOfFile(head[0]))
    {
        return {lines.GetName(), 0, cause + ": it is " + kind};
    }
    SampleRows rows;
    for (const char separator : {'\t', '|', ';', ',', ' '})
    {
        // As a table would be split, so that the numbers hold for --columns.
        const SampleRows split = SplitSample(head, separator);
        const bool isEven =
            !split.empty() && split[0].size() >= 3 && split[0].size() == split.back().size();
        rows = rows.empty() && (isEven || separator == ' ') ? split : rows;
    }
    if (!rows.empty())
    {
        constexpr size_t MOST_SHOWN = 40;
        cause += ", and its values do not fit 'time id size'. Its first row is";
        for (size_t at = 0; at < std::min(rows[0].size(), MOST_SHOWN); ++at)
        {
            cause += " " + std::to_string(at + 1) + "=" + Quote(rows[0][at]);
        }
        cause += ". Say which column is which, as in --columns " + ProposedColumns(rows) +
                 " (workload.columns), or give the server's format with --log-format";
    }
    return {lines.GetName(), 0, cause};
}

} // namespace ns3::cdn
