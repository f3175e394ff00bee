// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_NET_DEVICE_H
#define CDN_SATELLITE_NET_DEVICE_H

#include "ns3/data-rate.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/traced-callback.h"

#include <deque>

namespace ns3
{
class ErrorModel;
}

namespace ns3::cdn
{

class SatelliteChannel;

/// A ground station on a SatelliteChannel: the uplink, or one that only receives. Packets travel as
/// bare IP datagrams, without a link header.
class SatelliteNetDevice : public NetDevice
{
  public:
    static TypeId GetTypeId();

    SatelliteNetDevice();
    ~SatelliteNetDevice() override;

    /// Every packet reaches every receiver, whatever its destination. Fails on a receiver.
    bool Send(Ptr<Packet> packet, const Address& destination, uint16_t protocol) override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& source,
                  const Address& destination,
                  uint16_t protocol) override;

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    Ptr<Channel> GetChannel() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    bool NeedsArp() const override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;
    bool SupportsSendFrom() const override;

  protected:
    void DoDispose() override;

  private:
    friend class SatelliteChannel;

    struct Queued
    {
        Ptr<Packet> packet;
        uint16_t protocol;
    };

    void SetChannel(Ptr<SatelliteChannel> channel);
    void Receive(Ptr<Packet> packet, uint16_t protocol, const Address& sender);
    void StartTransmission();
    void FinishTransmission();

    DataRate m_rate;
    uint32_t m_queueLimit{0};
    Ptr<ErrorModel> m_errorModel;
    Ptr<SatelliteChannel> m_channel;
    Ptr<Node> m_node;
    Mac48Address m_address;
    uint32_t m_index{0};
    uint16_t m_mtu{1500};
    std::deque<Queued> m_queue; ///< its front is being sent
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscuousReceive;
    TracedCallback<> m_linkChanged;
    TracedCallback<Ptr<const Packet>> m_snifferTrace;
    TracedCallback<Ptr<const Packet>> m_sendDropTrace;
    TracedCallback<Ptr<const Packet>> m_receiveDropTrace;
};

} // namespace ns3::cdn

#endif // CDN_SATELLITE_NET_DEVICE_H
