// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-cost-meter.h"

#include "ns3/cdn-content-input.h"
#include "ns3/cdn-database.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-workload-player.h"

namespace ns3::cdn
{

namespace
{

/// From the end of the warm-up to the last request.
double
MeasuredSeconds(const Workload& workload, const Content& content)
{
    int64_t lastNs = 0;
    for (const auto requests = workload.Open(); const auto request = requests->Next();)
    {
        lastNs = request->timeNs;
    }
    return static_cast<double>(lastNs - content.warmUpNs) / 1e9;
}

} // namespace

CostMeter::CostMeter(const Scenario& scenario,
                     const Inputs& inputs,
                     const Stretch& own,
                     WorkloadPlayer& player)
    : m_scenario(scenario),
      m_inputs(inputs),
      m_isFirstPart(own.firstId == 0),
      m_delivered(inputs.network->surrogates.size())
{
    if (!HasPrices(scenario))
    {
        return;
    }
    player.WhenRequestDone([this, own](const RequestRecord& record) {
        if (record.firstSurrogate && !record.warmUp && own.Has(record.id))
        {
            Delivered& delivered = m_delivered[record.firstSurrogate->index];
            ++delivered.requests;
            delivered.bytes += static_cast<double>(record.bytes);
        }
    });
}

void
CostMeter::AddTraffic(const Prices& prices,
                      double seconds,
                      const Recorder& recorder,
                      Bill& bill) const
{
    const NetworkPlan& plan = *m_inputs.network;
    const auto sentBy = [&](Role role, uint32_t index) {
        return recorder.GetDatabase()
            .QueryOne("SELECT total(sent_bytes + update_bytes) FROM servers WHERE node = ?",
                      {HostId{role, index}.Name()})
            .AsNumber();
    };
    for (uint32_t origin = 0; origin < plan.origins.size(); ++origin)
    {
        prices.AddScaled(bill,
                         ORIGIN_CHARGE,
                         plan.origins[origin],
                         sentBy(Role::ORIGIN, origin),
                         seconds);
    }
    const PlacementProblem& problem = m_inputs.task->problem;
    for (uint32_t site = 0; site < plan.surrogates.size(); ++site)
    {
        const RouterId router = plan.surrogates[site];
        const auto [requests, bytes] = m_delivered[site];
        prices.AddScaled(bill, EDGE_CHARGE, router, bytes, seconds);
        prices.AddScaled(bill, REQUESTS_CHARGE, router, requests, seconds);
        if (problem.missRoute != MissRoute::ORIGIN)
        {
            const double toOthers = std::max(sentBy(Role::SURROGATE, site) - bytes, 0.0);
            prices.AddScaled(bill, BETWEEN_SITES_CHARGE, router, toOthers, seconds);
        }
    }
}

/// The placed objects are sent from their origins once a month.
void
CostMeter::AddSites(const Prices& prices, const Placement& placement, Bill& bill) const
{
    const NetworkPlan& plan = *m_inputs.network;
    const PlacementTask& task = *m_inputs.task;
    const Catalogue& catalogue = *task.problem.catalogue;
    for (uint32_t site = 0; site < plan.surrogates.size(); ++site)
    {
        const uint64_t storage = task.StorageOf(placement, site);
        prices.Add(bill, SITE_CHARGE, plan.surrogates[site], 1);
        prices.Add(bill, STORAGE_CHARGE, plan.surrogates[site], static_cast<double>(storage));
        for (const ObjectId object : placement.objects[site])
        {
            prices.Add(bill,
                       ORIGIN_CHARGE,
                       plan.origins[catalogue.Origin(object)],
                       static_cast<double>(catalogue.Size(object)));
        }
    }
}

void
CostMeter::Record(const Workload& played, const Placement& placement, Recorder& recorder) const
{
    if (!HasPrices(m_scenario))
    {
        return;
    }
    const Content& content = *m_inputs.content;
    const double seconds = MeasuredSeconds(played, content);
    if (seconds <= 0)
    {
        recorder.Warn("the measured requests span no time, so there is no monthly cost");
        return;
    }
    if (content.video && content.warmUpNs > 0 &&
        MeasuredSeconds(*content.workload, content) > 1.1 * seconds)
    {
        recorder.Warn("the monthly cost is too high, since viewings that began in the warm-up add "
                      "much to the traffic; measure for longer");
    }
    const Prices prices(m_scenario, m_inputs.network->graph);
    Bill bill;
    AddTraffic(prices, seconds, recorder, bill);
    if (m_isFirstPart && HasCdn(m_scenario) && !BypassesStores(m_inputs.task->problem, placement))
    {
        AddSites(prices, placement, bill);
    }
    recorder.SetMetric("monthly_cost", bill.Total());
    for (size_t charge = 0; charge < CHARGE_COUNT; ++charge)
    {
        recorder.SetMetric(Bill::MetricOf(charge), bill.amounts[charge]);
    }
    recorder.SetMetric("currency", prices.Currency());
    const std::string caveat = prices.Caveat();
    recorder.SetMetric("prices", caveat.empty() ? "own" : "illustrative");
    if (!caveat.empty())
    {
        recorder.Warn(caveat);
    }
}

} // namespace ns3::cdn
