// SPDX-License-Identifier: GPL-2.0-only

// The files by which a design can be run again or put to use.

#include "../results/cdn-text-file.h"
#include "cdn-plan-answer.h"

#include "ns3/cdn-placement-file.h"

#include <filesystem>

namespace ns3::cdn
{

namespace
{

void
WriteObjects(const PlanAnswer& answer, const Trial& trial, const std::string& path)
{
    if (trial.design.isPush)
    {
        std::filesystem::copy_file(trial.folder + "/placement.csv",
                                   path,
                                   std::filesystem::copy_options::overwrite_existing);
        return;
    }
    PlacementProblem problem;
    problem.catalogue = answer.setting.content->catalogue;
    for (size_t site = 0; site < trial.storage.size(); ++site)
    {
        problem.stores.push_back({"surrogate:" + std::to_string(site), trial.storage[site]});
    }
    Placement placement(problem);
    placement.objects = answer.model.ContentsOf(trial.design);
    OutputFile file(path, Overwrite::YES);
    WritePlacement(file.Stream(), problem, placement);
    file.Commit();
}

} // namespace

std::vector<Value>
WriteDesigns(const PlanAnswer& answer, const std::string& folder)
{
    const PlanSetting& setting = answer.setting;
    std::vector<Value> records;
    for (const size_t index : answer.outcome.shown)
    {
        const Trial& trial = answer.outcome.trials[index];
        const Design& design = trial.design;
        const std::string stem = folder + "/" + trial.name;
        Scenario scenario = setting.ScenarioOf(setting.SettingsOf(design, stem + "-parents.csv"));
        // The folder may be moved, so its own files are named without it.
        for (const char* key : {"topology.file", "hierarchy.file"})
        {
            const std::filesystem::path file = scenario.GetText(key);
            if (std::error_code ignored;
                std::filesystem::equivalent(file.parent_path(), folder, ignored))
            {
                scenario.Override({{key, {file.filename().string()}, ""}});
            }
        }
        SaveText(stem + ".toml",
                 "# A design of ns3-cdn plan: " + ToCell(answer.Describe(trial)) + "\n" +
                     ShortToml(scenario));
        if (!design.sites.empty())
        {
            WriteObjects(answer, trial, stem + "-objects.csv");
        }
        const std::vector<std::string> names = answer.SiteNames(design);
        Value& record = records.emplace_back(
            Value::Record({{"name", trial.name},
                           {"sites", names},
                           {"capacity", design.Capacity()},
                           {"storage_bytes", trial.storage},
                           {"policy", design.Policy()},
                           {"shield", design.hasShield ? names[0] : Value()}}));
        for (const char* metric : {"mean_response_s",
                                   "median_response_s",
                                   "p95_response_s",
                                   "p99_response_s",
                                   "hit_ratio",
                                   "byte_hit_ratio",
                                   "origin_bytes",
                                   "availability",
                                   "monthly_cost"})
        {
            record.Set(metric, trial.metrics[metric]);
        }
        record.Set("origin_offload", trial.figures.offload)
            .Set("meets_target", answer.goal.IsMetBy(trial.figures))
            .Set("scenario", stem + ".toml")
            .Set("objects", design.sites.empty() ? Value() : stem + "-objects.csv");
    }
    return records;
}

} // namespace ns3::cdn
