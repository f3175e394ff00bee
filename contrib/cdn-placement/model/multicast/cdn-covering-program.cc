// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-covering-program.h"

#include "ns3/cdn-dual-simplex.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cdn
{
namespace
{

/// A promise of resemblance is linear: covered >= quality * (weight + wasteWeight * (total -
/// wanted)). A variable for the total size keeps the rows as sparse as the profiles.
void
ChargeForWaste(const GroupedProblem& problem, IntegerProgram& program)
{
    const auto unionSize = static_cast<double>(problem.unionSize);
    const uint32_t total = program.Add({"share_of_union", 0, 1, false});
    for (size_t index = 0; index < problem.subscribers.size(); ++index)
    {
        const auto& subscriber = problem.subscribers[index];
        const double penalty = subscriber.quality * subscriber.wasteWeight;
        auto& promise = program.constraints[index];
        for (auto& [group, coefficient] : promise.terms)
        {
            coefficient += penalty * static_cast<double>(problem.groups[group].size);
        }
        promise.terms.push_back({total, -penalty * unionSize});
        promise.limit = subscriber.quality * static_cast<double>(subscriber.weight);
    }

    IntegerProgram::Constraint sum{"total",
                                   {{total, unionSize}},
                                   IntegerProgram::Sense::AT_LEAST,
                                   0};
    for (uint32_t group = 0; group < problem.groups.size(); ++group)
    {
        sum.terms.push_back({group, -static_cast<double>(problem.groups[group].size)});
    }
    program.constraints.push_back(std::move(sum));
}

} // namespace

double
SummedCoverageBound(const GroupedProblem& problem)
{
    double missing = 0;
    for (const auto& subscriber : problem.subscribers)
    {
        missing += subscriber.weight > 0 ? subscriber.quality * (1 - 1e-9) : 0;
    }
    double size = 0;
    for (auto group = problem.groups.rbegin(); group != problem.groups.rend(); ++group)
    {
        const double taken = std::clamp(missing / group->value,
                                        0.0,
                                        static_cast<double>(group->size * group->objects.size()));
        size += taken;
        missing -= taken * group->value;
    }
    return WholeSizeAtLeast(size);
}

IntegerProgram
BuildCoveringProgram(const GroupedProblem& problem)
{
    IntegerProgram program;
    const GroupTally nothing(problem);
    for (size_t subscriber = 0; subscriber < problem.subscribers.size(); ++subscriber)
    {
        program.constraints.push_back({"promise_" + std::to_string(subscriber),
                                       {},
                                       IntegerProgram::Sense::AT_LEAST,
                                       static_cast<double>(nothing.NeededWeight(subscriber))});
    }
    for (const InterestGroup& group : problem.groups)
    {
        const uint32_t count = program.Add({"group_" + std::to_string(program.variables.size()),
                                            static_cast<double>(group.size),
                                            static_cast<double>(group.objects.size())});
        for (const auto& [subscriber, weight] : group.holders)
        {
            program.constraints[subscriber].terms.push_back({count, static_cast<double>(weight)});
        }
    }
    const auto mindsWaste = [](const auto& subscriber) { return subscriber.wasteWeight > 0; };
    if (std::any_of(problem.subscribers.begin(), problem.subscribers.end(), mindsWaste))
    {
        ChargeForWaste(problem, program);
    }
    return program;
}

double
WholeSizeAtLeast(double bound)
{
    return std::max(0.0, std::ceil(bound * (1 - 1e-10) - 1e-6));
}

double
RelaxedCoveringBound(const GroupedProblem& problem)
{
    constexpr uint64_t WORK_LIMIT = 500000000;
    double bound = SummedCoverageBound(problem);
    if (problem.subscribers.size() <= MOST_SUBSCRIBERS_FOR_SIMPLEX)
    {
        DualSimplex relaxation(BuildCoveringProgram(problem));
        if (relaxation.Solve(WORK_LIMIT) == DualSimplex::Outcome::INFEASIBLE)
        {
            return std::numeric_limits<double>::infinity();
        }
        bound = std::max(bound, relaxation.Bound());
    }
    return WholeSizeAtLeast(bound);
}

} // namespace ns3::cdn
