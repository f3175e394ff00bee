// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-markup.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-value.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace ns3::cdn
{

namespace
{

/// One axis of a drawing, as its script has noted it after the SVG.
struct AxisFrame
{
    AxisFrame(std::istream& note, bool logarithmic)
        : isLogarithmic(logarithmic)
    {
        note >> firstPixel >> lastPixel >> first >> last;
    }

    double PixelOf(double value) const
    {
        const double share = isLogarithmic ? std::log(value / first) / std::log(last / first)
                                           : (value - first) / (last - first);
        return firstPixel + share * (lastPixel - firstPixel);
    }

    double firstPixel{0};
    double lastPixel{0};
    double first{0};
    double last{0};
    bool isLogarithmic;
};

std::string
HintMarkup(const std::string& text, double x, double y, double halfLength, double width)
{
    const long reach = std::max(7L, std::lround(halfLength));
    const char* anchor = x < width / 3 ? "start" : x < 2 * width / 3 ? "middle" : "end";
    return "<g class=\"hint\" transform=\"translate(" + std::to_string(std::lround(x)) + " " +
           std::to_string(std::lround(y)) + ")\"><rect rx=\"7\" y=\"-7\" height=\"14\" x=\"" +
           std::to_string(-reach) + "\" width=\"" + std::to_string(2 * reach) + "\"/><text y=\"" +
           (y < 40 ? "24" : "-12") + "\" text-anchor=\"" + anchor + "\">" +
           EscapeHtml(ToCell(text)) + "</text></g>";
}

/// Puts gnuplot's group for a clause of the plot command into a class. Its title, which a browser
/// would show under the pointer, is dropped.
void
Classify(std::string& svg, std::size_t clause, const std::string& kind)
{
    const std::size_t start = svg.find("<g id=\"gnuplot_plot_" + std::to_string(clause) + "\"");
    if (start != std::string::npos)
    {
        const std::size_t end = svg.find('>', start) + 1;
        const bool hasTitle = svg.compare(end, 7, "<title>") == 0;
        svg.replace(start,
                    (hasTitle ? svg.find("</title>", end) + 8 : end) - start,
                    "<g class=\"" + kind + "\">");
    }
}

} // namespace

std::string
EscapeHtml(const std::string& text)
{
    std::string escaped;
    for (const char c : text)
    {
        const bool isMarkup = c == '&' || c == '<' || c == '>' || c == '"' || c == '\'';
        escaped += isMarkup ? "&#" + std::to_string(c) + ";" : std::string(1, c);
    }
    return escaped;
}

std::string
Element(const std::string& tag, const std::string& kind, const std::string& html)
{
    return "<" + tag + (kind.empty() ? "" : " class=\"" + kind + "\"") + ">" + html + "</" + tag +
           ">";
}

std::string
ColourPatch(const std::string& colour)
{
    return R"(<span class="patch" style="background:)" + colour + "\"></span>";
}

std::string
MakeInteractive(const Drawing& drawing, std::string svg)
{
    constexpr std::string_view NOTE = "<!-- frame ";
    const std::size_t start = svg.find("<svg");
    const std::size_t end = svg.rfind("</svg>");
    const std::size_t noted = svg.find(NOTE, end);
    if (start == std::string::npos || noted == std::string::npos)
    {
        return "";
    }
    std::istringstream note(svg.substr(noted + NOTE.size()));
    const AxisFrame x(note, drawing.isHorizontalLogarithmic);
    const AxisFrame y(note, drawing.isVerticalLogarithmic);
    double width = 0;
    double height = 0;
    std::istringstream(svg.substr(svg.find("viewBox=\"0 0 ") + 13, 40)) >> width >> height;
    const std::size_t content = svg.find("</desc>", start) + 7; // after gnuplot's own title
    svg = "<svg role=\"img\" aria-label=\"" + EscapeHtml(drawing.caption) + "\" viewBox=\"0 0 " +
          FormatNumber(width) + " " + FormatNumber(height) + "\">" +
          svg.substr(content, end - content);

    std::string hints;
    std::string boxes;
    std::string rules;
    std::size_t clause = 0;
    for (const DrawnSeries& series : drawing.series)
    {
        const std::string kind = "s" + std::to_string(clause);
        for (std::size_t i = 0; i < series.plotCount; ++i)
        {
            Classify(svg, ++clause, kind);
        }
        std::string own;
        for (const DrawnSeries::Hint& hint : series.hints)
        {
            const double left = x.PixelOf(hint.x);
            const double top = height - y.PixelOf(hint.y);
            const double halfLength = x.PixelOf(hint.x + hint.halfLength) - left;
            own += std::isfinite(left + top) ? HintMarkup(hint.text, left, top, halfLength, width)
                                             : "";
        }
        hints += Element("g", kind, own);
        boxes +=
            Element("label",
                    "",
                    R"(<input type="checkbox" checked class=")" + kind + "\">" +
                        ColourPatch(StyleColour(series.style)) + EscapeHtml(ToCell(series.name)));
        rules +=
            Join({"figure:has(input.", kind, ":not(:checked)) g.", kind, " { display: none; }"},
                 "");
    }
    return svg + hints + "</svg>" +
           (drawing.series.size() > 1
                ? Element("style", "", rules) + Element("div", "series", boxes)
                : "");
}

} // namespace ns3::cdn
