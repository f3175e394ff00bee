// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FIGURE_H
#define CDN_FIGURE_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

struct FigurePoint
{
    double x{0};
    double y{0};
    std::optional<double> low{}; ///< the ends of an error bar
    std::optional<double> high{};
};

struct FigureSeries
{
    std::string name;
    /// Picks the colour, marker and dashes. Give a policy the same style in every figure.
    std::size_t style{0};
    std::vector<FigurePoint> points{};
};

struct FigureTick
{
    double position;
    std::string label;
};

struct FigureAxis
{
    std::string label; ///< with its unit
    bool isLogarithmic{false};
    std::vector<FigureTick> ticks{}; ///< gnuplot chooses when there are none
};

enum class FigureKind
{
    LINES,  ///< joined markers with error bars
    POINTS, ///< markers with error bars, side by side at each whole x
    CURVES, ///< lines alone, for series of many points
    BARS,   ///< lying bars, one row for each whole x; the series of a row are stacked
};

struct Figure
{
    std::string name; ///< of its files: letters, digits, '-' and '_'
    std::string caption;
    FigureKind kind{FigureKind::LINES};
    FigureAxis x{};
    FigureAxis y{};
    std::vector<FigureSeries> series{};
    bool hasLegend{true};
};

/// A series of a drawing, for a page that lets its reader look into it.
struct DrawnSeries
{
    struct Hint
    {
        double x; ///< along the horizontal axis
        double y;
        std::string text;
        double halfLength{0}; ///< of a bar
    };

    std::string name;
    std::size_t style{0};
    std::size_t plotCount{1}; ///< its clauses in the plot command
    std::vector<Hint> hints{};
};

/// A figure in gnuplot's terms.
struct Drawing
{
    std::string name;
    std::string caption;
    std::string data;     ///< becomes NAME.dat
    std::string commands; ///< settings, and one plot command that reads the file named by `data`
    double aspect{0.6};   ///< height over width
    std::vector<DrawnSeries> series{};
    bool isHorizontalLogarithmic{false}; ///< for placing the hints, as is the next
    bool isVerticalLogarithmic{false};
};

/// The figure must have a point.
Drawing Draw(const Figure& figure);

/// Writes NAME.dat and NAME.gp for each drawing, replacing files of those names, and has gnuplot
/// make NAME.svg and NAME.pdf. Returns why it could not, or "".
std::string WriteDrawings(const std::string& folder, const std::vector<Drawing>& drawings);

/// Removes the files that WriteDrawings() has written to the folder, and no others.
void RemoveDrawings(const std::string& folder);

/// A gnuplot string that shows as the text, cut short if that is very long.
std::string GnuplotText(const std::string& text);

/// "#rrggbb", from palettes that people with colour blindness can tell apart.
std::string StyleColour(std::size_t style);

} // namespace ns3::cdn

#endif // CDN_FIGURE_H
