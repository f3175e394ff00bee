// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CONTENT_SERVER_H
#define CDN_CONTENT_SERVER_H

#include "ns3/cdn-object-fields.h"
#include "ns3/cdn-server.h"

#include <deque>
#include <map>
#include <unordered_map>

namespace ns3::cdn
{

/// A server that hands out copies of objects, and keeps them fresh: an origin or a surrogate.
///
/// It remembers the surrogates that took a copy from it (its holders), and sends them a push or
/// an invalidation for each change. Each of them forwards it to its own holders.
class ContentServer : public Server
{
  public:
    enum Freshness
    {
        NEVER_REFRESH,
        PUSH,
        INVALIDATE,
        MAX_AGE,
    };

    /// A surrogate adds this field to a GET whose answer it may keep.
    static constexpr std::string_view KEEPS_COPY = HttpMessage::KEEPS_COPY;
    static constexpr std::string_view SERVED_BY = HttpMessage::SERVED_BY;

    static TypeId GetTypeId();

    /// Whether any push or invalidation is waiting or under way.
    bool IsPublishing() const;

  protected:
    enum class Notice : uint8_t
    {
        INVALIDATION, ///< DELETE
        UPDATE,       ///< PUT of a new version
        LOAD,         ///< PUT of a first copy
    };

    /// Answers from this server's own store, honouring If-None-Match and Range.
    /// \param freshUntil, maxAge as in DescribeCopy
    /// \param isRevalidated whether the copy had expired, and has just been confirmed
    void SendStored(ObjectId object,
                    ObjectVersion version,
                    const Time& freshUntil,
                    const HttpMessage& request,
                    const HttpReply& reply,
                    std::optional<uint32_t> maxAge = {},
                    bool isRevalidated = false);
    /// The fields that describe a copy, in a response or a PUT.
    /// \param freshUntil Time::Max() for a copy that does not expire
    /// \param maxAge the copy's whole life in seconds; without it, that life begins now
    static void DescribeCopy(HttpMessage& message,
                             ObjectVersion version,
                             const Time& freshUntil,
                             std::optional<uint32_t> maxAge = {});
    /// Remembers the asker as a holder if the request says so, and gives its index if it did.
    std::optional<uint32_t> NoteTaker(ObjectId object,
                                      const HttpMessage& request,
                                      const HttpReply& reply);
    /// A subscriber is pushed every version, whatever the Freshness attribute says.
    void AddHolder(ObjectId object, uint32_t surrogate, bool subscriber);
    /// Whether the Freshness attribute is one under which holders are told of changes.
    bool NotifiesHolders() const;
    bool HasHolders(ObjectId object) const;
    /// Tells the holders of a new version. Without its body they can only be invalidated.
    void Publish(ObjectId object, ObjectVersion version, bool haveBody);
    /// Queues a push or an invalidation for one surrogate.
    void Tell(uint32_t surrogate, Notice notice, ObjectId object, ObjectVersion version);
    /// When a copy that its origin hands out now expires.
    Time FreshUntilFromNow() const;
    /// The life of such a copy in seconds, if it expires.
    std::optional<uint32_t> GetMaxAge() const;

    /// The last waiting push or invalidation has ended.
    virtual void OnPublished()
    {
    }

    void OnDown(Ending ending) override;

  private:
    struct Holder
    {
        uint32_t surrogate;
        bool subscriber;
        bool tookCopy; ///< since the last push, so that a 410 to that push is out of date
    };

    struct Message
    {
        Notice notice;
        ObjectVersion version;
    };

    /// The messages for one surrogate. A newer one replaces a waiting one for the same object.
    struct Outbox
    {
        std::deque<ObjectId> order;
        std::unordered_map<ObjectId, Message> waiting;
        std::vector<ObjectId> underWay;
    };

    void SendQueued(uint32_t surrogate);
    void SendNotice(uint32_t surrogate, ObjectId object, Message message, uint32_t failures);
    void GiveUp(uint32_t surrogate, ObjectId object);
    void CountTraffic(ObjectId object, Notice notice, uint64_t bytes);
    bool IsSubscriber(ObjectId object, uint32_t surrogate) const;
    void ForgetHolder(ObjectId object, uint32_t surrogate);

    Freshness m_freshness = NEVER_REFRESH;
    uint32_t m_maxAge = 0;
    uint32_t m_pushConnections = 0;
    std::unordered_map<ObjectId, std::vector<Holder>> m_holders;
    std::map<uint32_t, Outbox> m_outboxes;
};

} // namespace ns3::cdn

#endif // CDN_CONTENT_SERVER_H
