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

/// Labels that name each page after the catalogue's object.
PageLabels LabelsFromCatalogue(const Catalogue& catalogue);

} // namespace ns3::cdn

#endif // CDN_SITE_MATCHING_H
