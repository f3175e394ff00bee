// SPDX-License-Identifier: GPL-2.0-only

// The prefetching policies that judge an object by itself, as Wu and Kshemkalyani (2006) give them
// in sections 2.2, 4.3 and 4.4.

#include "ns3/cdn-error.h"
#include "ns3/cdn-prefetch-policy.h"
#include "ns3/cdn-strategy.h"

#include <cmath>

namespace ns3::cdn
{

class PopularityPrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::PopularityPrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<PopularityPrefetch>();
        return tid;
    }

  private:
    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        return problem.Objects()[object].probability;
    }
};

CDN_REGISTER_STRATEGY(PopularityPrefetch, "popularity", "The most requested objects.");

class LifetimePrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::LifetimePrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<LifetimePrefetch>();
        return tid;
    }

  private:
    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        return problem.Objects()[object].lifetime;
    }
};

CDN_REGISTER_STRATEGY(LifetimePrefetch, "lifetime", "The objects that change least often.");

/// Scores by -log(1 - P), since P itself (equation 2) rounds to 1 for all popular objects.
class GoodFetchPrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::GoodFetchPrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<GoodFetchPrefetch>();
        return tid;
    }

  private:
    double GetScoreAt(double threshold) const override
    {
        if (threshold < 0 || threshold > 1)
        {
            throw InputError("the threshold of good-fetch is a probability, from 0 to 1");
        }
        return -std::log1p(-threshold);
    }

    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        const PrefetchObject& item = problem.Objects()[object];
        return item.probability > 0
                   ? -problem.Rate() * item.lifetime * std::log1p(-item.probability)
                   : 0;
    }
};

CDN_REGISTER_STRATEGY(GoodFetchPrefetch,
                      "good-fetch",
                      "The objects most likely to be requested before they change.");

class AplPrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::AplPrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<AplPrefetch>();
        return tid;
    }

  private:
    double GetScoreAt(double threshold) const override
    {
        if (threshold < 0)
        {
            throw InputError("the threshold of apl is a number of requests, 0 or more");
        }
        return threshold;
    }

    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        const PrefetchObject& item = problem.Objects()[object];
        return item.probability > 0 ? problem.Rate() * item.probability * item.lifetime : 0;
    }
};

CDN_REGISTER_STRATEGY(AplPrefetch, "apl", "The objects with the most requests per lifetime.");

class HitGreedyPrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::HitGreedyPrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<HitGreedyPrefetch>();
        return tid;
    }

  private:
    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        return problem.Contributions()[object].hitRate;
    }
};

CDN_REGISTER_STRATEGY(HitGreedyPrefetch,
                      "h-greedy",
                      "The highest hit rate for a number of objects.");

class BandwidthGreedyPrefetch : public PrefetchPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::BandwidthGreedyPrefetch")
                                .SetParent<PrefetchPolicy>()
                                .SetGroupName("Cdn")
                                .AddConstructor<BandwidthGreedyPrefetch>();
        return tid;
    }

  private:
    double Score(const PrefetchProblem& problem, ObjectId object) const override
    {
        return -problem.Contributions()[object].bandwidth;
    }
};

CDN_REGISTER_STRATEGY(BandwidthGreedyPrefetch,
                      "b-greedy",
                      "The least bandwidth for a number of objects.");

} // namespace ns3::cdn
