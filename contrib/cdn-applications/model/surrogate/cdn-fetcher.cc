// SPDX-License-Identifier: GPL-2.0-only

// No fetch can wait for itself. A peer is asked only for what it has cached or what is placed on
// it, and a surrogate fetches a placed object upward only, where parents form a forest.

#include "cdn-fetcher.h"

#include "ns3/log.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnSurrogate");

Fetcher::Fetcher(const SurrogateContext& context, PeerFinder& peers, Settings settings, Hooks hooks)
    : m_context(context),
      m_peers(peers),
      m_settings(settings),
      m_hooks(std::move(hooks))
{
}

void
Fetcher::Add(ObjectId object, Waiter waiter)
{
    const uint64_t size = m_context.directory.GetCatalogue().Size(object);
    const ByteRange asked = waiter.request.BytesAskedOf(size);
    waiter.next = asked.first;
    waiter.end = asked.last + 1;
    const Extent asAsked = asked.Size() < size ? Extent::RANGE : Extent::WHOLE;
    if (waiter.request.noStore)
    {
        Fetch& passing = Open(object, asAsked, asked, std::move(waiter));
        passing.isOutdated = true; // so it is neither shared nor kept
        passing.validator = passing.waiters[0].request.ifNoneMatch;
        AskUpward(passing);
    }
    else if (m_context.slices.IsSliced(object))
    {
        m_context.slices.IsFresh(object, {asked.first, asked.first})
            ? BeginFromSlices(object, *m_context.slices.Describe(object), false, std::move(waiter))
            : AwaitSlice(object, std::move(waiter));
    }
    else if (asAsked == Extent::RANGE && !CanKeep(object))
    {
        Await(object, Extent::RANGE, asked, std::move(waiter));
    }
    else
    {
        Await(object, Extent::WHOLE, {0, size - 1}, std::move(waiter));
    }
}

void
Fetcher::Prefetch(ObjectId object)
{
    if (m_fetches.count(object) == 0 && (m_context.slices.IsSliced(object) || CanKeep(object)))
    {
        Add(object, {HttpMessage(), HttpReply({}, Ipv4Address()), true});
    }
}

bool
Fetcher::CanKeep(ObjectId object) const
{
    const Ptr<Cache> cache = m_context.store.GetCache();
    if (m_context.store.IsReserved(object) || m_context.store.Find(object) != nullptr)
    {
        return true;
    }
    if (!cache)
    {
        return false;
    }
    UintegerValue largest;
    cache->GetAttribute("MaxObjectSize", largest);
    return m_context.directory.GetCatalogue().Size(object) <=
           std::min(largest.Get(), cache->GetCapacity());
}

bool
Fetcher::AsksAsHolder(const Fetch& fetch) const
{
    return !fetch.noStore && (m_context.store.GetCache() ||
                              m_context.store.IsReserved(fetch.object) || fetch.askerKeepsCopy);
}

void
Fetcher::Await(ObjectId object, Extent extent, const ByteRange& bytes, Waiter&& waiter)
{
    if (Fetch* current = FindCurrent(object, bytes))
    {
        // A request may share only a response that it could be given from the store (RFC 9111, 4).
        const bool isStale = current->head && (current->arriving.version < current->latest ||
                                               current->arriving.freshUntil <= Simulator::Now());
        // A child that keeps its copy hears of changes only if this surrogate does.
        const bool wouldMissChanges =
            m_settings.notifiesHolders && waiter.request.keepsCopy && !AsksAsHolder(*current);
        current->isOutdated = isStale || wouldMissChanges;
        if (!current->isOutdated && current->extent == extent && m_settings.sharesFetches)
        {
            Join(*current, std::move(waiter));
            return;
        }
    }
    Fetch& fetch = Open(object, extent, bytes, std::move(waiter));
    fetch.validator = HeldVersion(fetch);
    bool goesUpward = fetch.validator || m_context.store.IsReserved(object);
    // A client's validator does not keep a cache from filling, as in nginx and Varnish.
    if (const Waiter& first = fetch.waiters[0];
        !fetch.validator && first.request.ifNoneMatch && !first.version &&
        (fetch.askerKeepsCopy || (extent != Extent::SLICE && !CanKeep(object))))
    {
        fetch.validator = first.request.ifNoneMatch;
        goesUpward = goesUpward || fetch.askerKeepsCopy;
    }
    if (goesUpward)
    {
        AskUpward(fetch);
        return;
    }
    const ObjectId id =
        extent == Extent::SLICE ? m_context.slices.IdOf(object, bytes.first) : object;
    m_peers.Find(object, id, [this, &fetch](std::optional<PeerFinder::Peer> peer) {
        peer ? Ask(fetch, {Role::SURROGATE, peer->index}, !peer->isPlaced) : AskUpward(fetch);
    });
}

Fetcher::Fetch&
Fetcher::Open(ObjectId object, Extent extent, const ByteRange& bytes, Waiter&& waiter)
{
    Fetch& fetch = m_fetches.emplace(object, Fetch())->second;
    fetch.object = object;
    fetch.extent = extent;
    fetch.bytes = bytes;
    fetch.noStore = waiter.request.noStore;
    fetch.askerKeepsCopy = waiter.request.keepsCopy;
    fetch.arrival =
        waiter.isPrefetch ? ObjectStore::Arrival::PUSHED : ObjectStore::Arrival::FETCHED;
    fetch.waiters.push_back(std::move(waiter));
    return fetch;
}

std::optional<ObjectVersion>
Fetcher::HeldVersion(const Fetch& fetch) const
{
    const bool isSlice = fetch.extent == Extent::SLICE;
    const StoredCopy* copy =
        isSlice ? m_context.slices.Describe(fetch.object) : m_context.store.Find(fetch.object);
    const bool isHeld =
        copy != nullptr && !fetch.noStore &&
        (!isSlice || m_context.slices.Holds(fetch.object, fetch.bytes.first, copy->version));
    return isHeld ? std::optional(copy->version) : std::nullopt;
}

void
Fetcher::Join(Fetch& fetch, Waiter&& waiter)
{
    ++m_context.totals.coalesced;
    if (!fetch.head || !(Confirm(fetch, waiter) || Relay(fetch, waiter)))
    {
        fetch.waiters.push_back(std::move(waiter));
    }
}

Fetcher::Fetch*
Fetcher::FindCurrent(ObjectId object, const ByteRange& bytes)
{
    const auto [first, end] = m_fetches.equal_range(object);
    const auto current = std::find_if(first, end, [&bytes](const auto& entry) {
        return !entry.second.isOutdated && entry.second.bytes == bytes;
    });
    return current == end ? nullptr : &current->second;
}

bool
Fetcher::NoteVersion(ObjectId object, ObjectVersion version)
{
    bool isFetching = false;
    for (auto [entry, end] = m_fetches.equal_range(object); entry != end; ++entry)
    {
        if (Fetch& fetch = entry->second; !fetch.isOutdated)
        {
            fetch.latest = std::max(fetch.latest, version);
            isFetching = true;
        }
    }
    return isFetching;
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
    request.noStore = fetch.noStore;
    if (fetch.extent != Extent::WHOLE)
    {
        request.range = fetch.bytes;
    }
    request.keepsCopy = AsksAsHolder(fetch);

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
    const bool isAsAsked = fetch.extent == Extent::WHOLE
                               ? head.status == 200
                               : head.status == 206 && head.range == fetch.bytes;
    if (!isAsAsked || !head.version || head.bodySize != fetch.bytes.Size())
    {
        return;
    }
    AcceptHead(fetch, head, *head.version);
    ConfirmWaiters(fetch);
    RelayToAll(fetch);
}

void
Fetcher::AcceptHead(Fetch& fetch, const HttpMessage& head, ObjectVersion version) const
{
    fetch.arriving = StoredCopy::In(head, version, fetch.askedAt);
    fetch.head = HttpMessage::Response(200);
    fetch.head->servedBy = head.servedBy;
    fetch.head->via = head.via;
    fetch.head->via.emplace_back(m_context.self);
    if (fetch.extent == Extent::SLICE && version >= fetch.latest)
    {
        m_context.slices.Renew(fetch.object, fetch.arriving);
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
    RelayToAll(fetch);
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
    if (waiter.version || waiter.request.ifNoneMatch != fetch.arriving.version)
    {
        return false;
    }
    ++m_context.totals.misses;
    ++m_context.totals.notModified;
    if (fetch.extent == Extent::SLICE)
    {
        m_context.slices.Lookup(fetch.object, fetch.bytes.first, fetch.arriving.version);
    }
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

bool
Fetcher::Relay(const Fetch& fetch, Waiter& waiter)
{
    if (waiter.version && *waiter.version != fetch.arriving.version)
    {
        waiter.reply.Abort(); // the object has changed between two slices
        waiter.end = waiter.next;
        return true;
    }
    std::optional<HttpMessage> head;
    if (!waiter.version)
    {
        m_context.totals.misses += waiter.isPrefetch ? 0 : 1;
        waiter.version = fetch.arriving.version;
        head = fetch.head;
        head->SetBodyFor(waiter.request, m_context.directory.GetCatalogue().Size(fetch.object));
        if (fetch.extent == Extent::SLICE)
        {
            head->storedBytes = LookUpSlices(fetch.object, waiter, fetch.bytes.last + 1);
        }
        m_hooks.onRelay(fetch.object, fetch.arriving, fetch.latest, waiter, *head);
    }
    const uint64_t reached =
        std::clamp(fetch.bytes.first + fetch.received, waiter.next, waiter.end);
    const uint64_t bytes = reached - std::exchange(waiter.next, reached);
    m_context.totals.sentBytes += waiter.reply.IsWanted() ? bytes : 0;
    head ? waiter.reply.Start(std::move(*head), bytes) : waiter.reply.Continue(bytes);
    return waiter.next == waiter.end;
}

void
Fetcher::RelayToAll(Fetch& fetch)
{
    for (Waiter& waiter : fetch.waiters)
    {
        Relay(fetch, waiter);
    }
    // One that has all it wants must go, since its connection may soon carry another response.
    const auto isDone = [](const Waiter& waiter) { return waiter.next == waiter.end; };
    fetch.waiters.erase(std::remove_if(fetch.waiters.begin(), fetch.waiters.end(), isDone),
                        fetch.waiters.end());
}

void
Fetcher::Complete(Fetch& fetch)
{
    const ObjectId object = fetch.object;
    if (const bool isCurrent = !fetch.isOutdated && fetch.arriving.version >= fetch.latest;
        isCurrent && fetch.extent == Extent::WHOLE)
    {
        m_context.store.Put(object, fetch.received, fetch.arriving, fetch.arrival);
    }
    else if (isCurrent && fetch.extent == Extent::SLICE)
    {
        m_context.slices.Put(object, fetch.bytes.first, fetch.arriving.version, fetch.arrival);
    }
    std::vector<Waiter> wantingMore = std::move(fetch.waiters);
    End(fetch);
    for (Waiter& waiter : wantingMore)
    {
        ContinueSlices(object, std::move(waiter));
    }
}

void
Fetcher::Revalidated(Fetch& fetch, const HttpMessage& head)
{
    const ObjectId object = fetch.object;
    AcceptHead(fetch, head, *fetch.validator);
    if (HeldVersion(fetch) == fetch.arriving.version)
    {
        const StoredCopy copy = fetch.arriving;
        const bool isSlice = fetch.extent == Extent::SLICE;
        std::vector<Waiter> waiters = std::move(fetch.waiters);
        End(fetch);
        if (!isSlice)
        {
            m_context.store.Put(object,
                                m_context.directory.GetCatalogue().Size(object),
                                copy,
                                ObjectStore::Arrival::FETCHED);
        }
        for (Waiter& waiter : waiters)
        {
            if (isSlice)
            {
                ResumeSlices(object, copy, std::move(waiter));
            }
            else if (!waiter.isPrefetch)
            {
                m_hooks.sendStored(object, copy, waiter);
            }
        }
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
    else if (cause != Outcome::NOT_FOUND && fetch.originFailures < m_settings.retries)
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
        m_context.totals.misses += waiter.version || waiter.isPrefetch ? 0 : 1;
        waiter.version ? waiter.reply.Abort() : waiter.reply.Send(HttpMessage::Response(status()));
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
