// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_MESSAGES_H
#define CDN_SATELLITE_MESSAGES_H

#include "ns3/cdn-erasure-code.h"
#include "ns3/cdn-multicast-problem.h"
#include "ns3/cdn-object-fields.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// What subscribers and the distributor tell each other on the ground, as plain-text bodies of HTTP
// POST requests and their responses. Lines hold decimal numbers, and an object is its id in the
// catalogue. Each parser takes text from anyone, and gives nothing unless all of it is in order.

namespace ns3::cdn
{

constexpr std::string_view PROFILE_PATH = "/profile";
constexpr std::string_view REPAIR_PATH = "/repair";
constexpr std::string_view MISS_PATH = "/miss";

/// "PERIOD QUALITY", then "OBJECT REQUESTS" for each object.
struct ProfileMessage
{
    uint32_t period{0};
    double quality{0};
    std::vector<Interest> interests;
};

std::string FormatProfile(const ProfileMessage& profile);
std::optional<ProfileMessage> ParseProfile(std::string_view text, const Catalogue& catalogue);

/// The answer to a profile, given when the broadcast is over: "SYMBOL-BYTES BLOCK-SYMBOLS", then
/// "OBJECT VERSION" for each selected object of the profile, or "OBJECT" if it was not sent.
struct Manifest
{
    struct Entry
    {
        ObjectId object;
        std::optional<ObjectVersion> sentVersion;
    };

    uint16_t symbolBytes{0};
    uint16_t maxSourceSymbols{0};
    std::vector<Entry> entries;
};

std::string FormatManifest(const Manifest& manifest);
std::optional<Manifest> ParseManifest(std::string_view text, const Catalogue& catalogue);

/// A line of a repair request, "OBJECT BLOCK SYMBOLS". Any symbols will do, so none is named.
struct BlockRepair
{
    ObjectId object;
    uint32_t block;
    uint16_t symbols;

    uint64_t CountBytes(const BlockLayout& layout) const;
};

std::string FormatRepairs(const std::vector<BlockRepair>& repairs);

/// The size of the body that answers a repair request. Lines must ascend by object and block, so
/// that none is repeated. `coding` gives all but the object's size.
std::optional<uint64_t> MeasureRepairs(std::string_view text,
                                       const Catalogue& catalogue,
                                       BlockLayout coding);

/// A miss report is "OBJECT".
std::optional<ObjectId> ParseMiss(std::string_view text, const Catalogue& catalogue);

} // namespace ns3::cdn

#endif // CDN_SATELLITE_MESSAGES_H
