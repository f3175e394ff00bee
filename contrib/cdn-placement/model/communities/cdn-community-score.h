// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMMUNITY_SCORE_H
#define CDN_COMMUNITY_SCORE_H

#include "ns3/cdn-communities.h"

namespace ns3::cdn
{

/// How well found communities match the true ones, by the F1 score of each one's best match.
struct Recovery
{
    double ofTrue{0};  ///< the mean over the true communities; low when some are missed
    double ofFound{0}; ///< the mean over the found communities; low when some are spurious
};

/// The site must have known communities.
Recovery ScoreCommunities(const SiteGraph& site, const Communities& found);

} // namespace ns3::cdn

#endif // CDN_COMMUNITY_SCORE_H
