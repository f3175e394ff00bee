// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-satellite-channel.h"

#include "ns3/cdn-satellite-net-device.h"
#include "ns3/node.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(SatelliteChannel);

TypeId
SatelliteChannel::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cdn::SatelliteChannel")
            .SetParent<Channel>()
            .SetGroupName("Cdn")
            .AddConstructor<SatelliteChannel>()
            .AddAttribute("Delay",
                          "From the uplink station to a receiver. The default is that of a "
                          "geostationary satellite seen from middle latitudes.",
                          TimeValue(MilliSeconds(250)),
                          MakeTimeAccessor(&SatelliteChannel::m_delay),
                          MakeTimeChecker(Time(0)));
    return tid;
}

void
SatelliteChannel::Attach(Ptr<SatelliteNetDevice> device)
{
    device->SetChannel(this);
    m_devices.push_back(device);
}

bool
SatelliteChannel::IsUplink(const SatelliteNetDevice& device) const
{
    return !m_devices.empty() && PeekPointer(m_devices.front()) == &device;
}

void
SatelliteChannel::Relay(Ptr<const Packet> packet, uint16_t protocol)
{
    const Address sender = m_devices.front()->GetAddress();
    for (std::size_t index = 1; index < m_devices.size(); ++index)
    {
        Simulator::ScheduleWithContext(m_devices[index]->GetNode()->GetId(),
                                       m_delay,
                                       &SatelliteNetDevice::Receive,
                                       m_devices[index],
                                       packet->Copy(),
                                       protocol,
                                       sender);
    }
}

std::size_t
SatelliteChannel::GetNDevices() const
{
    return m_devices.size();
}

Ptr<NetDevice>
SatelliteChannel::GetDevice(std::size_t index) const
{
    return m_devices.at(index);
}

void
SatelliteChannel::DoDispose()
{
    m_devices.clear();
    Channel::DoDispose();
}

} // namespace ns3::cdn
