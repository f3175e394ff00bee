// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SERVER_H
#define CDN_SERVER_H

#include "ns3/cdn-application.h"
#include "ns3/cdn-http-server.h"
#include "ns3/cdn-server-totals.h"
#include "ns3/data-rate.h"
#include "ns3/traced-callback.h"

#include <deque>

namespace ns3
{
class RandomVariableStream;
}

namespace ns3::cdn
{

/// A further job for a server, which shares its connections and goes up and down with it.
class ServerExtension : public Object
{
  public:
    /// What the server lends it.
    struct Host
    {
        HttpClient& http;
        ServerTotals& totals;
        /// As CdnApplication::BackOff.
        std::function<void(uint32_t failures, std::function<void()> retry)> backOff;
    };

    virtual void OnUp(const Host& host) = 0;
    /// Its requests and back-offs are already cancelled.
    virtual void OnDown() = 0;
    /// Sees every request before the server does, and says whether it has answered it.
    virtual bool Intercept(const HttpMessage& request, const HttpReply& reply) = 0;
};

/// An application that answers HTTP, within limits. A GET for an object waits in a bounded queue
/// for one of its workers; other messages are handled at once.
class Server : public CdnApplication
{
  public:
    using ServiceTracedCallback = void (*)(Time waited, Time service);

    static TypeId GetTypeId();
    Server();
    ~Server() override;

    /// Before the start.
    void Extend(Ptr<ServerExtension> extension);

    const ServerTotals& GetTotals() const;
    /// The requests that have arrived and whose responses have not been wholly acknowledged.
    uint32_t GetLoad() const;
    uint32_t GetQueueLength() const;

    int64_t AssignStreams(int64_t stream) override;

  protected:
    /// A worker has finished with a GET for an object.
    virtual void ServeObject(ObjectId object,
                             const HttpMessage& request,
                             const HttpReply& reply) = 0;
    /// The version of its copy, if any. A 304 for that costs a worker no bytes.
    virtual std::optional<ObjectVersion> FindHeldVersion(ObjectId object) const;
    /// Any other request. This class answers 404.
    virtual void ServeOther(const HttpMessage& request, const HttpReply& reply);

    /// The object that a request names, if the catalogue has it.
    std::optional<ObjectId> ObjectOf(const HttpMessage& request) const;

    void OnUp() override;
    void OnDown(Ending ending) override;

    ServerTotals m_totals;

  private:
    struct Job
    {
        ObjectId object;
        HttpMessage request;
        HttpReply reply;
        Time arrival;
    };

    void Receive(const HttpMessage& request, const HttpReply& reply);
    void Work(Job job);

    uint16_t m_port = 0;
    uint32_t m_maxConnections = 0;
    Time m_idleTimeout;
    uint32_t m_workers = 0;
    uint32_t m_queueLimit = 0;
    Ptr<RandomVariableStream> m_serviceTime;
    DataRate m_serviceRate;

    std::unique_ptr<HttpServer> m_listener;
    std::vector<Ptr<ServerExtension>> m_extensions;
    std::deque<Job> m_queue;
    std::list<Alarm> m_busyWorkers;
    TracedCallback<Time, Time> m_serviceTrace;
};

} // namespace ns3::cdn

#endif // CDN_SERVER_H
