// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RMAT_H
#define CDN_RMAT_H

#include "ns3/cdn-random.h"
#include "ns3/cdn-site-graph.h"

#include <array>
#include <cstdint>

namespace ns3::cdn
{

struct RmatSettings
{
    uint32_t pages{3000};
    uint64_t links{30000};    ///< Inside the communities, before the noise is added.
    uint32_t communities{20}; ///< Their sizes differ by at most one page.
    double noise{0.1};        ///< Links between communities, as a share of `links`.
    /// R-MAT's chances a, b and c of the top left, top right and bottom left quadrant.
    std::array<double, 3> quadrants{0.57, 0.19, 0.19};
    int64_t stream{streams::CONTENT};
};

/// Throws InputError if no site can satisfy the settings.
void CheckRmatSettings(const RmatSettings& settings);

/// A directed site with exactly the links asked for. KnownCommunities() has the planted ones; the
/// pages are shuffled, so that their numbers do not give them away.
SiteGraph GenerateRmatSite(const RmatSettings& settings);

} // namespace ns3::cdn

#endif // CDN_RMAT_H
