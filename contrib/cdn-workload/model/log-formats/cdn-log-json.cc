// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-field-mapper.h"
#include "cdn-json-scanner.h"
#include "cdn-log-formats.h"

namespace ns3::cdn
{

namespace
{

class JsonLogParser : public LogParser
{
  public:
    JsonLogParser(LineReader& lines, const LogOptions& options)
        : m_lines(lines),
          m_mapper(options),
          m_scanner([this](std::string_view path, const std::string& value) {
              m_mapper.Offer(m_mapper.Slot(path), value);
          })
    {
    }

    bool Next(LogRecord& record) override
    {
        const auto line = m_lines.Next();
        if (!line)
        {
            return false;
        }
        record = {};
        m_mapper.StartLine();
        record.problem =
            m_scanner.Scan(*line) ? m_mapper.FinishLine(record) : "it is not one JSON object";
        return true;
    }

    LogFieldUse FieldUse() const override
    {
        return m_mapper.FieldUse();
    }

  private:
    LineReader& m_lines;
    FieldMapper m_mapper;
    JsonScanner m_scanner;
};

} // namespace

std::unique_ptr<LogParser>
MakeJsonLogParser(LineReader& lines, const LogOptions& options)
{
    return std::make_unique<JsonLogParser>(lines, options);
}

} // namespace ns3::cdn
