// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REPLICATION_INSTANCES_H
#define CDN_REPLICATION_INSTANCES_H

#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <cmath>
#include <string>

namespace ns3::cdn
{

namespace test
{

struct InstanceShape
{
    uint32_t stores;
    uint32_t objects;
    MissRoute route{MissRoute::NEAREST_HOLDER};
    bool hasTies{false}; ///< whole-number distances and rates, as hops and counts are
};

/// Two origins, and sizes, capacities, rates and tastes that all differ. Distances are neither
/// symmetric nor metric, and some stores have no clients.
inline PlacementProblem
RandomInstance(int64_t seed, const InstanceShape& shape)
{
    Random random(seed);
    const auto draw = [&](double low, double high) {
        const double value = random.Uniform(low, high);
        return shape.hasTies ? std::floor(value) : value;
    };
    auto catalogue = std::make_shared<Catalogue>();
    for (ObjectId object = 0; object < shape.objects; ++object)
    {
        catalogue->Add("/" + std::to_string(object), 1 + random.Index(9), object % 2);
    }
    PlacementProblem problem;
    problem.catalogue = catalogue;
    problem.missRoute = shape.route;
    problem.accessDistance = draw(0, 2);
    problem.storeDistance = DistanceTable(shape.stores, shape.stores);
    problem.originDistance = DistanceTable(shape.stores, 2);
    std::vector<Demand::Entry> entries;
    for (StoreId store = 0; store < shape.stores; ++store)
    {
        problem.stores.push_back(
            {"surrogate:" + std::to_string(store), random.Index(catalogue->TotalBytes() / 2)});
        problem.originDistance(store, 0) = draw(2, 8);
        problem.originDistance(store, 1) = draw(0, 8);
        problem.hierarchy.parents.push_back(store == 0 ? NO_STORE
                                                       : static_cast<StoreId>(random.Index(store)));
        for (StoreId other = 0; other < shape.stores; ++other)
        {
            problem.storeDistance(store, other) = store == other ? 0 : draw(0.5, 5);
        }
        for (ObjectId object = 0; object < shape.objects && store % 4 != 2; ++object)
        {
            entries.push_back({store, object, random.Chance(0.8) ? draw(1, 4) : 0});
        }
    }
    problem.demand = Demand::Sparse(shape.stores, shape.objects, entries);
    return problem;
}

/// Stores one hop apart on a line, with the origin one hop before the first. Every store asks for
/// every object once.
inline PlacementProblem
LineInstance(uint32_t stores, const std::vector<uint64_t>& sizes, uint64_t capacity)
{
    auto catalogue = std::make_shared<Catalogue>();
    for (const uint64_t size : sizes)
    {
        catalogue->Add("/" + std::to_string(catalogue->Count()), size);
    }
    PlacementProblem problem;
    problem.catalogue = catalogue;
    problem.storeDistance = DistanceTable(stores, stores);
    problem.originDistance = DistanceTable(stores, 1);
    for (StoreId store = 0; store < stores; ++store)
    {
        problem.stores.push_back({"surrogate:" + std::to_string(store), capacity});
        problem.originDistance(store, 0) = store + 1;
        for (StoreId other = 0; other < stores; ++other)
        {
            problem.storeDistance(store, other) = std::max(store, other) - std::min(store, other);
        }
    }
    problem.demand =
        Demand::Shared(std::vector<double>(stores, 1), std::vector<double>(sizes.size(), 1));
    return problem;
}

inline Placement
PlaceWith(const std::string& name, const PlacementProblem& problem, int64_t stream = 0)
{
    const Ptr<PlacementPolicy> policy = CreateStrategy<PlacementPolicy>(name);
    policy->AssignStreams(stream);
    return Solve(*policy, problem);
}

using Contents = std::vector<std::vector<ObjectId>>;

inline Contents
SortedContents(Placement placement)
{
    for (std::vector<ObjectId>& objects : placement.objects)
    {
        std::sort(objects.begin(), objects.end());
    }
    return placement.objects;
}

} // namespace test

} // namespace ns3::cdn

#endif // CDN_REPLICATION_INSTANCES_H
