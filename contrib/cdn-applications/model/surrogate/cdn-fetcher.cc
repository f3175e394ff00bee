// SPDX-License-Identifier: GPL-2.0-only

// No fetch can wait for itself. A peer is asked only for what it has cached or what is placed on
// it, and a surrogate fetches a placed object upward only, where parents form a forest.

#include "cdn-fetcher.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnSurrogate");

Fetcher::Fetcher(const SurrogateContext& context, PeerFinder& peers, uint32_t retries, Hooks hooks)
    : m_context(context),
      m_peers(peers),
      m_retries(retries),
      m_hooks(std::move(hooks))
{
}

void
Fetcher::Add(ObjectId object, Waiter waiter)
{
    const auto [entry, isNew] = m_fetches.try_emplace(object);
    Fetch& fetch = entry->second;
    fetch.waiters.push_back(std::move(waiter));
    if (!isNew)
    {
        ++m_context.totals.coalesced;
        if (fetch.head)
        {
            Relay(fetch, fetch.waiters.back());
        }
        return;
    }
    fetch.object = object;
    if (const StoredCopy* copy = m_context.store.Find(object))
    {
        fetch.expired = *copy;
    }
    if (fetch.expired || m_context.store.IsReserved(object))
    {
        AskUpward(fetch);
        return;
    }
    m_peers.Find(object, [this, &fetch](std::optional<PeerFinder::Peer> peer) {
        peer ? Ask(fetch, {Role::SURROGATE, peer->index}, !peer->isPlaced) : AskUpward(fetch);
    });
}

bool
Fetcher::NoteVersion(ObjectId object, ObjectVersion version)
{
    const auto fetch = m_fetches.find(object);
    if (fetch == m_fetches.end())
    {
        return false;
    }
    fetch->second.latest = std::max(fetch->second.latest, version);
    return true;
}

void
Fetcher::AskUpward(Fetch& fetch)
{
    const auto parent = m_context.directory.ParentOf(m_context.self.index);
    Ask(fetch,
        parent && !fetch.parentFailed ? HostId{Role::SURROGATE, *parent}
                                      : m_context.directory.OriginOf(fetch.object),
        false);
}

void
Fetcher::Ask(Fetch& fetch, HostId source, bool onlyIfCached)
{
    NS_LOG_INFO(m_context.self.Name()
                << " asks " << source.Name() << " for object " << fetch.object);
    m_hooks.onFetch(fetch.object, source);
    fetch.source = source;
    fetch.onlyIfCached = onlyIfCached;
    fetch.askedAt = Simulator::Now();
    HttpMessage request =
        HttpMessage::Request("GET", NameOf(m_context.directory.GetCatalogue(), fetch.object));
    request.onlyIfCached = onlyIfCached;
    if (fetch.expired)
    {
        request.ifNoneMatch = fetch.expired->version;
    }
    request.keepsCopy = m_context.store.GetCache() || m_context.store.IsReserved(fetch.object) ||
                        fetch.waiters[0].request.keepsCopy;

    HttpHandlers handlers;
    handlers.onHead = [this, &fetch](const HttpMessage& head, const Time& /*firstByte*/) {
        ReceiveHead(fetch, head);
    };
    handlers.onBody = [this, &fetch](uint64_t bytes) { ReceiveBody(fetch, bytes); };
    handlers.onDone = [this, &fetch](const HttpResult& result) { EndAttempt(fetch, result); };
    m_context.http.Send(m_context.directory.AddressOf(source),
                        std::move(request),
                        std::move(handlers));
}

void
Fetcher::ReceiveHead(Fetch& fetch, const HttpMessage& head)
{
    if (head.status != 200 || !head.version ||
        head.bodySize != m_context.directory.GetCatalogue().Size(fetch.object))
    {
        return;
    }
    fetch.arriving = StoredCopy::In(head, *head.version, fetch.askedAt);
    fetch.head = HttpMessage::Response(200);
    fetch.head->SetVirtualBody(head.bodySize);
    fetch.head->servedBy = head.servedBy;
    fetch.head->via = head.via;
    fetch.head->via.emplace_back(m_context.self);
    for (const Waiter& waiter : fetch.waiters)
    {
        Relay(fetch, waiter);
    }
}

void
Fetcher::ReceiveBody(Fetch& fetch, uint64_t bytes)
{
    if (!fetch.head)
    {
        return;
    }
    fetch.received += bytes;
    m_context.totals.fetchedBytes += bytes;
    for (const Waiter& waiter : fetch.waiters)
    {
        m_context.totals.sentBytes += waiter.reply.IsWanted() ? bytes : 0;
        waiter.reply.Continue(bytes);
    }
}

void
Fetcher::EndAttempt(Fetch& fetch, const HttpResult& result)
{
    const unsigned status = result.response.status;
    if (fetch.head)
    {
        result.outcome == Outcome::OK ? Complete(fetch) : Abandon(fetch, result.outcome);
    }
    else if (status == 304 && fetch.expired)
    {
        ++m_context.totals.revalidations;
        m_context.totals.freshnessBytes += result.bytes;
        Revalidated(fetch, StoredCopy::In(result.response, fetch.expired->version, fetch.askedAt));
    }
    else
    {
        m_context.totals.falseHits += fetch.onlyIfCached && status == 504 ? 1 : 0;
        SourceFailed(fetch,
                     result.outcome == Outcome::OK ? FailureOfStatus(status) : result.outcome);
    }
}

void
Fetcher::Relay(const Fetch& fetch, const Waiter& waiter)
{
    ++m_context.totals.misses;
    HttpMessage head = *fetch.head;
    m_hooks.onRelay(fetch.object, fetch.arriving, fetch.latest, waiter, head);
    m_context.totals.sentBytes += waiter.reply.IsWanted() ? fetch.received : 0;
    waiter.reply.Start(std::move(head), fetch.received);
}

void
Fetcher::Complete(Fetch& fetch)
{
    const ObjectId object = fetch.object;
    if (fetch.arriving.version >= fetch.latest)
    {
        m_context.store.Put(object, fetch.received, fetch.arriving, ObjectStore::Arrival::FETCHED);
    }
    m_fetches.erase(object);
}

void
Fetcher::Revalidated(Fetch& fetch, const StoredCopy& copy)
{
    const ObjectId object = fetch.object;
    if (m_context.store.Find(object) == nullptr)
    {
        fetch.expired.reset(); // evicted meanwhile, so the body is needed after all
        AskUpward(fetch);
        return;
    }
    m_context.store.Put(object,
                        m_context.directory.GetCatalogue().Size(object),
                        copy,
                        ObjectStore::Arrival::FETCHED);
    for (const Waiter& waiter : fetch.waiters)
    {
        m_hooks.sendStored(object, copy, waiter);
    }
    m_fetches.erase(object);
}

void
Fetcher::SourceFailed(Fetch& fetch, Outcome cause)
{
    const HostId source = fetch.source;
    NS_LOG_INFO(m_context.self.Name()
                << " got " << OutcomeName(cause) << " from " << source.Name());
    if (source.role == Role::SURROGATE)
    {
        fetch.parentFailed |= m_context.directory.ParentOf(m_context.self.index) == source.index;
        AskUpward(fetch);
    }
    else if (cause != Outcome::NOT_FOUND && fetch.originFailures < m_retries)
    {
        m_hooks.backOff(++fetch.originFailures, [this, &fetch] { AskUpward(fetch); });
    }
    else
    {
        Abandon(fetch, cause);
    }
}

void
Fetcher::Abandon(Fetch& fetch, Outcome cause)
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
        m_context.totals.misses += fetch.head ? 0 : 1;
        fetch.head ? waiter.reply.Abort() : waiter.reply.Send(HttpMessage::Response(status()));
    }
    m_fetches.erase(ObjectId(fetch.object));
}

} // namespace ns3::cdn
