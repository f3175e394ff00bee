// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SITE_BUILDER_H
#define CDN_SITE_BUILDER_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-name-index.h"
#include "ns3/cdn-site-graph.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

/// Collects the pages and links of a site file. Its errors name the line that was read last.
class SiteBuilder
{
  public:
    explicit SiteBuilder(const LineReader& lines);

    /// A count in a header. Refuses what is no number, or is beyond any site that we can hold.
    uint64_t DeclaredCount(std::string_view word, const char* what) const;
    /// Throws unless the file held as many items as it declared.
    void CheckCount(uint64_t found, uint64_t declared, const char* what) const;

    /// Adds a page whose id must be new. Without a URL it gets /page/ID.
    ObjectId AddPage(std::string_view id, std::string_view url);
    /// The page with this id, which must have been added.
    ObjectId Page(std::string_view id) const;
    /// For formats whose pages are the numbers 1 to `count`, listed or not.
    ObjectId NumberedPage(std::string_view id, uint64_t count) const;
    /// Adds the pages 1 to `count`, once the links have shown that the count is believable.
    void AddNumberedPages(uint64_t count, const std::vector<std::string>& urls = {});

    void AddLink(ObjectId from, ObjectId to);
    uint64_t PageCount() const;
    uint64_t LinkCount() const;

    SiteGraph Build(SiteGraph::Direction direction, std::vector<uint32_t> communities = {});

  private:
    const LineReader& m_lines;
    NameIndex m_ids;
    NameIndex m_urls;
    std::vector<PageLink> m_links;
};

/// Whether a line of a site file starts with # or %.
bool IsSiteComment(std::string_view line);

/// The words of the next line that is not a comment; none at the end of the file.
std::vector<std::string_view> NextSiteWords(LineReader& lines);

} // namespace ns3::cdn

#endif // CDN_SITE_BUILDER_H
