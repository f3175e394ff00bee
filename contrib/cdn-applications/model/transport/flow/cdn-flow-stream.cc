// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flow-stream.h"

#include "cdn-flow-model.h"

#include "ns3/simulator.h"

namespace ns3::cdn
{

FlowStream::FlowStream(FlowModel& model, FlowEnd& end)
    : m_model(&model),
      m_end(&end)
{
    end.stream = this;
}

FlowStream::~FlowStream()
{
    m_end->stream = nullptr;
}

bool
FlowStream::Connect(const InetSocketAddress& server)
{
    m_end->Connect(m_model->HostAt(server.GetIpv4()), server.GetPort());
    return true;
}

uint64_t
FlowStream::Write(HttpMessage&& message, uint64_t virtualBytes)
{
    const uint64_t headBytes = message.CountHeadBytes();
    const uint64_t bytes = headBytes + message.body.size() + virtualBytes;
    if (!message.target.empty() || !message.fields.empty())
    {
        ReadTypedFields(message);
    }
    const bool isWhole = bytes == headBytes + message.bodySize;
    m_writtenEnd += headBytes + message.bodySize;
    m_unanswered += message.tls.IsFlight() ? 0 : 1;
    m_hasCarriedHttp = m_hasCarriedHttp || !message.tls.IsFlight();
    m_end->GetPeer().incoming.emplace_back(std::move(message), headBytes, m_writtenEnd);
    m_end->Write(bytes, 0);
    isWhole || !m_model->suppliedUntil ? m_end->Flush() : m_model->relays.push_back(m_end);
    return bytes;
}

void
FlowStream::WriteVirtual(uint64_t bytes)
{
    m_end->Write(bytes, m_model->suppliedUntil.value_or(0));
    m_end->Flush();
}

bool
FlowStream::IsDrained() const
{
    return m_end->IsDrained();
}

bool
FlowStream::IsWithinMessage() const
{
    return m_hasHead;
}

bool
FlowStream::IsIdle() const
{
    return m_end->IsClient() && m_hasCarriedHttp && m_unanswered == 0;
}

void
FlowStream::End(Ending ending)
{
    m_end->Close(ending);
}

void
FlowStream::Receive(const FlowArrival& arrival)
{
    const auto held = owner->Hold();
    const int64_t now = FlowModel::Now();
    if (arrival.isAcknowledged || arrival.bytes > receivedBytes)
    {
        lastProgress = NanoSeconds(now);
    }
    if (arrival.isConnected)
    {
        owner->OnConnected();
    }
    if (owner != nullptr && arrival.isAcknowledged && IsDrained())
    {
        owner->OnDrained();
    }
    // A message ends at the time of its last packet. The bytes before that are given at once, and
    // whoever relays them is held to the times at which they come.
    const bool endsLater = arrival.time > now && !arrival.loss && !m_end->incoming.empty() &&
                           m_end->incoming[0].end <= arrival.bytes;
    if (!m_hasHead && arrival.firstBytes < arrival.bytes)
    {
        // The first packet goes by itself, so that a relay cuts segments as it does with packets.
        ReadAhead(arrival.firstBytes, now);
    }
    endsLater ? ReadAhead(arrival.bytesBefore, arrival.timeBefore)
              : ReadAhead(arrival.bytes, arrival.time);
    if (endsLater)
    {
        Simulator::Schedule(NanoSeconds(arrival.time - now), [end = m_end, bytes = arrival.bytes] {
            if (end->stream != nullptr)
            {
                const auto reader = end->stream->owner->Hold();
                end->stream->Read(bytes);
            }
        });
    }
    if (owner != nullptr && arrival.loss)
    {
        Lose(arrival.loss->first, arrival.loss->second);
    }
}

void
FlowStream::ReadAhead(uint64_t bytes, int64_t time)
{
    m_model->suppliedUntil = time;
    Read(bytes);
    m_model->suppliedUntil.reset();
    for (const Ptr<FlowEnd>& relay : m_model->relays)
    {
        relay->Flush();
    }
    m_model->relays.clear();
}

void
FlowStream::Read(uint64_t bytes)
{
    while (owner != nullptr && receivedBytes < bytes)
    {
        FlowMessage& next = m_end->incoming[0];
        const uint64_t bodyStart = next.end - next.message.bodySize;
        if (receivedBytes + next.headBytes == bodyStart)
        {
            arrivalTime = Simulator::Now();
        }
        const uint64_t end = next.end;
        const uint64_t from = std::max(receivedBytes, bodyStart);
        receivedBytes = std::min(bytes, end);
        if (!m_hasHead && receivedBytes >= bodyStart)
        {
            m_hasHead = true;
            owner->OnHead(next.message);
        }
        if (owner != nullptr && receivedBytes > from)
        {
            owner->OnBody(receivedBytes - from);
        }
        if (owner != nullptr && receivedBytes == end)
        {
            HttpMessage message = std::move(m_end->incoming[0].message);
            m_end->incoming.erase(m_end->incoming.begin());
            m_hasHead = false;
            m_unanswered -= message.tls.IsFlight() ? 0 : 1;
            message.keepAlive &= !m_model->usesPackets || !m_end->IsClient();
            owner->OnMessage(std::move(message));
        }
    }
}

void
FlowStream::Lose(Outcome cause, Ending ending)
{
    const auto held = owner->Hold();
    owner->Lose(cause, ending);
}

} // namespace ns3::cdn
