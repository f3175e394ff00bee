// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMPARISON_H
#define CDN_COMPARISON_H

#include "ns3/cdn-database.h"

namespace ns3::cdn
{

/// A policy that fails requests can answer the rest quickly, so one whose availability is further
/// than this below the highest cannot win.
constexpr double TOLERATED_UNAVAILABILITY = 0.01;

/// Fills the tables `estimates` and `differences` from the complete runs. The intervals of a
/// point's differences hold together.
void CompareRuns(Database& database);

/// What ranks the policies, lowest first: "mean_response_s", "waiting_s" with video, or "cost" in a
/// study that simulates nothing.
std::string RankingMetric(const Database& database);

/// A record for each point at which policies were compared: point, best, runner_up, won_on (a
/// metric; nothing in a tie), advantage (a share of the runner-up's mean), the paired difference
/// with its low and high, paired_by, pairs, and significant (nothing without an interval).
std::vector<Value> ListWinners(const Database& database);

/// Sentences on which policy won, by how much, whether that is significant, and what becomes of a
/// winner that saw the measured requests when it does not.
std::string StateVerdict(const Database& database);

} // namespace ns3::cdn

#endif // CDN_COMPARISON_H
