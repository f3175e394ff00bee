// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-multicast-problem.h"

#include <algorithm>
#include <limits>
#include <numeric>
#include <unordered_set>

namespace ns3::cdn
{

void
KeepMostRequested(SubscriberProfile& profile, size_t count)
{
    auto& interests = profile.interests;
    std::stable_sort(interests.begin(), interests.end(), [](const auto& a, const auto& b) {
        return a.weight > b.weight;
    });
    interests.resize(std::min(count, interests.size()));
}

void
DropWeights(SubscriberProfile& profile)
{
    for (Interest& interest : profile.interests)
    {
        interest.weight = 1;
    }
}

double
AverageCoverage(const MulticastSelection& selection)
{
    const auto& coverage = selection.coverage;
    return coverage.empty() ? 1
                            : std::accumulate(coverage.begin(), coverage.end(), 0.0) /
                                  static_cast<double>(coverage.size());
}

double
CompressionRatio(const MulticastSelection& selection)
{
    return selection.size == 0
               ? std::numeric_limits<double>::infinity()
               : static_cast<double>(selection.unionSize) / static_cast<double>(selection.size);
}

double
Resemblance(const SubscriberProfile& first, const SubscriberProfile& second)
{
    std::unordered_set<ObjectId> either;
    for (const auto* profile : {&first, &second})
    {
        for (const Interest& interest : profile->interests)
        {
            either.insert(interest.object);
        }
    }
    const size_t both = first.interests.size() + second.interests.size() - either.size();
    return either.empty() ? 1 : static_cast<double>(both) / static_cast<double>(either.size());
}

double
Charge(const Tariff& tariff, Pricing pricing, uint64_t sizeReceived)
{
    return pricing == Pricing::SUBSCRIPTION
               ? tariff.subscriptionFee
               : tariff.equipmentFee + tariff.unitPrice * static_cast<double>(sizeReceived);
}

} // namespace ns3::cdn
