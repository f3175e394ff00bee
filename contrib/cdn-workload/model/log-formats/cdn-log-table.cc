// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-formats.h"
#include "cdn-log-reading.h"

#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// The code of GET in a heading such as "op type [Put:0, Get:1]", or "".
std::string
CodeOfGet(const std::string& legend)
{
    for (const std::string_view entry :
         Split(legend, legend.find(';') == std::string::npos ? ',' : ';'))
    {
        if (const std::string bare = BareName(entry);
            StartsWith(bare, "get") && ParseUnsigned(bare.substr(3)))
        {
            return bare.substr(3);
        }
    }
    return "";
}

/// Chooses the columns. Some headings mean different things in different files, and for those the
/// first rows decide.
class TableLogPlan
{
  public:
    TableLogPlan(LineReader& lines, LogOptions options)
    {
        if (!TableReader::HasHeader(lines, LogColumns(options)) && !MapsMainField(options))
        {
            options.columns.insert(options.columns.end(), {"time=1", "url=2", "size=3"});
        }
        columns = LogColumns(options);
        std::vector<TableColumn> wider = columns;
        if (!IsMapped(options, METHOD_FIELD))
        {
            auto& names = wider[METHOD_FIELD].names;
            names.insert(names.end(), {"operation", "op", "op type"});
        }
        LineReader sample =
            LineReader::FromBytes(lines.GetName(), "\n" + Join(lines.Peek(200), "\n"));
        try
        {
            Examine(TableReader(sample, wider, TableReader::Header::OPTIONAL), wider, options);
        }
        catch (const InputError&)
        {
            return; // the reading proper will meet the fault again, and knows its line
        }
    }

    std::vector<TableColumn> columns;
    bool mayHaveSerialDates{false};

  private:
    void Examine(TableReader table,
                 const std::vector<TableColumn>& wider,
                 const LogOptions& options)
    {
        bool hasGet = !CodeOfGet(table.Unit(METHOD_FIELD)).empty();
        bool hostIsAddress = false;
        mayHaveSerialDates = options.timeUnit.empty() && table.Unit(TIME_FIELD).empty();
        while (table.NextUnchecked())
        {
            const std::string method = ToLower(table.Text(METHOD_FIELD));
            hasGet = hasGet || method == "get" || method == "read";
            hostIsAddress = hostIsAddress || IsIpAddress(table.Text(HOST_FIELD));
            std::string time(table.Text(TIME_FIELD));
            std::replace(time.begin(), time.end(), ',', '.');
            const double days = ParseNumber(time).value_or(0);
            mayHaveSerialDates = mayHaveSerialDates && days > 30000 && days < 60000;
        }
        if (hasGet)
        {
            columns[METHOD_FIELD] = wider[METHOD_FIELD];
        }
        // Tables made from Common Log Format call the client "host", as that format does.
        if (hostIsAddress && !table.Has(CLIENT_FIELD) && !IsMapped(options, HOST_FIELD) &&
            BareName(table.HeadingOf(HOST_FIELD)) == "host")
        {
            columns[CLIENT_FIELD].names = {"host"};
            columns[HOST_FIELD].names = {"-"};
        }
    }
};

class TableLogParser : public LogParser
{
  public:
    TableLogParser(LineReader& lines, const LogOptions& options)
        : m_plan(lines, options),
          m_table(lines, m_plan.columns, TableReader::Header::OPTIONAL),
          m_times(options.timeUnit.empty() ? UnitOfTimeColumn() : options.timeUnit,
                  options.dateOrder),
          m_codeOfGet(CodeOfGet(m_table.Unit(METHOD_FIELD)))
    {
        if (!m_table.Has(SIZE_FIELD))
        {
            throw lines.Error("the table has no 'size' column; map one, as in size=bytes_out");
        }
        for (size_t field = 0; field < LOG_FIELD_COUNT; ++field)
        {
            const auto known = static_cast<LogField>(field);
            if (IsMapped(options, known) && !IsSwitchedOff(options, known) && !m_table.Has(field))
            {
                throw lines.Error(
                    "the table has no column for " +
                    Quote(LogFieldName(field) + ("=" + m_plan.columns[field].names[0])));
            }
        }
    }

    bool Next(LogRecord& record) override
    {
        do
        {
            if (!m_table.NextUnchecked())
            {
                return false;
            }
        } while (std::exchange(m_atFirstRow, false) && IsRowOfHeadings());
        record = {};
        record.problem = m_table.IsWellFormed()
                             ? ParseFieldsAndQuery(Fields(), m_times, m_url, record)
                             : "its fields do not match the header";
        return true;
    }

    LogFieldUse FieldUse() const override
    {
        LogFieldUse use{{}, m_table.UnusedHeadings(), {}};
        for (size_t field = 0; field < LOG_FIELD_COUNT; ++field)
        {
            if (m_table.Has(field))
            {
                use.used.emplace_back(LogFieldName(field), m_table.HeadingOf(field));
            }
        }
        CompleteFieldUse(use, m_times);
        if (m_plan.mayHaveSerialDates)
        {
            use.warnings.emplace_back(
                "the times were read as seconds, but look like a spreadsheet's dates, which count "
                "days; say which with --time-unit d or s (workload.time_unit)");
        }
        return use;
    }

  private:
    /// A heading may also say "(UTC)".
    std::string UnitOfTimeColumn() const
    {
        const std::string& unit = m_table.Unit(TIME_FIELD);
        return IsAmong(unit, {"UTC", "GMT"}) ? "" : unit;
    }

    /// A file whose columns are given by number may still have headings.
    bool IsRowOfHeadings() const
    {
        const auto isWord = [&](LogField field) {
            return m_table.Text(field).find_first_of("0123456789") == std::string_view::npos &&
                   !IsBlankField(m_table.Text(field));
        };
        return isWord(TIME_FIELD) && isWord(SIZE_FIELD);
    }

    LogFields Fields()
    {
        LogFields fields;
        for (size_t field = 0; field < fields.size(); ++field)
        {
            if (m_table.Has(field))
            {
                fields[field] = m_table.Text(field);
            }
        }
        const std::string_view time = m_table.Text(TIME_FIELD);
        if (time.find(',') != std::string_view::npos && time.find(':') == std::string_view::npos &&
            !ParseDateTime(time))
        {
            m_time = m_table.Quantity(TIME_FIELD);
            m_time.erase(m_time.find_last_of("0123456789") + 1); // the reader knows the unit
            fields[TIME_FIELD] = m_time;
        }
        fields[SIZE_FIELD] = m_size = InBytes(m_table.Quantity(SIZE_FIELD));
        if (m_table.Has(OBJECT_SIZE_FIELD))
        {
            const bool isSize =
                m_table.Text(OBJECT_SIZE_FIELD).data() == m_table.Text(SIZE_FIELD).data();
            fields[OBJECT_SIZE_FIELD] = m_objectSize =
                isSize ? m_size : InBytes(m_table.Quantity(OBJECT_SIZE_FIELD));
        }
        if (!m_codeOfGet.empty())
        {
            fields[METHOD_FIELD] =
                ParseNumber(m_table.Text(METHOD_FIELD)) == ParseNumber(m_codeOfGet) ? "GET"
                                                                                    : "other";
        }
        return fields;
    }

    /// What is no size stays as it is, and makes its line malformed.
    static std::string InBytes(const std::string& size)
    {
        try
        {
            return EndsWith(size, "B") ? std::to_string(ParseSize(size)) : size;
        }
        catch (const InputError&)
        {
            return size;
        }
    }

    TableLogPlan m_plan;
    TableReader m_table;
    TimestampReader m_times;
    std::string m_codeOfGet;
    bool m_atFirstRow{true};
    std::string m_time;
    std::string m_size;
    std::string m_objectSize;
    std::string m_url;
};

} // namespace

std::unique_ptr<LogParser>
MakeTableLogParser(LineReader& lines, const LogOptions& options)
{
    return std::make_unique<TableLogParser>(lines, options);
}

} // namespace ns3::cdn
