// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flow-helper.h"

#include "../model/transport/flow/cdn-flow-host.h"

#include "ns3/cdn-compat.h"
#include "ns3/cdn-error.h"
#include "ns3/ipv4.h"
#include "ns3/node-list.h"

#include <cmath>

namespace ns3::cdn
{

FlowHelper::FlowHelper(std::shared_ptr<TrainNetwork> network)
{
    const auto model = Create<FlowModel>(std::move(network));
    m_model = {PeekPointer(model), [model](FlowModel* /*held by the Ptr*/) {}};
    for (auto node = NodeList::Begin(); node != NodeList::End(); ++node)
    {
        constexpr uint32_t ACCESS_INTERFACE = 1; // after the loopback
        const auto ip = (*node)->GetObject<Ipv4>();
        if (!ip || ip->GetNInterfaces() <= ACCESS_INTERFACE ||
            ip->GetNAddresses(ACCESS_INTERFACE) == 0)
        {
            continue;
        }
        const Ipv4Address address = ip->GetAddress(ACCESS_INTERFACE, 0).GetLocal();
        if (const auto host = model->network->FindHost(address.Get()))
        {
            if ((*node)->GetObject<TransportFactory>())
            {
                throw InputError("the flow model is already installed on this network");
            }
            model->hosts.resize(std::max<std::size_t>(model->hosts.size(), *host + 1));
            model->hosts[*host].address = address;
            model->hosts[*host].tcp = &TcpStatisticsOf(**node);
            (*node)->AggregateObject(CreateObject<FlowHost>(model, *host));
        }
    }
}

void
FlowHelper::CheckTcp()
{
    FlowSettings::Read();
}

void
FlowHelper::UsePackets() const
{
    m_model->UsePackets();
}

const FlowStatistics&
FlowHelper::GetStatistics() const
{
    return m_model->statistics;
}

std::vector<std::string>
FlowHelper::FindLimitsPassed() const
{
    const auto percent = [](double share) {
        // In binary, 100 * 0.07 is a little above 7.
        return std::to_string(std::lround(std::ceil(100 * share - 1e-9))) + "%";
    };
    const TrainNetwork::Extremes extremes = m_model->network->GetExtremes();
    const FlowStatistics& statistics = GetStatistics();
    std::vector<std::string> limits;
    if (extremes.utilisation > 0.8)
    {
        limits.push_back("a link was " + percent(extremes.utilisation) +
                         " busy, and the limit is 80%");
    }
    if (extremes.lossProbability > 0.01)
    {
        limits.push_back("a link lost " + percent(extremes.lossProbability) +
                         " of its packets, and the limit is 1%");
    }
    if (extremes.queueLimit < 100)
    {
        limits.push_back("queues hold " + std::to_string(extremes.queueLimit) +
                         " packets, and the limit is 100");
    }
    if (statistics.resentSegments > statistics.segments / 10)
    {
        limits.push_back(percent(static_cast<double>(statistics.resentSegments) /
                                 static_cast<double>(statistics.segments)) +
                         " of the segments were retransmissions, and the limit is 10%");
    }
    if (!detail::IS_BEFORE_3_41<std::byte>)
    {
        limits.emplace_back("it follows the TCP of ns-3.37, which ns-3 has changed since 3.41");
    }
    return limits;
}

} // namespace ns3::cdn
