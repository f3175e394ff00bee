// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HIGHEST_SCORES_H
#define CDN_HIGHEST_SCORES_H

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// The positions of the `count` highest scores (all, if there are fewer) in ascending order. Among
/// equal scores the earlier is taken. Linear time.
std::vector<uint32_t> SelectHighestScores(const std::vector<double>& scores, size_t count);

} // namespace ns3::cdn

#endif // CDN_HIGHEST_SCORES_H
