// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SITE_GRAPH_H
#define CDN_SITE_GRAPH_H

#include "ns3/cdn-catalogue.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::cdn
{

struct PageLink
{
    ObjectId from;
    ObjectId to;
};

/// A view of the pages at the far end of one page's links, in increasing order.
class PageRange
{
  public:
    PageRange(const ObjectId* first, const ObjectId* last)
        : m_first(first),
          m_last(last)
    {
    }

    const ObjectId* begin() const
    {
        return m_first;
    }

    const ObjectId* end() const
    {
        return m_last;
    }

    size_t size() const
    {
        return static_cast<size_t>(m_last - m_first);
    }

    bool empty() const
    {
        return m_first == m_last;
    }

    ObjectId operator[](size_t index) const
    {
        return m_first[index];
    }

  private:
    const ObjectId* m_first;
    const ObjectId* m_last;
};

/// Compressed sparse rows: the links of page p are pages[offsets[p]] up to pages[offsets[p + 1]].
struct LinkRows
{
    std::vector<uint32_t> offsets;
    std::vector<ObjectId> pages;

    PageRange Of(ObjectId page) const
    {
        return {pages.data() + offsets[page], pages.data() + offsets[page + 1]};
    }
};

/// What a source says about its pages besides their links. Each list is empty or has one entry
/// per page.
struct PageLabels
{
    std::vector<std::string> ids;      ///< The file's own ids; by default 0, 1, 2...
    std::vector<std::string> urls;     ///< By default /page/ID.
    std::vector<uint32_t> communities; ///< Planted by a generator or labelled in a file, from 0.
};

/// The hyperlinks of a Web site, without loops or repeats. Page p is object p of the catalogue.
class SiteGraph
{
  public:
    enum class Direction
    {
        DIRECTED,
        UNDIRECTED, ///< Every link can be followed both ways.
    };

    /// Drops loops and repeated links. Throws InputError if a link names a page beyond the count.
    SiteGraph(uint32_t pageCount,
              std::vector<PageLink> links,
              Direction direction = Direction::DIRECTED,
              PageLabels labels = {});

    uint32_t PageCount() const
    {
        return static_cast<uint32_t>(m_out.offsets.size() - 1);
    }

    /// An undirected link counts once, although Out() and In() list it from both ends.
    uint64_t LinkCount() const
    {
        return IsDirected() ? m_out.pages.size() : m_out.pages.size() / 2;
    }

    bool IsDirected() const
    {
        return m_direction == Direction::DIRECTED;
    }

    PageRange OutLinks(ObjectId page) const
    {
        return m_out.Of(page);
    }

    PageRange InLinks(ObjectId page) const
    {
        return m_in.Of(page);
    }

    const LinkRows& Out() const
    {
        return m_out;
    }

    const LinkRows& In() const
    {
        return m_in;
    }

    /// The page's id as its file spells it: a number or a URL.
    std::string Id(ObjectId page) const;
    std::string Url(ObjectId page) const;

    /// The true community of each page; empty if the source does not say.
    const std::vector<uint32_t>& KnownCommunities() const
    {
        return m_labels.communities;
    }

  private:
    Direction m_direction;
    PageLabels m_labels;
    LinkRows m_out;
    LinkRows m_in;
};

} // namespace ns3::cdn

#endif // CDN_SITE_GRAPH_H
