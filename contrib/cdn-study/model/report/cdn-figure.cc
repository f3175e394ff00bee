// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-figure.h"

#include "../results/cdn-quantities.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-value.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>

namespace ns3::cdn
{

namespace
{

/// Okabe and Ito's palette without its yellow, which is faint on white, then some of Tol's.
constexpr std::array<const char*, 11> STYLE_COLOURS{"#0072B2",
                                                    "#D55E00",
                                                    "#009E73",
                                                    "#CC79A7",
                                                    "#E69F00",
                                                    "#56B4E9",
                                                    "#000000",
                                                    "#882255",
                                                    "#999933",
                                                    "#332288",
                                                    "#888888"};
constexpr std::array<int, 8> STYLE_MARKERS{7, 5, 9, 13, 11, 6, 4, 8};
constexpr std::size_t STYLE_DASHES = 5;

std::string
TickList(const std::vector<FigureTick>& ticks)
{
    std::vector<std::string> entries;
    for (const auto& [position, label] : ticks)
    {
        std::string format; // gnuplot reads the label of a tick as one
        for (const char c : GnuplotText(label))
        {
            format.append(c == '%' ? 2 : 1, c);
        }
        entries.push_back(format + " " + FormatNumber(position));
    }
    return "(" + Join(entries, ", ") + ")";
}

std::string
AxisCommands(const std::string& name, const FigureAxis& axis)
{
    std::string commands =
        "set " + name + "label " + GnuplotText(axis.label) + "\nset format " + name + " '%g'\n";
    if (axis.isLogarithmic)
    {
        commands += "set logscale " + name + "\n";
    }
    if (!axis.ticks.empty())
    {
        commands += "set " + name + "tics " + TickList(axis.ticks) + "\n";
    }
    return commands;
}

struct Extent
{
    double least{INFINITY};
    double most{-INFINITY};

    void Cover(double value)
    {
        least = std::min(least, value);
        most = std::max(most, value);
    }
};

std::string
RangeCommand(const std::string& name, const std::string& from, const std::string& to)
{
    return "set " + name + "range [" + from + ":" + to + "]\n";
}

std::string
HorizontalRange(const Figure& figure, Extent x)
{
    const bool isLogarithmic = figure.x.isLogarithmic;
    double margin = figure.kind == FigureKind::LINES ? 0.03 : 0;
    const double span = isLogarithmic ? std::log(x.most / x.least) : x.most - x.least;
    margin = span == 0 || figure.kind == FigureKind::POINTS ? 0.5 : margin * span;
    return RangeCommand("x",
                        FormatNumber(isLogarithmic ? x.least / std::exp(margin) : x.least - margin),
                        FormatNumber(isLogarithmic ? x.most * std::exp(margin) : x.most + margin));
}

/// An axis of amounts starts at zero, so that the eye can compare them.
std::string
RangeCommands(const Figure& figure)
{
    Extent x;
    Extent y;
    for (const FigureSeries& series : figure.series)
    {
        for (const FigurePoint& point : series.points)
        {
            x.Cover(point.x);
            y.Cover(point.y);
        }
    }
    const bool isBars = figure.kind == FigureKind::BARS;
    const bool fromZero = y.least >= 0 && !figure.y.isLogarithmic;
    const std::string amounts =
        RangeCommand(isBars ? "x" : "y", fromZero ? "0" : "*", fromZero && y.most == 0 ? "1" : "*");
    if (isBars)
    {
        return amounts + RangeCommand("y", FormatNumber(x.most + 0.6), FormatNumber(x.least - 0.6));
    }
    return amounts + HorizontalRange(figure, x);
}

/// A block of rows for each series: x, y, low, high, and where a stacked bar starts.
std::string
FigureData(const Figure& figure)
{
    std::string data = "# x: " + ToCell(figure.x.label) + "\n# y: " + ToCell(figure.y.label) + "\n";
    for (const auto& [position, label] : figure.x.ticks)
    {
        data += "# x = " + FormatNumber(position) + ": " + ToCell(label) + "\n";
    }
    std::map<double, double> stacked;
    const bool isBars = figure.kind == FigureKind::BARS;
    for (const FigureSeries& series : figure.series)
    {
        data +=
            "# " + ToCell(series.name) + (isBars ? ": x y low high start\n" : ": x y low high\n");
        for (const auto& [x, y, low, high] : series.points)
        {
            data += FormatNumber(x) + " " + FormatNumber(y) + " " +
                    (low ? FormatNumber(*low) : "NaN") + " " +
                    (high ? FormatNumber(*high) : "NaN") +
                    (isBars ? " " + FormatNumber(stacked[x]) : "") + "\n";
            stacked[x] += y;
        }
        data += "\n\n";
    }
    return data;
}

bool
HasErrorBars(const FigureSeries& series)
{
    return std::any_of(series.points.begin(), series.points.end(), [](const FigurePoint& point) {
        return point.low && point.high;
    });
}

/// How far a series' markers stand to the right of their x.
double
SideStep(const Figure& figure, std::size_t index)
{
    const double place =
        (static_cast<double>(index) + 0.5) / static_cast<double>(figure.series.size());
    return figure.kind == FigureKind::POINTS ? 0.6 * (place - 0.5) : 0;
}

/// A tick's label, or else the number with the unit in the brackets that end the axis's label.
std::string
ReadOff(const FigureAxis& axis, double position)
{
    for (const FigureTick& tick : axis.ticks)
    {
        if (tick.position == position)
        {
            return tick.label;
        }
    }
    const std::size_t open = axis.label.rfind('(');
    const std::string unit = open != std::string::npos && EndsWith(axis.label, ")")
                                 ? axis.label.substr(open + 1, axis.label.size() - open - 2)
                                 : "";
    return ShowEstimate("", position, NAN) + (unit.empty() || unit == "%" ? "" : " ") + unit;
}

std::vector<DrawnSeries>
DescribeSeries(const Figure& figure)
{
    constexpr std::size_t MOST_HINTS = 120; // for one series
    std::vector<DrawnSeries> all;
    std::map<double, double> stacked;
    for (const FigureSeries& series : figure.series)
    {
        const bool hasErrors = figure.kind != FigureKind::CURVES && HasErrorBars(series);
        DrawnSeries drawn{series.name, series.style, hasErrors ? 2U : 1U};
        for (std::size_t i = 0; i < series.points.size();
             i += 1 + series.points.size() / MOST_HINTS)
        {
            const auto& [x, y, low, high] = series.points[i];
            const std::string where = ReadOff(figure.x, x);
            std::string text = series.name + ": " + ReadOff(figure.y, y);
            text += low && high ? " (" + ShowEstimate("", *low, NAN) + " to " +
                                      ShowEstimate("", *high, NAN) + ")"
                                : "";
            text += where == series.name ? "" : " at " + where;
            drawn.hints.push_back(
                figure.kind == FigureKind::BARS
                    ? DrawnSeries::Hint{stacked[x] + y / 2, x, text, y / 2}
                    : DrawnSeries::Hint{x + SideStep(figure, all.size()), y, text});
            stacked[x] += y;
        }
        all.push_back(std::move(drawn));
    }
    return all;
}

std::string
SeriesPlot(const Figure& figure, std::size_t index)
{
    const FigureSeries& series = figure.series[index];
    const std::string source = "data index " + std::to_string(index) + " using ";
    const std::string colour = " lc rgb '" + StyleColour(series.style) + "'";
    const std::string line = colour + " lw 2 dt " + std::to_string(series.style % STYLE_DASHES + 1);
    const std::string marker =
        " ps 0.7 pt " + std::to_string(STYLE_MARKERS.at(series.style % STYLE_MARKERS.size()));
    const std::string title = " title " + GnuplotText(series.name);
    const std::string x =
        figure.kind == FigureKind::POINTS ? "($1 + " + ToCell(SideStep(figure, index)) + ")" : "1";

    std::string plot;
    // gnuplot's own error bars blank out what lies under their middle, so these are arrows.
    std::string errors = source + x + ":3:(0):($4 - $3) with vectors" + colour;
    switch (figure.kind)
    {
    case FigureKind::CURVES:
        return source + "1:2 with " +
               (series.points.size() > 1 ? "lines" + line : "points" + colour + marker) + title;
    case FigureKind::LINES:
        plot = source + "1:2 with linespoints" + line + marker;
        break;
    case FigureKind::POINTS:
        plot = source + x + ":2 with points" + colour + marker;
        break;
    case FigureKind::BARS:
        plot = source + "2:1:5:($5 + $2):($1 - 0.35):($1 + 0.35) with boxxyerror" + colour;
        errors = source + "($5 + $3):1:($4 - $3):(0) with vectors lw 1.5 lc rgb '#222222'";
        break;
    }
    return plot + title +
           (HasErrorBars(series) ? ", \\\n  " + errors + " heads size screen 0.005,90 fixed notitle"
                                 : "");
}

/// Every series has points.
Drawing
DrawSeries(const Figure& figure)
{
    const bool isBars = figure.kind == FigureKind::BARS;
    std::string commands = "set border 3 lc rgb '#444444'\nset tics nomirror out scale 0.6\n";
    commands +=
        std::string("set grid ") + (isBars ? "xtics" : "ytics") + " lt 1 lc rgb '#e2e2e2' back\n";
    commands += "set style fill solid noborder\n";
    commands +=
        figure.hasLegend ? "set key outside right top Left reverse samplen 2.5\n" : "unset key\n";
    commands +=
        AxisCommands(isBars ? "y" : "x", figure.x) + AxisCommands(isBars ? "x" : "y", figure.y);
    commands += RangeCommands(figure);
    std::vector<std::string> plots;
    for (std::size_t index = 0; index < figure.series.size(); ++index)
    {
        plots.push_back(SeriesPlot(figure, index));
    }
    commands += "plot " + Join(plots, ", \\\n  ") + "\n";

    const auto rows = static_cast<double>(
        std::max(figure.x.ticks.size(), figure.hasLegend ? figure.series.size() : 0));
    const double aspect = isBars ? std::min(0.14 + 0.045 * rows, 2.0) : 0.55;
    return {figure.name,
            figure.caption,
            FigureData(figure),
            commands,
            aspect,
            DescribeSeries(figure),
            (isBars ? figure.y : figure.x).isLogarithmic,
            (isBars ? figure.x : figure.y).isLogarithmic};
}

} // namespace

std::string
StyleColour(std::size_t style)
{
    return STYLE_COLOURS.at(style % STYLE_COLOURS.size());
}

Drawing
Draw(const Figure& figure)
{
    Figure drawn = figure;
    const auto isEmpty = [](const FigureSeries& series) { return series.points.empty(); };
    drawn.series.erase(std::remove_if(drawn.series.begin(), drawn.series.end(), isEmpty),
                       drawn.series.end());
    return DrawSeries(drawn);
}

} // namespace ns3::cdn
