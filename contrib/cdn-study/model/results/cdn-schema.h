// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SCHEMA_H
#define CDN_SCHEMA_H

#include "ns3/cdn-database.h"

namespace ns3::cdn
{

/// Makes the tables and views of results.db, which doc/results.md describes, in a new file.
void CreateSchema(Database& database);

/// Opens a results.db. One of an older schema is migrated for writing, and is only shown as current
/// for reading. Throws InputError if it is missing or of a later schema.
Database OpenResults(const std::string& path, Database::Mode mode);

/// For CompareRuns(), whose tables are temporary if the file is older or cannot be written.
Database OpenResultsToCompare(const std::string& path);

/// The tables whose rows belong to runs, in "main" or in an attached schema.
std::vector<std::string> TablesOfRuns(const Database& database, const std::string& schema);

/// The tables that features have made for themselves with Recorder::AddRow().
std::vector<std::string> FeatureTables(const Database& database);

/// Those of them that a command prints: not `viewings`, which the comparison sums up.
std::vector<std::string> PrintedFeatureTables(const Database& database);

/// Copies runs, with their rows in every table, from another results file. Each pair is an id
/// there and an id here, where that run has no rows yet. Either all of it happens or nothing.
/// The order of the rows does not depend on the order in which runs are copied.
void CopyRuns(Database& target,
              const std::string& sourcePath,
              const std::vector<std::pair<int64_t, int64_t>>& ids);

/// Removes runs with their rows in every table.
void RemoveRuns(Database& database, const std::vector<int64_t>& ids);

} // namespace ns3::cdn

#endif // CDN_SCHEMA_H
