// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-sharing-rules.h"

#include "ns3/cdn-ranked-fill.h"
#include "ns3/cdn-store-tree.h"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace ns3::cdn
{
namespace
{

/// Takes objects in order of saving per byte, passing over those that do not fit or save nothing.
std::vector<ObjectId>
FillOneStore(const Catalogue& catalogue, std::vector<double> savings, uint64_t room)
{
    for (ObjectId object = 0; object < savings.size(); ++object)
    {
        savings[object] /= static_cast<double>(catalogue.Size(object));
    }
    std::vector<ObjectId> order = RankByScore(savings);
    while (!order.empty() && savings[order.back()] <= 0)
    {
        order.pop_back();
    }
    return FillInOrder(catalogue, order, room);
}

} // namespace

std::vector<uint64_t>
ShareBudget(const Catalogue& catalogue, uint64_t budget, const std::vector<uint32_t>& weights)
{
    uint64_t granule = catalogue.Count() == 0 ? 1 : catalogue.Size(0);
    for (ObjectId object = 1; object < catalogue.Count(); ++object)
    {
        granule = std::gcd(granule, catalogue.Size(object));
    }
    const uint64_t granules = budget / granule;
    const uint64_t totalWeight = std::accumulate(weights.begin(), weights.end(), uint64_t{0});

    std::vector<uint64_t> shares;
    std::vector<uint64_t> remainders;
    uint64_t left = granules;
    for (const uint64_t weight : weights)
    {
        const uint64_t rest = granules % totalWeight * weight;
        const uint64_t share = granules / totalWeight * weight + rest / totalWeight;
        shares.push_back(share * granule);
        remainders.push_back(rest % totalWeight);
        left -= share;
    }
    for (; left > 0 && !shares.empty(); --left)
    {
        const auto largest = std::max_element(remainders.begin(), remainders.end());
        shares[largest - remainders.begin()] += granule;
        *largest = 0;
    }
    return shares;
}

Placement
FillFromLeaves(const PlacementProblem& problem, std::vector<uint64_t> capacities)
{
    const Catalogue& catalogue = *problem.catalogue;
    const StoreTree tree(problem.hierarchy.parents);
    const DistanceTable toOrigin = DistancesThroughAncestors(problem, tree);
    Placement placement(problem);
    placement.capacities = std::move(capacities);

    std::vector<std::vector<double>> missed(tree.Count());
    for (auto store = tree.TopDown().rbegin(); store != tree.TopDown().rend(); ++store)
    {
        std::vector<double> rates = problem.demand.RatesAt(*store);
        for (const StoreId child : tree.Children(*store))
        {
            const std::vector<double> fromChild = std::move(missed[child]);
            std::transform(rates.begin(),
                           rates.end(),
                           fromChild.begin(),
                           rates.begin(),
                           std::plus());
        }
        std::vector<double> savings = rates;
        for (ObjectId object = 0; object < savings.size(); ++object)
        {
            savings[object] *= toOrigin(*store, catalogue.Origin(object));
        }
        placement.objects[*store] =
            FillOneStore(catalogue, std::move(savings), placement.capacities.at(*store));
        for (const ObjectId object : placement.objects[*store])
        {
            rates[object] = 0;
        }
        missed[*store] = std::move(rates);
    }
    return placement;
}

} // namespace ns3::cdn
