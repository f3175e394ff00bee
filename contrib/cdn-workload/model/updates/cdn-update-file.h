// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_UPDATE_FILE_H
#define CDN_UPDATE_FILE_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-updates.h"

#include <optional>
#include <vector>

namespace ns3::cdn
{

/// How the dates of a log that is being replayed become simulated times.
struct ReplayClock
{
    int64_t zeroNs; ///< The logged time that is time 0.
    double speedup;
};

/// Reads a table of `time` and `url`, whose header is optional. A time is a duration from time 0,
/// or with a clock a date; changes dated before time 0 are left out. Throws InputError for a URL
/// that the catalogue lacks.
std::vector<Update> ReadUpdates(LineReader& lines,
                                const Catalogue& catalogue,
                                const std::optional<ReplayClock>& clock = std::nullopt);

/// Gives each object the lifetime that the updates suggest: their span over its number of them.
void EstimateLifetimes(Catalogue& catalogue, const std::vector<Update>& updates);

} // namespace ns3::cdn

#endif // CDN_UPDATE_FILE_H
