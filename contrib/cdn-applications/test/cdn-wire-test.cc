// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-digest.h"
#include "ns3/cdn-dns-message.h"
#include "ns3/cdn-http-message.h"
#include "ns3/cdn-icp-message.h"
#include "ns3/cdn-object-fields.h"
#include "ns3/cdn-test.h"

#include <cmath>
#include <numeric>

namespace ns3::cdn
{

using namespace std::string_literals;

CDN_TEST("cdn-wire", "a head is written as RFC 9112 has it, and a value cannot add a field")
{
    HttpMessage response = HttpMessage::Response(200);
    response.Add("Via", "a\r\nEvil: 1").SetVirtualBody(uint64_t{1} << 40).keepAlive = false;
    CDN_CHECK_EQ(response.FormatHead(),
                 "HTTP/1.1 200 OK\r\nVia: a  Evil: 1\r\nContent-Type: application/octet-stream\r\n"
                 "Content-Length: 1099511627776\r\nConnection: close\r\n\r\n");
    const auto parsed = ParseHttpHead(HttpMessage::Kind::RESPONSE, response.FormatHead()).value();
    CDN_CHECK(parsed.status == 200 && !parsed.keepAlive && parsed.Get("evil").empty());
    CDN_CHECK_EQ(parsed.bodySize, response.bodySize);
}

CDN_TEST("cdn-wire", "typed fields are written as text, and read back from it")
{
    HttpMessage request = HttpMessage::Request("GET", ObjectName{7, "/a b"});
    request.onlyIfCached = request.keepsCopy = true;
    request.ifNoneMatch = 3;
    request.range = {5, 9};
    request.avoid = {{Role::SURROGATE, 1}, {Role::SURROGATE, 4}};
    CDN_CHECK_EQ(
        request.FormatHead(),
        "GET /7/a%20b HTTP/1.1\r\nCache-Control: only-if-cached\r\nIf-None-Match: \"v3\"\r\n"
        "X-Cdn-Keeps-Copy: 1\r\nX-Cdn-Avoid: surrogate:1 surrogate:4\r\nRange: bytes=5-9\r\n\r\n");
    HttpMessage response = HttpMessage::Response(206);
    response.object = ObjectName{7};
    response.location.emplace(Ipv4Address("10.0.0.2"), 8080);
    response.version = response.maxAge = response.load = 2;
    response.age = 1;
    response.isRevalidated = true;
    response.range = {5, 9};
    response.completeLength = 20;
    response.servedBy = {Role::ORIGIN, 0};
    response.via = {std::nullopt, HostId{Role::SURROGATE, 2}};
    request.object->url = "";
    for (const HttpMessage& message : {request, response})
    {
        const auto kind =
            message.status == 0 ? HttpMessage::Kind::REQUEST : HttpMessage::Kind::RESPONSE;
        HttpMessage parsed = ParseHttpHead(kind, message.FormatHead()).value();
        parsed.target.clear();
        parsed.fields.clear();
        CDN_CHECK_EQ(parsed.FormatHead(), message.FormatHead());
    }
}

CDN_TEST("cdn-wire", "a head whose body cannot be delimited or held is refused")
{
    for (const char* head : {"GET\r\n\r\n",
                             "GET / HTTP/9\r\n\r\n",
                             "PUT / HTTP/1.1\r\nContent-Length: -1\r\n\r\n",
                             "PUT / HTTP/1.1\r\nContent-Length: 99999999999\r\n\r\n",
                             "PUT / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n"})
    {
        const test::Context context(head);
        CDN_CHECK(!ParseHttpHead(HttpMessage::Kind::REQUEST, head));
    }
    CDN_CHECK(!ParseHttpHead(HttpMessage::Kind::RESPONSE, "HTTP/1.1 200 OK\r\n\r\n"));
}

CDN_TEST("cdn-wire", "a DNS response has the layout of RFC 1035, and no part of it parses")
{
    const std::string bytes = "\x12\x34\x84\0\0\1\0\1\0\0\0\0"
                              "\1a\2bc\0\0\1\0\1"
                              "\xc0\x0c\0\1\0\1\0\0\0\x1e\0\4\x0a\0\0\x07"s;
    const DnsMessage message = DnsMessage::Parse(bytes).value();
    CDN_CHECK(message.id == 0x1234 && message.isResponse && message.name == "a.bc");
    CDN_CHECK(message.ttlSeconds == 30 && message.addresses == std::vector<uint32_t>{0x0a000007});
    CDN_CHECK_EQ(message.Format(), bytes);
    for (std::size_t length = 0; length < bytes.size(); ++length)
    {
        CDN_CHECK(!DnsMessage::Parse(bytes.substr(0, length)));
    }
}

CDN_TEST("cdn-wire", "an ICP query has the layout of RFC 2186, and no part of it parses")
{
    const std::string bytes = "\1\2\0\x1b\0\0\0\x09"s + std::string(16, '\0') + "/x\0"s;
    CDN_CHECK_EQ((IcpMessage{IcpMessage::Opcode::QUERY, 9, "/x"}.Format()), bytes);
    CDN_CHECK_EQ(IcpMessage::Parse(bytes).value().url, "/x");
    for (std::size_t length = 0; length < bytes.size(); ++length)
    {
        CDN_CHECK(!IcpMessage::Parse(bytes.substr(0, length)));
    }
}

CDN_TEST("cdn-wire", "a digest has no false miss, and false hits at the rate of the Bloom formula")
{
    std::vector<ObjectId> objects(5000);
    std::iota(objects.begin(), objects.end(), 0);
    const Digest digest = Digest::Parse(Digest(objects, 8).GetBytes()).value();
    const int strangers = 100000;
    double falseHits = 0;
    for (ObjectId object = 0; object < objects.size() + strangers; ++object)
    {
        CDN_CHECK(object >= objects.size() || digest.MayContain(object));
        falseHits += object >= objects.size() && digest.MayContain(object) ? 1 : 0;
    }
    CDN_CHECK_NEAR(falseHits / strangers, std::pow(1 - std::exp(-6.0 / 8), 6), 0.003);
}

CDN_TEST("cdn-wire", "any URL gives a safe path that names its object")
{
    Catalogue catalogue;
    catalogue.Add("http://x.example/a b\r\n\xc3\xa9", 10);
    CDN_CHECK_EQ(ObjectPath(catalogue, 0), "/0/x.example/a%20b%0D%0A%C3%A9");
    CDN_CHECK_EQ(ParseObjectPath(catalogue, "http://host:80" + ObjectPath(catalogue, 0)), 0U);
    CDN_CHECK(!ParseObjectPath(catalogue, "/1/") && !ParseObjectPath(catalogue, "/4294967296/"));
    CDN_CHECK_EQ(ParseRange("bytes=2-99", 10).value().last, 9);
    CDN_CHECK(!ParseRange("bytes=10-", 10));
}

} // namespace ns3::cdn
