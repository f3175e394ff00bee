// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-study-command.h"

#include "../results/cdn-fidelity-summary.h"
#include "../results/cdn-quantities.h"

#include "ns3/cdn-comparison.h"
#include "ns3/cdn-placement-run.h"
#include "ns3/cdn-report.h"
#include "ns3/cdn-run-scheduler.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-simulation.h"
#include "ns3/cdn-study-summary.h"
#include "ns3/cdn-text.h"

namespace ns3::cdn
{

namespace
{

constexpr std::size_t MOST_MESSAGES_PRINTED = 12;
constexpr int64_t MOST_FEATURE_ROWS_PRINTED = 40;

std::string
PrefixedLines(const std::string& prefix, const std::vector<std::string>& messages)
{
    std::string text;
    for (std::size_t i = 0; i < messages.size() && i < MOST_MESSAGES_PRINTED; ++i)
    {
        text += prefix + ToCell(messages[i]) + '\n';
    }
    if (messages.size() > MOST_MESSAGES_PRINTED)
    {
        text += prefix + std::to_string(messages.size() - MOST_MESSAGES_PRINTED) +
                " more; --json lists all\n";
    }
    return text;
}

std::string
StudyAsText(const Database& database)
{
    std::string text = ToTable(ComparisonTable(database));
    if (database.QueryOne("SELECT count(low) FROM estimates").AsInteger() > 0)
    {
        text += "Means over the replications, with their 95% confidence intervals.\n";
    }
    const std::string levels = NameLevels(database);
    for (const std::string& table : PrintedFeatureTables(database))
    {
        const std::vector<Value> rows =
            ShortFeatureTable(database, table, MOST_FEATURE_ROWS_PRINTED);
        text += rows.empty() ? ""
                             : "\n" + HeadingOf(table) +
                                   (levels.empty() ? "" : " (" + ToCell(levels) + ")") + ":\n" +
                                   ToTable(rows);
    }
    text += "\n" + ToCell(StateVerdict(database)) + "\n";
    if (const std::string fidelity = StateFidelity(database); !fidelity.empty())
    {
        text += ToCell(fidelity) + "\n";
    }
    const Value forwarding = database.QueryOne(
        "SELECT group_concat(DISTINCT value) FROM metrics WHERE name = 'forwarding'");
    if (!forwarding.IsNone())
    {
        text += "Forwarding: " + ToCell(forwarding) + "\n";
    }
    return text + PrefixedLines("Missing: ", ListMissing(database));
}

} // namespace

void
StudyCommand::DeclareStudyOptions(CommandOptions& options)
{
    options.Add("SCENARIO", m_scenario, "A TOML file");
    options.AddOverrides(m_overrides);
    options.Add("--out", m_out, "The output folder; by default a new one in results/")
        .ValueName("DIR");
    options.Add("--force", m_force, "Replace the results that the folder holds");
    options.Add("-j,--jobs", m_jobs, "How many runs go at once; by default one per processor");
}

void
StudyCommand::CheckInputs(const StudyPlan& plan, const PlannedRun& run, InputCache& inputs)
{
    const Inputs built = inputs.Get(plan.SharedScenarioOf(run));
    PreparePlacement(plan.ScenarioOf(run), *built.task, run.placement);
    if (plan.GetKind() == RunKind::PACKETS)
    {
        CheckSimulation(plan.ScenarioOf(run), built);
    }
}

void
StudyCommand::Perform(const StudyPlan& plan,
                      const std::vector<const PlannedRun*>& runs,
                      InputCache& inputs,
                      const ResultFolder& results,
                      const Shard* shard)
{
    RunScheduler scheduler(plan,
                           runs,
                           inputs,
                           results,
                           m_out,
                           shard != nullptr ? std::optional(*shard) : std::nullopt);
    scheduler.Run(m_jobs > 0 ? m_jobs : AvailableProcessors());
    m_exitStatus = scheduler.FailedOnInput() ? 2 : 0;
}

Value
StudyCommand::Conclude(const ResultFolder& results, bool withReport)
{
    return Conclude(results.DatabasePath(), results, withReport);
}

Value
StudyCommand::Conclude(const std::string& path, const ResultFolder& results, bool withReport)
{
    Database database = OpenResultsToCompare(path);
    CompareRuns(database);
    std::vector<std::string> warnings = ListMessages(database, "warnings");
    m_text = StudyAsText(database) + "Results: " + ToCell(path) + "\n";
    Value result = SummariseStudy(database);
    result.Set("folder", results.GetPath());
    if (withReport)
    {
        const WrittenReport report = WriteReport(database, results.GetPath());
        if (!report.trouble.empty())
        {
            warnings.insert(warnings.begin(), report.trouble);
        }
        m_text += "Report: " + ToCell(report.path) + "\n";
        result.Set("report", report.path).Set("warnings", warnings);
    }
    const std::string notices = PrefixedLines("note: ", ListMessages(database, "notes")) +
                                PrefixedLines("warning: ", warnings);
    if (!notices.empty())
    {
        PrintNotice(std::string(Trim(notices)));
    }
    if (m_exitStatus == 0 && !result["missing"].Items().empty())
    {
        m_exitStatus = 1;
    }
    return result;
}

std::string
StudyCommand::Format(const Value& /*result*/) const
{
    return m_text;
}

int
StudyCommand::ExitStatus() const
{
    return m_exitStatus;
}

} // namespace ns3::cdn
