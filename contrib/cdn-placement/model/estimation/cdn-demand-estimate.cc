// SPDX-License-Identifier: GPL-2.0-only

// Estimates demand from a sample in three steps: the popularity of objects over all stores, the
// stores' shares of the requests, and how far each store's tastes are its own. Each step blends
// counts with what is known without them, in the proportions that best predict each part of the
// sample from the other parts (deleted interpolation: Jelinek and Mercer, 1980). The parts are
// stretches of time, so that a burst or a session is not taken for lasting popularity.
//
// It takes O(parts * (objects + links)) time, and memory for every pair of store and object.

#include "ns3/cdn-demand-estimate.h"

#include "cdn-mixture-fit.h"

#include "ns3/cdn-client-demand.h"
#include "ns3/cdn-site-analysis.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{

namespace
{

/// A share for each object; they sum to 1.
using Popularity = std::vector<double>;

/// Weights that are all 0 say nothing, and give equal shares.
Popularity
AsShares(std::vector<double> weights)
{
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights)
    {
        weight = total > 0 ? weight / total : 1 / static_cast<double>(weights.size());
    }
    return weights;
}

/// Where visitors are after one more link.
Popularity
OneLinkOn(const SiteGraph& site, const Popularity& here)
{
    std::vector<double> next(here.size());
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        const PageRange links = site.OutLinks(page);
        for (const ObjectId target : links)
        {
            next.at(target) += here.at(page) / static_cast<double>(links.size());
        }
    }
    return AsShares(std::move(next));
}

/// Rival guesses at popularity. The first requests for an object are apart from its later ones,
/// since one request says less than half as much as two.
std::vector<Popularity>
PredictorsFrom(const PlacementProblem& problem, const std::vector<double>& counts)
{
    std::vector<double> first(counts.size());
    std::vector<double> later(counts.size());
    for (ObjectId object = 0; object < counts.size(); ++object)
    {
        first[object] = std::min(counts[object], 1.0);
        later[object] = counts[object] - first[object];
    }
    std::vector<Popularity> predictors{AsShares(std::vector<double>(counts.size())),
                                       AsShares(std::move(first)),
                                       AsShares(std::move(later))};
    if (problem.site)
    {
        std::vector<double> ranks = problem.site->GetPageRanks();
        ranks.resize(counts.size());
        predictors.push_back(AsShares(std::move(ranks)));
        const SiteGraph& site = problem.site->GetSite();
        predictors.push_back(OneLinkOn(site, AsShares(counts)));
        predictors.push_back(OneLinkOn(site, predictors.back()));
    }
    return predictors;
}

/// What is left of a count without a part of it, safe from rounding.
double
CountWithout(double whole, double part)
{
    return whole - part > 1e-9 * whole ? whole - part : 0;
}

class DemandEstimator
{
  public:
    explicit DemandEstimator(const PlacementProblem& problem)
        : m_problem(problem),
          m_sample(problem.demand)
    {
        FitPopularity();
    }

    Demand Estimate() const
    {
        Popularity pooled = Blend(m_sample.ObjectRates());
        if (!m_problem.homeStores.empty())
        {
            for (double& share : pooled)
            {
                share *= m_sample.TotalRate();
            }
            return DemandFromPopularity(m_problem, std::move(pooled));
        }
        const double strength = FitTastes();
        std::vector<Demand::Profile> profiles;
        for (StoreId store = 0; store < m_sample.StoreCount(); ++store)
        {
            std::vector<double> tastes = m_sample.RatesAt(store);
            for (ObjectId object = 0; object < tastes.size(); ++object)
            {
                tastes[object] =
                    Shrink(tastes[object], m_sample.StoreRate(store), pooled[object], strength);
            }
            profiles.push_back(std::make_shared<const Popularity>(std::move(tastes)));
        }
        return Demand::PerStore(m_sample.ObjectCount(), StoreRates(), std::move(profiles));
    }

  private:
    std::vector<double> ObjectCountsWithout(const Demand& part) const
    {
        std::vector<double> counts = m_sample.ObjectRates();
        for (ObjectId object = 0; object < counts.size(); ++object)
        {
            counts[object] = CountWithout(counts[object], part.ObjectRate(object));
        }
        return counts;
    }

    void FitPopularity()
    {
        std::vector<HeldOutCount> heldOut;
        std::vector<Popularity> predictors;
        for (const Demand& part : m_problem.sampleParts)
        {
            predictors = PredictorsFrom(m_problem, ObjectCountsWithout(part));
            for (ObjectId object = 0; object < part.ObjectCount(); ++object)
            {
                if (part.ObjectRate(object) > 0)
                {
                    heldOut.push_back({part.ObjectRate(object), {}});
                    for (const Popularity& predictor : predictors)
                    {
                        heldOut.back().chances.push_back(predictor[object]);
                    }
                }
            }
        }
        m_weights = FitMixture(heldOut, predictors.size());
    }

    Popularity Blend(const std::vector<double>& counts) const
    {
        const std::vector<Popularity> predictors = PredictorsFrom(m_problem, counts);
        Popularity blend(counts.size());
        for (size_t predictor = 0; predictor < predictors.size(); ++predictor)
        {
            for (ObjectId object = 0; object < blend.size(); ++object)
            {
                blend[object] += m_weights[predictor] * predictors[predictor][object];
            }
        }
        return blend;
    }

    /// How many of a store's own requests the pooled popularity is worth.
    double FitTastes() const
    {
        std::vector<HeldOutShare> heldOut;
        std::vector<Demand::Entry> entries;
        for (const Demand& part : m_problem.sampleParts)
        {
            const Popularity pooled = Blend(ObjectCountsWithout(part));
            for (ObjectId object = 0; object < part.ObjectCount(); ++object)
            {
                part.EntriesFor(object, entries);
                for (const Demand::Entry& entry : entries)
                {
                    const StoreId store = entry.store;
                    heldOut.push_back(
                        {entry.rate,
                         CountWithout(m_sample.Rate(store, object), entry.rate),
                         CountWithout(m_sample.StoreRate(store), part.StoreRate(store)),
                         pooled[object]});
                }
            }
        }
        return FitStrength(heldOut);
    }

    /// Counts, pulled toward the stores' shares of the clients.
    std::vector<double> StoreRates() const
    {
        std::vector<double> rates;
        rates.reserve(m_problem.stores.size());
        for (const Store& store : m_problem.stores)
        {
            rates.push_back(store.clientWeight);
        }
        const std::vector<double> priors = AsShares(rates);
        const double total = m_sample.TotalRate();
        std::vector<HeldOutShare> heldOut;
        for (const Demand& part : m_problem.sampleParts)
        {
            for (StoreId store = 0; store < rates.size(); ++store)
            {
                if (const double count = part.StoreRate(store); count > 0)
                {
                    heldOut.push_back({count,
                                       CountWithout(m_sample.StoreRate(store), count),
                                       CountWithout(total, part.TotalRate()),
                                       std::max(priors[store], 1e-12)});
                }
            }
        }
        const double strength = FitStrength(heldOut);
        for (StoreId store = 0; store < rates.size(); ++store)
        {
            rates[store] =
                total * Shrink(m_sample.StoreRate(store), total, priors[store], strength);
        }
        return rates;
    }

    const PlacementProblem& m_problem;
    const Demand& m_sample;
    std::vector<double> m_weights; ///< of the predictors
};

} // namespace

Demand
EstimateDemand(const PlacementProblem& problem)
{
    return problem.sampleParts.empty() ? problem.demand : DemandEstimator(problem).Estimate();
}

PlacementProblem
WithEstimatedDemand(const PlacementProblem& problem)
{
    PlacementProblem estimated = problem;
    estimated.demand = EstimateDemand(problem);
    estimated.sampleParts.clear();
    return estimated;
}

} // namespace ns3::cdn
