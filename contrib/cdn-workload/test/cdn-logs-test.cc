// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-requests-test.h"

#include "ns3/cdn-log-workload.h"
#include "ns3/cdn-log-writer.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-referrer-site.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-timestamp.h"

#include <algorithm>
#include <sstream>

using namespace ns3::cdn;

namespace
{

constexpr int64_t BILLION = 1000000000;

std::shared_ptr<const AccessLog>
LogOf(const std::string& text, const LogOptions& options = {})
{
    return std::make_shared<AccessLog>(std::vector{test::WriteFile("log", text)}, options);
}

/// "seconds url size|" for every request.
std::string
Listed(const AccessLog& log, const std::unique_ptr<RequestStream>& requests)
{
    std::string all;
    for (const Request& request : Drain(requests))
    {
        all += FormatNumber(static_cast<double>(request.timeNs) / 1e9) + " " +
               log.GetCatalogue()->Url(request.object) + " " +
               std::to_string(log.GetCatalogue()->Size(request.object)) + "|";
    }
    return all;
}

std::string
Listed(const std::shared_ptr<const AccessLog>& log)
{
    return Listed(*log, OpenLogRequests(*log));
}

std::string
CommonLine(const std::string& rest)
{
    return "10.0.0.1 - - [01/Feb/2024:10:00:00 +0000] " + rest + "\n";
}

} // namespace

CDN_TEST("cdn-logs", "dates agree with the C library's calendar")
{
    Random random(1);
    for (int round = 0; round < 3000; ++round)
    {
        const int64_t time = static_cast<int64_t>(random.Index(7000000000)) * BILLION;
        CDN_CHECK_EQ(ParseDateTime(FormatLogTime(time)).value_or(-1), time);
        CDN_CHECK_EQ(ParseDateTime(FormatIsoTime(time)).value_or(-1), time);
    }
    for (const char* text : {"01/Feb/2024:05:00:00 -0500",
                             "2024-02-01T15:30:00+05:30",
                             "2024/02/01 10:00",
                             "1.2.2024 10:00:00 UTC",
                             "1 February 2024 11:00:00+01",
                             "1706781600",
                             "1706781600000",
                             "1706781600000000000",
                             "1.7067816e9"})
    {
        const test::Context context(text);
        CDN_CHECK_EQ(TimestampReader().Read(text).value_or(-1), 1706781600 * BILLION);
    }
    CDN_CHECK_EQ(TimestampReader().Read("1706781600.000000001").value_or(0) % BILLION, 1);
    CDN_CHECK_EQ(TimestampReader("ms").Read("1.5").value_or(0), 1500000);
    for (const char* text :
         {"01/02/2024", "2023-02-29", "2024-13-01", "2024-02-01T24:00", "-1", ""})
    {
        CDN_CHECK(!TimestampReader().Read(text));
    }
}

CDN_TEST("cdn-logs", "every format gives the same requests")
{
    const std::vector<std::pair<std::string, std::string>> logs = {
        {"clf",
         "a.example - Jo Doe [01/Feb/2024:11:00:00 +0100] \"GET /a?b HTTP/1.1\" 200 900 \"-\" "
         "\"x\" 7\n"
         "::1 - - [2024-02-01T10:00:02Z] \"GET /a?b\" 304 -\n"},
        {"squid",
         "1706781600.000     12 10.0.0.1 TCP_MISS/200 900 GET /a?b - DIRECT/10.1.1.1 text/html\n"
         "1706781602.000      0 10.0.0.1 TCP_IMS_HIT/304 210 GET /a?b - NONE/- -\n"},
        {"w3c",
         "#Fields: date time cs-method cs-uri-stem cs-uri-query sc-status sc-bytes\n"
         "2024-02-01 10:00:00 GET /a b 200 900\n#Date: 2024-02-01 10:00:01\n"
         "#Fields: sc-bytes time cs-uri sc-status\n5\t10:00:02\t/a?b\t206\n"},
        {"jsonl",
         R"({"ts":1706781600,"request":{"method":"GET","uri":"\/a?\u0062"},"size":900,"status":200})"
         "\n"
         R"({"id":4,"request":"GET /a?b HTTP/2","time_local":"01/Feb/2024:10:00:02 +0000","x":[]})"},
        {"trace", "1706781600 /a?b 900 extra\n1706781602 /a?b 900\n"},
        {"csv", "1706781600,/a?b,900\n1706781602,/a?b,900\n"},
        {"csv",
         "Export\nDate;Time;URL;Size (kB)\n1.2.2024;10:00:00;/a?b;0,9\n1.2.2024;10:00:02;/a?b;\n"},
        {"csv", "bytes\ttime_ms\tpath\n900\t1706781600000\t/a?b\n9.0e2\t1706781602000\t/a?b\n"},
    };
    for (const auto& [format, text] : logs)
    {
        const test::Context context(text);
        const auto log = LogOf(text);
        CDN_CHECK_EQ(log->Files()[0].format, format);
        CDN_CHECK_EQ(log->StartNs(), 1706781600 * BILLION);
        CDN_CHECK_EQ(Listed(log), "0 /a?b 900|2 /a?b 900|");
    }
    CDN_CHECK_EQ(Listed(LogOf("n,at,what\n7,1,/a\n", {"auto", {"time=at", "url=what", "size=1"}})),
                 "0 /a 7|");
    CDN_CHECK_EQ(Listed(LogOf("/a 7 1\n", {"auto", {"time=3", "url=1", "size=2"}})), "0 /a 7|");
    CDN_CHECK_EQ(Listed(LogOf(R"({"a":{"b":1},"url":"/a","size":7})", {"auto", {"time=a.b"}})),
                 "0 /a 7|");
}

CDN_TEST("cdn-logs", "lines are requests or are skipped for one reason")
{
    std::string text = "junk\n";
    for (const char* rest : {R"("GET /a HTTP/1.0" 304 0)",
                             R"("GET /a HTTP/1.0" 200 10)",
                             R"("GET /a HTTP/1.0 200 30)",
                             R"("GET /a HTTP/1.0" 206 99)",
                             R"("GET /b "c" d HTTP/1.0" 200 5)",
                             R"("GET /never HTTP/1.0" 304 0)",
                             R"("GET /empty HTTP/1.0" 200 -)",
                             R"("GET /a HTTP/1.0" 404 500)",
                             R"("POST /a HTTP/1.0" 200 500)",
                             R"("-" 408 -)",
                             R"("GET /a HTTP/1.0" 20)"})
    {
        text += CommonLine(rest);
    }
    const auto log = LogOf(text);
    CDN_CHECK_EQ(Listed(log), "0 /a 30|0 /a 30|0 /a 30|0 /a 30|0 /b \"c\" d 5|");
    CDN_CHECK_EQ(log->RequestedBytes(), 125);
    CDN_CHECK_EQ(DescribeSkipped(log->Skipped()),
                 "2 malformed, 2 not GET, 1 with another status, 2 for URLs without a size");
    CDN_CHECK(log->Warnings().at(0).find("log:1:") != std::string::npos);
}

CDN_TEST("cdn-logs", "a log that yields nothing or is mostly junk is refused")
{
    CDN_CHECK_THROWS(LogOf(""), "no GET request");
    CDN_CHECK_THROWS(LogOf("some words\n"), "no log format");
    CDN_CHECK_THROWS(LogOf(CommonLine(R"("GET /a" 404 1)")), "1 with another status");
    CDN_CHECK_THROWS(LogOf(CommonLine(R"("GET /a" 200 1)") + "x\ny\n"),
                     "log:2: this is the first of 2");
    CDN_CHECK_THROWS(LogOf("#Fields: date time cs-uri-stem sc-status\n"), "Bytes Sent");
    CDN_CHECK_THROWS(LogOf("time,url,size,method\n1,/a,1,GET.\n"), "method is not a word");
    CDN_CHECK_THROWS(LogOf("time,url\n1,/a\n"), "no 'size' column");
    CDN_CHECK_THROWS(LogOf("time,url,size\n01/02/2024,/a,1\n"), "year first");
    CDN_CHECK_THROWS(LogOf("time,url,size\n1,/a,1\n", {"auto", {"client=who"}}), "client=who");
    CDN_CHECK_THROWS(LogOf("{\"a\":" + std::string(100000, '[') + "}\n"), "not one JSON object");
}

CDN_TEST("cdn-logs", "written logs read back exactly")
{
    Random random(2);
    Catalogue catalogue;
    for (const char* url : {"/a,b;c", "#7", "http://é.example/?q='x'&y=[1]", "12"})
    {
        catalogue.Add(url, 1 + random.Index(10 * BILLION));
    }
    for (const std::string& format : WritableLogFormats())
    {
        const test::Context context(format);
        std::vector<Request> written;
        for (int64_t time = 0; written.size() < 300;)
        {
            const auto group = static_cast<uint32_t>(format == "trace" ? 0 : random.Index(5));
            const auto object = written.size() < 4 ? written.size() : random.Index(4);
            written.push_back({time, group, static_cast<ObjectId>(object)});
            time += static_cast<int64_t>(format == "clf" ? random.Index(3) * BILLION
                                                         : random.Index(1000 * BILLION));
        }
        std::ostringstream out;
        WriteLog(out, *ListedWorkload(5, written).Open(), catalogue, format);
        const auto log = LogOf(out.str());
        CDN_CHECK(Drain(OpenLogRequests(*log, format == "trace" ? 1 : 5)) == written);
        for (ObjectId object = 0; object < 4; ++object)
        {
            CDN_CHECK_EQ(log->GetCatalogue()->Url(object), catalogue.Url(object));
            CDN_CHECK_EQ(log->GetCatalogue()->Size(object), catalogue.Size(object));
        }
    }
}

CDN_TEST("cdn-logs", "disordered and overlapping files merge as a stable sort does")
{
    Random random(3);
    for (int round = 0; round < 30; ++round)
    {
        std::vector<std::string> paths;
        std::vector<std::pair<uint64_t, std::string>> lines;
        for (int file = 0; file < 4; ++file)
        {
            std::string text;
            const uint64_t start = random.Index(60);
            const uint64_t disorder = 1 + random.Index(10);
            for (uint64_t line = 0; line < 50; ++line)
            {
                lines.emplace_back(start + line / 2 + random.Index(disorder),
                                   std::to_string(lines.size()));
                text += std::to_string(lines.back().first) + " " + lines.back().second + " 1\n";
            }
            paths.push_back(test::WriteFile("part" + std::to_string(file), text));
        }
        std::stable_sort(lines.begin(), lines.end(), [](auto& a, auto& b) {
            return a.first < b.first;
        });
        std::string expected;
        for (const auto& [time, url] : lines)
        {
            expected += std::to_string(time - lines[0].first) + " " + url + " 1|";
        }
        CDN_CHECK_EQ(Listed(std::make_shared<AccessLog>(paths)), expected);
    }
}

CDN_TEST("cdn-logs", "a log may grow between readings but not shrink")
{
    const auto log = LogOf("1 a 1\n2 b 1\n");
    test::WriteFile("log", "1 a 1\n2 b 1\n3 a 1\n");
    CDN_CHECK_EQ(Listed(log), "0 a 1|1 b 1|");
    test::WriteFile("log", "1 a 1\n");
    CDN_CHECK_THROWS(Listed(log), "lost lines");
    test::WriteFile("log", "1 a 1\n2 c 1\n");
    CDN_CHECK_THROWS(Listed(log), "has changed");
}

CDN_TEST("cdn-logs", "a window is cut, spread and sped up")
{
    const auto log = LogOf("100 a 1\n110 b 1\n110 c 1\n114 d 1\n120 e 1\n");
    LogReplaySettings settings;
    settings.fromNs = 10 * BILLION;
    settings.untilNs = 20 * BILLION;
    settings.speedup = 2;
    const LogWorkload window(log, settings);
    CDN_CHECK_EQ(window.RequestCount(), 3);
    CDN_CHECK_EQ(Listed(*log, window.Open()), "0 b 1|0.25 c 1|2 d 1|");
    CDN_CHECK_EQ(Listed(*log, window.OpenEarlier()), "0 a 1|");
    settings.spread = false;
    settings.requests = 2;
    CDN_CHECK_EQ(Listed(*log, LogWorkload(log, settings).Open()), "0 b 1|0 c 1|");
    settings.fromNs = 15 * BILLION;
    CDN_CHECK_THROWS(LogWorkload(log, settings), "no request falls in the window");
    CDN_CHECK_THROWS(LogWorkload(log, {}).OpenEarlier(), "earlier period");
}

CDN_TEST("cdn-logs", "clients are grouped by network or domain")
{
    const std::vector<std::vector<std::string>> cases = {
        {"192.0.2.77", "192.0.2.0/24", "192.0.0.0/16"},
        {"192.0.2.1:443", "192.0.2.0/24", "192.0.0.0/16"},
        {"::FFFF:192.0.2.1", "192.0.2.0/24", "192.0.0.0/16"},
        {"[2001:db8:1:2::9]:80", "2001:db8:1::/48", "2001:db8::/32"},
        {"PC7.cs.Example.org", "cs.example.org", "example.org"},
        {"www.example.co.uk", "example.co.uk", "example.co.uk"},
        {"example.org", "example.org", "example.org"}};
    for (const auto& names : cases)
    {
        CDN_CHECK_EQ(ClientCluster(names[0], ClientGrouping::NETWORK), names[1]);
        CDN_CHECK_EQ(ClientCluster(names[0], ClientGrouping::DOMAIN_NAME), names[2]);
    }
    std::vector<int> sizes(4);
    for (int network = 0; network < 2000; ++network)
    {
        const std::string prefix =
            "10." + std::to_string(network / 250) + "." + std::to_string(network % 250);
        const uint32_t group = GroupOfClient(prefix + ".1", ClientGrouping::NETWORK, 4);
        CDN_CHECK_EQ(GroupOfClient(prefix + ".200", ClientGrouping::NETWORK, 4), group);
        ++sizes[group];
    }
    CDN_CHECK_LT(420, *std::min_element(sizes.begin(), sizes.end()));
}

CDN_TEST("cdn-logs", "referrers on the site's own host become links")
{
    const auto referred = [](const std::string& url, const std::string& referrer) {
        return CommonLine("\"GET " + url + " HTTP/1.1\" 200 1 \"" + referrer + "\" \"x\"");
    };
    const auto log = LogOf(referred("/", "-") + referred("/a", "https://www.example.org") +
                           referred("/b", "http://example.org:80/a?utm=1#top") +
                           referred("/b", "https://search.example/") +
                           referred("/b", "https://example.org/unknown"));
    const auto linksFor = [&](const std::vector<std::string>& hosts) {
        const auto found = SiteFromReferrers(*log, hosts);
        return found ? found->site.Out().pages : std::vector<ObjectId>{};
    };
    CDN_CHECK(linksFor({}) == std::vector<ObjectId>{1, 2});
    CDN_CHECK(linksFor({"search.example"}) == std::vector<ObjectId>{2});
    CDN_CHECK(linksFor({"other.example"}).empty());
}

CDN_TEST("cdn-logs", "the NASA log has its published counts")
{
    const AccessLog log({test::PublicData("log/nasa-aug95.log")});
    CDN_CHECK_EQ(log.RequestCount(), 19508);
    CDN_CHECK_EQ(log.GetCatalogue()->Count(), 1510);
    CDN_CHECK_EQ(log.RequestedBytes(), 375238777);
    const SkippedLines& skipped = log.Skipped();
    CDN_CHECK_EQ(skipped.malformed + skipped.method + skipped.status + skipped.noSize,
                 20000 - 19508);
    CDN_CHECK_EQ(Drain(OpenLogRequests(log, 20)).size(), 19508);
}
