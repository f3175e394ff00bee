// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-negotiation.h"

#include <algorithm>
#include <tuple>

namespace ns3::cdn
{
namespace
{

std::vector<MulticastOffer>
CandidateOffers(std::vector<MulticastOffer> offers)
{
    std::sort(offers.begin(), offers.end(), [](const auto& a, const auto& b) {
        return std::tie(a.size, b.quality, b.promised) < std::tie(b.size, a.quality, a.promised);
    });
    std::vector<MulticastOffer> candidates;
    for (const MulticastOffer& offer : offers)
    {
        if (candidates.empty() || offer.quality > candidates.back().quality)
        {
            candidates.push_back(offer);
        }
    }
    return candidates;
}

} // namespace

std::vector<std::vector<MulticastOffer>>
NegotiationFrontier(const MulticastPolicy& policy,
                    MulticastProblem problem,
                    const Tariff& tariff,
                    uint32_t steps)
{
    std::vector<std::vector<MulticastOffer>> offers(problem.profiles.size());
    for (uint64_t step = 1; step <= steps; ++step)
    {
        const double promised = static_cast<double>(step) / steps;
        for (SubscriberProfile& profile : problem.profiles)
        {
            profile.quality = promised;
        }
        const MulticastSelection selection = policy.Select(problem);
        for (size_t subscriber = 0; subscriber < offers.size(); ++subscriber)
        {
            offers[subscriber].push_back({std::min(promised, selection.qualityCap),
                                          selection.size,
                                          selection.quality[subscriber],
                                          Charge(tariff, Pricing::USAGE, selection.size)});
        }
        if (!selection.unsatisfied.empty())
        {
            break;
        }
    }
    std::transform(offers.begin(), offers.end(), offers.begin(), CandidateOffers);
    return offers;
}

} // namespace ns3::cdn
