// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-field-mapper.h"
#include "cdn-log-formats.h"

#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// The W3C extended log format, as IIS, CloudFront and Akamai write it. A #Fields line can come
/// again at any point, with other fields.
class W3cParser : public LogParser
{
  public:
    W3cParser(LineReader& lines, const LogOptions& options)
        : m_lines(lines),
          m_mapper(options)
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
            ReadDirective(SplitWords(*line));
        }
        return false;
    }

    LogFieldUse FieldUse() const override
    {
        return m_mapper.FieldUse();
    }

  private:
    void ReadDirective(const std::vector<std::string_view>& words)
    {
        if (EqualsIgnoringCase(words[0], "#date:") && words.size() > 1)
        {
            m_date = words[1];
        }
        if (!EqualsIgnoringCase(words[0], "#fields:"))
        {
            return;
        }
        m_slots.clear();
        std::for_each(words.begin() + 1, words.end(), [&](std::string_view name) {
            m_slots.push_back(m_mapper.Slot(name));
        });
        const auto has = [&](LogField field) { return m_mapper.AnyFills(m_slots, field); };
        if (!has(TIME_FIELD) || !has(URL_FIELD) || !has(SIZE_FIELD))
        {
            throw m_lines.Error("the log needs the fields time, cs-uri-stem and sc-bytes (IIS "
                                "leaves out sc-bytes unless 'Bytes Sent' is chosen)");
        }
        m_dateSlot = has(DATE_FIELD) ? 0 : m_mapper.Slot("#Date");
    }

    const char* ReadEntry(std::string_view line, LogRecord& record)
    {
        SplitFields(line, line.find('\t') == std::string_view::npos ? ' ' : '\t', m_values);
        if (m_values.size() != m_slots.size())
        {
            return "its fields do not match the #Fields line";
        }
        m_mapper.StartLine();
        m_mapper.Offer(m_dateSlot, m_date);
        for (size_t at = 0; at < m_slots.size(); ++at)
        {
            m_mapper.Offer(m_slots[at], m_values[at]);
        }
        return m_mapper.FinishLine(record);
    }

    LineReader& m_lines;
    FieldMapper m_mapper;
    std::vector<uint32_t> m_slots;
    uint32_t m_dateSlot{0};
    std::string m_date; ///< Of the last #Date line, for entries that have only a time.
    std::vector<std::string> m_values;
};

} // namespace

std::unique_ptr<LogParser>
MakeW3cParser(LineReader& lines, const LogOptions& options)
{
    return std::make_unique<W3cParser>(lines, options);
}

} // namespace ns3::cdn
