// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REQUEST_SUMMARY_H
#define CDN_REQUEST_SUMMARY_H

#include <optional>

namespace ns3::cdn
{

class Database;
class Recorder;

struct SummaryOptions
{
    std::optional<double> intervalS; ///< of the time series; chosen to suit the run if absent
    bool hasCaches{false};
};

/// Derives a run's figures, distributions, time series and warnings from its rows. `database`
/// holds this run alone.
void SummariseRequests(Database& database, Recorder& recorder, const SummaryOptions& options);

} // namespace ns3::cdn

#endif // CDN_REQUEST_SUMMARY_H
