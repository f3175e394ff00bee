// SPDX-License-Identifier: GPL-2.0-only

// Servers listen at both levels, so that a run can turn from flows to packets at any moment.

#include "cdn-flow-host.h"

#include "ns3/cdn-error.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"

namespace ns3::cdn
{

namespace
{

class FlowListener : public Listener
{
  public:
    FlowListener(Ptr<FlowModel> model,
                 uint32_t host,
                 uint16_t port,
                 Accept accept,
                 std::unique_ptr<Listener> socket)
        : m_model(model),
          m_listeners(model->hosts[host].listeners),
          m_port(port),
          m_socket(std::move(socket))
    {
        m_listeners[port] = {std::move(accept)};
    }

    ~FlowListener() override
    {
        m_listeners.erase(m_port);
    }

    void SetDeaf(bool deaf) override
    {
        m_listeners[m_port].isDeaf = deaf;
        m_socket->SetDeaf(deaf);
    }

  private:
    Ptr<FlowModel> m_model;
    std::map<uint16_t, FlowModel::Listening>& m_listeners;
    uint16_t m_port;
    std::unique_ptr<Listener> m_socket;
};

class FlowPort : public MessagePort
{
  public:
    FlowPort(Ptr<FlowModel> model,
             uint32_t host,
             uint16_t port,
             Receiver receiver,
             std::unique_ptr<MessagePort> socket)
        : m_model(model),
          m_host(host),
          m_port(port),
          m_socket(std::move(socket))
    {
        auto& ports = model->hosts[host].ports;
        if (port == 0)
        {
            for (m_port = UINT16_MAX; ports.count(m_port) > 0; --m_port)
            {
            }
        }
        ports[m_port] = std::move(receiver);
    }

    ~FlowPort() override
    {
        m_model->hosts[m_host].ports.erase(m_port);
    }

    void Send(Datagram message, const InetSocketAddress& to) override
    {
        if (m_model->usesPackets && !m_model->isAnswering)
        {
            m_socket->Send(std::move(message), to);
            return;
        }
        m_model->SendDatagram(m_host, m_port, std::move(message), to);
    }

  private:
    Ptr<FlowModel> m_model;
    uint32_t m_host;
    uint16_t m_port;
    std::unique_ptr<MessagePort> m_socket;
};

class FlowTransport : public Transport
{
  public:
    FlowTransport(Ptr<FlowModel> model, uint32_t host, std::unique_ptr<Transport> sockets)
        : m_model(model),
          m_host(host),
          m_sockets(std::move(sockets))
    {
    }

    std::unique_ptr<Stream> OpenStream() override
    {
        return m_model->usesPackets ? m_sockets->OpenStream() : m_model->OpenStream(m_host);
    }

    std::unique_ptr<Listener> Listen(uint16_t port, Listener::Accept accept) override
    {
        return std::make_unique<FlowListener>(m_model,
                                              m_host,
                                              port,
                                              accept,
                                              m_sockets->Listen(port, accept));
    }

    std::unique_ptr<MessagePort> Bind(uint16_t port,
                                      MessagePort::Protocol protocol,
                                      MessagePort::Receiver receiver) override
    {
        return std::make_unique<FlowPort>(m_model,
                                          m_host,
                                          port,
                                          receiver,
                                          m_sockets->Bind(port, protocol, receiver));
    }

  private:
    Ptr<FlowModel> m_model;
    uint32_t m_host;
    std::unique_ptr<Transport> m_sockets;
};

} // namespace

FlowHost::FlowHost(Ptr<FlowModel> model, uint32_t index)
    : m_model(model),
      m_index(index)
{
}

std::unique_ptr<Transport>
FlowHost::Create(TypeId socketFactory, std::unique_ptr<Transport> sockets)
{
    if (socketFactory != TcpSocketFactory::GetTypeId() &&
        socketFactory != UdpSocketFactory::GetTypeId())
    {
        throw InputError(socketFactory.GetName() +
                         " needs packets: the flow model has TCP and UDP");
    }
    return std::make_unique<FlowTransport>(m_model, m_index, std::move(sockets));
}

void
FlowHost::DoDispose()
{
    m_model = nullptr;
    TransportFactory::DoDispose();
}

} // namespace ns3::cdn
