// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-community-score.h"

#include <algorithm>
#include <map>

namespace ns3::cdn
{

Recovery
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
            ++shared[labels.at(page)];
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

} // namespace ns3::cdn
