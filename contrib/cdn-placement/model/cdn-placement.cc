// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-placement.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-miss-router.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

void
CheckStoreContents(const PlacementProblem& problem, const Placement& placement, StoreId store)
{
    const std::string& name = problem.stores[store].name;
    std::vector<ObjectId> objects = placement.objects[store];
    std::sort(objects.begin(), objects.end());
    if (!objects.empty() && objects.back() >= problem.catalogue->Count())
    {
        throw InputError("the placement gives " + name + " an object that is not in the catalogue");
    }
    if (const auto twice = std::adjacent_find(objects.begin(), objects.end());
        twice != objects.end())
    {
        throw InputError("the placement gives " + name + " two copies of " +
                         problem.catalogue->Url(*twice));
    }
    if (!problem.budget && placement.capacities[store] > problem.stores[store].capacity)
    {
        throw InputError("the placement enlarges " + name + ", but there is no budget to share");
    }
    if (const uint64_t used = UsedBytes(problem, placement, store);
        used > placement.capacities[store])
    {
        throw InputError("the placement overfills " + name + ": " + std::to_string(used) +
                         " bytes in a store of " + std::to_string(placement.capacities[store]));
    }
}

void
CheckWithinBudget(const Placement& placement, uint64_t budget)
{
    uint64_t left = budget;
    for (const uint64_t capacity : placement.capacities)
    {
        if (capacity > left)
        {
            throw InputError("the placement's stores exceed the budget of " +
                             std::to_string(budget) + " bytes");
        }
        left -= capacity;
    }
}

} // namespace

Placement::Placement(const PlacementProblem& problem)
    : objects(problem.stores.size())
{
    for (const Store& store : problem.stores)
    {
        capacities.push_back(store.capacity);
    }
}

PlacementOutcome
Evaluate(const PlacementProblem& problem, const Placement& placement)
{
    PlacementOutcome outcome;
    outcome.storeLoads.assign(problem.stores.size(), 0);
    const double totalRate = problem.demand.TotalRate();
    if (totalRate == 0)
    {
        return outcome;
    }
    if (BypassesStores(problem, placement))
    {
        outcome.cost = problem.directDistance.value_or(0);
        outcome.originLoad = totalRate;
        return outcome;
    }
    const MissRouter router(problem, placement);
    std::vector<Demand::Entry> entries;
    double travelled = 0;
    double hits = 0;
    for (ObjectId object = 0; object < problem.demand.ObjectCount(); ++object)
    {
        problem.demand.EntriesFor(object, entries);
        for (const Demand::Entry& entry : entries)
        {
            const auto [server, distance] = router.Follow(entry.store, object);
            travelled += entry.rate * distance * problem.WeightOf(object);
            hits += server == entry.store ? entry.rate : 0;
            (server == NO_STORE ? outcome.originLoad : outcome.storeLoads[server]) += entry.rate;
        }
    }
    outcome.cost = problem.accessDistance + travelled / totalRate;
    outcome.hitRatio = hits / totalRate;
    return outcome;
}

double
Cost(const PlacementProblem& problem, const Placement& placement)
{
    return Evaluate(problem, placement).cost;
}

double
BaselineCost(const PlacementProblem& problem)
{
    Placement nothing(problem);
    nothing.withoutCdn = true;
    return Cost(problem, nothing);
}

bool
BypassesStores(const PlacementProblem& problem, const Placement& placement)
{
    return placement.withoutCdn && problem.directDistance.has_value();
}

double
ReplicaFactor(const Placement& placement)
{
    std::vector<bool> isReplicated;
    double copies = 0;
    for (const std::vector<ObjectId>& objects : placement.objects)
    {
        copies += static_cast<double>(objects.size());
        for (const size_t object : objects)
        {
            isReplicated.resize(std::max(isReplicated.size(), object + 1));
            isReplicated[object] = true;
        }
    }
    const auto replicated = std::count(isReplicated.begin(), isReplicated.end(), true);
    return replicated == 0 ? 0
                           : copies / static_cast<double>(replicated) /
                                 static_cast<double>(placement.objects.size());
}

uint64_t
UsedBytes(const PlacementProblem& problem, const Placement& placement, StoreId store)
{
    uint64_t used = 0;
    for (const ObjectId object : placement.objects[store])
    {
        used += problem.catalogue->Size(object);
    }
    return used;
}

std::vector<std::vector<StoreId>>
HoldersByObject(const Placement& placement, uint32_t objectCount)
{
    std::vector<std::vector<StoreId>> holders(objectCount);
    for (StoreId store = 0; store < placement.objects.size(); ++store)
    {
        for (const ObjectId object : placement.objects[store])
        {
            holders.at(object).push_back(store);
        }
    }
    return holders;
}

void
CheckPlacement(const PlacementProblem& problem, const Placement& placement)
{
    const size_t stores = problem.stores.size();
    if (placement.objects.size() != stores || placement.capacities.size() != stores)
    {
        throw InputError("the placement needs a list of objects and a capacity for each of the " +
                         std::to_string(stores) + " stores");
    }
    for (StoreId store = 0; store < stores; ++store)
    {
        CheckStoreContents(problem, placement, store);
    }
    if (problem.budget)
    {
        CheckWithinBudget(placement, *problem.budget);
    }
    if (placement.hierarchy)
    {
        CheckHierarchy(*placement.hierarchy, stores);
    }
}

} // namespace ns3::cdn
