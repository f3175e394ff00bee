// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-parser.h"

#include "cdn-log-fields.h"
#include "cdn-log-formats.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <array>

namespace ns3::cdn
{

namespace
{

using LineSyntax = const char* (*)(std::string_view, TimestampReader&, LogRecord&);

template <LineSyntax PARSE>
class FixedFieldParser : public LogParser
{
  public:
    FixedFieldParser(LineReader& lines, const LogOptions& options)
        : m_lines(lines),
          m_times(options.timeUnit)
    {
    }

    static std::unique_ptr<LogParser> Make(LineReader& lines, const LogOptions& options)
    {
        return std::make_unique<FixedFieldParser>(lines, options);
    }

    bool Next(LogRecord& record) override
    {
        while (const auto line = m_lines.Next())
        {
            if (line->front() != '#')
            {
                record = {};
                record.problem = PARSE(*line, m_times, record);
                return true;
            }
        }
        return false;
    }

  private:
    LineReader& m_lines;
    TimestampReader m_times;
};

struct LogFormat
{
    const char* name;
    std::unique_ptr<LogParser> (*make)(LineReader&, const LogOptions&);
    bool takesColumns;
};

constexpr std::array<LogFormat, 6> LOG_FORMATS = {
    {{"clf", FixedFieldParser<ParseCommonLogLine>::Make, false},
     {"csv", MakeTableLogParser, true},
     {"jsonl", MakeJsonLogParser, true},
     {"squid", FixedFieldParser<ParseSquidLine>::Make, false},
     {"trace", FixedFieldParser<ParseTraceLine>::Make, false},
     {"w3c", MakeW3cParser, false}}};

bool
ParsesAs(LineSyntax parse, std::string_view line)
{
    TimestampReader times;
    LogRecord record;
    return parse(line, times, record) == nullptr;
}

/// `time,id,size` without a header.
bool
IsSeparatedTraceLine(std::string line)
{
    const char separator = line.find(';') == std::string::npos ? ',' : ';';
    line.erase(std::remove(line.begin(), line.end(), '"'), line.end());
    std::replace(line.begin(), line.end(), ',', separator == ';' ? '.' : ',');
    const auto fields = Split(line, separator);
    return fields.size() >= 3 && TimestampReader().Read(Trim(fields[0])) &&
           ParseNumber(Trim(fields[2]));
}

} // namespace

std::vector<std::string>
LogFormatNames()
{
    std::vector<std::string> names = {"auto"};
    for (const LogFormat& format : LOG_FORMATS)
    {
        names.emplace_back(format.name);
    }
    return names;
}

std::optional<std::string>
RecogniseLogFormat(LineReader& lines, const LogOptions& options)
{
    const std::vector<std::string> head = lines.Peek(200);
    const auto anyLine = [&](const auto& test) {
        return std::any_of(head.begin(), head.end(), test);
    };
    const auto anyParses = [&](LineSyntax parse) {
        return anyLine([&](const std::string& line) { return ParsesAs(parse, line); });
    };
    if (anyLine([](const std::string& line) { return StartsWith(ToLower(line), "#fields:"); }))
    {
        return "w3c";
    }
    if (anyLine([](const std::string& line) { return line.front() == '{' && line.back() == '}'; }))
    {
        return "jsonl";
    }
    if (anyParses(ParseCommonLogLine))
    {
        return "clf";
    }
    if (anyParses(ParseSquidLine))
    {
        return "squid";
    }
    if (!options.columns.empty() || TableReader::HasHeader(lines, LogColumns(options)))
    {
        return "csv";
    }
    if (anyParses(ParseTraceLine))
    {
        return "trace";
    }
    return anyLine(IsSeparatedTraceLine) ? std::optional<std::string>("csv") : std::nullopt;
}

std::unique_ptr<LogParser>
MakeLogParser(LineReader& lines, const LogOptions& options)
{
    const auto name =
        options.format == "auto" ? RecogniseLogFormat(lines, options) : options.format;
    if (!name)
    {
        throw InputError(lines.GetName(),
                         0,
                         "this is in no log format that we know; JSON needs one object a line, and "
                         "a table needs columns named or mapped to time, url and size");
    }
    for (const LogFormat& format : LOG_FORMATS)
    {
        if (*name != format.name)
        {
            continue;
        }
        if (!format.takesColumns && !options.columns.empty())
        {
            throw InputError(lines.GetName(), 0, "the " + *name + " format has no columns to map");
        }
        return format.make(lines, options);
    }
    throw InputError(Quote(*name) + " is not a log format" + Suggest(*name, LogFormatNames()));
}

} // namespace ns3::cdn
