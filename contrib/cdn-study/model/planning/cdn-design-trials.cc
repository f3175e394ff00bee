// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-design-trials.h"

#include "../execution/cdn-resumption.h"
#include "../simulation/cdn-prices.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-run-scheduler.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-study-summary.h"
#include "ns3/cdn-text.h"

#include <filesystem>

namespace ns3::cdn
{

DesignTrials::DesignTrials(PlanSetting& setting,
                           std::string folder,
                           uint32_t processes,
                           double judgedSeconds)
    : m_setting(setting),
      m_folder(std::move(folder)),
      m_processes(processes),
      m_judgedSeconds(judgedSeconds)
{
}

std::vector<Trial>
DesignTrials::Run(std::vector<Trial> trials, const std::string& purpose)
{
    std::vector<std::string> variants;
    for (const Trial& trial : trials)
    {
        std::vector<Setting> settings =
            m_setting.SettingsOf(trial.design, m_folder + "/" + trial.name + "-parents.csv");
        settings.insert(settings.end(), trial.extra.begin(), trial.extra.end());
        for (const auto& [key, items, place] : settings)
        {
            variants.push_back(Join({"variants.",
                                     trial.name,
                                     ".",
                                     key,
                                     "=",
                                     ToJson(FindKey(key)->isList ? Value(items) : Value(items[0]))},
                                    ""));
        }
    }
    const StudyPlan plan = StudyPlan::OfRuns(m_folder + "/base.toml", variants, RunKind::PACKETS);
    const ResultFolder results(m_folder + "/round-" + std::to_string(++m_rounds));
    TakeUp(plan, results, false);
    const std::vector<const PlannedRun*> runs = RunsNotIn(plan, {results.DatabasePath()});
    const size_t done = trials.size() - runs.size();
    PrintNotice("round " + std::to_string(m_rounds) + ": " + purpose +
                (done > 0 ? " (" + std::to_string(done) + " of " + std::to_string(trials.size()) +
                                " runs are done already)"
                          : ""));
    m_performed += runs.size();
    RunScheduler scheduler(plan, runs, m_setting.inputs, results, results.GetPath());
    scheduler.Run(m_processes);
    const Database database = OpenResults(results.DatabasePath(), Database::Mode::READ);
    if (const std::vector<std::string> missing = ListMissing(database); !missing.empty())
    {
        if (scheduler.FailedOnInput())
        {
            throw InputError(missing.front());
        }
        throw std::runtime_error(missing.front() + "; to go on, repeat the command with --out " +
                                 ShellWord(std::filesystem::path(m_folder).parent_path().string()));
    }
    Read(database, results.GetPath(), trials);
    return trials;
}

void
DesignTrials::Read(const Database& database, const std::string& folder, std::vector<Trial>& trials)
{
    const std::vector<Value> runs = ListRuns(database);
    for (size_t i = 0; i < trials.size(); ++i)
    {
        Trial& trial = trials[i];
        const Value& run = trial.metrics = runs.at(i);
        const auto rowsOf =
            [&](const std::string& table, const std::string& columns, const char* more = "") {
                return database.ColumnsOf(table).empty() ? std::vector<Value>{}
                                                         : database.Query(Join({"SELECT ",
                                                                                columns,
                                                                                " FROM ",
                                                                                table,
                                                                                " WHERE run_id = ?",
                                                                                more,
                                                                                " ORDER BY rowid"},
                                                                               ""),
                                                                          {run["id"]});
            };
        if (run["completed"].AsInteger() == 0)
        {
            throw std::runtime_error(trial.name + ": no request was answered; see " + folder +
                                     "/results.db");
        }
        for (size_t statistic = 0; statistic < TIME_STATISTICS.size(); ++statistic)
        {
            trial.figures.times[statistic] =
                run[TIME_STATISTICS[statistic] + std::string("_response_s")].AsNumber();
        }
        // As on the bill, updates count, and so do the placed objects once a month.
        const double placed =
            trial.design.isPush
                ? run["storage_used"].AsNumber() * static_cast<double>(trial.design.TotalStorage())
                : 0;
        const double sent = rowsOf("servers",
                                   "total(sent_bytes + update_bytes) AS bytes",
                                   " AND node GLOB 'origin:*'")
                                .at(0)["bytes"]
                                .AsNumber() +
                            placed * m_judgedSeconds / SECONDS_PER_MONTH;
        m_bytesWithoutCdn = m_rounds == 1 && i == 0 ? sent : m_bytesWithoutCdn;
        trial.figures.offload = m_bytesWithoutCdn > 0 ? 1 - sent / m_bytesWithoutCdn : 0;
        trial.figures.cost = run["monthly_cost"].AsNumber();
        trial.figures.availability = run["availability"].AsNumber();
        trial.regions = rowsOf("regions", "region, completed, mean_response_s, p95_response_s");
        trial.sites = rowsOf("servers", "requests, hits", " AND node GLOB 'surrogate:*'");
        const std::vector<Value> stores = rowsOf("stores", "storage_bytes");
        for (size_t site = 0; trial.design.isSharedOut && site < stores.size(); ++site)
        {
            trial.storage.push_back(stores[site]["storage_bytes"].AsInteger());
        }
        trial.storage = trial.design.isSharedOut ? trial.storage : trial.design.storage;
        for (const Value& row : rowsOf("warnings", "message"))
        {
            trial.warnings.push_back(row["message"].AsText());
        }
        trial.folder =
            folder + "/" +
            database.QueryOne("SELECT folder FROM runs WHERE id = ?", {run["id"]}).AsText();
    }
}

size_t
DesignTrials::PerformedCount() const
{
    return m_performed;
}

} // namespace ns3::cdn
