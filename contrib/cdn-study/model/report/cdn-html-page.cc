// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-html-page.h"

#include "../results/cdn-quantities.h"
#include "../results/cdn-text-file.h"
#include "cdn-markup.h"

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>

namespace ns3::cdn
{

namespace
{

constexpr const char* PAGE_HEAD = R"(<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<style>
body { font: 16px/1.5 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 64rem;
  margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.5rem; margin-bottom: .5rem; }
h2 { font-size: 1.15rem; margin-top: 2.2rem; border-bottom: 1px solid #ddd; }
h1, p, li, figcaption { overflow-wrap: anywhere; }
.verdict { font-size: 1.15rem; padding: .8rem 1rem; background: #eef5fa; border-left: 4px solid #0072B2; }
.warning { padding: .5rem 1rem; background: #fdf4e3; border-left: 4px solid #E69F00; list-style: inside; }
.scroll { overflow-x: auto; margin: 1rem 0; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; text-align: left; border-bottom: 1px solid #e4e4e4; white-space: nowrap; }
th { border-bottom-color: #888; vertical-align: bottom; white-space: normal; }
.number { text-align: right; }
.patch { display: inline-block; width: .7em; height: .7em; margin-right: .4em; }
figure { margin: 1.2rem 0; max-width: 760px; }
img, svg { width: 100%; }
nav ul { padding: 0; columns: 14rem; list-style: none; }
a { color: #005a8e; }
dt { font-weight: 600; margin-top: .4rem; overflow-wrap: anywhere; }
dd { margin-left: 1.2rem; }
.series label { display: inline-block; margin-right: 1rem; font-size: .85rem; cursor: pointer; overflow-wrap: anywhere; }
.hint rect { fill: transparent; }
.hint text { display: none; font: 600 15px sans-serif; stroke: #fff; stroke-width: 6px; stroke-linejoin: round; paint-order: stroke; pointer-events: none; }
.hint:hover rect { stroke: #1c1c1c; stroke-width: 1.5px; }
.hint:hover text { display: block; }
@media print { nav, .series { display: none; } }
figcaption { font-size: .9rem; color: #555; }
pre { background: #f5f5f5; padding: .7rem; font-size: .85rem; white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; margin: .4rem 0; }
</style>
)";

std::string
EncodeBase64(const std::string& bytes)
{
    namespace iterators = boost::archive::iterators;
    using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    std::string encoded(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
    return encoded.append((3 - bytes.size() % 3) % 3, '=');
}

} // namespace

HtmlPage::HtmlPage(const std::string& title)
    : m_html(PAGE_HEAD + Element("title", "", EscapeHtml(title)) + "\n</head>\n<body>\n")
{
    Add(Element("h1", "", EscapeHtml(title)), "");
}

void
HtmlPage::Add(const std::string& html, const std::string& summary)
{
    m_html += summary.empty()
                  ? html
                  : Element("details", "", Element("summary", "", EscapeHtml(summary)) + html);
    m_html += '\n';
}

void
HtmlPage::Heading(const std::string& text)
{
    m_contentsAt = m_headings.empty() ? m_html.size() : m_contentsAt;
    m_headings.push_back(text);
    Add("<h2 id=\"part-" + std::to_string(m_headings.size()) + "\">" + EscapeHtml(text) + "</h2>",
        "");
}

void
HtmlPage::Paragraph(const std::string& text, const std::string& kind)
{
    Add(Element("p", kind, EscapeHtml(text)), "");
}

void
HtmlPage::List(const std::vector<std::string>& items, const std::string& kind)
{
    std::string html;
    for (const std::string& item : items)
    {
        html += Element("li", "", EscapeHtml(item));
    }
    if (!items.empty())
    {
        Add(Element("ul", kind, html), "");
    }
}

void
HtmlPage::Code(const std::string& text, const std::string& summary)
{
    Add(Element("pre", "", EscapeHtml(text)), summary);
}

std::string
HtmlPage::Cell(const std::string& column, const Value& value) const
{
    const auto colour = m_policyColours.find(value.AsText());
    const bool isPolicy =
        (column == "policy" || column == "best") && colour != m_policyColours.end();
    return (isPolicy ? ColourPatch(colour->second) : "") + EscapeHtml(ShowQuantity(column, value));
}

void
HtmlPage::Table(const std::vector<Value>& rows, const std::string& summary)
{
    if (rows.empty())
    {
        return;
    }
    const std::vector<std::string>& columns = rows.front().Names();
    std::vector<std::string> kinds;
    std::string headings;
    for (const std::string& column : columns)
    {
        const bool isNumeric = std::all_of(rows.begin(), rows.end(), [&](const Value& row) {
            return row[column].IsNone() || IsAmount(row[column]);
        });
        kinds.emplace_back(isNumeric ? "number" : "");
        headings += Element("th", kinds.back(), EscapeHtml(HeadingOf(column)));
    }
    std::string html = Element("tr", "", headings) + '\n';
    for (const Value& row : rows)
    {
        std::string cells;
        for (std::size_t i = 0; i < columns.size(); ++i)
        {
            cells += Element("td", kinds[i], Cell(columns[i], row[columns[i]]));
        }
        html += Element("tr", "", cells) + '\n';
    }
    Add(Element("div", "scroll", Element("table", "", html)), summary);
}

void
HtmlPage::Picture(const std::string& svg, const std::string& caption, const std::string& files)
{
    const std::string image = "<img alt=\"" + EscapeHtml(caption) +
                              "\" src=\"data:image/svg+xml;base64," + EncodeBase64(svg) + "\">";
    AddFigure(image, caption, files);
}

void
HtmlPage::Picture(const Drawing& drawing, const std::string& folder)
{
    const std::string files = "figures/" + drawing.name;
    const std::string svg = SavedText(folder + "/" + files + ".svg");
    if (const std::string markup = MakeInteractive(drawing, svg); !markup.empty())
    {
        AddFigure(markup, drawing.caption, files);
        return;
    }
    Paragraph("Not drawn: " + drawing.caption + " Its data are in " + files + ".dat.");
}

void
HtmlPage::AddFigure(const std::string& html, const std::string& caption, const std::string& files)
{
    const std::string legend =
        EscapeHtml(caption) + " " + Element("code", "", EscapeHtml(files) + ".pdf");
    Add(Element("figure", "", html + Element("figcaption", "", legend)), "");
}

void
HtmlPage::Glossary(const std::vector<std::pair<std::string, std::string>>& terms)
{
    std::string html;
    for (const auto& [term, meaning] : terms)
    {
        html += Element("dt", "", EscapeHtml(term)) + Element("dd", "", EscapeHtml(meaning));
    }
    Add(Element("dl", "", html), "");
}

void
HtmlPage::SetPolicyColour(const std::string& policy, const std::string& colour)
{
    m_policyColours[policy] = colour;
}

std::string
HtmlPage::Finish() const
{
    constexpr std::size_t FEWEST_HEADINGS_LISTED = 3;
    std::string links;
    for (std::size_t i = 0; i < m_headings.size(); ++i)
    {
        links += Element("li",
                         "",
                         "<a href=\"#part-" + std::to_string(i + 1) + "\">" +
                             EscapeHtml(m_headings[i]) + "</a>");
    }
    const std::string contents = m_headings.size() < FEWEST_HEADINGS_LISTED
                                     ? ""
                                     : Element("nav", "", Element("ul", "", links));
    return std::string(m_html).insert(m_contentsAt, contents) + "</body>\n</html>\n";
}

} // namespace ns3::cdn
