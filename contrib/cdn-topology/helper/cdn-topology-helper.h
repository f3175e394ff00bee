// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TOPOLOGY_HELPER_H
#define CDN_TOPOLOGY_HELPER_H

#include "ns3/cdn-network-types.h"
#include "ns3/cdn-routes.h"
#include "ns3/ipv4-address.h"
#include "ns3/node-container.h"
#include "ns3/nstime.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3
{
class ErrorModel;
class QueueSize;
class TrafficControlHelper;
} // namespace ns3

namespace ns3::cdn
{

class FullNetwork;
class Network;
class TrainNetwork;

/// Turns a graph into an ns-3 network: configure it, attach hosts, then call Install().
///
/// The network lives until Simulator::Destroy(), with or without the helper. Its addresses lie in
/// 10.0.0.0/8. A host may be given more devices, and routes for them through
/// Ipv4StaticRoutingHelper::GetStaticRouting().
///
/// A call at the wrong stage, or one that express forwarding cannot serve, throws
/// std::logic_error; so does a router, link or host that is not in this network.
class TopologyHelper
{
  public:
    explicit TopologyHelper(std::shared_ptr<const Routes> routes);
    explicit TopologyHelper(const Graph& graph, RoutingMetric metric = RoutingMetric::HOPS);

    // Before Install().

    /// FULL by default.
    void SetForwarding(Forwarding forwarding);

    /// The limit of every drop-tail queue, in packets or bytes; 1000 packets by default.
    void SetQueueLimit(const QueueSize& limit);

    /// Full forwarding builds only the routers and links on a route between two hosts, unless
    /// this is called.
    void BuildAllRouters();

    /// Puts a queue disc on both ends of a link, over a device queue of one packet. Full only.
    void SetQueueDisc(LinkId link, const TrafficControlHelper& queueDisc);

    /// The same for every link that has no queue disc of its own, access links included.
    void SetQueueDisc(const TrafficControlHelper& queueDisc);

    /// A new node with IPv4, UDP, TCP, an address and a point-to-point device.
    Ptr<Node> AttachHost(RouterId router, const AccessLink& access = {});
    NodeContainer AttachHosts(const std::vector<RouterId>& routers, const AccessLink& access = {});

    void Install();

    // At any time.

    const Routes& GetRoutes() const;
    Ipv4Address GetAddress(const Ptr<const Node>& host) const;
    RouterId GetRouter(const Ptr<const Node>& host) const;

    /// Access links are numbered after the graph's links and serve wherever a LinkId does.
    LinkId GetAccessLink(const Ptr<const Node>& host) const;

    /// Between the routers of two hosts while no link has failed; access links do not count.
    uint32_t Hops(const Ptr<const Node>& from, const Ptr<const Node>& to) const;
    double Delay(const Ptr<const Node>& from, const Ptr<const Node>& to) const; ///< In seconds.

    /// As Hops, along the route in force now, which may go round a failed link. While there is no
    /// route, that of the intact network.
    uint32_t HopsNow(const Ptr<const Node>& from, const Ptr<const Node>& to) const;

    /// Writes what a host sends and receives on its access link to the file `path`.
    void EnablePcap(const std::string& path, const Ptr<const Node>& host);

    /// Ends every capture, and throws if one could not be written in full, as on a full disk.
    /// Simulator::Destroy() closes the files too, but cannot tell.
    void ClosePcapFiles();

    /// How long routes take to follow a link's failure or return; one second by default.
    void SetConvergenceDelay(const Time& delay);

    /// Fixes the streams behind SetLinkLoss and the queue discs, and returns how many it reserves.
    /// Call it after attaching the hosts and before the run.
    int64_t AssignStreams(int64_t stream);

    // After Install(). `at` is a simulation time that has not passed.

    /// The link loses every packet that reaches either end, until it is restored.
    void FailLink(LinkId link, const Time& at);
    void RestoreLink(LinkId link, const Time& at);

    /// The link loses each packet, in either direction, with this probability; 0 ends the loss.
    void SetLinkLoss(LinkId link, double probability, const Time& at);

    /// The model judges the packets of both directions.
    void SetErrorModel(LinkId link, const Ptr<ErrorModel>& model);

    /// A router's node, built now if no route uses it. Full only.
    Ptr<Node> GetRouterNode(RouterId router);

    /// The routers built so far; none in express forwarding.
    NodeContainer GetRouterNodes() const;

    /// Writes each packet that reaches a router, on any link, to the file `path`. Full only.
    void EnableRouterPcap(const std::string& path, RouterId router);

    /// The same links for the flow model; FlowHelper calls this. It throws InputError if there is a
    /// queue disc.
    std::shared_ptr<TrainNetwork> GetTrainNetwork();

    /// The links that have met a packet, in order of LinkId.
    std::vector<LinkTotals> GetLinkTotals() const;

    /// Packets that a router discarded for want of a route or because their TTL ran out.
    uint64_t GetUnroutablePackets() const;

  private:
    struct State;

    void RequireNotInstalled(const char* call) const;
    Network& GetNetwork(const char* call) const;
    FullNetwork& GetFullNetwork(const char* call) const;
    uint32_t FindHost(const Ptr<const Node>& host) const;
    void CheckLink(LinkId link) const;

    std::shared_ptr<State> m_state;
};

} // namespace ns3::cdn

#endif
