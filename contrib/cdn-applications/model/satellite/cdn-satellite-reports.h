// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_REPORTS_H
#define CDN_SATELLITE_REPORTS_H

#include <cstdint>
#include <optional>

namespace ns3::cdn
{

/// What a distributor did for one period. Under the on-demand scheme, the selection is the misses
/// that it acted on.
struct DistributorReport
{
    uint32_t period{0};
    bool finished{true}; ///< false if the distributor stopped before its broadcast ended
    uint32_t profiles{0};
    uint32_t unsatisfied{0}; ///< subscribers whose quality no selection was found for
    uint64_t selectedObjects{0};
    uint64_t selectedBytes{0};
    uint64_t sentObjects{0};
    uint64_t overflowObjects{0}; ///< selected, but there was no time to send them
    uint64_t failedObjects{0};   ///< selected, but their origin did not give them
    uint64_t pulledBytes{0};     ///< bodies from the origins
    uint64_t airBytes{0};        ///< IP bytes on the satellite link
    uint64_t refused{0};         ///< requests that were malformed, late or from a stranger
};

/// What a subscriber got in one period. Useful and discarded bytes together are all the symbols
/// that it received, repair symbols included.
struct SubscriberReport
{
    uint32_t period{0};
    bool finished{true}; ///< false if the subscriber stopped before the broadcast and repair ended
    uint64_t profileObjects{0};
    /// The share of the profile that was selected. Absent without a profile, or an answer to it.
    std::optional<double> promisedCoverage;
    /// The share that came whole, or that needed no repair because the surrogate had a fresh copy.
    std::optional<double> deliveredCoverage;
    uint64_t usefulBytes{0};    ///< of objects that it wanted
    uint64_t discardedBytes{0}; ///< of the others
    uint64_t repairBytes{0};    ///< fetched on the ground
    /// The first hit on each copy that came when the surrogate had no fresh one.
    uint64_t savedBytes{0};
    uint64_t blocks{0};          ///< of the profile's objects that were sent
    uint64_t lostBlocks{0};      ///< of those, the ones that coding did not restore
    uint64_t malformed{0};       ///< packets and answers that it could not use
    uint64_t unstoredObjects{0}; ///< that came whole and did not fit in the cache
};

} // namespace ns3::cdn

#endif // CDN_SATELLITE_REPORTS_H
