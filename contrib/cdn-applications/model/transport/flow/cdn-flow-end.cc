// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flow-end.h"

#include "cdn-flow-model.h"
#include "cdn-flow-stream.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

using Kind = FlowHeader::Kind;

// PPP, IP and TCP with timestamps, and the options that a SYN or a SACK block adds.
constexpr uint32_t TCP_HEADER_BYTES = 54;
constexpr uint32_t SYN_OPTION_BYTES = 4;
constexpr uint32_t SACK_OPTION_BYTES = 8;

constexpr uint32_t FIN_TRIES = 8;

} // namespace

FlowEnd::FlowEnd(FlowModel& model, FlowConnection& connection)
    : m_model(model),
      m_connection(connection),
      m_sender(model.settings),
      m_unacknowledged(model.settings.segmentsPerAck) // the first segment is acknowledged at once
{
}

bool
FlowEnd::IsClient() const
{
    return this == &m_connection.client;
}

FlowEnd&
FlowEnd::GetPeer() const
{
    return IsClient() ? m_connection.server : m_connection.client;
}

void
FlowEnd::Connect(uint32_t server, uint16_t port)
{
    GetPeer().host = server;
    m_connection.port = port;
    m_state = State::CONNECTING;
    SendSyn(FlowModel::Now());
    Settle();
}

void
FlowEnd::Write(uint64_t bytes)
{
    const int64_t now = FlowModel::Now();
    m_sender.Write(bytes, now, std::max(now, m_model.suppliedUntil));
    if (m_state == State::OPEN)
    {
        SendSegments(now);
        Settle();
    }
}

void
FlowEnd::Close(Ending ending)
{
    stream = nullptr;
    const State state = std::exchange(m_state, State::CLOSED);
    m_controlDeadline = m_ackDeadline = FlowSender::NEVER;
    if (ending == Ending::SILENT || state != State::OPEN)
    {
        return;
    }
    const int64_t now = FlowModel::Now();
    if (ending == Ending::RESET)
    {
        SendControl(Kind::RESET, now);
    }
    else if (m_finSegment == m_expected)
    {
        // Nothing waits for the last two packets of a close, so they are only counted.
        Launch();
        SendControl(Kind::FIN, now);
        m_train->isAwaited = false;
        if (FlowEnd& peer = GetPeer(); peer.m_state == State::CLOSING)
        {
            peer.m_state = State::CLOSED;
            peer.SendControl(Kind::ACK, now);
            peer.m_train->isAwaited = false;
            peer.Launch();
        }
    }
    else
    {
        m_state = State::CLOSING;
        m_controlTries = 0;
        m_controlDeadline = now + m_sender.GetRto();
        SendControl(Kind::FIN, now, m_sender.CountSegments());
    }
    Settle();
}

void
FlowEnd::Receive(FlowTrain& train)
{
    const bool wasConnecting = m_state == State::CONNECTING;
    const uint64_t ackedBefore = m_sender.GetWindow().acked;
    const auto spread = static_cast<double>(train.way.bytes - train.packets[0].bytes);
    const double byteTime = spread > 0 ? static_cast<double>(train.tail - train.head) / spread : 0;
    FlowStream::Arrival arrival{m_receivedBytes, train.head};
    int64_t offset = -int64_t{train.packets[0].bytes};
    for (const Train::Packet& packet : train.packets)
    {
        offset += packet.bytes;
        const int64_t time =
            train.head + static_cast<int64_t>(byteTime * static_cast<double>(offset));
        Handle(train.headers[packet.label], time);
        if (m_receivedBytes > arrival.bytes)
        {
            arrival = {m_receivedBytes, time, arrival.bytes, arrival.time};
        }
    }
    if (m_state == State::OPEN && m_finSegment == m_expected)
    {
        m_loss = {Outcome::RESET, Ending::GRACEFUL};
    }
    if (stream != nullptr)
    {
        arrival.isConnected = wasConnecting && m_state == State::OPEN;
        arrival.isAcknowledged = m_sender.GetWindow().acked > ackedBefore;
        arrival.loss = std::exchange(m_loss, std::nullopt);
        stream->Receive(arrival);
    }
    Settle();
}

void
FlowEnd::Handle(const FlowHeader& header, int64_t time)
{
    if (m_state != State::OPEN)
    {
        HandleHandshake(header, time);
    }
    if (m_state != State::OPEN || header.kind == Kind::SYN || header.kind == Kind::SYN_ACK)
    {
        return;
    }
    if (header.kind == Kind::RESET)
    {
        m_state = State::CLOSED;
        m_loss = {Outcome::RESET, Ending::SILENT};
        return;
    }
    m_sender.Acknowledge(header.next,
                         header.kind == Kind::ACK ? header.segment : FlowSender::NO_SEGMENT,
                         time);
    if (header.kind == Kind::DATA)
    {
        ReceiveSegment(header.segment, time);
    }
    else if (header.kind == Kind::FIN)
    {
        m_finSegment = header.segment;
    }
    SendSegments(time);
}

/// For an end that is not open.
void
FlowEnd::HandleHandshake(const FlowHeader& header, int64_t time)
{
    const bool completes =
        m_state == State::CONNECTING
            ? header.kind == Kind::SYN_ACK
            : m_state == State::ACCEPTING && header.kind != Kind::SYN && header.kind != Kind::RESET;
    if (completes)
    {
        if (m_controlTries == 1)
        {
            m_sender.NoteRtt(time - m_controlSentAt);
        }
        m_controlDeadline = FlowSender::NEVER;
        m_state =
            IsClient() || m_model.Accept(*this, m_connection.port) ? State::OPEN : State::CLOSED;
        if (IsClient())
        {
            SendControl(Kind::ACK, time);
            m_unacknowledged = m_model.settings.segmentsPerAck;
            SendSegments(time);
        }
    }
    else if (header.kind == Kind::SYN)
    {
        if (m_state == State::ACCEPTING ||
            (m_state == State::UNUSED && m_model.IsListening(host, m_connection.port)))
        {
            m_state = State::ACCEPTING;
            SendSyn(time);
        }
    }
    else if (header.kind == Kind::RESET || (header.kind == Kind::FIN && m_state == State::CLOSING))
    {
        m_state = m_state == State::CONNECTING ? m_state : State::CLOSED;
    }
    else if (m_state == State::CLOSING && header.kind == Kind::DATA)
    {
        SendControl(Kind::ACK, time);
    }
    else if (m_state == State::CLOSED && m_train == nullptr &&
             m_model.AnswersStrays(host, IsClient() ? 0 : m_connection.port))
    {
        SendControl(Kind::RESET, time);
    }
}

void
FlowEnd::ReceiveSegment(uint64_t segment, int64_t time)
{
    FlowSender& source = GetPeer().m_sender;
    const bool isNew = segment >= m_expected && source.At(segment).arrival == 0;
    const bool isInOrder = isNew && segment == m_expected && m_outOfOrder == 0;
    if (isNew)
    {
        m_arrivals = std::max(m_arrivals + 1, 1U);
        source.At(segment).arrival = m_arrivals;
        for (++m_outOfOrder; m_outOfOrder > 0 && source.At(m_expected).arrival != 0; --m_outOfOrder)
        {
            m_receivedBytes += source.At(m_expected++).bytes;
        }
    }
    if (!isInOrder || ++m_unacknowledged >= m_model.settings.segmentsPerAck)
    {
        SendControl(Kind::ACK, time, segment > m_expected ? segment : FlowSender::NO_SEGMENT);
    }
    else
    {
        m_ackDeadline = std::min(m_ackDeadline, time + m_model.settings.ackDelay);
    }
}

void
FlowEnd::SendSyn(int64_t time)
{
    if (m_controlTries == m_model.settings.synTries)
    {
        m_state = State::CLOSED;
        m_loss = {Outcome::UNREACHABLE, Ending::SILENT};
        return;
    }
    if (m_controlDeadline == FlowSender::NEVER)
    {
        m_controlDeadline = time + (m_model.settings.synTimeout << m_controlTries);
    }
    ++m_controlTries;
    m_controlSentAt = time;
    Emit({IsClient() ? Kind::SYN : Kind::SYN_ACK, 0, 0}, TCP_HEADER_BYTES + SYN_OPTION_BYTES, time);
}

void
FlowEnd::SendSegments(int64_t time)
{
    for (uint64_t segment = m_sender.TakeSegment(time); segment != FlowSender::NO_SEGMENT;
         segment = m_sender.TakeSegment(time))
    {
        const FlowSender::Segment& sent = m_sender.At(segment);
        ++m_model.statistics.segments;
        m_model.statistics.resentSegments += sent.wasResent ? 1 : 0;
        Emit({Kind::DATA, segment, m_expected}, TCP_HEADER_BYTES + sent.bytes, sent.sentAt);
    }
}

void
FlowEnd::SendControl(Kind kind, int64_t time, uint64_t segment)
{
    const bool selects = kind == Kind::ACK && m_outOfOrder > 0;
    Emit({kind, segment, m_expected}, TCP_HEADER_BYTES + (selects ? SACK_OPTION_BYTES : 0), time);
}

void
FlowEnd::Emit(const FlowHeader& header, uint32_t bytes, int64_t time)
{
    m_unacknowledged = header.kind == Kind::SYN_ACK ? m_unacknowledged : 0;
    m_ackDeadline = FlowSender::NEVER;
    time = m_lastEmitted = std::max(time, m_lastEmitted);
    const bool isData = header.kind == Kind::DATA;
    bool goesFirst = false;
    if (m_train != nullptr && isData)
    {
        // A small packet would hurry the head of a train over each link, so data does not follow
        // one.
        const std::size_t count = m_train->packets.size();
        const bool holdsData = m_train->headers[m_train->packets[0].label].kind == Kind::DATA;
        goesFirst = !holdsData && count == 1 && m_train->head == time;
        if (holdsData ? IsTrainFull(count) : !goesFirst)
        {
            Launch();
        }
    }
    if (m_train == nullptr)
    {
        m_train = &m_model.TakeTrain(host, GetPeer().host, time);
        m_train->receiver = &GetPeer();
        m_train->lane = &m_lane;
    }
    m_train->tail = time;
    m_train->packets.push_back({bytes, static_cast<uint32_t>(m_train->headers.size())});
    m_train->headers.push_back(header);
    if (goesFirst)
    {
        std::swap(m_train->packets[0], m_train->packets[1]);
    }
}

bool
FlowEnd::IsTrainFull(uint64_t packets) const
{
    constexpr uint64_t SHORT_TRAIN = 20;
    constexpr uint64_t TRAINS_PER_WINDOW = 4;
    const SendWindow& window = m_sender.GetWindow();
    return packets >= m_model.longestTrain ||
           (packets >= SHORT_TRAIN &&
            TRAINS_PER_WINDOW * packets * window.segmentSize >= window.size);
}

void
FlowEnd::Launch()
{
    if (m_train != nullptr)
    {
        m_model.network->Send(*std::exchange(m_train, nullptr));
    }
}

void
FlowEnd::Settle()
{
    Launch();
    const int64_t resend = m_state == State::OPEN ? m_sender.GetDeadline() : FlowSender::NEVER;
    const int64_t deadline = std::min({resend, m_controlDeadline, m_ackDeadline});
    if (deadline < m_wakeTime && m_state != State::CLOSED)
    {
        m_wakeTime = deadline;
        m_model.Wake(*this, deadline);
    }
}

bool
FlowEnd::Awaits(int64_t time) const
{
    return time == m_wakeTime && m_state != State::CLOSED;
}

void
FlowEnd::OnWake(int64_t now)
{
    m_wakeTime = FlowSender::NEVER;
    if (m_controlDeadline <= now)
    {
        m_controlDeadline = FlowSender::NEVER;
        if (m_state != State::CLOSING)
        {
            ++m_model.statistics.timeouts;
            SendSyn(now);
        }
        else if (++m_controlTries < FIN_TRIES)
        {
            m_controlDeadline = now + m_sender.GetRto();
            SendControl(Kind::FIN, now, m_sender.CountSegments());
        }
    }
    if (m_ackDeadline <= now)
    {
        SendControl(Kind::ACK, now);
    }
    if (m_state == State::OPEN && m_sender.GetDeadline() <= now)
    {
        ++m_model.statistics.timeouts;
        if (m_sender.TimeOut(now))
        {
            SendSegments(now);
        }
        else
        {
            m_state = State::CLOSED;
            m_loss = {Outcome::RESET, Ending::SILENT};
        }
    }
    if (m_loss && stream != nullptr)
    {
        stream->Lose(m_loss->first, m_loss->second);
    }
    Settle();
}

} // namespace ns3::cdn
