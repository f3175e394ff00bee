// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMMUNITY_SCORE_H
#define CDN_COMMUNITY_SCORE_H

#include "ns3/cdn-communities.h"

#include <algorithm>
#include <map>
#include <vector>

namespace ns3::cdn
{

namespace test
{

/// How well found communities match the true ones, by the F1 score of each one's best match.
struct Recovery
{
    double ofTrue{0};  ///< the mean over the true communities; low when some are missed
    double ofFound{0}; ///< the mean over the found communities; low when some are spurious
};

inline Recovery
ScoreCommunities(const SiteGraph& site, const Communities& found)
{
    const std::vector<uint32_t>& labels = site.KnownCommunities();
    std::map<uint32_t, double> sizes;
    for (const uint32_t label : labels)
    {
        ++sizes[label];
    }
    Recovery recovery;
    std::map<uint32_t, double> bestOfTrue;
    for (const Community& community : found.communities)
    {
        std::map<uint32_t, double> shared;
        for (const ObjectId page : community.pages)
        {
            ++shared[labels[page]];
        }
        double best = 0;
        for (const auto& [label, count] : shared)
        {
            const double f1 =
                2 * count / (sizes[label] + static_cast<double>(community.pages.size()));
            best = std::max(best, f1);
            bestOfTrue[label] = std::max(bestOfTrue[label], f1);
        }
        recovery.ofFound += best / static_cast<double>(found.communities.size());
    }
    for (const auto& [label, f1] : bestOfTrue)
    {
        recovery.ofTrue += f1 / static_cast<double>(sizes.size());
    }
    return recovery;
}

} // namespace test

} // namespace ns3::cdn

#endif // CDN_COMMUNITY_SCORE_H
