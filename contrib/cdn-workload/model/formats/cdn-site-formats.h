// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SITE_FORMATS_H
#define CDN_SITE_FORMATS_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-site-graph.h"

// One reader for each format of site file. ReadSite chooses among them.

namespace ns3::cdn
{

/// The counts of pages and links, then `id url` lines, then `from to` lines.
SiteGraph ReadCrawlSite(LineReader& lines);
/// Kleinberg's `n id url` and `e from to` lines.
SiteGraph ReadKleinbergSite(LineReader& lines);
/// A square coordinate matrix, with or without its banner. An entry links its row to its column.
SiteGraph ReadMatrixMarketSite(LineReader& lines);
SiteGraph ReadGmlSite(LineReader& lines);
SiteGraph ReadGraphMlSite(LineReader& lines);
SiteGraph ReadNodeLinkSite(LineReader& lines);
SiteGraph ReadAdjacencyMatrixSite(LineReader& lines);
SiteGraph ReadPajekSite(LineReader& lines);
/// Pairs of numbers or URLs, as SNAP and KONECT publish them or as a table.
SiteGraph ReadEdgeListSite(LineReader& lines);

} // namespace ns3::cdn

#endif // CDN_SITE_FORMATS_H
