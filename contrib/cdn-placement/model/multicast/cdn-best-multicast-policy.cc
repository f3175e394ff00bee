// SPDX-License-Identifier: GPL-2.0-only
//
// The policy `best`. The linear relaxation over groups of interchangeable objects leaves at most
// one fractional count per subscriber, so rounding it down and covering the rest greedily ends
// within a few objects of its bound. Branch and bound then improves on that, and proves the answer
// the smallest where its work limit allows. It starts from `elimination`, and so is never larger.

#include "cdn-covering-program.h"
#include "cdn-elimination.h"
#include "cdn-multicast-policy.h"

#include "ns3/cdn-cbc.h"
#include "ns3/cdn-dual-simplex.h"
#include "ns3/cdn-strategy.h"
#include "ns3/double.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

namespace ns3::cdn
{
namespace
{

constexpr double NO_SELECTION = std::numeric_limits<double>::infinity();

class CoveringSearch
{
  public:
    CoveringSearch(const GroupedProblem& problem, std::optional<GroupTally>& best)
        : m_problem(problem),
          m_best(best),
          m_relaxation(BuildCoveringProgram(problem))
    {
    }

    /// Improves the best selection, and returns a lower bound on the size of any.
    double Run(uint64_t effort)
    {
        Visit(0, std::max(effort, LEAST_ROOT_WORK_LIMIT));
        const uint64_t workLimit = effort + m_relaxation.Work() + m_roundingWork;
        while (!m_open.empty() && m_relaxation.Work() + m_roundingWork < workLimit)
        {
            const Branch branch = m_open.back();
            m_open.pop_back();
            if (branch.bound < BestSize())
            {
                Enter(branch);
                Visit(branch.bound, effort);
            }
        }
        double bound = std::min(BestSize(), m_unresolvedBound);
        for (const Branch& branch : m_open)
        {
            bound = std::min(bound, branch.bound);
        }
        return bound;
    }

  private:
    static constexpr double WHOLE_TOLERANCE = 1e-6;
    static constexpr uint64_t LEAST_ROOT_WORK_LIMIT = 2000000000;
    static constexpr uint64_t VISITS_PER_COMPLETION = 32;

    struct Range
    {
        uint32_t group;
        double lower;
        double upper;
    };

    struct Branch
    {
        Range range;
        size_t depth;
        double bound;
    };

    double BestSize() const
    {
        return m_best ? static_cast<double>(m_best->Size()) : NO_SELECTION;
    }

    Range RangeOf(uint32_t group) const
    {
        return {group, m_relaxation.Lower(group), m_relaxation.Upper(group)};
    }

    void Enter(const Branch& branch)
    {
        for (; m_replaced.size() > branch.depth; m_replaced.pop_back())
        {
            const Range& range = m_replaced.back();
            m_relaxation.SetRange(range.group, range.lower, range.upper);
        }
        m_replaced.push_back(RangeOf(branch.range.group));
        m_relaxation.SetRange(branch.range.group, branch.range.lower, branch.range.upper);
    }

    void Visit(double parentBound, uint64_t workLimit)
    {
        const auto outcome = m_relaxation.Solve(workLimit);
        const double bound = std::max(parentBound, WholeSizeAtLeast(m_relaxation.Bound()));
        if (outcome == DualSimplex::Outcome::INFEASIBLE || bound >= BestSize())
        {
            return;
        }
        Offer(Rounded(1 - WHOLE_TOLERANCE));
        if (outcome == DualSimplex::Outcome::GAVE_UP)
        {
            Offer(Patched(Rounded(0.5)));
        }
        else if (m_visits++ % VISITS_PER_COMPLETION == 0)
        {
            Offer(Completed(Rounded(WHOLE_TOLERANCE)));
        }
        const auto group = NearestToNextCount();
        if (outcome == DualSimplex::Outcome::GAVE_UP || !group)
        {
            m_unresolvedBound = std::min(m_unresolvedBound, bound);
            return;
        }
        // The upper branch goes first: it is the one that leads to selections.
        const Range range = RangeOf(*group);
        const double below = std::floor(m_relaxation.Value(*group));
        m_open.push_back({{*group, range.lower, below}, m_replaced.size(), bound});
        m_open.push_back({{*group, below + 1, range.upper}, m_replaced.size(), bound});
    }

    std::optional<uint32_t> NearestToNextCount() const
    {
        std::optional<uint32_t> chosen;
        double largest = WHOLE_TOLERANCE;
        for (uint32_t group = 0; group < m_problem.groups.size(); ++group)
        {
            const double value = m_relaxation.Value(group);
            const double fraction = value - std::floor(value);
            if (fraction > largest && fraction < 1 - WHOLE_TOLERANCE)
            {
                largest = fraction;
                chosen = group;
            }
        }
        return chosen;
    }

    GroupTally Rounded(double lift) const
    {
        GroupTally tally(m_problem);
        for (uint32_t group = 0; group < m_problem.groups.size(); ++group)
        {
            tally.SetCount(group, static_cast<uint32_t>(m_relaxation.Value(group) + lift));
        }
        return tally;
    }

    /// The group whose next object makes up the most missing coverage per unit of size.
    std::optional<size_t> MostHelpfulGroup(const GroupTally& tally)
    {
        std::vector<uint64_t> missing;
        for (size_t subscriber = 0; subscriber < m_problem.subscribers.size(); ++subscriber)
        {
            const uint64_t needed = tally.NeededWeight(subscriber);
            missing.push_back(needed - std::min(needed, tally.CoveredWeight(subscriber)));
        }
        std::optional<size_t> chosen;
        double most = 0;
        for (size_t index = 0; index < m_problem.groups.size(); ++index)
        {
            const InterestGroup& group = m_problem.groups[index];
            if (tally.Count(index) == group.objects.size())
            {
                continue;
            }
            double help = 0;
            for (const auto& [subscriber, weight] : group.holders)
            {
                help += static_cast<double>(std::min(weight, missing[subscriber])) /
                        static_cast<double>(m_problem.subscribers[subscriber].weight);
            }
            m_roundingWork += 2 * group.holders.size();
            if (help > most * static_cast<double>(group.size))
            {
                most = help / static_cast<double>(group.size);
                chosen = index;
            }
        }
        return chosen;
    }

    GroupTally Completed(GroupTally tally)
    {
        // Under usage-based pricing each addition can set others back, so this may never end.
        for (size_t added = 0; added < 4 * m_problem.subscribers.size(); ++added)
        {
            const auto group = MostHelpfulGroup(tally);
            if (!group)
            {
                break;
            }
            tally.SetCount(*group, tally.Count(*group) + 1);
        }
        return tally;
    }

    /// One pass, for a relaxation that was left too far from its solution to complete greedily.
    GroupTally Patched(GroupTally tally) const
    {
        const auto isShort = [&](const auto& holder) {
            return !tally.KeepsPromise(holder.subscriber);
        };
        for (size_t index = m_problem.groups.size(); index-- > 0;)
        {
            const InterestGroup& group = m_problem.groups[index];
            while (tally.Count(index) < group.objects.size() &&
                   std::any_of(group.holders.begin(), group.holders.end(), isShort))
            {
                tally.SetCount(index, tally.Count(index) + 1);
            }
        }
        return tally;
    }

    void Offer(GroupTally tally)
    {
        m_roundingWork += 20 * m_problem.groups.size() + 2000;
        if (!tally.KeepsAllPromises())
        {
            return;
        }
        tally.MakeMinimal();
        if (static_cast<double>(tally.Size()) < BestSize())
        {
            m_best = std::move(tally);
        }
    }

    const GroupedProblem& m_problem;
    std::optional<GroupTally>& m_best;
    DualSimplex m_relaxation;
    std::vector<Branch> m_open;
    std::vector<Range> m_replaced; ///< What the branches on the present path have narrowed.
    double m_unresolvedBound = NO_SELECTION;
    uint64_t m_visits = 0;
    uint64_t m_roundingWork = 0;
};

} // namespace

class BestMulticastPolicy : public MulticastPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::cdn::BestMulticastPolicy")
                .SetParent<MulticastPolicy>()
                .SetGroupName("Cdn")
                .AddConstructor<BestMulticastPolicy>()
                .AddAttribute(
                    "Effort",
                    "The millions of arithmetic steps after which branch and bound stops.",
                    UintegerValue(20),
                    MakeUintegerAccessor(&BestMulticastPolicy::m_effort),
                    MakeUintegerChecker<uint32_t>());
        return tid;
    }

  protected:
    Finding Search(const GroupedProblem& problem) const override
    {
        Finding finding{Eliminate(problem), SummedCoverageBound(problem)};
        if (problem.subscribers.size() <= MOST_SUBSCRIBERS_FOR_SIMPLEX)
        {
            const double bound =
                CoveringSearch(problem, finding.tally).Run(uint64_t{m_effort} * 1000000);
            finding.lowerBound = std::max(finding.lowerBound.value_or(0), bound);
        }
        return finding;
    }

  private:
    uint32_t m_effort = 0;
};

/// Hands cbc what `best` could not prove.
class ExactMulticastPolicy : public BestMulticastPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::cdn::ExactMulticastPolicy")
                .SetParent<BestMulticastPolicy>()
                .SetGroupName("Cdn")
                .AddConstructor<ExactMulticastPolicy>()
                .AddAttribute("TimeLimit",
                              "The seconds of processor time that each call of cbc may take.",
                              DoubleValue(60),
                              MakeDoubleAccessor(&ExactMulticastPolicy::m_timeLimit),
                              MakeDoubleChecker<double>(0.01, 1e9));
        return tid;
    }

  protected:
    Finding Search(const GroupedProblem& problem) const override
    {
        Finding finding = BestMulticastPolicy::Search(problem);
        const double known =
            finding.tally ? static_cast<double>(finding.tally->Size()) : NO_SELECTION;
        if (finding.lowerBound >= known)
        {
            return finding;
        }
        const CbcResult result = SolveWithCbc(BuildCoveringProgram(problem), {false, m_timeLimit});
        const double bound = result.status == CbcResult::Status::INFEASIBLE
                                 ? NO_SELECTION
                                 : WholeSizeAtLeast(result.bound);
        // A bound above a selection in hand can only come from cbc's tolerances.
        if (bound <= known && finding.lowerBound < bound)
        {
            finding.lowerBound = bound;
        }
        GroupTally tally(problem);
        for (size_t group = 0; group < std::min(problem.groups.size(), result.values.size());
             ++group)
        {
            tally.SetCount(group, static_cast<uint32_t>(std::lround(result.values[group])));
        }
        if (tally.KeepsAllPromises() && static_cast<double>(tally.Size()) < known)
        {
            finding.tally = std::move(tally);
        }
        return finding;
    }

  private:
    double m_timeLimit = 0;
};

CDN_REGISTER_STRATEGY(BestMulticastPolicy,
                      "best",
                      "Rounds the linear relaxation and improves on it by branch and bound");
CDN_REGISTER_STRATEGY(ExactMulticastPolicy,
                      "exact",
                      "As best, then cbc if the answer is not yet proven the smallest");

} // namespace ns3::cdn
