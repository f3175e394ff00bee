// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SITE_WRITER_H
#define CDN_SITE_WRITER_H

#include "ns3/cdn-site-graph.h"

#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// The formats that WriteSite knows.
std::vector<std::string> WritableSiteFormats();

/// Writes what ReadSite reads, with the pages in their order and numbered anew. Only "gml" keeps
/// the known communities; "edges" and "matrix-market" drop the URLs; "crawl" and "kleinberg" write
/// an undirected link as two.
void WriteSite(std::ostream& out, const SiteGraph& site, const std::string& format);

} // namespace ns3::cdn

#endif // CDN_SITE_WRITER_H
