// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_CHANNEL_H
#define CDN_SATELLITE_CHANNEL_H

#include "ns3/cdn-directory.h"
#include "ns3/nstime.h"

#include <vector>

namespace ns3
{
class Packet;
}

namespace ns3::cdn
{

class SatelliteNetDevice;

/// A transparent satellite: what its one uplink station sends comes down once, to every receiver.
class SatelliteChannel : public OneWayChannel
{
  public:
    static TypeId GetTypeId();

    /// The first device attached is the uplink. All later ones only receive.
    void Attach(Ptr<SatelliteNetDevice> device);
    bool IsUplink(const SatelliteNetDevice& device) const;

    /// Called by the uplink when the last bit of a packet has left it.
    void Relay(Ptr<const Packet> packet, uint16_t protocol);

    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t index) const override;

  protected:
    void DoDispose() override;

  private:
    Time m_delay;
    std::vector<Ptr<SatelliteNetDevice>> m_devices;
};

} // namespace ns3::cdn

#endif // CDN_SATELLITE_CHANNEL_H
