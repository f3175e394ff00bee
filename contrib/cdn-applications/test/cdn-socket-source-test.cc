// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-star-network.h"

#include "ns3/cdn-sockets.h"
#include "ns3/cdn-test.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/object-ptr-container.h"
#include "ns3/pointer.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simple-net-device.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/tcp-l4-protocol.h"
#include "ns3/tcp-socket-factory.h"

namespace ns3::cdn
{
namespace
{

/// When each piece of an upload over a lossy link can be read at the far end.
std::vector<int64_t>
UploadTimes(const std::string& variant, bool isCopied)
{
    const NodeContainer nodes(2);
    InternetStackHelper().Install(nodes);
    nodes.Get(0)->GetObject<TcpL4Protocol>()->SetAttribute("SocketType", StringValue(variant));
    SimpleNetDeviceHelper link;
    link.SetNetDevicePointToPointMode(true);
    link.SetDeviceAttribute("DataRate", StringValue("2Mbps"));
    link.SetChannelAttribute("Delay", StringValue("20ms"));
    const NetDeviceContainer devices = link.Install(nodes);
    const Ipv4Address far =
        Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(devices).GetAddress(1);
    const auto loss = CreateObject<ReceiveListErrorModel>();
    loss->SetList({25, 26, 70});
    DynamicCast<SimpleNetDevice>(devices.Get(1))->SetReceiveErrorModel(loss);

    std::vector<int64_t> times;
    uint32_t received = 0;
    const Callback<void, Ptr<Socket>> read([&](const Ptr<Socket>& socket) {
        received += socket->Recv()->GetSize();
        times.push_back(Simulator::Now().GetNanoSeconds());
    });
    const TypeId tcp = TcpSocketFactory::GetTypeId();
    const Ptr<Socket> listener = BindSocket(nodes.Get(1), tcp, 80);
    listener->Listen();
    listener->SetAcceptCallback({},
                                Callback<void, Ptr<Socket>, const Address&>(
                                    [read](const Ptr<Socket>& socket, const Address& /*from*/) {
                                        socket->SetRecvCallback(read);
                                    }));
    SocketSource source(nodes.Get(0), tcp);
    const Ptr<Socket> sender = isCopied ? source.Create() : Socket::CreateSocket(nodes.Get(0), tcp);
    Simulator::Schedule(Seconds(1), [sender, far] {
        sender->Connect(InetSocketAddress(far, 80));
        sender->Send(Create<Packet>(80000));
    });
    Simulator::Run();
    Simulator::Destroy();
    CDN_CHECK_EQ(received, 80000);
    return times;
}

CDN_TEST("cdn-socket-source", "a copied TCP socket behaves as a new one, to the nanosecond")
{
    for (const char* variant : {"ns3::TcpCubic",
                                "ns3::TcpNewReno",
                                "ns3::TcpBbr",
                                "ns3::TcpDctcp",
                                "ns3::TcpHybla",
                                "ns3::TcpVegas"})
    {
        const test::Context context(variant);
        CDN_CHECK_EQ(UploadTimes(variant, true), UploadTimes(variant, false));
    }
}

/// The node's TCP sockets.
ObjectPtrContainerValue
SocketsOf(const Ptr<Node>& node)
{
    ObjectPtrContainerValue sockets;
    node->GetObject<TcpL4Protocol>()->GetAttribute("SocketList", sockets);
    return sockets;
}

/// The attribute's value in the congestion control of each of the node's sockets.
std::vector<std::string>
CongestionValues(const Ptr<Node>& node, const std::string& attribute)
{
    std::vector<std::string> values;
    const ObjectPtrContainerValue sockets = SocketsOf(node);
    for (auto socket = sockets.Begin(); socket != sockets.End(); ++socket)
    {
        PointerValue congestion;
        socket->second->GetAttribute("CongestionOps", congestion);
        StringValue value;
        congestion.GetObject()->GetAttribute(attribute, value);
        values.push_back(value.Get());
    }
    return values;
}

CDN_TEST("cdn-socket-source", "both ends of a connection keep the congestion control's attributes")
{
    for (const auto& [variant, attribute] : {std::pair("ns3::TcpHybla", "RRTT"),
                                             {"ns3::TcpCubic", "TcpFriendliness"},
                                             {"ns3::TcpNewReno", "BetaLoss"},
                                             {"ns3::TcpDctcp", "BetaLoss"}})
    {
        const test::Context context(variant);
        TypeId::AttributeInformation known;
        if (!TypeId::LookupByName(variant).LookupAttributeByName(attribute, &known))
        {
            continue; // this version of ns-3 does not have it
        }
        Config::SetDefault("ns3::TcpL4Protocol::SocketType", StringValue(variant));
        StarNetwork star({10});
        star.Install("none");
        std::vector<std::string> atClient;
        std::vector<std::string> atOrigin;
        // The origin has accepted by 60 ms, and the answer arrives at 80 ms.
        Simulator::Schedule(MilliSeconds(70), [&, name = attribute] {
            atClient = CongestionValues(star.client, name);
            atOrigin = CongestionValues(star.origin, name);
        });
        star.Run({{0, 0}});
        const std::string expected = known.initialValue->SerializeToString(known.checker);
        CDN_CHECK_EQ(atClient, std::vector<std::string>(1, expected));
        CDN_CHECK_EQ(atOrigin, std::vector<std::string>(2, expected)); // with the listener
        Simulator::Destroy();
    }
}

CDN_TEST("cdn-socket-source", "a socket that never got a port is not kept")
{
    const StarNetwork star({10});
    SocketSource source(star.client, TcpSocketFactory::GetTypeId());
    EndSocket(source.Create(), Ending::SILENT);
    Simulator::Run();
    CDN_CHECK_EQ(SocketsOf(star.client).GetN(), 0);
}

} // namespace
} // namespace ns3::cdn
