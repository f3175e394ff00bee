// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-fields.h"
#include "cdn-log-formats.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

namespace ns3::cdn
{

namespace
{

std::vector<TableColumn>
ColumnsOfTableLog(LineReader& lines, const LogOptions& options)
{
    std::vector<TableColumn> columns = LogColumns(options);
    if (options.columns.empty() && !TableReader::HasHeader(lines, columns))
    {
        return LogColumns({"csv", {"time=1", "url=2", "size=3"}});
    }
    return columns;
}

class TableLogParser : public LogParser
{
  public:
    TableLogParser(LineReader& lines, const LogOptions& options)
        : m_table(lines, ColumnsOfTableLog(lines, options), TableReader::Header::OPTIONAL),
          m_times(options.timeUnit.empty() ? UnitOfTimeColumn() : options.timeUnit)
    {
        if (!m_table.Has(SIZE_FIELD))
        {
            throw lines.Error("the table has no 'size' column; map one, as in size=bytes_out");
        }
        for (const std::string& mapping : options.columns)
        {
            CheckMapped(mapping, lines);
        }
    }

    bool Next(LogRecord& record) override
    {
        if (!m_table.NextUnchecked())
        {
            return false;
        }
        record = {};
        record.problem = m_table.IsWellFormed() ? ParseLogFields(Fields(), m_times, record)
                                                : "its fields do not match the header";
        return true;
    }

  private:
    /// A heading may also say "(UTC)".
    std::string UnitOfTimeColumn() const
    {
        const std::string& unit = m_table.Unit(TIME_FIELD);
        return EqualsIgnoringCase(unit, "UTC") || EqualsIgnoringCase(unit, "GMT") ? "" : unit;
    }

    void CheckMapped(const std::string& mapping, const LineReader& lines) const
    {
        const std::vector<TableColumn> usual = LogColumns({});
        for (size_t field = 0; field < usual.size(); ++field)
        {
            if (StartsWith(mapping, usual[field].names[0] + "=") && !m_table.Has(field))
            {
                throw lines.Error("the table has no column for " + Quote(mapping));
            }
        }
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
        if (time.find(',') != std::string_view::npos && !ParseDateTime(time))
        {
            m_time = m_table.Quantity(TIME_FIELD);
            m_time.erase(m_time.find_last_of("0123456789") + 1); // the reader knows the unit
            fields[TIME_FIELD] = m_time;
        }
        m_size = m_table.Quantity(SIZE_FIELD);
        if (EndsWith(m_size, "B"))
        {
            m_size = InBytes(m_size);
        }
        fields[SIZE_FIELD] = m_size;
        return fields;
    }

    /// What is no size stays as it is, and makes its line malformed.
    static std::string InBytes(const std::string& size)
    {
        try
        {
            return std::to_string(ParseSize(size));
        }
        catch (const InputError&)
        {
            return size;
        }
    }

    TableReader m_table;
    TimestampReader m_times;
    std::string m_time;
    std::string m_size;
};

} // namespace

std::unique_ptr<LogParser>
MakeTableLogParser(LineReader& lines, const LogOptions& options)
{
    return std::make_unique<TableLogParser>(lines, options);
}

} // namespace ns3::cdn
