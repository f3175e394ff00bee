// SPDX-License-Identifier: GPL-2.0-only

// A Lagrangian bound for the cost model of Kangasharju, Roberts and Ross (2002), section 3.
//
// Drop the rule that each request has exactly one source. Instead, each pair of store and object
// offers a price, at most its distance to the origin, to every copy; a copy earns rate times
// (price - distance) where that is positive. For any prices, the sum of rate times price, less the
// most that the stores can earn within their capacities (a knapsack with one split item each), is
// at most the cost of any placement. Subgradient steps raise the price of a pair that no copy
// serves, and lower that of a pair that several serve.
//
// An iteration takes O(stores) for each pair that has demand.

#include "ns3/cdn-replication-bound.h"

#include "ns3/cdn-knapsack.h"
#include "ns3/cdn-service-distances.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

// Steps are relative, because the right prices of popular and rare objects are far apart.
constexpr double FIRST_PRICE_STEP = 0.3;
constexpr double LAST_PRICE_STEP = 0.002;
constexpr double PRICE_MOMENTUM = 0.5;
constexpr double LARGEST_PRICE_FALL = 4;

class PriceSearch
{
  public:
    explicit PriceSearch(const PlacementProblem& problem)
        : m_problem(problem),
          m_storeCount(static_cast<StoreId>(problem.stores.size())),
          m_distances(problem),
          m_knapsacks(problem.budget ? 1 : m_storeCount)
    {
        for (StoreId store = 0; store < m_storeCount; ++store)
        {
            m_reaches.push_back(m_distances.ReachOf(store));
        }
        std::vector<Demand::Entry> entries;
        for (ObjectId object = 0; object < problem.catalogue->Count(); ++object)
        {
            problem.demand.EntriesFor(object, entries);
            if (!entries.empty())
            {
                Market& market = m_markets.emplace_back(Market{object, {}, {}});
                for (const Demand::Entry& entry : entries)
                {
                    market.bids.push_back(
                        {entry.store, entry.rate, m_distances.ToOrigin(entry.store, object), 0});
                }
            }
        }
    }

    /// The bound on rate times distance that the current prices give.
    double Evaluate()
    {
        double bound = 0;
        for (uint32_t market = 0; market < m_markets.size(); ++market)
        {
            bound += OfferCopies(market);
        }
        for (StoreId knapsack = 0; knapsack < m_knapsacks.size(); ++knapsack)
        {
            bound -= ChooseCopies(knapsack);
        }
        return bound;
    }

    /// Moves the prices toward one source for each request, given the copies that Evaluate chose.
    void AdjustPrices(double step)
    {
        for (Market& market : m_markets)
        {
            for (Bid& bid : market.bids)
            {
                double unserved = 1;
                for (const auto& [store, share] : market.copies)
                {
                    unserved -= m_distances.ToHolder(bid.store, store) < bid.price ? share : 0;
                }
                bid.trend = PRICE_MOMENTUM * bid.trend +
                            (1 - PRICE_MOMENTUM) * std::max(unserved, -LARGEST_PRICE_FALL);
                const double change = step * bid.trend;
                bid.price =
                    std::min(change > 0 ? bid.price * (1 + change) : bid.price / (1 - change),
                             m_distances.ToOrigin(bid.store, market.object));
            }
            market.copies.clear();
        }
    }

  private:
    struct Bid
    {
        StoreId store;
        double rate;
        double price;
        double trend;
    };

    /// The bids for one object, and the share of a copy that each store chose.
    struct Market
    {
        ObjectId object;
        std::vector<Bid> bids;
        std::vector<std::pair<StoreId, double>> copies;
    };

    uint64_t CapacityOf(StoreId store) const
    {
        return m_problem.budget.value_or(m_problem.stores[store].capacity);
    }

    /// Tells the knapsacks what each copy would earn, and returns the sum of the bids.
    double OfferCopies(uint32_t index)
    {
        const Market& market = m_markets[index];
        m_earnings.assign(m_storeCount, 0);
        double offered = 0;
        for (const Bid& bid : market.bids)
        {
            offered += bid.rate * bid.price;
            ForEachNearerStore(m_reaches[bid.store],
                               bid.price,
                               [rate = bid.rate,
                                price = bid.price,
                                earnings = m_earnings.data()](StoreId store, double distance) {
                                   earnings[store] += rate * (price - distance);
                               });
        }
        const uint64_t size = m_problem.catalogue->Size(market.object);
        for (StoreId store = 0; store < m_storeCount; ++store)
        {
            if (m_earnings[store] > 0 && size <= CapacityOf(store))
            {
                m_knapsacks[m_problem.budget ? 0 : store].push_back(
                    {uint64_t{index} * m_storeCount + store, size, m_earnings[store]});
            }
        }
        return offered;
    }

    /// Empties the knapsack into the markets, and returns what it earns.
    double ChooseCopies(StoreId knapsack)
    {
        std::vector<KnapsackItem>& items = m_knapsacks[knapsack];
        uint64_t room = CapacityOf(knapsack);
        const size_t whole = PartitionByDensity(items, room);
        items.resize(std::min(items.size(), whole + 1));
        double earned = 0;
        for (const KnapsackItem& item : items)
        {
            const uint64_t taken = std::min(item.size, room);
            const double share = static_cast<double>(taken) / static_cast<double>(item.size);
            room -= taken;
            earned += share * item.value;
            m_markets[item.id / m_storeCount].copies.emplace_back(item.id % m_storeCount, share);
        }
        items.clear();
        return earned;
    }

    const PlacementProblem& m_problem;
    StoreId m_storeCount;
    ServiceDistances m_distances;
    std::vector<ServiceDistances::Reach> m_reaches;
    std::vector<Market> m_markets;
    std::vector<std::vector<KnapsackItem>> m_knapsacks; ///< per store, or one for the budget
    std::vector<double> m_earnings;
};

} // namespace

double
ReplicationBound(const PlacementProblem& problem, uint32_t iterations)
{
    CheckProblem(problem);
    if (problem.demand.TotalRate() == 0)
    {
        return 0;
    }
    PriceSearch search(problem);
    double best = 0;
    for (uint32_t done = 0; done < iterations; ++done)
    {
        best = std::max(best, search.Evaluate());
        const double progress = static_cast<double>(done) / iterations;
        search.AdjustPrices(FIRST_PRICE_STEP *
                            std::pow(LAST_PRICE_STEP / FIRST_PRICE_STEP, progress));
    }
    // The margin keeps rounding from lifting the bound above an optimal placement's cost.
    return (problem.accessDistance + best / problem.demand.TotalRate()) * (1 - 1e-12);
}

bool
IsBoundAffordable(const PlacementProblem& problem)
{
    // A knapsack item costs about thirty times as much as one bid at one store.
    double stepsPerStore = static_cast<double>(problem.demand.EntryCount());
    for (ObjectId object = 0; object < problem.demand.ObjectCount(); ++object)
    {
        stepsPerStore += problem.demand.ObjectRate(object) > 0 ? 30 : 0;
    }
    return stepsPerStore * static_cast<double>(problem.stores.size()) <= 1e8;
}

} // namespace ns3::cdn
