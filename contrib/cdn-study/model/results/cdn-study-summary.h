// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STUDY_SUMMARY_H
#define CDN_STUDY_SUMMARY_H

#include "ns3/cdn-database.h"

namespace ns3::cdn
{

/// "top-hot at cdn.capacity=5%, replication 2", without the parts that are empty.
std::string NameRun(const std::string& policy, const std::string& point, const Value& replication);

/// Whether the study has several points or several replications.
bool IsSweep(const Database& database);

/// The swept keys, in the order of the scenario.
std::vector<std::string> SweptKeys(const Database& database);

/// What output.metrics names.
std::vector<std::string> ExtraMetrics(const Database& database);

/// The metrics worth a column: the usual ones for the kind of study that any run has, and those
/// that output.metrics names.
std::vector<std::string> HeadlineMetrics(const Database& database);

/// A record for each planned run, with its status, swept keys and metrics.
std::vector<Value> ListRuns(const Database& database);

/// The headline metrics side by side: of each run or, in a sweep, as means with their intervals.
std::vector<Value> ComparisonTable(const Database& database);

/// The distinct messages of the table "warnings" or "notes", each with the runs it concerns.
std::vector<std::string> ListMessages(const Database& database, const std::string& table);

/// A sentence for each run that is not complete.
std::vector<std::string> ListMissing(const Database& database);

/// The rows of a feature's table, each under the name of its run; none in a sweep, or if
/// it has more than `most`.
std::vector<Value> ShortFeatureTable(const Database& database,
                                     const std::string& table,
                                     int64_t most);

/// What a command prints with --json.
Value SummariseStudy(const Database& database);

} // namespace ns3::cdn

#endif // CDN_STUDY_SUMMARY_H
