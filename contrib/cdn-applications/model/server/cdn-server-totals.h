// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SERVER_TOTALS_H
#define CDN_SERVER_TOTALS_H

#include <array>
#include <cstdint>
#include <utility>

namespace ns3::cdn
{

/// What a server has done since the start. A count that does not apply to its role stays 0.
struct ServerTotals
{
    uint64_t requests = 0;  ///< GETs for objects, from clients and surrogates, refused ones too.
    uint64_t hits = 0;      ///< Answered from its own store.
    uint64_t misses = 0;    ///< Answered from another's, or not at all for want of a source.
    uint64_t coalesced = 0; ///< Requests that joined a fetch already under way.
    uint64_t revalidations = 0;  ///< Conditional GETs of its own that were answered 304.
    uint64_t rejected = 0;       ///< Answered 503 for its own limits.
    uint64_t malformed = 0;      ///< Messages of any protocol that it could not read.
    uint64_t sentBytes = 0;      ///< Bodies given to TCP in answer to GETs for objects.
    uint64_t fetchedBytes = 0;   ///< Bodies received in answer to its own.
    uint64_t loadBytes = 0;      ///< Bodies pushed to fill the surrogates at the start.
    uint64_t updateBytes = 0;    ///< Bodies pushed as new versions.
    uint64_t freshnessBytes = 0; ///< All HTTP of updates, invalidations, subscriptions and 304s.
    uint64_t undelivered = 0; ///< Pushes and invalidations that it gave up on, or lost in failing.
    uint64_t digestBytes = 0; ///< All HTTP of the digests that it sent.
    uint64_t falseHits = 0;   ///< Peers asked for an object that they turned out not to hold.
    uint64_t icpQueries = 0;  ///< Sent.
    uint64_t lookups = 0;     ///< DNS queries and HTTP redirections answered.
    uint64_t revalidatedHits = 0; ///< Those of the hits that waited for a 304.
    uint64_t notModified = 0;     ///< Conditional GETs that it answered 304.
};

/// Each count with its name in results.
inline constexpr std::array<std::pair<const char*, uint64_t ServerTotals::*>, 19> SERVER_COUNTS{{
    {"requests", &ServerTotals::requests},
    {"hits", &ServerTotals::hits},
    {"misses", &ServerTotals::misses},
    {"coalesced", &ServerTotals::coalesced},
    {"revalidations", &ServerTotals::revalidations},
    {"rejected", &ServerTotals::rejected},
    {"malformed", &ServerTotals::malformed},
    {"sent_bytes", &ServerTotals::sentBytes},
    {"fetched_bytes", &ServerTotals::fetchedBytes},
    {"load_bytes", &ServerTotals::loadBytes},
    {"update_bytes", &ServerTotals::updateBytes},
    {"freshness_bytes", &ServerTotals::freshnessBytes},
    {"undelivered", &ServerTotals::undelivered},
    {"digest_bytes", &ServerTotals::digestBytes},
    {"false_hits", &ServerTotals::falseHits},
    {"icp_queries", &ServerTotals::icpQueries},
    {"lookups", &ServerTotals::lookups},
    {"revalidated_hits", &ServerTotals::revalidatedHits},
    {"not_modified", &ServerTotals::notModified},
}};

} // namespace ns3::cdn

#endif // CDN_SERVER_TOTALS_H
