// SPDX-License-Identifier: GPL-2.0-only

// The split item is found by selection, without sorting, and only the items near it are in doubt
// (Balas and Zemel, "An algorithm for large zero-one knapsack problems", 1980).

#include "ns3/cdn-knapsack.h"

#include <algorithm>
#include <iterator>

namespace ns3::cdn
{

namespace
{

/// How many items on each side of the split are chosen exactly.
constexpr size_t CORE_REACH = 16;

struct IsDenser
{
    bool operator()(const KnapsackItem& left, const KnapsackItem& right) const
    {
        const double leftDensity = left.value / static_cast<double>(left.size);
        const double rightDensity = right.value / static_cast<double>(right.size);
        return leftDensity > rightDensity || (leftDensity == rightDensity && left.id < right.id);
    }
};

struct CorePacking
{
    uint64_t size;
    double value;
    uint64_t members; ///< one bit per item of the core
};

/// Dynamic programming over the packings that no smaller one beats. It stops early in the rare
/// case that there are very many.
uint64_t
BestCoreMembers(const KnapsackItem* core, size_t count, uint64_t capacity)
{
    constexpr size_t MOST_PACKINGS = size_t{1} << CORE_REACH;
    std::vector<CorePacking> packings{{0, 0, 0}};
    for (size_t item = 0; item < count && packings.size() <= MOST_PACKINGS; ++item)
    {
        std::vector<CorePacking> all = packings;
        for (const auto& [size, value, members] : packings)
        {
            if (core[item].size <= capacity - size)
            {
                all.push_back(
                    {size + core[item].size, value + core[item].value, members | (1ULL << item)});
            }
        }
        std::inplace_merge(
            all.begin(),
            all.begin() + static_cast<std::ptrdiff_t>(packings.size()),
            all.end(),
            [](const auto& left, const auto& right) { return left.size < right.size; });
        packings.clear();
        for (const CorePacking& packing : all)
        {
            if (packings.empty() || packing.value > packings.back().value)
            {
                packings.push_back(packing);
            }
        }
    }
    return packings.back().members;
}

/// Moves the densest items that fit together to the front and returns their number. The densest
/// of the others comes next.
size_t
PartitionByDensity(std::vector<KnapsackItem>& items, uint64_t capacity)
{
    auto first = items.begin();
    auto last = items.end();
    while (first != last)
    {
        const auto middle = first + (last - first) / 2;
        std::nth_element(first, middle, last, IsDenser());
        uint64_t size = 0;
        for (auto item = first; item <= middle; ++item)
        {
            size += item->size;
        }
        if (size <= capacity)
        {
            capacity -= size;
            first = middle + 1;
        }
        else
        {
            last = middle;
        }
    }
    return static_cast<size_t>(first - items.begin());
}

} // namespace

double
SplitKnapsackValue(std::vector<KnapsackItem> items, uint64_t capacity)
{
    items.resize(std::min(items.size(), PartitionByDensity(items, capacity) + 1));
    double value = 0;
    for (const KnapsackItem& item : items)
    {
        const uint64_t taken = std::min(item.size, capacity);
        capacity -= taken;
        value += item.value * static_cast<double>(taken) / static_cast<double>(item.size);
    }
    return value;
}

std::vector<KnapsackItem>
PackKnapsack(std::vector<KnapsackItem> items, uint64_t capacity)
{
    const auto isTooLarge = [capacity](const KnapsackItem& item) { return item.size > capacity; };
    items.erase(std::remove_if(items.begin(), items.end(), isTooLarge), items.end());
    const size_t split = PartitionByDensity(items, capacity);
    const size_t coreBegin = split - std::min(split, CORE_REACH);
    const size_t coreEnd = std::min(items.size(), split + CORE_REACH);
    std::partial_sort(items.data(),
                      items.data() + coreEnd,
                      items.data() + items.size(),
                      IsDenser());

    std::vector<KnapsackItem> chosen(items.data(), items.data() + coreBegin);
    for (const KnapsackItem& item : chosen)
    {
        capacity -= item.size;
    }
    const uint64_t members =
        BestCoreMembers(items.data() + coreBegin, coreEnd - coreBegin, capacity);
    for (size_t item = coreBegin; item < coreEnd; ++item)
    {
        if (((members >> (item - coreBegin)) & 1U) != 0)
        {
            chosen.push_back(items[item]);
            capacity -= items[item].size;
        }
    }

    // Small objects of low density may still fit in what is left.
    std::vector<KnapsackItem> rest;
    std::copy_if(items.data() + coreEnd,
                 items.data() + items.size(),
                 std::back_inserter(rest),
                 [capacity](const KnapsackItem& item) { return item.size <= capacity; });
    std::sort(rest.begin(), rest.end(), IsDenser());
    for (const KnapsackItem& item : rest)
    {
        if (item.size <= capacity)
        {
            chosen.push_back(item);
            capacity -= item.size;
        }
    }
    return chosen;
}

} // namespace ns3::cdn
