// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_INTEREST_GROUPS_H
#define CDN_INTEREST_GROUPS_H

#include "ns3/cdn-multicast-problem.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// Objects of one size that the same subscribers want equally, and that are thus interchangeable.
struct InterestGroup
{
    struct Holder
    {
        uint32_t subscriber;
        uint64_t weight;
    };

    std::vector<ObjectId> objects; ///< Ascending. A selection takes the first ones.
    std::vector<Holder> holders;
    uint64_t size = 1; ///< Of one object.
    double value = 0;  ///< The coverage that one object adds, over all subscribers, per size.
};

/// A multicast problem in which only the number of objects taken from each group is to be chosen.
struct GroupedProblem
{
    struct Subscriber
    {
        uint64_t weight = 0; ///< Of the whole profile.
        uint64_t size = 0;   ///< Of the whole profile.
        double quality = 0;
        /// What a unit of unwanted size adds to the profile's weight; 0 under subscription.
        double wasteWeight = 0;
    };

    /// Takes time linear in the profiles, and a sort of the groups. Throws InputError for a
    /// problem that breaks its contract.
    explicit GroupedProblem(const MulticastProblem& problem);

    std::vector<InterestGroup> groups; ///< The least valuable first.
    std::vector<Subscriber> subscribers;
    uint64_t unionSize = 0;
};

/// So many objects from each group, and what that gives each subscriber. It starts empty, and
/// refers to the problem.
class GroupTally
{
  public:
    explicit GroupTally(const GroupedProblem& problem);

    void SetCount(size_t group, uint32_t count);
    uint32_t Count(size_t group) const;
    uint64_t Size() const;

    uint64_t CoveredWeight(size_t subscriber) const;
    /// The covered weight that keeps the promise, given what is selected in vain at present.
    uint64_t NeededWeight(size_t subscriber) const;
    double Coverage(size_t subscriber) const;
    double Quality(size_t subscriber) const;
    bool KeepsPromise(size_t subscriber) const;
    bool KeepsAllPromises() const;

    /// Drops objects, the least valuable first, until dropping any would break a promise.
    void MakeMinimal();

  private:
    double WeightWithWaste(size_t subscriber) const;

    const GroupedProblem* m_problem;
    std::vector<uint32_t> m_counts;
    std::vector<uint64_t> m_coveredWeights;
    std::vector<uint64_t> m_wantedSizes;
    uint64_t m_size = 0;
};

} // namespace ns3::cdn

#endif // CDN_INTEREST_GROUPS_H
