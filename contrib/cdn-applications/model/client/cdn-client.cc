// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-client.h"

#include "cdn-resolver.h"
#include "cdn-user.h"

#include "ns3/boolean.h"
#include "ns3/cdn-object-store.h"
#include "ns3/cdn-steering.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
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

/// Adds up the hops from the store that served a response, through those in its Via, to the client.
std::optional<double>
HopsAlong(const Directory& directory, const HttpMessage& head, HostId client)
{
    double hops = 0;
    HostId previous = *head.servedBy;
    for (const auto& relay : head.via)
    {
        if (!relay || !directory.Has(*relay))
        {
            return std::nullopt;
        }
        hops += directory.Hops(*relay, previous);
        previous = *relay;
    }
    return hops + directory.Hops(client, previous);
}

/// The bytes of the object that a request is for.
ByteRange
BytesOf(const RequestRecord& record, const Catalogue& catalogue)
{
    const uint64_t size = catalogue.Size(record.object);
    return record.length == 0
               ? ByteRange{0, size - 1}
               : ByteRange{record.offset,
                           record.offset + std::min(record.length, size - record.offset) - 1};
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
                          "Whether the group's requests share persistent connections. Those of a "
                          "user always have the user's own.",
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
            .AddAttribute("ConnectionsPerServer",
                          "The most connections that a user has to one server.",
                          UintegerValue(6),
                          MakeUintegerAccessor(&Client::m_connectionsPerServer),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute("BrowserCache",
                          "The bytes of each user's own LRU cache; 0 is none.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Client::m_browserCache),
                          MakeUintegerChecker<uint64_t>())
            .AddAttribute("BrowserMaxAge",
                          "How long a browser uses a copy that came without a max-age, before it "
                          "asks whether that has changed.",
                          TimeValue(Hours(1)),
                          MakeTimeAccessor(&Client::m_browserMaxAge),
                          MakeTimeChecker(Time(0)))
            .AddTraceSource("Lookup",
                            "An attempt knows its server, by DNS, by a redirect or with no lookup.",
                            MakeTraceSourceAccessor(&Client::m_lookupTrace),
                            "ns3::cdn::Client::StepTracedCallback")
            .AddTraceSource("Connection",
                            "An attempt has opened a new connection to its server.",
                            MakeTraceSourceAccessor(&Client::m_connectionTrace),
                            "ns3::cdn::Client::StepTracedCallback")
            .AddTraceSource("FirstByte",
                            "The head of a response with the object has arrived.",
                            MakeTraceSourceAccessor(&Client::m_firstByteTrace),
                            "ns3::cdn::Client::StepTracedCallback")
            .AddTraceSource("Retry",
                            "An attempt has failed, and another will follow.",
                            MakeTraceSourceAccessor(&Client::m_retryTrace),
                            "ns3::cdn::Client::RetryTracedCallback")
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
    for (const auto& [id, user] : m_users)
    {
        user->http.EndAll(ending);
    }
    while (!m_pending.empty())
    {
        Conclude(m_pending.begin()->second,
                 ending == Ending::SILENT ? Outcome::CLIENT_DOWN : Outcome::UNFINISHED);
    }
    if (ending != Ending::SILENT)
    {
        m_users.clear();
    }
}

HttpClient::Settings
Client::GetSharedHttpSettings() const
{
    HttpClient::Settings settings = GetHttpSettings();
    if (!settings.keepAlive)
    {
        settings.tls.sessionLifetime = Time(0); // a new visitor has no session to resume
    }
    return settings;
}

User&
Client::FindOrAddUser(uint32_t id)
{
    std::unique_ptr<User>& user = m_users[id];
    if (!user)
    {
        HttpClient::Settings settings = GetHttpSettings();
        settings.keepAlive = true;
        settings.maxConnections = m_connectionsPerServer;
        user = std::make_unique<User>(GetNode(), settings, m_browserCache, [this, id] {
            ExpireUser(id);
        });
    }
    return *user;
}

void
Client::ReleaseUser(uint32_t user)
{
    if (const auto found = m_users.find(user); found != m_users.end())
    {
        found->second->isReleased = true;
        ExpireUser(user);
    }
}

std::size_t
Client::CountUsers() const
{
    return m_users.size();
}

void
Client::ExpireUser(uint32_t id)
{
    User& user = *m_users.at(id);
    if (user.requests > 0 || !(user.isReleased || user.cache.IsEmpty()))
    {
        return;
    }
    const HttpClient::Settings settings = GetHttpSettings();
    const bool mayResume = settings.tls.version != NO_TLS && !user.isReleased;
    const Time end = user.lastActive + std::max(settings.idleTimeout,
                                                mayResume ? settings.tls.sessionLifetime : Time(0));
    if (end > Simulator::Now())
    {
        user.expiry.SetNoLaterThan(end.GetNanoSeconds());
        return;
    }
    user.http.EndAll(Ending::GRACEFUL);
    m_users.erase(id);
}

bool
Client::ConsultBrowserCache(Pending& request)
{
    RequestRecord& record = request.record;
    const BrowserCache::Copy* copy =
        request.user == nullptr || record.uncacheable || record.conditional
            ? nullptr
            : request.user->cache.Lookup(record.object);
    if (copy == nullptr)
    {
        return false;
    }
    request.validator = copy->version;
    record.fromBrowserCache = Simulator::Now() < copy->freshUntil;
    record.version = record.fromBrowserCache ? copy->version : 0;
    return record.fromBrowserCache;
}

void
Client::KeepInBrowserCache(const Pending& request, const HttpMessage& response) const
{
    const RequestRecord& record = request.record;
    if (request.user == nullptr || record.uncacheable || response.status == 206)
    {
        return;
    }
    const Time now = Simulator::Now();
    request.user->cache.Put({record.object,
                             GetCatalogue().Size(record.object),
                             record.version,
                             response.maxAge
                                 ? StoredCopy::In(response, record.version, now).freshUntil
                                 : now + m_browserMaxAge});
}

HttpClient&
Client::HttpFor(const Pending& request)
{
    return request.user != nullptr ? request.user->http : Http();
}

void
Client::Fetch(ObjectId object, uint64_t id, Done done)
{
    RequestRecord record;
    record.id = id;
    record.object = object;
    Fetch(record, std::move(done));
}

void
Client::Fetch(const RequestRecord& record, Done done)
{
    if (const ObjectId object = record.object; object >= GetCatalogue().Count())
    {
        throw std::out_of_range("object " + std::to_string(object) + " is not in the catalogue");
    }
    if (record.offset >= GetCatalogue().Size(record.object))
    {
        throw std::out_of_range("a range starts beyond object " + std::to_string(record.object));
    }
    Pending& request = m_pending[m_requestsMade];
    request.key = m_requestsMade++;
    request.done = std::move(done);
    request.record = record;
    request.record.client = GetHostId();
    request.record.issued = Simulator::Now();
    if (!IsUp())
    {
        Conclude(request, Outcome::CLIENT_DOWN);
        return;
    }
    if (record.conditional)
    {
        request.validator = record.originVersion;
    }
    if (record.user)
    {
        request.user = &FindOrAddUser(*record.user);
        ++request.user->requests;
    }
    ConsultBrowserCache(request) ? Conclude(request, Outcome::OK) : Attempt(request);
}

void
Client::Attempt(Pending& request)
{
    RequestRecord& record = request.record;
    record.bytes = 0;
    record.firstByte.reset();
    record.servedBy.reset();
    record.hops.reset();
    record.revalidated = false;
    record.storedBytes.reset();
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
        HttpMessage::Request("GET", NameOf(GetCatalogue(), request.record.object));
    for (const uint32_t surrogate : request.failedSurrogates)
    {
        message.avoid.push_back({Role::SURROGATE, surrogate});
    }
    const auto onDone = [this, &request](const HttpResult& result) {
        const HttpMessage& response = result.response;
        const auto server =
            response.location
                ? ServerAt(GetDirectory(), response.location->GetIpv4(), request.record.object)
                : std::nullopt;
        if (response.status == 302 && server)
        {
            Get(request, *server);
            return;
        }
        Failed(request,
               result.outcome == Outcome::OK ? FailureOfStatus(response.status) : result.outcome);
    };
    HttpFor(request).Send(GetDirectory().AddressOf({Role::REDIRECTOR, 0}),
                          std::move(message),
                          {onDone});
}

void
Client::Get(Pending& request, HostId server)
{
    request.server = server;
    RequestRecord& record = request.record;
    m_lookupTrace(record, server);
    HttpHandlers handlers;
    handlers.onConnected = [this, &request] { m_connectionTrace(request.record, request.server); };
    handlers.onHead = [this, &request](const HttpMessage& head, const Time& firstByte) {
        ReadHead(request, head, firstByte);
    };
    handlers.onBody = [&record](uint64_t bytes) { record.bytes += record.firstByte ? bytes : 0; };
    handlers.onDone = [this, &request](const HttpResult& result) { EndAttempt(request, result); };
    HttpMessage message = HttpMessage::Request("GET", NameOf(GetCatalogue(), record.object));
    message.noStore = record.uncacheable;
    message.ifNoneMatch = request.validator;
    if (record.length > 0)
    {
        message.range = BytesOf(record, GetCatalogue());
    }
    HttpFor(request).Send(GetDirectory().AddressOf(server),
                          std::move(message),
                          std::move(handlers));
}

void
Client::ReadHead(Pending& request, const HttpMessage& head, const Time& firstByte) const
{
    RequestRecord& record = request.record;
    if (request.server.role == Role::SURROGATE && !record.firstSurrogate)
    {
        record.firstSurrogate = request.server;
    }
    if (head.status != 200 && head.status != 206 && head.status != 304)
    {
        return;
    }
    record.firstByte = firstByte;
    record.revalidated = head.isRevalidated;
    record.storedBytes = request.server == record.firstSurrogate ? head.storedBytes : std::nullopt;
    record.version = head.version.value_or(0);
    if (head.servedBy && GetDirectory().Has(*head.servedBy))
    {
        record.servedBy = head.servedBy;
        record.hops = HopsAlong(GetDirectory(), head, GetHostId());
    }
    m_firstByteTrace(record, request.server);
}

void
Client::EndAttempt(Pending& request, const HttpResult& result)
{
    RequestRecord& record = request.record;
    const unsigned status = result.response.status;
    if (status == 304 ? request.validator.has_value()
                      : status == (record.length > 0 ? 206 : 200) &&
                            record.bytes == BytesOf(record, GetCatalogue()).Size())
    {
        KeepInBrowserCache(request, result.response);
        Conclude(request, Outcome::OK);
        return;
    }
    if (request.server.role == Role::SURROGATE)
    {
        request.failedSurrogates.push_back(request.server.index);
        if (result.arrived && !record.firstSurrogate)
        {
            record.firstSurrogate = request.server;
        }
    }
    Failed(request, result.outcome == Outcome::OK ? FailureOfStatus(status) : result.outcome);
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
    m_retryTrace(request.record, cause);
    BackOff(request.record.attempts, [this, &request] { Attempt(request); });
}

void
Client::Conclude(Pending& request, Outcome outcome)
{
    const auto ended = m_pending.extract(request.key);
    RequestRecord& record = ended.mapped().record;
    record.outcome = outcome;
    record.stale = outcome == Outcome::OK && record.version < record.originVersion;
    record.finished = Simulator::Now();
    if (User* user = ended.mapped().user)
    {
        --user->requests;
        user->lastActive = record.finished;
        ExpireUser(record.user.value_or(0));
    }
    NS_LOG_INFO("request " << record.id << " ends " << OutcomeName(outcome) << " after "
                           << record.ResponseTime().As(Time::MS));
    m_doneTrace(record);
    if (ended.mapped().done)
    {
        ended.mapped().done(record);
    }
}

} // namespace ns3::cdn
