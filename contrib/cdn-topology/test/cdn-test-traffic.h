// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TEST_TRAFFIC_H
#define CDN_TEST_TRAFFIC_H

// Traffic for the network tests.

#include "ns3/cdn-topology-helper.h"
#include "ns3/cdn-train-network.h"
#include "ns3/socket.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn::test
{

/// The PPP, IPv4 and UDP headers of a datagram.
constexpr uint32_t UDP_OVERHEAD = 2 + 20 + 8;
constexpr uint16_t UDP_PORT = 9;

/// Runs a check once for each kind of forwarding, in a fresh simulator.
void InBothModes(void (*check)(Forwarding));

/// Notes when datagrams reach a node.
class DatagramSink
{
  public:
    explicit DatagramSink(const Ptr<Node>& node);

    std::vector<int64_t> arrivalsNs;

  private:
    void Receive(Ptr<Socket> socket);
};

/// Hands `count` datagrams to the sender's stack at one instant. `frame` is their size on a link.
void SendDatagrams(const Ptr<Node>& from,
                   Ipv4Address to,
                   double at,
                   uint32_t count,
                   uint32_t frame);

struct BareTrain : Train
{
    void OnArrival() override
    {
    }

    void OnGone() override
    {
    }
};

/// A TCP connection that sends a small request and gets a reply of a given size.
class Download
{
  public:
    Download(const Ptr<Node>& client,
             const Ptr<Node>& server,
             Ipv4Address address,
             uint16_t port,
             double at,
             uint32_t bytes);

    /// From the SYN to the last byte; negative while unfinished.
    int64_t durationNs = -1;

  private:
    void Accept(Ptr<Socket> socket, const Address& from);
    void Answer(Ptr<Socket> socket);
    void Feed(Ptr<Socket> socket, uint32_t room);
    void Receive(Ptr<Socket> socket);

    Ptr<Socket> m_listener;
    int64_t m_startNs;
    uint32_t m_unsent;
    uint32_t m_unreceived;
};

} // namespace ns3::cdn::test

#endif
