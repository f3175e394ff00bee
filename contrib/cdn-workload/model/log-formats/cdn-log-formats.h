// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_FORMATS_H
#define CDN_LOG_FORMATS_H

#include "ns3/cdn-log-parser.h"
#include "ns3/cdn-timestamp.h"

// The log formats that MakeLogParser chooses among.

namespace ns3::cdn
{

// Formats with fixed fields fill a fresh record from a line, and give what is wrong with it or
// null.

/// Common and Combined Log Format, with or without a virtual host, forwarded-for lists and a cache
/// status.
const char* ParseCommonLogLine(std::string_view line, TimestampReader& times, LogRecord& record);
const char* ParseSquidLine(std::string_view line, TimestampReader& times, LogRecord& record);
/// `time id size`, and perhaps more.
const char* ParseTraceLine(std::string_view line, TimestampReader& times, LogRecord& record);

/// Takes method and URL from "GET /a HTTP/1.1", whose URL may hold spaces or end the line.
void ParseRequestLine(std::string_view request, LogRecord& record);

inline constexpr char UNREADABLE_TIME[] = "its time cannot be read";
inline constexpr char AMBIGUOUS_DATE[] = "its date could have the day or the month first";

// Formats that name their fields.

std::unique_ptr<LogParser> MakeW3cParser(LineReader& lines, const LogOptions& options);
std::unique_ptr<LogParser> MakeTableLogParser(LineReader& lines, const LogOptions& options);
std::unique_ptr<LogParser> MakeJsonLogParser(LineReader& lines, const LogOptions& options);

} // namespace ns3::cdn

#endif // CDN_LOG_FORMATS_H
