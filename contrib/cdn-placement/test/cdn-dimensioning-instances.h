// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DIMENSIONING_INSTANCES_H
#define CDN_DIMENSIONING_INSTANCES_H

#include "cdn-replication-instances.h"

#include "ns3/cdn-hierarchy-shapes.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-store-tree.h"

namespace ns3::cdn::dimensioning_test
{

using test::PlaceWith;

/// Stores under these parents, all one apart and one from each of two origins.
inline PlacementProblem
TreeProblem(const std::vector<StoreId>& parents, const std::vector<uint64_t>& sizes, bool peering)
{
    PlacementProblem problem;
    auto catalogue = std::make_shared<Catalogue>();
    for (const uint64_t size : sizes)
    {
        catalogue->Add(std::to_string(catalogue->Count()), size);
    }
    problem.catalogue = catalogue;
    const auto count = static_cast<uint32_t>(parents.size());
    problem.storeDistance = DistanceTable(count, count, 1);
    problem.originDistance = DistanceTable(count, 2, 1);
    for (StoreId store = 0; store < count; ++store)
    {
        problem.stores.push_back({"store:" + std::to_string(store)});
        problem.storeDistance(store, store) = 0;
    }
    SetHierarchy(problem, parents, peering);
    return problem;
}

/// The paper's setting: 3 levels, arity 2, objects of one size, Zipf 0.9 at the leaves.
inline PlacementProblem
PaperProblem(uint32_t objects, uint64_t budget, bool peering = false)
{
    PlacementProblem problem =
        TreeProblem({NO_STORE, 0, 0, 1, 1, 2, 2}, std::vector<uint64_t>(objects, 1), peering);
    problem.demand = Demand::Shared({0, 0, 0, 1, 1, 1, 1}, ZipfProbabilities(objects, 0.9));
    SetBudget(problem, budget);
    return problem;
}

/// A forest with two origins, at times with unequal sizes and with clients above the leaves. Rates
/// and distances are small whole numbers, so sums are exact and ties are many.
inline PlacementProblem
RandomProblem(Random& random, uint32_t stores, uint32_t objects, bool peering)
{
    const auto upTo = [&random](uint64_t most) {
        return static_cast<double>(random.Index(most + 1));
    };
    std::vector<StoreId> parents{NO_STORE};
    while (parents.size() < stores)
    {
        parents.push_back(random.Chance(0.1) ? NO_STORE : random.Index((parents.size() + 1) / 2));
    }
    PlacementProblem problem = TreeProblem(parents, {}, peering);
    auto catalogue = std::make_shared<Catalogue>();
    const uint64_t largest = random.Chance(0.5) ? 1 : 4;
    while (catalogue->Count() < objects)
    {
        const uint64_t size = 1 + random.Index(largest);
        catalogue->Add(std::to_string(catalogue->Count()), size, random.Index(2));
    }
    problem.catalogue = catalogue;
    problem.accessDistance = 0.5;

    const StoreTree tree(parents);
    std::vector<Demand::Entry> entries;
    for (StoreId store = 0; store < stores; ++store)
    {
        for (StoreId other = 0; other < stores; ++other)
        {
            problem.storeDistance(store, other) = store == other ? 0 : 1 + upTo(2);
        }
        problem.originDistance(store, 0) = 1 + upTo(3);
        problem.originDistance(store, 1) = 1 + upTo(3);
        const bool hasClients = tree.Level(store) == 1 || random.Chance(0.15);
        for (ObjectId object = 0; hasClients && object < objects; ++object)
        {
            entries.push_back({store, object, upTo(random.Chance(0.3) ? 30 : 4)});
        }
    }
    entries.push_back({stores - 1, 0, 1});
    problem.demand = Demand::Sparse(stores, objects, entries);
    SetBudget(problem, random.Index(catalogue->TotalBytes() * stores * 2 / 3));
    return problem;
}

} // namespace ns3::cdn::dimensioning_test

#endif // CDN_DIMENSIONING_INSTANCES_H
