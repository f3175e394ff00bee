// SPDX-License-Identifier: GPL-2.0-only

// The baseline for simulation speed: the work of examples/benchmark.toml as a plain ns-3 script,
// with stock helpers, their defaults, and Nix-vector routing. It uses nothing of ns3-cdn.

#include "ns3/command-line.h"
#include "ns3/config.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/nix-vector-helper.h"
#include "ns3/point-to-point-helper.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/uinteger.h"

#include <fstream>
#include <iostream>
#include <map>
#include <sstream>
#include <vector>

using namespace ns3;

namespace
{

constexpr uint16_t PORT = 80;
constexpr uint32_t REQUEST_BYTES = 100;
constexpr uint32_t REPLY_BYTES = 30000;
constexpr double REQUESTS_PER_SECOND = 50;

/// The routers of a BRITE file, and hosts on access links.
class StockNetwork
{
  public:
    explicit StockNetwork(const std::string& path)
    {
        m_stack.SetRoutingHelper(Ipv4NixVectorHelper());
        m_link.SetDeviceAttribute("DataRate", StringValue("1Gbps"));
        std::ifstream file(path);
        bool isInEdges = false;
        for (std::string line; std::getline(file, line);)
        {
            std::istringstream fields(line);
            std::string id;
            std::string from;
            std::string to;
            double length = 0;
            double delayMs = 0;
            if (isInEdges && fields >> id >> from >> to >> length >> delayMs)
            {
                const Ptr<Node> first = GetRouter(from);
                Join(first, GetRouter(to), Seconds(delayMs / 1000));
            }
            isInEdges = isInEdges || line.rfind("Edges:", 0) == 0;
        }
    }

    /// One host at each router of a comma-separated list.
    Ipv4InterfaceContainer AttachHosts(const std::string& routers)
    {
        Ipv4InterfaceContainer hosts;
        std::istringstream names(routers);
        for (std::string name; std::getline(names, name, ',');)
        {
            hosts.Add(Join(CreateNode(), m_routers.at(name), MicroSeconds(100)).Get(0));
        }
        return hosts;
    }

  private:
    Ptr<Node> CreateNode()
    {
        Ptr<Node> node = CreateObject<Node>();
        m_stack.Install(node);
        return node;
    }

    Ptr<Node> GetRouter(const std::string& name)
    {
        Ptr<Node>& router = m_routers[name];
        router = router ? router : CreateNode();
        return router;
    }

    Ipv4InterfaceContainer Join(const Ptr<Node>& one, const Ptr<Node>& other, const Time& delay)
    {
        m_link.SetChannelAttribute("Delay", TimeValue(delay));
        m_addresses.NewNetwork();
        return m_addresses.Assign(m_link.Install(one, other));
    }

    InternetStackHelper m_stack;
    PointToPointHelper m_link;
    Ipv4AddressHelper m_addresses{"10.0.0.0", "255.255.255.252"};
    std::map<std::string, Ptr<Node>> m_routers;
};

Ptr<Socket>
CreateSocket(const Ipv4InterfaceContainer& hosts, uint32_t index)
{
    const Ptr<Node> node = hosts.Get(index).first->GetObject<Node>();
    return Socket::CreateSocket(node, TcpSocketFactory::GetTypeId());
}

void
Reply(Ptr<Socket> socket)
{
    if (const Ptr<Packet> request = socket->Recv(); request && request->GetSize() > 0)
    {
        socket->Send(Create<Packet>(REPLY_BYTES));
        socket->Close();
    }
}

void
Accept(Ptr<Socket> socket, const Address& /*from*/)
{
    socket->SetRecvCallback(MakeCallback(&Reply));
}

/// Poisson requests from random clients to random servers, each on a new connection.
struct Clients
{
    struct Transfer
    {
        double issued = 0;
        uint32_t received = 0;
    };

    void Issue(uint32_t remaining)
    {
        const Ptr<Socket> socket = CreateSocket(clients, random->GetInteger(0, clients.GetN() - 1));
        const Ipv4Address server = servers.GetAddress(random->GetInteger(0, servers.GetN() - 1));
        transfers[socket] = {Simulator::Now().GetSeconds(), 0};
        socket->SetRecvCallback(MakeCallback(&Clients::Receive, this));
        socket->Connect(InetSocketAddress(server, PORT));
        socket->Send(Create<Packet>(REQUEST_BYTES));
        if (remaining > 1)
        {
            const Time gap = Seconds(gaps->GetValue(1 / REQUESTS_PER_SECOND, 0));
            Simulator::Schedule(gap, &Clients::Issue, this, remaining - 1);
        }
    }

    void Receive(Ptr<Socket> socket)
    {
        const Ptr<Packet> packet = socket->Recv();
        const auto transfer = transfers.find(socket);
        if (packet && transfer != transfers.end() &&
            (transfer->second.received += packet->GetSize()) == REPLY_BYTES)
        {
            ++completed;
            totalSeconds += Simulator::Now().GetSeconds() - transfer->second.issued;
            transfers.erase(transfer);
            Simulator::ScheduleNow(&Socket::Close, socket);
        }
    }

    Ipv4InterfaceContainer clients;
    Ipv4InterfaceContainer servers;
    Ptr<UniformRandomVariable> random = CreateObject<UniformRandomVariable>();
    Ptr<ExponentialRandomVariable> gaps = CreateObject<ExponentialRandomVariable>();
    std::map<Ptr<Socket>, Transfer> transfers{};
    uint32_t completed = 0;
    double totalSeconds = 0;
};

} // namespace

int
main(int argc, char* argv[])
{
    std::string topology;
    std::string servers;
    std::string clients;
    uint32_t requests = 5000;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("topology", "A BRITE file", topology);
    commandLine.AddValue("servers", "The servers' routers, separated by commas", servers);
    commandLine.AddValue("clients", "The clients' routers, separated by commas", clients);
    commandLine.AddValue("requests", "How many requests to make", requests);
    commandLine.Parse(argc, argv);
    Config::SetDefault("ns3::TcpSocket::SegmentSize", UintegerValue(1448));

    StockNetwork network(topology);
    Clients load{network.AttachHosts(clients), network.AttachHosts(servers)};
    for (uint32_t index = 0; index < load.servers.GetN(); ++index)
    {
        const Ptr<Socket> listener = CreateSocket(load.servers, index);
        listener->Bind(InetSocketAddress(Ipv4Address::GetAny(), PORT));
        listener->Listen();
        listener->SetAcceptCallback({}, MakeCallback(&Accept));
    }
    Simulator::Schedule(Seconds(1), &Clients::Issue, &load, requests);
    Simulator::Run();
    Simulator::Destroy();

    std::cout << R"({"completed": )" << load.completed << R"(, "mean_response_s": )"
              << load.totalSeconds / load.completed << "}\n";
    return load.completed == requests ? 0 : 1;
}
