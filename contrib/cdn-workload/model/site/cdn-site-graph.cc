// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-graph.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{

namespace
{

/// A counting sort into rows, which keeps the order in which `visitLinks` gives the links.
template <typename VisitLinks>
LinkRows
GatherRows(uint32_t pageCount, const VisitLinks& visitLinks)
{
    LinkRows rows;
    rows.offsets.assign(size_t{pageCount} + 1, 0);
    visitLinks([&](ObjectId row, ObjectId) { ++rows.offsets[row + 1]; });
    std::partial_sum(rows.offsets.begin(), rows.offsets.end(), rows.offsets.begin());
    rows.pages.resize(rows.offsets.back());
    std::vector<uint32_t> next = rows.offsets;
    visitLinks([&](ObjectId row, ObjectId page) { rows.pages[next[row]++] = page; });
    return rows;
}

/// The reverse of every link, once. The rows come out sorted even if the given ones are not.
LinkRows
ReverseRows(const LinkRows& rows, uint32_t pageCount)
{
    return GatherRows(pageCount, [&](const auto& visit) {
        std::vector<ObjectId> lastSeenIn(pageCount, UINT32_MAX);
        for (ObjectId row = 0; row < pageCount; ++row)
        {
            for (const ObjectId page : rows.Of(row))
            {
                if (page != row && lastSeenIn[page] != row)
                {
                    lastSeenIn[page] = row;
                    visit(page, row);
                }
            }
        }
    });
}

void
CheckSite(uint32_t pageCount, const std::vector<PageLink>& links, const PageLabels& labels)
{
    if (links.size() > UINT32_MAX / 2)
    {
        throw InputError("a site can have at most 2^31 links");
    }
    for (const PageLink& link : links)
    {
        if (std::max(link.from, link.to) >= pageCount)
        {
            throw InputError("a link names page " + std::to_string(std::max(link.from, link.to)) +
                             ", but the site has " + std::to_string(pageCount) + " pages");
        }
    }
    for (const size_t size : {labels.ids.size(), labels.urls.size(), labels.communities.size()})
    {
        if (size != 0 && size != pageCount)
        {
            throw InputError("a site needs one label per page, or none");
        }
    }
}

} // namespace

SiteGraph::SiteGraph(uint32_t pageCount,
                     std::vector<PageLink> links,
                     Direction direction,
                     PageLabels labels)
    : m_direction(direction),
      m_labels(std::move(labels))
{
    CheckSite(pageCount, links, m_labels);
    const LinkRows given = GatherRows(pageCount, [&](const auto& visit) {
        for (const PageLink& link : links)
        {
            visit(link.from, link.to);
            if (!IsDirected())
            {
                visit(link.to, link.from);
            }
        }
    });
    links = std::vector<PageLink>();
    m_in = ReverseRows(given, pageCount);
    m_out = ReverseRows(m_in, pageCount);
}

std::string
SiteGraph::Id(ObjectId page) const
{
    return m_labels.ids.empty() ? std::to_string(page) : m_labels.ids[page];
}

std::string
SiteGraph::Url(ObjectId page) const
{
    return m_labels.urls.empty() ? "/page/" + Id(page) : m_labels.urls[page];
}

} // namespace ns3::cdn
