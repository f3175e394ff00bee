// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SCHEMA_H
#define CDN_SCHEMA_H

#include "ns3/cdn-database.h"

namespace ns3::cdn
{

/// Makes the tables and views of results.db, which doc/results.md describes, in a new file.
void CreateSchema(Database& database);

/// Opens a results.db. Throws InputError if it is missing or not of this schema version.
Database OpenResults(const std::string& path, Database::Mode mode);

/// Copies runs, with their rows in every table, from another results file, and replaces those of
/// the same ids. Each pair is an id there and an id here. Either all of it happens or nothing.
/// The order of the rows does not depend on the order in which runs are copied.
void CopyRuns(Database& target,
              const std::string& sourcePath,
              const std::vector<std::pair<int64_t, int64_t>>& ids);

/// Removes the runs that are not complete, with their rows.
void RemoveIncompleteRuns(Database& database);

} // namespace ns3::cdn

#endif // CDN_SCHEMA_H
