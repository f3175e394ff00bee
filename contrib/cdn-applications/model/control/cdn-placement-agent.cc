// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-placement-agent.h"

#include <utility>

namespace ns3::cdn
{

bool
InterceptHoldingChanges(Directory& view,
                        ServerTotals& totals,
                        const HttpMessage& request,
                        const HttpReply& reply)
{
    if (request.method != "POST" || request.target != HoldingChange::PATH)
    {
        return false;
    }
    unsigned status = 403;
    if (const auto sender = view.Find(Role::SURROGATE, reply.GetPeer()))
    {
        auto held = HoldingChange::Apply(request.body,
                                         view.PlacedAt(sender->index),
                                         view.GetCatalogue().Count());
        status = held ? 204 : 400;
        totals.malformed += held ? 0 : 1;
        if (held)
        {
            view.SetPlacedAt(sender->index, std::move(*held));
        }
    }
    reply.Send(HttpMessage::Response(status));
    return true;
}

TypeId
PlacementAgent::GetTypeId()
{
    static const TypeId type = TypeId("ns3::cdn::PlacementAgent").SetParent<Object>();
    return type;
}

PlacementAgent::PlacementAgent(Surrogate& surrogate,
                               const Directory& directory,
                               const Settings& settings)
    : m_surrogate(surrogate),
      m_view(std::make_shared<Directory>(directory)),
      m_announceInterval(settings.announceInterval),
      m_filler(*m_view,
               surrogate.GetHostId(),
               surrogate.m_store,
               settings.fillConnections,
               {settings.onMove,
                [this](HoldingChange change) { NoteChange(change); },
                [this] { Announce(); },
                [&told = surrogate.m_passedOn](ObjectId object, ObjectVersion version) {
                    return told.count(object) > 0 && version < told.at(object);
                }})
{
    const HostId self = surrogate.GetHostId();
    surrogate.Join(m_view, self);
    const auto tell = [&](HostId host) {
        m_listeners.emplace_back(directory.AddressOf(host),
                                 HoldingChange::PATH,
                                 settings.onMessage);
    };
    tell({Role::REDIRECTOR, 0});
    // Other routes do not go by placement: in a hierarchy, peers are asked by ICP.
    for (uint32_t peer = 0; peer < directory.Count(Role::SURROGATE); ++peer)
    {
        if (peer != self.index && directory.GetMissRoute() == MissRoute::NEAREST_HOLDER)
        {
            tell({Role::SURROGATE, peer});
        }
    }
}

void
PlacementAgent::OnUp(const Host& host)
{
    m_host.emplace(host);
    for (Courier& listener : m_listeners)
    {
        listener.OnUp(*m_host);
    }
    m_filler.OnUp(*m_host);
    Announce();
}

void
PlacementAgent::OnDown()
{
    m_filler.OnDown();
    m_announceAlarm.Cancel();
}

bool
PlacementAgent::Intercept(const HttpMessage& request, const HttpReply& reply)
{
    if (request.method == "GET" && request.object &&
        request.object->id < m_view->GetCatalogue().Count())
    {
        return InterceptGet(request.object->id, request, reply);
    }
    if (request.method != "POST" ||
        (request.target != CountReport::PATH && request.target != PlacementOrder::PATH))
    {
        return InterceptHoldingChanges(*m_view, m_host->totals, request, reply);
    }
    HttpMessage response = m_view->Find(Role::REDIRECTOR, reply.GetPeer())
                               ? AnswerController(request)
                               : HttpMessage::Response(403);
    m_host->totals.malformed += response.status == 400 ? 1 : 0;
    reply.Send(std::move(response));
    return true;
}

bool
PlacementAgent::InterceptGet(ObjectId object, const HttpMessage& request, const HttpReply& reply)
{
    if (const auto client = m_view->Find(Role::CLIENT, reply.GetPeer()))
    {
        // The demand is where the client is, even while it is sent elsewhere.
        if (!request.noStore)
        {
            ++m_counted.counts[{m_view->NearestSurrogates(*client).front(), object}];
        }
        return false;
    }
    // Were a dropped object fetched for a peer that has not heard, each could wait for the other.
    if (m_view->GetMissRoute() == MissRoute::NEAREST_HOLDER && !request.onlyIfCached &&
        !m_surrogate.m_store.IsReserved(object) && !m_surrogate.Holds(object) &&
        m_view->Find(Role::SURROGATE, reply.GetPeer()))
    {
        ++m_host->totals.requests;
        ++m_host->totals.misses;
        ++m_host->totals.falseHits;
        reply.Send(HttpMessage::Response(504));
        return true;
    }
    return false;
}

HttpMessage
PlacementAgent::AnswerController(const HttpMessage& request)
{
    if (request.target == PlacementOrder::PATH)
    {
        auto order = PlacementOrder::Parse(request.body, m_view->GetCatalogue().Count());
        if (order)
        {
            m_filler.Follow(std::move(*order));
        }
        return HttpMessage::Response(order ? 204 : 400);
    }
    const std::optional<uint64_t> received = ParseSerial(request.body);
    if (!received)
    {
        return HttpMessage::Response(400);
    }
    if (*received == m_reported.serial)
    {
        m_reported.counts.clear();
    }
    for (const auto& [pair, count] : std::exchange(m_counted, {}).counts)
    {
        m_reported.counts[pair] += count;
    }
    ++m_reported.serial;
    return ControlResponse(m_reported.Format());
}

void
PlacementAgent::NoteChange(HoldingChange change)
{
    if (m_unannounced.empty())
    {
        m_announceAlarm.Set(m_announceInterval, [this] { Announce(); });
    }
    m_unannounced += change.Format();
}

void
PlacementAgent::Announce()
{
    m_announceAlarm.Cancel();
    for (Courier& listener : m_listeners)
    {
        listener.Append(m_unannounced);
        listener.Send();
    }
    m_unannounced.clear();
}

} // namespace ns3::cdn
