// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FETCHER_H
#define CDN_FETCHER_H

#include "cdn-peer-finder.h"

#include "ns3/cdn-http-server.h"

namespace ns3::cdn
{

/// Fetches what a surrogate misses: it chooses a source, relays the bytes to all who wait for them,
/// stores the copy, and falls back when a source fails. It lives while its surrogate is up.
class Fetcher
{
  public:
    struct Waiter
    {
        HttpMessage request;
        HttpReply reply;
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

    /// \param retries how often the origin is asked again
    Fetcher(const SurrogateContext& context, PeerFinder& peers, uint32_t retries, Hooks hooks);

    /// Starts a fetch, or joins the one that is under way.
    void Add(ObjectId object, Waiter waiter);
    /// From now on an earlier version is relayed but not kept. Says whether a fetch is under way.
    bool NoteVersion(ObjectId object, ObjectVersion version);

  private:
    /// One upstream transfer, shared by all the requests that wait for it.
    struct Fetch
    {
        ObjectId object = 0;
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
        /// Its copy expired or changed on the way, so it goes on only for the waiters that it has.
        bool isOutdated = false;
        bool parentFailed = false;
        uint32_t originFailures = 0;
    };

    /// The fetch that is not outdated; null if there is none.
    Fetch* FindCurrent(ObjectId object);
    void Join(Fetch& fetch, Waiter waiter);
    void AskUpward(Fetch& fetch);
    void Ask(Fetch& fetch, HostId source, bool onlyIfCached);
    void ReceiveHead(Fetch& fetch, const HttpMessage& head);
    void ReceiveBody(Fetch& fetch, uint64_t bytes);
    void EndAttempt(Fetch& fetch, const HttpResult& result);
    void AcceptHead(Fetch& fetch, const HttpMessage& head, ObjectVersion version) const;
    /// Answers 304 if the waiter has the version that is arriving, and says whether it did.
    bool Confirm(const Fetch& fetch, const Waiter& waiter);
    void ConfirmWaiters(Fetch& fetch);
    void Relay(const Fetch& fetch, const Waiter& waiter);
    void Complete(Fetch& fetch);
    void Revalidated(Fetch& fetch, const HttpMessage& head);
    void SourceFailed(Fetch& fetch, Outcome cause);
    void Abandon(Fetch& fetch, Outcome cause);
    void End(const Fetch& fetch);

    SurrogateContext m_context;
    PeerFinder& m_peers;
    uint32_t m_retries;
    Hooks m_hooks;
    std::unordered_multimap<ObjectId, Fetch> m_fetches;
};

} // namespace ns3::cdn

#endif // CDN_FETCHER_H
