// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_HELPER_H
#define CDN_SATELLITE_HELPER_H

#include "ns3/cdn-distributor.h"
#include "ns3/cdn-satellite-subscriber.h"
#include "ns3/net-device-container.h"
#include "ns3/object-factory.h"

#include <string>
#include <vector>

namespace ns3
{
class BurstErrorModel;
class PcapFileWrapper;
} // namespace ns3

namespace ns3::cdn
{

class CdnHelper;
class SatelliteChannel;

/// Adds a satellite to a CDN: an uplink and a distributor on one node, and a receiver and a
/// subscriber beside each surrogate. Its devices take addresses in 172.31.0.0/16.
class SatelliteHelper
{
  public:
    SatelliteHelper();
    ~SatelliteHelper();

    // Before Install().

    /// For Scheme and Period, which the distributor and the subscribers must share, and for Tls.
    void SetAttribute(const std::string& name, const AttributeValue& value);
    /// The distributor's DataRate is also that of the link.
    void SetDistributorAttribute(const std::string& name, const AttributeValue& value);
    void SetSubscriberAttribute(const std::string& name, const AttributeValue& value);
    void SetChannelAttribute(const std::string& name, const AttributeValue& value);

    /// Each receiver loses this share of the packets, regardless of the others, in bursts of so
    /// many packets. For any other loss, set a device's ReceiveErrorModel after Install().
    void SetLoss(double share, uint32_t burst = 1);

    /// Call it once, before CdnHelper::Play(). `station` needs an IPv4 address on the ground and
    /// must not host an origin or a surrogate, and each surrogate needs a cache; throws InputError
    /// otherwise.
    void Install(CdnHelper& cdn, Ptr<Node> station);

    // After Install().

    Ptr<Distributor> GetDistributor() const;
    /// In the order of the surrogates.
    const std::vector<Ptr<SatelliteSubscriber>>& GetSubscribers() const;
    /// The uplink, then the receivers in the order of the surrogates.
    const NetDeviceContainer& GetDevices() const;

    /// Writes what one of GetDevices() sends or receives intact to the file `path`.
    Ptr<PcapFileWrapper> EnablePcap(const std::string& path, uint32_t device) const;

    /// Fixes the streams behind SetLoss and the distributor's back-off, and returns how many there
    /// are.
    int64_t AssignStreams(int64_t stream);

  private:
    /// Returns the index of its IPv4 interface.
    uint32_t AddDevice(Ptr<Node> node, Ptr<SatelliteChannel> channel);
    void InstallDistributor(CdnHelper& cdn, Ptr<Node> station, Ptr<SatelliteChannel> channel);
    void InstallSubscriber(CdnHelper& cdn, Ptr<Surrogate> surrogate, Ptr<SatelliteChannel> channel);
    void AddLoss(Ptr<NetDevice> receiver);

    ObjectFactory m_distributorFactory;
    ObjectFactory m_subscriberFactory;
    ObjectFactory m_channelFactory;
    double m_loss{0};
    uint32_t m_burst{1};

    Ptr<Distributor> m_distributor;
    std::vector<Ptr<SatelliteSubscriber>> m_subscribers;
    NetDeviceContainer m_devices;
    std::vector<Ptr<BurstErrorModel>> m_errorModels;
};

} // namespace ns3::cdn

#endif // CDN_SATELLITE_HELPER_H
