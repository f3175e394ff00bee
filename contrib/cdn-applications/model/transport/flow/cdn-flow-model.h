// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_MODEL_H
#define CDN_FLOW_MODEL_H

#include "cdn-flow-stream.h"

#include "ns3/cdn-flow-statistics.h"
#include "ns3/cdn-tcp-profile.h"
#include "ns3/simulator.h"

#include <boost/intrusive/list.hpp>
#include <map>

namespace ns3::cdn
{

/// A train of TCP packets, or one datagram.
struct FlowTrain : Train
{
    explicit FlowTrain(FlowModel& owner)
        : model(owner)
    {
    }

    void OnArrival() override;
    void OnGone() override;

    FlowModel& model;
    Ptr<FlowEnd> receiver; ///< Null for a datagram.
    Datagram datagram;
    uint16_t sourcePort = 0;
    uint16_t destinationPort = 0;
};

/// What all hosts of a flow network share: who listens where, and the spare trains.
class FlowModel : public SimpleRefCount<FlowModel>
{
  public:
    struct Listening
    {
        Listener::Accept accept;
        bool isDeaf = false;
    };

    struct Host
    {
        Ipv4Address address;
        TcpStatistics* tcp = nullptr;
        std::map<uint16_t, Listening> listeners;
        std::map<uint16_t, MessagePort::Receiver> ports;
    };

    explicit FlowModel(std::shared_ptr<TrainNetwork> links);

    /// In nanoseconds.
    static int64_t Now()
    {
        return Simulator::Now().GetNanoSeconds();
    }

    /// Throws InputError for an address that is not in the network.
    uint32_t HostAt(Ipv4Address address) const;

    std::unique_ptr<Stream> OpenStream(uint32_t host);
    bool IsListening(uint32_t host, uint16_t port) const;
    /// Gives the end a stream and its listener the stream. False if nobody takes it.
    bool Accept(FlowEnd& end, uint16_t port);
    /// Whether a segment of a connection that the host has forgotten is answered with a reset.
    bool AnswersStrays(uint32_t host, uint16_t port) const;
    void SendDatagram(uint32_t host, uint16_t port, Datagram datagram, const InetSocketAddress& to);

    /// An empty train that leaves at `time`.
    FlowTrain& TakeTrain(uint32_t source, uint32_t destination, int64_t time);
    void UsePackets();

    const FlowSettings settings = FlowSettings::Read();
    const std::shared_ptr<TrainNetwork> network;
    std::vector<Host> hosts;
    FlowStatistics statistics;
    bool usesPackets = false;
    /// While a datagram is being received, so that its answer returns at the same level.
    bool isAnswering = false;
    /// While bytes are given to a stream's owner: when the last of them really comes.
    std::optional<int64_t> suppliedUntil;
    /// The ends that have begun to relay them. A head waits here to share a segment with its body.
    std::vector<Ptr<FlowEnd>> relays;

  private:
    friend FlowTrain;

    std::vector<Ptr<FlowTrain>> m_trains;
    std::vector<FlowTrain*> m_spareTrains;
    boost::intrusive::list<FlowStream, boost::intrusive::constant_time_size<false>> m_clients;
};

} // namespace ns3::cdn

#endif // CDN_FLOW_MODEL_H
