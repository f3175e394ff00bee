// SPDX-License-Identifier: GPL-2.0-only

// Dialects of logs. test/test_inputs.py has a whole file for each vendor.

#include "cdn-requests-test.h"

#include "ns3/cdn-log-requests.h"
#include "ns3/cdn-log-writer.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-referrer-site.h"
#include "ns3/cdn-text.h"

#include <array>
#include <set>
#include <sstream>

using namespace ns3::cdn;

namespace
{

const std::string g_when = "[01/Feb/2024:10:00:00 +0000]";
const std::string g_answer = g_when + R"( "GET /a?b HTTP/1.1" 200 900)";
const std::string g_plainLine = "192.0.2.1 - - " + g_answer;

AccessLog
ReadLogText(const std::string& text, const LogOptions& options = {})
{
    return AccessLog({test::WriteFile("text", text)}, options);
}

/// "client host url bytes" of a log's one line, which must be for 10:00 on 1 February 2024.
std::string
OnlyRecord(const std::string& text, const LogOptions& options = {})
{
    const test::Context context(text);
    LineReader lines = LineReader::FromBytes("log", text);
    const auto parser = MakeLogParser(lines, options);
    LogRecord record;
    CDN_CHECK(parser->Next(record));
    CDN_CHECK_EQ(record.problem != nullptr ? record.problem : "", std::string());
    CDN_CHECK_EQ(record.timeNs / 1000000000, 1706781600);
    std::string shown = Join({std::string(record.client),
                              std::string(record.host),
                              std::string(record.url),
                              std::to_string(record.bytes)},
                             " ");
    CDN_CHECK(!parser->Next(record));
    return shown;
}

/// "offset+length" for each request, with c if it is conditional and u if it is uncacheable.
std::string
Transfers(const AccessLog& log)
{
    std::string all;
    for (const Request& request : Drain(OpenLogRequests(log)))
    {
        all += std::to_string(request.offset) + "+" + std::to_string(request.length) +
               (request.conditional ? "c" : "") + (request.uncacheable ? "u " : " ");
    }
    return all;
}

bool
Mentions(const std::vector<std::string>& messages, const std::string& part)
{
    return Join(messages, "\n").find(part) != std::string::npos;
}

LogOptions
WithServerFormat(const std::string& format)
{
    LogOptions options;
    options.serverFormat = format;
    return options;
}

} // namespace

CDN_TEST("cdn-log-formats", "dates in other languages and shapes")
{
    const std::vector<std::string> years = {
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
        "Jan Feb Mär Apr Mai Jun Jul Aug Sep Okt Nov Dez",
        "ene feb mar abr may jun jul ago sep oct nov dic",
        "gen feb mar apr mag giu lug ago set ott nov dic",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "jan feb mrt apr mei jun jul aug sep okt nov dec",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
        "JANV FÉVR MARS AVR MAI JUIN JUIL AOÛT SEPT OCT NOV DÉC"};
    for (const std::string& year : years)
    {
        int month = 0;
        for (const std::string_view name : SplitWords(year))
        {
            const test::Context context{std::string(name)};
            CDN_CHECK_EQ(ParseDateTime("15/" + std::string(name) + "/2024").value_or(-1),
                         ParseDateTime("2024-" + std::to_string(++month) + "-15").value_or(-2));
        }
    }
    for (const char* text : {"Thu, 01 Feb 2024 22:00:00 GMT",
                             "Feb 1, 2024 @ 22:00:00.000",
                             "1. Februar 2024 22:00",
                             "01-Feb-24 10:00 PM",
                             "01.02.24 22:00",
                             "20240201T220000Z",
                             "20240201220000",
                             "2024-02-01 23:00:00 +0100 UTC",
                             "2024-02-01t22:00:00z"})
    {
        const test::Context context(text);
        CDN_CHECK_EQ(TimestampReader().Read(text).value_or(-1) / 1000000000, 1706824800);
    }
    CDN_CHECK_EQ(FormatIsoTime(TimestampReader("d").Read("45400.25").value_or(0)),
                 "2024-04-18T06:00:00Z");
    CDN_CHECK(!TimestampReader().Read("2024-02-01 10:00:00 CET"));
}

CDN_TEST("cdn-log-formats", "one date anywhere in the file settles the order of day and month")
{
    std::string text = "time,url,size\n";
    for (int line = 0; line < 500; ++line)
    {
        text += "02/03/2024 12:00:00 AM,/a,1\n";
    }
    CDN_CHECK_THROWS(ReadLogText(text), "text:2: no date in the file shows");
    const AccessLog dayFirst = ReadLogText(text + "13/03/2024 00:00,/a,1\n");
    CDN_CHECK_EQ(FormatIsoTime(dayFirst.StartNs()), "2024-03-02T00:00:00Z");
    CDN_CHECK_EQ(Drain(OpenLogRequests(dayFirst)).size(), 501);
    CDN_CHECK_EQ(FormatIsoTime(ReadLogText(text + "02/13/2024 00:00,/a,1\n").StartNs()),
                 "2024-02-03T00:00:00Z");
    LogOptions options;
    options.dateOrder = DateOrder::MONTH_FIRST;
    CDN_CHECK_EQ(FormatIsoTime(ReadLogText(text, options).StartNs()), "2024-02-03T00:00:00Z");
}

CDN_TEST("cdn-log-formats", "any prefix around any format leaves the record as it was")
{
    const std::vector<std::string> records = {
        g_plainLine,
        R"({"ts":1706781600,"remote_ip":"192.0.2.1","uri":"/a?b","size":900,"msg":"took 3 ms"})",
        R"(192.0.2.1:4000 [01/Feb/2024:10:00:00.120] fe be/s 0/0/1/9/10 200 900 - - ---- 1/1/0/0/0 0/0 "GET /a?b HTTP/1.1")",
        "1706781600.120 5 192.0.2.1 TCP_MISS/200 900 GET /a?b - NONE/- -"};
    for (const std::string& record : records)
    {
        for (const char* prefix : {"",
                                   "Feb  1 10:00:07 web1.example.org nginx[812]: ",
                                   "Feb 11 10:00:07 web1 ",
                                   "<134>Feb  1 10:00:07 haproxy[812]: ",
                                   "<134>1 2024-02-01T10:00:07Z web1 nginx 812 - - ",
                                   "<134>1 2024-02-01T10:00:07Z web1 nginx 812 - [a b=\"c d\"] ",
                                   "2024-02-01T10:00:07.1+00:00 192.0.2.9 nginx: ",
                                   "2024-02-01T10:00:07.123456789Z ",
                                   "2024-02-01T10:00:07.123456789Z stdout F ",
                                   "[pod/web-5d/nginx] ",
                                   "\x1b[36mweb_1  |\x1b[0m ",
                                   "web-1  | 2024-02-01T10:00:07.123456789Z "})
        {
            CDN_CHECK_EQ(OnlyRecord(prefix + record), "192.0.2.1  /a?b 900");
        }
        std::string quoted;
        for (const char c : record)
        {
            quoted += c == '"' ? "\\\"" : std::string(1, c);
        }
        for (
            const std::string& envelope :
            {R"({"log":")" + quoted + R"(\n","stream":"stdout","time":"2024-02-01T10:00:07Z"})",
             R"({"@timestamp":"2024-02-01T10:00:07Z","host":{"name":"web1"},"log":{"file":{"path":"/var/log/a"}},"message":")" +
                 quoted + "\"}",
             "[\n  {\n    \"textPayload\": \"" + quoted + "\"\n  }\n]",
             R"({"events":[{"timestamp":1706781607000,"message":")" + quoted + R"("}],"next":{}})"})
        {
            CDN_CHECK_EQ(OnlyRecord(envelope), "192.0.2.1  /a?b 900");
        }
    }
}

CDN_TEST("cdn-log-formats", "the client and the host of a Common or Combined line")
{
    const std::vector<std::pair<std::string, std::string>> heads = {
        {"192.0.2.1 ident user", "192.0.2.1 "},
        {"192.0.2.1 ident -", "192.0.2.1 "},
        {"192.0.2.1 - Jo Doe", "192.0.2.1 "},
        {"[2001:db8::1] - -", "2001:db8::1 "},
        {"a.example 192.0.2.1 - -", "192.0.2.1 a.example"},
        {"a.example:443 pc.example.org - jo", "pc.example.org a.example"},
        {"a.example 192.0.2.1, 10.0.0.1 - -", "192.0.2.1 a.example"},
        {"web-5d nginx 192.0.2.1 - -", "192.0.2.1 "},
        {"192.0.2.1,10.0.0.1 - -", "192.0.2.1 "},
        {"10.0.0.1 192.0.2.1 - -", "192.0.2.1 "},
        {"192.0.2.1 10.0.0.1 - -", "192.0.2.1 "},
        {"10.0.0.1 - [192.0.2.1] - -", "192.0.2.1 "},
        {"192.0.2.1 a.example - -", "192.0.2.1 a.example"}};
    for (const auto& [head, expected] : heads)
    {
        CDN_CHECK_EQ(OnlyRecord(Join({head, g_answer}, " ")), expected + " /a?b 900");
    }
    const std::vector<std::pair<std::string, std::string>> tails = {
        {R"("-")", "192.0.2.1 "},
        {R"("198.51.100.7, 10.0.0.1")", "198.51.100.7 "},
        {R"(rt=0.1 xff="2001:db8::7" host=a.example)", "2001:db8::7 a.example"},
        {R"("-" "a.example" 0.002)", "192.0.2.1 a.example"},
        {R"(310 0.010 [ns-svc-80] [] 10.0.0.5:80 900 0.010 200 abc)", "192.0.2.1 "},
        {R"(12 "web@docker" "http://10.0.0.5:80" 3ms)", "192.0.2.1 "}};
    for (const auto& [tail, expected] : tails)
    {
        CDN_CHECK_EQ(OnlyRecord(Join({g_plainLine, R"("-" "an \"agent\" b.example")", tail}, " ")),
                     expected + " /a?b 900");
    }
    CDN_CHECK_EQ(OnlyRecord("a.example " + g_plainLine + R"( "-" "x" "198.51.100.7")",
                            {"auto", {"host=-", "forwarded_for=-"}}),
                 "192.0.2.1  /a?b 900");
}

CDN_TEST("cdn-log-formats", "vendors' longer layouts")
{
    const std::string realTime =
        "0.002\t200\t900\tGET\thttps\ta.example\t/a?b\t310\tAMS1\tid\td.example\t0.002\tHTTP/"
        "2.0\tIPv4\tcurl\t-\t-\tb\tHit\t"
        "192.0.2.1\tTLSv1.3\tAES\tHit\t-\t-\ttext/css\t500\t-\t-\t4000";
    for (
        const std::string& line : std::vector<std::string>{
            "1706781600.120\t10.0.0.1\t" + realTime,
            "1706781600.120\t10.0.0.1\t198.51.100.9\t" + realTime,
            R"([2024-02-01T10:00:00.120Z] "GET /a?b HTTP/1.1" 200 - via_upstream - "-" 0 900 4 4 "-" "curl/8" "id" "a.example:80" "10.0.0.5:80" out|80||a 10.0.0.6:1 10.0.0.7:80 192.0.2.1:4000 - default)",
            R"(192.0.2.1:4000 [01/Feb/2024:10:00:00.120] fe be/s 0/0/1/9/10 200 +900 - - ---- 1/1/0/0/0 0/0 {a.example|Agent 1.0} {} "GET /a?b HTTP/1.1")",
            R"(2024-02-01T10:00:00.1Z lb 192.0.2.1:4000 10.0.0.5:80 0.1 0.1 0.1 200 200 0 900 "GET http://a.example:80/a?b HTTP/1.1" "curl/8" - -)",
            R"({"start_time":"2024-02-01T10:00:00Z","time":"2024-02-01T10:00:09Z",":authority":"a.example","x-envoy-origin-path":"/a?b","bytes_sent":900,"downstream_remote_address":"10.0.0.1:1","x-forwarded-for":"unknown, 192.0.2.1"})",
            R"({"ts":1706781600,"request":{"client_ip":"192.0.2.1","host":"a.example","uri":"/a?b","headers":{"Content-Length":["0"]}},"size":900,"resp_headers":{"Date":["Thu, 01 Feb 2024 10:00:09 GMT"]}})",
            R"({"time":1706781600,"remote_addr":"192.0.2.1","host":"a.example","uri":"/a","request":"GET /a?b HTTP/1.1","bytes":900})"})
    {
        CDN_CHECK_EQ(OnlyRecord(line), "192.0.2.1 a.example /a?b 900");
    }
}

CDN_TEST("cdn-log-formats", "a server's own format")
{
    const std::vector<std::pair<std::string, std::string>> logs = {
        {"log_format own escape=json '$time_local $remote_addr:$remote_port '\n  "
         "'${host}$uri$is_args$args $status $bytes_sent';",
         "01/Feb/2024:10:00:00 +0000 192.0.2.1:4000 a.example/a?b 200 900"},
        {R"($msec\t$http_x_forwarded_for\t$host\t$request\t$body_bytes_sent\t$upstream_addr)",
         "1706781600.120\t192.0.2.1, 10.0.0.1\ta.example\tGET /a?b HTTP/1.1\t900\t"},
        {"$http_x_forwarded_for $host $request $time_iso8601 $body_bytes_sent",
         "Feb  1 10:00:07 web1 nginx: 192.0.2.1, 10.0.0.1 a.example GET /a?b HTTP/1.1 "
         "2024-02-01T10:00:00Z 900"},
        {R"(LogFormat "%D %v:%p %h %t \"%{User-Agent}i\" \"%r\" %s %>s %O %b" own)",
         "7 a.example:443 192.0.2.1 " + g_when +
             R"( "an \" agent" "GET /a?b HTTP/1.1" 302 200 1200 900)"},
        {"%{%Y-%m-%d %T}t.%{msec_frac}t|%a|%{Host}i|%m|%U%q|%B|100%%",
         "2024-02-01 10:00:00.120|192.0.2.1|a.example|GET|/a?b|900|100%"}};
    for (const auto& [format, line] : logs)
    {
        CDN_CHECK_EQ(OnlyRecord(line, WithServerFormat(format)), "192.0.2.1 a.example /a?b 900");
    }
    CDN_CHECK_THROWS(ReadLogText(g_plainLine, WithServerFormat("%h %t %r")),
                     "no variable for the size");
    CDN_CHECK_THROWS(ReadLogText(g_plainLine, WithServerFormat("- - []")), "single quotes");
    CDN_CHECK_THROWS(ReadLogText(g_plainLine, WithServerFormat("$msec|$uri|$bytes_sent")),
                     "text:1:");
}

CDN_TEST("cdn-log-formats", "columns by number, whatever separates them")
{
    for (const char* separator : {",", ";", "\t", "|", " ", "\x01", "^"})
    {
        const std::string row = Join(
            {"\"Kit/1 (a; b, c|d)\"", "1706781600", "192.0.2.1:80", "\"GET /a?b HTTP/1.1\"", "900"},
            separator);
        CDN_CHECK_EQ(OnlyRecord(row, {"auto", {"time=2", "client=3", "url=4", "size=5"}}),
                     "192.0.2.1  /a?b 900");
    }
    CDN_CHECK_EQ(OnlyRecord(g_plainLine, {"auto", {"client=1", "time=4", "url=5", "size=7"}}),
                 "192.0.2.1  /a?b 900");
    CDN_CHECK_EQ(
        OnlyRecord("at,what,amount\n1706781600,/a,9", {"auto", {"time=1", "url=2", "size=3"}}),
        "  /a 9");
    CDN_CHECK_EQ(OnlyRecord("host,time,url,bytes\n192.0.2.1,1706781600,/a,9"), "192.0.2.1  /a 9");
}

CDN_TEST("cdn-log-formats", "rows that are not 'time id size' are refused with a proposal")
{
    CDN_CHECK_THROWS(
        ReadLogText("1706781600 192.0.2.1 200 5000 /a\n"),
        "1='1706781600' 2='192.0.2.1' 3='200' 4='5000' 5='/a'. Say which column is which, "
        "as in --columns time=1,url=5,status=3,size=4,client=2");
    for (const char* text : {"0;k;9;5000;1;get;0\n",
                             "1,/a,900,404\n2,/b,900,200\n",
                             "1706781600,GET,900\n",
                             "7 1706781600 900\n3 1706781601 50\n",
                             "7,900,1\n3,50,2\n7,900,3\n",
                             "size,thing,when\n900,7,1\n950,8,2\n"})
    {
        CDN_CHECK_THROWS(ReadLogText(text), "--columns");
    }
    CDN_CHECK_THROWS(ReadLogText("2024/02/01 10:00:00 [error] 31#31: open() failed\n"),
                     "error log");
    CDN_CHECK_THROWS(ReadLogText(R"({"ts":1,"url":"/a","octets":9})"),
                     "size=NAME. Found: time from 'ts'");
    CDN_CHECK_THROWS(ReadLogText(R"([{"ts":1,"url":"/a","size":9},{"ts":2,)"), "cut short");
}

CDN_TEST("cdn-log-formats", "a field that may be missed is pointed out")
{
    const AccessLog log =
        ReadLogText("time,url,size,ip,result_code\n1,/a,9,10.0.0.1,200\n2,/a,9,10.0.0.1,404\n");
    CDN_CHECK(Mentions(log.Warnings(), "'result_code' looks like the status"));
    CDN_CHECK(Mentions(log.Warnings(), "no field gives the status"));
    CDN_CHECK(Mentions(log.Warnings(), "the one client") && !Mentions(log.Warnings(), "10.0.0.1"));
    CDN_CHECK_EQ(DescribeFieldUse(log.FieldUse()),
                 "time from 'time', url from 'url', size from 'size', client from 'ip', times in "
                 "s; not used: 'result_code'");
}

CDN_TEST("cdn-log-formats", "objects, clients and bytes agree with a literal count")
{
    Random random(4);
    for (int round = 0; round < 40; ++round)
    {
        LogOptions options;
        options.ignoreQuery = round % 2 == 0;
        std::string text = "time,client,host,path,query,status,size\n0,c0,h0.example,/0,,200,1\n";
        std::vector<std::array<std::string, 3>> lines = {{"c0", "h0/0", "1"}};
        std::set<std::string> sized = {"h0/0"};
        for (int line = 0; line < 30; ++line)
        {
            const auto draw = [&](uint64_t count) { return std::to_string(random.Index(count)); };
            const std::string host = draw(1 + round % 3);
            const std::string path = "/" + draw(8);
            const std::string query = draw(2);
            const bool hasBody = random.Chance(0.4);
            lines.push_back({"c" + draw(20),
                             Join({"h", host, path, options.ignoreQuery ? "" : query}, ""),
                             hasBody ? "7" : "0"});
            sized.insert(hasBody ? lines.back()[1] : "h0/0");
            text += Join({"1",
                          lines.back()[0],
                          (random.Chance(0.5) ? "h" : "H") + host + ".example:80",
                          path,
                          query,
                          hasBody ? "200" : "304",
                          lines.back()[2]},
                         ",") +
                    "\n";
        }
        std::set<std::string> clients;
        uint64_t requests = 0;
        uint64_t bytes = 0;
        for (const auto& [client, object, size] : lines)
        {
            if (sized.count(object) > 0)
            {
                clients.insert(client);
                ++requests;
                bytes += std::stoul(size);
            }
        }
        const AccessLog log = ReadLogText(text, options);
        CDN_CHECK_EQ(log.GetCatalogue()->Count(), sized.size());
        CDN_CHECK_EQ(log.ClientCount(), clients.size());
        CDN_CHECK_EQ(log.LoggedBytes(), bytes);
        CDN_CHECK_EQ(Drain(OpenLogRequests(log)).size(), requests);
        CDN_CHECK_EQ(log.GetCatalogue()->Url(0),
                     round % 3 == 0 ? std::string("/0") : "http://h0.example/0");
    }
}

CDN_TEST("cdn-log-formats", "referrers link the pages of several hosts")
{
    const AccessLog log = ReadLogText(
        "time,host,url,size,referer\n1,a.example,/,1,-\n2,b.example,/,1,https://a.example/\n"
        "3,a.example,/x,1,https://search.example/\n");
    const auto found = SiteFromReferrers(log);
    CDN_CHECK(found && found->site.Out().pages == std::vector<ObjectId>{1});
}

CDN_TEST("cdn-log-formats", "requests keep their ranges, conditions and marks, also when written")
{
    const AccessLog log = ReadLogText("time,client,url,status,size,range,cache_status\n"
                                      "1,a,/f,206,1300,bytes 2000-2999/9000,MISS\n"
                                      "2,a,/f,206,500,bytes=8500-,HIT\n"
                                      "3,a,/f,206,100,bytes=0-99999,HIT\n"
                                      "4,a,/f,304,0,-,BYPASS\n"
                                      "5,a,/f,200,8990,-,HIT\n"
                                      "6,a,/f,200,70,-,HIT\n"
                                      "7,a,/f,206,4000,-,HIT\n"
                                      "8,b,/f,206,4000,-,HIT\n"
                                      "9,a,/f,206,4000,-,HIT\n"
                                      "10,a,/f,206,4000,-,HIT\n"
                                      "11,a,/f,206,4000,-,HIT\n"
                                      "12,a,/api,200,50,-,PASS-CLUSTER\n");
    const std::string expected =
        "2000+1000 8500+500 0+100 0+0cu 0+0 0+70 0+4000 0+4000 4000+4000 5000+4000 0+4000 0+0u ";
    CDN_CHECK_EQ(Transfers(log), expected);
    CDN_CHECK_EQ(log.GetCatalogue()->Size(0), 9000);
    std::ostringstream out;
    WriteLog(out, *OpenLogRequests(log), *log.GetCatalogue(), "jsonl");
    CDN_CHECK_EQ(Transfers(ReadLogText(out.str())), expected);
}

CDN_TEST("cdn-log-formats", "a cache status that is switched off leaves the other marks")
{
    const LogOptions off{"auto", {"cache_status=-"}};
    const std::string table = "time,url,size,cache_status,cacheable\n1,/a,9,PASS,1\n2,/b,9,HIT,0\n";
    CDN_CHECK_EQ(Transfers(ReadLogText(table)), "0+0u 0+0u ");
    CDN_CHECK_EQ(Transfers(ReadLogText(table, off)), "0+0 0+0u ");
    const std::string line = g_plainLine + R"( "-" "curl" BYPASS)";
    CDN_CHECK_EQ(Transfers(ReadLogText(line)), "0+0u ");
    CDN_CHECK_EQ(Transfers(ReadLogText(line, off)), "0+0 ");

    LineReader lines = LineReader::FromBytes("log", table);
    const auto parser = MakeLogParser(lines, off);
    LogRecord record;
    CDN_CHECK(parser->Next(record));
    CDN_CHECK_EQ(Join(parser->FieldUse().warnings, "; "), std::string());
}

CDN_TEST("cdn-log-formats", "fields of Common Log Format can be switched off")
{
    const std::string line = "192.0.2.1 - - " + g_when + R"( "GET /a HTTP/1.1" 404 9 "/b" "curl")";
    LineReader lines = LineReader::FromBytes("log", line);
    const auto parser = MakeLogParser(lines, {"auto", {"client=-", "status=-", "referrer=-"}});
    LogRecord record;
    CDN_CHECK(parser->Next(record));
    CDN_CHECK(record.AsksForObject() && record.client.empty() && record.referrer.empty());
    CDN_CHECK(!parser->FieldUse().Has("client") && !parser->FieldUse().Has("status"));
    const LogOptions sizeless{"clf", {"size=-"}};
    CDN_CHECK_THROWS(ReadLogText(line, sizeless), "without its size");
}
