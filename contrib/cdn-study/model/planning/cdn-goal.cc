// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-goal.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-scenario-key.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"
#include "ns3/cdn-value.h"

#include <cmath>

namespace ns3::cdn
{

namespace
{

/// Costs and times within these factors count as equal, and the other of the two decides.
constexpr double SAME_COST = 1.01;
constexpr double SAME_TIME = 1.005;
/// A CDN that gains less than this share of the p95 is not worth having.
constexpr double LEAST_GAIN = 0.05;
/// Response times leave failed requests out, so a design must not fail many.
constexpr double LEAST_AVAILABILITY = 0.999;

/// Keeps those whose value is within a factor of the least.
template <typename Measure>
void
KeepLeast(std::vector<size_t>& kept, double factor, const Measure& measure)
{
    double least = INFINITY;
    for (const size_t index : kept)
    {
        least = std::min<double>(least, measure(index));
    }
    const auto isWorse = [&](size_t index) { return measure(index) > least * factor; };
    kept.erase(std::remove_if(kept.begin(), kept.end(), isWorse), kept.end());
}

std::vector<size_t>
IndicesOf(const std::vector<Contender>& contenders)
{
    std::vector<size_t> indices(contenders.size());
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

} // namespace

Goal::Goal(const std::vector<std::string>& targets, std::optional<double> budget)
    : m_budget(budget)
{
    for (const std::string& target : targets)
    {
        const size_t mark = std::min(target.find_first_of("=<>:"), target.size());
        const std::string name = ToLower(Trim(target.substr(0, mark)));
        const std::string value(
            Trim(target.substr(std::min(target.find_first_not_of("=<>:", mark), target.size()))));
        const auto statistic = std::find(TIME_STATISTICS.begin(), TIME_STATISTICS.end(), name);
        const bool isTime = statistic != TIME_STATISTICS.end();
        if ((!isTime && name != "offload") || value.empty() || (isTime && ParseNumber(value)))
        {
            throw InputError("--target: " + Quote(target) +
                             " is not a target such as p95=200ms or offload=90%; a time needs its "
                             "unit, and may also be mean, median or p99");
        }
        if (target.find(isTime ? '>' : '<') != std::string::npos)
        {
            throw InputError(
                "--target: " + Quote(target) + " has the wrong sign; a target is " +
                (isTime ? "the most that a time may be" : "the least that the offload may be"));
        }
        try
        {
            const double limit =
                isTime ? ParseDuration(value) : ParseKeyNumber(KeyType::FRACTION, value);
            if (limit <= 0 || (!isTime && limit > 1))
            {
                throw InputError(Quote(value) + (isTime ? " is not above zero"
                                                        : " is not a share from 0% to 100%"));
            }
            (isTime ? m_times.at(statistic - TIME_STATISTICS.begin()) : m_offload) = limit;
        }
        catch (const InputError& error)
        {
            throw InputError("--target: " + error.GetCause());
        }
    }
    if (budget && *budget <= 0)
    {
        throw InputError("--budget: must be above zero");
    }
}

double
Goal::Shortfall(const Contender& contender) const
{
    const DesignFigures& figures = contender.figures;
    double shortfall =
        std::max(m_offload.value_or(-INFINITY) - figures.offload - contender.leeway / 4, 0.0);
    for (size_t i = 0; i < m_times.size(); ++i)
    {
        shortfall +=
            std::max(figures.times[i] * (1 - contender.leeway) / m_times[i].value_or(INFINITY) - 1,
                     0.0);
    }
    return shortfall;
}

double
Goal::Overrun(const DesignFigures& figures) const
{
    return std::max(figures.cost / m_budget.value_or(INFINITY) - 1, 0.0);
}

std::vector<double>
Goal::Shortfalls(const std::vector<Contender>& contenders) const
{
    Goal settled = *this;
    if (!HasTarget() && !m_budget)
    {
        const double without = contenders.front().figures.P95();
        double least = without;
        for (const Contender& contender : contenders)
        {
            if (contender.isMeasured && contender.figures.availability >= LEAST_AVAILABILITY)
            {
                least = std::min(least, contender.figures.P95());
            }
        }
        settled.m_times[2] = without - least < LEAST_GAIN * without
                                 ? without
                                 : without - WANTED_GAIN * (without - least);
    }
    std::vector<double> shortfalls;
    shortfalls.reserve(contenders.size());
    for (const Contender& contender : contenders)
    {
        shortfalls.push_back(settled.Shortfall(contender));
    }
    return shortfalls;
}

size_t
Goal::Choose(const std::vector<Contender>& contenders) const
{
    const std::vector<double> shortfalls = Shortfalls(contenders);
    const auto of = [&](size_t i) -> const DesignFigures& { return contenders[i].figures; };
    const auto cost = [&](size_t i) { return of(i).cost; };
    // An estimate must promise something to displace a measurement.
    const auto doubt = [&](size_t i) { return contenders[i].isMeasured ? 1 : 1.02; };
    std::vector<size_t> kept = IndicesOf(contenders);
    KeepLeast(kept, 1, [&](size_t i) {
        return std::max(LEAST_AVAILABILITY - of(i).availability, 0.0);
    });
    KeepLeast(kept, 1, [&](size_t i) { return Overrun(of(i)); });
    if (m_budget && !HasTarget())
    {
        KeepLeast(kept, SAME_TIME, [&](size_t i) {
            return of(i).P95() * (1 - contenders[i].leeway);
        });
    }
    else
    {
        KeepLeast(kept, 1, [&](size_t i) { return shortfalls[i] > 0 ? 1 : 0; });
        KeepLeast(kept, SAME_TIME, [&](size_t i) { return 1 + shortfalls[i]; });
    }
    KeepLeast(kept, SAME_COST, cost);
    KeepLeast(kept, SAME_TIME, [&](size_t i) { return doubt(i) * (of(i).P95() + of(i).Mean()); });
    KeepLeast(kept, 1, cost);
    return kept.front();
}

bool
Goal::IsMetBy(const DesignFigures& figures) const
{
    return Shortfall({figures}) == 0 && Overrun(figures) == 0 &&
           figures.availability >= LEAST_AVAILABILITY;
}

bool
Goal::HasTarget() const
{
    return m_offload || m_times != decltype(m_times){};
}

bool
Goal::IsOnlyOffload() const
{
    return m_offload && m_times == decltype(m_times){};
}

const std::optional<double>&
Goal::Budget() const
{
    return m_budget;
}

std::string
Goal::DescribeTargets() const
{
    std::vector<std::string> parts;
    for (size_t i = 0; i < m_times.size(); ++i)
    {
        if (const std::optional<double> limit = m_times[i])
        {
            parts.push_back(std::string("a ") + TIME_STATISTICS[i] + " of at most " +
                            FormatDuration(*limit));
        }
    }
    if (m_offload)
    {
        parts.push_back("an origin offload of at least " + ToPercent(*m_offload));
    }
    return Join(parts, " and ");
}

std::vector<size_t>
Frontier(const std::vector<Contender>& contenders)
{
    constexpr double WORTHWHILE = 0.98;
    const auto of = [&](size_t i) -> const DesignFigures& { return contenders[i].figures; };
    std::vector<size_t> order = IndicesOf(contenders);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return of(a).cost < of(b).cost;
    });
    std::vector<size_t> frontier;
    double stepCost = 0; // where the last step began
    for (const size_t index : order)
    {
        if (of(index).availability < LEAST_AVAILABILITY)
        {
            continue;
        }
        if (!frontier.empty() && of(index).cost <= stepCost * SAME_COST)
        {
            frontier.back() = of(index).P95() < of(frontier.back()).P95() ? index : frontier.back();
        }
        else if (frontier.empty() || of(index).P95() < WORTHWHILE * of(frontier.back()).P95())
        {
            frontier.push_back(index);
            stepCost = of(index).cost;
        }
    }
    return frontier;
}

} // namespace ns3::cdn
