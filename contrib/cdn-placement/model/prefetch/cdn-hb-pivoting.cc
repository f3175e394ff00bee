// SPDX-License-Identifier: GPL-2.0-only

// Algorithm 2 of Wu and Kshemkalyani (2006), after Eppstein and Hirschberg: the highest hit rate
// over bandwidth for a number of objects, in expected linear time.
//
// Each object is a line, hits - ratio * bandwidth, and the answer is the highest lines at the best
// ratio. That ratio is unknown, so a range around it is narrowed until most lines are known to lie
// above or below a random pivot. The paper's combined object, and the on-demand totals that it
// spreads over the objects, are kept here as one running sum.

#include "ns3/cdn-hb-optimal.h"
#include "ns3/cdn-random.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <numeric>

namespace ns3::cdn
{

namespace
{

class PivotSearch
{
  public:
    PivotSearch(const PrefetchProblem& problem, size_t count)
        : m_lines(problem.Contributions()),
          m_open(m_lines.size()),
          m_needed(std::min(count, m_lines.size())),
          m_takenTotals(problem.OnDemand())
    {
        std::iota(m_open.begin(), m_open.end(), 0);
    }

    PrefetchSelection Run(Random& random)
    {
        while (m_needed > 0 && m_needed < m_open.size())
        {
            Sides sides = SplitAround(m_open[random.Index(m_open.size())]);
            Reduce(sides);
        }
        m_open.resize(m_needed);
        Take(m_open);
        std::sort(m_taken.begin(), m_taken.end());
        return m_taken;
    }

  private:
    static constexpr size_t UNKNOWN_SHARE = 32;

    using Objects = std::vector<ObjectId>;

    struct Sides
    {
        Objects above;
        Objects equal;
        Objects below;
        Objects unknown;
    };

    Sides SplitAround(ObjectId pivot)
    {
        Sides sides;
        sides.unknown = m_open;
        Classify(pivot, sides);
        while (sides.unknown.size() > m_open.size() / UNKNOWN_SHARE)
        {
            const double ratio = MedianCrossing(pivot, sides.unknown);
            (BestSurplus(ratio) >= 0 ? m_left : m_right) = ratio;
            Classify(pivot, sides);
        }
        return sides;
    }

    /// Moves out of `unknown` each line that does not cross the pivot's within the range.
    void Classify(ObjectId pivot, Sides& sides) const
    {
        Objects unknown;
        unknown.swap(sides.unknown);
        for (const ObjectId object : unknown)
        {
            SideOf(object, pivot, sides).push_back(object);
        }
    }

    Objects& SideOf(ObjectId object, ObjectId pivot, Sides& sides) const
    {
        const HitsAndBandwidth& line = m_lines[object];
        const HitsAndBandwidth& other = m_lines[pivot];
        if (line.bandwidth == other.bandwidth)
        {
            if (line.hitRate == other.hitRate)
            {
                return sides.equal;
            }
            return line.hitRate > other.hitRate ? sides.above : sides.below;
        }
        const double crossing = Crossing(object, pivot);
        if (crossing > m_left && crossing < m_right)
        {
            return sides.unknown;
        }
        // Beyond the crossing, the flatter line is the higher.
        const bool isFlatter = line.bandwidth < other.bandwidth;
        return isFlatter == (crossing <= m_left) ? sides.above : sides.below;
    }

    double Crossing(ObjectId one, ObjectId other) const
    {
        return (m_lines[one].hitRate - m_lines[other].hitRate) /
               (m_lines[one].bandwidth - m_lines[other].bandwidth);
    }

    double MedianCrossing(ObjectId pivot, const Objects& objects)
    {
        m_values.clear();
        for (const ObjectId object : objects)
        {
            m_values.push_back(Crossing(object, pivot));
        }
        const auto median = m_values.begin() + static_cast<ptrdiff_t>(m_values.size() / 2);
        std::nth_element(m_values.begin(), median, m_values.end());
        return *median;
    }

    /// The paper's F: positive below the best ratio and negative above it.
    double BestSurplus(double ratio)
    {
        m_values.clear();
        for (const ObjectId object : m_open)
        {
            m_values.push_back(m_lines[object].hitRate - ratio * m_lines[object].bandwidth);
        }
        const auto cut = m_values.begin() + static_cast<ptrdiff_t>(m_needed);
        std::nth_element(m_values.begin(), cut, m_values.end(), std::greater<>());
        return std::accumulate(m_values.begin(),
                               cut,
                               m_takenTotals.hitRate - ratio * m_takenTotals.bandwidth);
    }

    /// Drops the lines that cannot be among the highest, or takes those that must be.
    void Reduce(Sides& sides)
    {
        if (sides.above.size() + sides.equal.size() >= m_needed)
        {
            sides.below.clear();
            sides.equal.resize(m_needed - std::min(m_needed, sides.above.size()));
        }
        else if (sides.above.size() + sides.unknown.size() <= m_needed)
        {
            const size_t certain = m_needed - sides.above.size() - sides.unknown.size();
            for (size_t moved = 0; moved < certain && !sides.equal.empty(); ++moved)
            {
                sides.above.push_back(sides.equal.back());
                sides.equal.pop_back();
            }
            Take(sides.above);
            sides.above.clear();
        }
        m_open.clear();
        for (const Objects* side : {&sides.above, &sides.equal, &sides.below, &sides.unknown})
        {
            m_open.insert(m_open.end(), side->begin(), side->end());
        }
    }

    void Take(const Objects& objects)
    {
        for (const ObjectId object : objects)
        {
            m_taken.push_back(object);
            m_takenTotals += m_lines[object];
        }
        m_needed -= objects.size();
    }

    const std::vector<HitsAndBandwidth>& m_lines;
    Objects m_open; ///< neither taken nor dropped
    size_t m_needed;
    Objects m_taken;
    HitsAndBandwidth m_takenTotals;
    double m_left{0};
    double m_right{std::numeric_limits<double>::infinity()};
    std::vector<double> m_values;
};

} // namespace

PrefetchSelection
MaximiseRatioByPivoting(const PrefetchProblem& problem, size_t count, Random& random)
{
    return PivotSearch(problem, count).Run(random);
}

} // namespace ns3::cdn
