// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-sockets.h"
#include "ns3/cdn-test.h"
#include "ns3/error-model.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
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
    for (const char* variant :
         {"ns3::TcpCubic", "ns3::TcpNewReno", "ns3::TcpBbr", "ns3::TcpDctcp", "ns3::TcpVegas"})
    {
        const test::Context context(variant);
        CDN_CHECK_EQ(UploadTimes(variant, true), UploadTimes(variant, false));
    }
}

} // namespace
} // namespace ns3::cdn
