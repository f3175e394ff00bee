// SPDX-License-Identifier: GPL-2.0-only

// The rivals without communities of Sidiropoulos et al. (2007), section 7.1: every store takes the
// same ranking of the whole site.

#include "ns3/cdn-community-policy.h"
#include "ns3/cdn-ranked-fill.h"
#include "ns3/cdn-strategy.h"

namespace ns3::cdn
{

namespace
{

Placement
PlaceTopObjects(const PlacementProblem& problem, const std::vector<double>& scores)
{
    const std::vector<ObjectId> order = RankByScore(scores);
    Placement placement(problem);
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        placement.objects[store] =
            FillInOrder(*problem.catalogue, order, problem.stores[store].capacity);
    }
    return placement;
}

} // namespace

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
