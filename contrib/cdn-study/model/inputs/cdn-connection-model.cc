// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-connection-model.h"

#include "ns3/cdn-scenario.h"
#include "ns3/nstime.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// The default of an attribute under [ns3], which Scenario::Activate() has put in force.
std::string
AttributeText(const Scenario& scenario, const std::string& type, const std::string& name)
{
    scenario.IsSet("ns3." + type + "::" + name); // whoever reuses the result must agree on it
    TypeId::AttributeInformation attribute;
    TypeId::LookupByName(type).LookupAttributeByName(name, &attribute);
    return attribute.initialValue->SerializeToString(attribute.checker);
}

/// Only a simulation applies the TCP profile, so its value is given as `ofProfile`.
uint64_t
SocketSetting(const Scenario& scenario, const std::string& name, uint64_t ofProfile)
{
    return scenario.IsSet("ns3.ns3::TcpSocket::" + name)
               ? std::stoull(AttributeText(scenario, "ns3::TcpSocket", name))
               : ofProfile;
}

double
SecondsSetting(const Scenario& scenario, const std::string& type, const std::string& name)
{
    return Time(AttributeText(scenario, type, name)).GetSeconds();
}

} // namespace

HostPath
MeasureHostPath(const Routes& routes,
                RouterId from,
                const AccessLink& asker,
                RouterId to,
                const AccessLink& server)
{
    const RouteTree& tree = routes.Toward(to);
    HostPath path{2 * (asker.delay + tree.delay[from] + server.delay),
                  std::min(asker.rate, server.rate)};
    while (tree.nextArc[from] != NO_ARC)
    {
        const Link& link = routes.GetGraph().GetLink(tree.nextArc[from] / 2);
        path.rate = std::min(path.rate, link.rate);
        from = link.OtherEnd(from);
    }
    return path;
}

double
TcpTransfer::RoundTrips(uint64_t bytes) const
{
    double trips = isKept ? 0 : 1;
    uint64_t window = isKept ? largestWindow : std::max<uint64_t>(initialWindow, 1);
    for (; window < largestWindow && window < bytes; window *= 2)
    {
        bytes -= window;
        ++trips;
    }
    return trips + std::ceil(static_cast<double>(bytes) / static_cast<double>(largestWindow));
}

ConnectionModel::ConnectionModel(const Scenario& scenario, const std::string& asker, double age)
{
    const bool isLinux = scenario.GetText("tcp.profile") == "linux";
    const TcpSizes& sizes = isLinux ? LINUX_TCP_SIZES : NS3_TCP_SIZES;
    const uint64_t segment =
        std::max<uint64_t>(SocketSetting(scenario, "SegmentSize", sizes.segment), 1);
    const uint64_t buffer = std::min(SocketSetting(scenario, "SndBufSize", sizes.sendBuffer),
                                     SocketSetting(scenario, "RcvBufSize", sizes.receiveBuffer));
    m_transfer = {scenario.GetBoolean(asker + ".keep_alive"),
                  segment * SocketSetting(scenario, "InitialCwnd", sizes.initialWindow),
                  std::max(buffer, segment)};
    m_segmentSize = static_cast<double>(segment);
    m_keptFor = std::min({age,
                          SecondsSetting(scenario, "ns3::cdn::CdnApplication", "PoolTimeout"),
                          SecondsSetting(scenario, "ns3::cdn::Server", "IdleTimeout")});
    m_surrogatesRestart = isLinux && scenario.GetBoolean("surrogate.slow_start_after_idle");
    m_originsRestart = isLinux && scenario.GetBoolean("origin.slow_start_after_idle");
}

bool
ConnectionModel::IsKept() const
{
    return m_transfer.isKept;
}

double
ConnectionModel::RoundTrips(uint64_t bytes) const
{
    return m_transfer.RoundTrips(bytes);
}

double
ConnectionModel::WireBits(uint64_t bytes) const
{
    constexpr double HEADER_BYTES = 54; // PPP, IP, and TCP with time stamps
    return 8 * static_cast<double>(bytes) * (1 + HEADER_BYTES / m_segmentSize);
}

double
ConnectionModel::ColdHandshakes(const FetchLoad& load) const
{
    return IsKept() ? std::exp(-load.perSecond * m_keptFor) : 0;
}

double
ConnectionModel::ColdWindows(const FetchLoad& load, uint64_t bytes) const
{
    if (!IsKept())
    {
        return 0;
    }
    // Slow start adds the bytes of each fetch to the window, until a pause ends the connection or,
    // after a time-out, restarts it. So the number of fetches behind a window is geometric.
    const bool restarts = load.isFromOrigin ? m_originsRestart : m_surrogatesRestart;
    const double pause =
        restarts ? std::min(m_keptFor, load.roundTrip + LINUX_TIMEOUT_MARGIN) : m_keptFor;
    const double goesOn = -std::expm1(-load.perSecond * pause);
    const auto first = static_cast<double>(std::max<uint64_t>(m_transfer.initialWindow, 1));
    const auto wanted = static_cast<double>(std::min(bytes, m_transfer.largestWindow));
    // A window below all of that costs one more round trip, below a third two, and so on.
    double trips = 0;
    for (uint64_t windows = 1; wanted > first * static_cast<double>(windows);
         windows += windows + 1)
    {
        const double missing = wanted / static_cast<double>(windows) - first;
        trips += 1 - std::pow(goesOn, std::ceil(missing / load.meanBytes));
    }
    return trips;
}

} // namespace ns3::cdn
