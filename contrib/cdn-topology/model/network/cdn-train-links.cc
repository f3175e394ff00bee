// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-train-links.h"

#include "ns3/cdn-bandwidth-trace.h"
#include "ns3/cdn-error.h"
#include "ns3/ipv4-l3-protocol.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::cdn
{

namespace
{

// A link is quiet while a bucket that it fills with its work, and that leaks 2% of the time, holds
// less than half a millisecond. Trains seldom meet there, and not for long.
constexpr double TIME_PER_WORK = 50;
constexpr int64_t QUIET_BUCKET = 500'000 * static_cast<int64_t>(TIME_PER_WORK);
constexpr int64_t FULL_BUCKET = 2'000'000'000;

// A train enters a queue whole, so flows that meet at a full queue share its drops only if their
// trains are short. They are for a minute after any queue has overflowed.
constexpr uint32_t TRAINS_PER_QUEUE = 6;
constexpr uint32_t TRAINS_PER_FULL_QUEUE = 32;
constexpr int64_t CROWDED_TIME = 60'000'000'000;

// Flows that share a queue interleave, which decides when each leaves slow start. So a connection
// that has waited behind another keeps its trains to a millisecond of that link.
constexpr int64_t LONG_WAIT = 2'000'000;
constexpr double SHARED_TRAIN_TIME = 1e6;

constexpr int64_t LOAD_PERIOD = 30'000'000'000;
constexpr uint32_t FULL_PACKET_BYTES = 1500;
constexpr const char* NO_ERROR_MODELS =
    "an error model needs packets, which the flow model does not have";

/// As TrainQueue::Cross, for a queue of the trace's mean rate.
inline std::size_t
CrossOnTrace(const BandwidthTrace& trace,
             TrainQueue& queue,
             Train& train,
             const TrainQueue::Limit& limit)
{
    const int64_t arrival = train.head;
    train.head = trace.ToSteady(train.head);
    train.tail = trace.ToSteady(train.tail);
    const std::size_t dropped = queue.Cross(train, limit);
    train.head = std::max(arrival, trace.FromSteady(train.head));
    train.tail = std::max(train.head, trace.FromSteady(train.tail));
    return dropped;
}

/// The most packets for a train that is sent now to a link that is busy until `busyUntil`. Only a
/// train's first and last packets are timed, so it must not span a pause or a slow period.
uint32_t
LongestTrainOnTrace(const BandwidthTrace& trace, int64_t now, int64_t busyUntil)
{
    constexpr int64_t LOOK_AHEAD = 1'000'000'000; // for the way there, and the trains before it
    constexpr double TRAIN_SECONDS = 0.02;
    const double rate = trace.GetLowestRate(now, std::max(now, busyUntil) + LOOK_AHEAD);
    return static_cast<uint32_t>(
        std::clamp(rate * TRAIN_SECONDS / (FULL_PACKET_BYTES * 8), 1.0, 1e6));
}

} // namespace

inline int64_t
TrainLinks::Port::BusyUntilWith(const Train& train, int64_t now) const
{
    const double work =
        static_cast<double>(static_cast<int64_t>(train.way.bytes)) * queue.GetByteTime();
    return std::max(busyUntil, now) + static_cast<int64_t>(work * TIME_PER_WORK);
}

TrainLinks::TrainLinks(Network& network)
    : m_network(network),
      m_limit{static_cast<double>(network.GetSettings().queueLimit.GetValue()),
              network.GetSettings().queueLimit.GetUnit() == QueueSizeUnit::BYTES},
      m_firstAccessArc(network.GetUplink(0)),
      m_queuePackets(
          static_cast<uint32_t>(m_limit.size / (m_limit.isInBytes ? FULL_PACKET_BYTES : 1)))
{
    const NetworkSettings& settings = network.GetSettings();
    if (settings.defaultQueueDisc || !settings.queueDiscs.empty())
    {
        throw InputError("a queue disc needs packets, which the flow model does not have");
    }
    m_ports.reserve(std::size_t{2} * network.GetLinkCount());
    for (LinkId id = 0; id < network.GetLinkCount(); ++id)
    {
        if (const auto* fault = network.FindFault(id); fault != nullptr && fault->errorModel)
        {
            throw InputError(NO_ERROR_MODELS);
        }
        const Link link = network.GetLink(id);
        const TrainQueue queue(8e9 / static_cast<double>(ToDataRate(link.rate).GetBitRate()));
        const int64_t delay = ToDelay(link.delay).GetNanoSeconds();
        m_ports.push_back({queue, delay, link.to});
        m_ports.push_back({queue, delay, link.from});
        if (const auto trace = network.GetTrace(id))
        {
            m_ports.back().queue = TrainQueue(8e9 / trace->GetMeanRate());
            m_ports.back().trace = trace.get();
        }
    }
    for (const Host& host : settings.hosts)
    {
        m_contexts.push_back(host.node->GetId());
        UintegerValue ttl;
        host.node->GetObject<Ipv4L3Protocol>()->GetAttribute("DefaultTtl", ttl);
        m_ttl = ttl.Get();
    }
}

std::optional<uint32_t>
TrainLinks::FindHost(uint32_t address) const
{
    const HostIndex host = HostOf(Ipv4Address(address));
    return host < m_contexts.size() ? std::optional(host) : std::nullopt;
}

void
TrainLinks::Send(Train& train)
{
    train.way = {this, m_firstAccessArc + 2 * train.source, m_ttl};
    for (const Train::Packet& packet : train.packets)
    {
        train.way.bytes += packet.bytes;
    }
    m_now = Simulator::Now().GetNanoSeconds();
    Travel(train, m_now);
}

void
TrainLinks::Resume(Train& train)
{
    if (train.way.arc == NO_ARC)
    {
        train.OnArrival();
        return;
    }
    --m_ports[train.way.arc].awaited;
    const int64_t now = train.head;
    if (Cross(train, now))
    {
        Travel(train, now);
    }
}

[[gnu::flatten]] void
TrainLinks::Travel(Train& train, int64_t now)
{
    while (train.way.arc != NO_ARC)
    {
        Port& port = m_ports[train.way.arc];
        const bool isQuiet = port.BusyUntilWith(train, now) < now + QUIET_BUCKET &&
                             port.trace == nullptr &&
                             m_network.FindFault(train.way.arc / 2) == nullptr;
        if (port.awaited > 0 || (!isQuiet && train.head > now))
        {
            if (Train::Lane* lane = train.lane)
            {
                if (lane->lastStopArc == train.way.arc)
                {
                    train.head = std::max(train.head, lane->lastStop);
                    train.tail = std::max(train.tail, train.head);
                }
                lane->lastStopArc = train.way.arc;
                lane->lastStop = train.head;
            }
            ++port.awaited;
            Schedule(train, now);
            return;
        }
        if (!Cross(train, now))
        {
            return;
        }
    }
    Deliver(train, now);
}

inline bool
TrainLinks::Cross(Train& train, int64_t now)
{
    const ArcId arc = train.way.arc;
    Port& port = m_ports[arc];
    Traffic& traffic = m_network.GetTraffic(arc);
    if (now - port.periodStart >= LOAD_PERIOD)
    {
        const auto bytes =
            static_cast<double>(traffic.bytes - std::exchange(port.bytesBefore, traffic.bytes));
        const auto period = static_cast<double>(now - std::exchange(port.periodStart, now));
        m_highestLoad = std::max(m_highestLoad, bytes * port.queue.GetByteTime() / period);
    }
    const int64_t arrival = train.head;
    if (const std::size_t dropped = port.trace != nullptr
                                        ? CrossOnTrace(*port.trace, port.queue, train, m_limit)
                                        : port.queue.Cross(train, m_limit);
        dropped > 0)
    {
        traffic.dropped += dropped;
        m_crowdedUntil = now + CROWDED_TIME;
    }
    if (std::exchange(port.lastLane, train.lane) != train.lane && train.lane != nullptr &&
        train.head - arrival > LONG_WAIT)
    {
        const double packets = SHARED_TRAIN_TIME / (FULL_PACKET_BYTES * port.queue.GetByteTime());
        train.lane->longestTrain =
            static_cast<uint32_t>(std::min<double>(train.lane->longestTrain, packets + 1));
    }
    traffic.packets += train.packets.size();
    traffic.bytes += train.way.bytes;
    port.busyUntil = std::min(port.BusyUntilWith(train, now), now + FULL_BUCKET);
    train.head += port.delay;
    train.tail += port.delay;
    if (Network::Fault* fault = m_network.FindFault(arc / 2))
    {
        LosePackets(train, *fault);
    }

    const bool isLast = arc >= m_firstAccessArc && arc % 2 == 1;
    train.way.arc = isLast ? NO_ARC : m_network.NextArc(port.farEnd, train.destination);
    if (!isLast && (train.way.arc == NO_ARC || train.way.ttl-- <= 1))
    {
        m_network.m_unroutable += train.packets.size();
        train.packets.clear();
    }
    if (train.packets.empty())
    {
        train.OnGone();
        return false;
    }
    return true;
}

void
TrainLinks::LosePackets(Train& train, Network::Fault& fault)
{
    if (fault.errorModel) // set since the start
    {
        throw InputError(NO_ERROR_MODELS);
    }
    m_highestLoss = std::max(m_highestLoss, fault.lossProbability);
    const auto isLost = [&](const Train::Packet& packet) {
        const bool loses = fault.Loses(train.way.arc);
        train.way.bytes -= loses ? packet.bytes : 0;
        m_network.GetTraffic(train.way.arc).lost += loses ? 1 : 0;
        return loses;
    };
    train.packets.erase(std::remove_if(train.packets.begin(), train.packets.end(), isLost),
                        train.packets.end());
    train.tail = train.packets.size() == 1 ? train.head : train.tail;
}

void
TrainLinks::Deliver(Train& train, int64_t now)
{
    if (Train::Lane* lane = train.lane)
    {
        // Quiet links may have let this train gain on the one before it.
        train.head = std::max(train.head, lane->lastArrival);
        train.tail = std::max(train.tail, train.head);
        lane->lastArrival = train.tail;
    }
    train.isAwaited ? Schedule(train, now) : train.OnGone();
}

void
TrainLinks::Schedule(Train& train, int64_t now) const
{
    EventImpl* event = &train;
    event->Ref(); // The simulator takes over this reference.
    Simulator::ScheduleWithContext(m_contexts[train.destination],
                                   NanoSeconds(train.head - now),
                                   event);
}

uint32_t
TrainLinks::GetLongestTrain(const Train::Lane& lane) const
{
    const bool isCrowded = m_now < m_crowdedUntil;
    const uint32_t share = m_queuePackets / (isCrowded ? TRAINS_PER_FULL_QUEUE : TRAINS_PER_QUEUE);
    const BandwidthTrace* trace = m_ports[lane.lastStopArc].trace;
    const uint32_t onTrace =
        trace != nullptr ? LongestTrainOnTrace(*trace, m_now, lane.lastArrival) : UINT32_MAX;
    return std::max(std::min({share, lane.longestTrain, onTrace}), 1U);
}

TrainNetwork::Extremes
TrainLinks::GetExtremes() const
{
    Extremes extremes{m_highestLoad, m_highestLoss, m_queuePackets};
    const auto duration = static_cast<double>(Simulator::Now().GetNanoSeconds());
    for (ArcId arc = 0; duration > 0 && arc < m_ports.size(); ++arc)
    {
        const double work =
            static_cast<double>(m_network.GetTraffic(arc).bytes) * m_ports[arc].queue.GetByteTime();
        extremes.utilisation = std::max(extremes.utilisation, work / duration);
    }
    return extremes;
}

} // namespace ns3::cdn
