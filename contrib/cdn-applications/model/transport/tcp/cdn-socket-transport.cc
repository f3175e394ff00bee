// SPDX-License-Identifier: GPL-2.0-only

// The transport of real packets: ns-3's TCP and UDP, or whatever a socket factory makes.

#include "cdn-socket-stream.h"
#include "cdn-sockets.h"

namespace ns3::cdn
{

namespace
{

class SocketListener : public Listener
{
  public:
    SocketListener(Ptr<Socket> socket, Accept accept)
        : m_socket(socket),
          m_congestion(*socket),
          m_accept(std::move(accept)),
          m_self(std::make_shared<SocketListener*>(this))
    {
        m_socket->Listen();
        m_socket->SetAcceptCallback(MakeCallback(&SocketListener::HandleSyn, this),
                                    MakeBoundCallback(&SocketListener::HandleAccept, m_self));
    }

    ~SocketListener() override
    {
        *m_self = nullptr;
        m_socket->SetAcceptCallback({}, {});
        m_socket->Close();
    }

    void SetDeaf(bool deaf) override
    {
        m_deaf = deaf;
    }

  private:
    /// Half-open connections keep a copy of the accept callback, and may outlive the listener.
    using Self = std::shared_ptr<SocketListener*>;

    bool HandleSyn(Ptr<Socket> /*socket*/, const Address& /*from*/)
    {
        return !m_deaf;
    }

    // By value, because ns-3 casts a callback with a bound reference to the wrong type.
    // NOLINTNEXTLINE(performance-unnecessary-value-param)
    static void HandleAccept(Self self, Ptr<Socket> socket, const Address& from)
    {
        SocketListener* listener = *self;
        if (listener == nullptr || listener->m_deaf)
        {
            EndSocket(socket, Ending::SILENT);
            return;
        }
        listener->m_congestion.Restore(*socket);
        listener->m_accept(std::make_unique<SocketStream>(socket, HttpMessage::Kind::REQUEST),
                           InetSocketAddress::ConvertFrom(from).GetIpv4());
    }

    Ptr<Socket> m_socket;
    CongestionSettings m_congestion;
    Accept m_accept;
    Self m_self;
    bool m_deaf = false;
};

template <typename Message>
class SocketPort : public MessagePort
{
  public:
    SocketPort(Ptr<Node> node, TypeId factory, uint16_t port, Receiver receiver)
        : m_port(node,
                 factory,
                 port,
                 [receiver = std::move(receiver)](std::string_view bytes,
                                                  const InetSocketAddress& from) {
                     auto message = Message::Parse(bytes);
                     receiver(message ? Datagram(std::move(*message)) : Datagram(), from);
                 })
    {
    }

    void Send(Datagram message, const InetSocketAddress& to) override
    {
        m_port.Send(std::get<Message>(message).Format(), to);
    }

  private:
    DatagramPort m_port;
};

class SocketTransport : public Transport
{
  public:
    SocketTransport(const Ptr<Node>& node, TypeId factory)
        : m_node(node),
          m_factory(factory),
          m_sockets(node, factory)
    {
    }

    std::unique_ptr<Stream> OpenStream() override
    {
        return std::make_unique<SocketStream>(m_sockets.Create(), HttpMessage::Kind::RESPONSE);
    }

    std::unique_ptr<Listener> Listen(uint16_t port, Listener::Accept accept) override
    {
        return std::make_unique<SocketListener>(m_sockets.Bind(port), std::move(accept));
    }

    std::unique_ptr<MessagePort> Bind(uint16_t port,
                                      MessagePort::Protocol protocol,
                                      MessagePort::Receiver receiver) override
    {
        if (protocol == MessagePort::Protocol::DNS)
        {
            return std::make_unique<SocketPort<DnsMessage>>(m_node,
                                                            m_factory,
                                                            port,
                                                            std::move(receiver));
        }
        return std::make_unique<SocketPort<IcpMessage>>(m_node,
                                                        m_factory,
                                                        port,
                                                        std::move(receiver));
    }

  private:
    Ptr<Node> m_node;
    TypeId m_factory;
    SocketSource m_sockets;
};

} // namespace

TypeId
TransportFactory::GetTypeId()
{
    static const TypeId type =
        TypeId("ns3::cdn::TransportFactory").SetParent<Object>().SetGroupName("Cdn");
    return type;
}

std::unique_ptr<Transport>
CreateTransport(const Ptr<Node>& node, TypeId socketFactory)
{
    std::unique_ptr<Transport> sockets = std::make_unique<SocketTransport>(node, socketFactory);
    const auto factory = node->GetObject<TransportFactory>();
    return factory ? factory->Create(socketFactory, std::move(sockets)) : std::move(sockets);
}

} // namespace ns3::cdn
