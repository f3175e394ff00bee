// SPDX-License-Identifier: GPL-2.0-only

// A request hits if its object, with the others requested since its last request, fits the cache:
// Mattson et al., "Evaluation Techniques for Storage Hierarchies", 1970. An object that is larger
// than a cache pushes nothing out of it, so each capacity counts only the objects that it can hold.

#include "ns3/cdn-lru-curve.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

constexpr uint32_t NOT_IN_STACK = UINT32_MAX;

} // namespace

/// Requests in order of time, with a Fenwick tree over the sizes of those that are their object's
/// latest.
class LruCurve::Stack
{
  public:
    uint64_t GetTime(uint32_t place) const
    {
        return m_entries[place].time;
    }

    /// The bytes of the objects at this place and later ones.
    uint64_t GetBytesFrom(size_t place) const
    {
        uint64_t bytes = m_bytes;
        for (; place > 0; place &= place - 1)
        {
            bytes -= m_tree[place - 1];
        }
        return bytes;
    }

    uint64_t GetBytesSince(uint64_t time) const
    {
        if (m_entries.empty() || m_entries.back().time < time)
        {
            return 0;
        }
        const auto isEarlier = [time](const Entry& entry) { return entry.time < time; };
        return GetBytesFrom(std::partition_point(m_entries.begin(), m_entries.end(), isEarlier) -
                            m_entries.begin());
    }

    /// Makes the object the latest. `places` is by object.
    void Raise(ObjectId object, uint64_t bytes, uint64_t time, std::vector<uint32_t>& places)
    {
        if (const uint32_t old = places[object]; old != NOT_IN_STACK)
        {
            m_entries[old].isLatest = false;
            m_bytes -= bytes;
            ++m_outdated;
            for (size_t node = old; node < m_tree.size(); node |= node + 1)
            {
                m_tree[node] -= bytes;
            }
        }
        if (2 * m_outdated > m_entries.size() + 64)
        {
            Compact(places);
        }
        places[object] = static_cast<uint32_t>(m_entries.size());
        m_entries.push_back({time, object, true});
        m_bytes += bytes;
        m_tree.push_back(bytes + SumChildren(m_tree.size()));
    }

  private:
    struct Entry
    {
        uint64_t time;
        ObjectId object;
        bool isLatest;
    };

    /// A node holds its own size and those of its children.
    uint64_t SumChildren(size_t node) const
    {
        uint64_t bytes = 0;
        for (size_t step = 1; (node & step) != 0; step *= 2)
        {
            bytes += m_tree[node - step];
        }
        return bytes;
    }

    void Compact(std::vector<uint32_t>& places)
    {
        for (size_t node = m_tree.size(); node-- > 0;)
        {
            m_tree[node] -= SumChildren(node);
        }
        uint32_t kept = 0;
        for (size_t place = 0; place < m_entries.size(); ++place)
        {
            if (m_entries[place].isLatest)
            {
                m_entries[kept] = m_entries[place];
                m_tree[kept] = m_tree[place] + SumChildren(kept);
                places[m_entries[kept].object] = kept;
                ++kept;
            }
        }
        m_entries.resize(kept);
        m_tree.resize(kept);
        m_outdated = 0;
    }

    std::vector<Entry> m_entries;
    std::vector<uint64_t> m_tree;
    uint64_t m_bytes{0};
    size_t m_outdated{0};
};

LruCurve::LruCurve(std::vector<uint64_t> capacities)
    : m_capacities(std::move(capacities))
{
    std::sort(m_capacities.begin(), m_capacities.end());
    m_capacities.erase(std::unique(m_capacities.begin(), m_capacities.end()), m_capacities.end());
    m_stacks.resize(m_capacities.size());
    m_hitsAt.resize(m_capacities.size());
    m_hitsFrom.resize(m_capacities.size() + 1);
}

LruCurve::LruCurve(LruCurve&& other) noexcept = default;
LruCurve& LruCurve::operator=(LruCurve&& other) noexcept = default;
LruCurve::~LruCurve() = default;

void
LruCurve::Request(ObjectId object, uint64_t bytes, bool counted)
{
    const auto firstToHold = [this](uint64_t size, size_t from) -> size_t {
        return std::lower_bound(m_capacities.begin() + from, m_capacities.end(), size) -
               m_capacities.begin();
    };
    if (counted)
    {
        m_requests += {1, bytes};
    }
    const size_t own = firstToHold(bytes, 0);
    if (own == m_capacities.size())
    {
        return;
    }
    if (object >= m_places.size())
    {
        m_places.resize(size_t{object} + 1, NOT_IN_STACK);
    }
    if (const uint32_t place = m_places[object]; counted && place != NOT_IN_STACK)
    {
        const uint64_t time = m_stacks[own].GetTime(place);
        uint64_t distance = 0;
        for (size_t index = 0; index < m_usedStacks; ++index)
        {
            distance += index == own ? m_stacks[own].GetBytesFrom(place)
                                     : m_stacks[index].GetBytesSince(time);
            if (index >= own && distance <= m_capacities[index])
            {
                m_hitsAt[index] += {1, bytes};
            }
        }
        m_hitsFrom[firstToHold(distance, m_usedStacks)] += {1, bytes};
    }
    m_usedStacks = std::max(m_usedStacks, own + 1);
    m_stacks[own].Raise(object, bytes, ++m_now, m_places);
}

void
LruCurve::Pass(uint64_t bytes)
{
    m_requests += {1, bytes};
}

std::vector<CurvePoint>
LruCurve::GetPoints() const
{
    const auto requests = static_cast<double>(std::max<uint64_t>(m_requests.misses, 1));
    std::vector<CurvePoint> points;
    MissCount hits;
    for (size_t index = 0; index < m_capacities.size(); ++index)
    {
        hits += m_hitsFrom[index];
        const MissCount count{m_requests.misses - hits.misses - m_hitsAt[index].misses,
                              m_requests.bytes - hits.bytes - m_hitsAt[index].bytes};
        points.push_back(
            {m_capacities[index], count, static_cast<double>(count.misses) / requests});
    }
    return points;
}

std::vector<uint64_t>
SpreadCapacities(uint64_t least, uint64_t most, size_t count)
{
    std::vector<uint64_t> capacities;
    const auto first = static_cast<double>(std::max<uint64_t>(least, 1));
    for (size_t step = 0; step + 1 < count; ++step)
    {
        const double part = static_cast<double>(step) / static_cast<double>(count - 1);
        const double bytes = std::round(first * std::pow(static_cast<double>(most) / first, part));
        if (bytes < static_cast<double>(most) && least < most)
        {
            capacities.push_back(static_cast<uint64_t>(bytes));
        }
    }
    capacities.push_back(most);
    capacities.erase(std::unique(capacities.begin(), capacities.end()), capacities.end());
    return capacities;
}

} // namespace ns3::cdn
