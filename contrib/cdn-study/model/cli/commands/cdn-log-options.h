// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_OPTIONS_H
#define CDN_LOG_OPTIONS_H

#include "ns3/cdn-command.h"
#include "ns3/cdn-log-parser.h"

namespace ns3::cdn
{

/// The options of every command that reads access logs.
inline void
DeclareLogOptions(CommandOptions& options, LogOptions& target)
{
    options.Add("--format", target.format, "The files' format").Choices(LogFormatNames());
    options.Add("--columns", target.columns, "Where a table or JSON has its fields: time=ts,url=3")
        .CommaSeparated()
        .ValueName("FIELD=NAME");
    options.Add("--time-unit", target.timeUnit, "The unit of times that are plain numbers")
        .Choices({"s", "ms", "us", "ns"});
}

} // namespace ns3::cdn

#endif // CDN_LOG_OPTIONS_H
