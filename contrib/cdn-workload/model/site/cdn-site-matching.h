// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SITE_MATCHING_H
#define CDN_SITE_MATCHING_H

#include "ns3/cdn-catalogue.h"
#include "ns3/cdn-site-graph.h"

#include <vector>

namespace ns3::cdn
{

struct MatchedSite
{
    SiteGraph site;                  ///< Its page p is the catalogue's object p.
    std::vector<ObjectId> unmatched; ///< Pages of the original site, whose links are lost.
};

/// Lays a site's links over a catalogue from another source. A page is the object that bears its
/// URL, or else its id, or else the path of its URL. The other objects become pages without links.
MatchedSite MatchSiteToCatalogue(const SiteGraph& site, const Catalogue& catalogue);

/// A site and a log as one catalogue, in which what was known before the log comes first.
struct JoinedSite
{
    /// The site's pages in their order, the other listed objects, and then the log's other objects.
    Catalogue catalogue;
    SiteGraph site;                 ///< Over the pages and the listed objects.
    std::vector<ObjectId> objects;  ///< What each of the log's objects has become.
    std::vector<ObjectId> unlogged; ///< The pages that the log never asks for.
    uint32_t estimatedCount;        ///< Those of them whose size is not listed either.
    uint64_t estimatedSize;         ///< Theirs: the median of the other pages' sizes.
};

/// Keeps every page, whether or not the log asks for it. Pages are matched as above. An object's
/// size is the `listed` one, or else the `logged` one, or else the estimate. Throws InputError if
/// the log asks for no page.
JoinedSite JoinSiteToLog(const SiteGraph& site, const Catalogue& logged, const Catalogue& listed);

/// Labels that name each page after the catalogue's object.
PageLabels LabelsFromCatalogue(const Catalogue& catalogue);

} // namespace ns3::cdn

#endif // CDN_SITE_MATCHING_H
