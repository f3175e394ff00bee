// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-distributor.h"

#include "ns3/boolean.h"
#include "ns3/cdn-multicast-policy.h"
#include "ns3/cdn-strategy.h"
#include "ns3/double.h"
#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnDistributor");
NS_OBJECT_ENSURE_REGISTERED(Distributor);

TypeId
Distributor::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cdn::Distributor")
            .SetParent<SatelliteApplication>()
            .SetGroupName("Cdn")
            .AddConstructor<Distributor>()
            .AddAttribute("Group",
                          "The multicast group. The node needs a route to it.",
                          Ipv4AddressValue("232.1.1.1"),
                          MakeIpv4AddressAccessor(&Distributor::m_group),
                          MakeIpv4AddressChecker())
            .AddAttribute("DataRate",
                          "The pace of the broadcast, IP headers included.",
                          DataRateValue(DataRate("20Mbps")),
                          MakeDataRateAccessor(&Distributor::m_rate),
                          MakeDataRateChecker())
            .AddAttribute("SymbolSize",
                          "The bytes of an object in each packet.",
                          UintegerValue(1400),
                          MakeUintegerAccessor(&Distributor::m_symbolBytes),
                          MakeUintegerChecker<uint16_t>(16, 1428))
            .AddAttribute("BlockSymbols",
                          "The most source symbols that are coded together.",
                          UintegerValue(32),
                          MakeUintegerAccessor(&Distributor::m_blockSymbols),
                          MakeUintegerChecker<uint16_t>(1, MAX_BLOCK_SYMBOLS / 2))
            .AddAttribute("Redundancy",
                          "Repair symbols per source symbol, rounded up in each block.",
                          DoubleValue(0.1),
                          MakeDoubleAccessor(&Distributor::m_redundancy),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute(
                "CostInBytes",
                "Whether the selection minimises bytes rather than the number of objects.",
                BooleanValue(false),
                MakeBooleanAccessor(&Distributor::m_costInBytes),
                MakeBooleanChecker())
            .AddAttribute("CollectTime",
                          "How long into a period profiles are taken; at most half of it.",
                          TimeValue(Seconds(2)),
                          MakeTimeAccessor(&Distributor::m_collectTime),
                          MakeTimeChecker(MilliSeconds(1)))
            .AddAttribute("HoldOff",
                          "On demand, how long after its broadcast further misses for an object "
                          "are taken to have crossed it.",
                          TimeValue(Seconds(1)),
                          MakeTimeAccessor(&Distributor::m_holdOff),
                          MakeTimeChecker(Time(0)))
            .AddTraceSource("Report",
                            "A period and its broadcast are over, or the application stops.",
                            MakeTraceSourceAccessor(&Distributor::m_reportTrace),
                            "ns3::cdn::Distributor::ReportTracedCallback");
    return tid;
}

Distributor::Distributor()
    : m_policy(CreateStrategy<MulticastPolicy>("best"))
{
}

Distributor::~Distributor() = default;

void
Distributor::SetSelection(Ptr<MulticastPolicy> policy, Pricing pricing)
{
    m_policy = policy;
    m_pricing = pricing;
}

void
Distributor::OnUp()
{
    if (!m_server)
    {
        m_server = std::make_unique<HttpServer>(
            GetNode(),
            HttpServer::Settings{m_streamProtocol,
                                 DISTRIBUTOR_PORT,
                                 0,
                                 Seconds(60),
                                 m_restartsAfterIdle,
                                 m_certificateBytes},
            [this](const HttpMessage& request, const HttpReply& reply) { Serve(request, reply); },
            [this](unsigned /* status */) { ++m_rounds.at(GetPeriod()).report.refused; });
    }
    m_server->SetDeaf(false);
    m_sender = std::make_unique<AlcSender>(BindSocket(GetNode(), m_datagramProtocol, 0),
                                           AlcSender::Settings{{m_group, ALC_PORT},
                                                               m_rate,
                                                               m_symbolBytes,
                                                               m_blockSymbols,
                                                               m_redundancy});
    m_queue = std::make_unique<BroadcastQueue>(
        *m_sender,
        [this](const BroadcastQueue::Job& job, const BroadcastQueue::PullDone& onDone) {
            Pull(job, onDone, 0);
        },
        [this](const BroadcastQueue::Job& job, BroadcastQueue::Fate fate, ObjectVersion version) {
            EndJob(job, fate, version);
        });
    SatelliteApplication::OnUp();
}

void
Distributor::OnDown(Ending ending)
{
    SatelliteApplication::OnDown(ending);
    if (m_server)
    {
        m_server->EndAll(ending);
        m_server->SetDeaf(true);
    }
    if (ending != Ending::SILENT)
    {
        m_server.reset();
    }
    m_selection.Cancel();
    m_queue.reset();
    m_sender.reset();
    m_quietUntil.clear();
    for (auto& [period, round] : std::exchange(m_rounds, {}))
    {
        round.report.finished = !round.isCollecting && round.queued == 0;
        m_reportTrace(round.report);
    }
}

void
Distributor::OnPeriod(uint32_t period)
{
    Round& round = m_rounds[period];
    round.report.period = period;
    if (m_scheme == PERIODIC)
    {
        round.isCollecting = true;
        const Time left = GetStartOf(period + 1) - Simulator::Now();
        m_selection.Set(std::min(m_collectTime, left / 2), [this, period] { Select(period); });
    }
    if (m_rounds.count(period - 1) > 0)
    {
        Settle(period - 1);
    }
}

void
Distributor::Serve(const HttpMessage& request, const HttpReply& reply)
{
    const std::optional<HostId> asker = GetDirectory().Find(Role::SURROGATE, reply.GetPeer());
    const auto isPostTo = [&request](std::string_view path) {
        return request.method == "POST" && request.target == path;
    };
    std::optional<unsigned> refusal = 404;
    if (!asker)
    {
        refusal = 403;
    }
    else if (isPostTo(PROFILE_PATH))
    {
        refusal = ReceiveProfile(asker->index, request.body, reply);
    }
    else if (isPostTo(REPAIR_PATH))
    {
        refusal = ReceiveRepair(request.body, reply);
    }
    else if (isPostTo(MISS_PATH) && m_scheme == ON_DEMAND)
    {
        refusal = ReceiveMiss(request.body, reply);
    }
    if (refusal)
    {
        ++m_rounds.at(GetPeriod()).report.refused;
        reply.Send(HttpMessage::Response(*refusal));
    }
}

std::optional<unsigned>
Distributor::ReceiveProfile(uint32_t surrogate, std::string_view text, const HttpReply& reply)
{
    std::optional<ProfileMessage> message = ParseProfile(text, GetCatalogue());
    if (!message)
    {
        return 400;
    }
    Round& round = m_rounds.at(GetPeriod());
    if (message->period != GetPeriod() || !round.isCollecting ||
        round.requests.count(surrogate) > 0)
    {
        return 409;
    }
    const std::string name = HostId{Role::SURROGATE, surrogate}.Name();
    round.requests.emplace(
        surrogate,
        ProfileRequest{{name, std::move(message->interests), message->quality}, reply});
    ++round.report.profiles;
    return std::nullopt;
}

std::optional<unsigned>
Distributor::ReceiveMiss(std::string_view text, const HttpReply& reply)
{
    const std::optional<ObjectId> object = ParseMiss(text, GetCatalogue());
    if (!object)
    {
        return 400;
    }
    reply.Send(HttpMessage::Response(204));
    if (Simulator::Now() >= m_quietUntil[*object] &&
        Enqueue(*object, GetPeriod(), Simulator::Now() + m_periodLength))
    {
        m_quietUntil[*object] = Time::Max();
    }
    return std::nullopt;
}

std::optional<unsigned>
Distributor::ReceiveRepair(std::string_view text, const HttpReply& reply)
{
    const std::optional<uint64_t> bytes =
        MeasureRepairs(text, GetCatalogue(), m_sender->GetLayout(0));
    if (!bytes)
    {
        return 400;
    }
    reply.Send(HttpMessage::Response(200).SetVirtualBody(*bytes));
    return std::nullopt;
}

void
Distributor::Select(uint32_t period)
{
    Round& round = m_rounds.at(period);
    MulticastProblem problem;
    problem.pricing = m_pricing;
    for (const auto& [surrogate, request] : round.requests)
    {
        problem.profiles.push_back(request.profile);
    }
    for (ObjectId object = 0; m_costInBytes && object < GetCatalogue().Count(); ++object)
    {
        problem.sizes.push_back(GetCatalogue().Size(object));
    }
    const MulticastSelection selection =
        problem.profiles.empty() ? MulticastSelection() : m_policy->Select(problem);
    NS_LOG_INFO("period " << period << ": " << selection.objects.size() << " objects for "
                          << problem.profiles.size() << " profiles");

    round.report.unsatisfied = static_cast<uint32_t>(selection.unsatisfied.size());
    for (const ObjectId object : selection.objects)
    {
        round.selected.emplace(object, std::nullopt);
        Enqueue(object, period, GetStartOf(period + 1));
    }
    round.isCollecting = false;
    Settle(period);
}

bool
Distributor::Enqueue(ObjectId object, uint32_t period, const Time& deadline)
{
    Round& round = m_rounds.at(period);
    const uint64_t bytes = GetCatalogue().Size(object);
    ++round.report.selectedObjects;
    round.report.selectedBytes += bytes;
    const bool isQueued = m_queue->Add({object, bytes, period, deadline});
    round.queued += isQueued ? 1 : 0;
    round.report.overflowObjects += isQueued ? 0 : 1;
    return isQueued;
}

void
Distributor::Pull(const BroadcastQueue::Job& job,
                  const BroadcastQueue::PullDone& onDone,
                  uint32_t failures)
{
    HttpMessage request = HttpMessage::Request("GET", NameOf(GetCatalogue(), job.object));
    if (const auto copy = m_copies.find(job.object); copy != m_copies.end())
    {
        request.ifNoneMatch = copy->second;
    }
    const auto onAnswer = [this, job, onDone, failures](const HttpResult& result) {
        const std::optional<ObjectVersion> version = KeepPulled(job, result.response);
        if (version || failures >= m_retries)
        {
            onDone(version);
            return;
        }
        BackOff(failures + 1, [this, job, onDone, failures] { Pull(job, onDone, failures + 1); });
    };
    Http().Send(GetDirectory().AddressOf(GetDirectory().OriginOf(job.object)),
                std::move(request),
                {onAnswer});
}

std::optional<ObjectVersion>
Distributor::KeepPulled(const BroadcastQueue::Job& job, const HttpMessage& response)
{
    if (response.status == 200 && response.bodySize == job.bytes)
    {
        m_copies[job.object] = response.version.value_or(0);
        m_rounds.at(job.session).report.pulledBytes += job.bytes;
    }
    else if (response.status != 304 || m_copies.count(job.object) == 0)
    {
        return std::nullopt;
    }
    return m_copies[job.object];
}

void
Distributor::EndJob(const BroadcastQueue::Job& job,
                    BroadcastQueue::Fate fate,
                    ObjectVersion version)
{
    Round& round = m_rounds.at(job.session);
    if (fate == BroadcastQueue::Fate::SENT)
    {
        round.selected[job.object] = version;
        ++round.report.sentObjects;
        round.report.airBytes += m_sender->CountAirBytes(job.bytes);
    }
    else if (fate == BroadcastQueue::Fate::TOO_LATE)
    {
        ++round.report.overflowObjects;
    }
    else
    {
        ++round.report.failedObjects;
    }
    if (m_scheme == ON_DEMAND)
    {
        m_quietUntil[job.object] = Simulator::Now() + m_holdOff;
    }
    --round.queued;
    Settle(job.session);
}

void
Distributor::Settle(uint32_t period)
{
    Round& round = m_rounds.at(period);
    if (round.isCollecting || round.queued > 0)
    {
        return;
    }
    for (const auto& [surrogate, request] : std::exchange(round.requests, {}))
    {
        request.reply.Send(HttpMessage::Response(200).SetBody(
            "text/plain",
            FormatManifest(ManifestFor(request.profile, round))));
    }
    if (period < GetPeriod())
    {
        m_reportTrace(m_rounds.extract(period).mapped().report);
    }
}

Manifest
Distributor::ManifestFor(const SubscriberProfile& profile, const Round& round) const
{
    Manifest manifest{m_symbolBytes, m_blockSymbols, {}};
    for (const Interest& interest : profile.interests)
    {
        if (const auto found = round.selected.find(interest.object); found != round.selected.end())
        {
            manifest.entries.push_back({interest.object, found->second});
        }
    }
    return manifest;
}

} // namespace ns3::cdn
