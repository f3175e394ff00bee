// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-placement-controller.h"

#include "cdn-count-history.h"
#include "cdn-link-reporter.h"
#include "cdn-placement-agent.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnPlacementController");
NS_OBJECT_ENSURE_REGISTERED(PlacementController);

namespace
{

constexpr uint64_t NO_MOVE_BUDGET = UINT64_MAX;
/// How long an epoch's placement waits for answers, at most. Later ones count for the next.
constexpr double LONGEST_GATHERING_SECONDS = 10;

} // namespace

struct PlacementController::State : Setup
{
    /// What the controller keeps for each surrogate.
    struct Contact
    {
        Courier orders;
        uint64_t lastReport = 0;
        bool isAsked = false;
    };

    explicit State(Setup setup)
        : Setup(std::move(setup))
    {
    }

    std::optional<Host> host; ///< while it is up
    std::deque<Contact> contacts;
    CountHistory history;
    uint64_t lastLinks = 0;
    bool areLinksAsked = false;

    std::optional<Time> start;
    Time lastPoll;
    Alarm pollAlarm;
    uint32_t epoch = 0;
    Time epochStart;
    bool isGathering = false;
    Alarm gatheringAlarm;
    uint32_t surrogatesHeard = 0;
    uint64_t requestsCounted = 0;
};

TypeId
PlacementController::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::cdn::PlacementController")
            .SetParent<Object>()
            .SetGroupName("Cdn")
            .AddConstructor<PlacementController>()
            .AddAttribute("Epoch",
                          "How often to place again.",
                          TimeValue(Days(1)),
                          MakeTimeAccessor(&PlacementController::m_epoch),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute(
                "FirstEpoch",
                "How long into the workload to place again for the first time; 0 is one epoch.",
                TimeValue(Time(0)),
                MakeTimeAccessor(&PlacementController::m_firstEpoch),
                MakeTimeChecker(Time(0)))
            .AddAttribute(
                "Window",
                "For how long from the start of each epoch transfers may begin; 0 is no limit.",
                TimeValue(Time(0)),
                MakeTimeAccessor(&PlacementController::m_window),
                MakeTimeChecker(Time(0)))
            .AddAttribute("MoveBudget",
                          "The most bytes that all surrogates together may fetch in an epoch.",
                          UintegerValue(NO_MOVE_BUDGET),
                          MakeUintegerAccessor(&PlacementController::m_moveBudget),
                          MakeUintegerChecker<uint64_t>())
            .AddAttribute("HalfLife",
                          "The age at which a request counts for half; 0 is one epoch.",
                          TimeValue(Time(0)),
                          MakeTimeAccessor(&PlacementController::m_halfLife),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("FillConnections",
                          "How many objects a surrogate fetches at once for a new placement.",
                          UintegerValue(4),
                          MakeUintegerAccessor(&PlacementController::m_fillConnections),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute(
                "AnnounceInterval",
                "How long a surrogate that is filling may wait to tell others what it holds.",
                TimeValue(Seconds(1)),
                MakeTimeAccessor(&PlacementController::m_announceInterval),
                MakeTimeChecker(Time(0)))
            .AddTraceSource("NewPlacement",
                            "A new placement is decided.",
                            MakeTraceSourceAccessor(&PlacementController::m_epochTrace),
                            "ns3::cdn::PlacementController::EpochTracedCallback")
            .AddTraceSource("Move",
                            "A surrogate has fetched or dropped an object, or failed to fetch one.",
                            MakeTraceSourceAccessor(&PlacementController::m_moveTrace),
                            "ns3::cdn::PlacementController::MoveTracedCallback")
            .AddTraceSource("Message",
                            "Counts, links, an order or a surrogate's changes are delivered: the "
                            "bytes of their HTTP.",
                            MakeTraceSourceAccessor(&PlacementController::m_messageTrace),
                            "ns3::cdn::PlacementController::MessageTracedCallback");
    return type;
}

PlacementController::PlacementController() = default;

PlacementController::~PlacementController() = default;

void
PlacementController::Join(Setup setup)
{
    if (m_window > m_epoch)
    {
        throw InputError("the window for moves is longer than the epoch");
    }
    m_state = std::make_unique<State>(std::move(setup));
    for (uint32_t index = 0; index < m_state->view->Count(Role::SURROGATE); ++index)
    {
        m_state->contacts.push_back({{m_state->view->AddressOf({Role::SURROGATE, index}),
                                      PlacementOrder::PATH,
                                      [this](uint64_t bytes) { m_messageTrace(bytes); }}});
    }
}

void
PlacementController::Start()
{
    m_state->start = m_state->lastPoll = Simulator::Now();
    SchedulePoll();
}

void
PlacementController::OnUp(const Host& host)
{
    m_state->host.emplace(host);
    m_state->areLinksAsked = false;
    for (State::Contact& contact : m_state->contacts)
    {
        contact.isAsked = false;
        contact.orders.OnUp(*m_state->host);
    }
    SchedulePoll();
}

void
PlacementController::OnDown()
{
    m_state->host.reset();
    m_state->pollAlarm.Cancel();
    m_state->gatheringAlarm.Cancel();
    m_state->isGathering = false;
}

bool
PlacementController::Intercept(const HttpMessage& request, const HttpReply& reply)
{
    return InterceptHoldingChanges(*m_state->view, m_state->host->totals, request, reply);
}

void
PlacementController::SchedulePoll()
{
    if (!m_state->start || !m_state->host)
    {
        return;
    }
    // Poll 0 begins the first epoch. Those before it have negative numbers.
    const int64_t step = m_epoch.GetNanoSeconds() / CountHistory::PARTS;
    const Time first = *m_state->start + (m_firstEpoch.IsZero() ? m_epoch : m_firstEpoch);
    const int64_t elapsed = (Simulator::Now() - first).GetNanoSeconds();
    const int64_t number = elapsed < 0 ? (elapsed + 1) / step : elapsed / step + 1;
    m_state->pollAlarm.Set(NanoSeconds(number * step - elapsed), [this, number] { Poll(number); });
}

void
PlacementController::Poll(int64_t number)
{
    State& state = *m_state;
    const Time now = Simulator::Now();
    state.history.Advance((now - std::exchange(state.lastPoll, now)).GetSeconds(),
                          (m_halfLife.IsZero() ? m_epoch : m_halfLife).GetSeconds());
    state.surrogatesHeard = 0;
    for (uint32_t surrogate = 0; surrogate < state.contacts.size(); ++surrogate)
    {
        AskForCounts(surrogate);
    }
    if (number >= 0 && number % CountHistory::PARTS == 0)
    {
        state.epoch = number / CountHistory::PARTS + 1;
        state.epochStart = now;
        state.isGathering = true;
        // It must leave most of the window for the moves, and end before the next poll.
        const double open = (m_window.IsZero() ? m_epoch : m_window).GetSeconds();
        state.gatheringAlarm.Set(Seconds(std::min(LONGEST_GATHERING_SECONDS, open / 5)),
                                 [this] { PlaceAgain(); });
        AskForLinks();
    }
    SchedulePoll();
}

void
PlacementController::AskForCounts(uint32_t surrogate)
{
    State::Contact& contact = m_state->contacts[surrogate];
    if (std::exchange(contact.isAsked, true))
    {
        return;
    }
    const auto onDone = [this, &contact](const HttpResult& result) {
        contact.isAsked = false;
        if (const auto report = CountReport::Parse(result.response.body,
                                                   m_state->contacts.size(),
                                                   m_state->problem.catalogue->Count()))
        {
            contact.lastReport = report->serial;
            m_state->requestsCounted += m_state->history.Add(*report);
            ++m_state->surrogatesHeard;
            m_messageTrace(result.bytes);
        }
        NoteAnswer();
    };
    m_state->host->http.Send(m_state->view->AddressOf({Role::SURROGATE, surrogate}),
                             ControlRequest(CountReport::PATH, FormatSerial(contact.lastReport)),
                             {onDone});
}

void
PlacementController::AskForLinks()
{
    if (!m_state->asksForLinks || std::exchange(m_state->areLinksAsked, true))
    {
        return;
    }
    const auto onDone = [this](const HttpResult& result) {
        m_state->areLinksAsked = false;
        std::shared_ptr<const SiteAnalysis>& site = m_state->problem.site;
        if (const auto report =
                LinkReport::Parse(result.response.body, site->GetSite().PageCount()))
        {
            m_state->lastLinks = report->serial;
            site = std::make_shared<const SiteAnalysis>(WithChangedLinks(site->GetSite(), *report),
                                                        *site);
            m_messageTrace(result.bytes);
        }
        NoteAnswer();
    };
    m_state->host->http.Send(m_state->view->AddressOf({Role::ORIGIN, 0}),
                             ControlRequest(LinkReport::PATH, FormatSerial(m_state->lastLinks)),
                             {onDone});
}

void
PlacementController::NoteAnswer()
{
    const auto isAsked = [](const State::Contact& contact) { return contact.isAsked; };
    if (m_state->isGathering && !m_state->areLinksAsked &&
        std::none_of(m_state->contacts.begin(), m_state->contacts.end(), isAsked))
    {
        PlaceAgain();
    }
}

void
PlacementController::PlaceAgain()
{
    State& state = *m_state;
    state.isGathering = false;
    state.gatheringAlarm.Cancel();
    PlacementProblem& problem = state.problem;
    state.history.Describe(problem, state.firstStore);
    if (problem.demand.TotalRate() == 0)
    {
        return; // there is nothing to go by
    }
    problem.previous = {{},
                        problem.demand.TotalRate() * m_epoch.GetSeconds() /
                            state.history.GetSeconds()};
    for (uint32_t surrogate = 0; surrogate < state.contacts.size(); ++surrogate)
    {
        problem.previous->objects.push_back(state.view->PlacedAt(surrogate));
    }
    const Placement target = Solve(*state.policy, problem);
    if (target.hierarchy &&
        !(problem.missRoute == MissRoute::HIERARCHY && *target.hierarchy == problem.hierarchy))
    {
        throw InputError(
            state.policy->GetInstanceTypeId().GetName() +
            " chose another hierarchy when it placed again, and a run cannot change that");
    }
    const MovePlan plan = PlanMoves(problem, target, m_moveBudget);
    NS_LOG_INFO("epoch " << state.epoch << " moves " << plan.bytes << " bytes");
    m_epochTrace({state.epoch,
                  state.surrogatesHeard,
                  std::exchange(state.requestsCounted, 0),
                  problem,
                  plan});
    SendOrders(plan);
}

void
PlacementController::SendOrders(const MovePlan& plan)
{
    State& state = *m_state;
    for (uint32_t surrogate = 0; surrogate < state.contacts.size(); ++surrogate)
    {
        // What the moves leave of the budget is for transfers that fail and copies that were lost.
        PlacementOrder order{state.epoch,
                             m_window.IsZero() ? Time::Max() : state.epochStart + m_window,
                             plan.placement.capacities[surrogate],
                             (m_moveBudget - plan.bytes) / state.contacts.size(),
                             plan.fills[surrogate],
                             plan.drops[surrogate]};
        for (const ObjectId object : plan.fills[surrogate])
        {
            order.allowance += state.problem.catalogue->Size(object);
        }
        for (const ObjectId object : plan.placement.objects[surrogate])
        {
            if (state.view->IsPlacedAt(surrogate, object))
            {
                order.wanted.push_back(object);
            }
        }
        state.contacts[surrogate].orders.Replace(order.Format());
        state.contacts[surrogate].orders.Send();
    }
}

} // namespace ns3::cdn
