// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-interest-groups.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>

namespace ns3::cdn
{
namespace
{

/// Numbers the distinct lists of holders. Each list is a shorter one and one more holder.
class HolderLists
{
  public:
    static constexpr uint32_t EMPTY = 0;

    using Key = std::pair<uint32_t, uint64_t>; ///< A list, and a weight or a size.

    struct KeyHash
    {
        size_t operator()(const Key& key) const noexcept
        {
            return MixBits(key.second) + key.first;
        }
    };

    /// Subscribers come in ascending order.
    uint32_t Extend(uint32_t list, InterestGroup::Holder holder)
    {
        if (!EndsWith(static_cast<uint32_t>(m_links.size() - 1), holder.subscriber))
        {
            m_extensions = {};
        }
        const auto [found, isNew] =
            m_extensions.try_emplace({list, holder.weight}, static_cast<uint32_t>(m_links.size()));
        if (isNew)
        {
            m_links.push_back({list, holder});
        }
        return found->second;
    }

    bool EndsWith(uint32_t list, uint32_t subscriber) const
    {
        return list != EMPTY && m_links[list].last.subscriber == subscriber;
    }

    std::vector<InterestGroup::Holder> Holders(uint32_t list) const
    {
        std::vector<InterestGroup::Holder> holders;
        for (; list != EMPTY; list = m_links[list].shorter)
        {
            holders.push_back(m_links[list].last);
        }
        return holders;
    }

  private:
    struct Link
    {
        uint32_t shorter;
        InterestGroup::Holder last;
    };

    std::vector<Link> m_links{Link{}};
    std::unordered_map<Key, uint32_t, KeyHash> m_extensions; ///< By the present subscriber.
};

uint64_t
MulticastSize(const MulticastProblem& problem, ObjectId object)
{
    if (problem.sizes.empty())
    {
        return 1;
    }
    if (object >= problem.sizes.size() || problem.sizes[object] == 0)
    {
        throw InputError("object " + std::to_string(object) + " is in a profile but has no size");
    }
    return problem.sizes[object];
}

GroupedProblem::Subscriber
SumProfile(const MulticastProblem& problem, const SubscriberProfile& profile)
{
    if (std::isnan(profile.quality) || profile.quality < 0 || profile.quality > 1)
    {
        throw InputError("the quality of " + Quote(profile.name) + " must be from 0 to 1, not " +
                         FormatNumber(profile.quality));
    }
    GroupedProblem::Subscriber subscriber;
    subscriber.quality = profile.quality;
    for (const Interest& interest : profile.interests)
    {
        subscriber.weight += interest.weight;
        subscriber.size += MulticastSize(problem, interest.object);
    }
    if (problem.pricing == Pricing::USAGE && subscriber.size > 0)
    {
        subscriber.wasteWeight =
            static_cast<double>(subscriber.weight) / static_cast<double>(subscriber.size);
    }
    return subscriber;
}

std::vector<uint32_t>
ListHoldersByObject(const MulticastProblem& problem, HolderLists& lists)
{
    std::vector<uint32_t> listOf;
    for (uint32_t subscriber = 0; subscriber < problem.profiles.size(); ++subscriber)
    {
        for (const auto& [object, weight] : problem.profiles[subscriber].interests)
        {
            listOf.resize(std::max(listOf.size(), size_t{object} + 1), HolderLists::EMPTY);
            if (weight == 0 || lists.EndsWith(listOf[object], subscriber))
            {
                throw InputError("the profile " + Quote(problem.profiles[subscriber].name) +
                                 " holds object " + std::to_string(object) +
                                 (weight == 0 ? " without weight" : " twice"));
            }
            listOf[object] = lists.Extend(listOf[object], {subscriber, weight});
        }
    }
    return listOf;
}

/// Rounded to 36 bits, so that equal sums such as 1/2 and 1/3 + 1/6 compare equal.
double
GroupValue(const InterestGroup& group, const std::vector<GroupedProblem::Subscriber>& subscribers)
{
    constexpr int BITS = 36;
    double coverage = 0;
    for (const auto& [subscriber, weight] : group.holders)
    {
        coverage +=
            static_cast<double>(weight) / static_cast<double>(subscribers[subscriber].weight);
    }
    int exponent = 0;
    const double mantissa = std::frexp(coverage / static_cast<double>(group.size), &exponent);
    return std::ldexp(std::round(std::ldexp(mantissa, BITS)), exponent - BITS);
}

} // namespace

GroupedProblem::GroupedProblem(const MulticastProblem& problem)
{
    for (const SubscriberProfile& profile : problem.profiles)
    {
        subscribers.push_back(SumProfile(problem, profile));
    }
    HolderLists lists;
    const std::vector<uint32_t> listOf = ListHoldersByObject(problem, lists);

    std::unordered_map<HolderLists::Key, size_t, HolderLists::KeyHash> groupOf;
    for (ObjectId object = 0; object < listOf.size(); ++object)
    {
        if (listOf[object] == HolderLists::EMPTY)
        {
            continue;
        }
        const uint64_t size = MulticastSize(problem, object);
        const auto [found, isNew] = groupOf.try_emplace({listOf[object], size}, groups.size());
        if (isNew)
        {
            groups.push_back({{}, lists.Holders(listOf[object]), size, 0});
            groups.back().value = GroupValue(groups.back(), subscribers);
        }
        groups[found->second].objects.push_back(object);
        unionSize += size;
    }
    std::sort(groups.begin(), groups.end(), [](const auto& a, const auto& b) {
        return a.value != b.value ? a.value < b.value : a.objects.front() > b.objects.front();
    });
}

GroupTally::GroupTally(const GroupedProblem& problem)
    : m_problem(&problem),
      m_counts(problem.groups.size(), 0),
      m_coveredWeights(problem.subscribers.size(), 0),
      m_wantedSizes(problem.subscribers.size(), 0)
{
}

void
GroupTally::SetCount(size_t group, uint32_t count)
{
    // A decrease wraps around, and so do the sums that it is added to.
    const uint64_t change = uint64_t{count} - m_counts[group];
    if (change == 0)
    {
        return;
    }
    const uint64_t sizeChange = change * m_problem->groups[group].size;
    for (const auto& [subscriber, weight] : m_problem->groups[group].holders)
    {
        m_coveredWeights[subscriber] += change * weight;
        m_wantedSizes[subscriber] += sizeChange;
    }
    m_size += sizeChange;
    m_counts[group] = count;
}

uint32_t
GroupTally::Count(size_t group) const
{
    return m_counts[group];
}

uint64_t
GroupTally::Size() const
{
    return m_size;
}

uint64_t
GroupTally::CoveredWeight(size_t subscriber) const
{
    return m_coveredWeights[subscriber];
}

double
GroupTally::WeightWithWaste(size_t subscriber) const
{
    const auto& whole = m_problem->subscribers[subscriber];
    return static_cast<double>(whole.weight) +
           whole.wasteWeight * static_cast<double>(m_size - m_wantedSizes[subscriber]);
}

uint64_t
GroupTally::NeededWeight(size_t subscriber) const
{
    // In binary, 0.07 * 100 is a little more than 7.
    constexpr double ROUNDING_ALLOWANCE = 1 - 1e-14;
    constexpr double BEYOND_ANY_PROFILE = 1e18;
    const double needed = m_problem->subscribers[subscriber].quality * WeightWithWaste(subscriber);
    return static_cast<uint64_t>(
        std::min(std::ceil(needed * ROUNDING_ALLOWANCE), BEYOND_ANY_PROFILE));
}

double
GroupTally::Coverage(size_t subscriber) const
{
    const auto whole = static_cast<double>(m_problem->subscribers[subscriber].weight);
    return whole > 0 ? static_cast<double>(m_coveredWeights[subscriber]) / whole : 1;
}

double
GroupTally::Quality(size_t subscriber) const
{
    const double whole = WeightWithWaste(subscriber);
    return whole > 0 ? static_cast<double>(m_coveredWeights[subscriber]) / whole : 1;
}

bool
GroupTally::KeepsPromise(size_t subscriber) const
{
    return m_coveredWeights[subscriber] >= NeededWeight(subscriber);
}

bool
GroupTally::KeepsAllPromises() const
{
    for (size_t subscriber = 0; subscriber < m_coveredWeights.size(); ++subscriber)
    {
        if (!KeepsPromise(subscriber))
        {
            return false;
        }
    }
    return true;
}

void
GroupTally::MakeMinimal()
{
    // Dropping an object leaves its holders' waste as it is, but lessens that of the others, who
    // may then spare more.
    for (uint64_t before = m_size + 1; m_size < before;)
    {
        before = m_size;
        for (size_t group = 0; group < m_counts.size(); ++group)
        {
            uint64_t spare = m_counts[group];
            for (const auto& [subscriber, weight] : m_problem->groups[group].holders)
            {
                if (spare == 0)
                {
                    break;
                }
                const uint64_t covered = m_coveredWeights[subscriber];
                spare = std::min(spare,
                                 (covered - std::min(covered, NeededWeight(subscriber))) / weight);
            }
            SetCount(group, m_counts[group] - static_cast<uint32_t>(spare));
        }
    }
}

} // namespace ns3::cdn
