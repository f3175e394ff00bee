// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-redirector.h"

#include "ns3/cdn-surrogate.h"
#include "ns3/cdn-text.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <stdexcept>

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnRedirector");
NS_OBJECT_ENSURE_REGISTERED(Redirector);

TypeId
Redirector::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::cdn::Redirector")
            .SetParent<Server>()
            .SetGroupName("Cdn")
            .AddConstructor<Redirector>()
            .AddAttribute("Ttl",
                          "The seconds for which a client may keep a DNS answer.",
                          UintegerValue(30),
                          MakeUintegerAccessor(&Redirector::m_ttl),
                          MakeUintegerChecker<uint32_t>(0, INT32_MAX))
            .AddAttribute("Answers",
                          "How many surrogates a DNS answer names. Clients try them in order.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&Redirector::m_answers),
                          MakeUintegerChecker<uint32_t>(1, 25))
            .AddAttribute("ProbeInterval",
                          "How often every surrogate is probed; 0 is never.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&Redirector::m_probeInterval),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("ProbeTimeout",
                          "How long a probe waits for its connection, and then for its answer.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Redirector::m_probeTimeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("ProbeFailures",
                          "How many probes in a row must fail for a surrogate to be left out.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&Redirector::m_probeFailures),
                          MakeUintegerChecker<uint32_t>(1))
            .AddTraceSource("Health",
                            "The redirector changes its mind about a surrogate.",
                            MakeTraceSourceAccessor(&Redirector::m_healthTrace),
                            "ns3::cdn::Redirector::HealthTracedCallback");
    return type;
}

void
Redirector::SetSteering(std::shared_ptr<Steering> steering)
{
    m_steering = std::move(steering);
}

void
Redirector::OnUp()
{
    if (!m_steering)
    {
        throw std::logic_error("a redirector needs SetSteering before it starts");
    }
    Server::OnUp();
    m_dns = CreateTransport(GetNode(), m_datagramProtocol)
                ->Bind(DnsMessage::PORT,
                       MessagePort::Protocol::DNS,
                       [this](Datagram query, const InetSocketAddress& from) {
                           AnswerQuery(std::move(query), from);
                       });
    m_failuresInARow.assign(GetDirectory().Count(Role::SURROGATE), 0);
    if (!m_probeInterval.IsZero())
    {
        HttpClient::Settings settings = GetHttpSettings();
        settings.connectTimeout = settings.timeout = m_probeTimeout;
        m_prober = std::make_unique<HttpClient>(GetNode(), settings);
        m_probeAlarm.Set(Time(0), [this] { Probe(); }); // after the surrogates have started
    }
}

void
Redirector::OnDown(Ending ending)
{
    Server::OnDown(ending);
    m_dns.reset();
    m_probeAlarm.Cancel();
    if (m_prober)
    {
        m_prober->EndAll(ending);
        m_prober.reset();
    }
}

HostId
Redirector::ClientAt(Ipv4Address address) const
{
    return GetDirectory().Find(Role::CLIENT, address).value_or(GetHostId());
}

void
Redirector::AnswerQuery(Datagram datagram, const InetSocketAddress& from)
{
    auto* message = std::get_if<DnsMessage>(&datagram);
    if (message == nullptr || message->isResponse)
    {
        ++m_totals.malformed;
        return;
    }
    ++m_totals.lookups;
    const bool ours = EqualsIgnoringCase(message->name, SITE_HOST);
    message->isResponse = true;
    message->responseCode = ours ? 0 : DnsMessage::NO_SUCH_NAME;
    message->ttlSeconds = m_ttl;
    message->addresses.clear();
    if (ours && message->type == DnsMessage::TYPE_A && !m_steering->GetPolicy()->NeedsObject())
    {
        const Directory& directory = GetDirectory();
        for (const uint32_t surrogate :
             m_steering->Choose(directory, ClientAt(from.GetIpv4()), std::nullopt, {}, m_answers))
        {
            message->addresses.push_back(
                directory.AddressOf({Role::SURROGATE, surrogate}).GetIpv4().Get());
        }
        if (message->addresses.empty())
        {
            message->addresses.push_back(directory.AddressOf({Role::ORIGIN, 0}).GetIpv4().Get());
        }
    }
    m_dns->Send(std::move(datagram), from);
}

void
Redirector::ServeObject(ObjectId object, const HttpMessage& request, const HttpReply& reply)
{
    const Directory& directory = GetDirectory();
    std::vector<uint32_t> avoided;
    for (const HostId& host : request.avoid)
    {
        if (host.role == Role::SURROGATE)
        {
            avoided.push_back(host.index);
        }
    }
    const auto chosen =
        m_steering->Choose(directory, ClientAt(reply.GetPeer()), object, avoided, 1);
    HttpMessage redirect = HttpMessage::Response(302);
    redirect.object = NameOf(GetCatalogue(), object);
    redirect.location = directory.AddressOf(chosen.empty() ? directory.OriginOf(object)
                                                           : HostId{Role::SURROGATE, chosen[0]});
    ++m_totals.lookups;
    reply.Send(std::move(redirect));
}

void
Redirector::ServeOther(const HttpMessage& request, const HttpReply& reply)
{
    if (request.method != "POST" || request.target != Surrogate::REPORT_PATH)
    {
        Server::ServeOther(request, reply);
        return;
    }
    const auto reporter = GetDirectory().Find(Role::SURROGATE, reply.GetPeer());
    if (!reporter)
    {
        reply.Send(HttpMessage::Response(403));
        return;
    }
    reply.Send(HttpMessage::Response(ReadLoad(reporter->index, request) ? 204 : 400));
}

void
Redirector::Probe()
{
    for (uint32_t surrogate = 0; surrogate < m_failuresInARow.size(); ++surrogate)
    {
        const auto onDone = [this, surrogate](const HttpResult& result) {
            if (!ReadLoad(surrogate, result.response) &&
                ++m_failuresInARow[surrogate] >= m_probeFailures)
            {
                SetHealthy(surrogate, false);
            }
        };
        m_prober->Send(GetDirectory().AddressOf({Role::SURROGATE, surrogate}),
                       HttpMessage::Request("GET", std::string(Surrogate::HEALTH_PATH)),
                       {onDone});
    }
    m_probeAlarm.Set(m_probeInterval, [this] { Probe(); });
}

bool
Redirector::ReadLoad(uint32_t surrogate, const HttpMessage& message)
{
    if (!message.load)
    {
        return false;
    }
    m_steering->SetLoad(surrogate, *message.load);
    m_failuresInARow[surrogate] = 0;
    SetHealthy(surrogate, true);
    return true;
}

void
Redirector::SetHealthy(uint32_t surrogate, bool healthy)
{
    if (m_steering->SetHealthy(surrogate, healthy))
    {
        NS_LOG_INFO("surrogate " << surrogate << (healthy ? " is back" : " is down"));
        m_healthTrace(surrogate, healthy);
    }
}

} // namespace ns3::cdn
