// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_WORKLOAD_PLAYER_H
#define CDN_WORKLOAD_PLAYER_H

#include "ns3/cdn-client.h"
#include "ns3/cdn-origin.h"
#include "ns3/cdn-updates.h"
#include "ns3/cdn-workload.h"

#include <iosfwd>

namespace ns3::cdn
{

/// Running totals over the requests that have ended.
struct RequestSummary
{
    uint64_t requests = 0;
    uint64_t completed = 0;
    uint64_t hits = 0;
    double responseSeconds = 0; ///< The sum over the completed requests.
};

std::ostream& operator<<(std::ostream& stream, const RequestSummary& summary);

/// Stands for the users and the authors: it has clients issue a workload's requests and origins
/// make its updates, each at its time, reading both streams only as far as the clock has come.
/// The objects embedded in a page are all requested once the page has arrived.
class WorkloadPlayer : public Object
{
  public:
    using PageTracedCallback = void (*)(const PageRecord& record);

    static TypeId GetTypeId();

    /// Client group g is clients[g]. `updates` may be null.
    WorkloadPlayer(std::shared_ptr<const Directory> directory,
                   std::vector<Ptr<Client>> clients,
                   std::vector<Ptr<Origin>> origins,
                   std::shared_ptr<const Workload> workload,
                   std::shared_ptr<const UpdateSchedule> updates);

    /// Makes now the workload's time zero.
    void Start();
    /// Issues nothing more, and finishes without waiting for the requests in flight.
    void Interrupt();

    void WhenStarted(std::function<void()> action);
    /// The actions run, in order, once the last request has ended or the wait for it has.
    void WhenFinished(std::function<void()> action);
    /// As the trace source RequestDone, for a lambda.
    void WhenRequestDone(Client::Done action);

    /// Before the start: has each request of the workload start a session in its place, such as a
    /// viewing. The player finishes only when EndSession() has been called for each.
    void PlaySessions(std::function<void(const Request& request, bool isWarmUp)> start);
    /// Issues a session's request now, which is counted and traced like any other.
    void FetchInSession(const Request& request, uint32_t user, Client::Done done);
    void EndSession();

    Time GetStartTime() const;
    /// Leaves out the requests of the warm-up, and those that a browser cache answered.
    const RequestSummary& GetSummary() const;
    /// An embedded object goes by the time of its page.
    bool IsWarmUp(const RequestRecord& record) const;

  private:
    struct Page;

    void DoDispose() override;
    void ScheduleRequest();
    void Issue(const Request& request);
    /// Numbers a request, and counts it as in flight.
    RequestRecord Admit(const Request& request, std::optional<uint32_t> user);
    void IssuePage(const Request& request, std::optional<uint32_t> user, bool isLast);
    void RequestEmbedded(const std::shared_ptr<Page>& page, Outcome outcome);
    void NoteOfPage(Page& page, const RequestRecord& record);
    void ScheduleUpdate();
    void Note(const RequestRecord& record);
    /// Once nothing more will be issued, finishes when the requests in flight allow.
    void Drain();
    void FinishAfter(const Time& delay);
    Time DelayUntil(int64_t workloadNs) const;
    Ptr<Origin> OriginOf(ObjectId object) const;

    Time m_warmUp;
    Time m_drainTime;
    bool m_hasUsers = false;
    std::shared_ptr<const Directory> m_directory;
    std::vector<Ptr<Client>> m_clients;
    std::vector<Ptr<Origin>> m_origins;
    std::shared_ptr<const Workload> m_workload;
    std::shared_ptr<const UpdateSchedule> m_schedule;
    std::unique_ptr<RequestStream> m_requests; ///< null once all are issued
    std::optional<Request> m_afterPage;        ///< read in looking for a page's end
    std::unique_ptr<UpdateStream> m_updates;

    Time m_start;
    uint64_t m_issued = 0;
    uint64_t m_inFlight = 0;
    uint64_t m_sessions = 0;
    std::function<void(const Request&, bool)> m_startSession;
    bool m_finished = false;
    RequestSummary m_summary;
    Alarm m_finishAlarm;
    std::vector<std::function<void()>> m_whenStarted;
    std::vector<std::function<void()>> m_whenFinished;
    std::vector<Client::Done> m_whenRequestDone;
    TracedCallback<const RequestRecord&> m_doneTrace;
    TracedCallback<const PageRecord&> m_pageTrace;
};

} // namespace ns3::cdn

#endif // CDN_WORKLOAD_PLAYER_H
