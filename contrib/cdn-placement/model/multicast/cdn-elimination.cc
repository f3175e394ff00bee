// SPDX-License-Identifier: GPL-2.0-only
//
// Table 2 of Dikaiakos and Stassopoulou (2001): start from the union of the profiles, and drop the
// object whose loss costs the least coverage, unless that breaks a promise. What an object's loss
// costs never changes, so the paper's O(subscribers * objects^2) loop is one sort and one pass.

#include "cdn-elimination.h"

#include "cdn-multicast-policy.h"

#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <functional>

namespace ns3::cdn
{
namespace
{

/// The group of each object, the least valuable object first and then the highest id.
std::vector<uint32_t>
EliminationOrder(const std::vector<InterestGroup>& groups)
{
    std::vector<uint32_t> order;
    std::vector<std::pair<ObjectId, uint32_t>> tied;
    for (uint32_t group = 0; group < groups.size(); ++group)
    {
        for (const ObjectId object : groups[group].objects)
        {
            tied.emplace_back(object, group);
        }
        if (group + 1 == groups.size() || groups[group + 1].value != groups[group].value)
        {
            std::stable_sort(tied.begin(), tied.end(), std::greater<>());
            for (const auto& entry : tied)
            {
                order.push_back(entry.second);
            }
            tied.clear();
        }
    }
    return order;
}

GroupTally
EliminateDownTo(const GroupedProblem& problem,
                const std::vector<uint32_t>& order,
                const std::vector<uint64_t>& neededWeights)
{
    GroupTally tally(problem);
    for (size_t group = 0; group < problem.groups.size(); ++group)
    {
        tally.SetCount(group, static_cast<uint32_t>(problem.groups[group].objects.size()));
    }
    const auto canSpare = [&](const InterestGroup::Holder& holder) {
        return tally.CoveredWeight(holder.subscriber) >=
               neededWeights[holder.subscriber] + holder.weight;
    };
    for (const uint32_t group : order)
    {
        const auto& holders = problem.groups[group].holders;
        if (std::all_of(holders.begin(), holders.end(), canSpare))
        {
            tally.SetCount(group, tally.Count(group) - 1);
        }
    }
    return tally;
}

} // namespace

// The paper stops at subscription pricing. Under usage-based pricing, what is selected in vain
// raises the weight that a subscriber needs, so the pass is repeated until the needs settle.
std::optional<GroupTally>
Eliminate(const GroupedProblem& problem)
{
    constexpr int MOST_PASSES = 100;
    const std::vector<uint32_t> order = EliminationOrder(problem.groups);
    std::vector<uint64_t> needed(problem.subscribers.size(), 0);
    GroupTally tally(problem);
    for (int pass = 0; pass < MOST_PASSES; ++pass)
    {
        for (size_t subscriber = 0; subscriber < needed.size(); ++subscriber)
        {
            needed[subscriber] = std::max(needed[subscriber], tally.NeededWeight(subscriber));
            if (needed[subscriber] > problem.subscribers[subscriber].weight)
            {
                return std::nullopt;
            }
        }
        tally = EliminateDownTo(problem, order, needed);
        if (tally.KeepsAllPromises())
        {
            tally.MakeMinimal();
            return tally;
        }
    }
    return std::nullopt;
}

class EliminationMulticastPolicy : public MulticastPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::EliminationMulticastPolicy")
                                      .SetParent<MulticastPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<EliminationMulticastPolicy>();
        return tid;
    }

  protected:
    Finding Search(const GroupedProblem& problem) const override
    {
        return {Eliminate(problem), std::nullopt};
    }
};

CDN_REGISTER_STRATEGY(EliminationMulticastPolicy,
                      "elimination",
                      "Drops the least wanted objects from the union of the profiles (Dikaiakos "
                      "and Stassopoulou)");

} // namespace ns3::cdn
