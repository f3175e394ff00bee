// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-fields.h"

#include "cdn-log-formats.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// As nginx, Caddy, Traefik, Envoy, Cloudflare, Google Cloud and libCacheSim name them. The first
/// word is our own name for the field.
constexpr std::array<const char*, LOG_FIELD_COUNT> USUAL_FIELD_NAMES = {
    "time timestamp ts datetime time_iso8601 time_local EdgeStartTimestamp start_time StartUTC "
    "date",
    "url request_uri requestUrl ClientRequestURI uri RequestPath path cs-uri-stem request object "
    "object_id obj_id key id",
    "size bytes body_bytes_sent bytes_sent response_size response_bytes EdgeResponseBytes "
    "DownstreamContentSize sc-bytes object_size obj_size content_length length",
    "status status_code response_status response_code EdgeResponseStatus DownstreamStatus "
    "sc-status",
    "method request_method http_method ClientRequestMethod cs-method",
    "client client_ip remote_addr remote_ip remote_host ClientHost c-ip ip client_id group",
    "referrer referer http_referer http_referrer ClientRequestReferer cs(Referer)",
    "date",
};

/// Spreadsheets and JSON writers may turn 1200 into 1200.0 or 1.2e3.
std::optional<uint64_t>
ParseLoggedCount(std::string_view text)
{
    const auto number = ParseNumber(text);
    if (!number || *number < 0 || *number >= 1e18 || *number != std::floor(*number))
    {
        return std::nullopt;
    }
    return static_cast<uint64_t>(*number);
}

std::optional<int64_t>
TimeOfFields(const LogFields& fields, TimestampReader& times)
{
    const std::string_view text = fields[TIME_FIELD].value_or("");
    const auto time = times.Read(text);
    if (time || !fields[DATE_FIELD])
    {
        return time;
    }
    return ParseDateTime(std::string(fields[DATE_FIELD].value_or("")).append(" ").append(text));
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
           (method == "GET" || text.find(" HTTP/") != std::string_view::npos);
}

} // namespace

std::vector<TableColumn>
LogColumns(const LogOptions& options)
{
    std::vector<TableColumn> columns;
    std::vector<std::string> ownNames;
    for (const char* names : USUAL_FIELD_NAMES)
    {
        const auto words = SplitWords(names);
        columns.push_back({{words.begin(), words.end()}, columns.size() <= URL_FIELD});
        ownNames.emplace_back(words[0]);
    }
    for (const std::string& mapping : options.columns)
    {
        const size_t equals = std::min(mapping.find('='), mapping.size());
        const auto own = std::find(ownNames.begin(), ownNames.end(), mapping.substr(0, equals));
        if (own == ownNames.end() || equals + 1 >= mapping.size())
        {
            throw InputError(Quote(mapping) + " is not FIELD=NAME or FIELD=NUMBER, with one of " +
                             "the fields " + Join(ownNames, ", "));
        }
        const std::string name = mapping.substr(equals + 1);
        columns[own - ownNames.begin()].names = {ParseUnsigned(name) ? "#" + name : name};
    }
    return columns;
}

const char*
ParseLogFields(const LogFields& fields, TimestampReader& times, LogRecord& record)
{
    const auto time = TimeOfFields(fields, times);
    const std::string_view size = fields[SIZE_FIELD].value_or("");
    const auto bytes = size.empty() || size == "-" ? 0 : ParseLoggedCount(size);
    const auto status = ParseLoggedCount(fields[STATUS_FIELD].value_or("200"));
    record.url = fields[URL_FIELD].value_or("");
    if (IsRequestLine(record.url))
    {
        ParseRequestLine(record.url, record);
    }
    if (!fields[TIME_FIELD] || record.url.empty())
    {
        return "it has no time or no URL under a name that we know";
    }
    if (!time)
    {
        return UNREADABLE_TIME;
    }
    if (!bytes || !status || *status > 999)
    {
        return "its size or its status is not a whole number";
    }
    const std::string_view method = fields[METHOD_FIELD].value_or("GET");
    if (!IsMethodName(method))
    {
        return "its method is not a word";
    }
    record.timeNs = *time;
    record.bytes = *bytes;
    record.status = static_cast<uint32_t>(*status);
    record.isGet = record.isGet && EqualsIgnoringCase(method, "GET");
    record.client = fields[CLIENT_FIELD].value_or("");
    record.referrer = fields[REFERRER_FIELD].value_or("");
    return nullptr;
}

} // namespace ns3::cdn
