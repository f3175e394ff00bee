// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PREFETCH_PROBLEM_H
#define CDN_PREFETCH_PROBLEM_H

#include "ns3/cdn-catalogue.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

struct PrefetchObject
{
    double probability; ///< its share of the requests
    double size;        ///< in bytes
    double lifetime;    ///< the mean time between updates in seconds, or NEVER_CHANGES
};

/// A hit rate and a bandwidth in bytes per second, or an addition to them.
struct HitsAndBandwidth
{
    double hitRate{0};
    double bandwidth{0};

    HitsAndBandwidth& operator+=(const HitsAndBandwidth& other)
    {
        hitRate += other.hitRate;
        bandwidth += other.bandwidth;
        return *this;
    }
};

/// Prefetched objects, in ascending order.
using PrefetchSelection = std::vector<ObjectId>;

/// One cache of unlimited size in the steady state, with Poisson requests and updates: the model of
/// Wu and Kshemkalyani, "Objective-Optimal Algorithms for Long-Term Web Prefetching", 2006.
class PrefetchProblem
{
  public:
    /// `rate` is in requests per second, and `exponent` is the k of the H^k/B metric. Throws
    /// InputError for a value outside its range.
    PrefetchProblem(std::vector<PrefetchObject> objects, double rate, double exponent = 1);

    /// `shares` has each object's share of the requests.
    PrefetchProblem(const Catalogue& catalogue,
                    const std::vector<double>& shares,
                    double rate,
                    double exponent = 1);

    const std::vector<PrefetchObject>& Objects() const;
    double Rate() const;
    double Exponent() const;

    /// What prefetching each object adds to the totals (equations 16 and 17).
    const std::vector<HitsAndBandwidth>& Contributions() const;

    /// The same for any object. Throws InputError for a value outside its range.
    HitsAndBandwidth ContributionOf(const PrefetchObject& object) const;

    /// The totals with nothing prefetched.
    HitsAndBandwidth OnDemand() const;

    /// The totals with a selection prefetched (equations 7 and 9).
    HitsAndBandwidth Predict(const PrefetchSelection& selection) const;

    /// H^k/B relative to on-demand caching (equation 11), so 1 for the empty selection.
    double Metric(const HitsAndBandwidth& totals) const;

  private:
    std::vector<PrefetchObject> m_objects;
    double m_rate;
    double m_exponent;
    std::vector<HitsAndBandwidth> m_contributions;
    HitsAndBandwidth m_onDemand;
};

} // namespace ns3::cdn

#endif // CDN_PREFETCH_PROBLEM_H
