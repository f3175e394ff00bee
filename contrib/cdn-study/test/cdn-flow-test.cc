// SPDX-License-Identifier: GPL-2.0-only

// The flow model needs both cdn-topology and cdn-applications, so it is tested here.

#include "../model/inputs/cdn-connection-model.h"

#include "ns3/boolean.h"
#include "ns3/cdn-flow-helper.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-topology-helper.h"
#include "ns3/config.h"
#include "ns3/error-model.h"
#include "ns3/queue-size.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::cdn
{
namespace
{

/// An origin, a surrogate and a client on a line of three routers. Object i has sizes[i] bytes.
struct FlowLine
{
    struct Settings
    {
        std::vector<uint64_t> sizes;
        double rate = 50e6;
        uint32_t queue = 1000;
        bool isLinux = false;
        bool keepsAlive = false;
        std::string redirection = "dns";
    };

    static std::shared_ptr<const Catalogue> Prepare(const Settings& settings)
    {
        Config::Reset();
        Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));
        if (settings.isLinux)
        {
            UseLinuxTcp();
        }
        auto catalogue = std::make_shared<Catalogue>();
        for (const uint64_t size : settings.sizes)
        {
            catalogue->Add("/a b/" + std::to_string(catalogue->Count()), size);
        }
        return catalogue;
    }

    explicit FlowLine(const Settings& settings)
        : cdn(Prepare(settings)),
          network(Graph(3, {{0, 1, 0.02, 2 * settings.rate}, {1, 2, 0.005, settings.rate}}))
    {
        network.SetForwarding(Forwarding::EXPRESS);
        network.SetQueueLimit({QueueSizeUnit::PACKETS, settings.queue});
        cdn.MeasureHopsWith(network);
        cdn.SetAttribute(Role::CLIENT, "KeepAlive", BooleanValue(settings.keepsAlive));
        cdn.SetAttribute(Role::CLIENT, "Redirection", StringValue(settings.redirection));
        cdn.InstallOrigins(network.AttachHost(0));
        cdn.InstallRedirector(network.AttachHost(1));
        cdn.InstallSurrogates(network.AttachHost(1));
        cdn.InstallClients(network.AttachHost(2));
        cdn.AssignStreams(streams::APPLICATIONS);
        network.AssignStreams(streams::NETWORK);
        network.Install();
    }

    ~FlowLine()
    {
        Simulator::Destroy();
        Config::Reset();
    }

    /// Requests each object in turn, so many seconds apart.
    std::vector<RequestRecord> Run(double gap)
    {
        std::vector<Request> requests;
        for (ObjectId object = 0; object < cdn.GetDirectory()->GetCatalogue().Count(); ++object)
        {
            requests.push_back({Seconds(gap * object).GetNanoSeconds(), 0, object});
        }
        records.resize(requests.size());
        cdn.Play(std::make_shared<ListedWorkload>(1, requests))
            ->WhenRequestDone(
                [this](const RequestRecord& record) { records.at(record.id) = record; });
        Simulator::Run();
        return records;
    }

    std::vector<RequestRecord> records;
    CdnHelper cdn;
    TopologyHelper network;
};

/// Runs the line at both levels, and checks that each request has the same fate and time.
void
CheckAgainstPackets(const FlowLine::Settings& settings,
                    double gap,
                    const std::function<void(FlowLine&)>& trouble = {})
{
    std::array<std::vector<RequestRecord>, 2> records;
    std::array<Traffic, 2> traffic;
    std::array<uint64_t, 2> idleReuses{};
    for (const bool isFlow : {false, true})
    {
        FlowLine line(settings);
        if (isFlow)
        {
            const FlowHelper flows(line.network);
        }
        if (trouble)
        {
            trouble(line);
        }
        records[isFlow] = line.Run(gap);
        traffic[isFlow] = line.network.GetLinkTotals().at(1).forward;
        idleReuses[isFlow] = GetTcpStatistics().idleReuses;
    }
    for (std::size_t i = 0; i < records[0].size(); ++i)
    {
        const test::Context context("request " + std::to_string(i));
        const RequestRecord& packet = records[0][i];
        const RequestRecord& flow = records[1][i];
        CDN_CHECK(flow.outcome == packet.outcome && flow.servedBy == packet.servedBy);
        CDN_CHECK(flow.attempts == packet.attempts && flow.bytes == packet.bytes);
        const double seconds = packet.ResponseTime().GetSeconds();
        CDN_CHECK_NEAR(flow.ResponseTime().GetSeconds(), seconds, 0.02 * seconds);
    }
    CDN_CHECK_NEAR(traffic[1].bytes, traffic[0].bytes, 0.005 * traffic[0].bytes + 500);
    CDN_CHECK_EQ(idleReuses[1] > 0, idleReuses[0] > 0); // a run warns at both levels or at neither
}

CDN_TEST("cdn-flow", "estimated round trips follow slow start up to the largest window")
{
    const TcpTransfer fresh{false, 10, 50};
    for (const auto& [bytes, trips] :
         {std::pair(1, 2), {10, 2}, {11, 3}, {30, 3}, {70, 4}, {71, 5}, {120, 5}, {121, 6}})
    {
        CDN_CHECK_EQ(fresh.RoundTrips(bytes), trips);
    }
    const TcpTransfer kept{true, 10, 50};
    CDN_CHECK_EQ(kept.RoundTrips(50), 1);
    CDN_CHECK_EQ(kept.RoundTrips(51), 2);
}

CDN_TEST("cdn-flow", "lone transfers take as long as with packets, under both profiles")
{
    Random random(1);
    for (int trial = 0; trial < 12; ++trial)
    {
        const test::Context context("trial " + std::to_string(trial));
        FlowLine::Settings settings;
        for (const double size : {1.0, 1e3, 2e4, 1e5, 5e5, 1e4})
        {
            settings.sizes.push_back(static_cast<uint64_t>(size * random.Uniform(1, 2)));
        }
        settings.rate = 1e6 * random.Uniform(5, 200);
        // Of ns-3's own CUBIC, the model follows only that of the older versions.
        settings.isLinux = trial % 2 == 1 || !detail::IS_BEFORE_3_41<std::byte>;
        settings.keepsAlive = trial % 4 >= 2;
        settings.redirection = std::array{"dns", "http", "none"}[trial % 3];
        CheckAgainstPackets(settings, 3);
    }
}

CDN_TEST("cdn-flow", "a dead host or link costs what it does with packets")
{
    const std::vector<std::function<void(FlowLine&)>> troubles{
        [](FlowLine& line) {
            line.cdn.Fail({Role::SURROGATE, 0}, Seconds(1));
        },
        [](FlowLine& line) {
            line.cdn.Fail({Role::REDIRECTOR, 0}, Seconds(0));
        },
        [](FlowLine& line) {
            line.cdn.Fail({Role::ORIGIN, 0}, Seconds(1));
            line.cdn.Recover({Role::ORIGIN, 0}, Seconds(2));
        },
        [](FlowLine& line) {
            line.network.FailLink(1, Seconds(2.9));
            line.network.RestoreLink(1, Seconds(3.4));
        },
    };
    for (std::size_t trial = 0; trial < 4 * troubles.size(); ++trial)
    {
        const test::Context context("trial " + std::to_string(trial));
        CheckAgainstPackets({{3000, 3000}, 50e6, 1000, trial % 2 == 1, trial % 4 >= 2},
                            3,
                            troubles[trial / 4]);
    }
}

CDN_TEST("cdn-flow", "every byte gets through loss and short queues, and the run ends")
{
    Random random(2);
    for (int trial = 0; trial < 40; ++trial)
    {
        const test::Context context("trial " + std::to_string(trial));
        FlowLine::Settings settings{{},
                                    20e6,
                                    static_cast<uint32_t>(3 + random.Index(60)),
                                    trial % 2 == 1,
                                    trial % 4 >= 2,
                                    "ideal"};
        while (settings.sizes.size() < 30)
        {
            settings.sizes.push_back(
                static_cast<uint64_t>(std::min(random.Pareto(5000, 0.8), 1e6)));
        }
        FlowLine line(settings);
        const FlowHelper flows(line.network);
        line.network.SetLinkLoss(random.Index(2), random.Uniform(0.02, 0.04), Seconds(0));
        for (const RequestRecord& record : line.Run(0.05))
        {
            CDN_CHECK_EQ(record.outcome, Outcome::OK);
            CDN_CHECK_EQ(record.bytes, settings.sizes[record.object]);
            CDN_CHECK_LT(8.0 * record.bytes / settings.rate, record.ResponseTime().GetSeconds());
        }
        CDN_CHECK_LT(0, flows.GetStatistics().resentSegments);
        CDN_CHECK_LE(2, flows.FindLimitsPassed().size()); // the loss and the queues
    }
}

CDN_TEST("cdn-flow", "a loss beyond the limit is named as it was set")
{
    FlowLine line({std::vector<uint64_t>(3, 1000)});
    const FlowHelper flows(line.network);
    line.network.SetLinkLoss(1, 0.07, Seconds(0));
    line.Run(1);
    CDN_CHECK_EQ(flows.FindLimitsPassed().at(0),
                 "a link lost 7% of its packets, and the limit is 1%");
}

CDN_TEST("cdn-flow", "a minute of saturation passes the limits, however long the run")
{
    for (const double gap : {1.0, 3.0})
    {
        FlowLine line({std::vector<uint64_t>(70, 125000), 1.1e6, 1000, false, false, "none"});
        const FlowHelper flows(line.network);
        Simulator::Schedule(Hours(1), [] {});
        line.Run(gap);
        CDN_CHECK_EQ(flows.FindLimitsPassed().size() - (BBR_CAN_STALL ? 0 : 1), gap == 1 ? 1 : 0);
    }
}

CDN_TEST("cdn-flow", "a run turns to packets at any moment, and no request notices")
{
    for (int milliseconds = 1; milliseconds < 400; milliseconds += 37)
    {
        const test::Context context(std::to_string(milliseconds) + " ms");
        FlowLine line({std::vector<uint64_t>(12, 20000), 50e6, 1000, false, true});
        const FlowHelper flows(line.network);
        uint64_t segments = 0;
        Simulator::Schedule(MilliSeconds(milliseconds), [&] { flows.UsePackets(); });
        Simulator::Schedule(MilliSeconds(700), [&] { segments = flows.GetStatistics().segments; });
        for (const RequestRecord& record : line.Run(0.1))
        {
            CDN_CHECK(record.outcome == Outcome::OK && record.attempts == 1);
            CDN_CHECK_LT(record.ResponseTime().GetSeconds(), 0.25);
        }
        CDN_CHECK_EQ(flows.GetStatistics().segments, segments);
    }
}

CDN_TEST("cdn-flow", "what needs packets is refused by name")
{
    for (const auto& [name, value, named] :
         {std::array{"ns3::TcpL4Protocol::SocketType", "ns3::TcpVegas", "ns3::TcpVegas"},
          {"ns3::TcpSocketBase::Sack", "false", "Sack needs packets"},
          {"ns3::TcpCubic::Beta", "0.5", "Beta needs packets"}})
    {
        FlowLine line({{10}});
        Config::SetDefault(name, StringValue(value));
        CDN_CHECK_THROWS(FlowHelper(line.network), named);
    }
    FlowLine line({{10}});
    line.network.SetErrorModel(0, CreateObject<RateErrorModel>());
    CDN_CHECK_THROWS(FlowHelper(line.network), "an error model needs packets");
}

} // namespace
} // namespace ns3::cdn
