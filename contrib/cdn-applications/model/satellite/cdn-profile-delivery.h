// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PROFILE_DELIVERY_H
#define CDN_PROFILE_DELIVERY_H

#include "ns3/cdn-alc-header.h"
#include "ns3/cdn-satellite-messages.h"
#include "ns3/cdn-satellite-reports.h"

#include <map>
#include <optional>
#include <vector>

namespace ns3::cdn
{

/// What has arrived of one transmission of one object.
class Reception
{
  public:
    /// `any` describes the transmission, and is not added.
    explicit Reception(const AlcSymbol& any);

    bool Includes(const AlcSymbol& symbol) const;
    /// Says whether this is the symbol that completes the object.
    bool Add(const AlcSymbol& symbol);
    std::vector<BlockRepair> ListLostBlocks() const;

  private:
    AlcSymbol m_any;
    ErasureDecoder m_decoder;
};

/// How far one subscriber's profile has been promised and delivered in one period.
class ProfileDelivery
{
  public:
    enum class Arrival : uint8_t
    {
        UNWANTED,
        CONFLICTING, ///< with the version or coding of an earlier packet
        WANTED,
        COMPLETING,
    };

    explicit ProfileDelivery(const std::vector<Interest>& profile = {});

    Arrival Receive(const AlcSymbol& symbol);
    /// Refuses a manifest that lists an object outside the profile.
    bool AcceptPromise(const Manifest& manifest);
    /// What is missing of the transmission, of an object in the profile, that `any` describes.
    std::vector<BlockRepair> ListLostBlocks(const AlcSymbol& any) const;
    void MarkDelivered(ObjectId object);

    /// Fills in the size of the profile and its coverages.
    void Summarise(SubscriberReport& report) const;

  private:
    struct Wish
    {
        uint64_t weight;
        bool isPromised{false};
        bool isDelivered{false};
        std::optional<Reception> reception{};
    };

    std::map<ObjectId, Wish> m_wishes;
    bool m_hasPromise{false};
};

} // namespace ns3::cdn

#endif // CDN_PROFILE_DELIVERY_H
