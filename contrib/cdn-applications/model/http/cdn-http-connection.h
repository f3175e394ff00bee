// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HTTP_CONNECTION_H
#define CDN_HTTP_CONNECTION_H

#include "ns3/cdn-alarm.h"
#include "ns3/cdn-http-message.h"
#include "ns3/cdn-outcome.h"
#include "ns3/cdn-sockets.h"

#include <deque>
#include <memory>

namespace ns3
{
class Packet;
}

namespace ns3::cdn
{

/// HTTP messages over one stream socket, for either end. It feeds the socket as room appears, and
/// cuts what arrives into messages. Hold it in a std::shared_ptr, which a hook may then let go.
class HttpConnection : public std::enable_shared_from_this<HttpConnection>
{
  public:
    HttpConnection(const HttpConnection&) = delete;
    HttpConnection& operator=(const HttpConnection&) = delete;
    virtual ~HttpConnection();

    /// Queues the head, the body if it is real, and so many bytes of a virtual one. Gives the
    /// number of bytes queued.
    uint64_t Write(const HttpMessage& message, uint64_t virtualBytes);
    /// Queues more of a virtual body.
    void WriteVirtual(uint64_t bytes);
    /// Whether the peer has acknowledged all that was written.
    bool IsDrained() const;

    /// No hook is called afterwards.
    void End(Ending ending);
    bool HasEnded() const;

  protected:
    HttpConnection(Ptr<Socket> socket, HttpMessage::Kind incoming);

    /// Connects, and holds back what is written until then. False if that fails at once.
    bool Connect(const InetSocketAddress& server);
    /// Ends the connection once it makes no progress for this long. Zero ends the watch.
    void Watch(const Time& limit);
    /// When the first byte of the latest message came.
    Time GetArrivalTime() const;
    /// Of all messages so far, heads included.
    uint64_t GetReceivedBytes() const;

    virtual void OnConnected()
    {
    }

    virtual void OnHead(const HttpMessage& /*message*/)
    {
    }

    virtual void OnBody(uint64_t /*bytes*/)
    {
    }

    virtual void OnDrained()
    {
    }

    virtual void OnMessage(HttpMessage message) = 0;
    /// Nothing more is read. The connection is still open.
    virtual void OnMalformed() = 0;
    /// The peer, the network or the watch has ended the connection.
    virtual void OnLost(Outcome cause) = 0;

  private:
    struct Piece
    {
        std::string text;
        uint64_t zeros; ///< follow the text
    };

    void HandleConnected(Ptr<Socket> socket);
    void HandleConnectFailure(Ptr<Socket> socket);
    void HandleClose(Ptr<Socket> socket);
    void HandleError(Ptr<Socket> socket);
    void HandleRoom(Ptr<Socket> socket, uint32_t room);
    void HandleData(Ptr<Socket> socket);

    void Feed();
    void TakeHead(Packet& packet);
    void TakeBody(Packet& packet);
    void DeliverIfWhole();
    void CheckProgress();
    void Lose(Outcome cause, Ending ending);

    Ptr<Socket> m_socket;
    bool m_connecting = false;

    std::deque<Piece> m_outgoing;
    uint32_t m_bufferSize;
    uint32_t m_room; ///< in the socket's buffer, when last seen

    HttpMessage::Kind m_incomingKind;
    bool m_malformed = false;
    std::string m_head;
    std::optional<HttpMessage> m_incoming;
    bool m_keepsBody = false;
    uint64_t m_bodyLeft = 0;
    uint64_t m_receivedBytes = 0;
    Time m_arrivalTime;

    Time m_limit;
    Time m_lastProgress;
    Alarm m_watch;
};

} // namespace ns3::cdn

#endif // CDN_HTTP_CONNECTION_H
