// SPDX-License-Identifier: GPL-2.0-only

// What servers, CDNs and research traces call their fields. A vendor that names its fields, in
// JSON, a W3C header or a table, needs nothing but its words here.

#include "cdn-log-reading.h"

#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

struct FieldNames
{
    const char* own;
    const char* usual;      ///< Best first. Case and punctuation do not count.
    const char* hints = ""; ///< Parts of other names that earn a warning if the field is missing.
};

/// In the order of LogField.
constexpr std::array<FieldNames, LOG_FIELD_COUNT> FIELD_NAMES = {{
    {"time",
     // The start of a request comes before any other time.
     "EdgeStartTimestamp StartUTC StartLocal start_time request_start_time request_creation_time "
     "time_start reqTimeSec time timestamp ts datetime time_iso8601 time_local msec "
     "relative_unix TimeGenerated timestamp(ms) event_time request_datetime EdgeEndTimestamp date"},
    {"url",
     "url request_uri requestUrl ClientRequestURI url.original url.full http.url uri RequestPath "
     "reqPath x-envoy-origin-path x-envoy-original-path path cs-uri-stem cs-uri ClientRequestPath "
     "uri_path request_url_path requestUri_s request request_line hashed_host_path_query "
     "hashed_path_query object object_id obj_id key id"},
    {"size",
     "size bytes body_bytes_sent bytes_sent sent_bytes response_size response_bytes "
     "response_body_size response_body_bytes http.response.body.bytes resp_body_size "
     "EdgeResponseBytes EdgeResponseBodyBytes DownstreamContentSize sc-bytes responseBytes_s "
     "object_size obj_size value_size content_length rspContentLen length"},
    {"status",
     "status status_code response_status response_code httpStatusCode http_status resp_status "
     "EdgeResponseStatus DownstreamStatus sc-status elb_status_code httpStatusCode_s "
     "httpStatusCode_d response",
     "status code"},
    {"method",
     "method request_method http_method reqMethod ClientRequestMethod cs-method httpMethod_s verb",
     "method"},
    {"client",
     "client client_ip remote_addr remote_ip remote_host ClientHost ClientAddr client_address "
     "cliIP c-ip cs-ip c-dns clientIp_s source.ip source.address downstream_remote_address "
     "remote ip client_id group",
     "client remote visitor"},
    {"referrer",
     "referrer referer http_referer http_referrer request_referer request_referrer "
     "ClientRequestReferer cs(Referer) cs(Referrer)"},
    {"date", "date"},
    // CloudFront's cs(Host) is the distribution, and its x-host-header what the client asked for.
    {"host",
     "ClientRequestHost reqHost RequestHost x-host-header host_header http_host authority vhost "
     "virtual_host url.domain host cs-host server_name domain",
     "host domain"},
    {"query",
     "query query_string queryStr args cs-uri-query uri_query ClientRequestQuery request_query",
     "querystr queryparam uriquery"},
    {"request", "request request_line"},
    {"forwarded_for",
     "http_cf_connecting_ip http_true_client_ip x_forwarded_for http_x_forwarded_for forwarded_for "
     "request_X-Forwarded-For xff the_real_ip http_x_real_ip x_real_ip",
     "forwardedfor"},
    {"range",
     "content_range sent_http_content_range downstream_Content-Range range http_range "
     "request_range range_header cs(Range)"},
    {"range_start", "range_start sc-range-start"},
    {"range_end", "range_end sc-range-end"},
    {"object_size", "object_size obj_size"},
    {"cache_status",
     "cache_status CacheCacheStatus upstream_cache_status response_state fastly_info.state "
     "cf-cache-status cacheStatus_s x-cache sent_http_x_cache Varnish:handling"},
    {"cacheable", "cacheable is_cacheable cacheLookup"},
    {"cache_control",
     "sent_http_cache_control upstream_http_cache_control resp_headers.Cache-Control "
     "ResponseHeaders.Cache-Control downstream_Cache-Control response_cache_control cache_control"},
    {"country",
     "ClientCountry c-country client_country country_code country_iso_code geo_country_code "
     "geo_country geoip_country_code geoip2_data_country_code geoip2_country_code "
     "http_cf_ipcountry clientCountry_s country_code2 country country_name"},
    {"city",
     "ClientCity client_city geo_city geoip_city geoip2_data_city_name http_cf_ipcity city_name "
     "city"},
    {"edge",
     "x-edge-location edge_location EdgeColoCode colo fastly_pop server_datacenter pop pop_s edge"},
}};

std::vector<std::string>
WordsOf(const char* text)
{
    const auto words = SplitWords(text);
    return {words.begin(), words.end()};
}

} // namespace

const char*
LogFieldName(size_t field)
{
    return FIELD_NAMES.at(field).own;
}

bool
IsMapped(const LogOptions& options, LogField field)
{
    return std::any_of(options.columns.begin(), options.columns.end(), [&](auto& mapping) {
        return StartsWith(mapping, LogFieldName(field) + std::string("="));
    });
}

bool
MapsMainField(const LogOptions& options)
{
    return IsMapped(options, TIME_FIELD) || IsMapped(options, URL_FIELD) ||
           IsMapped(options, SIZE_FIELD);
}

bool
IsSwitchedOff(const LogOptions& options, LogField field)
{
    // Who names the client or the URL means that very field, and nothing that would replace it.
    const bool isOverruled = (field == FORWARDED_FOR_FIELD && IsMapped(options, CLIENT_FIELD)) ||
                             (field == REQUEST_FIELD && IsMapped(options, URL_FIELD));
    const std::string off = LogFieldName(field) + std::string("=-");
    return (isOverruled && !IsMapped(options, field)) ||
           std::find(options.columns.begin(), options.columns.end(), off) != options.columns.end();
}

std::vector<TableColumn>
LogColumns(const LogOptions& options)
{
    std::vector<TableColumn> columns;
    std::vector<std::string> ownNames;
    for (const FieldNames& names : FIELD_NAMES)
    {
        const auto field = static_cast<LogField>(columns.size());
        columns.push_back({WordsOf(IsSwitchedOff(options, field) ? "-" : names.usual),
                           field <= URL_FIELD,
                           {},
                           field == SIZE_FIELD});
        ownNames.emplace_back(names.own);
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

bool
LogFieldUse::Has(std::string_view field) const
{
    return std::any_of(used.begin(), used.end(), [&](auto& one) { return one.first == field; });
}

void
CompleteFieldUse(LogFieldUse& use, const TimestampReader& times)
{
    // One name can stand for two fields, of which only the first is worth showing.
    for (const auto& [main, lesser] :
         {std::pair("time", "date"), {"url", "request"}, {"size", "object_size"}})
    {
        const auto twin =
            std::find_if(use.used.begin(),
                         use.used.end(),
                         [&, main = main, lesser = lesser](auto& one) {
                             return one.first == lesser &&
                                    std::count(use.used.begin(),
                                               use.used.end(),
                                               std::pair(std::string(main), one.second)) > 0;
                         });
        if (twin != use.used.end())
        {
            use.used.erase(twin);
        }
    }
    if (!times.Unit().empty())
    {
        use.used.emplace_back("time_unit", times.Unit());
    }
}

void
WarnOfLookalikes(LogFieldUse& use, std::bitset<LOG_FIELD_COUNT> needless)
{
    // The usual name of a needless field is accounted for, whatever else it looks like.
    std::vector<std::string> known;
    for (size_t at = 0; at < FIELD_NAMES.size(); ++at)
    {
        for (const std::string& name : WordsOf(needless[at] ? FIELD_NAMES[at].usual : ""))
        {
            known.push_back(BareName(name));
        }
    }
    for (size_t at = 0; at < FIELD_NAMES.size(); ++at)
    {
        const FieldNames& field = FIELD_NAMES[at];
        const TableColumn column{{}, false, WordsOf(field.hints)};
        const auto alike = std::find_if(use.unused.begin(), use.unused.end(), [&](auto& name) {
            return column.IsHintedBy(name) &&
                   std::count(known.begin(), known.end(), BareName(name)) == 0;
        });
        if (alike != use.unused.end() && !use.Has(field.own) && !needless[at])
        {
            use.warnings.push_back(Quote(*alike) + " looks like the " + field.own +
                                   " but was not used; if it is, map it with --columns " +
                                   ShellWord(field.own + ("=" + *alike)));
        }
    }
}

} // namespace ns3::cdn
