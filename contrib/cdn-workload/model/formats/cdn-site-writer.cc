// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-writer.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <array>
#include <ostream>

namespace ns3::cdn
{

namespace
{

struct LinkLayout
{
    const char* before;
    const char* between;
    const char* after;
    uint32_t firstNumber;
};

/// An undirected link is written once, in the lower triangle, unless `bothWays`.
void
WriteLinks(std::ostream& out,
           const SiteGraph& site,
           const LinkLayout& layout,
           bool bothWays = false)
{
    for (ObjectId from = 0; from < site.PageCount(); ++from)
    {
        for (const ObjectId to : site.OutLinks(from))
        {
            if (site.IsDirected() || bothWays || to < from)
            {
                out << layout.before << from + layout.firstNumber << layout.between
                    << to + layout.firstNumber << layout.after;
            }
        }
    }
}

void
WriteCrawl(std::ostream& out, const SiteGraph& site)
{
    out << site.PageCount() << ' ' << site.Out().pages.size() << '\n';
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        // A URL that is a number would read as a link.
        const std::string url = UrlAsWord(site.Url(page));
        out << page + 1 << (ParseNumber(url) ? " /" : " ") << url << '\n';
    }
    WriteLinks(out, site, {"", " ", "\n", 1}, true);
}

void
WriteEdgeList(std::ostream& out, const SiteGraph& site)
{
    out << (site.IsDirected() ? "# Directed graph\n" : "# Undirected graph\n")
        << "# Nodes: " << site.PageCount() << " Edges: " << site.LinkCount() << '\n';
    WriteLinks(out, site, {"", "\t", "\n", 0});
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        if (site.OutLinks(page).empty() && site.InLinks(page).empty())
        {
            out << page << '\t' << page << '\n'; // a loop is the only way to mention it
        }
    }
}

void
WriteGml(std::ostream& out, const SiteGraph& site)
{
    out << "graph [\n  directed " << (site.IsDirected() ? 1 : 0) << '\n';
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        out << "  node [ id " << page << " label \"";
        for (const char c : UrlAsWord(site.Url(page)))
        {
            out << c << (c == '&' ? "amp;" : "");
        }
        out << '"';
        if (!site.KnownCommunities().empty())
        {
            out << " community " << site.KnownCommunities()[page];
        }
        out << " ]\n";
    }
    WriteLinks(out, site, {"  edge [ source ", " target ", " ]\n", 0});
    out << "]\n";
}

void
WriteKleinberg(std::ostream& out, const SiteGraph& site)
{
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        out << "n " << page << ' ' << UrlAsWord(site.Url(page)) << '\n';
    }
    WriteLinks(out, site, {"e ", " ", "\n", 0}, true);
}

void
WriteMatrixMarket(std::ostream& out, const SiteGraph& site)
{
    out << "%%MatrixMarket matrix coordinate pattern "
        << (site.IsDirected() ? "general\n" : "symmetric\n") << site.PageCount() << ' '
        << site.PageCount() << ' ' << site.LinkCount() << '\n';
    WriteLinks(out, site, {"", " ", "\n", 1});
}

void
WritePajek(std::ostream& out, const SiteGraph& site)
{
    out << "*Vertices " << site.PageCount() << '\n';
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        out << page + 1 << " \"" << UrlAsWord(site.Url(page)) << "\"\n";
    }
    out << (site.IsDirected() ? "*Arcs\n" : "*Edges\n");
    WriteLinks(out, site, {"", " ", "\n", 1});
}

struct SiteWriter
{
    const char* format;
    void (*write)(std::ostream&, const SiteGraph&);
};

constexpr std::array<SiteWriter, 6> SITE_WRITERS = {{{"crawl", WriteCrawl},
                                                     {"edges", WriteEdgeList},
                                                     {"gml", WriteGml},
                                                     {"kleinberg", WriteKleinberg},
                                                     {"matrix-market", WriteMatrixMarket},
                                                     {"pajek", WritePajek}}};

} // namespace

std::vector<std::string>
WritableSiteFormats()
{
    std::vector<std::string> names;
    names.reserve(SITE_WRITERS.size());
    for (const SiteWriter& writer : SITE_WRITERS)
    {
        names.emplace_back(writer.format);
    }
    return names;
}

void
WriteSite(std::ostream& out, const SiteGraph& site, const std::string& format)
{
    for (const SiteWriter& writer : SITE_WRITERS)
    {
        if (format == writer.format)
        {
            writer.write(out, site);
            return;
        }
    }
    throw InputError("cannot write a site as " + Quote(format) +
                     Suggest(format, WritableSiteFormats()));
}

} // namespace ns3::cdn
