// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-star-network.h"

#include "ns3/cdn-test.h"
#include "ns3/tcp-socket-factory.h"

#include <deque>

namespace ns3::cdn
{
namespace
{

/// The client asks surrogate 0. Surrogate 1 stands on the stranger's node.
struct TwoSurrogates : StarNetwork
{
    TwoSurrogates(const Hierarchy& hierarchy, uint64_t otherCapacity)
        : StarNetwork(std::vector<uint64_t>(8, 1000))
    {
        for (const Role role : {Role::ORIGIN, Role::SURROGATE})
        {
            cdn.SetAttribute(role, "Freshness", StringValue("max-age"));
        }
        // A surrogate's own MaxAge must not matter for what it fetches.
        cdn.SetAttribute(Role::ORIGIN, "MaxAge", UintegerValue(10));
        Install("ideal");
        cdn.InstallSurrogates(stranger);
        cdn.InstallCaches("lru", {10000, otherCapacity});
        cdn.GetDirectory()->SetMissRoute(MissRoute::HIERARCHY, hierarchy);
    }

    /// Asks surrogate 1 directly. The result is there after the run.
    const HttpMessage& AskOther(double seconds,
                                ObjectId object,
                                std::optional<ObjectVersion> held = {})
    {
        HttpMessage request = HttpMessage::Request("GET", ObjectName{object});
        request.ifNoneMatch = held;
        HttpMessage& response = responses.emplace_back();
        Simulator::Schedule(Seconds(seconds), [this, request, &response] {
            http.Send(cdn.GetDirectory()->AddressOf({Role::SURROGATE, 1}),
                      request,
                      {[&response](const HttpResult& result) { response = result.response; }});
        });
        return response;
    }

    HttpClient http{redirector,
                    {TcpSocketFactory::GetTypeId(), false, Seconds(5), Seconds(5), Seconds(5)}};
    std::deque<HttpMessage> responses;
};

Hierarchy
ChildAndParent()
{
    return {{1, NO_STORE}, {}};
}

CDN_TEST("cdn-hierarchy", "max-age is passed on unchanged, and a child keeps what is left of it")
{
    TwoSurrogates star(ChildAndParent(), 10000);
    star.AskOther(0.1, 0);
    const HttpMessage& later = star.AskOther(6.5, 0);
    // The child is told an age of 6 s at 6.5 s, so its copy lasts until 10.5 s.
    const auto records = star.Run({{6.5, 0}, {10.3, 0}, {10.7, 0}});
    CDN_CHECK_EQ(later.Get("Cache-Control"), "max-age=10");
    CDN_CHECK_EQ(later.Get("Age"), "6");
    CDN_CHECK(records[1].IsHit() && !records[1].revalidated);
    CDN_CHECK(records[2].IsRevalidatedHit());
    CDN_CHECK_EQ(star.SurrogateTotals().revalidatedHits, 1);
    CDN_CHECK_EQ(star.OriginTotals().notModified, 1);
}

CDN_TEST("cdn-hierarchy", "a parent without the object forwards a validator, and serves others too")
{
    TwoSurrogates star(ChildAndParent(), 0);
    // Each second request joins the first one's fetch.
    const HttpMessage& holder = star.AskOther(1, 1, 0);
    const HttpMessage& joiner = star.AskOther(1.01, 1);
    const HttpMessage& opener = star.AskOther(2, 2);
    const HttpMessage& joiningHolder = star.AskOther(2.01, 2, 0);
    const HttpMessage& outdated = star.AskOther(3, 3, 0);
    const auto records = star.Run({{0, 0}, {20, 0}}, {{0, 3}});
    CDN_CHECK(records[1].IsRevalidatedHit());
    CDN_CHECK(holder.status == 304 && holder.maxAge == 10U && joiningHolder.status == 304);
    for (const HttpMessage* response : {&joiner, &opener, &outdated})
    {
        CDN_CHECK(response->status == 200 && response->bodySize == 1000);
    }
    CDN_CHECK_EQ(star.OriginTotals().sentBytes, 4000); // each object once
}

CDN_TEST("cdn-hierarchy", "a silent sibling is waited for until it counts as dead, and comes back")
{
    TwoSurrogates star({{NO_STORE, NO_STORE}, {{1}, {0}}}, 10000);
    star.cdn.Fail({Role::SURROGATE, 1}, Seconds(1));
    star.cdn.Recover({Role::SURROGATE, 1}, Seconds(20), CdnHelper::Restart::WARM);
    star.AskOther(21, 4);
    const auto records = star.Run({{2, 0}, {11.9, 1}, {12.1, 2}, {22, 3}, {23, 4}});
    CDN_CHECK_LT(1, records[0].ResponseTime().GetSeconds());
    CDN_CHECK_LT(1, records[1].ResponseTime().GetSeconds());
    CDN_CHECK_NEAR(records[2].ResponseTime().GetSeconds(), 0.12, 0.002);
    CDN_CHECK_EQ(records[4].servedBy.value().Name(), "surrogate:1");
}

CDN_TEST("cdn-hierarchy", "a parent that could not be reached is bypassed until it answers a probe")
{
    TwoSurrogates star(ChildAndParent(), 10000);
    star.cdn.Fail({Role::SURROGATE, 1}, Seconds(1));
    star.cdn.Recover({Role::SURROGATE, 1}, Seconds(20), CdnHelper::Restart::WARM);
    const auto records = star.Run({{2, 0}, {8, 1}, {21, 2}, {22, 3}});
    CDN_CHECK_NEAR(records[0].ResponseTime().GetSeconds(), 5.16, 0.002);
    CDN_CHECK_NEAR(records[1].ResponseTime().GetSeconds(), 0.12, 0.002);
    CDN_CHECK_EQ(records[2].hops, 4.0);
    CDN_CHECK_EQ(records[3].hops, 6.0);
}

} // namespace
} // namespace ns3::cdn
