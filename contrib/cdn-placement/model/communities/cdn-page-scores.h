// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PAGE_SCORES_H
#define CDN_PAGE_SCORES_H

#include "ns3/cdn-site-graph.h"

#include <vector>

namespace ns3::cdn
{

/// PageRank with damping 0.85; the ranks sum to 1. A page without links leads to any page.
std::vector<double> PageRanks(const SiteGraph& site);

struct HitsScores
{
    std::vector<double> authorities;
    std::vector<double> hubs;
};

/// Kleinberg's scores, each scaled to a length of 1, or all 0 on a site without links.
HitsScores HubsAndAuthorities(const SiteGraph& site);

} // namespace ns3::cdn

#endif // CDN_PAGE_SCORES_H
