// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_KNAPSACK_H
#define CDN_KNAPSACK_H

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3::cdn
{

struct KnapsackItem
{
    uint64_t id;
    uint64_t size; ///< at least 1
    double value;  ///< positive
};

/// Solves the knapsack in which one item may be split, in expected linear time. It moves the items
/// taken whole to the front and returns their number; the split item, if any, comes next.
size_t PartitionByDensity(std::vector<KnapsackItem>& items, uint64_t capacity);

/// A valuable subset that fits: the densest items, with those around the first that does not fit
/// chosen exactly. It is optimal for up to 16 items.
std::vector<KnapsackItem> PackKnapsack(std::vector<KnapsackItem> items, uint64_t capacity);

} // namespace ns3::cdn

#endif // CDN_KNAPSACK_H
