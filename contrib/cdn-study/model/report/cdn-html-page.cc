// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-html-page.h"

#include <algorithm>
#include <boost/archive/iterators/base64_from_binary.hpp>
#include <boost/archive/iterators/transform_width.hpp>
#include <cmath>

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
img { width: 100%; }
figcaption { font-size: .9rem; color: #555; }
pre { background: #f5f5f5; padding: .7rem; font-size: .85rem; white-space: pre-wrap; overflow-wrap: anywhere; }
summary { cursor: pointer; margin: .4rem 0; }
</style>
)";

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
EncodeBase64(const std::string& bytes)
{
    namespace iterators = boost::archive::iterators;
    using Encoder = iterators::base64_from_binary<iterators::transform_width<const char*, 6, 8>>;
    std::string encoded(Encoder(bytes.data()), Encoder(bytes.data() + bytes.size()));
    return encoded.append((3 - bytes.size() % 3) % 3, '=');
}

/// Amounts with a unit or an interval are text, but line up as numbers do.
bool
IsAmount(const Value& value)
{
    return !std::isnan(value.AsNumber()) || value.AsText().find_first_of("0123456789") == 0;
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
    Add(Element("h2", "", EscapeHtml(text)), "");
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
    return (isPolicy ? R"(<span class="patch" style="background:)" + colour->second + "\"></span>"
                     : "") +
           EscapeHtml(ToCell(value));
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
        std::string heading;
        for (const char c : EscapeHtml(column))
        {
            heading += c == '_' ? "_<wbr>" : std::string(1, c);
        }
        headings += Element("th", kinds.back(), heading);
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
    const std::string legend =
        EscapeHtml(caption) + " " + Element("code", "", EscapeHtml(files) + ".pdf");
    Add(Element("figure", "", image + Element("figcaption", "", legend)), "");
}

void
HtmlPage::SetPolicyColour(const std::string& policy, const std::string& colour)
{
    m_policyColours[policy] = colour;
}

std::string
HtmlPage::Finish() const
{
    return m_html + "</body>\n</html>\n";
}

} // namespace ns3::cdn
