// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-satellite-helper.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-satellite-channel.h"
#include "ns3/cdn-satellite-net-device.h"
#include "ns3/double.h"
#include "ns3/error-model.h"
#include "ns3/ipv4-static-routing-helper.h"
#include "ns3/pointer.h"
#include "ns3/trace-helper.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// Interface 0 is the loopback.
constexpr uint32_t GROUND_INTERFACE = 1;

template <typename Value>
auto
ReadAttribute(const ObjectBase& object, const std::string& name)
{
    Value value;
    object.GetAttribute(name, value);
    return value.Get();
}

} // namespace

SatelliteHelper::SatelliteHelper()
{
    m_distributorFactory.SetTypeId(Distributor::GetTypeId());
    m_subscriberFactory.SetTypeId(SatelliteSubscriber::GetTypeId());
    m_channelFactory.SetTypeId(SatelliteChannel::GetTypeId());
}

SatelliteHelper::~SatelliteHelper() = default;

void
SatelliteHelper::SetAttribute(const std::string& name, const AttributeValue& value)
{
    SetDistributorAttribute(name, value);
    SetSubscriberAttribute(name, value);
}

void
SatelliteHelper::SetDistributorAttribute(const std::string& name, const AttributeValue& value)
{
    m_distributorFactory.Set(name, value);
}

void
SatelliteHelper::SetSubscriberAttribute(const std::string& name, const AttributeValue& value)
{
    m_subscriberFactory.Set(name, value);
}

void
SatelliteHelper::SetChannelAttribute(const std::string& name, const AttributeValue& value)
{
    m_channelFactory.Set(name, value);
}

void
SatelliteHelper::SetLoss(double share, uint32_t burst)
{
    if (std::isnan(share) || share < 0 || share > 1 || burst == 0)
    {
        throw InputError(
            "satellite loss needs a share from 0 to 1 and a burst of 1 packet or more");
    }
    m_loss = share;
    m_burst = burst;
}

void
SatelliteHelper::Install(CdnHelper& cdn, Ptr<Node> station)
{
    const Ptr<Ipv4> ipv4 = station->GetObject<Ipv4>();
    if (!ipv4 || ipv4->GetNInterfaces() <= GROUND_INTERFACE)
    {
        throw InputError("the satellite's ground station needs an IPv4 address");
    }
    // Older versions of ns-3 cannot open a TCP connection from a node to its own address.
    const Ipv4Address address = ipv4->GetAddress(GROUND_INTERFACE, 0).GetLocal();
    if (cdn.GetDirectory()->Find(Role::ORIGIN, address) ||
        cdn.GetDirectory()->Find(Role::SURROGATE, address))
    {
        throw InputError(
            "the satellite's ground station cannot share a node with an origin or a surrogate");
    }
    const std::vector<Ptr<Surrogate>>& surrogates = cdn.GetSurrogates();
    for (const Ptr<Surrogate>& surrogate : surrogates)
    {
        if (!surrogate->GetCache())
        {
            throw InputError(surrogate->GetHostId().Name() +
                             " has no cache to keep what the satellite sends");
        }
    }
    const Ptr<SatelliteChannel> channel = m_channelFactory.Create<SatelliteChannel>();
    InstallDistributor(cdn, station, channel);
    for (const Ptr<Surrogate>& surrogate : surrogates)
    {
        InstallSubscriber(cdn, surrogate, channel);
    }
}

void
SatelliteHelper::InstallDistributor(CdnHelper& cdn,
                                    Ptr<Node> station,
                                    Ptr<SatelliteChannel> channel)
{
    m_distributor = m_distributorFactory.Create<Distributor>();
    const DataRate rate = ReadAttribute<DataRateValue>(*m_distributor, "DataRate");
    const Ptr<Ipv4StaticRouting> routing =
        Ipv4StaticRoutingHelper().GetStaticRouting(station->GetObject<Ipv4>());
    if (!routing || rate.GetBitRate() == 0)
    {
        throw InputError("the satellite's ground station needs static routing, and a rate above 0");
    }
    routing->SetDefaultMulticastRoute(AddDevice(station, channel));
    m_devices.Get(0)->SetAttribute("DataRate", DataRateValue(rate));

    m_distributor->Join(cdn.GetDirectory(), {Role::DISTRIBUTOR, 0});
    station->AddApplication(m_distributor);
    cdn.FinishWithWorkload(m_distributor);
}

void
SatelliteHelper::InstallSubscriber(CdnHelper& cdn,
                                   Ptr<Surrogate> surrogate,
                                   Ptr<SatelliteChannel> channel)
{
    AddDevice(surrogate->GetNode(), channel);
    AddLoss(m_devices.Get(m_devices.GetN() - 1));

    const Ptr<SatelliteSubscriber> subscriber = m_subscriberFactory.Create<SatelliteSubscriber>();
    const Time inAir = ReadAttribute<TimeValue>(*channel, "Delay") + MilliSeconds(1);
    subscriber->SetAttribute(
        "RepairDelay",
        TimeValue(std::max(inAir, ReadAttribute<TimeValue>(*subscriber, "RepairDelay"))));
    subscriber->Join(cdn.GetDirectory(), surrogate->GetHostId());
    subscriber->Attach(
        surrogate,
        m_distributor->GetNode()->GetObject<Ipv4>()->GetAddress(GROUND_INTERFACE, 0).GetLocal());
    surrogate->GetNode()->AddApplication(subscriber);
    cdn.FinishWithWorkload(subscriber);
    m_subscribers.push_back(subscriber);
}

uint32_t
SatelliteHelper::AddDevice(Ptr<Node> node, Ptr<SatelliteChannel> channel)
{
    const Ptr<SatelliteNetDevice> device = CreateObject<SatelliteNetDevice>();
    device->SetAddress(Mac48Address::Allocate());
    node->AddDevice(device);
    channel->Attach(device);
    m_devices.Add(device);

    const Ptr<Ipv4> ipv4 = node->GetObject<Ipv4>();
    const uint32_t interface = ipv4->AddInterface(device);
    ipv4->AddAddress(
        interface,
        {Ipv4Address(Ipv4Address("172.31.0.0").Get() + m_devices.GetN()), Ipv4Mask("/16")});
    ipv4->SetUp(interface);
    ipv4->SetForwarding(interface, false);
    return interface;
}

void
SatelliteHelper::AddLoss(Ptr<NetDevice> receiver)
{
    if (m_loss == 0)
    {
        return;
    }
    // A packet survives only if no burst starts with it or with the burst - 1 packets before it.
    const Ptr<BurstErrorModel> model = CreateObject<BurstErrorModel>();
    model->SetBurstRate(1 - std::pow(1 - m_loss, 1.0 / m_burst));
    model->SetRandomBurstSize(
        CreateObjectWithAttributes<ConstantRandomVariable>("Constant", DoubleValue(m_burst)));
    receiver->SetAttribute("ReceiveErrorModel", PointerValue(model));
    m_errorModels.push_back(model);
}

Ptr<Distributor>
SatelliteHelper::GetDistributor() const
{
    return m_distributor;
}

const std::vector<Ptr<SatelliteSubscriber>>&
SatelliteHelper::GetSubscribers() const
{
    return m_subscribers;
}

const NetDeviceContainer&
SatelliteHelper::GetDevices() const
{
    return m_devices;
}

Ptr<PcapFileWrapper>
SatelliteHelper::EnablePcap(const std::string& path, uint32_t device) const
{
    PcapHelper pcap;
    Ptr<PcapFileWrapper> file = pcap.CreateFile(path, std::ios::out, PcapHelper::DLT_RAW);
    pcap.HookDefaultSink<NetDevice>(m_devices.Get(device), "Sniffer", file);
    return file;
}

int64_t
SatelliteHelper::AssignStreams(int64_t stream)
{
    int64_t used = m_distributor->AssignStreams(stream);
    for (const Ptr<BurstErrorModel>& model : m_errorModels)
    {
        used += model->AssignStreams(stream + used);
    }
    return used;
}

} // namespace ns3::cdn
