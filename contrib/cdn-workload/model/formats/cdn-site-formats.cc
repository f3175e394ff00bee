// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-formats.h"

#include "cdn-site-builder.h"

#include "ns3/cdn-graph-file.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// The line from one of its words on: a URL may hold spaces.
std::string_view
FromWord(const std::vector<std::string_view>& words, size_t first)
{
    if (first >= words.size())
    {
        return {};
    }
    const char* end = words.back().data() + words.back().size();
    return {words[first].data(), static_cast<size_t>(end - words[first].data())};
}

SiteGraph::Direction
ReadMatrixBanner(LineReader& lines)
{
    const std::vector<std::string> head = lines.Peek(1);
    const std::string banner = head.empty() ? "" : ToLower(Trim(head[0]));
    if (!StartsWith(banner, "%%matrixmarket"))
    {
        return SiteGraph::Direction::DIRECTED;
    }
    lines.Next();
    const auto words = SplitWords(banner);
    if (words.size() != 5 || words[2] != "coordinate")
    {
        throw lines.Error("expected '%%MatrixMarket matrix coordinate FIELD SYMMETRY'");
    }
    return words[4] == "general" ? SiteGraph::Direction::DIRECTED
                                 : SiteGraph::Direction::UNDIRECTED;
}

/// Edges are kept until the end, since GML lets them come before their nodes.
class GmlSite
{
  public:
    /// With `idsMayBeUrls`, an id that is a path or a URL names a page that has no other name.
    GmlSite(const LineReader& lines, bool idsMayBeUrls)
        : m_lines(lines),
          m_site(lines),
          m_idsMayBeUrls(idsMayBeUrls)
    {
    }

    void Visit(const GmlEntry& entry)
    {
        if (entry.key == "directed")
        {
            m_directed = entry.text != "0";
        }
        else if (entry.key == "node")
        {
            const GmlEntry* url = FirstOf(entry, "url", "label");
            const std::string& id = Required(entry, "id");
            const bool idIsUrl = m_idsMayBeUrls && id.find('/') != std::string::npos;
            const bool keepsId = idIsUrl && entry.Find("url") == nullptr;
            m_site.AddPage(id, keepsId ? id : (url != nullptr ? url->text : ""));
            if (const GmlEntry* community = FirstOf(entry, "community", "value"))
            {
                m_communities.push_back(m_communityNames.Intern(community->text));
            }
        }
        else if (entry.key == "edge")
        {
            m_edges.push_back({m_ends.Intern(Required(entry, "source")),
                               m_ends.Intern(Required(entry, "target")),
                               entry.line});
        }
    }

    SiteGraph Build()
    {
        for (const Edge& edge : m_edges)
        {
            try
            {
                const ObjectId from = m_site.Page(m_ends.Name(edge.source));
                m_site.AddLink(from, m_site.Page(m_ends.Name(edge.target)));
            }
            catch (const InputError& error)
            {
                throw InputError(m_lines.GetName(), edge.line, error.GetCause());
            }
        }
        if (m_communities.size() != m_site.PageCount())
        {
            m_communities.clear();
        }
        return m_site.Build(m_directed ? SiteGraph::Direction::DIRECTED
                                       : SiteGraph::Direction::UNDIRECTED,
                            std::move(m_communities));
    }

  private:
    struct Edge
    {
        uint32_t source;
        uint32_t target;
        uint64_t line;
    };

    static const GmlEntry* FirstOf(const GmlEntry& entry, const char* key, const char* otherKey)
    {
        const GmlEntry* found = entry.Find(key);
        return found != nullptr ? found : entry.Find(otherKey);
    }

    const std::string& Required(const GmlEntry& entry, const char* key) const
    {
        const GmlEntry* found = entry.Find(key);
        if (found == nullptr || found->text.empty())
        {
            throw InputError(m_lines.GetName(), entry.line, "the " + entry.key + " has no " + key);
        }
        return found->text;
    }

    const LineReader& m_lines;
    SiteBuilder m_site;
    bool m_idsMayBeUrls;
    NameIndex m_ends;
    std::vector<Edge> m_edges;
    NameIndex m_communityNames;
    std::vector<uint32_t> m_communities;
    bool m_directed{false};
};

SiteGraph
ReadGraphSite(LineReader& lines, void (*read)(LineReader&, const GraphVisitor&))
{
    GmlSite site(lines, read != ReadGml);
    read(lines, [&](const GmlEntry& entry) { site.Visit(entry); });
    return site.Build();
}

} // namespace

SiteGraph
ReadCrawlSite(LineReader& lines)
{
    SiteBuilder site(lines);
    auto words = NextSiteWords(lines);
    if (words.size() != 2)
    {
        throw lines.Error("expected the number of pages and the number of links");
    }
    const uint64_t pages = site.DeclaredCount(words[0], "pages");
    const uint64_t links = site.DeclaredCount(words[1], "links");
    while (site.PageCount() < pages && !(words = NextSiteWords(lines)).empty())
    {
        if (words.size() == 2 && ParseUnsigned(words[1]))
        {
            break; // the links have begun
        }
        site.AddPage(words[0], FromWord(words, 1));
    }
    site.CheckCount(site.PageCount(), pages, "pages");
    while (!(words = NextSiteWords(lines)).empty())
    {
        if (words.size() != 2)
        {
            throw lines.Error("expected a link, as 'from to'");
        }
        const ObjectId from = site.Page(words[0]);
        site.AddLink(from, site.Page(words[1]));
    }
    site.CheckCount(site.LinkCount(), links, "links");
    return site.Build(SiteGraph::Direction::DIRECTED);
}

SiteGraph
ReadKleinbergSite(LineReader& lines)
{
    SiteBuilder site(lines);
    for (auto words = NextSiteWords(lines); !words.empty(); words = NextSiteWords(lines))
    {
        if (words[0] == "n" && words.size() >= 3)
        {
            site.AddPage(words[1], FromWord(words, 2));
        }
        else if (words[0] == "e" && words.size() == 3)
        {
            const ObjectId from = site.Page(words[1]);
            site.AddLink(from, site.Page(words[2]));
        }
        else
        {
            throw lines.Error("expected 'n id url' or 'e from to'");
        }
    }
    return site.Build(SiteGraph::Direction::DIRECTED);
}

SiteGraph
ReadMatrixMarketSite(LineReader& lines)
{
    SiteBuilder site(lines);
    const SiteGraph::Direction direction = ReadMatrixBanner(lines);
    auto words = NextSiteWords(lines);
    if (words.size() != 3 || words[0] != words[1])
    {
        throw lines.Error("expected the size of a square matrix, as 'pages pages entries'");
    }
    const uint64_t pages = site.DeclaredCount(words[0], "pages");
    const uint64_t declared = site.DeclaredCount(words[2], "entries");
    uint64_t entries = 0;
    for (; !(words = NextSiteWords(lines)).empty(); ++entries)
    {
        if (words.size() < 2 || words.size() > 4 ||
            !std::all_of(words.begin() + 2, words.end(), ParseNumber))
        {
            throw lines.Error("expected an entry, as 'row column' or 'row column value'");
        }
        const ObjectId from = site.NumberedPage(words[0], pages);
        const ObjectId to = site.NumberedPage(words[1], pages);
        if (words.size() != 3 || ParseNumber(words[2]) != 0.0)
        {
            site.AddLink(from, to);
        }
    }
    site.CheckCount(entries, declared, "entries");
    site.AddNumberedPages(pages);
    return site.Build(direction);
}

SiteGraph
ReadGmlSite(LineReader& lines)
{
    return ReadGraphSite(lines, ReadGml);
}

SiteGraph
ReadGraphMlSite(LineReader& lines)
{
    return ReadGraphSite(lines, ReadGraphMl);
}

SiteGraph
ReadNodeLinkSite(LineReader& lines)
{
    return ReadGraphSite(lines, ReadNodeLinkJson);
}

SiteGraph
ReadAdjacencyMatrixSite(LineReader& lines)
{
    return ReadGraphSite(lines, ReadAdjacencyMatrix);
}

} // namespace ns3::cdn
