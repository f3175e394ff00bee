// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SURROGATE_H
#define CDN_SURROGATE_H

#include "ns3/cdn-content-server.h"
#include "ns3/cdn-digest.h"
#include "ns3/cdn-object-store.h"

#include <map>

namespace ns3::cdn
{

class IcpAgent;

/// A server that answers from its store, and otherwise fetches the object along the directory's
/// miss route and relays the bytes as they arrive. It keeps what it fetched only if it has a cache
/// or the object was placed on it.
class Surrogate : public ContentServer
{
  public:
    using RequestTracedCallback = void (*)(ObjectId object, bool hit);
    /// Whether another surrogate holds an object at this instant.
    using IdealDirectory = std::function<bool(uint32_t surrogate, ObjectId object)>;

    static constexpr std::string_view HEALTH_PATH = "/health";
    static constexpr std::string_view REPORT_PATH = "/report";
    /// In the answer to a probe and in a report: GetLoad().
    static constexpr std::string_view LOAD_FIELD = "X-Cdn-Load";

    static TypeId GetTypeId();
    Surrogate();
    ~Surrogate() override;

    // Before the start.

    /// Reserves room for these objects and, if `preloaded`, holds their first versions.
    void Place(const std::vector<ObjectId>& objects, bool preloaded);
    /// As Place, and asks their origins to push every new version.
    void Subscribe(const std::vector<ObjectId>& objects, bool preloaded);
    void SetCache(Ptr<Cache> cache);
    /// The baseline that takes the place of digests, at no cost.
    void SetIdealDirectory(IdealDirectory directory);

    // At any time.

    Ptr<Cache> GetCache() const;
    /// Whether a request would be answered from the store now.
    bool Holds(ObjectId object) const;
    /// Offers a copy that arrived by other means, and says whether it is now held. Its origin is
    /// told, where freshness depends on the origin knowing who has a copy.
    bool Store(ObjectId object, ObjectVersion version);
    /// Loses every copy. Placed objects come back as they are requested.
    void Empty();
    uint64_t GetUsedBytes() const;

    int64_t AssignStreams(int64_t stream) override;

  private:
    struct Waiter
    {
        HttpMessage request;
        HttpReply reply;
    };

    /// One upstream transfer, shared by all the requests that wait for it.
    struct Fetch
    {
        ObjectId object = 0;
        std::vector<Waiter> waiters;
        std::optional<StoredCopy> expired; ///< the copy to revalidate
        std::optional<HttpMessage> head;   ///< for the waiters, once a source has begun to send
        StoredCopy arriving{};
        uint64_t received = 0;
        ObjectVersion latest = 0; ///< announced meanwhile; an earlier one is relayed but not kept
        bool parentFailed = false;
        uint32_t originFailures = 0;
    };

    void OnUp() override;
    void OnDown(Ending ending) override;
    void DoDispose() override;
    void ServeObject(ObjectId object, const HttpMessage& request, const HttpReply& reply) override;
    void ServeOther(const HttpMessage& request, const HttpReply& reply) override;

    // cdn-surrogate-fetch.cc: the way of a miss.
    void Miss(ObjectId object, Waiter waiter);
    void ChooseSource(Fetch& fetch);
    void AskNearestHolder(Fetch& fetch);
    void AskUpward(Fetch& fetch);
    void Ask(Fetch& fetch, HostId source, bool onlyIfCached);
    void ReceiveHead(Fetch& fetch, const HttpMessage& head, const Time& askedAt);
    void Relay(const Fetch& fetch, const Waiter& waiter);
    void Complete(Fetch& fetch);
    void Revalidated(Fetch& fetch, const StoredCopy& copy);
    void SourceFailed(Fetch& fetch, HostId source, Outcome cause);
    void Abandon(Fetch& fetch, Outcome cause);

    // cdn-surrogate-control.cc: messages that carry no requested object.
    unsigned ReceiveNotice(ObjectId object, const HttpMessage& request);
    unsigned ReceiveDigest(uint32_t peer, const HttpMessage& request);
    void AnnounceCopies();
    void SendHoldings(std::string_view path, const std::vector<ObjectId>& objects);
    void PostToOrigin(uint32_t origin, const HttpMessage& request, uint32_t failures);
    void SendDigests();
    void SendReport();

    static StoredCopy CopyIn(const HttpMessage& message, ObjectVersion version, const Time& since);

    Time m_digestInterval;
    uint32_t m_digestBits = 0;
    Time m_icpTimeout;
    Time m_reportInterval;

    ObjectStore m_store;
    std::vector<ObjectId> m_subscriptions;
    std::vector<ObjectId> m_unannounced; ///< given to Store, and not yet known to their origins
    std::unordered_map<ObjectId, Fetch> m_fetches;
    std::unordered_map<ObjectId, ObjectVersion> m_passedOn; ///< the latest version told to holders
    std::unique_ptr<IcpAgent> m_icp;
    IdealDirectory m_idealDirectory;
    std::map<uint32_t, Digest> m_digests;
    Alarm m_announceAlarm;
    Alarm m_digestAlarm;
    Alarm m_reportAlarm;
    TracedCallback<ObjectId, bool> m_requestTrace;
};

} // namespace ns3::cdn

#endif // CDN_SURROGATE_H
