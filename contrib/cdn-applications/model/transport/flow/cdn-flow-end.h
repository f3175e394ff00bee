// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_END_H
#define CDN_FLOW_END_H

#include "cdn-flow-sender.h"

#include "ns3/cdn-http-message.h"
#include "ns3/cdn-outcome.h"
#include "ns3/cdn-timeout.h"
#include "ns3/cdn-train-network.h"
#include "ns3/ptr.h"

namespace ns3::cdn
{

class FlowModel;
class FlowStream;
struct FlowConnection;
struct FlowTrain;

/// A message that its stream has begun to send.
struct FlowMessage
{
    FlowMessage(HttpMessage&& sent, uint64_t headSize, uint64_t endOffset)
        : message(std::move(sent)),
          headBytes(headSize),
          end(endOffset)
    {
    }

    HttpMessage message;
    uint64_t headBytes;
    uint64_t end; ///< Its place in the stream, in bytes.
};

/// What one train has brought. Times are in nanoseconds, and now or later.
struct FlowArrival
{
    uint64_t bytes;               ///< All that have come in order.
    int64_t time;                 ///< Of the last packet that added to them.
    uint64_t bytesBefore = bytes; ///< The same two before that packet.
    int64_t timeBefore = time;
    uint64_t firstBytes = 0; ///< With the first such packet.
    bool isConnected = false;
    bool isAcknowledged = false;
    std::optional<std::pair<Outcome, Ending>> loss = {};
};

/// One end of a TCP connection in the flow model: the handshake, the receiver and the close.
///
/// It handles a whole train when the first packet arrives. Each packet is given the time that its
/// place in the train implies, and so is each packet sent in answer. Times are in nanoseconds.
class FlowEnd
{
  public:
    FlowEnd(FlowModel& model, FlowConnection& connection);

    /// These count references to the connection.
    inline void Ref() const;
    inline void Unref() const;

    void Connect(uint32_t server, uint16_t port);
    /// The bytes become available evenly from now until that time, and wait for Flush().
    void Write(uint64_t bytes, int64_t availableBy);
    void Flush();
    void Close(Ending ending);

    void Receive(FlowTrain& train);

    bool IsDrained() const
    {
        return m_sender.IsDrained();
    }

    bool IsClient() const;
    FlowEnd& GetPeer() const;

    uint32_t host = 0;
    /// What the peer has written and the stream has not yet read.
    std::vector<FlowMessage> incoming;
    FlowStream* stream = nullptr; ///< Null until it is accepted, and once it has ended.

  private:
    /// Of a packet. Segments are numbered in place of bytes, and its sequence number is this:
    enum Kind : uint32_t
    {
        SYN,
        SYN_ACK,
        ACK,  ///< the segment that it acknowledges selectively, if any
        DATA, ///< its own
        FIN,  ///< the one after the last
        RESET,
    };

    enum class State : uint8_t
    {
        UNUSED,
        CONNECTING,
        ACCEPTING,
        OPEN,
        CLOSING, ///< It has sent FIN first.
        CLOSED,
    };

    FlowArrival HandlePackets(const FlowTrain& train);
    void Handle(const Train::Packet& packet, int64_t time);
    void HandleHandshake(uint32_t kind, int64_t time);
    void ReceiveSegment(uint64_t segment, int64_t time);
    void SendSyn(int64_t time);
    void SendSegments(int64_t time);
    void SendControl(Kind kind, int64_t time, uint64_t segment = FlowSender::NO_SEGMENT);
    void Emit(Kind kind, uint64_t sequence, uint32_t bytes, int64_t time);
    void StartTrain();
    void Launch();
    /// Launches what was emitted, and sees to the timers.
    void Settle();
    void HandleTimers();

    FlowModel& m_model;
    FlowConnection& m_connection;
    FlowSender m_sender;
    State m_state = State::UNUSED;
    std::optional<std::pair<Outcome, Ending>> m_loss; ///< To tell the stream's owner.

    uint64_t m_expected = 0;
    uint64_t m_receivedBytes = 0; ///< In order.
    uint32_t m_arrivals = 0;
    uint32_t m_outOfOrder = 0;
    uint32_t m_unacknowledged = 0; ///< Segments since the last acknowledgement.
    uint32_t m_quickAcks = 0;
    int64_t m_lastData = INT64_MIN / 2;
    uint64_t m_finSegment = FlowSender::NO_SEGMENT;

    FlowTrain* m_train = nullptr; ///< Being filled.
    Train::Lane m_lane;
    int64_t m_lastEmitted = 0;
    uint64_t m_dataRoom = 0; ///< How many more segments that train takes.

    uint32_t m_controlTries = 0; ///< Of SYN or FIN.
    uint32_t m_unansweredTimeouts = 0;
    int64_t m_controlSentAt = 0;
    int64_t m_controlDeadline = FlowSender::NEVER;
    int64_t m_ackDeadline = FlowSender::NEVER;
    Timeout m_timer{[this] { HandleTimers(); }};
};

/// Both ends live as long as a stream or a train refers to either.
struct FlowConnection : SimpleRefCount<FlowConnection>
{
    explicit FlowConnection(FlowModel& model)
        : client(model, *this),
          server(model, *this)
    {
    }

    FlowEnd client;
    FlowEnd server;
    uint16_t port = 0;
};

void
FlowEnd::Ref() const
{
    m_connection.Ref();
}

void
FlowEnd::Unref() const
{
    m_connection.Unref();
}

} // namespace ns3::cdn

#endif // CDN_FLOW_END_H
