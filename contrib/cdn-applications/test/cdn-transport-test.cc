// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-star-network.h"

#include "ns3/cdn-test.h"
#include "ns3/socket-factory.h"
#include "ns3/socket.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::cdn
{
namespace
{

/// A user's own socket factory, which counts the sockets that it passes on from ns-3's.
template <typename Inner>
struct CountingFactory : SocketFactory
{
    static TypeId GetTypeId()
    {
        static const TypeId type =
            TypeId(Inner::GetTypeId().GetName() + "Counter").SetParent<SocketFactory>();
        return type;
    }

    Ptr<Socket> CreateSocket() override
    {
        ++count;
        return GetObject<Inner>()->CreateSocket();
    }

    uint32_t count = 0;
};

template <typename Inner>
std::vector<uint32_t>
SocketsMadeThrough(const std::string& attribute)
{
    StarNetwork star({10, 10});
    std::vector<Ptr<CountingFactory<Inner>>> factories;
    for (const auto& [role, node] : {std::pair(Role::ORIGIN, star.origin),
                                     {Role::SURROGATE, star.surrogate},
                                     {Role::REDIRECTOR, star.redirector},
                                     {Role::CLIENT, star.client}})
    {
        factories.push_back(CreateObject<CountingFactory<Inner>>());
        node->AggregateObject(factories.back());
        star.cdn.SetAttribute(role, attribute, TypeIdValue(CountingFactory<Inner>::GetTypeId()));
    }
    star.Install("dns");
    star.cdn.GetDirectory()->SetMissRoute(MissRoute::HIERARCHY, {{NO_STORE}, {}});
    for (const RequestRecord& record : star.Run({{0, 0}, {1, 1}}))
    {
        CDN_CHECK(record.outcome == Outcome::OK && record.firstSurrogate);
    }
    Simulator::Destroy();
    return {factories[0]->count, factories[1]->count, factories[2]->count, factories[3]->count};
}

CDN_TEST("cdn-transport", "every socket comes from the factories in Protocol and DatagramProtocol")
{
    // Each server listens, the surrogate keeps one connection, and the client opens two.
    CDN_CHECK_EQ(SocketsMadeThrough<TcpSocketFactory>("Protocol"),
                 std::vector<uint32_t>{1, 2, 1, 2});
    // ICP, the DNS server and the resolver.
    CDN_CHECK_EQ(SocketsMadeThrough<UdpSocketFactory>("DatagramProtocol"),
                 std::vector<uint32_t>{0, 1, 1, 1});
}

CDN_TEST("cdn-transport", "each step of a request is traced, in order and at its time")
{
    StarNetwork star({10});
    star.cdn.SetAttribute(Role::CLIENT, "Backoff", TimeValue(Time(0)));
    star.Install("dns");
    star.cdn.InstallCaches("lru", {100});
    star.cdn.Fail({Role::SURROGATE, 0}, Seconds(2));
    std::string steps;
    const auto watch = [&steps](const Ptr<Object>& host, const std::string& name, auto... types) {
        CDN_CHECK(host->TraceConnectWithoutContext(
            name,
            Callback<void, typename decltype(types)::type...>([&steps, name](const auto&...) {
                steps += name + "@" + std::to_string(Simulator::Now().GetMilliSeconds()) + " ";
            })));
    };
    const std::enable_if<true, const RequestRecord&> record;
    const std::common_type<HostId> host;
    const std::common_type<ObjectId> object;
    for (const char* name : {"Lookup", "Connection", "FirstByte"})
    {
        watch(star.cdn.GetClients()[0], name, record, host);
    }
    watch(star.cdn.GetClients()[0], "Retry", record, std::common_type<Outcome>());
    watch(star.cdn.GetSurrogates()[0], "Hit", object);
    watch(star.cdn.GetSurrogates()[0], "Miss", object);
    watch(star.cdn.GetSurrogates()[0], "Fetch", object, host);
    star.Run({{0, 0}, {1, 0}, {3, 0}});
    // Any two hosts are 20 ms apart, and a connection times out after 5 s.
    CDN_CHECK_EQ(steps,
                 "Lookup@40 Connection@80 Miss@100 Fetch@100 FirstByte@200 "
                 "Lookup@1000 Connection@1040 Hit@1060 FirstByte@1080 "
                 "Lookup@3000 Retry@8000 Lookup@8000 Retry@13000 "
                 "Lookup@13000 Connection@13040 FirstByte@13080 ");
}

} // namespace
} // namespace ns3::cdn
