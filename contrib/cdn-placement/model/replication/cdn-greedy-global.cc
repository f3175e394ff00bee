// SPDX-License-Identifier: GPL-2.0-only

// Greedy-Global (Kangasharju, Roberts and Ross, 2002, section 4): store the object at the node that
// now pays most for it, rate times the distance to the nearest copy, until the stores are full.
//
// A copy changes the costs of its own object only, so a step takes O(stores + log objects) where
// the paper's takes O(stores * objects). Memory is 24 bytes for each pair that has demand.

#include "ns3/cdn-best-first.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-service-distances.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

class GlobalGreedy
{
  public:
    explicit GlobalGreedy(const PlacementProblem& problem)
        : m_catalogue(*problem.catalogue),
          m_distances(problem),
          m_placement(problem),
          m_freeBytes(m_placement.capacities),
          m_askers(m_catalogue.Count()),
          m_queue(m_catalogue.Count())
    {
        std::vector<Demand::Entry> entries;
        for (ObjectId object = 0; object < m_catalogue.Count(); ++object)
        {
            problem.demand.EntriesFor(object, entries);
            m_askers[object].reserve(entries.size());
            for (const Demand::Entry& entry : entries)
            {
                m_askers[object].push_back(
                    {entry.store,
                     entry.rate,
                     entry.rate * m_distances.ToOrigin(entry.store, object)});
            }
            Requeue(object, NO_STORE);
        }
    }

    Placement Place()
    {
        while (!m_queue.IsEmpty())
        {
            const auto [object, store] = m_queue.Top();
            const bool fits = m_catalogue.Size(object) <= m_freeBytes[store];
            if (fits)
            {
                Put(store, object);
            }
            Requeue(object, fits ? store : NO_STORE);
        }
        FillWithCostlessObjects();
        return m_placement;
    }

  private:
    struct Asker
    {
        StoreId store;
        double rate;
        double cost;
    };

    void Put(StoreId store, ObjectId object)
    {
        m_placement.objects[store].push_back(object);
        m_freeBytes[store] -= m_catalogue.Size(object);
    }

    /// Lowers the object's costs for a new holder, if any, and finds the highest that remains.
    void Requeue(ObjectId object, StoreId newHolder)
    {
        const uint64_t size = m_catalogue.Size(object);
        StoreChoice best;
        for (Asker& asker : m_askers[object])
        {
            if (newHolder != NO_STORE)
            {
                asker.cost =
                    std::min(asker.cost, asker.rate * m_distances.ToHolder(asker.store, newHolder));
            }
            if (asker.cost > best.score && size <= m_freeBytes[asker.store])
            {
                best = {asker.store, asker.cost};
            }
        }
        m_queue.Set(object, best);
    }

    /// The paper goes on until the stores are full, although every pair that is left ties at 0.
    void FillWithCostlessObjects()
    {
        for (StoreId store = 0; store < m_freeBytes.size(); ++store)
        {
            std::vector<bool> isHeld(m_catalogue.Count());
            for (const ObjectId object : m_placement.objects[store])
            {
                isHeld[object] = true;
            }
            for (ObjectId object = 0; object < isHeld.size() && m_freeBytes[store] > 0; ++object)
            {
                if (m_catalogue.Size(object) <= m_freeBytes[store] && !isHeld[object])
                {
                    Put(store, object);
                }
            }
        }
    }

    const Catalogue& m_catalogue;
    ServiceDistances m_distances;
    Placement m_placement;
    std::vector<uint64_t> m_freeBytes;
    std::vector<std::vector<Asker>> m_askers;
    BestFirst m_queue;
};

} // namespace

class GreedyGlobalPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::GreedyGlobalPlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<GreedyGlobalPlacement>();
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return GlobalGreedy(problem).Place();
    }
};

CDN_REGISTER_STRATEGY(GreedyGlobalPlacement,
                      "greedy-global",
                      "Each next copy goes to the surrogate that pays most for its nearest one.");

} // namespace ns3::cdn
