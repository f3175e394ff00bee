// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-star-network.h"

#include "ns3/boolean.h"
#include "ns3/cdn-dns-message.h"
#include "ns3/cdn-icp-message.h"
#include "ns3/cdn-test.h"
#include "ns3/socket.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::cdn
{

namespace
{

/// Sends raw bytes to a server at time zero, ends in the given way after a while, and keeps what
/// comes back.
class RawTalker
{
  public:
    RawTalker(const Ptr<Node>& node,
              const InetSocketAddress& server,
              const std::string& bytes,
              Ending ending,
              double endSeconds)
        : m_socket(Socket::CreateSocket(node, TcpSocketFactory::GetTypeId()))
    {
        m_socket->SetRecvCallback(MakeCallback(&RawTalker::Receive, this));
        Simulator::Schedule(MilliSeconds(1), [this, server, bytes] {
            m_socket->Connect(server);
            m_socket->Send(reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size(), 0);
        });
        Simulator::Schedule(Seconds(endSeconds), [this, ending] { EndSocket(m_socket, ending); });
    }

    std::string received;

  private:
    void Receive(Ptr<Socket> socket)
    {
        std::string bytes(socket->GetRxAvailable(), '\0');
        socket->Recv(reinterpret_cast<uint8_t*>(bytes.data()), bytes.size(), 0);
        received += bytes;
    }

    Ptr<Socket> m_socket;
};

/// The text with a few bytes changed, or cut short.
std::string
Damaged(std::string text, Random& random)
{
    for (uint64_t changes = random.Index(4); changes > 0; --changes)
    {
        text[random.Index(text.size())] = static_cast<char>(random.Index(256));
    }
    return random.Chance(0.3) ? text.substr(0, 1 + random.Index(text.size())) : text;
}

} // namespace

CDN_TEST("cdn-failures", "a stranger's requests get the status that they deserve")
{
    StarNetwork star({10});
    star.Install("dns");
    const std::vector<std::pair<std::string, std::string>> cases{
        {"GET /0/ HTTP/1.0\r\n\r\n", "200"},
        {"GET /7/ HTTP/1.1\r\n\r\nGET /7/ HTTP/1.1\r\n\r\n", "404"},
        {"\x16\x03\x01 no http\r\n\r\n", "400"},
        {"GET /0/ HTTP/1.1\r\nX: " + std::string(20000, 'x'), "400"},
        {"DELETE /0/ HTTP/1.1\r\nETag: \"v9\"\r\n\r\n", "403"},
    };
    std::list<RawTalker> talkers;
    for (const auto& [request, status] : cases)
    {
        talkers.emplace_back(star.stranger,
                             star.cdn.GetDirectory()->AddressOf({Role::SURROGATE, 0}),
                             request,
                             Ending::GRACEFUL,
                             3);
    }
    CDN_CHECK_EQ(star.Run({{5, 0}})[0].outcome, Outcome::OK);
    auto talker = talkers.begin();
    for (const auto& [request, status] : cases)
    {
        CDN_CHECK_EQ(talker++->received.substr(0, 12), "HTTP/1.1 " + status);
    }
    const std::string& pipelined = std::next(talkers.begin())->received;
    CDN_CHECK(pipelined.rfind("HTTP/1.1 404") > 0);
    CDN_CHECK_EQ(star.SurrogateTotals().malformed, 2);
}

CDN_TEST("cdn-failures", "servers go on through damaged messages and connections ended midway")
{
    StarNetwork star({300000, 10});
    star.Install("dns");
    star.cdn.GetDirectory()->SetMissRoute(MissRoute::HIERARCHY, {{NO_STORE}, {}});
    const Directory& directory = *star.cdn.GetDirectory();
    const std::vector<std::string> requests{
        "GET /0/ HTTP/1.1\r\nRange: bytes=5-\r\n\r\n",
        "PUT /1/ HTTP/1.1\r\nETag: \"v1\"\r\nContent-Length: 10\r\n\r\n0123456789",
        "POST /subscriptions HTTP/1.1\r\nContent-Length: 8\r\n\r\n0 0\n1 -\n",
        "POST /digest HTTP/1.1\r\nContent-Length: 3\r\n\r\n\x02xy",
        "POST /report HTTP/1.1\r\nX-Cdn-Load: 5\r\n\r\n",
    };
    DnsMessage query;
    query.name = SITE_HOST;
    Random random(1);
    std::list<RawTalker> talkers;
    DatagramPort port(star.stranger, UdpSocketFactory::GetTypeId(), 0, [](auto... /*ignored*/) {});
    for (int i = 0; i < 150; ++i)
    {
        // A surrogate's node is trusted, so its messages reach further than the stranger's.
        const HostId server{static_cast<Role>(random.Index(3)), 0};
        const bool fromInside = server.role != Role::SURROGATE && random.Chance(0.5);
        talkers.emplace_back(fromInside ? star.surrogate : star.stranger,
                             directory.AddressOf(server),
                             Damaged(requests[random.Index(requests.size())], random),
                             static_cast<Ending>(random.Index(3)),
                             random.Uniform(0.002, 0.3));
        Simulator::Schedule(MilliSeconds(1 + i), [&] {
            port.Send(Damaged(query.Format(), random),
                      {directory.AddressOf({Role::REDIRECTOR, 0}).GetIpv4(), DnsMessage::PORT});
            port.Send(Damaged(IcpMessage{IcpMessage::Opcode::QUERY, 1, "/1/"}.Format(), random),
                      {directory.AddressOf({Role::SURROGATE, 0}).GetIpv4(), IcpMessage::PORT});
        });
    }
    uint32_t loadAfterwards = UINT32_MAX;
    Simulator::Schedule(Seconds(99), [&] {
        loadAfterwards =
            star.cdn.GetSurrogates()[0]->GetLoad() + star.cdn.GetOrigins()[0]->GetLoad();
    });
    for (const auto& record : star.Run({{0.1, 0}, {100, 1}}))
    {
        CDN_CHECK(record.outcome == Outcome::OK && record.attempts == 1);
    }
    CDN_CHECK_EQ(loadAfterwards, 0);
    CDN_CHECK_LT(20, star.SurrogateTotals().malformed);
    CDN_CHECK_LT(20, star.cdn.GetRedirector()->GetTotals().malformed);
}

CDN_TEST("cdn-failures", "a client names what was wrong with a server's answer")
{
    using Answer = std::function<void(const HttpReply&)>;
    const std::vector<std::pair<Answer, Outcome>> cases{
        {[](const HttpReply& reply) { reply.Send(HttpMessage::Response(200).SetVirtualBody(9)); },
         Outcome::BAD_RESPONSE},
        {[](const HttpReply& reply) { reply.Send(HttpMessage::Response(12345)); },
         Outcome::BAD_RESPONSE},
        {[](const HttpReply& reply) { reply.Send(HttpMessage::Response(404)); },
         Outcome::NOT_FOUND},
        {[](const HttpReply& reply) {
             reply.Start(HttpMessage::Response(200).SetVirtualBody(10), 5);
         },
         Outcome::TIMEOUT},
        {[](const HttpReply& reply) { reply.Abort(); }, Outcome::RESET},
    };
    for (const auto& [answer, outcome] : cases)
    {
        const test::Context context{std::string(OutcomeName(outcome))};
        StarNetwork star({10});
        star.Install("none");
        star.cdn.GetOrigins()[0]
            ->GoDown(); // before it starts, so that the impostor can have its port
        {
            const HttpServer impostor(
                star.origin,
                {TcpSocketFactory::GetTypeId(), 80, 0, Seconds(60)},
                [&answer = answer](const HttpMessage& /*request*/, const HttpReply& reply) {
                    answer(reply);
                },
                [](unsigned /*status*/) {});
            const RequestRecord record = star.Run({{0, 0}})[0];
            CDN_CHECK_EQ(record.outcome, outcome);
            CDN_CHECK_EQ(record.attempts, outcome == Outcome::NOT_FOUND ? 1 : 3);
        }
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-failures", "requests beyond the workers and the queue, or the connections, get 503")
{
    for (const bool byConnections : {false, true})
    {
        StarNetwork star({1000});
        star.cdn.SetAttribute(Role::ORIGIN, "Workers", UintegerValue(1));
        star.cdn.SetAttribute(Role::ORIGIN,
                              byConnections ? "MaxConnections" : "QueueLimit",
                              UintegerValue(byConnections ? 2 : 1));
        star.cdn.SetAttribute(Role::ORIGIN, "ServiceRate", StringValue("8000bps"));
        star.cdn.SetAttribute(Role::CLIENT, "Retries", UintegerValue(0));
        star.Install("none");
        const auto records = star.Run({{0, 0}, {0.1, 0}, {0.2, 0}});
        CDN_CHECK_NEAR(records[0].finished.GetSeconds(), 1.08, 0.001);
        CDN_CHECK_NEAR(records[1].finished.GetSeconds(), 2.08, 0.001);
        CDN_CHECK_EQ(records[2].outcome, Outcome::OVERLOADED);
        CDN_CHECK_EQ(star.OriginTotals().rejected, 1);
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-failures", "a dead surrogate costs its time-outs, and comes back warm or empty")
{
    for (const auto restart : {CdnHelper::Restart::WARM, CdnHelper::Restart::EMPTY})
    {
        StarNetwork star({10});
        star.Install("dns");
        star.cdn.GetSurrogates()[0]->Place({0}, true);
        star.cdn.Fail({Role::SURROGATE, 0}, Seconds(1));
        star.cdn.Recover({Role::SURROGATE, 0}, Seconds(20), restart);
        const auto records = star.Run({{2, 0}, {21, 0}, {22, 0}});
        // Two connect time-outs of 5 s, waits of 0.15 to 0.45 s, and three round trips.
        CDN_CHECK(records[0].attempts == 3 && records[0].servedBy.value().role == Role::ORIGIN);
        CDN_CHECK_NEAR(records[0].ResponseTime().GetSeconds(), 10.42, 0.151);
        CDN_CHECK_EQ(records[1].IsHit(), restart == CdnHelper::Restart::WARM);
        CDN_CHECK(records[2].IsHit());
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-failures", "a dead redirector or origin ends a request with its cause")
{
    for (const auto& [role, outcome] : {std::pair(Role::REDIRECTOR, Outcome::DNS_FAILURE),
                                        {Role::ORIGIN, Outcome::UPSTREAM_FAILURE}})
    {
        StarNetwork star({10});
        star.cdn.SetAttribute(Role::CLIENT, "FallBackToOrigin", BooleanValue(false));
        star.Install("dns");
        star.cdn.Fail({role, 0}, Seconds(1));
        CDN_CHECK_EQ(star.Run({{2, 0}})[0].outcome, outcome);
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-failures", "a restarted server resets a kept connection, which costs no retry")
{
    StarNetwork star({10});
    star.cdn.SetAttribute(Role::CLIENT, "KeepAlive", BooleanValue(true));
    star.cdn.SetAttribute(Role::CLIENT, "Retries", UintegerValue(0));
    star.Install("none");
    for (const auto& [down, up] : {std::pair(1.0, 1.01), {3.0, 4.5}})
    {
        star.cdn.Fail({Role::ORIGIN, 0}, Seconds(down));
        star.cdn.Recover({Role::ORIGIN, 0}, Seconds(up), CdnHelper::Restart::WARM);
    }
    const auto records = star.Run({{0, 0}, {2, 0}, {4, 0}});
    // A round trip each for the reset, the handshake and the request. A host that is still down is
    // silent, so the last request waits for its retransmission first.
    CDN_CHECK(records[1].outcome == Outcome::OK && records[2].outcome == Outcome::OK);
    CDN_CHECK_NEAR(records[1].ResponseTime().GetSeconds(), 0.12, 0.001);
    CDN_CHECK_NEAR(records[2].ResponseTime().GetSeconds(), 1.12, 0.001);
}

CDN_TEST("cdn-failures", "a kept connection that fails within its answer does cost a retry")
{
    StarNetwork star({10, 1000000});
    star.cdn.SetAttribute(Role::CLIENT, "KeepAlive", BooleanValue(true));
    star.Install("none");
    star.cdn.Fail({Role::ORIGIN, 0}, Seconds(1.11));
    star.cdn.Recover({Role::ORIGIN, 0}, Seconds(1.12), CdnHelper::Restart::WARM);
    const RequestRecord record = star.Run({{0, 0}, {1, 1}})[1];
    CDN_CHECK(record.outcome == Outcome::OK && record.attempts == 2);
    CDN_CHECK_LT(record.ResponseTime().GetSeconds(), 2);
}

CDN_TEST("cdn-failures", "a failing server counts the invalidations that it loses")
{
    StarNetwork star({10, 10, 10});
    star.cdn.SetAttribute(Role::ORIGIN, "PushConnections", UintegerValue(1));
    star.Install("ideal");
    star.cdn.InstallCaches("lru", {1000});
    // One is in the handshake when the origin fails, and two wait behind it.
    star.cdn.Fail({Role::ORIGIN, 0}, Seconds(1.01));
    star.cdn.Recover({Role::ORIGIN, 0}, Seconds(2), CdnHelper::Restart::WARM);
    const int64_t second = 1000000000;
    const auto records = star.Run({{0, 0}, {0, 1}, {0, 2}, {3, 2}, {5, 2}},
                                  {{second, 0}, {second, 1}, {second, 2}, {4 * second, 2}});
    CDN_CHECK_EQ(star.OriginTotals().undelivered, 3);
    CDN_CHECK(records[3].stale);
    CDN_CHECK_EQ(records[4].version, 2); // the holder was not forgotten
}

CDN_TEST("cdn-failures", "a client on its surrogate's node is refused")
{
    StarNetwork star({10});
    star.client = star.surrogate;
    star.Install("dns");
    CDN_CHECK_THROWS(star.Run({{0, 0}}), "client:0 would connect to surrogate:0 on its own node");
}

} // namespace ns3::cdn
