// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-reader.h"

#include "cdn-site-builder.h"
#include "cdn-site-formats.h"

#include "ns3/cdn-graph-file.h"
#include "ns3/cdn-log-fields.h"
#include "ns3/cdn-referrer-site.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <array>

namespace ns3::cdn
{

namespace
{

SiteGraph
ReadLogSite(LineReader& lines)
{
    const AccessLog log({lines.GetName()});
    for (const std::string& warning : log.Warnings())
    {
        lines.AddNote("warning: " + warning);
    }
    lines.AddNote("read " + DescribeFieldUse(log.FieldUse()));
    auto found = SiteFromReferrers(log);
    if (!found)
    {
        throw InputError(lines.GetName(), 0, "no referrer in this log names one of its own pages");
    }
    return std::move(found->site);
}

struct SiteFormat
{
    const char* name;
    SiteGraph (*read)(LineReader&);
};

constexpr std::array<SiteFormat, 10> SITE_FORMATS = {{{"adjacency-matrix", ReadAdjacencyMatrixSite},
                                                      {"crawl", ReadCrawlSite},
                                                      {"edges", ReadEdgeListSite},
                                                      {"gml", ReadGmlSite},
                                                      {"graphml", ReadGraphMlSite},
                                                      {"kleinberg", ReadKleinbergSite},
                                                      {"log", ReadLogSite},
                                                      {"matrix-market", ReadMatrixMarketSite},
                                                      {"node-link", ReadNodeLinkSite},
                                                      {"pajek", ReadPajekSite}}};

using SiteRows = std::vector<std::vector<std::string_view>>;

bool
LooksLikeCrawl(const SiteRows& rows)
{
    return rows.size() > 1 && rows[0].size() == 2 && rows[1].size() >= 2 &&
           ParseUnsigned(rows[0][0]) && ParseUnsigned(rows[0][1]) && ParseUnsigned(rows[1][0]) &&
           !ParseNumber(rows[1][1]);
}

/// Without a banner, "9 9 20" could also be a loop with a weight; the lines after it decide.
bool
LooksLikeBareMatrix(const SiteRows& rows)
{
    if (rows.size() < 2 || rows[0].size() != 3 || rows[0][0] != rows[0][1])
    {
        return false;
    }
    const auto pages = ParseUnsigned(rows[0][0]);
    const auto entries = ParseUnsigned(rows[0][2]);
    const auto isPage = [&](std::string_view word) {
        return ParseUnsigned(word) > 0U && ParseUnsigned(word) <= pages;
    };
    const auto isEntry = [&](const auto& row) {
        return row.size() < 2 || (isPage(row[0]) && isPage(row[1]));
    };
    return pages && entries &&
           (rows[1].size() == 2 ||
            (*entries >= rows.size() - 1 && std::all_of(rows.begin() + 1, rows.end(), isEntry)));
}

/// A trace or table without referrers cannot be told from a list of weighted or timed links.
bool
LooksLikeLogOfSite(LineReader& lines)
{
    const std::string format = RecogniseLogFormat(lines).value_or("trace");
    std::vector<TableColumn> columns = LogColumns({});
    columns[REFERRER_FIELD].required = true;
    return format == "csv" ? TableReader::HasHeader(lines, columns) : format != "trace";
}

} // namespace

std::vector<std::string>
SiteFormatNames()
{
    std::vector<std::string> names = {"auto"};
    for (const SiteFormat& format : SITE_FORMATS)
    {
        names.emplace_back(format.name);
    }
    return names;
}

std::string
RecogniseSiteFormat(LineReader& lines)
{
    const std::vector<std::string> head = lines.Peek(200);
    SiteRows rows;
    for (const std::string& line : head)
    {
        if (!IsSiteComment(line))
        {
            rows.push_back(SplitWords(line));
        }
    }
    const std::string first = rows.empty() ? "" : ToLower(rows[0].at(0));
    const bool hasBanner = !head.empty() && StartsWith(ToLower(Trim(head[0])), "%%matrixmarket");
    if (StartsWith(first, "<?xml") || StartsWith(first, "<!--") || StartsWith(first, "<graphml") ||
        StartsWith(first, "<gexf"))
    {
        return "graphml";
    }
    if (!hasBanner && LooksLikeAdjacencyMatrix(lines))
    {
        return "adjacency-matrix";
    }
    if (hasBanner || LooksLikeBareMatrix(rows))
    {
        return "matrix-market";
    }
    if (first == "*vertices" || first == "*network")
    {
        return "pajek";
    }
    if (first == "n" && rows[0].size() >= 3 && ParseUnsigned(rows[0][1]))
    {
        return "kleinberg";
    }
    if (LooksLikeCrawl(rows))
    {
        return "crawl";
    }
    if (LooksLikeGml(lines))
    {
        return "gml";
    }
    const auto holds = [&](const char* key) {
        return std::any_of(head.begin(), head.end(), [&](const std::string& line) {
            return line.find(key) != std::string::npos;
        });
    };
    if (StartsWith(first, "{") && (holds("\"nodes\"") || holds("\"links\"") || holds("\"edges\"")))
    {
        return "node-link";
    }
    return LooksLikeLogOfSite(lines) ? "log" : "edges";
}

SiteGraph
ReadSite(LineReader& lines, const std::string& format)
{
    const std::string name = format == "auto" ? RecogniseSiteFormat(lines) : format;
    for (const SiteFormat& known : SITE_FORMATS)
    {
        if (name == known.name)
        {
            return known.read(lines);
        }
    }
    throw InputError(Quote(name) + " is not a site format" + Suggest(name, SiteFormatNames()));
}

SiteGraph
ReadSite(const std::string& path, const std::string& format)
{
    LineReader lines(path);
    return ReadSite(lines, format);
}

} // namespace ns3::cdn
