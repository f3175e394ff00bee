// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-prefetch-problem.h"

#include "ns3/cdn-error.h"

#include <cmath>
#include <utility>

namespace ns3::cdn
{

namespace
{

std::vector<PrefetchObject>
DescribeForPrefetch(const Catalogue& catalogue, const std::vector<double>& shares)
{
    if (shares.size() != catalogue.Count())
    {
        throw InputError("prefetching needs a probability for every object");
    }
    std::vector<PrefetchObject> objects;
    objects.reserve(shares.size());
    for (ObjectId id = 0; id < catalogue.Count(); ++id)
    {
        objects.push_back(
            {shares[id], static_cast<double>(catalogue.Size(id)), catalogue.Lifetime(id)});
    }
    return objects;
}

void
CheckPrefetchObject(const PrefetchObject& object)
{
    const bool isValid = object.probability >= 0 && object.probability <= 1 && object.size > 0 &&
                         std::isfinite(object.size) && object.lifetime > 0;
    if (!isValid)
    {
        throw InputError(
            "an object needs a probability from 0 to 1, and a size and a lifetime above 0");
    }
}

struct ObjectShares
{
    HitsAndBandwidth onDemand;
    HitsAndBandwidth added;
};

/// A prefetched object always hits and is sent at each update. The freshness factor (equation 5) is
/// the part of both that on-demand caching has already.
ObjectShares
SplitByFreshness(const PrefetchObject& object, double rate)
{
    if (object.lifetime == NEVER_CHANGES)
    {
        return {{object.probability, 0}, {0, 0}};
    }
    const double requestsPerVersion = rate * object.probability * object.lifetime;
    const double stale = 1 / (requestsPerVersion + 1);
    const double fresh = stale > 0 ? requestsPerVersion * stale : 1;
    const double pushed = object.size / object.lifetime;
    return {{object.probability * fresh, pushed * fresh},
            {object.probability * stale, pushed * stale}};
}

} // namespace

PrefetchProblem::PrefetchProblem(std::vector<PrefetchObject> objects, double rate, double exponent)
    : m_objects(std::move(objects)),
      m_rate(rate),
      m_exponent(exponent)
{
    if (!std::isfinite(rate) || rate <= 0)
    {
        throw InputError("the request rate must be above 0");
    }
    if (!std::isfinite(exponent) || exponent < 0)
    {
        throw InputError("the exponent of the hit rate must be 0 or more");
    }
    m_contributions.reserve(m_objects.size());
    for (const PrefetchObject& object : m_objects)
    {
        CheckPrefetchObject(object);
        const ObjectShares shares = SplitByFreshness(object, rate);
        m_onDemand += shares.onDemand;
        m_contributions.push_back(shares.added);
    }
    if (!std::isfinite(m_onDemand.bandwidth))
    {
        throw InputError("a lifetime is too short for its bandwidth to be computed");
    }
}

PrefetchProblem::PrefetchProblem(const Catalogue& catalogue,
                                 const std::vector<double>& shares,
                                 double rate,
                                 double exponent)
    : PrefetchProblem(DescribeForPrefetch(catalogue, shares), rate, exponent)
{
}

const std::vector<PrefetchObject>&
PrefetchProblem::Objects() const
{
    return m_objects;
}

double
PrefetchProblem::Rate() const
{
    return m_rate;
}

double
PrefetchProblem::Exponent() const
{
    return m_exponent;
}

const std::vector<HitsAndBandwidth>&
PrefetchProblem::Contributions() const
{
    return m_contributions;
}

HitsAndBandwidth
PrefetchProblem::ContributionOf(const PrefetchObject& object) const
{
    CheckPrefetchObject(object);
    return SplitByFreshness(object, m_rate).added;
}

HitsAndBandwidth
PrefetchProblem::OnDemand() const
{
    return m_onDemand;
}

HitsAndBandwidth
PrefetchProblem::Predict(const PrefetchSelection& selection) const
{
    HitsAndBandwidth totals = m_onDemand;
    for (const ObjectId id : selection)
    {
        totals += m_contributions[id];
    }
    return totals;
}

double
PrefetchProblem::Metric(const HitsAndBandwidth& totals) const
{
    // Equal values are compared first because both are 0 where nothing changes.
    const auto growth = [](double value, double base) { return value == base ? 1 : value / base; };
    return std::pow(growth(totals.hitRate, m_onDemand.hitRate), m_exponent) /
           growth(totals.bandwidth, m_onDemand.bandwidth);
}

} // namespace ns3::cdn
