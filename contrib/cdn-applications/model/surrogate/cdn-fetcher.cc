// SPDX-License-Identifier: GPL-2.0-only

// No fetch can wait for itself. A peer is asked only for what it has cached or what is placed on
// it, and a surrogate fetches a placed object upward only, where parents form a forest.

#include "cdn-fetcher.h"

#include "ns3/log.h"
#include "ns3/simulator.h"

#include <algorithm>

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
    if (waiter.request.noStore)
    {
        Fetch& passing = m_fetches.emplace(object, Fetch())->second;
        passing.object = object;
        passing.isOutdated = true; // so it is neither shared nor kept
        passing.waiters.push_back(std::move(waiter));
        AskUpward(passing);
        return;
    }
    if (Fetch* current = FindCurrent(object))
    {
        // A request may share only a response that it could be given from the store (RFC 9111, 4).
        current->isOutdated = current->head && (current->arriving.version < current->latest ||
                                                current->arriving.freshUntil <= Simulator::Now());
        if (!current->isOutdated)
        {
            Join(*current, std::move(waiter));
            return;
        }
    }
    Fetch& fetch = m_fetches.emplace(object, Fetch())->second;
    fetch.object = object;
    const StoredCopy* expired = m_context.store.Find(object);
    fetch.validator = expired != nullptr ? expired->version : waiter.request.ifNoneMatch;
    fetch.waiters.push_back(std::move(waiter));
    if (fetch.validator || m_context.store.IsReserved(object))
    {
        AskUpward(fetch);
        return;
    }
    m_peers.Find(object, [this, &fetch](std::optional<PeerFinder::Peer> peer) {
        peer ? Ask(fetch, {Role::SURROGATE, peer->index}, !peer->isPlaced) : AskUpward(fetch);
    });
}

void
Fetcher::Join(Fetch& fetch, Waiter waiter)
{
    ++m_context.totals.coalesced;
    if (fetch.head && Confirm(fetch, waiter))
    {
        return;
    }
    fetch.waiters.push_back(std::move(waiter));
    if (fetch.head)
    {
        Relay(fetch, fetch.waiters.back());
    }
}

Fetcher::Fetch*
Fetcher::FindCurrent(ObjectId object)
{
    const auto [first, end] = m_fetches.equal_range(object);
    const auto current =
        std::find_if(first, end, [](const auto& entry) { return !entry.second.isOutdated; });
    return current == end ? nullptr : &current->second;
}

bool
Fetcher::NoteVersion(ObjectId object, ObjectVersion version)
{
    Fetch* fetch = FindCurrent(object);
    if (fetch != nullptr)
    {
        fetch->latest = std::max(fetch->latest, version);
    }
    return fetch != nullptr;
}

void
Fetcher::AskUpward(Fetch& fetch)
{
    const auto parent = m_context.directory.ParentOf(m_context.self.index);
    Ask(fetch,
        parent && !fetch.parentFailed && m_peers.CheckAlive(*parent)
            ? HostId{Role::SURROGATE, *parent}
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
    request.ifNoneMatch = fetch.validator;
    request.noStore = fetch.waiters[0].request.noStore;
    request.keepsCopy = !request.noStore &&
                        (m_context.store.GetCache() || m_context.store.IsReserved(fetch.object) ||
                         fetch.waiters[0].request.keepsCopy);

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
    AcceptHead(fetch, head, *head.version);
    ConfirmWaiters(fetch);
    for (const Waiter& waiter : fetch.waiters)
    {
        Relay(fetch, waiter);
    }
}

void
Fetcher::AcceptHead(Fetch& fetch, const HttpMessage& head, ObjectVersion version) const
{
    fetch.arriving = StoredCopy::In(head, version, fetch.askedAt);
    fetch.head = HttpMessage::Response(200);
    fetch.head->servedBy = head.servedBy;
    fetch.head->via = head.via;
    fetch.head->via.emplace_back(m_context.self);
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
    if (fetch.source.role == Role::SURROGATE)
    {
        m_peers.NoteResult(fetch.source.index, result);
    }
    if (fetch.head)
    {
        result.outcome == Outcome::OK ? Complete(fetch) : Abandon(fetch, result.outcome);
    }
    else if (status == 304 && fetch.validator)
    {
        ++m_context.totals.revalidations;
        m_context.totals.freshnessBytes += result.bytes;
        Revalidated(fetch, result.response);
    }
    else
    {
        m_context.totals.falseHits += fetch.onlyIfCached && status == 504 ? 1 : 0;
        SourceFailed(fetch,
                     result.outcome == Outcome::OK ? FailureOfStatus(status) : result.outcome);
    }
}

bool
Fetcher::Confirm(const Fetch& fetch, const Waiter& waiter)
{
    if (waiter.request.ifNoneMatch != fetch.arriving.version)
    {
        return false;
    }
    ++m_context.totals.misses;
    ++m_context.totals.notModified;
    HttpMessage head = *fetch.head;
    head.status = 304;
    m_hooks.onRelay(fetch.object, fetch.arriving, fetch.latest, waiter, head);
    waiter.reply.Send(std::move(head));
    return true;
}

void
Fetcher::ConfirmWaiters(Fetch& fetch)
{
    const auto isConfirmed = [&](const Waiter& waiter) { return Confirm(fetch, waiter); };
    fetch.waiters.erase(std::remove_if(fetch.waiters.begin(), fetch.waiters.end(), isConfirmed),
                        fetch.waiters.end());
}

void
Fetcher::Relay(const Fetch& fetch, const Waiter& waiter)
{
    ++m_context.totals.misses;
    HttpMessage head = *fetch.head;
    head.SetVirtualBody(m_context.directory.GetCatalogue().Size(fetch.object));
    m_hooks.onRelay(fetch.object, fetch.arriving, fetch.latest, waiter, head);
    m_context.totals.sentBytes += waiter.reply.IsWanted() ? fetch.received : 0;
    waiter.reply.Start(std::move(head), fetch.received);
}

void
Fetcher::Complete(Fetch& fetch)
{
    if (!fetch.isOutdated && fetch.arriving.version >= fetch.latest)
    {
        m_context.store.Put(fetch.object,
                            fetch.received,
                            fetch.arriving,
                            ObjectStore::Arrival::FETCHED);
    }
    End(fetch);
}

void
Fetcher::Revalidated(Fetch& fetch, const HttpMessage& head)
{
    const ObjectId object = fetch.object;
    AcceptHead(fetch, head, *fetch.validator);
    if (const StoredCopy* held = m_context.store.Find(object);
        held != nullptr && held->version == fetch.arriving.version)
    {
        m_context.store.Put(object,
                            m_context.directory.GetCatalogue().Size(object),
                            fetch.arriving,
                            ObjectStore::Arrival::FETCHED);
        for (const Waiter& waiter : fetch.waiters)
        {
            m_hooks.sendStored(object, fetch.arriving, waiter);
        }
        End(fetch);
        return;
    }
    // The validator was a waiter's, or the copy was evicted meanwhile. Others need the body.
    ConfirmWaiters(fetch);
    fetch.head.reset();
    fetch.validator.reset();
    fetch.waiters.empty() ? End(fetch) : AskUpward(fetch);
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
    End(fetch);
}

void
Fetcher::End(const Fetch& fetch)
{
    const auto [first, end] = m_fetches.equal_range(fetch.object);
    m_fetches.erase(
        std::find_if(first, end, [&fetch](const auto& entry) { return &entry.second == &fetch; }));
}

} // namespace ns3::cdn
