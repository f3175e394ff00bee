// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-report.h"

#include "../results/cdn-fidelity-summary.h"
#include "../results/cdn-quantities.h"
#include "../results/cdn-text-file.h"
#include "cdn-html-page.h"
#include "cdn-study-figures.h"
#include "cdn-video-figures.h"

#include "ns3/cdn-comparison.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-study-summary.h"
#include "ns3/cdn-text.h"

#include <filesystem>

namespace ns3::cdn
{

namespace
{

constexpr std::size_t MOST_MESSAGES_SHOWN = 20;
constexpr int64_t MOST_FEATURE_ROWS_SHOWN = 1000;

struct ReportSection
{
    std::string heading;
    std::vector<Drawing> drawings{};
    std::vector<Value> table{};
    std::string remark{};
    std::string foldedUnder{};
};

std::vector<std::string>
FirstMessages(std::vector<std::string> messages, const std::string& table)
{
    if (messages.size() > MOST_MESSAGES_SHOWN)
    {
        const std::size_t more = messages.size() - MOST_MESSAGES_SHOWN;
        messages.resize(MOST_MESSAGES_SHOWN);
        messages.push_back(std::to_string(more) + " more are in '" + table + "' in results.db");
    }
    return messages;
}

std::vector<Drawing>
SweepCurves(const Database& database, const StudyFigures& figures)
{
    const bool anyFailed =
        database.QueryOne("SELECT min(mean) FROM estimates WHERE metric = 'availability'")
            .AsNumber() < 1;
    const std::vector<std::string> extra = ExtraMetrics(database);
    std::vector<Drawing> drawings;
    for (const std::string& metric : HeadlineMetrics(database))
    {
        const bool isReference = metric == "baseline_cost" || metric == "lower_bound" ||
                                 metric == "gap" || metric == "storage_used" ||
                                 StartsWith(metric, "flow_");
        if (std::count(extra.begin(), extra.end(), metric) > 0 ||
            (!isReference && (metric != "availability" || anyFailed)))
        {
            const std::vector<Drawing> curves = figures.Curves(metric);
            drawings.insert(drawings.end(), curves.begin(), curves.end());
        }
    }
    return drawings;
}

std::vector<Value>
DifferenceTable(const Database& database)
{
    std::vector<Value> rows =
        database.Query(std::string("SELECT ") + (SweptKeys(database).empty() ? "" : "point, ") +
                       "policy, best, mean AS difference, (high - low) / 2 AS half_width, metric,"
                       " CASE WHEN low > 0 OR high < 0 THEN 'yes' ELSE 'no' END AS significant,"
                       " paired_by, pairs FROM differences WHERE low NOT NULL");
    const std::string costUnit = CostUnit(database);
    for (Value& row : rows)
    {
        const std::string metric = row["metric"].AsText();
        const double mean = row["difference"].AsNumber();
        const double halfWidth = row["half_width"].AsNumber();
        Value shown = Value::Record();
        for (const std::string& name : row.Names())
        {
            if (name == "difference")
            {
                shown.Set("extra_" + ToLower(HeadingOf(metric)),
                          metric == "cost" ? ShowCost(costUnit, mean, halfWidth)
                                           : ShowEstimate(metric, mean, halfWidth));
            }
            else if (name != "half_width" && name != "metric")
            {
                shown.Set(name, row[name]);
            }
        }
        row = shown;
    }
    return rows;
}

std::vector<ReportSection>
ComposeSections(const Database& database, const StudyFigures& figures)
{
    const bool hasIntervals = database.QueryOne("SELECT count(low) FROM estimates").AsInteger() > 0;
    const std::vector<Drawing> gapBars = figures.Bars("gap");
    std::vector<ReportSection> sections{
        {"Comparison",
         figures.Bars(RankingMetric(database)),
         ComparisonTable(database),
         hasIntervals ? "Means over the replications, with their 95% confidence intervals." : ""},
        {"Paired differences",
         {},
         DifferenceTable(database),
         "Each policy minus the best, on the same requests, with the 95% confidence interval."},
        {"Sweep curves", SweepCurves(database, figures)},
        {"Video playback", DrawViewings(database, figures)},
        {"Response time against traffic", figures.ResponseAgainstTraffic()},
        {"Response times", figures.ResponseDistribution()},
        {"Where requests were served", figures.Sources()},
        {"Failed requests",
         {},
         database.Query(
             "SELECT policy, outcome, sum(requests) AS requests FROM outcomes JOIN runs ON id = "
             "run_id"
             " WHERE outcome <> 'ok' AND status = 'complete' GROUP BY 1, 2 ORDER BY min(id), 2")},
        {"Time series", figures.TimeSeries()},
        {"Gap to optimal",
         gapBars.empty() ? figures.Curves("gap") : gapBars,
         {},
         "No placement can cost less than the bound, so a policy is at most this far from the "
         "best."},
        {"Network",
         DrawMap(database),
         database.Query("SELECT router, roles FROM map_routers WHERE roles <> ''"
                        " AND run_id = (SELECT min(run_id) FROM map_routers) ORDER BY roles = "
                        "'clients', rowid LIMIT 200"),
         "",
         "Routers with hosts"},
        {"Communities",
         figures.Communities(),
         database.Query("SELECT community, pages, bytes, cohesion, top_page FROM communities"
                        " WHERE run_id = (SELECT min(run_id) FROM communities) LIMIT 10"),
         "The largest, each with its page of highest PageRank. Cohesion is external over internal "
         "links."},
        {"Most requested objects",
         {},
         database.Query("SELECT object, count(*) AS requests, max(bytes) AS bytes FROM requests "
                        "WHERE NOT warm_up AND"
                        " run_id = (SELECT min(id) FROM runs WHERE status = 'complete') GROUP BY 1 "
                        "ORDER BY 2 DESC, 1 LIMIT 10")},
    };
    for (const std::string& table : FeatureTables(database))
    {
        const std::vector<Value> rows = ShortFeatureTable(database, table, MOST_FEATURE_ROWS_SHOWN);
        sections.push_back(
            {HeadingOf(table),
             {},
             rows,
             "",
             rows.size() > 20 ? "All " + std::to_string(rows.size()) + " rows" : ""});
    }
    return sections;
}

/// A table or figure may be copied out of the report alone, so each says where it came from.
void
StampLevels(std::vector<ReportSection>& sections, const std::string& levels)
{
    for (ReportSection& section : sections)
    {
        if (levels.empty() || section.heading == "Communities") // which are not simulated
        {
            continue;
        }
        if (!section.table.empty())
        {
            section.remark += (section.remark.empty() ? "" : " ") + levels + ".";
        }
        for (Drawing& drawing : section.drawings)
        {
            drawing.caption += " " + levels + ".";
            drawing.data.insert(0, "# " + ToCell(levels) + "\n");
            drawing.commands.insert(0,
                                    "set title " + GnuplotText(levels) +
                                        " textcolor rgb '#666666' offset 0,-0.7\n");
        }
    }
}

void
AddSection(HtmlPage& page, const ReportSection& section, const std::string& folder)
{
    if (section.drawings.empty() && section.table.empty())
    {
        return;
    }
    page.Heading(section.heading);
    if (!section.remark.empty())
    {
        page.Paragraph(section.remark);
    }
    page.Table(section.table, section.foldedUnder);
    for (const Drawing& drawing : section.drawings)
    {
        page.Picture(drawing, folder);
    }
}

void
AddGlossary(HtmlPage& page, const Database& database)
{
    std::vector<std::pair<std::string, std::string>> terms;
    const std::vector<StrategyInfo> policies = ListStrategies(PlacementPolicy::GetTypeId());
    for (const Value& run :
         database.Query("SELECT policy, variant, placement FROM runs GROUP BY 1 ORDER BY min(id)"))
    {
        const std::string placement = run["placement"].AsText();
        std::string meaning =
            run["variant"].AsText().empty()
                ? ""
                : "A variant of the scenario, with the placement " + placement + ". ";
        for (const StrategyInfo& policy : policies)
        {
            if (policy.name == placement.substr(0, placement.find('[')))
            {
                meaning += policy.summary + (EndsWith(policy.summary, ".") ? "" : ".");
            }
        }
        terms.emplace_back(run["policy"].AsText(), meaning);
    }
    for (const std::string& metric : HeadlineMetrics(database))
    {
        if (!MeaningOf(metric).empty())
        {
            terms.emplace_back(HeadingOf(metric), MeaningOf(metric));
        }
    }
    page.Heading("Policies and metrics");
    page.Glossary(terms);
}

void
AddHowToRepeat(HtmlPage& page, const Database& database, const Value& study)
{
    page.Heading("To repeat this");
    page.Code("cd " + ShellWord(study["directory"].AsText()) + "\n" + study["command"].AsText());
    page.Code(study["scenario_text"].AsText());
    page.List(FirstMessages(ListMessages(database, "notes"), "notes"));
    page.Table(database.Query(
        "SELECT DISTINCT key AS input, value AS checksum FROM runs, json_each(input_checksums)"));
    for (const Value& run : database.Query("SELECT * FROM runs ORDER BY id LIMIT 1"))
    {
        page.Code(run["scenario"].AsText(),
                  "Every key of the first run, " + run["policy"].AsText() +
                      ", with the defaults as comments");
        page.Paragraph("Made with ns3-cdn " + run["version"].AsText() + " on ns-" +
                       run["ns3_version"].AsText() +
                       ". The table 'runs' in results.db has the whole scenario of each run.");
    }
}

} // namespace

WrittenReport
WriteReport(const Database& database, const std::string& folder)
{
    const StudyFigures figures(database);
    std::vector<ReportSection> sections = ComposeSections(database, figures);
    StampLevels(sections, NameLevels(database));
    std::vector<Drawing> drawings;
    for (const ReportSection& section : sections)
    {
        drawings.insert(drawings.end(), section.drawings.begin(), section.drawings.end());
    }
    RemoveDrawings(folder + "/figures");
    WrittenReport report{folder + "/report.html", WriteDrawings(folder + "/figures", drawings)};

    const Value study = database.Query("SELECT * FROM study").at(0);
    HtmlPage page(std::filesystem::path(study["scenario_file"].AsText()).filename().string());
    for (const Value& row : database.Query("SELECT DISTINCT policy FROM plan"))
    {
        page.SetPolicyColour(row["policy"].AsText(),
                             StyleColour(figures.StyleOf(row["policy"].AsText())));
    }
    page.Paragraph(StateVerdict(database), "verdict");
    if (const std::string fidelity = StateFidelity(database); !fidelity.empty())
    {
        page.Paragraph(fidelity);
    }
    if (const std::vector<std::string> missing = ListMissing(database); !missing.empty())
    {
        page.Paragraph("These runs are not complete, and no comparison or figure counts them:");
        page.List(FirstMessages(missing, "missing"), "warning");
    }
    page.List(FirstMessages(ListMessages(database, "warnings"), "warnings"), "warning");
    if (!report.trouble.empty())
    {
        page.Paragraph(report.trouble, "warning");
    }
    for (const ReportSection& section : sections)
    {
        AddSection(page, section, folder);
    }
    AddGlossary(page, database);
    AddHowToRepeat(page, database, study);

    SaveText(report.path, page.Finish());
    return report;
}

void
RemoveReport(const std::string& folder)
{
    std::filesystem::remove(folder + "/report.html");
    RemoveDrawings(folder + "/figures");
}

} // namespace ns3::cdn
