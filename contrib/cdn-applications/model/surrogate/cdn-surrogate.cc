// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-surrogate.h"

#include "cdn-fetcher.h"

#include "ns3/boolean.h"
#include "ns3/cdn-origin.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(Surrogate);

TypeId
Surrogate::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::cdn::Surrogate")
            .SetParent<ContentServer>()
            .SetGroupName("Cdn")
            .AddConstructor<Surrogate>()
            .AddAttribute(
                "DigestInterval",
                "How often a cooperating cache sends its digest to every other surrogate.",
                TimeValue(Seconds(10)),
                MakeTimeAccessor(&Surrogate::m_digestInterval),
                MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("DigestBits",
                          "The bits of a digest per cached object.",
                          UintegerValue(8),
                          MakeUintegerAccessor(&Surrogate::m_digestBits),
                          MakeUintegerChecker<uint32_t>(1, 64))
            .AddAttribute("IcpTimeout",
                          "How long to wait for the peers' answers.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Surrogate::m_icpTimeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("DeadPeerTimeout",
                          "A peer that has left ICP queries unanswered for this long is not "
                          "waited for, until it answers one.",
                          TimeValue(Seconds(10)),
                          MakeTimeAccessor(&Surrogate::m_deadPeerTimeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("ReportInterval",
                          "How often to report the load to the redirector. 0 is never, or every "
                          "second if redirection goes by load and there are no probes.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&Surrogate::m_reportInterval),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("SliceSize",
                          "A cache fetches, stores and evicts larger objects in slices of so many "
                          "bytes; 0 is whole objects. Give all surrogates the same.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Surrogate::m_sliceSize),
                          MakeUintegerChecker<uint64_t>())
            .AddAttribute("SharesFetches",
                          "Whether a miss joins a fetch of its object that is under way, as with "
                          "nginx's proxy_cache_lock. Otherwise each miss has a fetch of its own.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Surrogate::m_sharesFetches),
                          MakeBooleanChecker())
            .AddTraceSource("Hit",
                            "A request is answered with a fresh copy from the store.",
                            MakeTraceSourceAccessor(&Surrogate::m_hitTrace),
                            "ns3::cdn::Surrogate::ObjectTracedCallback")
            .AddTraceSource("Miss",
                            "A request finds no fresh copy, and starts or joins a fetch.",
                            MakeTraceSourceAccessor(&Surrogate::m_missTrace),
                            "ns3::cdn::Surrogate::ObjectTracedCallback")
            .AddTraceSource("Fetch",
                            "A peer, the parent or the origin is asked for an object, for the "
                            "first time or after a failure.",
                            MakeTraceSourceAccessor(&Surrogate::m_fetchTrace),
                            "ns3::cdn::Surrogate::FetchTracedCallback")
            .AddTraceSource(
                "Request",
                "A request for an object is served, and the store has a fresh copy or not.",
                MakeTraceSourceAccessor(&Surrogate::m_requestTrace),
                "ns3::cdn::Surrogate::RequestTracedCallback");
    return type;
}

Surrogate::Surrogate()
    : m_slices(std::make_unique<SliceStore>(m_store)),
      m_peers(std::make_unique<PeerFinder>())
{
}

Surrogate::~Surrogate() = default;

void
Surrogate::Place(const std::vector<ObjectId>& objects, bool preloaded)
{
    for (const ObjectId object : objects)
    {
        m_store.Reserve(object, GetCatalogue().Size(object));
        if (preloaded)
        {
            Store(object, 0);
        }
    }
}

void
Surrogate::Subscribe(const std::vector<ObjectId>& objects, bool preloaded)
{
    Place(objects, false);
    m_subscriptions.insert(m_subscriptions.end(), objects.begin(), objects.end());
    for (const ObjectId object : preloaded ? objects : std::vector<ObjectId>())
    {
        m_store.Put(object,
                    GetCatalogue().Size(object),
                    {0, Time::Max()},
                    ObjectStore::Arrival::PUSHED);
    }
}

void
Surrogate::SetCache(Ptr<Cache> cache)
{
    m_store.SetCache(cache);
}

void
Surrogate::SetIdealDirectory(IdealDirectory directory)
{
    m_peers->idealDirectory = std::move(directory);
}

Ptr<Cache>
Surrogate::GetCache() const
{
    return m_store.GetCache();
}

bool
Surrogate::Holds(ObjectId object) const
{
    return m_slices->IsFresh(object);
}

bool
Surrogate::Store(ObjectId object, ObjectVersion version)
{
    const StoredCopy* before = m_store.Find(object);
    const bool isNew = before == nullptr || before->version < version;
    const bool isHeld = m_store.Put(object,
                                    GetCatalogue().Size(object),
                                    {version, FreshUntilFromNow(), GetMaxAge()},
                                    ObjectStore::Arrival::PUSHED);
    if (isHeld && isNew && IsUp() && NotifiesHolders())
    {
        if (m_unannounced.empty())
        {
            // Copies come in runs, which one message can cover.
            m_announceAlarm.Set(MilliSeconds(100), [this] { AnnounceCopies(); });
        }
        m_unannounced.push_back(object);
    }
    return isHeld;
}

void
Surrogate::Prefetch(ObjectId object)
{
    if (m_fetcher && !Holds(object))
    {
        m_fetcher->Prefetch(object);
    }
}

void
Surrogate::Empty()
{
    m_store.Clear();
    m_unannounced.clear();
    m_peers->ForgetDigests();
}

uint64_t
Surrogate::GetUsedBytes() const
{
    return m_store.GetUsedBytes();
}

int64_t
Surrogate::AssignStreams(int64_t stream)
{
    const int64_t used = ContentServer::AssignStreams(stream);
    return used + (GetCache() ? GetCache()->AssignStreams(stream + used) : 0);
}

void
Surrogate::OnUp()
{
    ContentServer::OnUp();
    m_slices->Configure(GetCatalogue(), m_sliceSize);
    const SurrogateContext
        context{GetDirectory(), GetHostId(), Http(), m_store, *m_slices, m_totals, GetRandom()};
    m_peers->Start(
        context,
        {m_datagramProtocol, m_icpTimeout, m_deadPeerTimeout, m_digestInterval, m_digestBits});
    Fetcher::Hooks hooks;
    hooks.onFetch = [this](ObjectId object, HostId source) { m_fetchTrace(object, source); };
    hooks.onRelay = [this](ObjectId object,
                           const StoredCopy& copy,
                           ObjectVersion latest,
                           const Fetcher::Waiter& waiter,
                           HttpMessage& head) {
        DescribeCopy(head, copy.version, copy.freshUntil, copy.maxAge);
        const auto taker = NoteTaker(object, waiter.request, waiter.reply);
        if (taker && copy.version < latest)
        {
            Tell(*taker, Notice::INVALIDATION, object, latest);
        }
    };
    hooks.sendStored =
        [this](ObjectId object, const StoredCopy& copy, const Fetcher::Waiter& waiter) {
            SendStored(object,
                       copy.version,
                       copy.freshUntil,
                       waiter.request,
                       waiter.reply,
                       copy.maxAge,
                       true);
        };
    hooks.backOff = [this](uint32_t failures, std::function<void()> retry) {
        BackOff(failures, std::move(retry));
    };
    const Fetcher::Settings settings{m_retries, m_sharesFetches, NotifiesHolders()};
    m_fetcher = std::make_unique<Fetcher>(context, *m_peers, settings, std::move(hooks));
    if (!m_reportInterval.IsZero() && GetDirectory().Count(Role::REDIRECTOR) > 0)
    {
        m_reportAlarm.Set(context.DrawPhase(m_reportInterval), [this] { SendReport(); });
    }
    SendHoldings(Origin::SUBSCRIPTIONS_PATH, m_subscriptions);
    AnnounceCopies();
}

void
Surrogate::OnDown(Ending ending)
{
    ContentServer::OnDown(ending);
    m_peers->Stop();
    m_fetcher.reset();
    m_announceAlarm.Cancel();
    if (ending == Ending::SILENT && NotifiesHolders())
    {
        m_unannounced = m_store.GetContents(); // on its return it asks what it has missed
        const std::vector<ObjectId> sliced = m_slices->GetObjects();
        m_unannounced.insert(m_unannounced.end(), sliced.begin(), sliced.end());
    }
    m_reportAlarm.Cancel();
}

void
Surrogate::DoDispose()
{
    m_peers->idealDirectory = nullptr;
    ContentServer::DoDispose();
}

void
Surrogate::ServeObject(ObjectId object, const HttpMessage& request, const HttpReply& reply)
{
    const bool isSliced = m_slices->IsSliced(object);
    const bool hit =
        !request.noStore &&
        (isSliced ? m_slices->IsFresh(object, request.BytesAskedOf(GetCatalogue().Size(object)))
                  : m_store.IsFresh(object));
    if (!hit && request.onlyIfCached)
    {
        ++m_totals.misses;
        reply.Send(HttpMessage::Response(504));
        return;
    }
    // Slices are looked up as their response begins.
    const StoredCopy* copy = isSliced || request.noStore ? nullptr : m_store.Lookup(object);
    hit ? m_hitTrace(object) : m_missTrace(object);
    if (hit && copy != nullptr)
    {
        SendStored(object, copy->version, copy->freshUntil, request, reply, copy->maxAge);
    }
    else
    {
        m_fetcher->Add(object, {request, reply});
    }
    m_requestTrace(object, hit);
}

std::optional<ObjectVersion>
Surrogate::FindHeldVersion(ObjectId object) const
{
    const StoredCopy* copy = m_store.Find(object);
    copy = copy != nullptr ? copy : m_slices->Describe(object);
    return copy != nullptr ? std::optional(copy->version) : std::nullopt;
}

void
Surrogate::ServeOther(const HttpMessage& request, const HttpReply& reply)
{
    const auto peer = GetDirectory().Find(Role::SURROGATE, reply.GetPeer());
    const auto object = ObjectOf(request);
    if (request.method == "GET" && request.target == HEALTH_PATH)
    {
        HttpMessage health = HttpMessage::Response(204);
        health.load = GetLoad() - 1; // the probe itself is no load
        reply.Send(std::move(health));
    }
    else if (request.method == "POST" && request.target == PeerFinder::DIGEST_PATH)
    {
        reply.Send(
            HttpMessage::Response(peer ? m_peers->ReceiveDigest(peer->index, request.body) : 403));
    }
    else if (object && (request.method == "PUT" || request.method == "DELETE"))
    {
        const bool trusted = peer || GetDirectory().Find(Role::ORIGIN, reply.GetPeer());
        reply.Send(HttpMessage::Response(trusted ? ReceiveNotice(*object, request) : 403));
    }
    else
    {
        ContentServer::ServeOther(request, reply);
    }
}

unsigned
Surrogate::ReceiveNotice(ObjectId object, const HttpMessage& request)
{
    const auto version = request.version;
    const bool hasBody = request.method == "PUT";
    if (!version || (hasBody && request.bodySize != GetCatalogue().Size(object)))
    {
        ++m_totals.malformed;
        return 400;
    }
    const bool isFetching = m_fetcher->NoteVersion(object, *version);
    const StoredCopy* held = m_store.Find(object);
    const bool wanted =
        held != nullptr || m_store.IsReserved(object) || isFetching || m_slices->HoldsAny(object);
    const StoredCopy pushed = StoredCopy::In(request, *version, Simulator::Now());
    hasBody ? m_slices->Replace(object, pushed) : m_slices->Invalidate(object, *version);
    if (hasBody && wanted && !m_slices->IsSliced(object))
    {
        m_store.Put(object, request.bodySize, pushed, ObjectStore::Arrival::PUSHED);
    }
    else if (held != nullptr && held->version < *version)
    {
        m_store.Erase(object);
    }
    // Surrogates may have taken copies from each other, so each passes a version on only once.
    if (ObjectVersion& passedOn = m_passedOn[object]; *version > passedOn)
    {
        passedOn = *version;
        Publish(object, *version, hasBody);
    }
    return wanted || HasHolders(object) || !hasBody ? 204 : 410;
}

void
Surrogate::AnnounceCopies()
{
    SendHoldings(Origin::COPIES_PATH, std::exchange(m_unannounced, {}));
}

void
Surrogate::SendHoldings(std::string_view path, const std::vector<ObjectId>& objects)
{
    std::map<uint32_t, std::string> lists;
    for (const ObjectId object : objects)
    {
        const StoredCopy* held =
            m_slices->IsSliced(object) ? m_slices->Describe(object) : m_store.Find(object);
        lists[GetCatalogue().Origin(object)] +=
            std::to_string(object) + " " + (held != nullptr ? std::to_string(held->version) : "-") +
            "\n";
    }
    for (const auto& [origin, list] : lists)
    {
        PostToOrigin(origin,
                     HttpMessage::Request("POST", std::string(path)).SetBody("text/plain", list),
                     0);
    }
}

void
Surrogate::PostToOrigin(uint32_t origin, const HttpMessage& request, uint32_t failures)
{
    const auto onDone = [this, origin, request, failures](const HttpResult& result) {
        if (result.response.status == 204)
        {
            m_totals.freshnessBytes += result.bytes;
            return;
        }
        // Unknown to their origin, the copies would go stale for good, so this never gives up.
        BackOff(failures + 1,
                [this, origin, request, failures] { PostToOrigin(origin, request, failures + 1); });
    };
    Http().Send(GetDirectory().AddressOf({Role::ORIGIN, origin}), request, {onDone});
}

void
Surrogate::SendReport()
{
    HttpMessage report = HttpMessage::Request("POST", std::string(REPORT_PATH));
    report.load = GetLoad();
    Http().Send(GetDirectory().AddressOf({Role::REDIRECTOR, 0}), std::move(report), {});
    m_reportAlarm.Set(m_reportInterval, [this] { SendReport(); });
}

} // namespace ns3::cdn
