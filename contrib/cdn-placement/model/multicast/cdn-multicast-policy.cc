// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-multicast-policy.h"

#include "cdn-covering-program.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::cdn
{
namespace
{

void
CapPromises(GroupedProblem& problem,
            const std::vector<GroupedProblem::Subscriber>& promised,
            double cap)
{
    for (size_t subscriber = 0; subscriber < promised.size(); ++subscriber)
    {
        problem.subscribers[subscriber].quality = std::min(promised[subscriber].quality, cap);
    }
}

/// The lowest quality among the subscribers whose promise is broken.
double
LowestBrokenQuality(const GroupTally& tally, size_t subscriberCount)
{
    double lowest = 1;
    for (size_t subscriber = 0; subscriber < subscriberCount; ++subscriber)
    {
        if (!tally.KeepsPromise(subscriber))
        {
            lowest = std::min(lowest, tally.Quality(subscriber));
        }
    }
    return lowest;
}

void
DescribeTally(const GroupedProblem& problem, const GroupTally& tally, MulticastSelection& selection)
{
    for (size_t group = problem.groups.size(); group-- > 0;)
    {
        const auto first = problem.groups[group].objects.begin();
        selection.objects.insert(selection.objects.end(), first, first + tally.Count(group));
    }
    selection.size = tally.Size();
    selection.unionSize = problem.unionSize;
    for (uint32_t subscriber = 0; subscriber < problem.subscribers.size(); ++subscriber)
    {
        selection.coverage.push_back(tally.Coverage(subscriber));
        selection.quality.push_back(tally.Quality(subscriber));
        if (!tally.KeepsPromise(subscriber))
        {
            selection.unsatisfied.push_back(subscriber);
        }
    }
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(MulticastPolicy);

TypeId
MulticastPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::cdn::MulticastPolicy").SetParent<Object>().SetGroupName("Cdn");
    return tid;
}

/// Bisects on the cap, and leaves the best selection in `tally` and the promises as they were.
double
MulticastPolicy::HighestReachableCap(GroupedProblem& problem,
                                     std::optional<GroupTally>& tally) const
{
    constexpr double PRECISION = 1e-4;
    const auto promised = problem.subscribers;
    tally.emplace(problem);
    double reached = 0;
    for (double failed = 1; failed - reached > PRECISION;)
    {
        const double cap = (reached + failed) / 2;
        CapPromises(problem, promised, cap);
        auto found = Search(problem).tally;
        problem.subscribers = promised;
        if (found)
        {
            reached = std::max(cap, LowestBrokenQuality(*found, promised.size()));
            tally = std::move(found);
        }
        else
        {
            failed = cap;
        }
    }
    return reached;
}

MulticastSelection
MulticastPolicy::Select(const MulticastProblem& problem) const
{
    GroupedProblem grouped(problem);
    const auto promised = grouped.subscribers;
    MulticastSelection selection;

    auto [tally, bound] = Search(grouped);
    if (!bound)
    {
        bound = RelaxedCoveringBound(grouped);
    }
    if (!tally)
    {
        selection.provenOutOfReach = std::isinf(*bound);
        selection.qualityCap = HighestReachableCap(grouped, tally);
        CapPromises(grouped, promised, selection.qualityCap);
        bound = RelaxedCoveringBound(grouped);
    }
    if (!tally || !tally->KeepsAllPromises())
    {
        throw std::logic_error(GetInstanceTypeId().GetName() + " broke a promise of quality");
    }
    tally->MakeMinimal();

    grouped.subscribers = promised;
    DescribeTally(grouped, *tally, selection);
    selection.lowerBound = std::isinf(*bound) ? 0 : static_cast<uint64_t>(*bound);
    return selection;
}

} // namespace ns3::cdn
