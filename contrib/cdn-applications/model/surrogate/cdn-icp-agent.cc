// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-icp-agent.h"

#include "ns3/cdn-icp-message.h"
#include "ns3/cdn-object-fields.h"

#include <algorithm>

namespace ns3::cdn
{

IcpAgent::IcpAgent(const Directory& directory,
                   HostId self,
                   TypeId socketFactory,
                   ServerTotals& totals,
                   std::function<bool(ObjectId)> holds)
    : m_directory(directory),
      m_totals(totals),
      m_holds(std::move(holds)),
      m_peers(directory.PeersOf(self.index)),
      m_port(
          directory.NodeOf(self),
          socketFactory,
          IcpMessage::PORT,
          [this](std::string_view bytes, const InetSocketAddress& from) { Receive(bytes, from); })
{
}

bool
IcpAgent::HasPeers() const
{
    return !m_peers.empty();
}

void
IcpAgent::Ask(ObjectId object, const Time& timeout, Answer answer)
{
    const uint32_t number = m_questionsAsked++;
    Question& question = m_questions[number];
    question.replies.assign(m_peers.size(), Reply::AWAITED);
    question.answer = std::move(answer);
    question.timeout.Set(timeout, [this, number] { Conclude(number, true); });

    const std::string url =
        "http://" + std::string(SITE_HOST) + ObjectPath(m_directory.GetCatalogue(), object);
    const std::string query = IcpMessage{IcpMessage::Opcode::QUERY, number, url}.Format();
    for (const uint32_t peer : m_peers)
    {
        ++m_totals.icpQueries;
        m_port.Send(query,
                    {m_directory.AddressOf({Role::SURROGATE, peer}).GetIpv4(), IcpMessage::PORT});
    }
}

void
IcpAgent::Receive(std::string_view bytes, const InetSocketAddress& from)
{
    std::optional<IcpMessage> message = IcpMessage::Parse(bytes);
    if (!message)
    {
        ++m_totals.malformed;
    }
    else if (message->opcode == IcpMessage::Opcode::QUERY)
    {
        const auto object = ParseObjectPath(m_directory.GetCatalogue(), message->url);
        message->opcode =
            object && m_holds(*object) ? IcpMessage::Opcode::HIT : IcpMessage::Opcode::MISS;
        m_port.Send(message->Format(), from);
    }
    else
    {
        NoteReply(*message, from.GetIpv4());
    }
}

void
IcpAgent::NoteReply(const IcpMessage& reply, Ipv4Address from)
{
    const auto question = m_questions.find(reply.requestNumber);
    const auto sender = m_directory.Find(Role::SURROGATE, from);
    const auto peer =
        sender ? std::find(m_peers.begin(), m_peers.end(), sender->index) : m_peers.end();
    if (question != m_questions.end() && peer != m_peers.end())
    {
        question->second.replies[peer - m_peers.begin()] =
            reply.opcode == IcpMessage::Opcode::HIT ? Reply::HIT : Reply::MISS;
        Conclude(reply.requestNumber, false);
    }
}

void
IcpAgent::Conclude(uint32_t number, bool timedOut)
{
    Question& question = m_questions.at(number);
    const auto& replies = question.replies;
    const auto hit = std::find(replies.begin(), replies.end(), Reply::HIT);
    if (!timedOut && std::find(replies.begin(), hit, Reply::AWAITED) != hit)
    {
        return;
    }
    const auto holder =
        hit == replies.end() ? std::nullopt : std::optional(m_peers[hit - replies.begin()]);
    const Answer answer = std::move(question.answer);
    m_questions.erase(number);
    answer(holder);
}

} // namespace ns3::cdn
