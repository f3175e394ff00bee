// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REDIRECTOR_H
#define CDN_REDIRECTOR_H

#include "ns3/cdn-server.h"
#include "ns3/cdn-steering.h"

namespace ns3::cdn
{

/// Sends clients to surrogates, by DNS and by HTTP 302, or to the origin when none is healthy. It
/// learns health and load from its probes and from the surrogates' reports.
class Redirector : public Server
{
  public:
    using HealthTracedCallback = void (*)(uint32_t surrogate, bool healthy);

    /// In a request: the surrogates that have already failed the client.
    static constexpr std::string_view AVOID_FIELD = HttpMessage::AVOID;

    static TypeId GetTypeId();

    /// Required before the start.
    void SetSteering(std::shared_ptr<Steering> steering);

  private:
    void OnUp() override;
    void OnDown(Ending ending) override;
    void ServeObject(ObjectId object, const HttpMessage& request, const HttpReply& reply) override;
    void ServeOther(const HttpMessage& request, const HttpReply& reply) override;

    void AnswerQuery(Datagram datagram, const InetSocketAddress& from);
    /// A stranger is taken to be where the redirector is.
    HostId ClientAt(Ipv4Address address) const;
    void Probe();
    /// Says whether the message held a load.
    bool ReadLoad(uint32_t surrogate, const HttpMessage& message);
    void SetHealthy(uint32_t surrogate, bool healthy);

    uint32_t m_ttl = 0;
    uint32_t m_answers = 0;
    Time m_probeInterval;
    Time m_probeTimeout;
    uint32_t m_probeFailures = 0;

    std::shared_ptr<Steering> m_steering;
    std::unique_ptr<MessagePort> m_dns;
    std::unique_ptr<HttpClient> m_prober;
    std::vector<uint32_t> m_failuresInARow;
    Alarm m_probeAlarm;
    TracedCallback<uint32_t, bool> m_healthTrace;
};

} // namespace ns3::cdn

#endif // CDN_REDIRECTOR_H
