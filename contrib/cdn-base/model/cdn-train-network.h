// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TRAIN_NETWORK_H
#define CDN_TRAIN_NETWORK_H

#include "ns3/event-impl.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace ns3::cdn
{

class TrainNetwork;

/// Packets that follow one another from one host to another, and cross each link as one event.
/// Only the times of the first and the last are kept. All times are in nanoseconds.
class Train : public EventImpl
{
  public:
    struct Packet
    {
        uint32_t bytes; ///< On a link, with all its headers.
        // What the header says. The network does not read it.
        uint32_t kind;
        uint64_t sequence;
        uint64_t acknowledgement;
    };

    /// The network's record of one direction of a connection, by which it keeps its trains in
    /// order.
    struct Lane
    {
        int64_t lastArrival = 0;
        int64_t lastStop = 0;
        uint32_t lastStopArc = 0;
        uint32_t longestTrain = UINT32_MAX;
    };

    /// When the first packet arrives. Those that were lost are no longer in `packets`.
    virtual void OnArrival() = 0;
    /// In place of OnArrival(): all was lost, or the train is not awaited and will arrive.
    virtual void OnGone() = 0;

    uint32_t source = 0;
    uint32_t destination = 0;
    std::vector<Packet> packets;
    int64_t head = 0; ///< When the first packet is sent, and later when it arrives.
    int64_t tail = 0; ///< The same for the last.
    Lane* lane = nullptr;
    bool isAwaited = true;

    /// The network's own.
    struct
    {
        TrainNetwork* network = nullptr;
        uint32_t arc = 0;
        uint32_t ttl = 0;
        uint64_t bytes = 0;
    } way;

  protected:
    inline void Notify() override;
};

/// Links and routes as the flow model needs them. cdn-topology provides one, and cdn-applications
/// runs TCP and UDP over it.
class TrainNetwork
{
  public:
    /// The extremes over all links that have carried a train.
    struct Extremes
    {
        double utilisation = 0;     ///< Over half a minute, or since time zero.
        double lossProbability = 0; ///< Of a link that was set to lose packets.
        uint32_t queueLimit = 0;    ///< In full-sized packets.
    };

    virtual ~TrainNetwork() = default;

    /// The index of the host with this IPv4 address.
    virtual std::optional<uint32_t> FindHost(uint32_t address) const = 0;
    /// The train's head is now or later. It must live until it has arrived or is gone.
    virtual void Send(Train& train) = 0;
    /// The train's event has come.
    virtual void Resume(Train& train) = 0;
    /// How many packets a train in this lane may have now.
    virtual uint32_t GetLongestTrain(const Train::Lane& lane) const = 0;
    virtual Extremes GetExtremes() const = 0;
};

void
Train::Notify()
{
    way.network->Resume(*this);
}

} // namespace ns3::cdn

#endif // CDN_TRAIN_NETWORK_H
