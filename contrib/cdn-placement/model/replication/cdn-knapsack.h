// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_KNAPSACK_H
#define CDN_KNAPSACK_H

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

struct KnapsackItem
{
    uint32_t id;
    uint64_t size; ///< at least 1
    double value;  ///< positive
};

/// The most that fits when one item may be split, found in expected linear time.
double SplitKnapsackValue(std::vector<KnapsackItem> items, uint64_t capacity);

/// A valuable subset that fits: the densest items, with those around the first that does not fit
/// chosen exactly. It is optimal for up to 16 items.
std::vector<KnapsackItem> PackKnapsack(std::vector<KnapsackItem> items, uint64_t capacity);

} // namespace ns3::cdn

#endif // CDN_KNAPSACK_H
