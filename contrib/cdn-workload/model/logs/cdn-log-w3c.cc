// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-fields.h"
#include "cdn-log-formats.h"

#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// The W3C extended log format, as IIS and CloudFront write it. A #Fields line can come again at
/// any point, with other fields.
class W3cParser : public LogParser
{
  public:
    W3cParser(LineReader& lines, const LogOptions& options)
        : m_lines(lines),
          m_times(options.timeUnit)
    {
    }

    bool Next(LogRecord& record) override
    {
        while (const auto line = m_lines.Next())
        {
            if (!StartsWith(*line, "#"))
            {
                record = {};
                record.problem = ReadEntry(*line, record);
                return true;
            }
            ReadDirective(*line);
        }
        return false;
    }

  private:
    void ReadDirective(std::string_view line)
    {
        const std::string directive = ToLower(line);
        const auto words = SplitWords(directive);
        if (words[0] == "#date:" && words.size() > 1)
        {
            m_date = words[1];
        }
        if (words[0] != "#fields:")
        {
            return;
        }
        const auto find = [&](std::initializer_list<std::string_view> names) {
            const auto word =
                std::find_first_of(words.begin() + 1, words.end(), names.begin(), names.end());
            return word == words.end() ? std::nullopt
                                       : std::optional<size_t>(word - words.begin() - 1);
        };
        m_fieldCount = words.size() - 1;
        m_positions[TIME_FIELD] = find({"time"});
        m_positions[URL_FIELD] = find({"cs-uri-stem", "cs-uri"});
        m_positions[SIZE_FIELD] = find({"sc-bytes", "bytes"});
        m_positions[STATUS_FIELD] = find({"sc-status"});
        m_positions[METHOD_FIELD] = find({"cs-method"});
        m_positions[CLIENT_FIELD] = find({"c-ip", "c-dns"});
        m_positions[REFERRER_FIELD] = find({"cs(referer)", "cs(referrer)"});
        m_positions[DATE_FIELD] = find({"date"});
        m_queryPosition = find({"cs-uri-query"});
        if (!m_positions[TIME_FIELD] || !m_positions[URL_FIELD] || !m_positions[SIZE_FIELD])
        {
            throw m_lines.Error("the log needs the fields time, cs-uri-stem and sc-bytes (IIS "
                                "leaves out sc-bytes unless 'Bytes Sent' is chosen)");
        }
    }

    const char* ReadEntry(std::string_view line, LogRecord& record)
    {
        SplitFields(line, line.find('\t') == std::string_view::npos ? ' ' : '\t', m_values);
        if (m_values.size() != m_fieldCount)
        {
            return "its fields do not match the #Fields line";
        }
        LogFields fields;
        fields[DATE_FIELD] = m_date;
        for (size_t field = 0; field < fields.size(); ++field)
        {
            if (const auto position = m_positions[field])
            {
                fields[field] = m_values[*position];
            }
        }
        if (m_queryPosition && m_values[*m_queryPosition] != "-")
        {
            m_url.assign(fields[URL_FIELD].value_or("")).append("?");
            fields[URL_FIELD] = m_url.append(m_values[*m_queryPosition]);
        }
        return ParseLogFields(fields, m_times, record);
    }

    LineReader& m_lines;
    TimestampReader m_times;
    size_t m_fieldCount{0};
    std::array<std::optional<size_t>, LOG_FIELD_COUNT> m_positions;
    std::optional<size_t> m_queryPosition;
    std::string m_date; ///< Of the last #Date line, for entries that have only a time.
    std::vector<std::string> m_values;
    std::string m_url;
};

} // namespace

std::unique_ptr<LogParser>
MakeW3cParser(LineReader& lines, const LogOptions& options)
{
    return std::make_unique<W3cParser>(lines, options);
}

} // namespace ns3::cdn
