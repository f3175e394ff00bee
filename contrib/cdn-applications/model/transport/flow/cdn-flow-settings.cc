// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flow-settings.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/nstime.h"
#include "ns3/type-id.h"

#include <algorithm>
#include <set>

namespace ns3::cdn
{

namespace
{

/// Reads attribute defaults, and knows which of them nobody has read.
class TcpDefaults
{
  public:
    std::string Text(const std::string& type, const std::string& name)
    {
        m_read.insert(type + "::" + name);
        TypeId::AttributeInformation attribute;
        TypeId::LookupByName(type).LookupAttributeByName(name, &attribute);
        return attribute.initialValue->SerializeToString(attribute.checker);
    }

    uint32_t Count(const std::string& type, const std::string& name)
    {
        return static_cast<uint32_t>(std::stoull(Text(type, name)));
    }

    int64_t Duration(const std::string& type, const std::string& name)
    {
        return Time(Text(type, name)).GetNanoSeconds();
    }

    /// Throws if one that was not read has been changed.
    void RefuseOthers(const std::string& type) const
    {
        const TypeId id = TypeId::LookupByName(type);
        for (std::size_t i = 0; i < id.GetAttributeN(); ++i)
        {
            const TypeId::AttributeInformation attribute = id.GetAttribute(i);
            const std::string name = type + "::" + attribute.name;
            if (m_read.count(name) == 0 &&
                attribute.initialValue != attribute.originalInitialValue &&
                attribute.initialValue->SerializeToString(attribute.checker) !=
                    attribute.originalInitialValue->SerializeToString(attribute.checker))
            {
                throw InputError(name + " needs packets: the flow model has only its usual value");
            }
        }
    }

  private:
    std::set<std::string> m_read;
};

} // namespace

FlowSettings
FlowSettings::Read()
{
    const std::string socket = "ns3::TcpSocket";
    const std::string base = "ns3::TcpSocketBase";
    TcpDefaults defaults;
    const std::string variant = defaults.Text("ns3::TcpL4Protocol", "SocketType");
    FlowSettings settings{};
    settings.isLinux = UsesLinuxTcp();
    if (variant != (settings.isLinux ? "ns3::cdn::LinuxCubic" : "ns3::TcpCubic"))
    {
        throw InputError(variant +
                         " needs packets: the flow model has only the TCP profile's own Cubic");
    }
    settings.lossThreshold = defaults.Count(base, "ReTxThreshold");
    if (settings.lossThreshold < 1 || settings.lossThreshold > 3)
    {
        throw InputError(base + "::ReTxThreshold needs packets unless it is 1, 2 or 3");
    }
    settings.segmentSize = defaults.Count(socket, "SegmentSize");
    settings.firstWindow = defaults.Count(socket, "InitialCwnd");
    settings.firstThreshold = defaults.Count(socket, "InitialSlowStartThreshold");
    settings.bufferSize =
        std::min(defaults.Count(socket, "SndBufSize"), defaults.Count(socket, "RcvBufSize"));
    settings.synTries = defaults.Count(socket, "ConnCount");
    settings.dataRetries = defaults.Count(socket, "DataRetries");
    settings.segmentsPerAck = defaults.Count(socket, "DelAckCount");
    settings.synTimeout = defaults.Duration(socket, "ConnTimeout");
    settings.ackDelay = defaults.Duration(socket, "DelAckTimeout");
    settings.leastRto = defaults.Duration(base, "MinRto");
    settings.clockTick = defaults.Duration(base, "ClockGranularity");
    settings.firstRtt = defaults.Duration("ns3::RttEstimator", "InitialEstimation");
    for (const char* type : {"ns3::TcpL4Protocol",
                             "ns3::TcpSocket",
                             "ns3::TcpSocketBase",
                             "ns3::TcpSocketState",
                             "ns3::TcpCubic",
                             "ns3::TcpPrrRecovery",
                             "ns3::RttMeanDeviation"})
    {
        defaults.RefuseOthers(type);
    }
    return settings;
}

} // namespace ns3::cdn
