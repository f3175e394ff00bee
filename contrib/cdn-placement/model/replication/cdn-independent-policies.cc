// SPDX-License-Identifier: GPL-2.0-only

// The policies in which each store is filled alone, from one sort or shuffle of the catalogue: the
// three of Kangasharju, Roberts and Ross ("Object replication strategies in content distribution
// networks", 2002, section 4), and top-hot and top-pr of Sidiropoulos et al. (2007, section 7.1).

#include "ns3/cdn-community-policy.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-ranked-fill.h"
#include "ns3/cdn-service-distances.h"
#include "ns3/cdn-strategy.h"

#include <numeric>

namespace ns3::cdn
{

namespace
{

/// Fills each store in the order that orderAt(store) gives.
template <typename Order>
Placement
FillEachStore(const PlacementProblem& problem, Order orderAt)
{
    Placement placement(problem);
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        placement.objects[store] =
            FillInOrder(*problem.catalogue, orderAt(store), problem.stores[store].capacity);
    }
    return placement;
}

Placement
PlaceTopObjects(const PlacementProblem& problem, const std::vector<double>& scores)
{
    const std::vector<ObjectId> order = RankByScore(scores);
    return FillEachStore(
        problem,
        [&order](StoreId /* store */) -> const auto& { return order; });
}

} // namespace

/// Drawing pairs of store and object until nothing fits, as the paper does, offers each store the
/// objects in a random order of its own.
class RandomPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::RandomPlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<RandomPlacement>();
        return tid;
    }

    int64_t AssignStreams(int64_t stream) override
    {
        m_random.SetStream(stream);
        return 1;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        std::vector<ObjectId> order(problem.catalogue->Count());
        std::iota(order.begin(), order.end(), 0);
        return FillEachStore(problem, [&](StoreId /* store */) {
            m_random.Shuffle(order);
            return order;
        });
    }

  private:
    Random m_random;
};

CDN_REGISTER_STRATEGY(RandomPlacement, "random", "Each surrogate holds objects drawn at random.");

class PopularityPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::PopularityPlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<PopularityPlacement>();
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return FillEachStore(problem, [&](StoreId store) {
            return RankByScore(problem.demand.RatesAt(store));
        });
    }
};

CDN_REGISTER_STRATEGY(PopularityPlacement,
                      "popularity",
                      "Each surrogate holds what its own clients ask for most.");

class GreedySinglePlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::GreedySinglePlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<GreedySinglePlacement>();
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        const ServiceDistances distances(problem);
        return FillEachStore(problem, [&](StoreId store) {
            std::vector<double> costs = problem.demand.RatesAt(store);
            for (ObjectId object = 0; object < costs.size(); ++object)
            {
                costs[object] *= distances.ToOrigin(store, object);
            }
            return RankByScore(costs);
        });
    }
};

CDN_REGISTER_STRATEGY(GreedySinglePlacement,
                      "greedy-single",
                      "Each surrogate ranks by its own requests times the distance to the origin.");

class TopHotPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::TopHotPlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<TopHotPlacement>();
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return PlaceTopObjects(problem, problem.demand.ObjectRates());
    }
};

CDN_REGISTER_STRATEGY(TopHotPlacement,
                      "top-hot",
                      "Every surrogate holds the most requested objects.");

class TopPageRankPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::TopPageRankPlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<TopPageRankPlacement>();
        return tid;
    }

    void Prepare(const PlacementProblem& problem) override
    {
        PageRankOfObjects(problem);
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return PlaceTopObjects(problem, PageRankOfObjects(problem));
    }
};

CDN_REGISTER_STRATEGY(TopPageRankPlacement,
                      "top-pr",
                      "Every surrogate holds the pages of highest PageRank.");

} // namespace ns3::cdn
