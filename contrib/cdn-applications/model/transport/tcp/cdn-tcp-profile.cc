// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-tcp-profile.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/global-value.h"
#include "ns3/node-list.h"
#include "ns3/node.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::cdn
{

namespace
{

GlobalValue g_linuxTcp("CdnLinuxTcp",
                       "Whether ns3::cdn::UseLinuxTcp() has been called",
                       BooleanValue(false),
                       MakeBooleanChecker());

/// Aggregated to a node once it has something to count.
struct TcpCounter : Object
{
    static TypeId GetTypeId()
    {
        static const TypeId type = TypeId("ns3::cdn::TcpCounter").SetParent<Object>();
        return type;
    }

    TcpStatistics counts;
};

} // namespace

void
UseLinuxTcp()
{
    g_linuxTcp.SetValue(BooleanValue(true));
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(LINUX_TCP_SIZES.segment));
    Config::SetDefault("ns3::TcpSocket::InitialCwnd", UintegerValue(LINUX_TCP_SIZES.initialWindow));
    Config::SetDefault("ns3::TcpSocket::SndBufSize", UintegerValue(LINUX_TCP_SIZES.sendBuffer));
    Config::SetDefault("ns3::TcpSocket::RcvBufSize", UintegerValue(LINUX_TCP_SIZES.receiveBuffer));
    for (const auto& [name, value] : {
             std::pair("ns3::TcpL4Protocol::SocketType", "ns3::cdn::LinuxCubic"),
             {"ns3::TcpSocket::ConnTimeout", "1s"},
             {"ns3::TcpSocket::DataRetries", "15"},
             {"ns3::TcpSocket::DelAckTimeout", "40ms"},
             {"ns3::TcpSocketBase::MinRto", "200ms"},
             // Linux's 200 ms bound the margin above the round trip, and not just the sum.
             {"ns3::TcpSocketBase::ClockGranularity", "200ms"},
             // On a path that keeps packets in order, RACK waits a quarter of a round trip at most.
             {"ns3::TcpSocketBase::ReTxThreshold", "1"},
         })
    {
        Config::SetDefault(name, StringValue(value));
    }
}

bool
UsesLinuxTcp()
{
    BooleanValue uses;
    g_linuxTcp.GetValue(uses);
    return uses.Get();
}

TcpStatistics
GetTcpStatistics()
{
    TcpStatistics sum;
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        if (const auto counter = (*node)->GetObject<TcpCounter>())
        {
            sum.timeouts += counter->counts.timeouts;
            sum.idleReuses += counter->counts.idleReuses;
        }
    }
    return sum;
}

TcpStatistics&
TcpStatisticsOf(Node& node)
{
    if (!node.GetObject<TcpCounter>())
    {
        node.AggregateObject(CreateObject<TcpCounter>());
    }
    return node.GetObject<TcpCounter>()->counts;
}

} // namespace ns3::cdn
