// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-satellite-subscriber.h"

#include "ns3/boolean.h"
#include "ns3/cdn-surrogate.h"
#include "ns3/double.h"
#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::cdn
{

namespace
{

uint16_t
PayloadBytes(const AlcSymbol& symbol)
{
    return symbol.layout.GetSymbolBytes(symbol.block, symbol.symbol);
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(SatelliteSubscriber);

TypeId
SatelliteSubscriber::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cdn::SatelliteSubscriber")
            .SetParent<SatelliteApplication>()
            .SetGroupName("Cdn")
            .AddConstructor<SatelliteSubscriber>()
            .AddAttribute("ProfileSize",
                          "A profile lists at most this many objects, the most requested.",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&SatelliteSubscriber::m_profileSize),
                          MakeUintegerChecker<uint32_t>(1))
            .AddAttribute(
                "ProfileMemory",
                "The share of its weight that a request keeps from one period to the next.",
                DoubleValue(0.9),
                MakeDoubleAccessor(&SatelliteSubscriber::m_profileMemory),
                MakeDoubleChecker<double>(0, 1))
            .AddAttribute("WeighByRequests",
                          "Whether coverage counts requests rather than objects.",
                          BooleanValue(false),
                          MakeBooleanAccessor(&SatelliteSubscriber::m_weighByRequests),
                          MakeBooleanChecker())
            .AddAttribute("Quality",
                          "The quality factor that this subscriber is promised.",
                          DoubleValue(0.75),
                          MakeDoubleAccessor(&SatelliteSubscriber::m_quality),
                          MakeDoubleChecker<double>(0, 1))
            .AddAttribute("RepairDelay",
                          "The wait for packets still in the air when the ground says that a "
                          "broadcast is over. SatelliteHelper raises it to 1 ms more than the "
                          "delay of the channel.",
                          TimeValue(MilliSeconds(500)),
                          MakeTimeAccessor(&SatelliteSubscriber::m_repairDelay),
                          MakeTimeChecker(Time(0)))
            .AddTraceSource(
                "Report",
                "A period, its broadcast and its repair are over, or the application stops.",
                MakeTraceSourceAccessor(&SatelliteSubscriber::m_reportTrace),
                "ns3::cdn::SatelliteSubscriber::ReportTracedCallback");
    return tid;
}

SatelliteSubscriber::SatelliteSubscriber() = default;
SatelliteSubscriber::~SatelliteSubscriber() = default;

void
SatelliteSubscriber::Attach(Ptr<Surrogate> surrogate, Ipv4Address distributor)
{
    m_surrogate = surrogate;
    m_distributor = distributor;
    m_surrogate->TraceConnectWithoutContext("Request",
                                            MakeCallback(&SatelliteSubscriber::NoteRequest, this));
}

void
SatelliteSubscriber::DoInitialize()
{
    // The answer to a profile comes only when the broadcast is over.
    m_timeout += m_periodLength * 2;
    SatelliteApplication::DoInitialize();
}

void
SatelliteSubscriber::OnUp()
{
    m_isFromSatellite.resize(GetCatalogue().Count());
    m_socket = BindSocket(GetNode(), m_datagramProtocol, ALC_PORT);
    m_socket->SetRecvCallback(MakeCallback(&SatelliteSubscriber::ReceivePackets, this));
    SatelliteApplication::OnUp();
}

void
SatelliteSubscriber::OnDown(Ending ending)
{
    SatelliteApplication::OnDown(ending);
    if (m_socket)
    {
        std::exchange(m_socket, nullptr)->Close();
    }
    m_onDemand.reset();
    while (!m_rounds.empty())
    {
        Report(m_rounds.begin()->second);
    }
}

void
SatelliteSubscriber::DoDispose()
{
    SatelliteApplication::DoDispose();
    if (m_surrogate)
    {
        std::exchange(m_surrogate, nullptr)
            ->TraceDisconnectWithoutContext("Request",
                                            MakeCallback(&SatelliteSubscriber::NoteRequest, this));
    }
}

void
SatelliteSubscriber::OnPeriod(uint32_t period)
{
    Round& round = m_rounds[period];
    round.report.period = period;
    if (const auto last = m_rounds.find(period - 1);
        last != m_rounds.end() && !last->second.isWaiting)
    {
        Report(last->second);
    }
    if (m_scheme == PERIODIC && m_surrogate->IsUp() && !m_requests.empty())
    {
        SendProfile(round);
    }
}

void
SatelliteSubscriber::NoteRequest(ObjectId object, bool hit)
{
    if (!IsUp())
    {
        return;
    }
    CurrentReport().savedBytes +=
        hit && m_isFromSatellite[object] ? GetCatalogue().Size(object) : 0;
    m_isFromSatellite[object] = false;
    if (m_scheme == PERIODIC)
    {
        ++m_requests[object];
    }
    else if (!hit)
    {
        Post(MISS_PATH, std::to_string(object) + '\n', {});
    }
}

std::vector<Interest>
SatelliteSubscriber::TakeProfile()
{
    // Faded counts are sent in hundredths of a request, and forgotten below one of those.
    constexpr double UNITS_PER_REQUEST = 100;
    SubscriberProfile profile;
    for (auto entry = m_requests.begin(); entry != m_requests.end();)
    {
        const double units = std::min<double>(entry->second * UNITS_PER_REQUEST, UINT32_MAX);
        profile.interests.push_back({entry->first, static_cast<uint64_t>(std::llround(units))});
        entry->second *= m_profileMemory;
        entry = entry->second * UNITS_PER_REQUEST < 1 ? m_requests.erase(entry) : std::next(entry);
    }
    KeepMostRequested(profile, m_profileSize);
    if (!m_weighByRequests)
    {
        DropWeights(profile);
    }
    return std::move(profile.interests);
}

void
SatelliteSubscriber::SendProfile(Round& round)
{
    const ProfileMessage profile{round.report.period, m_quality, TakeProfile()};
    round.delivery = ProfileDelivery(profile.interests);
    round.isWaiting = true;
    Post(PROFILE_PATH, FormatProfile(profile), {[this, &round](const HttpResult& result) {
             ReceiveManifest(round, result);
         }});
}

void
SatelliteSubscriber::Post(std::string_view path, std::string text, HttpHandlers handlers)
{
    HttpMessage request = HttpMessage::Request("POST", std::string(path));
    request.SetBody("text/plain", std::move(text));
    Http().Send({m_distributor, DISTRIBUTOR_PORT}, std::move(request), std::move(handlers));
}

void
SatelliteSubscriber::ReceivePackets(Ptr<Socket> socket)
{
    while (const Ptr<Packet> packet = socket->Recv())
    {
        if (m_surrogate->IsUp())
        {
            ReceivePacket(*packet);
        }
    }
}

void
SatelliteSubscriber::ReceivePacket(const Packet& packet)
{
    const std::optional<AlcSymbol> symbol = AlcHeader::Read(packet);
    if (!symbol || symbol->object >= GetCatalogue().Count() ||
        symbol->layout.objectBytes != GetCatalogue().Size(symbol->object))
    {
        ++CurrentReport().malformed;
    }
    else if (m_scheme == PERIODIC)
    {
        ReceivePeriodic(*symbol);
    }
    else
    {
        ReceiveOnDemand(*symbol);
    }
}

void
SatelliteSubscriber::ReceivePeriodic(const AlcSymbol& symbol)
{
    const auto found = m_rounds.find(symbol.session);
    if (found == m_rounds.end())
    {
        CurrentReport().discardedBytes += PayloadBytes(symbol);
        return;
    }
    Round& round = found->second;
    switch (round.delivery.Receive(symbol))
    {
    case ProfileDelivery::Arrival::UNWANTED:
        round.report.discardedBytes += PayloadBytes(symbol);
        break;
    case ProfileDelivery::Arrival::CONFLICTING:
        ++round.report.malformed;
        break;
    case ProfileDelivery::Arrival::COMPLETING:
        Deliver(symbol.object, symbol.version);
        [[fallthrough]];
    case ProfileDelivery::Arrival::WANTED:
        round.report.usefulBytes += PayloadBytes(symbol);
    }
}

void
SatelliteSubscriber::ReceiveOnDemand(const AlcSymbol& symbol)
{
    const bool opensObject = symbol.block == 0 && symbol.symbol == 0;
    if (!m_onDemand || opensObject || !m_onDemand->Includes(symbol))
    {
        m_onDemand.emplace(symbol);
        m_wantsOnDemand = !m_surrogate->Holds(symbol.object);
    }
    (m_wantsOnDemand ? CurrentReport().usefulBytes : CurrentReport().discardedBytes) +=
        PayloadBytes(symbol);
    if (m_wantsOnDemand && m_onDemand->Add(symbol))
    {
        Deliver(symbol.object, symbol.version);
    }
}

void
SatelliteSubscriber::Deliver(ObjectId object, ObjectVersion version)
{
    const bool wasHeld = m_surrogate->Holds(object);
    if (!m_surrogate->Store(object, version))
    {
        ++CurrentReport().unstoredObjects;
    }
    else if (!wasHeld)
    {
        m_isFromSatellite[object] = true;
    }
}

void
SatelliteSubscriber::ReceiveManifest(Round& round, const HttpResult& result)
{
    if (result.response.status != 200)
    {
        EndWait(round);
        return;
    }
    std::optional<Manifest> manifest = ParseManifest(result.response.body, GetCatalogue());
    if (!manifest || !round.delivery.AcceptPromise(*manifest))
    {
        ++round.report.malformed;
        EndWait(round);
        return;
    }
    std::sort(manifest->entries.begin(),
              manifest->entries.end(),
              [](const Manifest::Entry& one, const Manifest::Entry& other) {
                  return one.object < other.object;
              });
    round.repairAlarm.Set(m_repairDelay,
                          [this, &round, listed = std::move(*manifest)] { Repair(round, listed); });
}

void
SatelliteSubscriber::Repair(Round& round, const Manifest& manifest)
{
    std::vector<BlockRepair> repairs;
    std::vector<AlcSymbol> broken;
    uint64_t bytes = 0;
    for (const auto& [object, version] : manifest.entries)
    {
        if (!version)
        {
            continue;
        }
        const BlockLayout layout{GetCatalogue().Size(object),
                                 manifest.symbolBytes,
                                 manifest.maxSourceSymbols};
        const AlcSymbol sent{round.report.period, object, *version, layout};
        const std::vector<BlockRepair> lost = round.delivery.ListLostBlocks(sent);
        round.report.blocks += layout.CountBlocks();
        round.report.lostBlocks += lost.size();
        if (lost.empty() || m_surrogate->Holds(object))
        {
            round.delivery.MarkDelivered(object);
            continue;
        }
        broken.push_back(sent);
        for (const BlockRepair& repair : lost)
        {
            repairs.push_back(repair);
            bytes += repair.CountBytes(layout);
        }
    }
    if (broken.empty() || !m_surrogate->IsUp())
    {
        EndWait(round);
        return;
    }
    Post(REPAIR_PATH,
         FormatRepairs(repairs),
         {[this, &round, broken, bytes](const HttpResult& result) {
             ReceiveRepair(round, broken, bytes, result);
         }});
}

void
SatelliteSubscriber::ReceiveRepair(Round& round,
                                   const std::vector<AlcSymbol>& broken,
                                   uint64_t expectedBytes,
                                   const HttpResult& result)
{
    if (result.response.status == 200 && result.response.bodySize == expectedBytes &&
        m_surrogate->IsUp())
    {
        round.report.repairBytes += expectedBytes;
        for (const AlcSymbol& sent : broken)
        {
            round.delivery.MarkDelivered(sent.object);
            Deliver(sent.object, sent.version);
        }
    }
    EndWait(round);
}

void
SatelliteSubscriber::EndWait(Round& round)
{
    round.isWaiting = false;
    if (round.report.period < GetPeriod())
    {
        Report(round);
    }
}

void
SatelliteSubscriber::Report(Round& round)
{
    SubscriberReport report = round.report;
    report.finished = !round.isWaiting;
    round.delivery.Summarise(report);
    m_rounds.erase(report.period);
    m_reportTrace(report);
}

SubscriberReport&
SatelliteSubscriber::CurrentReport()
{
    return m_rounds.at(GetPeriod()).report;
}

} // namespace ns3::cdn
