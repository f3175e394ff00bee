// SPDX-License-Identifier: GPL-2.0-only

// H/B-Optimal: the given number of objects with the highest hit rate over bandwidth. The problem is
// that of Wu and Kshemkalyani (2006), section 5, solved here by Newton's (Dinkelbach's) iteration,
// which takes a few linear passes and is faster than their randomised algorithm.

#include "ns3/cdn-hb-optimal.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-highest-scores.h"
#include "ns3/cdn-prefetch-policy.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

void
RequirePlainRatio(const PrefetchProblem& problem)
{
    if (problem.Exponent() != 1)
    {
        throw InputError("hb-optimal maximises H/B only; use hb-greedy with an exponent");
    }
}

} // namespace

PrefetchSelection
MaximiseRatioByNewton(const PrefetchProblem& problem, size_t count)
{
    const std::vector<HitsAndBandwidth>& contributions = problem.Contributions();
    std::vector<double> scores(contributions.size());
    // Any ratio is a valid start. Without on-demand traffic there are no hits to gain, and all
    // positive ratios rank alike.
    const HitsAndBandwidth base = problem.OnDemand();
    double ratio = base.bandwidth > 0 ? base.hitRate / base.bandwidth : 1;
    PrefetchSelection best;
    for (bool isFirst = true;; isFirst = false)
    {
        std::transform(contributions.begin(),
                       contributions.end(),
                       scores.begin(),
                       [ratio](const HitsAndBandwidth& added) {
                           return added.hitRate - ratio * added.bandwidth;
                       });
        PrefetchSelection selection = SelectHighestScores(scores, count);
        const HitsAndBandwidth totals = problem.Predict(selection);
        if (totals.bandwidth == 0)
        {
            return selection;
        }
        const double reached = totals.hitRate / totals.bandwidth;
        if (!isFirst && reached <= ratio)
        {
            return best;
        }
        ratio = reached;
        best = std::move(selection);
    }
}

/// With the count left free, an object helps exactly when its own hits per byte exceed the ratio
/// reached, so the best set of any size is a prefix of this score. Under a budget, the same order
/// is the greedy one of the knapsack problem.
class HbOptimalPrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::HbOptimalPrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<HbOptimalPrefetch>();
        return tid;
    }

    PrefetchSelection SelectCount(const PrefetchProblem& problem, size_t count) const override
    {
        RequirePlainRatio(problem);
        return MaximiseRatioByNewton(problem, count);
    }

  private:
    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        RequirePlainRatio(problem);
        const HitsAndBandwidth& added = problem.Contributions()[object];
        return added.bandwidth > 0 ? added.hitRate / added.bandwidth : 0;
    }
};

CDN_REGISTER_STRATEGY(HbOptimalPrefetch,
                      "hb-optimal",
                      "The highest hit rate over bandwidth for a number of objects.");

} // namespace ns3::cdn
