// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-resolver.h"

#include "ns3/simulator.h"

#include <utility>

namespace ns3::cdn
{

Resolver::Resolver(Ptr<Node> node,
                   TypeId socketFactory,
                   Ipv4Address server,
                   Time timeout,
                   uint32_t retries)
    : m_server(server),
      m_timeout(std::move(timeout)),
      m_retries(retries),
      m_port(CreateTransport(node, socketFactory)
                 ->Bind(0,
                        MessagePort::Protocol::DNS,
                        [this](const Datagram& answer, const InetSocketAddress& from) {
                            Receive(answer, from);
                        }))
{
}

void
Resolver::Resolve(Answer answer)
{
    if (Simulator::Now() < m_validUntil)
    {
        answer(m_addresses);
        return;
    }
    m_waiting.push_back(std::move(answer));
    if (m_waiting.size() == 1)
    {
        ++m_queryId;
        SendQuery(m_retries, m_timeout);
    }
}

void
Resolver::SendQuery(uint32_t retriesLeft, const Time& timeout)
{
    DnsMessage query;
    query.id = m_queryId;
    query.name = SITE_HOST;
    m_port->Send(std::move(query), {m_server, DnsMessage::PORT});
    m_alarm.Set(timeout, [this, retriesLeft, timeout] {
        retriesLeft > 0 ? SendQuery(retriesLeft - 1, timeout + timeout) : Conclude({}, Time(0));
    });
}

void
Resolver::Receive(const Datagram& datagram, const InetSocketAddress& from)
{
    const auto* response = std::get_if<DnsMessage>(&datagram);
    if (response != nullptr && response->isResponse && response->id == m_queryId &&
        response->name == SITE_HOST && from.GetPort() == DnsMessage::PORT && !m_waiting.empty())
    {
        m_alarm.Cancel();
        Conclude(response->addresses, Seconds(response->ttlSeconds));
    }
}

void
Resolver::Conclude(std::vector<uint32_t> addresses, const Time& ttl)
{
    m_addresses = std::move(addresses);
    m_validUntil = Simulator::Now() + ttl;
    for (const Answer& answer : std::exchange(m_waiting, {}))
    {
        answer(m_addresses);
    }
}

} // namespace ns3::cdn
