// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-builder.h"
#include "cdn-site-formats.h"

#include "ns3/cdn-text.h"

namespace ns3::cdn
{

namespace
{

class PajekSite
{
  public:
    explicit PajekSite(LineReader& lines)
        : m_lines(lines),
          m_site(lines)
    {
    }

    SiteGraph Read()
    {
        while (const auto line = m_lines.Next())
        {
            if (!IsSiteComment(*line))
            {
                ReadLine(Trim(*line));
            }
        }
        EndSection();
        if (!m_seenLinkSection)
        {
            throw m_lines.Error("the file has no *Arcs or *Edges section; is it cut short?");
        }
        const bool directed = m_site.LinkCount() > 0 || m_edges.empty();
        for (const PageLink& edge : m_edges)
        {
            m_site.AddLink(edge.from, edge.to);
            m_site.AddLink(edge.to, edge.from);
        }
        m_site.AddNumberedPages(m_pages, m_urls);
        return m_site.Build(directed ? SiteGraph::Direction::DIRECTED
                                     : SiteGraph::Direction::UNDIRECTED);
    }

  private:
    using Words = std::vector<std::string_view>;

    void ReadLine(std::string_view line)
    {
        const Words words = SplitWords(line);
        if (words.empty())
        {
            return;
        }
        if (line[0] == '*')
        {
            EndSection();
            StartSection(words);
        }
        else if (m_section == "*vertices")
        {
            ReadVertex(words[0], Trim(line.substr(words[0].size())));
        }
        else if (m_section == "*matrix")
        {
            ReadMatrixRow(words);
        }
        else if (m_seenLinkSection)
        {
            ReadLinks(words);
        }
        else
        {
            throw m_lines.Error("expected '*Vertices' and the number of pages");
        }
    }

    void StartSection(const Words& words)
    {
        m_section = ToLower(words[0]);
        m_matrixRows = 0;
        if (m_section == "*vertices" && words.size() > 1 && m_pages == 0)
        {
            m_pages = m_site.DeclaredCount(words[1], "pages");
        }
        else if (m_section == "*arcs" || m_section == "*edges" || m_section == "*arcslist" ||
                 m_section == "*edgeslist" || m_section == "*matrix")
        {
            m_seenLinkSection = true;
        }
        else if (m_section != "*network" || m_pages > 0)
        {
            throw m_lines.Error("cannot read this " + Quote(words[0]) +
                                " line; save one network as a .net file");
        }
    }

    void EndSection() const
    {
        if (m_section == "*matrix")
        {
            m_site.CheckCount(m_matrixRows, m_pages, "rows");
        }
    }

    void ReadVertex(std::string_view id, std::string_view rest)
    {
        const ObjectId page = m_site.NumberedPage(id, m_pages);
        const bool quoted = StartsWith(rest, "\"");
        const size_t end = quoted ? rest.find('"', 1) : rest.find_first_of(" \t");
        if (quoted && end == std::string_view::npos)
        {
            throw m_lines.Error("the label's quote is never closed");
        }
        // Pages may be left out, but a short file must not make us fill a huge gap.
        if (page < m_urls.size() || page > 100000 + 100 * m_lines.GetLineNumber())
        {
            throw m_lines.Error("page " + Quote(id) + " is repeated or out of order");
        }
        m_urls.resize(page);
        m_urls.emplace_back(quoted ? rest.substr(1, end - 1) : rest.substr(0, end));
    }

    void ReadLinks(const Words& words)
    {
        const bool list = EndsWith(m_section, "list");
        if (!list && words.size() < 2)
        {
            throw m_lines.Error("expected a link, as 'from to'");
        }
        const ObjectId from = m_site.NumberedPage(words[0], m_pages);
        for (size_t at = 1; at < (list ? words.size() : 2); ++at)
        {
            const ObjectId to = m_site.NumberedPage(words[at], m_pages);
            if (StartsWith(m_section, "*arcs"))
            {
                m_site.AddLink(from, to);
            }
            else
            {
                m_edges.push_back({from, to});
            }
        }
    }

    void ReadMatrixRow(const Words& words)
    {
        m_site.CheckCount(words.size(), m_pages, "columns");
        for (ObjectId to = 0; to < words.size(); ++to)
        {
            const auto value = ParseNumber(words[to]);
            if (!value)
            {
                throw m_lines.Error(Quote(words[to]) + " is not a number");
            }
            if (*value != 0)
            {
                m_site.AddLink(m_matrixRows, to);
            }
        }
        ++m_matrixRows;
    }

    LineReader& m_lines;
    SiteBuilder m_site;
    std::string m_section;
    uint64_t m_pages{0};
    std::vector<std::string> m_urls;
    std::vector<PageLink> m_edges; ///< The undirected links.
    ObjectId m_matrixRows{0};
    bool m_seenLinkSection{false};
};

} // namespace

SiteGraph
ReadPajekSite(LineReader& lines)
{
    return PajekSite(lines).Read();
}

} // namespace ns3::cdn
