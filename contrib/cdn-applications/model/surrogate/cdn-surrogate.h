// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SURROGATE_H
#define CDN_SURROGATE_H

#include "ns3/cdn-content-server.h"
#include "ns3/cdn-digest.h"
#include "ns3/cdn-object-store.h"

#include <map>

namespace ns3::cdn
{

class Fetcher;
class PeerFinder;
class SliceStore;

/// A server that answers from its store, and otherwise fetches the object along the directory's
/// miss route and relays the bytes as they arrive. It keeps what it fetched only if it has a cache
/// or the object was placed on it. With a SliceSize, it fetches and caches larger objects in
/// slices.
class Surrogate : public ContentServer
{
  public:
    using RequestTracedCallback = void (*)(ObjectId object, bool hit);
    using ObjectTracedCallback = void (*)(ObjectId object);
    using FetchTracedCallback = void (*)(ObjectId object, HostId source);
    /// Whether another surrogate holds an object, or the slice with that id, at this instant.
    using IdealDirectory = std::function<bool(uint32_t surrogate, ObjectId object)>;

    static constexpr std::string_view HEALTH_PATH = "/health";
    static constexpr std::string_view REPORT_PATH = "/report";
    /// In the answer to a probe and in a report: GetLoad().
    static constexpr std::string_view LOAD_FIELD = HttpMessage::LOAD;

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
    /// Whether a request for all of the object would be answered from the store now.
    bool Holds(ObjectId object) const;
    /// Offers a copy that arrived by other means, and says whether it is now held. Its origin is
    /// told, where freshness depends on the origin knowing who has a copy.
    bool Store(ObjectId object, ObjectVersion version);
    /// Fetches the object as for a request, unless it is held, is on its way or cannot be kept.
    void Prefetch(ObjectId object);
    /// Loses every copy. Placed objects come back as they are requested.
    void Empty();
    /// The room reserved for placed objects, and what the cache holds.
    uint64_t GetUsedBytes() const;

    int64_t AssignStreams(int64_t stream) override;

  private:
    friend class PlacementAgent; // changes what is placed in m_store, and heeds m_passedOn

    void OnUp() override;
    void OnDown(Ending ending) override;
    void DoDispose() override;
    void ServeObject(ObjectId object, const HttpMessage& request, const HttpReply& reply) override;
    std::optional<ObjectVersion> FindHeldVersion(ObjectId object) const override;
    void ServeOther(const HttpMessage& request, const HttpReply& reply) override;

    /// A push or an invalidation. Gives the status of the answer.
    unsigned ReceiveNotice(ObjectId object, const HttpMessage& request);
    void AnnounceCopies();
    void SendHoldings(std::string_view path, const std::vector<ObjectId>& objects);
    void PostToOrigin(uint32_t origin, const HttpMessage& request, uint32_t failures);
    void SendReport();

    Time m_digestInterval;
    uint32_t m_digestBits = 0;
    Time m_icpTimeout;
    Time m_deadPeerTimeout;
    Time m_reportInterval;
    uint64_t m_sliceSize = 0;
    bool m_sharesFetches = true;

    ObjectStore m_store;
    std::unique_ptr<SliceStore> m_slices;
    std::unique_ptr<PeerFinder> m_peers;
    std::unique_ptr<Fetcher> m_fetcher;
    std::vector<ObjectId> m_subscriptions;
    std::vector<ObjectId> m_unannounced; ///< given to Store, and not yet known to their origins
    std::unordered_map<ObjectId, ObjectVersion> m_passedOn; ///< the latest version told to holders
    Alarm m_announceAlarm;
    Alarm m_reportAlarm;
    TracedCallback<ObjectId> m_hitTrace;
    TracedCallback<ObjectId> m_missTrace;
    TracedCallback<ObjectId, HostId> m_fetchTrace;
    TracedCallback<ObjectId, bool> m_requestTrace;
};

} // namespace ns3::cdn

#endif // CDN_SURROGATE_H
