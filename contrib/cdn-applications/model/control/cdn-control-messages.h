// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CONTROL_MESSAGES_H
#define CDN_CONTROL_MESSAGES_H

#include "ns3/cdn-demand.h"
#include "ns3/cdn-http-message.h"
#include "ns3/nstime.h"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

// The bodies of the POSTs by which placements change, as big-endian numbers. A Parse gives nothing
// for a body that is cut short or too long, or that names an unknown object or store.

HttpMessage ControlRequest(std::string_view path, std::string body);
HttpMessage ControlResponse(std::string body);

/// A request for counts or links says which answer its sender last received.
std::string FormatSerial(uint64_t serial);
std::optional<uint64_t> ParseSerial(std::string_view body);

/// A surrogate's answer to the controller: the counts that are not yet acknowledged.
struct CountReport
{
    static constexpr std::string_view PATH = "/placement/counts";

    std::string Format() const;
    static std::optional<CountReport> Parse(std::string_view body,
                                            uint32_t storeCount,
                                            uint32_t objectCount);

    uint64_t serial = 0;
    /// By the store that is nearest to the client, and the object.
    std::map<std::pair<StoreId, ObjectId>, uint32_t> counts;
};

/// From the controller to a surrogate. It names all that is wanted, so it replaces any before it.
struct PlacementOrder
{
    static constexpr std::string_view PATH = "/placement/order";

    std::string Format() const;
    static std::optional<PlacementOrder> Parse(std::string_view body, uint32_t objectCount);

    uint32_t epoch = 0;
    Time deadline;                ///< no transfer begins from then on
    uint64_t capacity = 0;        ///< the bytes of room for placed objects
    uint64_t allowance = 0;       ///< the bytes that may be fetched
    std::vector<ObjectId> wanted; ///< in the order in which to fetch those that are lacking
    std::vector<ObjectId> drops;  ///< in the order in which to give them up
};

/// From a surrogate to those who route by placement. A body is any number of these, in order.
struct HoldingChange
{
    static constexpr std::string_view PATH = "/placement/changes";

    std::string Format() const;
    /// What a surrogate holds after the changes in `body`.
    static std::optional<std::vector<ObjectId>> Apply(std::string_view body,
                                                      const std::vector<ObjectId>& held,
                                                      uint32_t objectCount);

    ObjectId object;
    bool isHeld;
};

/// The origin's answer to the controller: the pages whose links have changed, with their links.
struct LinkReport
{
    static constexpr std::string_view PATH = "/placement/links";

    std::string Format() const;
    static std::optional<LinkReport> Parse(std::string_view body, uint32_t pageCount);

    uint64_t serial = 0; ///< the workload's time of these links, in nanoseconds
    std::map<ObjectId, std::vector<ObjectId>> links;
};

} // namespace ns3::cdn

#endif // CDN_CONTROL_MESSAGES_H
