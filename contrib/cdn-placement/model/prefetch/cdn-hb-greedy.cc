// SPDX-License-Identifier: GPL-2.0-only

// H/B-Greedy and H^k/B-Greedy: the objects that would each, if prefetched alone, raise the metric
// by the largest factor. Linear time. Wu and Kshemkalyani (2006), section 4.2.

#include "ns3/cdn-hb-greedy.h"

#include "ns3/cdn-prefetch-policy.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// The logarithm of equation 15's increase factor, which is itself too near 1 to keep its digits.
double
LogIncreaseFactor(const PrefetchProblem& problem, const HitsAndBandwidth& contribution)
{
    const HitsAndBandwidth base = problem.OnDemand();
    if (base.hitRate == 0 || base.bandwidth == 0)
    {
        // Nothing that is requested ever changes, so there are no hits to gain.
        return -contribution.bandwidth;
    }
    return problem.Exponent() * std::log1p(contribution.hitRate / base.hitRate) -
           std::log1p(contribution.bandwidth / base.bandwidth);
}

} // namespace

class HbGreedyPrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::HbGreedyPrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<HbGreedyPrefetch>();
        return tid;
    }

  private:
    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        return LogIncreaseFactor(problem, problem.Contributions()[object]);
    }
};

CDN_REGISTER_STRATEGY(HbGreedyPrefetch,
                      "hb-greedy",
                      "The objects that each raise hit rate over bandwidth the most.");

IncrementalPrefetch::IncrementalPrefetch(PrefetchProblem problem, size_t count)
    : m_problem(std::move(problem))
{
    for (const HitsAndBandwidth& contribution : m_problem.Contributions())
    {
        m_standings.emplace_back(-LogIncreaseFactor(m_problem, contribution), m_standings.size());
    }
    std::vector<Standing> sorted = m_standings;
    std::sort(sorted.begin(), sorted.end());
    const auto cut = sorted.begin() + static_cast<ptrdiff_t>(std::min(count, sorted.size()));
    m_prefetched.insert(sorted.begin(), cut);
    m_others.insert(cut, sorted.end());
}

std::optional<IncrementalPrefetch::Swap>
IncrementalPrefetch::Update(ObjectId object, const PrefetchObject& characteristics)
{
    const double score = LogIncreaseFactor(m_problem, m_problem.ContributionOf(characteristics));
    Standing& standing = m_standings.at(object);
    std::set<Standing>& side = m_prefetched.count(standing) > 0 ? m_prefetched : m_others;
    side.erase(standing);
    standing.first = -score;
    side.insert(standing);

    if (m_prefetched.empty() || m_others.empty() || *m_prefetched.rbegin() < *m_others.begin())
    {
        return std::nullopt;
    }
    const Swap swap{m_others.begin()->second, m_prefetched.rbegin()->second};
    m_others.insert(m_prefetched.extract(m_standings[swap.dropped]));
    m_prefetched.insert(m_others.extract(m_standings[swap.added]));
    return swap;
}

PrefetchSelection
IncrementalPrefetch::GetSelection() const
{
    PrefetchSelection selection;
    selection.reserve(m_prefetched.size());
    for (const Standing& standing : m_prefetched)
    {
        selection.push_back(standing.second);
    }
    std::sort(selection.begin(), selection.end());
    return selection;
}

} // namespace ns3::cdn
