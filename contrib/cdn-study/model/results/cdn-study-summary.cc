// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-study-summary.h"

#include "cdn-comparison.h"
#include "cdn-fidelity-summary.h"
#include "cdn-quantities.h"
#include "cdn-schema.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

namespace ns3::cdn
{

namespace
{

constexpr int64_t MOST_FEATURE_ROWS_IN_JSON = 20000;

/// Every run has these in JSON, if only as null.
std::vector<std::string>
UsualMetrics(const Database& database)
{
    if (RankingMetric(database) == "cost")
    {
        return {"cost",
                "held_out_cost",
                "baseline_cost",
                "lower_bound",
                "gap",
                "replica_factor",
                "storage_used"};
    }
    return {"requests",
            "completed",
            "failed",
            "mean_response_s",
            "median_response_s",
            "p95_response_s",
            "hit_ratio",
            "origin_bytes",
            "replica_factor",
            "storage_used"};
}

std::vector<std::string>
RecordedMetrics(const Database& database)
{
    std::vector<std::string> names;
    for (const Value& row :
         database.Query("SELECT DISTINCT name FROM metrics WHERE value NOT NULL"))
    {
        names.push_back(row["name"].AsText());
    }
    return names;
}

std::string
NameOfRun(const Value& run, bool isSweep)
{
    return NameRun(run["policy"].AsText(),
                   run["point"].AsText(),
                   isSweep ? run["replication"] : Value());
}

/// A cost is in the unit of the study's objective.
Value
MetricCell(const std::string& metric,
           const Value& value,
           double halfWidth,
           const std::string& costUnit)
{
    if (std::isnan(value.AsNumber()))
    {
        return value;
    }
    const bool isCost = metric == "cost" || metric == "held_out_cost" ||
                        metric == "baseline_cost" || metric == "lower_bound";
    if (isCost)
    {
        return ShowCost(costUnit, value.AsNumber(), halfWidth);
    }
    return std::isnan(halfWidth) ? value : ShowEstimate(metric, value.AsNumber(), halfWidth);
}

void
AddLevel(Value& row, const Value& run)
{
    if (!run["fidelity"].IsNone())
    {
        row.Set("fidelity", run["fidelity"]);
    }
}

std::vector<Value>
TableOfRuns(const Database& database)
{
    const bool allComplete = database.QueryOne("SELECT count(*) FROM missing").AsInteger() == 0;
    const std::vector<std::string> metrics = HeadlineMetrics(database);
    std::vector<Value> rows;
    for (const Value& run : ListRuns(database))
    {
        Value& row = rows.emplace_back(Value::Record({{"policy", run["policy"]}}));
        if (!allComplete)
        {
            row.Set("status", run["status"]);
        }
        for (const std::string& metric : metrics)
        {
            row.Set(metric, MetricCell(metric, run[metric], NAN, run["cost_unit"].AsText()));
        }
        AddLevel(row, run);
    }
    return rows;
}

std::vector<Value>
TableOfEstimates(const Database& database)
{
    std::map<std::vector<std::string>, Value> estimates;
    for (const Value& row :
         database.Query("SELECT *, (high - low) / 2 AS half_width FROM estimates"))
    {
        estimates[{row["point"].AsText(), row["policy"].AsText(), row["metric"].AsText()}] = row;
    }
    const std::vector<std::string> keys = SweptKeys(database);
    const std::vector<std::string> metrics = HeadlineMetrics(database);
    std::vector<Value> rows;
    for (const Value& group :
         database.Query("SELECT points.*, plan.policy, max(fidelity) AS fidelity,"
                        " count(*) FILTER (WHERE status = 'complete') AS runs"
                        " FROM plan JOIN points USING (point) LEFT JOIN runs USING (id)"
                        " GROUP BY plan.point, plan.policy ORDER BY min(id)"))
    {
        Value& row = rows.emplace_back(Value::Record());
        for (const std::string& key : keys)
        {
            row.Set(key, group[key].AsText());
        }
        row.Set("policy", group["policy"]).Set("runs", group["runs"]);
        // A metric that is a text has no estimate.
        const auto textOf = [&](const std::string& metric) {
            return database.QueryOne(
                "SELECT group_concat(DISTINCT value) FROM runs JOIN metrics ON run_id = id "
                "WHERE point = ? AND policy = ? AND name = ? AND typeof(value) = 'text'",
                {group["point"], group["policy"], metric});
        };
        const std::string costUnit = textOf("cost_unit").AsText();
        for (const std::string& metric : metrics)
        {
            const Value& found =
                estimates[{group["point"].AsText(), group["policy"].AsText(), metric}];
            const Value value = found["mean"].IsNone() ? textOf(metric) : found["mean"];
            row.Set(metric, MetricCell(metric, value, found["half_width"].AsNumber(), costUnit));
        }
        AddLevel(row, group);
    }
    return rows;
}

void
AddFeatureRows(const Database& database, const std::string& table, std::vector<Value>& runs)
{
    std::vector<std::string> columns = database.ColumnsOf(table);
    columns.erase(columns.begin());
    const std::string from = " FROM " + SqlName(table);
    if (database.QueryOne("SELECT count(*)" + from).AsInteger() > MOST_FEATURE_ROWS_IN_JSON)
    {
        return;
    }
    for (Value& run : runs)
    {
        const auto rows =
            database.Query("SELECT " + SqlNames(columns) + from + " WHERE run_id = ?", {run["id"]});
        if (!rows.empty() && run[table].IsNone())
        {
            run.Set(table, rows);
        }
    }
}

std::vector<std::string>
UnknownMetricWarnings(const Database& database)
{
    const std::vector<std::string> recorded = RecordedMetrics(database);
    std::vector<std::string> warnings;
    for (const std::string& name : ExtraMetrics(database))
    {
        if (!recorded.empty() && std::count(recorded.begin(), recorded.end(), name) == 0)
        {
            warnings.push_back("output.metrics: no run has " + Quote(name) +
                               Suggest(name, recorded));
        }
    }
    return warnings;
}

} // namespace

std::string
NameRun(const std::string& policy, const std::string& point, const Value& replication)
{
    return policy + (point.empty() ? "" : " at " + point) +
           (replication.IsNone() ? "" : ", replication " + replication.AsText());
}

bool
IsSweep(const Database& database)
{
    return database.QueryOne("SELECT count(DISTINCT replication) > 1 OR max(point) <> '' FROM plan")
               .AsInteger() != 0;
}

std::vector<std::string>
SweptKeys(const Database& database)
{
    std::vector<std::string> keys = database.ColumnsOf("points");
    keys.erase(keys.begin());
    return keys;
}

std::vector<std::string>
ExtraMetrics(const Database& database)
{
    const std::string listed = database.QueryOne("SELECT extra_metrics FROM study").AsText();
    const std::vector<std::string_view> names = SplitWords(listed);
    return {names.begin(), names.end()};
}

std::vector<std::string>
HeadlineMetrics(const Database& database)
{
    std::vector<std::string> wanted = UsualMetrics(database);
    wanted.erase(std::remove(wanted.begin(), wanted.end(), "completed"), wanted.end());
    if (IsSweep(database) && wanted.front() == "requests")
    {
        wanted = {"availability", "mean_response_s", "p95_response_s", "hit_ratio", "origin_bytes"};
    }
    wanted.insert(std::find(wanted.begin(), wanted.end(), "hit_ratio"),
                  {"mean_page_load_s", "p95_page_load_s"});
    if (RankingMetric(database) == "waiting_s")
    {
        wanted = {IsSweep(database) ? "availability" : "viewings",
                  "start_up_s",
                  "stall_s",
                  "mean_bitrate_bps",
                  "switches",
                  "hit_ratio",
                  "origin_bytes"};
    }
    // What is pushed would otherwise look free, or like misses.
    for (const Value& row :
         database.Query("SELECT DISTINCT name FROM metrics WHERE value > 0 AND "
                        "name IN ('fill_bytes', 'load_bytes', 'update_bytes') ORDER BY name"))
    {
        wanted.push_back(row["name"].AsText());
    }
    wanted.insert(wanted.end(), {"monthly_cost", "flow_error", "flow_p95_error"});
    const std::vector<std::string> extra = ExtraMetrics(database);
    wanted.insert(wanted.end(), extra.begin(), extra.end());

    const std::vector<std::string> recorded = RecordedMetrics(database);
    std::set<std::string> unused(recorded.begin(), recorded.end());
    std::vector<std::string> metrics;
    for (const std::string& name : wanted)
    {
        if (unused.erase(name) > 0)
        {
            metrics.push_back(name);
        }
    }
    return metrics;
}

std::vector<Value>
ListRuns(const Database& database)
{
    const std::vector<std::string> keys = SweptKeys(database);
    std::vector<Value> runs = database.Query(
        "SELECT id, plan.policy, coalesce(status, 'not started') AS status, error, "
        "plan.replication, fidelity" +
        std::string(keys.empty() ? "" : ", points.*") +
        " FROM plan JOIN points USING (point) LEFT JOIN runs USING (id) ORDER BY id");
    const std::vector<std::string> usual = UsualMetrics(database);
    std::map<int64_t, Value*> byId;
    for (Value& run : runs)
    {
        byId[run["id"].AsInteger()] = &run;
        for (const std::string& metric : usual)
        {
            run.Set(metric, Value());
        }
    }
    Statement metrics(database, "SELECT run_id, name, value FROM metrics ORDER BY rowid");
    while (metrics.Step())
    {
        byId.at(metrics.Column(0).AsInteger())->Set(metrics.Column(1).AsText(), metrics.Column(2));
    }
    for (const Value& row : database.Query("SELECT * FROM outcomes"))
    {
        Value& run = *byId.at(row["run_id"].AsInteger());
        run.Set("outcomes", Value(run["outcomes"]).Set(row["outcome"].AsText(), row["requests"]));
    }
    return runs;
}

std::vector<Value>
ComparisonTable(const Database& database)
{
    return IsSweep(database) ? TableOfEstimates(database) : TableOfRuns(database);
}

std::vector<std::string>
ListMessages(const Database& database, const std::string& table)
{
    const bool isSweep = IsSweep(database);
    const int64_t runCount = database.QueryOne("SELECT count(*) FROM runs").AsInteger();
    std::vector<std::string> messages;
    for (const Value& row : database.Query(
             "SELECT message, policy, point, replication, count(DISTINCT id) AS runs, min(m.rowid) "
             "AS first"
             " FROM " +
             SqlName(table) + " m JOIN runs ON id = run_id GROUP BY message ORDER BY first"))
    {
        const int64_t count = row["runs"].AsInteger();
        const std::string more = count > 1 ? " and " + std::to_string(count - 1) + " more" : "";
        const std::string runs = count == runCount ? "" : NameOfRun(row, isSweep) + more + ": ";
        messages.push_back(runs + row["message"].AsText());
    }
    if (table == "warnings")
    {
        const std::vector<std::string> unknown = UnknownMetricWarnings(database);
        messages.insert(messages.begin(), unknown.begin(), unknown.end());
    }
    return messages;
}

std::vector<std::string>
ListMissing(const Database& database)
{
    const bool isSweep = IsSweep(database);
    std::vector<std::string> sentences;
    for (const Value& run : database.Query("SELECT * FROM missing ORDER BY run_id"))
    {
        const std::string status = run["status"].AsText();
        sentences.push_back(NameOfRun(run, isSweep) + ": " +
                            (status == "running" ? "never finished, or is still running" : status) +
                            (run["error"].IsNone() ? "" : ": " + run["error"].AsText()));
    }
    return sentences;
}

std::vector<Value>
ShortFeatureTable(const Database& database, const std::string& table, int64_t most)
{
    std::vector<std::string> columns = database.ColumnsOf(table);
    columns.erase(columns.begin());
    const auto rows =
        database.Query("SELECT (SELECT policy FROM runs WHERE runs.id = run_id) AS policy, " +
                           SqlNames(columns) + " FROM " + SqlName(table) + " LIMIT ?",
                       {most + 1});
    return static_cast<int64_t>(rows.size()) > most || IsSweep(database) ? std::vector<Value>{}
                                                                         : rows;
}

Value
SummariseStudy(const Database& database)
{
    std::vector<Value> runs = ListRuns(database);
    Value summary = Value::Record({{"verdict", StateVerdict(database)}});
    if (IsSweep(database))
    {
        summary.Set("estimates", database.Query("SELECT * FROM estimates"));
    }
    else
    {
        for (const std::string& table : FeatureTables(database))
        {
            AddFeatureRows(database, table, runs);
        }
    }
    return summary.Set("runs", runs)
        .Set("order_kept", IsOrderKept(database))
        .Set("winners", ListWinners(database))
        .Set("differences", database.Query("SELECT * FROM differences"))
        .Set("missing", database.Query("SELECT * FROM missing ORDER BY run_id"))
        .Set("warnings", ListMessages(database, "warnings"))
        .Set("notes", ListMessages(database, "notes"));
}

} // namespace ns3::cdn
