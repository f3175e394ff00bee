// SPDX-License-Identifier: GPL-2.0-only

// Greedy placement of clusters (Chen, Qiu, Chen, Nguyen and Katz, "Efficient and adaptive Web
// replication using content clustering", 2003), as the C3i paper uses it. Each copy placed costs
// O(stores) for each group that the object is in.

#include "ns3/cdn-group-placement.h"

#include "ns3/cdn-best-first.h"
#include "ns3/cdn-copy-savings.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

class GroupPlacer
{
  public:
    GroupPlacer(const PlacementProblem& problem,
                const Demand& demand,
                const std::vector<std::vector<ObjectId>>& groups)
        : m_catalogue(*problem.catalogue),
          m_groups(groups),
          m_storeCount(static_cast<StoreId>(problem.stores.size())),
          m_copies(problem, demand),
          m_groupsOf(m_catalogue.Count()),
          m_offers(groups.size() * m_storeCount),
          m_queue(groups.size())
    {
        for (uint32_t group = 0; group < groups.size(); ++group)
        {
            for (const ObjectId object : groups[group])
            {
                m_groupsOf[object].push_back(group);
            }
        }
        for (ObjectId object = 0; object < m_catalogue.Count(); ++object)
        {
            Count(object, 1);
        }
    }

    Placement Place()
    {
        for (uint32_t group = 0; group < m_groups.size(); ++group)
        {
            Requeue(group);
        }
        while (!m_queue.IsEmpty())
        {
            const auto [group, store] = m_queue.Top();
            Enter(group, store);
        }
        return m_copies.GetPlacement();
    }

  private:
    /// The objects of a group that a store lacks.
    struct Offer
    {
        double saving{0};
        int64_t bytes{0};
        int32_t usefulObjects{0}; ///< tells a saving of nothing from what rounding leaves
        bool isTaken{false};
    };

    Offer& OfferOf(uint32_t group, StoreId store)
    {
        return m_offers[static_cast<size_t>(group) * m_storeCount + store];
    }

    /// Adds the object to the offers of its groups, or with a sign of -1 takes it out.
    void Count(ObjectId object, int sign)
    {
        for (const uint32_t group : m_groupsOf[object])
        {
            for (StoreId store = 0; store < m_storeCount; ++store)
            {
                if (!m_copies.Holds(store, object))
                {
                    Offer& offer = OfferOf(group, store);
                    const double saving = m_copies.Saving(store, object);
                    offer.saving += sign * saving;
                    offer.bytes += sign * static_cast<int64_t>(m_catalogue.Size(object));
                    offer.usefulObjects += saving > 0 ? sign : 0;
                }
            }
        }
    }

    void Requeue(uint32_t group)
    {
        StoreChoice best;
        for (StoreId store = 0; store < m_storeCount; ++store)
        {
            const Offer& offer = OfferOf(group, store);
            if (!offer.isTaken && offer.usefulObjects > 0 && m_copies.FreeBytes(store) > 0)
            {
                best.Consider(store, offer.saving / static_cast<double>(offer.bytes));
            }
        }
        m_queue.Set(group, best);
    }

    void Enter(uint32_t group, StoreId store)
    {
        OfferOf(group, store).isTaken = true;
        std::vector<uint32_t> changed{group};
        for (const ObjectId object : m_groups[group])
        {
            if (m_catalogue.Size(object) <= m_copies.FreeBytes(store) &&
                !m_copies.Holds(store, object))
            {
                Count(object, -1);
                m_copies.Add(store, object);
                Count(object, 1);
                changed.insert(changed.end(), m_groupsOf[object].begin(), m_groupsOf[object].end());
            }
        }
        std::sort(changed.begin(), changed.end());
        changed.erase(std::unique(changed.begin(), changed.end()), changed.end());
        for (const uint32_t other : changed)
        {
            Requeue(other);
        }
    }

    const Catalogue& m_catalogue;
    const std::vector<std::vector<ObjectId>>& m_groups;
    StoreId m_storeCount;
    CopySavings m_copies;
    std::vector<std::vector<uint32_t>> m_groupsOf;
    std::vector<Offer> m_offers;
    BestFirst m_queue;
};

} // namespace

Placement
PlaceGroups(const PlacementProblem& problem,
            const Demand& demand,
            const std::vector<std::vector<ObjectId>>& groups)
{
    return GroupPlacer(problem, demand, groups).Place();
}

} // namespace ns3::cdn
