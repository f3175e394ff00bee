// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LRU_CURVE_H
#define CDN_LRU_CURVE_H

#include "ns3/cdn-replay.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// The misses of a cache of one capacity.
struct CurvePoint
{
    uint64_t capacity{0}; ///< in bytes
    MissCount count;
    double missRatio{0}; ///< 0 without requests
};

/// The misses of LRU caches of many capacities, in one pass over the requests. Each count is
/// exactly that of the policy "lru". A request costs O(log objects), and as much again for each
/// capacity that is too small for some object. Memory is about 40 bytes for each id up to the
/// highest.
///
///     LruCurve curve(SpreadCapacities(1'000'000, 1'000'000'000, 50));
///     curve.Request(object, bytes); // for each request
///     for (const CurvePoint& point : curve.GetPoints()) ...
class LruCurve
{
  public:
    /// Takes capacities in bytes, in any order.
    explicit LruCurve(std::vector<uint64_t> capacities);
    LruCurve(LruCurve&& other) noexcept;
    LruCurve& operator=(LruCurve&& other) noexcept;
    ~LruCurve();

    /// An object must have the same size each time. A request of a warm-up is not `counted`.
    void Request(ObjectId object, uint64_t bytes, bool counted = true);

    /// Counts a request that passes by the cache: a miss at every capacity.
    void Pass(uint64_t bytes);

    /// For the requests so far: a point for each distinct capacity, from the smallest.
    std::vector<CurvePoint> GetPoints() const;

  private:
    class Stack;

    std::vector<uint64_t> m_capacities;
    /// For each capacity, the objects that it is the first to be large enough for.
    std::vector<Stack> m_stacks;
    size_t m_usedStacks{0};         ///< Those from here on are empty.
    std::vector<uint32_t> m_places; ///< by object, in its stack
    uint64_t m_now{0};
    MissCount m_requests;
    std::vector<MissCount> m_hitsAt;   ///< at this capacity
    std::vector<MissCount> m_hitsFrom; ///< at this capacity and all above
};

/// Up to `count` capacities from `least` to `most` bytes, in equal steps on a logarithmic axis.
std::vector<uint64_t> SpreadCapacities(uint64_t least, uint64_t most, size_t count);

} // namespace ns3::cdn

#endif // CDN_LRU_CURVE_H
