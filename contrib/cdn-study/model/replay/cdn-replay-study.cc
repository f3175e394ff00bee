// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-replay-study.h"

#include "../inputs/cdn-capacity-check.h"
#include "cdn-replay-pool.h"

#include "ns3/cdn-lru-curve.h"
#include "ns3/cdn-miss-bound.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::cdn
{

namespace
{

class CacheStudy
{
  public:
    CacheStudy(ReplayInput& input, const ReplaySettings& settings)
        : m_input(input),
          m_trace(input.trace),
          m_settings(settings),
          m_objectBytes(std::accumulate(m_trace.sizes.begin(), m_trace.sizes.end(), uint64_t{0})),
          m_pool(m_trace)
    {
    }

    Value Run()
    {
        ReadCapacities();
        if (m_settings.curvePoints > 0)
        {
            PlanCurves();
        }
        PlanRuns();
        m_pool.Run(m_settings.threads);

        Value references = Value::List();
        for (const Point& point : m_belady)
        {
            references.Append(Describe(point));
            references.Append(Describe("bound", point.capacity, m_bound->At(point.capacity), 1));
        }
        references.Append(Describe("compulsory", std::nullopt, m_range.least, 1));
        Value runs = Value::List();
        for (const Point& point : m_runs)
        {
            runs.Append(DescribeWithGaps(point));
        }
        Value result = Value::Record({{"objects", m_trace.sizes.size()},
                                      {"object_bytes", m_objectBytes},
                                      {"skipped_lines", DescribeSkipped(m_input.skipped)},
                                      {"warm_up_requests", m_trace.warmUp},
                                      {"runs", runs},
                                      {"references", references}});
        if (m_settings.curvePoints > 0)
        {
            result.Set("curves", DescribeCurves());
            AddSamplingError(result);
        }
        return result;
    }

  private:
    /// The exact curves cost no more with many points, so they get this many for each of the
    /// others'.
    static constexpr size_t FINER = 6;

    struct Point
    {
        std::string policy;
        uint64_t capacity;
        uint32_t step;
        const MissCount& count;
    };

    Point Plan(const std::string& policy, uint64_t capacity, uint32_t step)
    {
        return {policy, capacity, step, m_pool.Add(policy, capacity, step)};
    }

    void ReadCapacities()
    {
        const uint64_t smallest = *std::min_element(m_trace.sizes.begin(), m_trace.sizes.end());
        for (const std::string& size : m_settings.capacities)
        {
            m_capacities.push_back(ParseSizeOrShare(size, m_objectBytes));
            if (const auto warning = WarnOfUselessCapacity(size, m_capacities.back(), smallest))
            {
                m_input.notes.push_back(*warning);
            }
        }
    }

    void PlanRuns()
    {
        const uint32_t step = m_settings.step.value_or(1);
        for (const uint64_t capacity : m_capacities)
        {
            for (const std::string& policy : m_settings.policies)
            {
                m_runs.push_back(Plan(policy, capacity, step));
            }
            if (m_settings.hasOffline)
            {
                m_belady.push_back(Plan("belady", capacity, step));
            }
        }
        if (m_settings.hasOffline)
        {
            m_pool.Add([this] { m_bound.emplace(m_trace); });
        }
        m_pool.Add([this] { m_range = FindMissRange(m_trace); });

        uint64_t unsafe = 0;
        for (const std::vector<Point>* points : {&m_runs, &m_curves})
        {
            for (const Point& point : *points)
            {
                unsafe = step > 1 && step > m_pool.ChooseStep(point.capacity)
                             ? std::max(unsafe, point.capacity)
                             : unsafe;
            }
        }
        if (unsafe > 0)
        {
            m_input.notes.push_back("warning: the sample is too small for caches of up to " +
                                    FormatSize(static_cast<double>(unsafe)) +
                                    ", whose miss ratios may be off by more than 0.01");
        }
    }

    /// From a thousandth of the objects' bytes, or the least capacity asked for, to all of them.
    void PlanCurves()
    {
        uint64_t least = m_objectBytes / 1000;
        for (const uint64_t capacity : m_capacities)
        {
            least = capacity > 0 ? std::min(least, capacity) : least;
        }
        const std::vector<uint64_t> coarse =
            SpreadCapacities(least, m_objectBytes, m_settings.curvePoints);
        m_fineCapacities =
            SpreadCapacities(least, m_objectBytes, (m_settings.curvePoints - 1) * FINER + 1);

        // When a copy expires depends on when the cache last missed it, which one pass cannot know.
        const bool hasOnePass = m_trace.lifetimesNs.empty() && m_settings.step.value_or(1) == 1;
        if (hasOnePass)
        {
            m_pool.Add([this] { m_lru = TraceLru(); });
        }
        for (const std::string& policy :
             std::set(m_settings.policies.begin(), m_settings.policies.end()))
        {
            for (const uint64_t capacity : coarse)
            {
                const uint32_t step =
                    m_settings.step ? *m_settings.step : m_pool.ChooseStep(capacity);
                if (policy != "lru" || !hasOnePass)
                {
                    m_curves.push_back(Plan(policy, capacity, step));
                }
                if (policy != "lru" && hasOnePass && step > 1)
                {
                    m_checks.push_back(Plan("lru", capacity, step));
                }
            }
        }
    }

    std::vector<CurvePoint> TraceLru() const
    {
        LruCurve curve(m_fineCapacities);
        m_trace.ForEach([&](const StoredRequest& request) {
            if (!request.uncacheable)
            {
                curve.Request(request.object, request.bytes, request.counted);
            }
            else if (request.counted)
            {
                curve.Pass(request.bytes);
            }
        });
        return curve.GetPoints();
    }

    static double Ratio(uint64_t part, uint64_t whole)
    {
        return static_cast<double>(part) / static_cast<double>(whole);
    }

    Value Describe(const std::string& policy,
                   std::optional<uint64_t> capacity,
                   const MissCount& count,
                   uint32_t step) const
    {
        Value row = Value::Record({{"policy", policy},
                                   {"capacity", capacity},
                                   {"requests", m_range.most.misses},
                                   {"misses", count.misses},
                                   {"missed_bytes", count.bytes},
                                   {"miss_ratio", Ratio(count.misses, m_range.most.misses)},
                                   {"byte_miss_ratio", Ratio(count.bytes, m_range.most.bytes)}});
        return m_settings.step ? row.Set("sample_ratio", 1.0 / step) : row;
    }

    Value Describe(const Point& point) const
    {
        return Describe(point.policy, point.capacity, point.count, point.step);
    }

    Value DescribeWithGaps(const Point& point) const
    {
        Value row = Describe(point);
        if (m_bound)
        {
            const auto gap = [](uint64_t count, uint64_t bound) {
                return count == bound ? Value(0.0)
                                      : (bound == 0 ? Value() : Value(Ratio(count, bound) - 1));
            };
            const MissCount bound = m_bound->At(point.capacity);
            row.Set("gap", gap(point.count.misses, bound.misses));
            row.Set("byte_gap", gap(point.count.bytes, bound.bytes));
        }
        return row;
    }

    Value DescribeCurves() const
    {
        Value rows = Value::List();
        const auto add = [&](const Point& point) {
            rows.Append(Describe(point).Set("sample_ratio", 1.0 / point.step));
        };
        if (std::count(m_settings.policies.begin(), m_settings.policies.end(), "lru") > 0)
        {
            for (const CurvePoint& point : m_lru)
            {
                add({"lru", point.capacity, 1, point.count});
            }
        }
        std::for_each(m_curves.begin(), m_curves.end(), add);
        for (size_t index = 0; m_bound && index < m_fineCapacities.size(); ++index)
        {
            add({"bound", m_fineCapacities[index], 1, m_bound->At(m_fineCapacities[index])});
        }
        return rows;
    }

    /// The furthest that the samples in use put LRU from its exact curve.
    void AddSamplingError(Value& result) const
    {
        MissCount worst;
        const auto distance = [](uint64_t one, uint64_t other) {
            return std::max(one, other) - std::min(one, other);
        };
        for (const Point& check : m_checks)
        {
            for (const CurvePoint& exact : m_lru)
            {
                if (exact.capacity == check.capacity)
                {
                    worst = {
                        std::max(worst.misses, distance(check.count.misses, exact.count.misses)),
                        std::max(worst.bytes, distance(check.count.bytes, exact.count.bytes))};
                }
            }
        }
        if (!m_checks.empty())
        {
            result.Set("sampling_error", Ratio(worst.misses, m_range.most.misses));
            result.Set("byte_sampling_error", Ratio(worst.bytes, m_range.most.bytes));
        }
    }

    ReplayInput& m_input;
    const StoredTrace& m_trace;
    const ReplaySettings& m_settings;
    uint64_t m_objectBytes;
    std::vector<uint64_t> m_capacities;
    std::vector<uint64_t> m_fineCapacities; ///< Those of the other curves are among them.
    ReplayPool m_pool;
    std::vector<Point> m_runs;
    std::vector<Point> m_belady;
    std::vector<Point> m_curves;
    std::vector<Point> m_checks; ///< LRU on the samples
    MissRange m_range;
    std::optional<MissBound> m_bound;
    std::vector<CurvePoint> m_lru;
};

} // namespace

Value
StudyCaches(ReplayInput& input, const ReplaySettings& settings)
{
    return CacheStudy(input, settings).Run();
}

} // namespace ns3::cdn
