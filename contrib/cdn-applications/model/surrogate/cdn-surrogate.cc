// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-surrogate.h"

#include "cdn-icp-agent.h"

#include "ns3/cdn-origin.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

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
            .AddAttribute("ReportInterval",
                          "How often to report the load to the redirector. 0 is never, or every "
                          "second if redirection goes by load and there are no probes.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&Surrogate::m_reportInterval),
                          MakeTimeChecker(Time(0)))
            .AddTraceSource(
                "Request",
                "A request for an object is served, and the store has a fresh copy or not.",
                MakeTraceSourceAccessor(&Surrogate::m_requestTrace),
                "ns3::cdn::Surrogate::RequestTracedCallback");
    return type;
}

Surrogate::Surrogate() = default;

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
    m_idealDirectory = std::move(directory);
}

Ptr<Cache>
Surrogate::GetCache() const
{
    return m_store.GetCache();
}

bool
Surrogate::Holds(ObjectId object) const
{
    const StoredCopy* copy = m_store.Find(object);
    return copy != nullptr && Simulator::Now() < copy->freshUntil;
}

bool
Surrogate::Store(ObjectId object, ObjectVersion version)
{
    const StoredCopy* before = m_store.Find(object);
    const bool isNew = before == nullptr || before->version < version;
    const bool isHeld = m_store.Put(object,
                                    GetCatalogue().Size(object),
                                    {version, FreshUntilFromNow()},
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
Surrogate::Empty()
{
    m_store.Clear();
    m_unannounced.clear();
    m_digests.clear();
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
    const MissRoute route = GetDirectory().GetMissRoute();
    if (route == MissRoute::HIERARCHY)
    {
        m_icp = std::make_unique<IcpAgent>(GetDirectory(),
                                           GetHostId(),
                                           m_datagramProtocol,
                                           m_totals,
                                           [this](ObjectId object) { return Holds(object); });
    }
    // Periodic messages start at a random phase, or all surrogates would send in the same instant.
    const auto phase = [this](const Time& interval) {
        return Seconds(GetRandom().Uniform(0, interval.GetSeconds()));
    };
    if (route == MissRoute::NEAREST_HOLDER && GetCache() && !m_idealDirectory)
    {
        m_digestAlarm.Set(phase(m_digestInterval), [this] { SendDigests(); });
    }
    if (!m_reportInterval.IsZero() && GetDirectory().Count(Role::REDIRECTOR) > 0)
    {
        m_reportAlarm.Set(phase(m_reportInterval), [this] { SendReport(); });
    }
    SendHoldings(Origin::SUBSCRIPTIONS_PATH, m_subscriptions);
    AnnounceCopies();
}

void
Surrogate::OnDown(Ending ending)
{
    ContentServer::OnDown(ending);
    m_icp.reset();
    m_fetches.clear();
    m_announceAlarm.Cancel();
    if (ending == Ending::SILENT && NotifiesHolders())
    {
        m_unannounced = m_store.GetContents(); // on its return it asks what it has missed
    }
    m_digestAlarm.Cancel();
    m_reportAlarm.Cancel();
}

void
Surrogate::DoDispose()
{
    m_idealDirectory = nullptr;
    ContentServer::DoDispose();
}

void
Surrogate::ServeObject(ObjectId object, const HttpMessage& request, const HttpReply& reply)
{
    const bool hit = Holds(object);
    if (!hit && request.Get("Cache-Control") == "only-if-cached")
    {
        ++m_totals.misses;
        reply.Send(HttpMessage::Response(504));
        return;
    }
    if (const StoredCopy* copy = m_store.Lookup(object); hit)
    {
        SendStored(object, copy->version, copy->freshUntil, request, reply);
    }
    else
    {
        Miss(object, {request, reply});
    }
    m_requestTrace(object, hit);
}

StoredCopy
Surrogate::CopyIn(const HttpMessage& message, ObjectVersion version, const Time& since)
{
    const auto maxAge = ParseMaxAge(message.Get("Cache-Control"));
    return {version, maxAge ? since + Seconds(*maxAge) : Time::Max()};
}

} // namespace ns3::cdn
