// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-replay-report.h"

#include "../results/cdn-text-file.h"

#include "ns3/cdn-figure-axes.h"
#include "ns3/cdn-html-page.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <filesystem>
#include <map>

namespace ns3::cdn
{

namespace
{

constexpr size_t BLACK_STYLE = 6;

struct CurveFigure
{
    const char* column;
    const char* name;
    const char* title;
};

constexpr CurveFigure CURVE_FIGURES[] = {{"miss_ratio", "miss-ratio", "Requests missed"},
                                         {"byte_miss_ratio", "byte-miss-ratio", "Bytes missed"}};

/// Black is the bound's.
std::map<std::string, size_t>
ChooseCurveStyles(const Value& result)
{
    std::map<std::string, size_t> styles{{"bound", BLACK_STYLE}};
    for (const Value& row : result["runs"].Items())
    {
        styles.emplace(row["policy"].AsText(),
                       styles.size() - (styles.size() <= BLACK_STYLE ? 1 : 0));
    }
    return styles;
}

Drawing
DrawCurves(const Value& result, const CurveFigure& kind)
{
    const ShownUnit unit = UnitOfMetric("capacity_bytes", result["object_bytes"].AsNumber());
    Figure figure{kind.name,
                  std::string(kind.title) + " against the cache's capacity.",
                  FigureKind::CURVES,
                  {"Capacity (" + unit.name + ")", true},
                  {std::string(kind.title) + " (%)"}};
    const std::map<std::string, size_t> styles = ChooseCurveStyles(result);
    for (const Value& row : result["curves"].Items())
    {
        const std::string policy = row["policy"].AsText();
        if (figure.series.empty() || figure.series.back().name != policy)
        {
            figure.series.push_back({policy, styles.at(policy)});
        }
        figure.series.back().points.push_back(
            {unit.factor * row["capacity"].AsNumber(), 100 * row[kind.column].AsNumber()});
    }
    // The legend follows the curves from top to bottom.
    const auto height = [](const FigureSeries& series) {
        double sum = 0;
        for (const FigurePoint& point : series.points)
        {
            sum +=
                point.y - (point.x == series.points.front().x || point.x == series.points.back().x
                               ? point.y / 2
                               : 0);
        }
        return sum / static_cast<double>(std::max<size_t>(series.points.size(), 2) - 1);
    };
    std::stable_sort(
        figure.series.begin(),
        figure.series.end(),
        [&](const auto& one, const auto& other) { return height(one) > height(other); });
    return Draw(figure);
}

void
WriteCurveTable(const Value& curves, const std::string& path)
{
    OutputFile file(path, Overwrite::YES);
    file.Stream() << Join(curves.Items().at(0).Names(), ",") << '\n';
    for (const Value& row : curves.Items())
    {
        std::vector<std::string> fields;
        for (const Value& field : row.Items())
        {
            fields.push_back(CsvField(field.AsText()));
        }
        file.Stream() << Join(fields, ",") << '\n';
    }
    file.Commit();
}

std::string
DescribeReplayed(const Value& result, const ReplaySource& source)
{
    const Value& compulsory = result["references"].Items().back();
    std::string text = compulsory["requests"].AsText() + " requests";
    if (result["warm_up_requests"].AsInteger() > 0)
    {
        text += " after a warm-up of " + result["warm_up_requests"].AsText();
    }
    text += ", for " + result["objects"].AsText() + " objects of " +
            FormatSize(result["object_bytes"].AsNumber()) + " in all. ";
    if (!source.catalogue.empty())
    {
        text += "Lifetimes are those of " + source.catalogue +
                (source.lifetime.empty() ? "" : ", or else " + source.lifetime) + ". ";
    }
    else if (!source.lifetime.empty())
    {
        text += "A copy expires " + source.lifetime + " after its fetch. ";
    }
    return text + "A cache of any size misses at least " +
           ToPercent(compulsory["miss_ratio"].AsNumber()) + " of the requests and " +
           ToPercent(compulsory["byte_miss_ratio"].AsNumber()) + " of the bytes.";
}

std::string
DescribeSampling(const Value& result)
{
    double sparsest = 1;
    for (const Value& row : result["curves"].Items())
    {
        sparsest = std::min(sparsest, row["sample_ratio"].AsNumber());
    }
    if (sparsest == 1)
    {
        return "Every point is exact; curves.csv lists them.";
    }
    std::string text = "Some points are estimated from as few as one in " + ToCell(1 / sparsest) +
                       " objects; curves.csv says which.";
    if (!result["sampling_error"].IsNone())
    {
        text += " The same samples put lru within " +
                ToPercent(result["sampling_error"].AsNumber()) + " of the requests and " +
                ToPercent(result["byte_sampling_error"].AsNumber()) +
                " of the bytes from its exact curve.";
    }
    return text;
}

} // namespace

void
PrepareReplayFolder(const std::string& folder, bool mayReplace)
{
    std::error_code ignored;
    if (std::filesystem::exists(folder, ignored) && !std::filesystem::is_directory(folder, ignored))
    {
        throw InputError(folder, 0, "--out needs a folder, and this is a file");
    }
    if (std::filesystem::exists(folder + "/results.db", ignored))
    {
        throw InputError(folder, 0, "holds the results of a study; choose another folder");
    }
    for (const char* name : {"/report.html", "/curves.csv", "/figures"})
    {
        if (!mayReplace && std::filesystem::exists(folder + name, ignored))
        {
            throw InputError(folder + name,
                             0,
                             "exists already; choose another folder or overwrite it with --force");
        }
    }
    const OutputFile trial(folder + "/curves.csv", Overwrite::YES);
}

WrittenReport
WriteReplayReport(const Value& result,
                  const ReplaySource& source,
                  const std::vector<std::string>& notes,
                  const std::string& folder)
{
    WriteCurveTable(result["curves"], folder + "/curves.csv");
    std::vector<Drawing> drawings;
    for (const CurveFigure& kind : CURVE_FIGURES)
    {
        drawings.push_back(DrawCurves(result, kind));
    }
    RemoveDrawings(folder + "/figures");
    WrittenReport report{folder + "/report.html", WriteDrawings(folder + "/figures", drawings)};

    HtmlPage page("Caches for " + std::filesystem::path(source.paths[0]).filename().string() +
                  (source.paths.size() > 1 ? " and others" : ""));
    for (const auto& [policy, style] : ChooseCurveStyles(result))
    {
        page.SetPolicyColour(policy, StyleColour(style));
    }
    page.Paragraph(DescribeReplayed(result, source), "verdict");
    page.List(notes, "warning");
    page.Heading("Miss-ratio curves");
    page.Paragraph(DescribeSampling(result));
    for (const Drawing& drawing : drawings)
    {
        page.Picture(drawing, folder);
    }
    page.Heading("At the capacities asked for");
    if (result["references"].Items().size() > 1)
    {
        page.Paragraph("No cache can miss less than the bound, even one that knows the future. A "
                       "gap is how far a cache's misses lie above it. The bound may be out of "
                       "reach, so a gap is the most that a better policy could gain.");
    }
    page.Table(result["runs"].Items());
    page.Table(result["references"].Items());

    SaveText(report.path, page.Finish());
    return report;
}

} // namespace ns3::cdn
