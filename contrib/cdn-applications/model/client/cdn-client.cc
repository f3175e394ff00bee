// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-client.h"

#include "cdn-resolver.h"

#include "ns3/boolean.h"
#include "ns3/cdn-content-server.h"
#include "ns3/cdn-redirector.h"
#include "ns3/cdn-text.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <arpa/inet.h>
#include <stdexcept>

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnClient");
NS_OBJECT_ENSURE_REGISTERED(Client);

namespace
{

/// The server for an object at an address that a redirector gave. Any origin's address stands for
/// the object's own origin, since one DNS name covers them all.
std::optional<HostId>
ServerAt(const Directory& directory, Ipv4Address address, ObjectId object)
{
    if (const auto surrogate = directory.Find(Role::SURROGATE, address))
    {
        return surrogate;
    }
    return directory.Find(Role::ORIGIN, address) ? std::optional(directory.OriginOf(object))
                                                 : std::nullopt;
}

/// Reads "http://address:port/path".
std::optional<HostId>
ServerInLocation(const Directory& directory, std::string_view location, ObjectId object)
{
    const auto parts = Split(location, '/');
    in_addr address{};
    if (parts.size() < 3 ||
        inet_pton(AF_INET, std::string(Split(parts[2], ':')[0]).c_str(), &address) != 1)
    {
        return std::nullopt;
    }
    return ServerAt(directory, Ipv4Address(ntohl(address.s_addr)), object);
}

/// Adds up the hops from the store that served a response, through those in its Via, to the client.
std::optional<double>
HopsAlong(const Directory& directory, HostId servedBy, std::string_view via, HostId client)
{
    double hops = 0;
    HostId previous = servedBy;
    for (const std::string_view entry :
         via.empty() ? std::vector<std::string_view>() : Split(via, ','))
    {
        const auto relay = directory.Find(entry.substr(entry.rfind(' ') + 1));
        if (!relay)
        {
            return std::nullopt;
        }
        hops += directory.Hops(*relay, previous);
        previous = *relay;
    }
    return hops + directory.Hops(client, previous);
}

} // namespace

TypeId
Client::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::cdn::Client")
            .SetParent<CdnApplication>()
            .SetGroupName("Cdn")
            .AddConstructor<Client>()
            .AddAttribute("Redirection",
                          "How the client finds a surrogate; with none it goes to the origin.",
                          EnumValue(DNS),
                          MakeEnumMemberAccessor(&Client::m_redirection),
                          MakeEnumChecker(DNS, "dns", HTTP, "http", IDEAL, "ideal", DIRECT, "none"))
            .AddAttribute("KeepAlive",
                          "Whether the group's requests share persistent connections.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&Client::m_keepAlive),
                          MakeBooleanChecker())
            .AddAttribute("Timeout",
                          "How long an attempt may make no progress.",
                          TimeValue(Seconds(30)),
                          MakeTimeAccessor(&Client::m_timeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("Retries",
                          "How many more attempts follow a failed one.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&Client::m_retries),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("FallBackToOrigin",
                          "Whether the last retry goes to the origin.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Client::m_fallsBackToOrigin),
                          MakeBooleanChecker())
            .AddAttribute("DnsTimeout",
                          "The wait for a DNS answer. It doubles with each repeat of the query.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Client::m_dnsTimeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("DnsRetries",
                          "How often an unanswered DNS query is repeated.",
                          UintegerValue(2),
                          MakeUintegerAccessor(&Client::m_dnsRetries),
                          MakeUintegerChecker<uint32_t>(0, 10))
            .AddTraceSource("RequestDone",
                            "A request has ended, in whatever way.",
                            MakeTraceSourceAccessor(&Client::m_doneTrace),
                            "ns3::cdn::Client::DoneTracedCallback");
    return type;
}

Client::Client() = default;

Client::~Client() = default;

void
Client::SetSteering(std::shared_ptr<Steering> steering)
{
    m_steering = std::move(steering);
}

Client::Redirection
Client::GetRedirection() const
{
    return GetDirectory().Count(Role::SURROGATE) == 0 ? DIRECT : m_redirection;
}

void
Client::OnUp()
{
    if (GetRedirection() == DNS)
    {
        m_resolver =
            std::make_unique<Resolver>(GetNode(),
                                       m_datagramProtocol,
                                       GetDirectory().AddressOf({Role::REDIRECTOR, 0}).GetIpv4(),
                                       m_dnsTimeout,
                                       m_dnsRetries);
    }
}

void
Client::OnDown(Ending ending)
{
    m_resolver.reset();
    while (!m_pending.empty())
    {
        Conclude(m_pending.begin()->second,
                 ending == Ending::SILENT ? Outcome::CLIENT_DOWN : Outcome::UNFINISHED);
    }
}

void
Client::Fetch(ObjectId object, uint64_t id, Done done)
{
    if (object >= GetCatalogue().Count())
    {
        throw std::out_of_range("object " + std::to_string(object) + " is not in the catalogue");
    }
    Pending& request = m_pending[m_requestsMade];
    request.key = m_requestsMade++;
    request.done = std::move(done);
    request.record.id = id;
    request.record.client = GetHostId();
    request.record.object = object;
    request.record.issued = Simulator::Now();
    IsUp() ? Attempt(request) : Conclude(request, Outcome::CLIENT_DOWN);
}

void
Client::Attempt(Pending& request)
{
    RequestRecord& record = request.record;
    record.bytes = 0;
    record.firstByte.reset();
    record.servedBy.reset();
    record.hops.reset();
    const bool isLastRetry = ++record.attempts > m_retries && m_retries > 0;
    const HostId origin = GetDirectory().OriginOf(record.object);
    switch (isLastRetry && m_fallsBackToOrigin ? DIRECT : GetRedirection())
    {
    case DNS:
        m_resolver->Resolve([this, &request](const std::vector<uint32_t>& addresses) {
            UseAddresses(request, addresses);
        });
        break;
    case HTTP:
        AskRedirector(request);
        break;
    case IDEAL: {
        const auto chosen = m_steering->Choose(GetDirectory(),
                                               GetHostId(),
                                               record.object,
                                               request.failedSurrogates,
                                               1);
        Get(request, chosen.empty() ? origin : HostId{Role::SURROGATE, chosen[0]});
        break;
    }
    case DIRECT:
        Get(request, origin);
        break;
    }
}

void
Client::UseAddresses(Pending& request, const std::vector<uint32_t>& addresses)
{
    // The first server that has failed this request least often.
    std::optional<HostId> best;
    std::ptrdiff_t fewest = PTRDIFF_MAX;
    const auto& failed = request.failedSurrogates;
    for (const uint32_t address : addresses)
    {
        if (const auto server =
                ServerAt(GetDirectory(), Ipv4Address(address), request.record.object))
        {
            const std::ptrdiff_t failures = std::count(failed.begin(), failed.end(), server->index);
            if (failures < fewest)
            {
                fewest = failures;
                best = server;
            }
        }
    }
    best ? Get(request, *best) : Failed(request, Outcome::DNS_FAILURE);
}

void
Client::AskRedirector(Pending& request)
{
    HttpMessage message =
        HttpMessage::Request("GET", ObjectPath(GetCatalogue(), request.record.object));
    std::vector<std::string> avoided;
    for (const uint32_t surrogate : request.failedSurrogates)
    {
        avoided.push_back(HostId{Role::SURROGATE, surrogate}.Name());
    }
    if (!avoided.empty())
    {
        message.Add(Redirector::AVOID_FIELD, cdn::Join(avoided, " "));
    }
    const auto onDone = [this, &request](const HttpResult& result) {
        const HttpMessage& response = result.response;
        const auto server =
            ServerInLocation(GetDirectory(), response.Get("Location"), request.record.object);
        if (response.status == 302 && server)
        {
            Get(request, *server);
            return;
        }
        Failed(request,
               result.outcome == Outcome::OK ? FailureOfStatus(response.status) : result.outcome);
    };
    Http().Send(GetDirectory().AddressOf({Role::REDIRECTOR, 0}), std::move(message), {onDone});
}

void
Client::Get(Pending& request, HostId server)
{
    RequestRecord& record = request.record;
    HttpHandlers handlers;
    handlers.onHead = [this, &record, server](const HttpMessage& head, const Time& firstByte) {
        ReadHead(record, server, head, firstByte);
    };
    handlers.onBody = [&record](uint64_t bytes) { record.bytes += record.firstByte ? bytes : 0; };
    handlers.onDone = [this, &request, server](const HttpResult& result) {
        if (result.response.status == 200 &&
            request.record.bytes == GetCatalogue().Size(request.record.object))
        {
            Conclude(request, Outcome::OK);
            return;
        }
        if (server.role == Role::SURROGATE)
        {
            request.failedSurrogates.push_back(server.index);
            if (result.arrived && !request.record.firstSurrogate)
            {
                request.record.firstSurrogate = server;
            }
        }
        Failed(request,
               result.outcome == Outcome::OK ? FailureOfStatus(result.response.status)
                                             : result.outcome);
    };
    Http().Send(GetDirectory().AddressOf(server),
                HttpMessage::Request("GET", ObjectPath(GetCatalogue(), record.object)),
                std::move(handlers));
}

void
Client::ReadHead(RequestRecord& record,
                 HostId server,
                 const HttpMessage& head,
                 const Time& firstByte) const
{
    if (server.role == Role::SURROGATE && !record.firstSurrogate)
    {
        record.firstSurrogate = server;
    }
    if (head.status != 200)
    {
        return;
    }
    record.firstByte = firstByte;
    record.version = ParseEntityTag(head.Get("ETag")).value_or(0);
    record.servedBy = GetDirectory().Find(head.Get(ContentServer::SERVED_BY));
    if (record.servedBy)
    {
        record.hops = HopsAlong(GetDirectory(), *record.servedBy, head.Get("Via"), GetHostId());
    }
}

void
Client::Failed(Pending& request, Outcome cause)
{
    NS_LOG_INFO("attempt " << request.record.attempts << " of request " << request.record.id << ": "
                           << OutcomeName(cause));
    if (cause == Outcome::NOT_FOUND || request.record.attempts > m_retries)
    {
        Conclude(request, cause);
        return;
    }
    BackOff(request.record.attempts, [this, &request] { Attempt(request); });
}

void
Client::Conclude(Pending& request, Outcome outcome)
{
    const auto ended = m_pending.extract(request.key);
    RequestRecord& record = ended.mapped().record;
    record.outcome = outcome;
    record.finished = Simulator::Now();
    NS_LOG_INFO("request " << record.id << " ends " << OutcomeName(outcome) << " after "
                           << record.ResponseTime().As(Time::MS));
    m_doneTrace(record);
    if (ended.mapped().done)
    {
        ended.mapped().done(record);
    }
}

} // namespace ns3::cdn
