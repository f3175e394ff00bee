// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/arp-l3-protocol.h"
#include "ns3/cdn-input-cache.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-scenario-cases.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-test.h"
#include "ns3/nstime.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/type-id.h"

namespace ns3::cdn
{

namespace
{

Scenario
LoadText(const std::string& text, const std::vector<std::string>& overrides = {})
{
    return Scenario::Load(test::WriteFile("scenario.toml", text), overrides);
}

std::string
DefaultOf(const std::string& type, const std::string& name)
{
    TypeId::AttributeInformation attribute;
    const bool exists = TypeId::LookupByName(type).LookupAttributeByName(name, &attribute);
    return exists ? attribute.initialValue->SerializeToString(attribute.checker) : "absent";
}

CDN_TEST("cdn-scenario", "every key has help, a default that it accepts, and replaces real keys")
{
    const Scenario defaults = Scenario::Load("");
    for (const auto& [name, key] : DeclaredKeys())
    {
        const test::Context context(name);
        CDN_CHECK(!key.help.empty());
        for (const std::string& item : defaults.GetList(name))
        {
            CheckKeyValue(key, item);
        }
        for (const std::string& replaced : key.replaced)
        {
            CDN_CHECK(replaced.back() == '*' || FindKey(replaced) != nullptr);
        }
    }
}

CDN_TEST("cdn-scenario", "a value means the same in a file and on the command line")
{
    const Scenario file = LoadText("[workload]\nrequests = 2e4\n[site]\nnoise = 0.25\nsize = 3000\n"
                                   "[output]\nmetrics = ['a', 'b[c,d]']\ninterval = 0.5");
    for (const char* list : {"a,b[c,d]", "[a, b[c,d]]", R"(["a", "b[c,d]"])"})
    {
        const Scenario typed = Scenario::Load("",
                                              {"workload.requests=20_000",
                                               "site.noise=25%",
                                               "site.size=3kB",
                                               "output.interval=\"500ms\"",
                                               std::string("output.metrics=") + list});
        for (const char* key : {"workload.requests", "site.noise", "site.size", "output.interval"})
        {
            CDN_CHECK_EQ(typed.GetNumber(key), file.GetNumber(key));
        }
        CDN_CHECK(typed.GetList("output.metrics") == std::vector<std::string>{"a", "b[c,d]"});
    }
    CDN_CHECK_EQ(file.GetInteger("workload.requests"), 20000);
    CDN_CHECK(!LoadText("seed = 7", {"seed="}).IsSet("seed"));
}

CDN_TEST("cdn-scenario", "a written scenario reads back with the same values, whatever their text")
{
    const std::vector<std::string> pieces{"a",
                                          "\"",
                                          "'",
                                          "\\",
                                          "\n",
                                          "\t",
                                          "#",
                                          ",",
                                          "]",
                                          "é",
                                          "1",
                                          "0",
                                          "-",
                                          ".",
                                          "e",
                                          "true",
                                          " "};
    Random random(1);
    for (int trial = 0; trial < 60; ++trial)
    {
        std::vector<std::string> items(1 + random.Index(3));
        for (std::string& item : items)
        {
            for (uint64_t length = 1 + random.Index(4); length > 0; --length)
            {
                item += pieces[random.Index(pieces.size())];
            }
        }
        Scenario scenario = Scenario::Load(
            "",
            {"events=[{type='host-down', host='origin:0', at=" + std::to_string(trial) + "}]",
             "ns3.ns3::TcpSocket::SegmentSize=1000"});
        scenario.Override({{"output.metrics", items, "test"}});
        const test::Context context(scenario.ToToml());
        CDN_CHECK(LoadText(scenario.ToToml()).Agrees(scenario, {"*"}));
    }
}

CDN_TEST("cdn-scenario",
         "entries of an array of tables keep their order, and can be changed singly")
{
    std::string text;
    for (int at = 0; at < 12; ++at)
    {
        text += "[[events]]\ntype = 'host-down'\nhost = 'surrogate:" + std::to_string(at) +
                "'\nat = " + std::to_string(at) + "\n";
    }
    const std::vector<Scenario> events = LoadText(text, {"events[10].at=1min"}).GetTables("events");
    CDN_CHECK_EQ(events.size(), 12);
    CDN_CHECK_EQ(events[2].GetNumber("events[].at"), 2);
    CDN_CHECK_EQ(events[10].GetNumber("events[].at"), 60);
    CDN_CHECK(LoadText(text, {"events=[]"}).GetTables("events").empty());
}

CDN_TEST("cdn-scenario", "activating a scenario undoes the attribute defaults of the one before")
{
    const std::string original = DefaultOf("ns3::TcpSocket", "SegmentSize");
    Scenario::Load("", {"ns3.ns3::TcpSocket::SegmentSize=1234"}).Activate();
    CDN_CHECK_EQ(DefaultOf("ns3::TcpSocket", "SegmentSize"), "1234");
    Scenario::Load("").Activate();
    CDN_CHECK_EQ(DefaultOf("ns3::TcpSocket", "SegmentSize"), original);
}

CDN_TEST("cdn-scenario", "this ns-3 has the TCP defaults that doc/results.md names")
{
    CDN_CHECK_EQ(DefaultOf("ns3::TcpL4Protocol", "SocketType"), "ns3::TcpCubic");
    CDN_CHECK_EQ(DefaultOf("ns3::TcpL4Protocol", "RecoveryType"), "ns3::TcpPrrRecovery");
    CDN_CHECK_EQ(DefaultOf("ns3::TcpSocketBase", "Sack"), "true");
    CDN_CHECK_EQ(DefaultOf("ns3::TcpSocket", "InitialCwnd"), "10");
    CDN_CHECK_EQ(DefaultOf("ns3::TcpSocket", "DelAckCount"), "2");
    CDN_CHECK_EQ(Time(DefaultOf("ns3::TcpSocketBase", "MinRto")), Seconds(1));
}

CDN_TEST("cdn-scenario", "an attribute default that ns-3 would ignore or abort on is refused")
{
    static const TypeId retired = TypeId("ns3::ScenarioTestRetired")
                                      .SetParent<Object>()
                                      .AddAttribute("Old",
                                                    "Gone.",
                                                    EmptyAttributeValue(),
                                                    MakeEmptyAttributeAccessor(),
                                                    MakeEmptyAttributeChecker(),
                                                    TypeId::SupportLevel::OBSOLETE,
                                                    "use New");
    const auto load = [](const std::string& setting) { Scenario::Load("", {setting}); };
    CDN_CHECK_THROWS(load(retired.GetName() + "::Old=1"), "cannot be set: use New");
    CDN_CHECK_THROWS(load("ns3::Node::Id=3"), "cannot be set");
    CDN_CHECK_THROWS(load("ns3::TcpSocketBase::SegmentSize=1000"),
                     "set ns3::TcpSocket::SegmentSize");
    CDN_CHECK_THROWS(load("ns3::TcpSocketBase::CongestionOps=ns3::TcpBbr"), "SocketType");
    CDN_CHECK_THROWS(load("ns3::TcpL4Protocol::RecoveryType=ns3::TcpCubic"), "loss recovery");
    CDN_CHECK_THROWS(load("ns3::TcpL4Protocol::RttEstimatorType=ns3::TcpCubic"), "RTT estimator");
    load("ns3::TcpL4Protocol::RecoveryType=ns3::TcpClassicRecovery");
    load("ns3::TcpL4Protocol::RttEstimatorType=ns3::RttMeanDeviation");
}

CDN_TEST("cdn-scenario", "a default that describes an object gives each user its own")
{
    Scenario::Load("",
                   {"ns3::ArpL3Protocol::RequestJitter=ns3::ConstantRandomVariable[Constant=7]"})
        .Activate();
    PointerValue first;
    PointerValue second;
    CreateObject<ArpL3Protocol>()->GetAttribute("RequestJitter", first);
    CreateObject<ArpL3Protocol>()->GetAttribute("RequestJitter", second);
    Scenario::Load("").Activate();
    CDN_CHECK(first.GetObject() != second.GetObject());
    CDN_CHECK_EQ(first.Get<RandomVariableStream>()->GetValue(), 7.0);
}

CDN_TEST("cdn-scenario", "the command line ends the sweep of a key, however it names the key")
{
    const auto only = [](const std::string& axis, const std::string& setting) {
        const std::string path = test::WriteFile("sweep.toml", "[sweep]\n" + axis);
        const auto cases = ReadScenarioCases(path, {setting}, Sweep::EXPAND);
        CDN_CHECK_EQ(cases.size(), 1);
        return cases.front().scenario;
    };
    const std::string changes = test::WriteFile("changes.csv", "time,url\n");
    CDN_CHECK(only("updates.lifetime = [10, 20]", "updates.file=" + changes).Has("updates.file"));
    const Scenario table = only("cdn.surrogates = [2, 3]", "cdn={surrogates=4}");
    CDN_CHECK_EQ(table.GetInteger("cdn.surrogates"), 4);
    only("ns3.'ns3::TcpSocket::SegmentSize' = [500, 600]", "ns3::TcpSocket::SegmentSize=700");
}

CDN_TEST("cdn-scenario", "a file that sweeps two keys that exclude each other is refused")
{
    const std::string path =
        test::WriteFile("sweep.toml",
                        "[sweep]\nprefetch.count = [1, 2]\nprefetch.budget = ['1Mbps']");
    CDN_CHECK_THROWS(ReadScenarioCases(path, {}, Sweep::EXPAND), "give only one");
}

CDN_TEST("cdn-scenario", "inputs are shared exactly when nothing that went into them differs")
{
    InputCache cache;
    const auto inputsWith = [&](const std::string& change) {
        return cache.Get(Scenario::Load("",
                                        {"topology.model=waxman",
                                         "topology.routers=30",
                                         "cdn.surrogates=3",
                                         "cdn.client_groups=5",
                                         "site.pages=50",
                                         "workload.requests=50",
                                         change}));
    };
    const Inputs first = inputsWith("client.retries=1");
    CDN_CHECK(inputsWith("client.retries=2").task == first.task);

    const Inputs larger = inputsWith("cdn.capacity=50%");
    CDN_CHECK(larger.content == first.content && larger.task != first.task);
    const Inputs wider = inputsWith("cdn.surrogates=4");
    CDN_CHECK(wider.content == first.content && wider.network != first.network);
    const Inputs reseeded = inputsWith("seed=2");
    CDN_CHECK(reseeded.content != first.content && reseeded.network != first.network);
    const Inputs repeated = inputsWith("replication=2");
    CDN_CHECK(repeated.content != first.content && repeated.network == first.network);
    Scenario::Load("").Activate();
}

} // namespace

} // namespace ns3::cdn
