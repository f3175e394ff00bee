// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-writer.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-timestamp.h"
#include "ns3/cdn-url.h"

#include <array>
#include <ostream>

namespace ns3::cdn
{

namespace
{

/// With all nine decimals, so that it reads back exactly.
std::string
ExactSeconds(int64_t timeNs)
{
    const std::string decimals = std::to_string(1000000000 + timeNs % 1000000000).substr(1);
    return std::to_string(timeNs / 1000000000) + "." + decimals;
}

void
WriteCommonLogLine(std::ostream& out, const Request& request, const std::string& url, uint64_t size)
{
    constexpr int64_t YEAR_2000_NS = int64_t{946684800} * 1000000000;
    out << "group-" << request.group << " - - [" << FormatLogTime(YEAR_2000_NS + request.timeNs)
        << "] \"GET " << UrlAsWord(url) << " HTTP/1.1\" 200 " << size << '\n';
}

void
WriteCsvLine(std::ostream& out, const Request& request, const std::string& url, uint64_t size)
{
    out << ExactSeconds(request.timeNs) << ',' << CsvField(url) << ',' << size << ",group-"
        << request.group << '\n';
}

void
WriteJsonLine(std::ostream& out, const Request& request, const std::string& url, uint64_t size)
{
    out << R"({"time":)" << ExactSeconds(request.timeNs) << R"(,"url":")" << UrlAsWord(url)
        << R"(","size":)"
        << (request.conditional ? 0 : (request.length > 0 ? request.length : size));
    if (request.conditional || request.length > 0)
    {
        out << R"(,"status":)" << (request.conditional ? 304 : 206) << R"(,"object_size":)" << size;
    }
    if (request.length > 0)
    {
        out << R"(,"range":")" << request.offset << '-' << request.offset + request.length - 1
            << '"';
    }
    out << (request.uncacheable ? R"(,"cacheable":false)" : "") << R"(,"client":"group-)"
        << request.group << "\"}\n";
}

void
WriteTraceLine(std::ostream& out, const Request& request, const std::string& url, uint64_t size)
{
    out << ExactSeconds(request.timeNs) << ' ' << UrlAsWord(url) << ' ' << size << '\n';
}

struct LogWriter
{
    const char* format;
    const char* header;
    void (*write)(std::ostream&, const Request&, const std::string&, uint64_t);
};

constexpr std::array<LogWriter, 4> LOG_WRITERS = {{{"clf", "", WriteCommonLogLine},
                                                   {"csv", "time,url,size,client\n", WriteCsvLine},
                                                   {"jsonl", "", WriteJsonLine},
                                                   {"trace", "", WriteTraceLine}}};

const LogWriter&
FindLogWriter(const std::string& format)
{
    for (const LogWriter& writer : LOG_WRITERS)
    {
        if (format == writer.format)
        {
            return writer;
        }
    }
    throw InputError("cannot write a log as " + Quote(format) +
                     Suggest(format, WritableLogFormats()));
}

} // namespace

std::vector<std::string>
WritableLogFormats()
{
    std::vector<std::string> names;
    names.reserve(LOG_WRITERS.size());
    for (const LogWriter& writer : LOG_WRITERS)
    {
        names.emplace_back(writer.format);
    }
    return names;
}

uint64_t
WriteLog(std::ostream& out,
         RequestStream& requests,
         const Catalogue& catalogue,
         const std::string& format)
{
    const LogWriter& writer = FindLogWriter(format);
    out << writer.header;
    uint64_t count = 0;
    while (const auto request = requests.Next())
    {
        writer.write(out,
                     *request,
                     catalogue.Url(request->object),
                     catalogue.Size(request->object));
        ++count;
    }
    return count;
}

} // namespace ns3::cdn
