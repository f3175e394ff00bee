// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-study-figures.h"

#include "../results/cdn-quantities.h"
#include "cdn-figure-axes.h"

#include "ns3/cdn-study-summary.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr std::size_t MOST_PANELS = 12;
constexpr std::size_t MOST_COMMUNITY_BARS = 12;
constexpr std::size_t GREY_STYLE = 10;

/// Where requests were served is drawn in the styles that policies are last to take.
const std::vector<std::pair<const char*, std::size_t>> SOURCE_STYLES{{"first surrogate", 9},
                                                                     {"partly first surrogate", 6},
                                                                     {"other surrogate", 8},
                                                                     {"origin", GREY_STYLE},
                                                                     {"failed", 7}};

std::size_t
PlaceIn(std::vector<std::string>& names, const std::string& name)
{
    const auto place =
        static_cast<std::size_t>(std::find(names.begin(), names.end(), name) - names.begin());
    if (place == names.size())
    {
        names.push_back(name);
    }
    return place;
}

std::vector<std::string>
FirstColumn(const std::vector<Value>& rows)
{
    std::vector<std::string> texts;
    texts.reserve(rows.size());
    for (const Value& row : rows)
    {
        texts.push_back(row.Items().front().AsText());
    }
    return texts;
}

std::string
FileNameOf(std::string text)
{
    std::replace_if(
        text.begin(),
        text.end(),
        [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0; },
        '-');
    return text;
}

FigurePoint
EstimatePoint(double x, const Value& estimate)
{
    if (estimate["low"].IsNone())
    {
        return {x, estimate["mean"].AsNumber()};
    }
    return {x,
            estimate["mean"].AsNumber(),
            estimate["low"].AsNumber(),
            estimate["high"].AsNumber()};
}

std::vector<std::string>
LabelsOfKey(const Database& database, const std::string& key)
{
    return FirstColumn(
        database.Query("SELECT " + SqlName(key) + " FROM points GROUP BY 1 ORDER BY min(rowid)"));
}

/// Whether a time series is more than noise around one level: neighbours are alike, by three
/// standard errors of their correlation, or one point lies six deviations from the rest.
bool
Changes(FigureSeries series)
{
    if (series.points.size() > 1)
    {
        series.points.erase(series.points.begin()); // every run starts with cold connections
    }
    const auto count = static_cast<double>(series.points.size());
    double mean = 0;
    for (const FigurePoint& point : series.points)
    {
        mean += point.y / count;
    }
    double squares = 0;
    double products = 0;
    double largest = 0;
    double before = 0;
    for (const FigurePoint& point : series.points)
    {
        const double deviation = point.y - mean;
        squares += deviation * deviation;
        products += deviation * std::exchange(before, deviation);
        largest = std::max(largest, deviation * deviation);
    }
    const bool isConstant = squares <= 1e-18 * mean * mean * count;
    return !isConstant && (products > 3 * squares / std::sqrt(count) ||
                           (count > 5 && largest > 36 * (squares - largest) / (count - 2)));
}

/// Several series that would hide each other.
bool
AreAlike(const std::vector<FigureSeries>& all)
{
    const auto isSame = [](const FigurePoint& a, const FigurePoint& b) {
        return a.x == b.x && a.y == b.y;
    };
    return all.size() > 1 && std::all_of(all.begin(), all.end(), [&](const FigureSeries& series) {
               const auto& first = all.front().points;
               return std::equal(first.begin(),
                                 first.end(),
                                 series.points.begin(),
                                 series.points.end(),
                                 isSame);
           });
}

std::string
IntervalRemark(const Figure& figure)
{
    for (const FigureSeries& series : figure.series)
    {
        if (!series.points.empty() && series.points.front().low)
        {
            return " Error bars are 95% confidence intervals over the replications.";
        }
    }
    return "";
}

} // namespace

StudyFigures::StudyFigures(const Database& database)
    : m_database(database),
      m_policies(
          FirstColumn(database.Query("SELECT policy FROM plan GROUP BY 1 ORDER BY min(id)"))),
      m_shownRuns(database.Query("SELECT id, policy, point, replication FROM runs WHERE status = "
                                 "'complete' AND (point, replication) ="
                                 " (SELECT point, replication FROM runs WHERE status = 'complete' "
                                 "ORDER BY id) ORDER BY id"))
{
    if (IsSweep(database) && !m_shownRuns.empty())
    {
        const Value& run = m_shownRuns.front();
        m_shownWhere = NameRun("", run["point"].AsText(), run["replication"]);
    }
}

std::size_t
StudyFigures::StyleOf(const std::string& policy) const
{
    return std::find(m_policies.begin(), m_policies.end(), policy) - m_policies.begin();
}

std::vector<Drawing>
StudyFigures::Finish(Figure figure, const std::string& metric) const
{
    double largest = -INFINITY;
    for (FigureSeries& series : figure.series)
    {
        auto& points = series.points;
        points.erase(
            std::remove_if(points.begin(),
                           points.end(),
                           [](const FigurePoint& point) { return !std::isfinite(point.y); }),
            points.end());
        std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
            return a.x < b.x;
        });
        for (const FigurePoint& point : points)
        {
            largest = std::max(largest, point.y);
        }
    }
    if (std::isinf(largest))
    {
        return {};
    }
    ShownUnit unit = UnitOfMetric(metric, largest);
    if (metric == "cost" || metric == "held_out_cost")
    {
        unit.name = CostUnit(m_database);
    }
    figure.y.label = MetricTitle(metric) + (unit.name.empty() ? "" : " (" + unit.name + ")");
    for (FigureSeries& series : figure.series)
    {
        for (FigurePoint& point : series.points)
        {
            point.y *= unit.factor;
            point.low = point.low ? std::optional(*point.low * unit.factor) : std::nullopt;
            point.high = point.high ? std::optional(*point.high * unit.factor) : std::nullopt;
        }
    }
    figure.caption += IntervalRemark(figure);
    return {Draw(figure)};
}

std::vector<Drawing>
StudyFigures::Bars(const std::string& metric) const
{
    if (m_database.QueryOne("SELECT count(*) FROM points").AsInteger() > 1)
    {
        return {};
    }
    Figure figure{FileNameOf(metric),
                  MetricTitle(metric) + " under each policy.",
                  FigureKind::BARS};
    figure.hasLegend = false;
    for (const Value& estimate :
         m_database.Query("SELECT * FROM estimates WHERE metric = ? ORDER BY rowid", {metric}))
    {
        const std::string policy = estimate["policy"].AsText();
        const auto row = static_cast<double>(figure.series.size());
        figure.x.ticks.push_back({row, policy});
        figure.series.push_back({policy, StyleOf(policy), {EstimatePoint(row, estimate)}});
    }
    return figure.series.size() > 1 ? Finish(figure, metric) : std::vector<Drawing>{};
}

std::vector<Drawing>
StudyFigures::ResponseAgainstTraffic() const
{
    std::vector<Drawing> drawings;
    if (m_database
            .QueryOne("SELECT count(*) = 1 AND EXISTS (SELECT 1 FROM estimates WHERE metric = "
                      "'fill_bytes') FROM points")
            .AsInteger() == 0)
    {
        return drawings;
    }
    for (const std::string traffic : {"origin_bytes", "fill_bytes"})
    {
        const ShownUnit unit = UnitOfMetric(
            traffic,
            m_database.QueryOne("SELECT max(mean) FROM estimates WHERE metric = ?", {traffic})
                .AsNumber());
        Figure figure{"response-against-" + FileNameOf(traffic),
                      traffic == "fill_bytes"
                          ? "Response time against the bytes that new placements moved."
                          : "Response time against all that the origins sent for misses and fills.",
                      FigureKind::LINES,
                      {MetricTitle(traffic) + " (" + unit.name + ")"}};
        for (const Value& estimate :
             m_database.Query("SELECT *, (SELECT total(mean) FROM estimates WHERE policy = "
                              "e.policy AND metric = ?) AS bytes"
                              " FROM estimates e WHERE metric = 'mean_response_s' ORDER BY rowid",
                              {traffic}))
        {
            const std::string policy = estimate["policy"].AsText();
            figure.series.push_back(
                {policy,
                 StyleOf(policy),
                 {EstimatePoint(estimate["bytes"].AsNumber() * unit.factor, estimate)}});
        }
        const std::vector<Drawing> drawn = Finish(figure, "mean_response_s");
        drawings.insert(drawings.end(), drawn.begin(), drawn.end());
    }
    return drawings;
}

std::vector<Drawing>
StudyFigures::Curves(const std::string& metric) const
{
    std::vector<std::string> keys = SweptKeys(m_database);
    keys.erase(
        std::remove_if(keys.begin(),
                       keys.end(),
                       [&](const auto& key) { return LabelsOfKey(m_database, key).size() < 2; }),
        keys.end());
    if (keys.empty())
    {
        return {};
    }
    std::vector<std::string> labels = LabelsOfKey(m_database, keys[0]);
    const LabelledAxis x = MakeLabelledAxis(keys[0], labels);
    // With one policy, the second key's values take the place of the policies.
    const bool seriesAreValues = m_policies.size() == 1 && keys.size() > 1;
    std::vector<std::string> seriesNames =
        seriesAreValues ? LabelsOfKey(m_database, keys[1]) : m_policies;

    std::vector<std::string> panelNames;
    std::map<std::size_t, std::vector<FigureSeries>> panels;
    for (const Value& row : m_database.Query("SELECT * FROM estimates JOIN points USING (point) "
                                             "WHERE metric = ? ORDER BY estimates.rowid",
                                             {metric}))
    {
        std::string panelName;
        for (std::size_t i = seriesAreValues ? 2 : 1; i < keys.size(); ++i)
        {
            panelName += ", " + keys[i] + "=" + row[keys[i]].AsText();
        }
        auto& panel = panels[PlaceIn(panelNames, panelName)];
        panel.resize(seriesNames.size());
        const std::size_t style =
            PlaceIn(seriesNames, row[seriesAreValues ? keys[1] : "policy"].AsText());
        panel[style].name = (seriesAreValues ? keys[1] + "=" : "") + seriesNames[style];
        panel[style].style = style;
        panel[style].points.push_back(
            EstimatePoint(x.positions[PlaceIn(labels, row[keys[0]].AsText())], row));
    }

    std::vector<Drawing> drawings;
    for (std::size_t i = 0; i < panels.size() && i < MOST_PANELS; ++i)
    {
        const std::string number = std::to_string(i + 1);
        const bool isOneOfMany = panels.size() > 1;
        const Figure figure{
            "sweep-" + FileNameOf(metric) + (isOneOfMany ? "-" + number : ""),
            MetricTitle(metric) + " against " + keys[0] + panelNames[i] +
                (isOneOfMany ? " (" + number + " of " + std::to_string(panels.size()) + ")." : "."),
            x.isNumeric ? FigureKind::LINES : FigureKind::POINTS,
            x.axis,
            {},
            panels[i]};
        for (const Drawing& drawing : Finish(figure, metric))
        {
            drawings.push_back(drawing);
        }
    }
    return drawings;
}

std::vector<FigureSeries>
StudyFigures::SeriesOfRuns(const std::string& sql, std::vector<Value> parameters) const
{
    std::vector<FigureSeries> all;
    parameters.insert(parameters.begin(), Value());
    for (const Value& run : m_shownRuns)
    {
        parameters.front() = run["id"];
        all.push_back({run["policy"].AsText(), StyleOf(run["policy"].AsText())});
        for (const Value& row : m_database.Query(sql, parameters))
        {
            all.back().points.push_back({row.Items()[0].AsNumber(), row.Items()[1].AsNumber()});
        }
    }
    return all;
}

std::vector<Drawing>
StudyFigures::ResponseDistribution() const
{
    std::vector<Drawing> drawings = Distribution(
        "response_s",
        {"response-cdf",
         "The distribution of the response times of completed requests" + m_shownWhere + ".",
         FigureKind::CURVES,
         {"Response time (ms)"}},
        "cumulative_ratio");
    for (Drawing& drawing :
         Distribution("page_load_s",
                      {"page-load-cdf",
                       "The distribution of the load times of complete pages" + m_shownWhere + ".",
                       FigureKind::CURVES,
                       {"Page load time (ms)"}},
                      "cumulative_page_ratio"))
    {
        drawings.push_back(std::move(drawing));
    }
    return drawings;
}

std::vector<Drawing>
StudyFigures::Distribution(const std::string& column,
                           Figure figure,
                           const std::string& metric) const
{
    figure.series =
        SeriesOfRuns("SELECT " + column + " * 1000, share FROM quantiles WHERE run_id = ? AND " +
                         column + " NOT NULL ORDER BY share",
                     {});
    double least = INFINITY;
    double most = 0;
    for (const FigureSeries& series : figure.series)
    {
        for (const FigurePoint& point : series.points)
        {
            least = std::min(least, point.x);
            most = std::max(most, point.x);
        }
    }
    figure.x.isLogarithmic = least > 0 && most > 20 * least;
    return Finish(figure, metric);
}

std::vector<Drawing>
StudyFigures::Sources() const
{
    Figure figure{"served-by",
                  "Whose store answered the requests" + m_shownWhere + ".",
                  FigureKind::BARS,
                  {},
                  {"Requests (%)"}};
    for (const Value& run : m_shownRuns)
    {
        figure.x.ticks.push_back(
            {static_cast<double>(figure.x.ticks.size()), run["policy"].AsText()});
    }
    bool hasRequests = false;
    for (const auto& [source, style] : SOURCE_STYLES)
    {
        FigureSeries bars{source, style};
        const auto shares = SeriesOfRuns(
            "SELECT 0, 100.0 * requests / (SELECT sum(requests) FROM sources WHERE run_id = ?1)"
            " FROM sources WHERE run_id = ?1 AND source = ?2",
            {source});
        for (std::size_t row = 0; row < shares.size(); ++row)
        {
            for (const FigurePoint& share : shares[row].points)
            {
                bars.points.push_back({static_cast<double>(row), share.y});
                hasRequests = true;
            }
        }
        figure.series.push_back(bars);
    }
    return hasRequests ? std::vector{Draw(figure)} : std::vector<Drawing>{};
}

std::vector<Drawing>
StudyFigures::TimeSeries() const
{
    std::vector<Drawing> drawings;
    for (const std::string& name :
         FirstColumn(m_database.Query("SELECT DISTINCT series FROM samples WHERE node IS NULL "
                                      "ORDER BY series <> 'mean_response_s', series")))
    {
        Figure figure{"time-" + FileNameOf(name),
                      MetricTitle(name) + " over time, with any warm-up" + m_shownWhere + ".",
                      FigureKind::CURVES,
                      {"Time (s)"}};
        figure.series = SeriesOfRuns(
            "SELECT time_s, value FROM samples WHERE run_id = ? AND series = ? AND node IS NULL",
            {name});
        if (AreAlike(figure.series))
        {
            figure.series = {{"every policy", GREY_STYLE, figure.series.front().points}};
        }
        const bool saysSomething = std::any_of(figure.series.begin(), figure.series.end(), Changes);
        for (const Drawing& drawing : saysSomething ? Finish(figure, name) : std::vector<Drawing>{})
        {
            drawings.push_back(drawing);
        }
    }
    return drawings;
}

std::vector<Drawing>
StudyFigures::Communities() const
{
    Figure figure{"communities",
                  "The communities that were found, largest first.",
                  FigureKind::CURVES,
                  {"Community"},
                  {},
                  {{"communities", GREY_STYLE}},
                  false};
    const std::vector<Value> rows = m_database.Query(
        "SELECT * FROM communities WHERE run_id = (SELECT min(run_id) FROM communities)");
    for (const Value& row : rows)
    {
        figure.series[0].points.push_back({row["community"].AsNumber(), row["pages"].AsNumber()});
        if (rows.size() <= MOST_COMMUNITY_BARS)
        {
            figure.kind = FigureKind::BARS;
            figure.x.label.clear();
            figure.x.ticks.push_back(
                {row["community"].AsNumber(), "community " + row["community"].AsText()});
        }
    }
    return Finish(figure, "pages");
}

} // namespace ns3::cdn
