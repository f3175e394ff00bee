// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-tcp-run.h"

#include "../inputs/cdn-connection-model.h"
#include "../scenario/cdn-settings.h"

#include "ns3/cdn-compat.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/cdn-text.h"
#include "ns3/config.h"
#include "ns3/uinteger.h"

namespace ns3::cdn
{

namespace
{

const auto TCP_PROFILE =
    TextKey("tcp.profile",
            "ns3",
            "Whether TCP has ns-3's own timers and windows, or behaves as Linux does. They differ "
            "under loss, on kept connections and on long fast paths; see validation.md.")
        .Choices({"ns3", "linux"});

bool
HasNs3Setting(const Scenario& scenario, const std::string& attribute)
{
    return scenario.GetSettings().count("ns3.ns3::" + attribute) > 0;
}

const ScenarioCheck g_tcpCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const bool isLinux = scenario[TCP_PROFILE] == "linux";
    for (const auto& [key, setting] : scenario.GetSettings())
    {
        if (isLinux && StartsWith(key, "ns3.ns3::TcpCubic::") &&
            !HasNs3Setting(scenario, "TcpL4Protocol::SocketType"))
        {
            errors.Add(scenario,
                       key,
                       "the linux profile has a CUBIC of its own; for ns-3's, set "
                       "ns3::TcpL4Protocol::SocketType to ns3::TcpCubic");
        }
        if (!isLinux && EndsWith(key, ".slow_start_after_idle") && scenario.GetBoolean(key))
        {
            errors.Add(scenario, key, "needs tcp.profile = \"linux\"; ns-3's TCP never restarts");
        }
    }
});

/// Where BBR can stall, it does so far less often without delayed acknowledgements.
bool
CanBbrStall()
{
    TypeId::AttributeInformation type;
    TypeId::LookupByName("ns3::TcpL4Protocol").LookupAttributeByName("SocketType", &type);
    return BBR_CAN_STALL && type.initialValue->SerializeToString(type.checker) == "ns3::TcpBbr";
}

void
WarnOfNs3Profile(uint64_t requests, Recorder& recorder)
{
    // A time-out costs many response times, and a window that was kept saves a few round trips.
    constexpr uint64_t REQUESTS_PER_TIMEOUT = 1000;
    constexpr uint64_t REQUESTS_PER_IDLE_REUSE = 100;
    const auto [timeouts, idleReuses] = GetTcpStatistics();
    const auto share = [requests](uint64_t count) {
        return " (" + std::to_string(count) + " in " + std::to_string(requests) + " requests)";
    };
    if (timeouts * REQUESTS_PER_TIMEOUT > requests)
    {
        recorder.Warn("TCP time-outs shaped the response times" + share(timeouts) +
                      ", and Linux recovers sooner than ns-3 does; try tcp.profile = \"linux\"");
    }
    if (idleReuses * REQUESTS_PER_IDLE_REUSE > requests)
    {
        recorder.Warn("idle connections sent at full speed at once" + share(idleReuses) +
                      ", where Linux by default starts slowly again; try tcp.profile = \"linux\"");
    }
}

} // namespace

void
ConfigureTcp(const Scenario& scenario)
{
    if (scenario[TCP_PROFILE] == "linux")
    {
        UseLinuxTcp();
    }
    else
    {
        Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(NS3_TCP_SIZES.segment));
        Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(NS3_TCP_SIZES.sendBuffer));
        Config::SetDefault("ns3::TcpSocket::RcvBufSize",
                           UintegerValue(NS3_TCP_SIZES.receiveBuffer));
    }
    scenario.Activate();
    if (CanBbrStall() && !HasNs3Setting(scenario, "TcpSocket::DelAckCount"))
    {
        Config::SetDefault("ns3::TcpSocket::DelAckCount", UintegerValue(1));
    }
}

void
WarnOfTcp(const Scenario& scenario, uint64_t requests, Recorder& recorder)
{
    if (CanBbrStall())
    {
        recorder.Warn(
            "before ns-3.41, BBR can stall and make a transfer hundreds of times too slow; "
            "use a later ns-3 for figures that you publish");
    }
    if (CanBbrStall() && !HasNs3Setting(scenario, "TcpSocket::DelAckCount"))
    {
        recorder.Warn("delayed acknowledgements are off, to make BBR's stalls rarer; to compare it "
                      "with other variants, set ns3::TcpSocket::DelAckCount to 1 for all");
    }
    if (!UsesLinuxTcp())
    {
        WarnOfNs3Profile(requests, recorder);
    }
}

} // namespace ns3::cdn
