// SPDX-License-Identifier: GPL-2.0-only

// Our own heuristic. It always places the copy that saves all stores the most distance per byte.
// Then it visits the stores in turn and repacks each one, given what the others hold, as a
// knapsack. With the others fixed, the value of an object at one store does not depend on the rest
// of that store, so every accepted repacking lowers the cost. It minimises the weighted cost, and
// from a sample it goes by the estimated demand.
//
// The greedy phase takes O(stores^2) per object on dense demand; a sweep takes O(stores) per copy.

#include "ns3/cdn-best-first.h"
#include "ns3/cdn-copy-savings.h"
#include "ns3/cdn-demand-estimate.h"
#include "ns3/cdn-knapsack.h"
#include "ns3/cdn-objective.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-strategy.h"
#include "ns3/uinteger.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// The search ends after a sweep that saves less than this share of the cost without replication.
constexpr double WORTHWHILE_SWEEP = 1e-4;

StoreChoice
BestStoreWithRoom(const PlacementProblem& problem, const CopySavings& copies, ObjectId object)
{
    const uint64_t size = problem.catalogue->Size(object);
    StoreChoice best;
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        const double saving = copies.Saving(store, object);
        if (saving > best.score && size <= copies.FreeBytes(store))
        {
            best = {store, saving};
        }
    }
    best.score /= static_cast<double>(size);
    return best;
}

void
PlaceBySavingPerByte(const PlacementProblem& problem, CopySavings& copies)
{
    BestFirst queue(problem.catalogue->Count());
    for (ObjectId object = 0; object < problem.catalogue->Count(); ++object)
    {
        queue.Set(object, BestStoreWithRoom(problem, copies, object));
    }
    while (!queue.IsEmpty())
    {
        const auto [object, store] = queue.Top();
        if (problem.catalogue->Size(object) <= copies.FreeBytes(store))
        {
            copies.Add(store, object);
        }
        queue.Set(object, BestStoreWithRoom(problem, copies, object));
    }
}

/// Gives the store the best contents that it finds, and returns what that saves.
double
RepackStore(const PlacementProblem& problem, CopySavings& copies, StoreId store)
{
    std::vector<KnapsackItem> items;
    std::vector<ObjectId> held;
    double heldValue = 0;
    for (ObjectId object = 0; object < problem.catalogue->Count(); ++object)
    {
        const bool isHeld = copies.Holds(store, object);
        const double value = isHeld ? copies.Loss(store, object) : copies.Saving(store, object);
        if (isHeld)
        {
            held.push_back(object);
            heldValue += value;
        }
        if (value > 0)
        {
            items.push_back({object, problem.catalogue->Size(object), value});
        }
    }
    double gain = -heldValue;
    std::vector<bool> isChosen(problem.catalogue->Count());
    const std::vector<KnapsackItem> chosen =
        PackKnapsack(std::move(items), problem.stores[store].capacity);
    for (const KnapsackItem& item : chosen)
    {
        gain += item.value;
        isChosen[item.id] = true;
    }
    if (gain <= 1e-9 * heldValue)
    {
        return 0;
    }
    for (const ObjectId object : held)
    {
        if (!isChosen[object])
        {
            copies.Remove(store, object);
        }
    }
    for (const KnapsackItem& item : chosen)
    {
        if (!copies.Holds(store, item.id))
        {
            copies.Add(store, item.id);
        }
    }
    return gain;
}

} // namespace

class MarginalPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::cdn::MarginalPlacement")
                .SetParent<PlacementPolicy>()
                .SetGroupName("Cdn")
                .AddConstructor<MarginalPlacement>()
                .AddAttribute("Sweeps",
                              "The most times that the local search visits each store; 0 leaves "
                              "the greedy placement.",
                              UintegerValue(10),
                              MakeUintegerAccessor(&MarginalPlacement::m_sweeps),
                              MakeUintegerChecker<uint32_t>());
        return tid;
    }

    Placement Place(const PlacementProblem& given) override
    {
        const PlacementProblem problem = FoldWeights(WithEstimatedDemand(given));
        CopySavings copies(problem, problem.demand);
        PlaceBySavingPerByte(problem, copies);
        const double unreplicated = Cost(problem, Placement(problem)) * problem.demand.TotalRate();
        for (uint32_t sweep = 0; sweep < m_sweeps; ++sweep)
        {
            double saved = 0;
            for (StoreId store = 0; store < problem.stores.size(); ++store)
            {
                saved += RepackStore(problem, copies, store);
            }
            if (saved <= WORTHWHILE_SWEEP * unreplicated)
            {
                break;
            }
        }
        return copies.GetPlacement();
    }

  private:
    uint32_t m_sweeps{0};
};

CDN_REGISTER_STRATEGY(MarginalPlacement,
                      "marginal",
                      "Greedy by the saving to all surrogates per byte, then local search.");

} // namespace ns3::cdn
