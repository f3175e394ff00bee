// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-star-network.h"

#include "ns3/boolean.h"
#include "ns3/cdn-placement-helper.h"
#include "ns3/cdn-test.h"

namespace ns3::cdn
{

namespace
{

/// Between any two hosts, without the time to send.
constexpr double STAR_ROUND_TRIP = 4 * StarNetwork::LINK_DELAY;

double
RoundTrips(const RequestRecord& record)
{
    return record.ResponseTime().GetSeconds() / STAR_ROUND_TRIP;
}

} // namespace

CDN_TEST("cdn-delivery", "the response time over two links follows from rate, delay and slow start")
{
    Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue("ns3::TcpNewReno"));
    Config::SetDefault("ns3::TcpSocket::DelAckCount", UintegerValue(1));
    // With its head, the response nearly fills 55 segments: windows of 10, 20 and the last 25.
    StarNetwork star({55 * 1448 - 150});
    star.Install("none");
    const RequestRecord record = star.Run({{0, 0}})[0];

    const auto sending = [](double bytes) { return 8 * bytes / StarNetwork::LINK_RATE; };
    const auto crossing = [&](double bytes) {
        return 2 * (sending(bytes) + StarNetwork::LINK_DELAY);
    };
    const double headers = 52;
    const double segment = 1448 + headers;
    const double handshake = 2 * crossing(headers + 4);
    const double request = sending(headers) + crossing(headers + 72); // behind the handshake's ACK
    const double window = crossing(segment) + crossing(headers);
    const double lastWindow = 24 * sending(segment) + crossing(segment);
    CDN_CHECK_EQ(record.outcome, Outcome::OK);
    CDN_CHECK_NEAR(record.firstByte.value().GetSeconds(),
                   handshake + request + crossing(segment),
                   10e-6);
    CDN_CHECK_NEAR(record.ResponseTime().GetSeconds(),
                   handshake + request + 2 * window + lastWindow,
                   10e-6);
}

CDN_TEST("cdn-delivery", "each kind of redirection costs its round trips")
{
    for (const auto& [redirection, first, second] :
         {std::tuple("ideal", 2, 2), {"dns", 3, 2}, {"http", 4, 4}})
    {
        const test::Context context(redirection);
        StarNetwork star({100});
        star.Install(redirection);
        star.cdn.GetSurrogates()[0]->Place({0}, true);
        const auto records = star.Run({{0, 0}, {29, 0}, {31, 0}});
        CDN_CHECK(records[0].IsHit());
        CDN_CHECK_NEAR(RoundTrips(records[0]), first, 0.01);
        CDN_CHECK_NEAR(RoundTrips(records[1]), second, 0.01);
        CDN_CHECK_NEAR(RoundTrips(records[2]), first, 0.01); // the TTL of 30 s has run out
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-delivery", "keep-alive saves the handshake until the pool lets the connection go")
{
    StarNetwork star({100});
    star.cdn.SetAttribute(Role::CLIENT, "KeepAlive", BooleanValue(true));
    star.Install("none");
    const auto records = star.Run({{0, 0}, {1, 0}, {30, 0}});
    CDN_CHECK_NEAR(RoundTrips(records[0]), 2, 0.01);
    CDN_CHECK_NEAR(RoundTrips(records[1]), 1, 0.01);
    CDN_CHECK_NEAR(RoundTrips(records[2]), 2, 0.01);
}

CDN_TEST("cdn-delivery", "heads that are split across segments are put together")
{
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(50));
    StarNetwork star({1000}, 7);
    star.cdn.SetAttribute(Role::CLIENT, "Retries", UintegerValue(0));
    star.Install("http");
    const RequestRecord record = star.Run({{0, 0}})[0];
    CDN_CHECK(record.outcome == Outcome::OK && record.bytes == 1000);
    CDN_CHECK_EQ(record.servedBy.value().Name(), "origin:0");
}

CDN_TEST("cdn-delivery",
         "a body far beyond the buffers is relayed as it arrives, once for all who wait")
{
    const uint64_t size = 3000000;
    StarNetwork star({size});
    star.Install("ideal");
    const auto records = star.Run({{0, 0}, {0.5, 0}});
    for (const RequestRecord& record : records)
    {
        CDN_CHECK(record.outcome == Outcome::OK && record.bytes == size && !record.IsHit());
        CDN_CHECK_EQ(record.hops, 4.0);
    }
    // Two handshakes and two requests; a whole copy would take 23 windows of 128 KiB more.
    CDN_CHECK_NEAR(records[0].firstByte.value().GetSeconds() / STAR_ROUND_TRIP, 4, 0.05);
    CDN_CHECK_EQ(star.OriginTotals().sentBytes, size);
    CDN_CHECK_EQ(star.SurrogateTotals().sentBytes, 2 * size);
    CDN_CHECK_EQ(star.SurrogateTotals().coalesced, 1);
}

CDN_TEST("cdn-delivery", "PlacementHelper loads a policy's choice, over the network if asked")
{
    StarNetwork star({5000, 5000});
    star.cdn.SetLoading(CdnHelper::Loading::NETWORK);
    star.Install("dns");
    PlacementHelper placement(star.cdn,
                              ListedWorkload(1, {{0, 0, 1}, {1, 0, 1}, {2, 0, 1}, {3, 0, 0}}),
                              "50%");
    placement.Install("top-hot");
    CDN_CHECK_NEAR(placement.GetCost(), 2 + 2 / 4.0, 1e-12);
    CDN_CHECK_EQ(placement.GetReplicaFactor(), 1);
    const auto records = star.Run({{0, 1}, {1, 0}});
    CDN_CHECK(records[0].IsHit() && !records[1].IsHit());
    CDN_CHECK_NEAR(records[0].issued.GetSeconds() / STAR_ROUND_TRIP, 2, 0.05);
    CDN_CHECK_EQ(star.OriginTotals().loadBytes, 5000);
}

CDN_TEST("cdn-freshness",
         "each way of keeping a copy fresh has its own hits, staleness and traffic")
{
    // The object changes at 2 s. Each letter is a request: hit, miss, stale or revalidated hit.
    for (const auto& [freshness, expected, updateBytes, revalidations] :
         {std::tuple("none", "mssss", 0, 0),
          {"invalidate", "mmhhh", 0, 0},
          {"push", "mhhhh", 700, 0},
          {"max-age", "msmhr", 0, 1}})
    {
        const test::Context context(freshness);
        StarNetwork star({700});
        for (const Role role : {Role::ORIGIN, Role::SURROGATE})
        {
            star.cdn.SetAttribute(role, "Freshness", StringValue(freshness));
            star.cdn.SetAttribute(role, "MaxAge", UintegerValue(5));
        }
        star.Install("ideal");
        star.cdn.InstallCaches("lru", {1000});
        std::string seen;
        for (const auto& record :
             star.Run({{0, 0}, {3, 0}, {6, 0}, {7, 0}, {20, 0}}, {{2000000000, 0}}))
        {
            const char hit = record.IsRevalidatedHit() ? 'r' : 'h';
            const char fresh = record.IsHit() ? hit : 'm';
            seen += record.stale ? 's' : fresh;
        }
        CDN_CHECK_EQ(seen, expected);
        CDN_CHECK_EQ(star.OriginTotals().updateBytes, updateBytes);
        CDN_CHECK_EQ(star.SurrogateTotals().revalidations, revalidations);
        CDN_CHECK_EQ(star.OriginTotals().freshnessBytes + star.SurrogateTotals().freshnessBytes > 0,
                     freshness != std::string("none"));
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-freshness", "a copy that is invalidated on its way is not kept")
{
    StarNetwork star({2000000});
    star.Install("ideal");
    star.cdn.InstallCaches("lru", {2000000});
    const auto records = star.Run({{0, 0}, {5, 0}}, {{300000000, 0}});
    CDN_CHECK(records[0].version == 0 && records[1].version == 1 && !records[1].IsHit());
}

CDN_TEST("cdn-freshness", "a request does not join a transfer that has changed or expired")
{
    for (const char* freshness : {"invalidate", "max-age"})
    {
        const test::Context context(freshness);
        Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(5792));
        StarNetwork star({230000}); // 40 such windows take more than 1.5 s
        for (const Role role : {Role::ORIGIN, Role::SURROGATE})
        {
            star.cdn.SetAttribute(role, "Freshness", StringValue(freshness));
            star.cdn.SetAttribute(role, "MaxAge", UintegerValue(1));
        }
        star.Install("ideal");
        star.cdn.InstallCaches("lru", {230000});
        const auto records = star.Run({{0, 0}, {1.2, 0}}, {{300000000, 0}});
        CDN_CHECK(records[1].issued < records[0].finished);
        CDN_CHECK(records[0].outcome == Outcome::OK && records[1].outcome == Outcome::OK);
        CDN_CHECK(records[0].version == 0 && records[1].version == 1);
        Simulator::Destroy();
    }
}

} // namespace ns3::cdn
