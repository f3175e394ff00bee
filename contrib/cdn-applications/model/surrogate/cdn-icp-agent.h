// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ICP_AGENT_H
#define CDN_ICP_AGENT_H

#include "ns3/cdn-alarm.h"
#include "ns3/cdn-directory.h"
#include "ns3/cdn-server-totals.h"
#include "ns3/cdn-sockets.h"
#include "ns3/cdn-transport.h"

#include <map>

namespace ns3::cdn
{

/// Asks a surrogate's peers by ICP whether they hold an object, and answers their questions.
class IcpAgent
{
  public:
    using Answer = std::function<void(std::optional<uint32_t> holder)>;

    IcpAgent(const Directory& directory,
             HostId self,
             TypeId socketFactory,
             ServerTotals& totals,
             std::function<bool(ObjectId)> holds);

    bool HasPeers() const;
    /// Names the nearest holder as soon as no nearer peer is still to answer. At the time-out it
    /// takes silence for a miss.
    /// \param object an id beyond the catalogue's names a slice
    /// \param deadAfter A peer whose first unanswered query is this old is asked but not waited
    /// for, as in Squid. If all are, the answer comes from within this call.
    void Ask(ObjectId object,
             const Time& timeout,
             Answer answer,
             const Time& deadAfter = Time::Max());

  private:
    enum class Reply : uint8_t
    {
        AWAITED,
        HIT,
        MISS,
    };

    struct Question
    {
        std::vector<Reply> replies; ///< in the order of m_peers
        Answer answer;
        Alarm timeout;
    };

    void Receive(Datagram datagram, const InetSocketAddress& from);
    void NoteReply(const IcpMessage& reply, Ipv4Address from);
    void Conclude(uint32_t number, bool timedOut);

    const Directory& m_directory;
    ServerTotals& m_totals;
    std::function<bool(ObjectId)> m_holds;
    std::vector<uint32_t> m_peers;
    std::vector<std::optional<Time>> m_silentSince; ///< in the order of m_peers
    uint32_t m_questionsAsked = 0;
    std::map<uint32_t, Question> m_questions;
    std::unique_ptr<MessagePort> m_port;
};

} // namespace ns3::cdn

#endif // CDN_ICP_AGENT_H
