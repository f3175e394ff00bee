// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_OPTIONS_H
#define CDN_LOG_OPTIONS_H

#include "cdn-notes.h"

#include "ns3/cdn-access-log.h"
#include "ns3/cdn-command.h"

namespace ns3::cdn
{

/// The options of every command that reads access logs.
class LogFlags
{
  public:
    void Declare(CommandOptions& options)
    {
        options.Add("--format", m_options.format, "The files' format").Choices(LogFormatNames());
        options
            .Add("--log-format",
                 m_options.serverFormat,
                 "Instead, the server's own nginx log_format or Apache LogFormat")
            .ValueName("TEXT");
        options.Add("--columns", m_options.columns, "Where the log has its fields: time=ts,url=3")
            .CommaSeparated()
            .ValueName("FIELD=NAME");
        options
            .Add("--time-unit",
                 m_options.timeUnit,
                 "The unit of times that are plain numbers; d for a spreadsheet's dates")
            .Choices({"s", "ms", "us", "ns", "d"});
        options
            .Add("--date-order",
                 m_dateOrder,
                 "How to read 01/02/2024, where the file does not show it")
            .Choices({"day-first", "month-first"});
        options
            .Add("--query",
                 m_query,
                 "Whether URLs that differ only in their query are distinct objects")
            .Choices({"keep", "ignore"});
    }

    LogOptions Get() const
    {
        LogOptions options = m_options;
        options.ignoreQuery = m_query == "ignore";
        if (!m_dateOrder.empty())
        {
            options.dateOrder =
                m_dateOrder == "day-first" ? DateOrder::DAY_FIRST : DateOrder::MONTH_FIRST;
        }
        return options;
    }

    /// Prints the log's warnings and notes too.
    AccessLog Read(const std::vector<std::string>& paths) const
    {
        AccessLog log(paths, Get());
        for (const std::string& warning : log.Warnings())
        {
            PrintNotice("warning: " + warning);
        }
        PrintNotes(log.Notes());
        return log;
    }

  private:
    LogOptions m_options;
    std::string m_dateOrder;
    std::string m_query{"keep"};
};

} // namespace ns3::cdn

#endif // CDN_LOG_OPTIONS_H
