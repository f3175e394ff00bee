// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PREFETCH_POLICY_H
#define CDN_PREFETCH_POLICY_H

#include "ns3/cdn-prefetch-problem.h"
#include "ns3/object.h"

#include <vector>

namespace ns3::cdn
{

/// How far down its scores a policy goes.
struct PrefetchLimit
{
    enum Kind : uint8_t
    {
        COUNT,
        BEST,
        THRESHOLD,
        BUDGET,
    };

    Kind kind;
    double value; ///< unused for BEST
};

/// Chooses the objects that a cache subscribes to. A policy gives each object a score; higher
/// scores are taken first, and lower ids among equals.
class PrefetchPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// Calls whichever of the four functions below the limit names.
    PrefetchSelection Select(const PrefetchProblem& problem, const PrefetchLimit& limit) const;

    /// `count` objects, or all if there are fewer. Linear time.
    virtual PrefetchSelection SelectCount(const PrefetchProblem& problem, size_t count) const;

    /// The number of objects at which this policy's H^k/B peaks.
    PrefetchSelection SelectBest(const PrefetchProblem& problem) const;

    /// Goes down the scores and takes each object that keeps the total bandwidth, on-demand fetches
    /// included, within `budget` bytes per second. Throws InputError if those alone exceed it.
    PrefetchSelection SelectWithin(const PrefetchProblem& problem, double budget) const;

    /// The objects whose criterion exceeds `threshold`. Throws InputError if the policy has none.
    PrefetchSelection SelectAbove(const PrefetchProblem& problem, double threshold) const;

  protected:
    /// The score that a threshold on the policy's criterion stands for. Throws InputError for a
    /// threshold out of range and, unless overridden, for every other.
    virtual double GetScoreAt(double threshold) const;

    /// Never NaN.
    virtual double Score(const PrefetchProblem& problem, ObjectId object) const = 0;

  private:
    std::vector<double> ScoreAll(const PrefetchProblem& problem) const;
};

} // namespace ns3::cdn

#endif // CDN_PREFETCH_POLICY_H
