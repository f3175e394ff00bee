// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-replication-instances.h"

#include "ns3/cdn-client-demand.h"
#include "ns3/cdn-demand-estimate.h"
#include "ns3/cdn-rmat.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-surfer-workload.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-zipf-workload.h"

namespace ns3::cdn
{

namespace
{

constexpr uint32_t SAMPLED_STORES = 4;
constexpr uint32_t SAMPLED_OBJECTS = 600;

/// One client group at each store of a line, with the true demand and a sample of it.
struct SampledLine
{
    explicit SampledLine(const Workload& workload, FirstStore first = FirstStore::NEAREST)
        : truth(test::LineInstance(SAMPLED_STORES,
                                   std::vector<uint64_t>(SAMPLED_OBJECTS, 1),
                                   SAMPLED_OBJECTS / 5)),
          sample(truth)
    {
        const ClientLayout clients{first, truth.storeDistance, truth.originDistance};
        SetExpectedDemand(truth, clients, workload.Expected().value_or(ExpectedDemand{}));
        SetSampledDemand(sample, clients, [&workload] { return workload.OpenEarlier(); });
    }

    /// The share of the requests that a demand puts at the wrong store or object.
    double ErrorOf(const Demand& demand) const
    {
        double error = 0;
        for (StoreId store = 0; store < SAMPLED_STORES; ++store)
        {
            for (ObjectId object = 0; object < SAMPLED_OBJECTS; ++object)
            {
                error += std::abs(demand.Rate(store, object) / demand.TotalRate() -
                                  truth.demand.Rate(store, object) / truth.demand.TotalRate());
            }
        }
        return error / 2;
    }

    PlacementProblem truth;
    PlacementProblem sample;
};

} // namespace

CDN_TEST("cdn-estimate", "common tastes are pooled, and a store's own are kept")
{
    for (const FirstStore first : {FirstStore::NEAREST, FirstStore::RANDOM, FirstStore::HASHED})
    {
        const SampledLine line(ZipfWorkload(SAMPLED_OBJECTS, {SAMPLED_STORES, 1003}), first);
        const Demand estimate = EstimateDemand(line.sample);
        CDN_CHECK_NEAR(estimate.TotalRate(), 1003, 1e-6);
        CDN_CHECK_EQ(estimate.EntryCount(), line.truth.demand.EntryCount());
        CDN_CHECK_LT(line.ErrorOf(estimate),
                     (first == FirstStore::NEAREST ? 0.6 : 0.9) * line.ErrorOf(line.sample.demand));
    }
    DemandSettings apart{SAMPLED_STORES, 10000, 10, {1, 2, 3, 10}};
    apart.overlap = 0;
    const SampledLine line(ZipfWorkload(SAMPLED_OBJECTS, apart));
    CDN_CHECK_LT(line.ErrorOf(EstimateDemand(line.sample)),
                 1.05 * line.ErrorOf(line.sample.demand));
}

CDN_TEST("cdn-estimate", "a sample of one request still gives every object a chance")
{
    const SampledLine line(ZipfWorkload(SAMPLED_OBJECTS, {SAMPLED_STORES, 1}));
    CDN_CHECK_EQ(EstimateDemand(line.sample).EntryCount(), SAMPLED_STORES * SAMPLED_OBJECTS);
}

CDN_TEST("cdn-estimate",
         "with links marginal beats its rivals, and nears the truth as samples grow")
{
    const auto site =
        std::make_shared<const SiteGraph>(GenerateRmatSite({SAMPLED_OBJECTS, 4000, 6}));
    double excess = 1e30;
    for (const uint64_t requests : {300, 3000, 30000})
    {
        const test::Context context(std::to_string(requests) + " requests");
        SampledLine line(SurferWorkload(site, {SAMPLED_STORES, requests}));
        const double errorWithoutLinks = line.ErrorOf(EstimateDemand(line.sample));
        line.sample.site = SiteAnalysis::Of(site);
        CDN_CHECK_LT(line.ErrorOf(EstimateDemand(line.sample)), errorWithoutLinks);

        const double cost = Cost(line.truth, test::PlaceWith("marginal", line.sample));
        for (const char* rival : {"random", "greedy-global", "c3i-pr", "c3i-hot", "top-pr"})
        {
            CDN_CHECK_LT(cost, Cost(line.truth, test::PlaceWith(rival, line.sample)));
        }
        const double now = cost / Cost(line.truth, test::PlaceWith("marginal", line.truth)) - 1;
        CDN_CHECK_LT(now, excess);
        excess = now;
    }
    CDN_CHECK_LT(excess, 0.02);
}

} // namespace ns3::cdn
