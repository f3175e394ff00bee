// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-workload-player.h"

#include "ns3/boolean.h"
#include "ns3/cdn-units.h"
#include "ns3/simulator.h"

#include <ostream>
#include <utility>

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(WorkloadPlayer);

/// A page that is loading.
struct WorkloadPlayer::Page
{
    Ptr<WorkloadPlayer> player; ///< kept alive until the last request ends
    Ptr<Client> client;
    PageRecord record;
    std::vector<RequestRecord> embedded;
    std::size_t unfinished = 0;
    std::optional<uint32_t> leavingUser;
};

std::ostream&
operator<<(std::ostream& stream, const RequestSummary& summary)
{
    stream << summary.completed << " of " << summary.requests << " requests completed";
    if (summary.completed > 0)
    {
        stream << ", mean response time "
               << FormatDuration(summary.responseSeconds / static_cast<double>(summary.completed))
               << ", hit ratio "
               << static_cast<double>(summary.hits) / static_cast<double>(summary.requests);
    }
    return stream;
}

TypeId
WorkloadPlayer::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::cdn::WorkloadPlayer")
            .SetParent<Object>()
            .SetGroupName("Cdn")
            .AddAttribute("WarmUp",
                          "The requests issued in this first part of the workload are left out of "
                          "the summary.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&WorkloadPlayer::m_warmUp),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("DrainTime",
                          "How long the requests in flight may take after the last one is issued.",
                          TimeValue(Minutes(10)),
                          MakeTimeAccessor(&WorkloadPlayer::m_drainTime),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("Users",
                          "Whether each surfer, or client of a log, is a user with connections of "
                          "its own. Any other request or page then has a user to itself.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&WorkloadPlayer::m_hasUsers),
                          MakeBooleanChecker())
            .AddTraceSource("PageDone",
                            "The last request for a page and its embedded objects has ended.",
                            MakeTraceSourceAccessor(&WorkloadPlayer::m_pageTrace),
                            "ns3::cdn::WorkloadPlayer::PageTracedCallback")
            .AddTraceSource("RequestDone",
                            "A request of any client has ended.",
                            MakeTraceSourceAccessor(&WorkloadPlayer::m_doneTrace),
                            "ns3::cdn::Client::DoneTracedCallback");
    return type;
}

WorkloadPlayer::WorkloadPlayer(std::shared_ptr<const Directory> directory,
                               std::vector<Ptr<Client>> clients,
                               std::vector<Ptr<Origin>> origins,
                               std::shared_ptr<const Workload> workload,
                               std::shared_ptr<const UpdateSchedule> updates)
    : m_directory(std::move(directory)),
      m_clients(std::move(clients)),
      m_origins(std::move(origins)),
      m_workload(std::move(workload)),
      m_schedule(std::move(updates))
{
}

void
WorkloadPlayer::Start()
{
    if (m_finished)
    {
        return;
    }
    m_start = Simulator::Now();
    m_requests = m_workload->Open();
    m_updates = m_schedule ? m_schedule->Open() : nullptr;
    for (const auto& action : std::exchange(m_whenStarted, {}))
    {
        action();
    }
    ScheduleUpdate();
    ScheduleRequest();
}

void
WorkloadPlayer::Interrupt()
{
    m_requests.reset();
    FinishAfter(Time(0));
}

void
WorkloadPlayer::WhenStarted(std::function<void()> action)
{
    m_whenStarted.push_back(std::move(action));
}

void
WorkloadPlayer::WhenFinished(std::function<void()> action)
{
    m_whenFinished.push_back(std::move(action));
}

void
WorkloadPlayer::WhenRequestDone(Client::Done action)
{
    m_whenRequestDone.push_back(std::move(action));
}

void
WorkloadPlayer::PlaySessions(std::function<void(const Request&, bool)> start)
{
    m_startSession = std::move(start);
}

void
WorkloadPlayer::FetchInSession(const Request& request, uint32_t user, Client::Done done)
{
    m_clients[request.group]->Fetch(
        Admit(request, user),
        [self = Ptr<WorkloadPlayer>(this), done = std::move(done)](const RequestRecord& ended) {
            self->Note(ended);
            done(ended);
        });
}

void
WorkloadPlayer::EndSession()
{
    --m_sessions;
    Drain();
}

Time
WorkloadPlayer::GetStartTime() const
{
    return m_start;
}

const RequestSummary&
WorkloadPlayer::GetSummary() const
{
    return m_summary;
}

bool
WorkloadPlayer::IsWarmUp(const RequestRecord& record) const
{
    return record.page ? record.warmUp : record.issued < m_start + m_warmUp;
}

Time
WorkloadPlayer::DelayUntil(int64_t workloadNs) const
{
    return m_start + NanoSeconds(workloadNs) - Simulator::Now();
}

Ptr<Origin>
WorkloadPlayer::OriginOf(ObjectId object) const
{
    return m_origins.at(m_directory->OriginOf(object).index);
}

void
WorkloadPlayer::ScheduleRequest()
{
    if (!m_requests)
    {
        return;
    }
    if (const std::optional<Request> request =
            m_afterPage ? std::exchange(m_afterPage, std::nullopt) : m_requests->Next())
    {
        Simulator::ScheduleWithContext(m_clients.at(request->group)->GetNode()->GetId(),
                                       DelayUntil(request->timeNs),
                                       [this, request] { Issue(*request); });
        return;
    }
    m_requests.reset();
    Drain();
}

void
WorkloadPlayer::Issue(const Request& request)
{
    if (!m_requests)
    {
        return;
    }
    if (m_startSession)
    {
        ++m_sessions;
        m_startSession(request, Simulator::Now() < m_start + m_warmUp);
        ScheduleRequest();
        return;
    }
    // Users without a name are numbered from 2^31 on, beyond those of the workload.
    const auto unnamed = static_cast<uint32_t>(m_issued) | 1U << 31;
    const auto user = m_hasUsers ? std::optional(request.user.value_or(unnamed)) : std::nullopt;
    const bool isLast = user && (request.isLastOfUser || !request.user);
    if (request.part == Request::Part::PAGE)
    {
        IssuePage(request, user, isLast);
    }
    else
    {
        Ref(); // until the request ends; a Ptr in the lambda would cost an allocation
        m_clients[request.group]->Fetch(Admit(request, user), [this](const RequestRecord& ended) {
            Note(ended);
            Unref();
        });
        if (isLast)
        {
            m_clients[request.group]->ReleaseUser(*user);
        }
    }
    ScheduleRequest();
}

RequestRecord
WorkloadPlayer::Admit(const Request& request, std::optional<uint32_t> user)
{
    ++m_inFlight;
    RequestRecord record;
    record.id = m_issued++;
    record.object = request.object;
    record.uncacheable = request.uncacheable;
    record.conditional = request.conditional;
    record.offset = request.offset;
    record.length = request.length;
    record.user = user;
    record.originVersion = OriginOf(request.object)->GetVersion(request.object);
    record.warmUp = Simulator::Now() < m_start + m_warmUp;
    return record;
}

void
WorkloadPlayer::IssuePage(const Request& request, std::optional<uint32_t> user, bool isLast)
{
    RequestRecord own = Admit(request, user);
    own.page = own.id;
    const auto page = std::make_shared<Page>();
    while ((m_afterPage = m_requests->Next()) && m_afterPage->part == Request::Part::EMBEDDED)
    {
        page->embedded.emplace_back(Admit(*m_afterPage, user)).page = own.id;
    }
    page->player = this;
    page->client = m_clients[request.group];
    page->unfinished = 1 + page->embedded.size();
    page->leavingUser = isLast ? user : std::nullopt;
    page->record.id = own.id;
    page->record.client = page->client->GetHostId();
    page->record.page = own.object;
    page->record.issued = Simulator::Now();
    page->record.warmUp = own.warmUp;
    page->client->Fetch(own, [this, page](const RequestRecord& ended) {
        NoteOfPage(*page, ended);
        RequestEmbedded(page, ended.outcome);
    });
}

void
WorkloadPlayer::RequestEmbedded(const std::shared_ptr<Page>& page, Outcome outcome)
{
    for (RequestRecord& record : page->embedded)
    {
        if (outcome == Outcome::OK)
        {
            record.originVersion = OriginOf(record.object)->GetVersion(record.object);
            page->client->Fetch(record, [this, page](const RequestRecord& ended) {
                NoteOfPage(*page, ended);
            });
            continue;
        }
        record.client = page->record.client;
        record.issued = record.finished = Simulator::Now();
        record.outcome = Outcome::PAGE_FAILED;
        NoteOfPage(*page, record);
    }
}

void
WorkloadPlayer::NoteOfPage(Page& page, const RequestRecord& record)
{
    ++page.record.objects;
    page.record.bytes += record.bytes;
    page.record.isComplete = page.record.isComplete && record.outcome == Outcome::OK;
    if (--page.unfinished == 0)
    {
        page.record.finished = Simulator::Now();
        m_pageTrace(page.record);
        if (page.leavingUser)
        {
            page.client->ReleaseUser(*page.leavingUser);
        }
    }
    Note(record);
}

void
WorkloadPlayer::ScheduleUpdate()
{
    const std::optional<Update> update = m_updates ? m_updates->Next() : std::nullopt;
    if (!update)
    {
        return;
    }
    const Ptr<Origin> origin = OriginOf(update->object);
    Simulator::ScheduleWithContext(origin->GetNode()->GetId(),
                                   DelayUntil(update->timeNs),
                                   [this, origin, update] {
                                       if (!m_finished)
                                       {
                                           origin->Update(update->object);
                                           ScheduleUpdate();
                                       }
                                   });
}

void
WorkloadPlayer::Note(const RequestRecord& record)
{
    const bool completed = record.outcome == Outcome::OK;
    if (!record.warmUp && !record.fromBrowserCache)
    {
        ++m_summary.requests;
        m_summary.completed += completed ? 1 : 0;
        m_summary.hits += record.IsHit() ? 1 : 0;
        m_summary.responseSeconds += completed ? record.ResponseTime().GetSeconds() : 0;
    }
    m_doneTrace(record);
    for (const auto& action : m_whenRequestDone)
    {
        action(record);
    }
    if (--m_inFlight == 0)
    {
        Drain();
    }
}

void
WorkloadPlayer::Drain()
{
    if (!m_requests && m_sessions == 0)
    {
        FinishAfter(m_inFlight > 0 ? m_drainTime : Time(0));
    }
}

void
WorkloadPlayer::FinishAfter(const Time& delay)
{
    if (m_finished)
    {
        return;
    }
    m_finishAlarm.Set(delay, [this] {
        m_finished = true;
        for (const auto& action : std::exchange(m_whenFinished, {}))
        {
            action();
        }
    });
}

void
WorkloadPlayer::DoDispose()
{
    // Clients that are disposed of later still report what they had in flight.
    m_finished = true;
    m_finishAlarm.Cancel();
    m_startSession = nullptr;
    m_whenStarted.clear();
    m_whenFinished.clear();
    m_whenRequestDone.clear();
    m_clients.clear();
    m_origins.clear();
    Object::DoDispose();
}

} // namespace ns3::cdn
