// SPDX-License-Identifier: GPL-2.0-only

// A Lagrangian bound for the cost model of Kangasharju, Roberts and Ross (2002), section 3.
//
// Drop the rule that each request has exactly one source. Instead, each pair of store and object
// bids a price, at most its distance to the origin, and a copy earns rate times (price - distance)
// wherever that is positive. For any prices, the sum of rate times price, less the most that the
// stores can earn within their capacities (a knapsack with one split item each), is at most the
// cost of any placement.
//
// Good prices come from the primal-dual iteration of Chambolle and Pock (2011) with diagonal steps:
// fractional copies move to where they earn most, and a price rises while its requests have less
// than one copy in reach. Plain subgradient steps stall several per cent lower. An iteration takes
// O(stores) for each pair that has demand.

#include "ns3/cdn-replication-bound.h"

#include "ns3/cdn-knapsack.h"
#include "ns3/cdn-objective.h"
#include "ns3/cdn-service-distances.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// How fast prices move compared with copies, in mean distances to the origin.
constexpr double PRICE_PACE = 0.4;
constexpr uint32_t ITERATIONS_PER_BOUND = 10;

/// One store's requests for an object.
struct Bid
{
    StoreId store;
    double rate;
    double price;
    double foreseenPrice; ///< the price if it moved once more as it just did
};

/// A store's fraction of an object. It takes `wanted`, less `perRent` for each unit of the rent
/// that keeps the store within its capacity.
struct Claim
{
    double* share;
    double size;
    double wanted;
    double perRent;

    double ShareAt(double rent) const
    {
        return std::clamp(wanted - perRent * rent, 0.0, 1.0);
    }
};

/// The rent at which the claims about fill the capacity: Newton's method, kept within a bracket.
double
FindRent(const std::vector<Claim>& claims, double capacity, double rent)
{
    double low = 0;
    double high = 0;
    for (const Claim& claim : claims)
    {
        high = std::max(high, claim.wanted / claim.perRent);
    }
    for (int attempt = 0; attempt < 40; ++attempt)
    {
        double excess = -capacity;
        double slope = 0;
        for (const Claim& claim : claims)
        {
            const double share = claim.ShareAt(rent);
            excess += claim.size * share;
            slope += share > 0 && share < 1 ? claim.size * claim.perRent : 0;
        }
        if (std::abs(excess) <= 1e-4 * capacity || (excess < 0 && rent == 0))
        {
            break;
        }
        (excess > 0 ? low : high) = rent;
        const double next = slope > 0 ? rent + excess / slope : low;
        rent = next > low && next < high ? next : (low + high) / 2;
    }
    return rent;
}

class PriceSearch
{
  public:
    explicit PriceSearch(const PlacementProblem& problem)
        : m_problem(problem),
          m_storeCount(static_cast<StoreId>(problem.stores.size())),
          m_distances(problem),
          m_claims(problem.budget ? 1 : m_storeCount),
          m_rents(m_claims.size())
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
                OpenMarket(object, entries);
            }
        }
    }

    /// False when every request is at an origin already, or there is none.
    bool HasDistanceToSave() const
    {
        return m_pace > 0;
    }

    void Iterate()
    {
        for (Market& market : m_markets)
        {
            ClaimCopies(market);
        }
        for (StoreId pool = 0; pool < m_claims.size(); ++pool)
        {
            m_rents[pool] =
                FindRent(m_claims[pool], static_cast<double>(CapacityOf(pool)), m_rents[pool]);
            for (const Claim& claim : m_claims[pool])
            {
                *claim.share = claim.ShareAt(m_rents[pool]);
            }
            m_claims[pool].clear();
        }
        for (Market& market : m_markets)
        {
            for (Bid& bid : market.bids)
            {
                const double price = NextPrice(market, bid);
                bid.foreseenPrice = std::max(0.0, 2 * price - bid.price);
                bid.price = price;
            }
        }
    }

    /// The bound on rate times distance that the current prices give.
    double Bound()
    {
        double bound = 0;
        std::vector<std::vector<KnapsackItem>> knapsacks(m_claims.size());
        for (const Market& market : m_markets)
        {
            for (const Bid& bid : market.bids)
            {
                bound += bid.rate * bid.price;
            }
            SumEarnings(market, &Bid::price);
            for (StoreId store = 0; store < m_storeCount; ++store)
            {
                if (m_earnings[store].amount > 0 && market.size <= CapacityOf(store))
                {
                    knapsacks[PoolOf(store)].push_back(
                        {market.object, market.size, m_earnings[store].amount});
                }
            }
        }
        for (StoreId pool = 0; pool < knapsacks.size(); ++pool)
        {
            bound -= SplitKnapsackValue(std::move(knapsacks[pool]), CapacityOf(pool));
        }
        return bound;
    }

  private:
    struct Market
    {
        ObjectId object;
        uint64_t size;
        std::vector<Bid> bids;
        std::vector<double> shares; ///< the fraction of a copy in each store
    };

    struct Earnings
    {
        double amount;
        double rate; ///< of the bids in reach
    };

    /// The stores share one pool of bytes when there is a budget.
    StoreId PoolOf(StoreId store) const
    {
        return m_problem.budget ? 0 : store;
    }

    uint64_t CapacityOf(StoreId store) const
    {
        return m_problem.budget.value_or(m_problem.stores[store].capacity);
    }

    void OpenMarket(ObjectId object, const std::vector<Demand::Entry>& entries)
    {
        Market market{object,
                      m_problem.catalogue->Size(object),
                      {},
                      std::vector<double>(m_storeCount)};
        for (const Demand::Entry& entry : entries)
        {
            market.bids.push_back({entry.store, entry.rate, 0, 0});
            m_pace += PRICE_PACE * m_distances.ToOrigin(entry.store, object) * entry.rate /
                      m_problem.demand.TotalRate();
        }
        m_markets.push_back(std::move(market));
    }

    void SumEarnings(const Market& market, double Bid::*price)
    {
        m_earnings.assign(m_storeCount, {0, 0});
        Earnings* earnings = m_earnings.data();
        for (const Bid& bid : market.bids)
        {
            const ServiceDistances::Reach& reach = m_reaches[bid.store];
            const StoreId* store = reach.stores.data();
            for (const auto [distance, end] : reach.rings)
            {
                if (distance > bid.*price)
                {
                    break;
                }
                const Earnings more{bid.rate * (bid.*price - distance), bid.rate};
                for (const StoreId* last = reach.stores.data() + end; store != last; ++store)
                {
                    earnings[*store].amount += more.amount;
                    earnings[*store].rate += more.rate;
                }
            }
        }
    }

    void ClaimCopies(Market& market)
    {
        SumEarnings(market, &Bid::foreseenPrice);
        const auto size = static_cast<double>(market.size);
        for (StoreId store = 0; store < m_storeCount; ++store)
        {
            const auto [amount, rate] = m_earnings[store];
            double& share = market.shares[store];
            if (rate == 0 || market.size > CapacityOf(store))
            {
                share = 0;
            }
            else if (share > 0 || amount > 0)
            {
                const double step = 1 / (m_pace * rate);
                m_claims[PoolOf(store)].push_back(
                    {&share, size, share + step * amount, step * size});
            }
        }
    }

    /// An implicit step: the copies that count are those within the new price.
    double NextPrice(const Market& market, const Bid& bid) const
    {
        const ServiceDistances::Reach& reach = m_reaches[bid.store];
        uint32_t inReach = 1;
        for (size_t ring = 0; ring < reach.rings.size() && reach.rings[ring].distance <= bid.price;
             ++ring)
        {
            inReach = reach.rings[ring].end;
        }
        const double step = m_pace / inReach;
        double price = bid.price + step;
        const double ceiling = m_distances.ToOrigin(bid.store, market.object);
        const StoreId* store = reach.stores.data();
        for (const auto [distance, end] : reach.rings)
        {
            if (distance >= std::min(price, ceiling))
            {
                break;
            }
            double copies = 0;
            for (const StoreId* last = reach.stores.data() + end; store != last; ++store)
            {
                copies += market.shares[*store];
            }
            price = std::max(price - step * copies, distance);
        }
        return std::min(price, ceiling);
    }

    const PlacementProblem& m_problem;
    StoreId m_storeCount;
    ServiceDistances m_distances;
    std::vector<ServiceDistances::Reach> m_reaches;
    std::vector<Market> m_markets;
    std::vector<std::vector<Claim>> m_claims; ///< per pool
    std::vector<double> m_rents;
    std::vector<Earnings> m_earnings;
    double m_pace{0};
};

} // namespace

double
ReplicationBound(const PlacementProblem& problem, uint32_t iterations)
{
    CheckProblem(problem);
    const PlacementProblem folded = FoldWeights(problem);
    PriceSearch search(folded);
    if (!search.HasDistanceToSave())
    {
        return problem.demand.TotalRate() > 0 ? problem.accessDistance : 0;
    }
    double best = 0;
    for (uint32_t done = 1; done <= iterations; ++done)
    {
        search.Iterate();
        if (done % ITERATIONS_PER_BOUND == 0 || done == iterations)
        {
            best = std::max(best, search.Bound());
        }
    }
    // The margin keeps rounding from lifting the bound above an optimal placement's cost.
    return (problem.accessDistance + best / folded.demand.TotalRate()) * (1 - 1e-12);
}

bool
IsBoundAffordable(const PlacementProblem& problem)
{
    // A claim on a store costs about thirty times as much as one bid to it.
    auto stepsPerStore = static_cast<double>(problem.demand.EntryCount());
    for (ObjectId object = 0; object < problem.demand.ObjectCount(); ++object)
    {
        stepsPerStore += problem.demand.ObjectRate(object) > 0 ? 30 : 0;
    }
    return stepsPerStore * static_cast<double>(problem.stores.size()) <= 2.5e8;
}

} // namespace ns3::cdn
