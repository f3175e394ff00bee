// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-http-connection.h"

#include "ns3/packet.h"
#include "ns3/simulator.h"
#include "ns3/socket.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

void
AppendFromPacket(std::string& text, const Packet& packet, uint32_t count)
{
    text.resize(text.size() + count);
    packet.CopyData(reinterpret_cast<uint8_t*>(text.data() + text.size() - count), count);
}

} // namespace

HttpConnection::HttpConnection(Ptr<Socket> socket, HttpMessage::Kind incoming)
    : m_socket(socket),
      m_bufferSize(socket->GetTxAvailable()),
      m_room(m_bufferSize),
      m_incomingKind(incoming)
{
    m_socket->SetRecvCallback(MakeCallback(&HttpConnection::HandleData, this));
    m_socket->SetSendCallback(MakeCallback(&HttpConnection::HandleRoom, this));
    m_socket->SetCloseCallbacks(MakeCallback(&HttpConnection::HandleClose, this),
                                MakeCallback(&HttpConnection::HandleError, this));
}

HttpConnection::~HttpConnection()
{
    End(Ending::SILENT);
}

bool
HttpConnection::Connect(const InetSocketAddress& server)
{
    m_connecting = true;
    m_socket->SetConnectCallback(MakeCallback(&HttpConnection::HandleConnected, this),
                                 MakeCallback(&HttpConnection::HandleConnectFailure, this));
    return m_socket->Connect(server) == 0;
}

uint64_t
HttpConnection::Write(const HttpMessage& message, uint64_t virtualBytes)
{
    m_outgoing.push_back({message.FormatHead() + message.body, virtualBytes});
    const uint64_t bytes = m_outgoing.back().text.size() + virtualBytes;
    Feed();
    return bytes;
}

void
HttpConnection::WriteVirtual(uint64_t bytes)
{
    if (m_outgoing.empty())
    {
        m_outgoing.push_back({"", 0});
    }
    m_outgoing.back().zeros += bytes;
    Feed();
}

void
HttpConnection::Feed()
{
    while (m_socket && !m_connecting && !m_outgoing.empty() && m_room > 0)
    {
        Piece& piece = m_outgoing.front();
        const auto textBytes = static_cast<uint32_t>(std::min<uint64_t>(piece.text.size(), m_room));
        const auto zeros =
            static_cast<uint32_t>(std::min<uint64_t>(piece.zeros, m_room - textBytes));
        // Joined here the zeros stay virtual; joined by TCP they would be written out.
        Ptr<Packet> packet = Create<Packet>(zeros);
        if (textBytes > 0)
        {
            const Ptr<Packet> tail = packet;
            packet = Create<Packet>(reinterpret_cast<const uint8_t*>(piece.text.data()), textBytes);
            if (zeros > 0)
            {
                packet->AddAtEnd(tail);
            }
        }
        if (packet->GetSize() > 0 && m_socket->Send(packet) < 0)
        {
            return; // the socket is closing, and will say so
        }
        m_room -= textBytes + zeros;
        piece.text.erase(0, textBytes);
        piece.zeros -= zeros;
        if (piece.text.empty() && piece.zeros == 0)
        {
            m_outgoing.pop_front();
        }
    }
}

bool
HttpConnection::IsDrained() const
{
    return m_outgoing.empty() && m_room == m_bufferSize;
}

void
HttpConnection::End(Ending ending)
{
    if (m_socket)
    {
        m_watch.Cancel();
        EndSocket(std::exchange(m_socket, nullptr), ending);
    }
}

bool
HttpConnection::HasEnded() const
{
    return !m_socket;
}

Time
HttpConnection::GetArrivalTime() const
{
    return m_arrivalTime;
}

uint64_t
HttpConnection::GetReceivedBytes() const
{
    return m_receivedBytes;
}

void
HttpConnection::Watch(const Time& limit)
{
    m_limit = limit;
    m_lastProgress = Simulator::Now();
    if (limit.IsZero() || HasEnded())
    {
        m_watch.Cancel();
        return;
    }
    m_watch.Set(limit, [this] { CheckProgress(); });
}

void
HttpConnection::CheckProgress()
{
    const Time left = m_lastProgress + m_limit - Simulator::Now();
    if (left.IsStrictlyPositive())
    {
        m_watch.Set(left, [this] { CheckProgress(); });
        return;
    }
    const bool betweenMessages = IsDrained() && !m_incoming && m_head.empty();
    Lose(Outcome::TIMEOUT, betweenMessages ? Ending::GRACEFUL : Ending::RESET);
}

void
HttpConnection::Lose(Outcome cause, Ending ending)
{
    const auto self = shared_from_this();
    End(ending);
    OnLost(cause);
}

void
HttpConnection::HandleConnected(Ptr<Socket> /*socket*/)
{
    m_connecting = false;
    Feed();
    OnConnected();
}

void
HttpConnection::HandleConnectFailure(Ptr<Socket> /*socket*/)
{
    Lose(Outcome::UNREACHABLE, Ending::SILENT);
}

void
HttpConnection::HandleClose(Ptr<Socket> /*socket*/)
{
    Lose(Outcome::RESET, Ending::GRACEFUL);
}

void
HttpConnection::HandleError(Ptr<Socket> /*socket*/)
{
    Lose(Outcome::RESET, Ending::SILENT);
}

void
HttpConnection::HandleRoom(Ptr<Socket> /*socket*/, uint32_t room)
{
    if (room <= m_room)
    {
        return; // TCP also calls when it retransmits, which is no progress
    }
    m_room = room;
    m_lastProgress = Simulator::Now();
    Feed();
    if (IsDrained())
    {
        OnDrained();
    }
}

void
HttpConnection::HandleData(Ptr<Socket> socket)
{
    const auto self = shared_from_this();
    while (m_socket && socket->GetRxAvailable() > 0)
    {
        const Ptr<Packet> packet = socket->Recv();
        if (!packet)
        {
            return;
        }
        m_lastProgress = Simulator::Now();
        m_receivedBytes += packet->GetSize();
        while (m_socket && !m_malformed && packet->GetSize() > 0)
        {
            m_incoming ? TakeBody(*packet) : TakeHead(*packet);
        }
    }
}

void
HttpConnection::TakeHead(Packet& packet)
{
    constexpr std::string_view HEAD_END = "\r\n\r\n";
    constexpr uint32_t STEP = 512; // most heads fit, so little of the body is copied
    const std::size_t before = m_head.size();
    if (before == 0)
    {
        m_arrivalTime = Simulator::Now();
    }
    AppendFromPacket(m_head, packet, std::min(packet.GetSize(), STEP));
    const std::size_t end = m_head.find(HEAD_END, before - std::min(before, HEAD_END.size()));
    if (end != std::string::npos)
    {
        m_head.resize(end + HEAD_END.size());
        m_incoming = ParseHttpHead(m_incomingKind, m_head);
    }
    packet.RemoveAtStart(m_head.size() - before);
    if (m_incoming)
    {
        m_head.clear();
        m_bodyLeft = m_incoming->bodySize;
        m_keepsBody = !m_incoming->HasVirtualBody();
        OnHead(*m_incoming);
        DeliverIfWhole();
    }
    else if (end != std::string::npos || m_head.size() > HttpMessage::LARGEST_HEAD)
    {
        m_malformed = true;
        m_head.clear();
        OnMalformed();
    }
}

void
HttpConnection::TakeBody(Packet& packet)
{
    const auto count = static_cast<uint32_t>(std::min<uint64_t>(packet.GetSize(), m_bodyLeft));
    if (m_keepsBody)
    {
        AppendFromPacket(m_incoming->body, packet, count);
    }
    packet.RemoveAtStart(count);
    m_bodyLeft -= count;
    OnBody(count);
    DeliverIfWhole();
}

void
HttpConnection::DeliverIfWhole()
{
    if (m_socket && m_bodyLeft == 0)
    {
        HttpMessage message = std::move(*m_incoming);
        m_incoming.reset();
        OnMessage(std::move(message));
    }
}

} // namespace ns3::cdn
