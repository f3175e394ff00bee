// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-prefetch-input.h"

#include "ns3/cdn-demand.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-prefetch-policy.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-workload.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{

namespace
{

void
CheckPrefetchPolicyName(const std::string& description)
{
    if (description != "none")
    {
        CreateStrategy<PrefetchPolicy>(description);
    }
}

const ScenarioKeys g_prefetchKeys{
    Key("prefetch.policy",
        KeyType::TEXT,
        "none",
        "How each surrogate chooses objects to subscribe to, so that the origin pushes it every "
        "new version: none, popularity, lifetime, good-fetch, apl, h-greedy, b-greedy, hb-greedy "
        "or hb-optimal.")
        .Check(CheckPrefetchPolicyName),
    Key("prefetch.count",
        KeyType::INTEGER,
        "best",
        "Objects per surrogate; best is the number with the highest hit rate over bandwidth.")
        .Words({"best"})
        .Replaces({"prefetch.threshold", "prefetch.budget"}),
    Key("prefetch.threshold",
        KeyType::NUMBER,
        "",
        "In place of a count, subscribe to what good-fetch or apl scores above this.")
        .Range(0)
        .Replaces({"prefetch.count", "prefetch.budget"}),
    Key("prefetch.budget",
        KeyType::RATE,
        "",
        "In place of a count, the traffic from the origins that each surrogate may cause, its "
        "misses included.")
        .Positive()
        .Replaces({"prefetch.count", "prefetch.threshold"}),
    Key("prefetch.exponent",
        KeyType::NUMBER,
        "1",
        "The k of H^k/B, which hb-greedy and a count of best aim at. Above 1 favours hits over "
        "bandwidth.")
        .Range(0),
};

PrefetchLimit
PrefetchLimitOf(const Scenario& scenario)
{
    if (scenario.Has("prefetch.threshold"))
    {
        return {PrefetchLimit::THRESHOLD, scenario.GetNumber("prefetch.threshold")};
    }
    if (scenario.Has("prefetch.budget"))
    {
        return {PrefetchLimit::BUDGET, scenario.GetNumber("prefetch.budget") / 8};
    }
    if (scenario.GetText("prefetch.count") == "best")
    {
        return {PrefetchLimit::BEST, 0};
    }
    return {PrefetchLimit::COUNT, scenario.GetNumber("prefetch.count")};
}

/// `key` is blamed for what the policy refuses.
PrefetchSelection
SelectForScenario(const Scenario& scenario, const PrefetchProblem& problem, const char* key)
{
    try
    {
        return CreateStrategy<PrefetchPolicy>(scenario.GetText("prefetch.policy"))
            ->Select(problem, PrefetchLimitOf(scenario));
    }
    catch (const InputError& error)
    {
        scenario.Fail(key, error.GetCause());
    }
}

const ScenarioCheck g_prefetchCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const auto isSet = [&scenario](const char* key) { return scenario.IsSet(key) ? 1 : 0; };
    if (isSet("prefetch.count") + isSet("prefetch.threshold") + isSet("prefetch.budget") > 1)
    {
        errors.Add(scenario,
                   scenario.IsSet("prefetch.count") ? "prefetch.count" : "prefetch.budget",
                   "give only one of a count, a threshold and a budget");
    }
    else if (scenario.GetText("prefetch.policy") != "none")
    {
        // A trial on one object finds a threshold or an exponent that the policy cannot use.
        const PrefetchProblem trial({{1, 1, NEVER_CHANGES}},
                                    1,
                                    scenario.GetNumber("prefetch.exponent"));
        SelectForScenario(scenario, trial, "prefetch.policy");
    }
});

double
MeanRequestRate(const Workload& workload)
{
    if (const std::optional<ExpectedDemand> expected = workload.Expected())
    {
        return std::accumulate(expected->groupRates.begin(), expected->groupRates.end(), 0.0);
    }
    int64_t endNs = 1;
    const std::unique_ptr<RequestStream> requests = workload.Open();
    while (const std::optional<Request> request = requests->Next())
    {
        endNs = std::max(endNs, request->timeNs);
    }
    return static_cast<double>(workload.RequestCount()) * 1e9 / static_cast<double>(endNs);
}

std::vector<double>
RequestSharesAt(const Demand& demand, StoreId store)
{
    std::vector<double> shares = demand.RatesAt(store);
    const double sum = std::accumulate(shares.begin(), shares.end(), 0.0);
    for (double& share : shares)
    {
        share /= sum;
    }
    return shares;
}

} // namespace

PrefetchPlan
PlanPrefetch(const Scenario& scenario,
             const Catalogue& catalogue,
             const Workload& workload,
             const Demand& demand)
{
    const double totalRate = MeanRequestRate(workload);
    PrefetchPlan plan;
    plan.selections.resize(demand.StoreCount());
    for (StoreId store = 0; store < demand.StoreCount(); ++store)
    {
        if (demand.StoreRate(store) <= 0)
        {
            continue;
        }
        const double storeShare = demand.StoreRate(store) / demand.TotalRate();
        const PrefetchProblem problem(catalogue,
                                      RequestSharesAt(demand, store),
                                      totalRate * storeShare,
                                      scenario.GetNumber("prefetch.exponent"));
        plan.selections[store] = SelectForScenario(scenario, problem, "prefetch.budget");
        const HitsAndBandwidth totals = problem.Predict(plan.selections[store]);
        plan.predicted += {storeShare * totals.hitRate, totals.bandwidth};
    }
    return plan;
}

} // namespace ns3::cdn
