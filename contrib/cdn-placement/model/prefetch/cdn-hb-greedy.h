// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HB_GREEDY_H
#define CDN_HB_GREEDY_H

#include "ns3/cdn-prefetch-problem.h"

#include <optional>
#include <set>
#include <utility>
#include <vector>

namespace ns3::cdn
{

/// An hb-greedy selection that follows changes to single objects in O(log n) each (section 5.3 of
/// Wu and Kshemkalyani).
///
/// As in the paper, a change leaves the increase factors of the other objects alone, so all are
/// measured against the on-demand totals at the start. Start again once those have drifted.
class IncrementalPrefetch
{
  public:
    struct Swap
    {
        ObjectId added;
        ObjectId dropped;
    };

    IncrementalPrefetch(PrefetchProblem problem, size_t count);

    /// Gives an object new characteristics, and returns what that changed in the selection.
    std::optional<Swap> Update(ObjectId object, const PrefetchObject& characteristics);

    PrefetchSelection GetSelection() const;

  private:
    /// The negated score and the id, so that the best object comes first.
    using Standing = std::pair<double, ObjectId>;

    PrefetchProblem m_problem;
    std::vector<Standing> m_standings;
    std::set<Standing> m_prefetched;
    std::set<Standing> m_others;
};

} // namespace ns3::cdn

#endif // CDN_HB_GREEDY_H
