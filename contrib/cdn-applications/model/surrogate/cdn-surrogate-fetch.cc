// SPDX-License-Identifier: GPL-2.0-only

// The way of a miss: choosing a source, relaying its bytes, and falling back when it fails.
//
// No fetch can wait for itself. A peer is asked only for what it has cached or what is placed on
// it, and a surrogate fetches a placed object upward only, where parents form a forest.

#include "cdn-icp-agent.h"
#include "cdn-surrogate.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnSurrogate");

void
Surrogate::Miss(ObjectId object, Waiter waiter)
{
    const auto [entry, isNew] = m_fetches.try_emplace(object);
    Fetch& fetch = entry->second;
    fetch.waiters.push_back(std::move(waiter));
    if (!isNew)
    {
        ++m_totals.coalesced;
        if (fetch.head)
        {
            Relay(fetch, fetch.waiters.back());
        }
        return;
    }
    fetch.object = object;
    if (const StoredCopy* copy = m_store.Find(object))
    {
        fetch.expired = *copy;
    }
    ChooseSource(fetch);
}

void
Surrogate::ChooseSource(Fetch& fetch)
{
    const bool mayAskPeers = !fetch.expired && !m_store.IsReserved(fetch.object);
    if (mayAskPeers && GetDirectory().GetMissRoute() == MissRoute::NEAREST_HOLDER)
    {
        AskNearestHolder(fetch);
    }
    else if (mayAskPeers && m_icp && m_icp->HasPeers())
    {
        m_icp->Ask(fetch.object, m_icpTimeout, [this, &fetch](std::optional<uint32_t> holder) {
            holder ? Ask(fetch, {Role::SURROGATE, *holder}, true) : AskUpward(fetch);
        });
    }
    else
    {
        AskUpward(fetch);
    }
}

void
Surrogate::AskNearestHolder(Fetch& fetch)
{
    const Directory& directory = GetDirectory();
    const auto mayCache = [&](uint32_t peer) {
        if (m_idealDirectory)
        {
            return m_idealDirectory(peer, fetch.object);
        }
        const auto digest = m_digests.find(peer);
        return digest != m_digests.end() && digest->second.MayContain(fetch.object);
    };
    for (const uint32_t peer : directory.NearestSurrogates(GetHostId()))
    {
        const bool placed = directory.IsPlacedAt(peer, fetch.object);
        if (peer == GetHostId().index || !(placed || mayCache(peer)))
        {
            continue;
        }
        const HostId holder{Role::SURROGATE, peer};
        if (directory.Distance(GetHostId(), holder) <
            directory.Distance(GetHostId(), directory.OriginOf(fetch.object)))
        {
            Ask(fetch, holder, !placed);
            return;
        }
        break;
    }
    AskUpward(fetch);
}

void
Surrogate::AskUpward(Fetch& fetch)
{
    const auto parent = GetDirectory().ParentOf(GetHostId().index);
    Ask(fetch,
        parent && !fetch.parentFailed ? HostId{Role::SURROGATE, *parent}
                                      : GetDirectory().OriginOf(fetch.object),
        false);
}

void
Surrogate::Ask(Fetch& fetch, HostId source, bool onlyIfCached)
{
    NS_LOG_INFO(GetHostId().Name() << " asks " << source.Name() << " for object " << fetch.object);
    HttpMessage request = HttpMessage::Request("GET", ObjectPath(GetCatalogue(), fetch.object));
    if (onlyIfCached)
    {
        request.Add("Cache-Control", "only-if-cached");
    }
    if (fetch.expired)
    {
        request.Add("If-None-Match", FormatEntityTag(fetch.expired->version));
    }
    if (GetCache() || m_store.IsReserved(fetch.object) ||
        !fetch.waiters[0].request.Get(KEEPS_COPY).empty())
    {
        request.Add(KEEPS_COPY, "1");
    }

    const Time askedAt = Simulator::Now();
    HttpHandlers handlers;
    handlers.onHead = [this, &fetch, askedAt](const HttpMessage& head, const Time& /*firstByte*/) {
        ReceiveHead(fetch, head, askedAt);
    };
    handlers.onBody = [this, &fetch](uint64_t bytes) {
        if (!fetch.head)
        {
            return;
        }
        fetch.received += bytes;
        m_totals.fetchedBytes += bytes;
        for (const Waiter& waiter : fetch.waiters)
        {
            m_totals.sentBytes += waiter.reply.IsWanted() ? bytes : 0;
            waiter.reply.Continue(bytes);
        }
    };
    handlers.onDone = [this, &fetch, source, onlyIfCached, askedAt](const HttpResult& result) {
        const unsigned status = result.response.status;
        if (fetch.head)
        {
            result.outcome == Outcome::OK ? Complete(fetch) : Abandon(fetch, result.outcome);
        }
        else if (status == 304 && fetch.expired)
        {
            ++m_totals.revalidations;
            m_totals.freshnessBytes += result.bytes;
            Revalidated(fetch, CopyIn(result.response, fetch.expired->version, askedAt));
        }
        else
        {
            m_totals.falseHits += onlyIfCached && status == 504 ? 1 : 0;
            SourceFailed(fetch,
                         source,
                         result.outcome == Outcome::OK ? FailureOfStatus(status) : result.outcome);
        }
    };
    Http().Send(GetDirectory().AddressOf(source), std::move(request), std::move(handlers));
}

void
Surrogate::ReceiveHead(Fetch& fetch, const HttpMessage& head, const Time& askedAt)
{
    const auto version = ParseEntityTag(head.Get("ETag"));
    if (head.status != 200 || !version || head.bodySize != GetCatalogue().Size(fetch.object))
    {
        return;
    }
    fetch.arriving = CopyIn(head, *version, askedAt);
    const std::string via(head.Get("Via"));
    fetch.head = HttpMessage::Response(200);
    fetch.head->Add(SERVED_BY, std::string(head.Get(SERVED_BY)))
        .Add("Via", via + (via.empty() ? "1.1 " : ", 1.1 ") + GetHostId().Name())
        .SetVirtualBody(head.bodySize);
    for (const Waiter& waiter : fetch.waiters)
    {
        Relay(fetch, waiter);
    }
}

void
Surrogate::Relay(const Fetch& fetch, const Waiter& waiter)
{
    ++m_totals.misses;
    const auto taker = NoteTaker(fetch.object, waiter.request, waiter.reply);
    if (taker && fetch.arriving.version < fetch.latest)
    {
        Tell(*taker, Notice::INVALIDATION, fetch.object, fetch.latest);
    }
    HttpMessage head = *fetch.head;
    DescribeCopy(head, fetch.arriving.version, fetch.arriving.freshUntil);
    m_totals.sentBytes += waiter.reply.IsWanted() ? fetch.received : 0;
    waiter.reply.Start(std::move(head), fetch.received);
}

void
Surrogate::Complete(Fetch& fetch)
{
    const ObjectId object = fetch.object;
    if (fetch.arriving.version >= fetch.latest)
    {
        m_store.Put(object, fetch.received, fetch.arriving, ObjectStore::Arrival::FETCHED);
    }
    m_fetches.erase(object);
}

void
Surrogate::Revalidated(Fetch& fetch, const StoredCopy& copy)
{
    const ObjectId object = fetch.object;
    if (m_store.Find(object) == nullptr)
    {
        fetch.expired.reset(); // evicted meanwhile, so the body is needed after all
        AskUpward(fetch);
        return;
    }
    m_store.Put(object, GetCatalogue().Size(object), copy, ObjectStore::Arrival::FETCHED);
    for (const Waiter& waiter : fetch.waiters)
    {
        SendStored(object, copy.version, copy.freshUntil, waiter.request, waiter.reply);
    }
    m_fetches.erase(object);
}

void
Surrogate::SourceFailed(Fetch& fetch, HostId source, Outcome cause)
{
    NS_LOG_INFO(GetHostId().Name() << " got " << OutcomeName(cause) << " from " << source.Name());
    if (source.role == Role::SURROGATE)
    {
        fetch.parentFailed |= GetDirectory().ParentOf(GetHostId().index) == source.index;
        AskUpward(fetch);
    }
    else if (cause != Outcome::NOT_FOUND && fetch.originFailures < m_retries)
    {
        BackOff(++fetch.originFailures, [this, &fetch] { AskUpward(fetch); });
    }
    else
    {
        Abandon(fetch, cause);
    }
}

void
Surrogate::Abandon(Fetch& fetch, Outcome cause)
{
    const auto status = [cause]() -> unsigned {
        switch (cause)
        {
        case Outcome::NOT_FOUND:
            return 404;
        case Outcome::OVERLOADED:
            return 503;
        case Outcome::TIMEOUT:
            return 504;
        default:
            return 502;
        }
    };
    for (const Waiter& waiter : fetch.waiters)
    {
        m_totals.misses += fetch.head ? 0 : 1;
        fetch.head ? waiter.reply.Abort() : waiter.reply.Send(HttpMessage::Response(status()));
    }
    m_fetches.erase(ObjectId(fetch.object));
}

} // namespace ns3::cdn
