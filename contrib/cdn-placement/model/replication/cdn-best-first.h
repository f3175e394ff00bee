// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BEST_FIRST_H
#define CDN_BEST_FIRST_H

#include "ns3/cdn-demand.h"

#include <cstdint>
#include <set>
#include <utility>
#include <vector>

namespace ns3::cdn
{

/// The best store for an item, which is an object or a group of them.
struct StoreChoice
{
    StoreId store{NO_STORE};
    double score{0};

    /// Keeps the first of the highest positive scores.
    void Consider(StoreId candidate, double candidateScore)
    {
        if (candidateScore > score)
        {
            store = candidate;
            score = candidateScore;
        }
    }
};

/// The queue of a greedy placement: one choice per item, the highest score first and the lowest
/// item on ties. It holds items, not pairs of item and store, which is what keeps it small.
class BestFirst
{
  public:
    explicit BestFirst(size_t itemCount)
        : m_choices(itemCount)
    {
    }

    /// Replaces the item's choice. One without a store takes the item out.
    void Set(uint32_t item, StoreChoice choice)
    {
        m_order.erase({-m_choices[item].score, item});
        m_choices[item] = choice;
        if (choice.store != NO_STORE)
        {
            m_order.emplace(-choice.score, item);
        }
    }

    bool IsEmpty() const
    {
        return m_order.empty();
    }

    /// The best item and its store.
    std::pair<uint32_t, StoreId> Top() const
    {
        const uint32_t item = m_order.begin()->second;
        return {item, m_choices[item].store};
    }

  private:
    std::vector<StoreChoice> m_choices;
    std::set<std::pair<double, uint32_t>> m_order;
};

} // namespace ns3::cdn

#endif // CDN_BEST_FIRST_H
