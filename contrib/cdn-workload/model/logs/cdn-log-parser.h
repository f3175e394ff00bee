// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_PARSER_H
#define CDN_LOG_PARSER_H

#include "ns3/cdn-line-reader.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

struct LogOptions
{
    std::string format{"auto"}; ///< One of LogFormatNames().
    /// For tables and JSON, where a field stands if not under a usual name: "time=ts", "url=3".
    std::vector<std::string> columns{};
    /// The unit of times that are plain numbers: "s", "ms", "us", "ns", or empty to recognise it.
    std::string timeUnit{};
};

/// One line of a log. The views last until the next line is read.
struct LogRecord
{
    const char* problem{nullptr}; ///< Why the line is malformed; the rest then means nothing.
    int64_t timeNs{0};
    std::string_view client;
    std::string_view url;
    std::string_view referrer;
    bool isGet{true};
    uint32_t status{200};
    uint64_t bytes{0}; ///< 0 if the log does not say.

    /// Whether this is a request, provided that its object has a size.
    bool AsksForObject() const
    {
        return problem == nullptr && isGet && (status == 200 || status == 206 || status == 304);
    }
};

class LogParser
{
  public:
    virtual ~LogParser() = default;

    /// Reads the next line that is not a header or a comment; false at the end.
    virtual bool Next(LogRecord& record) = 0;
};

/// "auto" first.
std::vector<std::string> LogFormatNames();

/// The format that the first lines suggest, if any. Consumes nothing.
std::optional<std::string> RecogniseLogFormat(LineReader& lines, const LogOptions& options = {});

/// Throws InputError if the format is unknown. The parser reads from `lines`.
std::unique_ptr<LogParser> MakeLogParser(LineReader& lines, const LogOptions& options = {});

} // namespace ns3::cdn

#endif // CDN_LOG_PARSER_H
