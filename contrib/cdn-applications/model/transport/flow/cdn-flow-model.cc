// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flow-model.h"

#include "ns3/cdn-error.h"

#include <sstream>

namespace ns3::cdn
{

void
FlowTrain::OnArrival()
{
    if (receiver)
    {
        receiver->Receive(*this);
    }
    else if (const auto& ports = model.hosts[destination].ports; ports.count(destinationPort) > 0)
    {
        model.isAnswering = true;
        ports.at(destinationPort)(std::move(datagram), {model.hosts[source].address, sourcePort});
        model.isAnswering = false;
    }
    OnGone();
}

void
FlowTrain::OnGone()
{
    receiver = nullptr;
    model.m_spareTrains.push_back(this);
}

FlowModel::FlowModel(std::shared_ptr<TrainNetwork> links)
    : network(std::move(links))
{
}

uint32_t
FlowModel::HostAt(Ipv4Address address) const
{
    const auto host = network->FindHost(address.Get());
    if (!host)
    {
        std::ostringstream message;
        message << "reaching " << address
                << " needs packets: it is not a host of the flow model's network";
        throw InputError(message.str());
    }
    return *host;
}

std::unique_ptr<Stream>
FlowModel::OpenStream(uint32_t host)
{
    const auto connection = Create<FlowConnection>(*this);
    connection->client.host = host;
    auto stream = std::make_unique<FlowStream>(*this, connection->client);
    m_clients.push_back(*stream);
    return stream;
}

bool
FlowModel::IsListening(uint32_t host, uint16_t port) const
{
    const auto listener = hosts[host].listeners.find(port);
    return listener != hosts[host].listeners.end() && !listener->second.isDeaf;
}

bool
FlowModel::Accept(FlowEnd& end, uint16_t port)
{
    if (!IsListening(end.host, port))
    {
        return false;
    }
    hosts[end.host].listeners[port].accept(std::make_unique<FlowStream>(*this, end),
                                           hosts[end.GetPeer().host].address);
    return true;
}

bool
FlowModel::AnswersStrays(uint32_t host, uint16_t port) const
{
    return hosts[host].listeners.count(port) == 0 || IsListening(host, port);
}

void
FlowModel::SendDatagram(uint32_t host,
                        uint16_t port,
                        Datagram datagram,
                        const InetSocketAddress& to)
{
    constexpr uint32_t UDP_HEADER_BYTES = 30; // with IP and PPP
    const auto* query = std::get_if<DnsMessage>(&datagram);
    const std::size_t bytes =
        (query != nullptr ? query->Format() : std::get<IcpMessage>(datagram).Format()).size();
    FlowTrain& train = TakeTrain(host, HostAt(to.GetIpv4()), Now());
    train.packets.push_back({UDP_HEADER_BYTES + static_cast<uint32_t>(bytes), 0, 0, 0});
    train.datagram = std::move(datagram);
    train.sourcePort = port;
    train.destinationPort = to.GetPort();
    network->Send(train);
}

FlowTrain&
FlowModel::TakeTrain(uint32_t source, uint32_t destination, int64_t time)
{
    if (m_spareTrains.empty())
    {
        m_trains.push_back(Create<FlowTrain>(*this));
        m_spareTrains.push_back(PeekPointer(m_trains.back()));
    }
    FlowTrain& train = *m_spareTrains.back();
    m_spareTrains.pop_back();
    train.source = source;
    train.destination = destination;
    train.head = train.tail = time;
    train.packets.clear();
    train.lane = nullptr;
    train.isAwaited = true;
    return train;
}

void
FlowModel::UsePackets()
{
    usesPackets = true;
    while (!m_clients.empty())
    {
        FlowStream& stream = m_clients.front();
        m_clients.pop_front();
        if (stream.owner != nullptr && stream.IsIdle())
        {
            stream.Lose(Outcome::RESET, Ending::GRACEFUL);
        }
    }
}

} // namespace ns3::cdn
