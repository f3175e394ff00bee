// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RESOLVER_H
#define CDN_RESOLVER_H

#include "ns3/cdn-alarm.h"
#include "ns3/cdn-sockets.h"
#include "ns3/cdn-transport.h"

#include <vector>

namespace ns3::cdn
{

/// Looks up the site's name and keeps the answer for its TTL. Lookups that overlap share a query.
class Resolver
{
  public:
    /// The addresses in the server's order; none if the lookup failed.
    using Answer = std::function<void(const std::vector<uint32_t>& addresses)>;

    /// A query is sent again `retries` times, waiting `timeout` and then twice as long each time.
    Resolver(Ptr<Node> node,
             TypeId socketFactory,
             Ipv4Address server,
             Time timeout,
             uint32_t retries);

    /// Answers at once while the last answer is valid.
    void Resolve(Answer answer);

  private:
    void SendQuery(uint32_t retriesLeft, const Time& timeout);
    void Receive(const Datagram& datagram, const InetSocketAddress& from);
    void Conclude(std::vector<uint32_t> addresses, const Time& ttl);

    Ipv4Address m_server;
    Time m_timeout;
    uint32_t m_retries;
    uint16_t m_queryId = 0;
    std::vector<Answer> m_waiting;
    std::vector<uint32_t> m_addresses;
    Time m_validUntil;
    Alarm m_alarm;
    std::unique_ptr<MessagePort> m_port;
};

} // namespace ns3::cdn

#endif // CDN_RESOLVER_H
