// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-schema.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <unistd.h>

namespace ns3::cdn
{

namespace
{

constexpr int64_t SCHEMA_VERSION = 2;
constexpr int64_t APPLICATION_ID = 0x6e43444e; // "nCDN"

/// The tables of version 1. What came later is in ADDED_COLUMNS.
constexpr const char* TABLES = R"(
CREATE TABLE study (
  kind TEXT, command TEXT, directory TEXT, scenario_file TEXT, scenario_text TEXT,
  extra_metrics TEXT);
CREATE TABLE points (point TEXT PRIMARY KEY);
CREATE TABLE plan (
  id INTEGER PRIMARY KEY, policy TEXT, point TEXT, replication INTEGER, fingerprint TEXT);
CREATE TABLE runs (
  id INTEGER PRIMARY KEY, policy TEXT NOT NULL,
  status TEXT NOT NULL CHECK (status IN ('running', 'complete', 'interrupted', 'failed')),
  error TEXT, variant TEXT, placement TEXT, point TEXT, replication INTEGER, seed INTEGER,
  scenario TEXT, input_checksums TEXT, version TEXT, ns3_version TEXT, folder TEXT);
CREATE TABLE requests (
  run_id INTEGER NOT NULL, id INTEGER NOT NULL, client TEXT, object TEXT, bytes INTEGER,
  issued_ns INTEGER, first_byte_ns INTEGER, finished_ns INTEGER, outcome TEXT NOT NULL,
  served_by TEXT, hops NUMERIC, first_surrogate TEXT, hit INTEGER, stale INTEGER,
  warm_up INTEGER, attempts INTEGER, PRIMARY KEY (run_id, id)) WITHOUT ROWID;
CREATE TABLE placements (run_id INTEGER NOT NULL, node TEXT, object TEXT);
CREATE TABLE servers (
  run_id INTEGER NOT NULL, node TEXT, router TEXT, requests, hits, misses, coalesced, revalidations,
  rejected, malformed, sent_bytes, fetched_bytes, load_bytes, update_bytes, freshness_bytes,
  undelivered, digest_bytes, false_hits, icp_queries, lookups, stored_bytes);
CREATE TABLE links (
  run_id INTEGER NOT NULL, source TEXT, target TEXT, packets INTEGER, bytes INTEGER,
  drops INTEGER, utilisation REAL);
CREATE TABLE metrics (run_id INTEGER NOT NULL, name TEXT, value, UNIQUE (run_id, name));
CREATE TABLE samples (run_id INTEGER NOT NULL, series TEXT, node TEXT, time_s REAL, value REAL);
CREATE TABLE outcomes (run_id INTEGER NOT NULL, outcome TEXT, requests INTEGER);
CREATE TABLE sources (run_id INTEGER NOT NULL, source TEXT, requests INTEGER, bytes INTEGER);
CREATE TABLE quantiles (run_id INTEGER NOT NULL, share REAL, response_s REAL);
CREATE TABLE warnings (run_id INTEGER NOT NULL, message TEXT);
CREATE TABLE notes (run_id INTEGER NOT NULL, message TEXT);
CREATE TABLE map_routers (run_id INTEGER NOT NULL, router TEXT, x REAL, y REAL, roles TEXT);
CREATE TABLE map_links (run_id INTEGER NOT NULL, source TEXT, target TEXT);
CREATE TABLE communities (
  run_id INTEGER NOT NULL, community INTEGER, pages INTEGER, bytes INTEGER, cohesion REAL,
  top_page TEXT);
CREATE TABLE estimates (
  point TEXT, policy TEXT, metric TEXT, replications INTEGER, mean REAL, low REAL, high REAL);
CREATE TABLE differences (
  point TEXT, policy TEXT, best TEXT, metric TEXT, paired_by TEXT, pairs INTEGER,
  mean REAL, low REAL, high REAL);
)";

struct AddedColumn
{
    int64_t version;
    std::string table;
    std::string name;
    std::string type;
    std::string forOlderRows; ///< an SQL expression
};

/// To add a column, raise SCHEMA_VERSION and list it here. New files and older ones both get it.
const std::vector<AddedColumn> ADDED_COLUMNS{
    {2, "runs", "fidelity", "TEXT", "(SELECT 'packet' FROM study WHERE kind = 'run')"},
    {2, "requests", "fidelity", "TEXT", "'packet'"},
    {2, "requests", "revalidated", "INTEGER", "NULL"},
    {2, "requests", "hit_bytes", "INTEGER", "hit * bytes"},
    {2, "requests", "user", "INTEGER", "NULL"},
    {2, "requests", "page", "INTEGER", "NULL"},
    {2, "quantiles", "page_load_s", "REAL", "NULL"},
};

constexpr const char* VIEWS = R"(
CREATE VIEW summary AS
SELECT runs.id AS run_id, policy, runs.replication, points.*,
  max(value) FILTER (WHERE name = 'requests') AS requests,
  max(value) FILTER (WHERE name = 'availability') AS availability,
  max(value) FILTER (WHERE name = 'mean_response_s') AS mean_response_s,
  max(value) FILTER (WHERE name = 'median_response_s') AS median_response_s,
  max(value) FILTER (WHERE name = 'p95_response_s') AS p95_response_s,
  max(value) FILTER (WHERE name = 'hit_ratio') AS hit_ratio,
  max(value) FILTER (WHERE name = 'mean_hops') AS mean_hops,
  max(value) FILTER (WHERE name = 'origin_bytes') AS origin_bytes,
  max(value) FILTER (WHERE name = 'replica_factor') AS replica_factor,
  max(value) FILTER (WHERE name = 'cost') AS cost,
  max(value) FILTER (WHERE name = 'lower_bound') AS lower_bound, fidelity
FROM runs JOIN points USING (point) JOIN metrics ON run_id = runs.id
WHERE status = 'complete' GROUP BY runs.id;

CREATE VIEW measurements AS
SELECT run_id, policy, point, replication, name AS metric, value, fidelity
FROM runs JOIN metrics ON run_id = runs.id
WHERE status = 'complete' AND typeof(value) IN ('integer', 'real');

CREATE VIEW curves AS
SELECT points.*, policy, metric, replications, mean, low, high
FROM estimates JOIN points USING (point);

CREATE VIEW paired_runs AS
SELECT a.point, a.replication, a.metric, a.policy, b.policy AS other, a.value - b.value AS difference
FROM measurements a JOIN measurements b USING (point, replication, metric)
WHERE a.policy <> b.policy;

CREATE VIEW responses AS
SELECT run_id, policy, point, replication, requests.id, client, object, bytes,
  issued_ns / 1e9 AS issued_s, (finished_ns - issued_ns) / 1e9 AS response_s, hit, served_by, hops,
  requests.fidelity, revalidated, hit_bytes, user, page
FROM runs JOIN requests ON run_id = runs.id
WHERE status = 'complete' AND outcome = 'ok' AND NOT warm_up;

CREATE VIEW page_loads AS
SELECT run_id, policy, point, replication, page AS id, client, user,
  max(object) FILTER (WHERE requests.id = page) AS object, count(*) AS objects, sum(bytes) AS bytes,
  min(issued_ns) / 1e9 AS issued_s, (max(finished_ns) - min(issued_ns)) / 1e9 AS page_load_s
FROM runs JOIN requests ON run_id = runs.id
WHERE status = 'complete' AND page NOT NULL AND NOT warm_up
GROUP BY run_id, page HAVING min(outcome IN ('ok', 'browser-cache'));

CREATE VIEW missing AS
SELECT plan.id AS run_id, plan.policy, plan.point, plan.replication,
  coalesce(status, 'not started') AS status, error
FROM plan LEFT JOIN runs USING (id) WHERE status IS NOT 'complete';
)";

int64_t
VersionOf(const Database& database, const std::string& schema = "main")
{
    return database.QueryOne("PRAGMA " + schema + ".user_version").AsInteger();
}

/// Makes the views afresh, in "main" or, to stand in front of the file's own, in "temp".
void
CreateViews(Database& database, const std::string& schema)
{
    constexpr std::string_view START = "CREATE VIEW ";
    for (const std::string_view view : Split(Trim(VIEWS), ';'))
    {
        if (!view.empty())
        {
            const std::string rest = schema + "." + std::string(Trim(view).substr(START.size()));
            database.ExecuteScript(
                Join({"DROP VIEW IF EXISTS", rest.substr(0, rest.find(' ')), "; CREATE VIEW", rest},
                     " "));
        }
    }
}

void
FillOlderRows(Database& database, const AddedColumn& added)
{
    database.ExecuteScript("UPDATE main." + added.table + " SET " + added.name + " = " +
                           added.forOlderRows + " WHERE " + added.name + " IS NULL");
}

void
Migrate(Database& database, int64_t version)
{
    for (const AddedColumn& added : ADDED_COLUMNS)
    {
        if (added.version > version)
        {
            database.ExecuteScript("ALTER TABLE " + added.table + " ADD " + added.name + " " +
                                   added.type);
            FillOlderRows(database, added);
        }
    }
    CreateViews(database, "main");
    database.ExecuteScript("PRAGMA user_version = " + std::to_string(SCHEMA_VERSION));
}

/// Has temporary views show an older file as a current one, without writing to it.
void
ShowAsCurrent(Database& database, int64_t version)
{
    std::map<std::string, std::string> columns;
    for (const AddedColumn& added : ADDED_COLUMNS)
    {
        if (added.version > version)
        {
            columns[added.table] += ", " + added.forOlderRows + " AS " + added.name;
        }
    }
    database.ExecuteScript("PRAGMA query_only = OFF");
    for (const auto& [table, more] : columns)
    {
        database.ExecuteScript(
            Join({"CREATE TEMP VIEW ", table, " AS SELECT *", more, " FROM main.", table}, ""));
    }
    CreateViews(database, "temp");
    database.ExecuteScript("PRAGMA query_only = ON");
}

/// A row's hidden key is made of its run's id and its own place within the run.
void
CopyRows(Database& target, const std::string& table)
{
    std::vector<std::string> columns = target.ColumnsOf(table, "source");
    target.EnsureColumns(table, columns);
    columns.erase(columns.begin());
    const std::string rest = SqlNames(columns);
    const bool hasRowid = table != "requests";
    target.ExecuteScript("INSERT INTO main." + SqlName(table) + " (" + (hasRowid ? "rowid, " : "") +
                         "run_id, " + rest + ") SELECT " +
                         (hasRowid ? "(copied_to << 32) + (old.rowid & 0xffffffff), " : "") +
                         "copied_to, " + rest + " FROM source." + SqlName(table) +
                         " old CROSS JOIN temp.copied ON copied_from = run_id");
}

void
CopyAttachedRuns(Database& target, const std::vector<std::pair<int64_t, int64_t>>& ids)
{
    target.ExecuteScript("CREATE TEMP TABLE copied (copied_from INTEGER PRIMARY KEY, copied_to)");
    for (const auto& [from, to] : ids)
    {
        target.Execute("INSERT INTO temp.copied VALUES (?, ?)", {from, to});
    }
    for (const std::string& table : TablesOfRuns(target, "source"))
    {
        CopyRows(target, table);
    }
    std::vector<std::string> columns = target.ColumnsOf("runs", "source");
    columns.erase(columns.begin());
    target.ExecuteScript("REPLACE INTO main.runs (id, " + SqlNames(columns) +
                         ") SELECT copied_to, " + SqlNames(columns) +
                         " FROM source.runs JOIN temp.copied ON copied_from = id;"
                         "DROP TABLE temp.copied");
    for (const AddedColumn& added : ADDED_COLUMNS)
    {
        if (added.version > VersionOf(target, "source"))
        {
            FillOlderRows(target, added);
        }
    }
}

} // namespace

std::vector<std::string>
TablesOfRuns(const Database& database, const std::string& schema)
{
    std::vector<std::string> tables;
    for (const Value& row :
         database.Query("SELECT name FROM " + schema + ".sqlite_master WHERE type = 'table'"))
    {
        const std::vector<std::string> columns = database.ColumnsOf(row["name"].AsText(), schema);
        if (!columns.empty() && columns.front() == "run_id")
        {
            tables.push_back(row["name"].AsText());
        }
    }
    return tables;
}

void
CreateSchema(Database& database)
{
    database.ExecuteScript("PRAGMA application_id = " + std::to_string(APPLICATION_ID) + ";" +
                           TABLES);
    Migrate(database, 1);
}

Database
OpenResults(const std::string& path, Database::Mode mode)
{
    if (access(path.c_str(), R_OK) != 0)
    {
        const bool hasShards =
            access((path.substr(0, path.rfind('/') + 1) + "shards").c_str(), F_OK) == 0;
        throw InputError(path,
                         0,
                         hasShards ? "is not there yet; join the workers' results with merge"
                                   : "there are no results here that can be read");
    }
    Database database(path, mode);
    if (database.QueryOne("PRAGMA application_id").AsInteger() != APPLICATION_ID)
    {
        throw InputError(path, 0, "was not written by ns3-cdn");
    }
    const int64_t version = VersionOf(database);
    if (version < 1 || version > SCHEMA_VERSION)
    {
        throw InputError(path,
                         0,
                         "has schema version " + std::to_string(version) +
                             ", and this ns3-cdn reads versions 1 to " +
                             std::to_string(SCHEMA_VERSION));
    }
    if (version < SCHEMA_VERSION && mode == Database::Mode::READ)
    {
        ShowAsCurrent(database, version);
    }
    else if (version < SCHEMA_VERSION)
    {
        database.Transact([&] { Migrate(database, VersionOf(database)); });
    }
    return database;
}

Database
OpenResultsToCompare(const std::string& path)
{
    Database database = OpenResults(path, Database::Mode::READ);
    database.ExecuteScript("PRAGMA query_only = OFF");
    const std::filesystem::path folder = std::filesystem::absolute(path).parent_path();
    if (VersionOf(database) < SCHEMA_VERSION || access(path.c_str(), W_OK) != 0 ||
        access(folder.c_str(), W_OK) != 0)
    {
        database.ExecuteScript("CREATE TEMP TABLE estimates AS SELECT * FROM main.estimates;"
                               "CREATE TEMP TABLE differences AS SELECT * FROM main.differences");
        CreateViews(database, "temp");
    }
    return database;
}

std::vector<std::string>
FeatureTables(const Database& database)
{
    std::vector<std::string> tables;
    for (const std::string& table : TablesOfRuns(database, "main"))
    {
        if (std::string_view(TABLES).find("TABLE " + table + " (") == std::string_view::npos)
        {
            tables.push_back(table);
        }
    }
    std::sort(tables.begin(), tables.end());
    return tables;
}

std::vector<std::string>
PrintedFeatureTables(const Database& database)
{
    std::vector<std::string> tables = FeatureTables(database);
    tables.erase(std::remove(tables.begin(), tables.end(), "viewings"), tables.end());
    return tables;
}

void
CopyRuns(Database& target,
         const std::string& sourcePath,
         const std::vector<std::pair<int64_t, int64_t>>& ids)
{
    target.Execute("ATTACH ? AS source", {sourcePath});
    try
    {
        target.Transact([&] { CopyAttachedRuns(target, ids); });
    }
    catch (...)
    {
        target.ExecuteScript("DETACH source");
        throw;
    }
    target.ExecuteScript("DETACH source");
}

void
RemoveRuns(Database& database, const std::vector<int64_t>& ids)
{
    if (ids.empty())
    {
        return;
    }
    std::string list;
    for (const int64_t id : ids)
    {
        list += (list.empty() ? "" : ",") + std::to_string(id);
    }
    database.Transact([&] {
        for (const std::string& table : TablesOfRuns(database, "main"))
        {
            database.ExecuteScript("DELETE FROM " + SqlName(table) + " WHERE run_id IN (" + list +
                                   ")");
        }
        database.ExecuteScript("DELETE FROM runs WHERE id IN (" + list + ")");
    });
}

} // namespace ns3::cdn
