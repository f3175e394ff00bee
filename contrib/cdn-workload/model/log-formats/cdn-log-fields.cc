// SPDX-License-Identifier: GPL-2.0-only

// From the texts of a line's fields to its record.

#include "cdn-log-fields.h"

#include "cdn-log-formats.h"
#include "cdn-log-reading.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

constexpr uint64_t LARGEST_LOGGED_SIZE = 1000000000000000000;

/// 0 where no response was sent. Spreadsheets may turn 200 into 200.0.
std::optional<uint32_t>
ParseLoggedStatus(std::string_view text)
{
    if (text.size() > 4 && text[3] == ' ') // "200 OK"
    {
        text = text.substr(0, 3);
    }
    const auto number = text == "-" || text == "-1" ? 0 : ParseNumber(text);
    if (!number || *number < 0 || *number > 999 || *number != std::floor(*number))
    {
        return std::nullopt;
    }
    return static_cast<uint32_t>(*number);
}

std::optional<int64_t>
TimeOfFields(const LogFields& fields, TimestampReader& times)
{
    const std::string_view text = fields[TIME_FIELD].value_or("");
    const std::string_view date = fields[DATE_FIELD].value_or("");
    const bool isTimeOfDay = text.find(':') <= 2 && !date.empty() && date != text;
    return isTimeOfDay ? times.Read(std::string(date).append(" ").append(text)) : times.Read(text);
}

bool
IsMethodName(std::string_view text)
{
    return !text.empty() && std::all_of(text.begin(), text.end(), [](char c) {
        return (c >= 'A' && c <= 'Z') || (c >= 'a' && c <= 'z') || c == '-' || c == '_';
    });
}

bool
IsRequestLine(std::string_view text)
{
    const std::string_view method = text.substr(0, text.find(' '));
    return method.size() < text.size() &&
           (IsAmong(method, {"GET", "HEAD", "POST", "PUT", "DELETE", "OPTIONS", "PATCH"}) ||
            text.find(" HTTP/") != std::string_view::npos);
}

/// A request line has the query and the method, which a field for the path alone lacks.
void
ReadUrl(const LogFields& fields, LogRecord& record)
{
    record.url = fields[URL_FIELD].value_or("");
    if (const std::string_view url = record.url; IsRequestLine(url))
    {
        ParseRequestLine(url, record);
    }
    else if (const auto request = fields[REQUEST_FIELD].value_or(""); IsRequestLine(request))
    {
        ParseRequestLine(request, record);
        const bool addsQuery = record.url.find('?') != std::string_view::npos &&
                               url.find('?') == std::string_view::npos;
        record.url = addsQuery || url.empty() ? record.url : url;
    }
    record.isGet = record.isGet && record.url != "-";
}

/// Reads "bytes=0-499" or "0-" as a client asks, or "bytes 0-499/8000" as a server answers.
void
ReadRange(const LogFields& fields, LogRecord& record)
{
    std::string_view range = fields[RANGE_FIELD].value_or("");
    range.remove_prefix(std::min(range.find_first_of("-0123456789"), range.size()));
    const size_t dash = std::min(range.find('-'), range.size());
    const size_t slash = std::min(range.find('/'), range.size());
    const auto between = [&](size_t mark, size_t end) {
        return mark < end ? range.substr(mark + 1, end - mark - 1) : "";
    };
    const bool hasOwnFields = !IsBlankField(fields[RANGE_START_FIELD]);
    const auto start =
        ParseLoggedSize(hasOwnFields ? *fields[RANGE_START_FIELD] : range.substr(0, dash));
    const auto last =
        ParseLoggedSize(hasOwnFields ? fields[RANGE_END_FIELD].value_or("") : between(dash, slash));
    if (!start || last.value_or(*start) < *start)
    {
        return;
    }
    record.rangeStart = start;
    record.rangeBytes = last ? *last - *start + 1 : 0;
    // A client may ask for more than there is, so only a server's word proves the end.
    const bool isServers = last && (hasOwnFields || slash < range.size());
    const uint64_t proven = isServers
                                ? record.rangeBytes
                                : std::min(record.bytes, last ? record.rangeBytes : UINT64_MAX);
    record.objectBytes = std::max({record.objectBytes,
                                   *start + proven,
                                   ParseLoggedSize(between(slash, range.size())).value_or(0)});
}

bool
IsMarkedUncacheable(const LogFields& fields)
{
    // Fastly adds to its states, as in PASS-CLUSTER.
    const std::string_view status = fields[CACHE_STATUS_FIELD].value_or("");
    const std::string control = ToLower(fields[CACHE_CONTROL_FIELD].value_or(""));
    return IsAmong(status.substr(0, status.find_first_of("- ")),
                   {"dynamic",
                    "bypass",
                    "ignored",
                    "unknown",
                    "none",
                    "pass",
                    "hitpass",
                    "pipe",
                    "private_nostore",
                    "cache_noconfig",
                    "config_nocache",
                    "uncacheable"}) ||
           IsAmong(fields[CACHEABLE_FIELD].value_or(""), {"0", "false", "no"}) ||
           control.find("no-store") != std::string::npos ||
           control.find("private") != std::string::npos;
}

} // namespace

bool
IsBlankField(const std::optional<std::string_view>& field)
{
    return !field || field->empty() || *field == "-";
}

std::optional<uint64_t>
ParseLoggedSize(std::string_view text)
{
    if (const auto whole = ParseUnsigned(text); whole && *whole < LARGEST_LOGGED_SIZE)
    {
        return whole;
    }
    const auto number = ParseNumber(text);
    if (!number || *number < 0 || *number >= static_cast<double>(LARGEST_LOGGED_SIZE))
    {
        return std::nullopt;
    }
    return static_cast<uint64_t>(std::llround(*number));
}

const char*
TimeProblem(const TimestampReader& times)
{
    return times.NeedsDateOrder() ? +AMBIGUOUS_DATE : +UNREADABLE_TIME;
}

const char*
ParseLogFields(const LogFields& fields, TimestampReader& times, LogRecord& record)
{
    ReadUrl(fields, record);
    if (!fields[TIME_FIELD] || (record.url.empty() && record.isGet))
    {
        return "it has no time or no URL under a name that we know";
    }
    const auto time = TimeOfFields(fields, times);
    if (!time)
    {
        return TimeProblem(times);
    }
    const auto bytes = IsBlankField(fields[SIZE_FIELD]) ? 0 : ParseLoggedSize(*fields[SIZE_FIELD]);
    const auto status = ParseLoggedStatus(fields[STATUS_FIELD].value_or("200"));
    if (!bytes || !status)
    {
        return bytes ? "its status is not a number up to 999" : "its size is not a count of bytes";
    }
    const std::string_view method = fields[METHOD_FIELD].value_or("GET");
    if (!IsMethodName(method))
    {
        return "its method is not a word";
    }
    record.timeNs = *time;
    record.bytes = *bytes;
    record.status = *status;
    record.isGet = record.isGet && IsAmong(method, {"GET", "gets", "read"});
    record.client = fields[CLIENT_FIELD].value_or("");
    record.referrer = fields[REFERRER_FIELD].value_or("");
    record.host = fields[HOST_FIELD].value_or("");
    record.country = fields[COUNTRY_FIELD].value_or("");
    record.city = fields[CITY_FIELD].value_or("");
    record.edge = fields[EDGE_FIELD].value_or("");
    record.forwardedFor = fields[FORWARDED_FOR_FIELD].value_or("");
    record.objectBytes = ParseLoggedSize(fields[OBJECT_SIZE_FIELD].value_or("")).value_or(0);
    record.isUncacheable = IsMarkedUncacheable(fields);
    if (record.status == 206)
    {
        ReadRange(fields, record);
    }
    return nullptr;
}

const char*
ParseFieldsAndQuery(const LogFields& fields,
                    TimestampReader& times,
                    std::string& storage,
                    LogRecord& record)
{
    const char* problem = ParseLogFields(fields, times, record);
    if (!IsBlankField(fields[QUERY_FIELD]) && record.url.find('?') == std::string_view::npos)
    {
        const std::string_view query = fields[QUERY_FIELD].value_or("");
        record.url = storage.assign(record.url).append(query[0] == '?' ? "" : "?").append(query);
    }
    return problem;
}

} // namespace ns3::cdn
