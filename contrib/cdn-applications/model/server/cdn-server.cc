// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-server.h"

#include "ns3/boolean.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/simulator.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnServer");
NS_OBJECT_ENSURE_REGISTERED(Server);

TypeId
Server::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::cdn::Server")
            .SetParent<CdnApplication>()
            .SetGroupName("Cdn")
            .AddAttribute("Port",
                          "The HTTP port.",
                          UintegerValue(80),
                          MakeUintegerAccessor(&Server::m_port),
                          MakeUintegerChecker<uint16_t>(1))
            .AddAttribute(
                "MaxConnections",
                "Connections beyond this many are answered 503 and closed; 0 is no limit.",
                UintegerValue(0),
                MakeUintegerAccessor(&Server::m_maxConnections),
                MakeUintegerChecker<uint32_t>())
            .AddAttribute("IdleTimeout",
                          "How long to keep a connection that makes no progress.",
                          TimeValue(Seconds(60)),
                          MakeTimeAccessor(&Server::m_idleTimeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("SlowStartAfterIdle",
                          "Under the Linux profile of TCP, whether the window of an idle "
                          "connection shrinks. A CDN's own servers often turn that off.",
                          BooleanValue(true),
                          MakeBooleanAccessor(&Server::m_restartsAfterIdle),
                          MakeBooleanChecker())
            .AddAttribute("Workers",
                          "How many requests are in service at once; 0 is no limit.",
                          UintegerValue(0),
                          MakeUintegerAccessor(&Server::m_workers),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("QueueLimit",
                          "How many requests may wait for a worker. More are answered 503.",
                          UintegerValue(1000),
                          MakeUintegerAccessor(&Server::m_queueLimit),
                          MakeUintegerChecker<uint32_t>())
            .AddAttribute("ServiceTime",
                          "The seconds that a worker spends on each request.",
                          StringValue("ns3::ConstantRandomVariable[Constant=0]"),
                          MakePointerAccessor(&Server::m_serviceTime),
                          MakePointerChecker<RandomVariableStream>())
            .AddAttribute(
                "ServiceRate",
                "A worker also spends the time that the object takes at this rate; 0 is no time.",
                DataRateValue(DataRate(0)),
                MakeDataRateAccessor(&Server::m_serviceRate),
                MakeDataRateChecker())
            .AddTraceSource(
                "Service",
                "A worker takes a request: how long it waited, and how long it will take.",
                MakeTraceSourceAccessor(&Server::m_serviceTrace),
                "ns3::cdn::Server::ServiceTracedCallback");
    return type;
}

Server::Server() = default;

Server::~Server() = default;

void
Server::Extend(Ptr<ServerExtension> extension)
{
    m_extensions.push_back(extension);
}

const ServerTotals&
Server::GetTotals() const
{
    return m_totals;
}

uint32_t
Server::GetLoad() const
{
    return m_listener ? m_listener->CountOutstanding() : 0;
}

uint32_t
Server::GetQueueLength() const
{
    return m_queue.size();
}

int64_t
Server::AssignStreams(int64_t stream)
{
    m_serviceTime->SetStream(stream);
    return 1 + CdnApplication::AssignStreams(stream + 1);
}

void
Server::OnUp()
{
    if (!m_listener)
    {
        m_listener = std::make_unique<HttpServer>(
            GetNode(),
            HttpServer::Settings{m_streamProtocol,
                                 m_port,
                                 m_maxConnections,
                                 m_idleTimeout,
                                 m_restartsAfterIdle,
                                 m_certificateBytes},
            [this](const HttpMessage& request, const HttpReply& reply) { Receive(request, reply); },
            [this](unsigned status) {
                if (status == 503)
                {
                    ++m_totals.requests;
                    ++m_totals.rejected;
                }
                else
                {
                    ++m_totals.malformed;
                }
            });
    }
    m_listener->SetDeaf(false);
    for (const auto& extension : m_extensions)
    {
        extension->OnUp({Http(), m_totals, [this](uint32_t failures, std::function<void()> retry) {
                             BackOff(failures, std::move(retry));
                         }});
    }
}

void
Server::OnDown(Ending ending)
{
    for (const auto& extension : m_extensions)
    {
        extension->OnDown();
    }
    m_queue.clear();
    m_busyWorkers.clear();
    if (m_listener)
    {
        m_listener->EndAll(ending);
        m_listener->SetDeaf(true);
    }
    if (ending != Ending::SILENT)
    {
        m_listener.reset();
    }
}

void
Server::ServeOther(const HttpMessage& /*request*/, const HttpReply& reply)
{
    reply.Send(HttpMessage::Response(404));
}

std::optional<ObjectId>
Server::ObjectOf(const HttpMessage& request) const
{
    const bool isKnown = request.object && request.object->id < GetCatalogue().Count();
    return isKnown ? std::optional(request.object->id) : std::nullopt;
}

void
Server::Receive(const HttpMessage& request, const HttpReply& reply)
{
    NS_LOG_INFO(GetHostId().Name() << " receives " << request.method << " "
                                   << (request.object ? request.object->Path() : request.target));
    for (const auto& extension : m_extensions)
    {
        if (extension->Intercept(request, reply))
        {
            return;
        }
    }
    const auto object = ObjectOf(request);
    if (!object || request.method != "GET")
    {
        ServeOther(request, reply);
        return;
    }
    ++m_totals.requests;
    if (m_workers == 0 || m_busyWorkers.size() < m_workers)
    {
        Work({*object, request, reply, Simulator::Now()});
    }
    else if (m_queue.size() < m_queueLimit)
    {
        m_queue.push_back({*object, request, reply, Simulator::Now()});
    }
    else
    {
        ++m_totals.rejected;
        reply.Send(HttpMessage::Response(503));
    }
}

std::optional<ObjectVersion>
Server::FindHeldVersion(ObjectId /*object*/) const
{
    return std::nullopt;
}

void
Server::Work(Job job)
{
    const auto rate = static_cast<double>(m_serviceRate.GetBitRate());
    const bool confirms =
        job.request.ifNoneMatch && job.request.ifNoneMatch == FindHeldVersion(job.object);
    const double bits =
        confirms ? 0
                 : 8 * static_cast<double>(
                           job.request.BytesAskedOf(GetCatalogue().Size(job.object)).Size());
    const Time service =
        Seconds(std::max(0.0, m_serviceTime->GetValue()) + (rate > 0 ? bits / rate : 0));
    m_serviceTrace(Simulator::Now() - job.arrival, service);
    if (service.IsZero() && m_queue.empty())
    {
        ServeObject(job.object, job.request, job.reply);
        return;
    }
    const auto worker = m_busyWorkers.emplace(m_busyWorkers.end());
    worker->Set(service, [this, worker, job = std::move(job)] {
        m_busyWorkers.erase(worker);
        ServeObject(job.object, job.request, job.reply);
        if (!m_queue.empty())
        {
            Job next = std::move(m_queue.front());
            m_queue.pop_front();
            Work(std::move(next));
        }
    });
}

} // namespace ns3::cdn
