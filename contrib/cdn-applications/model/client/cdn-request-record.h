// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REQUEST_RECORD_H
#define CDN_REQUEST_RECORD_H

#include "ns3/cdn-directory.h"
#include "ns3/cdn-object-fields.h"
#include "ns3/cdn-outcome.h"
#include "ns3/nstime.h"

#include <optional>

namespace ns3::cdn
{

/// How one request went. The facts about a response are those of the last attempt.
struct RequestRecord
{
    /// From the issue to the last byte, or to giving up.
    Time ResponseTime() const
    {
        return finished - issued;
    }

    /// Whether the store of the first surrogate that the request reached answered it.
    bool IsHit() const
    {
        return outcome == Outcome::OK && firstSurrogate && servedBy == firstSurrogate;
    }

    /// A hit that cost a round trip upstream.
    bool IsRevalidatedHit() const
    {
        return revalidated && IsHit();
    }

    uint64_t id = 0;
    HostId client{};
    ObjectId object = 0;
    Time issued;
    std::optional<Time> firstByte;
    Time finished;
    Outcome outcome = Outcome::UNFINISHED;
    uint32_t attempts = 0;
    uint64_t bytes = 0; ///< Of the body.
    ObjectVersion version = 0;
    std::optional<HostId> firstSurrogate; ///< The first that received the request.
    std::optional<HostId> servedBy;       ///< Whose store the body came from.
    std::optional<double> hops;           ///< Along the way that the body took.
    bool stale = false;                   ///< The body was older than originVersion.
    /// The origin's when the request was issued. A client cannot know this or the next, so
    /// WorkloadPlayer hands them to it.
    ObjectVersion originVersion = 0;
    bool warmUp = false; ///< Issued within the player's WarmUp.
    /// The server that was asked had its expired copy confirmed before it answered.
    bool revalidated = false;
    bool uncacheable = false; ///< As the workload's Request says.
};

} // namespace ns3::cdn

#endif // CDN_REQUEST_RECORD_H
