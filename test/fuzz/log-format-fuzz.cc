// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-log-parser.h"
#include "ns3/cdn-text.h"

using namespace ns3::cdn;

/// What users say of a log. The first line is a server's format or, after '=', a list of columns.
extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    const std::string_view text(data, size);
    const std::string_view first = text.substr(0, text.find('\n'));
    LogOptions options;
    options.dateOrder = static_cast<DateOrder>(size % 3);
    if (StartsWith(first, "="))
    {
        const auto columns = Split(first.substr(1), ',');
        options.columns.assign(columns.begin(), columns.end());
    }
    else
    {
        options.serverFormat = first;
    }
    try
    {
        LineReader lines = LineReader::FromBytes("log", std::string(text.substr(first.size())));
        const auto parser = MakeLogParser(lines, options);
        for (LogRecord record; parser->Next(record);)
        {
            Quote(record.url); // the sanitizers check that the views are alive
            Quote(record.client);
            Quote(record.host);
        }
        parser->FieldUse();
    }
    catch (const InputError&)
    {
        return 0;
    }
    return 0;
}
