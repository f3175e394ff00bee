// SPDX-License-Identifier: GPL-2.0-only

#include "../../planning/cdn-plan-answer.h"
#include "../../results/cdn-quantities.h"
#include "../../results/cdn-text-file.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-process-pool.h"
#include "ns3/cdn-report.h"
#include "ns3/cdn-result-folder.h"
#include "ns3/cdn-study-command.h"
#include "ns3/cdn-text.h"

#include <filesystem>

namespace ns3::cdn
{

namespace
{

class PlanCommand : public StudyCommand
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("LOG", m_sources, "Access logs, or a scenario (.toml), or both");
        options.Add("--origin", m_request.origin, "Where the origin is").ValueName("CITY");
        options
            .Add("--sites",
                 m_request.sites,
                 "The candidates: cities or routers, or a CSV file of places")
            .ValueName("LIST")
            .CommaSeparated();
        options
            .Add("--target",
                 m_targets,
                 "What to reach: p95=200ms, offload=90%; also mean, median, p99")
            .ValueName("LIST")
            .CommaSeparated();
        options.Add("--budget", m_budget, "The most to spend in a month");
        options.Add("--max-sites", m_request.mostSites, "The most sites in a design");
        options
            .Add("--capacity",
                 m_request.capacities,
                 "Try only these sizes of a site, such as 1GB,20%")
            .ValueName("LIST")
            .CommaSeparated();
        options.Add("--policy", m_request.policy, "Try only this way to fill the sites")
            .Choices({"pull", "push"});
        options.AddOverrides(m_request.overrides);
        options.Add("--out", m_out, "The output folder; naming it again resumes").ValueName("DIR");
        options.Add("--force", m_force, "Replace the plan that the folder holds");
        options.Add("-j,--jobs", m_jobs, "How many runs go at once; by default one per processor");
    }

    Value Run() override
    {
        const Goal goal(m_targets, m_budget);
        SortSources();
        m_request.placesForTraffic = goal.IsOnlyOffload();
        PlanSetting setting(m_request);
        DesignModel model(setting);

        m_out = m_out.empty() ? ResultFolder::MakeUnused(m_sources.front()) : m_out;
        const ResultFolder folder(m_out);
        TakeUpFolder(setting, goal);
        const PlanOutcome outcome = SearchDesigns(setting,
                                                  model,
                                                  goal,
                                                  m_out + "/search",
                                                  m_jobs > 0 ? m_jobs : AvailableProcessors());

        const PlanAnswer answer(setting, model, goal, outcome);
        Value result = answer.Summary();
        result.Set("designs", WriteDesigns(answer, m_out + "/designs"))
            .Set("folder", m_out)
            .Set("report", m_out + "/report.html");
        std::vector<std::string> warnings = answer.Warnings();
        const std::string title = "A CDN for " +
                                  std::filesystem::path(m_sources.front()).filename().string() +
                                  (m_sources.size() > 1 ? " and others" : "");
        if (const std::string trouble = WritePlanReport(answer, title, m_out); !trouble.empty())
        {
            warnings.push_back(trouble);
        }
        for (const auto& [label, messages] :
             {std::pair("note: ", answer.Notes()), std::pair("warning: ", warnings)})
        {
            for (const std::string& message : messages)
            {
                PrintNotice(label + ToCell(message));
            }
        }
        m_text = Paragraph(answer.Verdict()) + ToTable(answer.DesignTable()) + "\n" +
                 Paragraph({answer.LossOfBusiestSite(), Join(answer.Method(), " ")}) +
                 "The design with the star: " + ToCell(m_out) + "/designs/" +
                 outcome.Recommended().name + ".toml\nReport: " + ToCell(m_out) + "/report.html\n";
        return result.Set("warnings", warnings);
    }

  private:
    static std::string Paragraph(const std::vector<std::string>& sentences)
    {
        const std::string whole = ToCell(Join(sentences, " "));
        return Join(WrapWords(whole, 100), "\n") + "\n\n";
    }

    void SortSources()
    {
        for (const std::string& source : m_sources)
        {
            if (!EndsWith(ToLower(source), ".toml"))
            {
                m_request.logs.push_back(source);
            }
            else if (!std::exchange(m_request.scenario, source).empty())
            {
                throw InputError("plan takes one scenario at most");
            }
        }
    }

    /// Leaves the folder with this question, and with the runs that were done for it before.
    void TakeUpFolder(PlanSetting& setting, const Goal& goal) const
    {
        namespace fs = std::filesystem;
        const std::string placesPath =
            (fs::weakly_canonical(m_out) / "designs/places.csv").string();
        const auto [scenario, places] = setting.Describe(placesPath);
        std::string question = "# " +
                               ToCell(Join({goal.DescribeTargets(),
                                            Value(m_budget).AsText(),
                                            Join(m_request.sites, ","),
                                            Join(m_request.capacities, ","),
                                            m_request.policy,
                                            std::to_string(setting.mostSites)},
                                           "|")) +
                               "\n";
        const std::string mark =
            "# What all designs of this plan share, and the question that it answers:\n";
        const std::string basePath = m_out + "/search/base.toml";
        const std::string before = SavedText(basePath);
        question = mark + question + scenario;
        if (!m_force && (before != question || SavedText(placesPath) != places))
        {
            if (fs::exists(m_out + "/search") || fs::exists(m_out + "/designs"))
            {
                throw InputError(
                    m_out,
                    0,
                    "holds another plan; choose another folder, or replace it with --force");
            }
            ResultFolder::RefuseResultsIn(m_out);
        }
        if (m_force && StartsWith(before, mark))
        {
            fs::remove_all(m_out + "/search");
            fs::remove_all(m_out + "/designs");
            RemoveReport(m_out);
        }
        if (!places.empty())
        {
            SaveText(placesPath, places);
        }
        SaveText(basePath, question);
    }

    std::vector<std::string> m_sources;
    PlanRequest m_request;
    std::vector<std::string> m_targets;
    std::optional<double> m_budget;
};

const CommandRegistrar<PlanCommand> g_planCommand(
    "plan",
    "From a log to a design: how many sites, where, how large, at what cost");

} // namespace

} // namespace ns3::cdn
