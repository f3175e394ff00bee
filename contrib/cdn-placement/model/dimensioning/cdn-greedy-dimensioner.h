// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_GREEDY_DIMENSIONER_H
#define CDN_GREEDY_DIMENSIONER_H

#include "ns3/cdn-placement.h"

#include <cstdint>
#include <memory>
#include <vector>

namespace ns3::cdn
{

/// Shares a budget out over a hierarchy one copy at a time, and can follow a budget that changes.
class GreedyDimensioner
{
  public:
    enum class Method
    {
        GREEDY,
        /// iGreedy: a copy goes when all the store's children hold one.
        IMPROVED,
        /// iGreedyP: gains count what siblings fetch, and a copy goes when one child holds one.
        IMPROVED_PEERING,
    };

    struct Options
    {
        Method method = Method::IMPROVED;
        /// The rate that each store may answer, in the demand's unit; empty for no limits. With
        /// IMPROVED this is iGreedyLB.
        std::vector<double> loadLimits;
        /// What each store holds from the start; empty for nothing. Not with load limits.
        std::vector<std::vector<ObjectId>> start;
        /// Whether equal gains go to the store furthest from the top, and not to the nearest.
        bool prefersLower = false;
    };

    /// Spends the problem's budget. Given a previous placement and no `start`, it continues from
    /// that, and exchanges the copies that the demand no longer justifies. The problem must outlive
    /// this object. Throws InputError if it cannot be dimensioned by the method.
    GreedyDimensioner(const PlacementProblem& problem, const Options& options);
    ~GreedyDimensioner();

    /// Gives what a fresh start with this budget would, but redoes only the steps that differ.
    /// Copies from `start` or from a continuation stay: it throws InputError if they do not fit.
    void SetBudget(uint64_t bytes);

    /// Each store's capacity is what it holds. Budget that could save nothing is left unspent.
    Placement GetPlacement() const;

    /// How many times a copy has been placed or taken back so far.
    uint64_t StepCount() const;

  private:
    class State;
    std::unique_ptr<State> m_state;
};

} // namespace ns3::cdn

#endif // CDN_GREEDY_DIMENSIONER_H
