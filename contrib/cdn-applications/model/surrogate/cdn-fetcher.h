// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FETCHER_H
#define CDN_FETCHER_H

#include "cdn-peer-finder.h"

#include "ns3/cdn-http-server.h"

namespace ns3::cdn
{

/// Fetches what a surrogate misses: it chooses a source, relays the bytes to all who wait for them,
/// stores the copy, and falls back when a source fails. It lives while its surrogate is up.
///
/// It also answers every request for a sliced object, from one slice after the other. Each comes
/// from the store or from a fetch, which all requests that reach that slice share.
class Fetcher
{
  public:
    struct Waiter
    {
        HttpMessage request;
        HttpReply reply;
        bool isPrefetch = false; ///< Its slices are fetched although nobody wants the reply.

        // The fetcher's own:
        uint64_t next = 0; ///< The first byte of the object that is still to be sent.
        uint64_t end = 0;
        std::optional<ObjectVersion> version = {}; ///< Of the response, once it has begun.
        /// The last bytes of the slices that were held when the response began, in descending
        /// order. They are sent even if they have been evicted since, as from an open file.
        std::vector<uint64_t> heldSlices = {};
    };

    /// What the surrogate does for its fetcher.
    struct Hooks
    {
        std::function<void(ObjectId object, HostId source)> onFetch;
        /// Before a waiter is sent `head`, for a copy that is arriving. `latest` may be a later
        /// version.
        std::function<void(ObjectId object,
                           const StoredCopy& copy,
                           ObjectVersion latest,
                           const Waiter& waiter,
                           HttpMessage& head)>
            onRelay;
        /// Answers a waiter with a stored copy that its source has confirmed.
        std::function<void(ObjectId object, const StoredCopy& copy, const Waiter& waiter)>
            sendStored;
        /// As CdnApplication::BackOff.
        std::function<void(uint32_t failures, std::function<void()> retry)> backOff;
    };

    struct Settings
    {
        uint32_t retries; ///< How often the origin is asked again.
        bool sharesFetches;
        bool notifiesHolders;
    };

    Fetcher(const SurrogateContext& context, PeerFinder& peers, Settings settings, Hooks hooks);

    /// Starts a fetch, or joins the one that is under way.
    void Add(ObjectId object, Waiter waiter);
    /// The same for nobody, unless a fetch is under way or the object could not be kept.
    void Prefetch(ObjectId object);
    /// From now on an earlier version is relayed but not kept. Says whether a fetch is under way.
    bool NoteVersion(ObjectId object, ObjectVersion version);

  private:
    enum class Extent : uint8_t
    {
        WHOLE,
        SLICE,
        RANGE, ///< Just what was asked for, of an object that cannot be kept.
    };

    /// One upstream transfer, shared by all the requests that wait for it.
    struct Fetch
    {
        ObjectId object = 0;
        Extent extent = Extent::WHOLE;
        ByteRange bytes{};
        bool noStore = false;
        bool askerKeepsCopy = false;
        /// A prefetch passes the cache's admission rule, which counts requests, as a push does.
        ObjectStore::Arrival arrival = ObjectStore::Arrival::FETCHED;
        std::vector<Waiter> waiters;
        /// The version to have confirmed: of the expired copy here, or else of the first waiter's.
        std::optional<ObjectVersion> validator;
        HostId source{};
        bool onlyIfCached = false;
        Time askedAt;
        std::optional<HttpMessage> head; ///< for the waiters, once a source has begun to send
        StoredCopy arriving{};
        uint64_t received = 0;
        ObjectVersion latest = 0;
        /// It goes on only for the waiters that it has, and its copy is not kept.
        bool isOutdated = false;
        bool parentFailed = false;
        uint32_t originFailures = 0;
    };

    bool CanKeep(ObjectId object) const;
    /// Whether the source is asked to count this surrogate as a holder.
    bool AsksAsHolder(const Fetch& fetch) const;
    /// Starts a fetch of these bytes, or joins the one that is under way.
    void Await(ObjectId object, Extent extent, const ByteRange& bytes, Waiter&& waiter);
    Fetch& Open(ObjectId object, Extent extent, const ByteRange& bytes, Waiter&& waiter);
    /// The fetch that is not outdated; null if there is none.
    Fetch* FindCurrent(ObjectId object, const ByteRange& bytes);
    /// The version of the expired copy here, if that has the bytes of the fetch.
    std::optional<ObjectVersion> HeldVersion(const Fetch& fetch) const;
    void Join(Fetch& fetch, Waiter&& waiter);
    void AskUpward(Fetch& fetch);
    void Ask(Fetch& fetch, HostId source, bool onlyIfCached);
    void ReceiveHead(Fetch& fetch, const HttpMessage& head);
    void ReceiveBody(Fetch& fetch, uint64_t bytes);
    void EndAttempt(Fetch& fetch, const HttpResult& result);
    void AcceptHead(Fetch& fetch, const HttpMessage& head, ObjectVersion version) const;
    /// Answers 304 if the waiter has the version that is arriving, and says whether it did.
    bool Confirm(const Fetch& fetch, const Waiter& waiter);
    void ConfirmWaiters(Fetch& fetch);
    /// Sends the waiter what has arrived for it, and says whether it needs no more.
    bool Relay(const Fetch& fetch, Waiter& waiter);
    void RelayToAll(Fetch& fetch);
    void Complete(Fetch& fetch);
    void Revalidated(Fetch& fetch, const HttpMessage& head);
    void SourceFailed(Fetch& fetch, Outcome cause);
    void Abandon(Fetch& fetch, Outcome cause);
    void End(const Fetch& fetch);

    // In cdn-fetcher-slices.cc:
    /// Answers from the stored slices, of which the waiter's first is held and may be served.
    void BeginFromSlices(ObjectId object,
                         const StoredCopy& copy,
                         bool isRevalidated,
                         Waiter&& waiter);
    /// Counts a request for each slice of a response that begins. Gives the bytes that are held,
    /// of those from `heldFrom` on.
    uint64_t LookUpSlices(ObjectId object, Waiter& waiter, uint64_t heldFrom) const;
    /// Moves the waiter past the slices that are at hand, and gives their bytes.
    uint64_t SkipHeldSlices(ObjectId object, Waiter& waiter) const;
    /// Sends the slices that are at hand, and awaits the next.
    void ContinueSlices(ObjectId object, Waiter&& waiter);
    /// Goes on once the slice that the waiter needs has been revalidated.
    void ResumeSlices(ObjectId object, const StoredCopy& copy, Waiter&& waiter);
    void AwaitSlice(ObjectId object, Waiter&& waiter);

    SurrogateContext m_context;
    PeerFinder& m_peers;
    Settings m_settings;
    Hooks m_hooks;
    std::unordered_multimap<ObjectId, Fetch> m_fetches;
};

} // namespace ns3::cdn

#endif // CDN_FETCHER_H
