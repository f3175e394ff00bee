// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-builder.h"
#include "cdn-site-formats.h"

#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// What the opening comments of SNAP and KONECT files say, and the first line after them.
struct EdgeListHead
{
    SiteGraph::Direction direction{SiteGraph::Direction::DIRECTED};
    uint64_t declaredLinks{0};
    std::string firstLink;
};

EdgeListHead
PeekEdgeListHead(LineReader& lines)
{
    EdgeListHead head;
    for (const std::string& line : lines.Peek(100))
    {
        if (!IsSiteComment(line))
        {
            head.firstLink = line;
            break;
        }
        const std::string comment = ToLower(Trim(line).substr(1));
        const auto words = SplitWords(comment);
        if (!words.empty() && (words[0] == "undirected" || words[0] == "sym"))
        {
            head.direction = SiteGraph::Direction::UNDIRECTED;
        }
        if (words.size() >= 4 && words[0] == "nodes:" && words[2] == "edges:")
        {
            head.declaredLinks = ParseUnsigned(words[3]).value_or(0);
        }
    }
    return head;
}

/// Commas inside URLs do not make a table of a list that white space separates.
bool
IsSeparatedByPunctuation(std::string_view line)
{
    const auto words = SplitWords(line.substr(0, line.find(" {")));
    return words.size() == 1 ? line.find_first_of(",;") != std::string_view::npos
                             : !words.empty() && (EndsWith(words[0], ",") ||
                                                  EndsWith(words[0], ";") || words[0][0] == '"');
}

bool
IsNumberOrPath(std::string_view id)
{
    return ParseUnsigned(id) || id.find_first_of("/.") != std::string_view::npos;
}

class EdgeList
{
  public:
    explicit EdgeList(LineReader& lines)
        : m_lines(lines)
    {
    }

    SiteGraph Read()
    {
        const EdgeListHead head = PeekEdgeListHead(m_lines);
        // In a crawler's export, "Target" beside "Destination" is the link's HTML attribute.
        const std::vector<TableColumn> columns = {{{"from",
                                                    "source",
                                                    "src",
                                                    "source url",
                                                    "from url",
                                                    "source page",
                                                    "from page",
                                                    "referring url",
                                                    "referring page url",
                                                    "origin page",
                                                    "parent url",
                                                    "parentname",
                                                    "from id",
                                                    "from node id",
                                                    "node1"}},
                                                  {{"to",
                                                    "destination",
                                                    "destination url",
                                                    "target url",
                                                    "to url",
                                                    "destination page",
                                                    "target page",
                                                    "to page",
                                                    "link to page",
                                                    "dst",
                                                    "dest",
                                                    "target",
                                                    "link url",
                                                    "urlname",
                                                    "to id",
                                                    "to node id",
                                                    "node2"}}};
        m_hasHeader = TableReader::HasHeader(m_lines, columns);
        if (m_hasHeader || IsSeparatedByPunctuation(head.firstLink))
        {
            for (TableReader table(m_lines, columns, TableReader::Header::OPTIONAL); table.Next();)
            {
                AddLink(table.Text(0), table.Text(1));
            }
        }
        else
        {
            ReadWords();
        }
        if (m_links.size() < head.declaredLinks)
        {
            SiteBuilder(m_lines).CheckCount(m_links.size(), head.declaredLinks, "links");
        }
        DropUnknownHeader();
        return Build(head.direction);
    }

  private:
    void ReadWords()
    {
        size_t width = 0;
        for (auto words = NextSiteWords(m_lines); !words.empty(); words = NextSiteWords(m_lines))
        {
            // networkx ends a line with a dictionary of attributes.
            if (words.size() > 2 && words[2][0] == '{')
            {
                words.resize(2);
            }
            width = width == 0 ? words.size() : width;
            if (words.size() < 2 || words.size() != width ||
                !std::all_of(words.begin() + 2, words.end(), ParseNumber))
            {
                throw m_lines.Error(m_links.empty()
                                        ? "this is in no site format that we know"
                                        : "expected a link like those above, as 'from to'");
            }
            AddLink(words[0], words[1]);
        }
        if (width > 2)
        {
            m_lines.AddNote("only the first two of " + std::to_string(width) +
                            " columns were used");
        }
    }

    void AddLink(std::string_view from, std::string_view to)
    {
        // A row of plain words above one of numbers or paths is a header with names of its own.
        if (++m_rows == 2 && !m_hasHeader && m_ids.Count() == 2 && !IsNumberOrPath(m_ids.Name(0)) &&
            !IsNumberOrPath(m_ids.Name(1)) && IsNumberOrPath(from) && IsNumberOrPath(to))
        {
            NoteHeader();
            m_ids = {};
            m_links.clear();
            m_firstName.reset();
        }
        m_links.push_back({Page(from), Page(to)});
    }

    void NoteHeader()
    {
        m_hasHeader = true;
        m_lines.AddNote(Quote(m_ids.Name(0)) + " and " + Quote(m_ids.Name(1)) +
                        " were taken for headings, of where a link is from and where it leads");
    }

    /// So are two plain words that never come again, in a list whose other pages do.
    void DropUnknownHeader()
    {
        const auto touchesFirstRow = [](const PageLink& link) {
            return link.from < 2 || link.to < 2;
        };
        if (m_hasHeader || m_links.size() < 3 || m_links[0].to != 1 ||
            m_ids.Count() == 2 * m_links.size() || IsNumberOrPath(m_ids.Name(0)) ||
            IsNumberOrPath(m_ids.Name(1)) ||
            std::any_of(m_links.begin() + 1, m_links.end(), touchesFirstRow))
        {
            return;
        }
        NoteHeader();
        const NameIndex ids = std::exchange(m_ids, {});
        const std::vector<PageLink> links = std::exchange(m_links, {});
        m_numbers.clear();
        m_firstName.reset();
        std::for_each(links.begin() + 1, links.end(), [&](const PageLink& link) {
            m_links.push_back({Page(ids.Name(link.from)), Page(ids.Name(link.to))});
        });
    }

    ObjectId Page(std::string_view id)
    {
        const uint32_t known = m_ids.Count();
        const ObjectId page = m_ids.Intern(id);
        if (page == known)
        {
            if (const auto number = ParseUnsigned(id))
            {
                m_numbers.push_back(*number);
            }
            else if (!m_firstName)
            {
                m_firstName = m_lines.Error(Quote(id) + " is not a number, as the other pages are");
            }
        }
        return page;
    }

    SiteGraph Build(SiteGraph::Direction direction)
    {
        if (m_links.empty())
        {
            throw InputError(m_lines.GetName(), 0, "the file lists no link");
        }
        if (m_firstName && 2 * m_numbers.size() >= m_ids.Count())
        {
            throw InputError(*m_firstName);
        }
        // Numbered pages keep their numerical order; named ones stand as they appear.
        std::vector<ObjectId> order(m_ids.Count());
        std::iota(order.begin(), order.end(), 0);
        if (!m_firstName)
        {
            std::stable_sort(order.begin(), order.end(), [&](ObjectId a, ObjectId b) {
                return m_numbers[a] < m_numbers[b];
            });
        }
        PageLabels labels;
        std::vector<ObjectId> position(order.size());
        for (const ObjectId page : order)
        {
            position[page] = static_cast<ObjectId>(labels.ids.size());
            labels.ids.push_back(m_ids.Name(page));
        }
        for (PageLink& link : m_links)
        {
            link = {position[link.from], position[link.to]};
        }
        if (m_firstName)
        {
            labels.urls = labels.ids;
        }
        return {m_ids.Count(), std::move(m_links), direction, std::move(labels)};
    }

    LineReader& m_lines;
    uint64_t m_rows{0};
    bool m_hasHeader{false};
    NameIndex m_ids;
    std::vector<uint64_t> m_numbers;       ///< Of the ids that are numbers.
    std::optional<InputError> m_firstName; ///< Where the first id stood that is not.
    std::vector<PageLink> m_links;
};

} // namespace

SiteGraph
ReadEdgeListSite(LineReader& lines)
{
    return EdgeList(lines).Read();
}

} // namespace ns3::cdn
