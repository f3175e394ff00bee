// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_END_H
#define CDN_FLOW_END_H

#include "cdn-flow-sender.h"

#include "ns3/cdn-http-message.h"
#include "ns3/cdn-outcome.h"
#include "ns3/cdn-train-network.h"
#include "ns3/ptr.h"

namespace ns3::cdn
{

class FlowModel;
class FlowStream;
struct FlowConnection;
struct FlowTrain;

/// What a TCP header says, with segments numbered in place of bytes.
struct FlowHeader
{
    enum class Kind : uint8_t
    {
        SYN,
        SYN_ACK,
        ACK,
        DATA,
        FIN,
        RESET,
    };

    Kind kind;
    uint64_t segment; ///< Of DATA; of FIN, the one after the last; of ACK, the one that it selects.
    uint64_t next;    ///< The cumulative acknowledgement.
};

/// A message that its stream has begun to send.
struct FlowMessage
{
    HttpMessage message;
    uint64_t headBytes;
    uint64_t end; ///< Its place in the stream, in bytes.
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
    void Write(uint64_t bytes);
    void Close(Ending ending);

    void Receive(FlowTrain& train);
    /// Whether a time that this end gave to FlowModel::Wake() still matters.
    bool Awaits(int64_t time) const;
    void OnWake(int64_t now);

    bool IsDrained() const
    {
        return m_sender.IsDrained();
    }

    bool IsClient() const;
    FlowEnd& GetPeer() const;

    uint32_t host = 0;
    std::vector<FlowMessage>
        incoming;                 ///< What the peer has written and the stream has not yet read.
    FlowStream* stream = nullptr; ///< Null until it is accepted, and once it has ended.

  private:
    enum class State : uint8_t
    {
        UNUSED,
        CONNECTING,
        ACCEPTING,
        OPEN,
        CLOSING, ///< It has sent FIN first.
        CLOSED,
    };

    void Handle(const FlowHeader& header, int64_t time);
    void HandleHandshake(const FlowHeader& header, int64_t time);
    void ReceiveSegment(uint64_t segment, int64_t time);
    void SendSyn(int64_t time);
    void SendSegments(int64_t time);
    void SendControl(FlowHeader::Kind kind,
                     int64_t time,
                     uint64_t segment = FlowSender::NO_SEGMENT);
    void Emit(const FlowHeader& header, uint32_t bytes, int64_t time);
    bool IsTrainFull(uint64_t packets) const;
    void Launch();
    /// Launches what was emitted, and sees to the timers.
    void Settle();

    FlowModel& m_model;
    FlowConnection& m_connection;
    FlowSender m_sender;
    State m_state = State::UNUSED;
    std::optional<std::pair<Outcome, Ending>> m_loss; ///< To tell the stream's owner.

    uint64_t m_expected = 0;
    uint64_t m_receivedBytes = 0; ///< In order.
    uint32_t m_arrivals = 0;
    uint32_t m_outOfOrder = 0;
    uint32_t m_unacknowledged; ///< Segments since the last acknowledgement.
    uint64_t m_finSegment = FlowSender::NO_SEGMENT;

    FlowTrain* m_train = nullptr; ///< Being filled.
    Train::Lane m_lane;
    int64_t m_lastEmitted = 0;

    uint32_t m_controlTries = 0; ///< Of SYN or FIN.
    int64_t m_controlSentAt = 0;
    int64_t m_controlDeadline = FlowSender::NEVER;
    int64_t m_ackDeadline = FlowSender::NEVER;
    int64_t m_wakeTime = FlowSender::NEVER;
};

/// Both ends live as long as a stream, a train or a timer refers to either.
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
