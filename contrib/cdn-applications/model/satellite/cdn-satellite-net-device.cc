// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-satellite-net-device.h"

#include "ns3/cdn-satellite-channel.h"
#include "ns3/error-model.h"
#include "ns3/node.h"
#include "ns3/pointer.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(SatelliteNetDevice);

TypeId
SatelliteNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cdn::SatelliteNetDevice")
            .SetParent<NetDevice>()
            .SetGroupName("Cdn")
            .AddConstructor<SatelliteNetDevice>()
            .AddAttribute("DataRate",
                          "The rate of the uplink, and so of the downlink.",
                          DataRateValue(DataRate("20Mbps")),
                          MakeDataRateAccessor(&SatelliteNetDevice::m_rate),
                          MakeDataRateChecker())
            .AddAttribute("QueueLimit",
                          "The packets that may wait at the uplink.",
                          UintegerValue(100),
                          MakeUintegerAccessor(&SatelliteNetDevice::m_queueLimit),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("ReceiveErrorModel",
                          "Decides which packets this receiver loses.",
                          PointerValue(),
                          MakePointerAccessor(&SatelliteNetDevice::m_errorModel),
                          MakePointerChecker<ErrorModel>())
            .AddTraceSource("Sniffer",
                            "A packet starts to be sent, or has been received intact.",
                            MakeTraceSourceAccessor(&SatelliteNetDevice::m_snifferTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("MacTxDrop",
                            "A packet met a full queue, or a station that cannot send.",
                            MakeTraceSourceAccessor(&SatelliteNetDevice::m_sendDropTrace),
                            "ns3::Packet::TracedCallback")
            .AddTraceSource("PhyRxDrop",
                            "The error model took a packet.",
                            MakeTraceSourceAccessor(&SatelliteNetDevice::m_receiveDropTrace),
                            "ns3::Packet::TracedCallback");
    return tid;
}

SatelliteNetDevice::SatelliteNetDevice() = default;
SatelliteNetDevice::~SatelliteNetDevice() = default;

bool
SatelliteNetDevice::Send(Ptr<Packet> packet, const Address& /* destination */, uint16_t protocol)
{
    if (!m_channel || !m_channel->IsUplink(*this) || m_queue.size() > m_queueLimit)
    {
        m_sendDropTrace(packet);
        return false;
    }
    m_queue.push_back({packet, protocol});
    if (m_queue.size() == 1)
    {
        StartTransmission();
    }
    return true;
}

bool
SatelliteNetDevice::SendFrom(Ptr<Packet> packet,
                             const Address& /* source */,
                             const Address& destination,
                             uint16_t protocol)
{
    return Send(packet, destination, protocol);
}

void
SatelliteNetDevice::StartTransmission()
{
    const Ptr<Packet> packet = m_queue.front().packet;
    m_snifferTrace(packet);
    Simulator::Schedule(m_rate.CalculateBytesTxTime(packet->GetSize()),
                        &SatelliteNetDevice::FinishTransmission,
                        this);
}

void
SatelliteNetDevice::FinishTransmission()
{
    m_channel->Relay(m_queue.front().packet, m_queue.front().protocol);
    m_queue.pop_front();
    if (!m_queue.empty())
    {
        StartTransmission();
    }
}

void
SatelliteNetDevice::Receive(Ptr<Packet> packet, uint16_t protocol, const Address& sender)
{
    if (m_errorModel && m_errorModel->IsCorrupt(packet))
    {
        m_receiveDropTrace(packet);
        return;
    }
    m_snifferTrace(packet);
    if (!m_promiscuousReceive.IsNull())
    {
        m_promiscuousReceive(this, packet, protocol, sender, GetBroadcast(), PACKET_BROADCAST);
    }
    m_receive(this, packet, protocol, sender);
}

void
SatelliteNetDevice::SetChannel(Ptr<SatelliteChannel> channel)
{
    m_channel = channel;
    m_linkChanged();
}

void
SatelliteNetDevice::DoDispose()
{
    m_channel = nullptr;
    m_node = nullptr;
    m_errorModel = nullptr;
    m_queue.clear();
    m_receive.Nullify();
    m_promiscuousReceive.Nullify();
    NetDevice::DoDispose();
}

void
SatelliteNetDevice::SetIfIndex(uint32_t index)
{
    m_index = index;
}

uint32_t
SatelliteNetDevice::GetIfIndex() const
{
    return m_index;
}

Ptr<Channel>
SatelliteNetDevice::GetChannel() const
{
    return m_channel;
}

void
SatelliteNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
}

Address
SatelliteNetDevice::GetAddress() const
{
    return m_address;
}

bool
SatelliteNetDevice::SetMtu(uint16_t mtu)
{
    m_mtu = mtu;
    return true;
}

uint16_t
SatelliteNetDevice::GetMtu() const
{
    return m_mtu;
}

bool
SatelliteNetDevice::IsLinkUp() const
{
    return static_cast<bool>(m_channel);
}

void
SatelliteNetDevice::AddLinkChangeCallback(Callback<void> callback)
{
    m_linkChanged.ConnectWithoutContext(callback);
}

bool
SatelliteNetDevice::IsBroadcast() const
{
    return true;
}

Address
SatelliteNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
SatelliteNetDevice::IsMulticast() const
{
    return true;
}

Address
SatelliteNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
SatelliteNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
SatelliteNetDevice::IsBridge() const
{
    return false;
}

bool
SatelliteNetDevice::IsPointToPoint() const
{
    return false;
}

Ptr<Node>
SatelliteNetDevice::GetNode() const
{
    return m_node;
}

void
SatelliteNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

bool
SatelliteNetDevice::NeedsArp() const
{
    return false;
}

void
SatelliteNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
SatelliteNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscuousReceive = callback;
}

bool
SatelliteNetDevice::SupportsSendFrom() const
{
    return false;
}

} // namespace ns3::cdn
