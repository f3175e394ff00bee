// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-placement-task.h"

#include "cdn-capacity-check.h"
#include "cdn-placement-parts.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-client.h"
#include "ns3/cdn-community-file.h"
#include "ns3/cdn-content-input.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-redirection-policy.h"
#include "ns3/cdn-routes.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <cmath>

namespace ns3::cdn
{

const TypedKey<std::vector<std::string>> CDN_CAPACITY =
    TextKey(
        "cdn.capacity",
        "20%",
        "The storage of each surrogate: a share of the catalogue's bytes, or a size such as 2GB. A "
        "list gives one for each surrogate.")
        .List()
        .Check([](const std::string& text) { ParseSizeOrShare(text, 1); });
const TypedKey<Choice> CDN_REDIRECTION =
    TextKey(
        "cdn.redirection",
        "dns",
        "How clients find a surrogate: by DNS, by HTTP 302, ideally with no lookup, or not at all, "
        "so that they go to the origin.")
        .Choices({"dns", "http", "ideal", "none"})
        .Sets(Client::GetTypeId(), "Redirection")
        .Reserves("ns3::cdn::Client::Redirection");
const TypedKey<std::string> CDN_REDIRECT_TO =
    TextKey("cdn.redirect_to", "nearest", "The redirection policy, which chooses the surrogate.")
        .Check([](const std::string& policy) { CreateStrategy<RedirectionPolicy>(policy); });
const TypedKey<std::vector<std::string>> PLACEMENT_POLICIES =
    TextKey(
        "placement.policies",
        "top-hot",
        "The placement policies to compare, one run each on the same requests. Attributes follow a "
        "name in brackets, as in c3i-pr[Merge=sqrt]. With only pull caches, or no CDN, the default "
        "is none.")
        .List()
        .Check([](const std::string& policy) { CreateStrategy<PlacementPolicy>(policy); });

namespace
{

const auto CDN_OUTSOURCING =
    TextKey("cdn.outsourcing",
            "cooperative-push",
            "Whether content is placed beforehand (push) or cached on a miss (pull), and whether a "
            "miss may go to another surrogate (cooperative) or only to the origin.")
        .Choices(
            {"cooperative-push", "uncooperative-push", "cooperative-pull", "uncooperative-pull"});
const auto CDN_CACHE_SHARE = FractionKey(
    "cdn.cache_share",
    "The share of each surrogate's storage that is a pull cache; the placement policy fills "
    "the rest. By default 0% under push and 100% under pull.");
const auto PLACEMENT_COMMUNITIES =
    FileKey("placement.communities",
            "A table of pages and their communities, found by another program. The c3i and randcl "
            "policies use them in place of C3i's.");

DistanceTable
MeasureRoutes(const Scenario& scenario,
              const NetworkPlan& plan,
              const std::vector<RouterId>& sources,
              const std::vector<RouterId>& targets)
{
    const bool isDelay = MeasuresDelay(scenario);
    DistanceTable table(static_cast<uint32_t>(sources.size()),
                        static_cast<uint32_t>(targets.size()));
    for (uint32_t target = 0; target < targets.size(); ++target)
    {
        const RouteTree& tree = plan.routes->Toward(targets[target]);
        for (uint32_t source = 0; source < sources.size(); ++source)
        {
            table(source, target) =
                isDelay ? tree.delay[sources[source]] : tree.hops[sources[source]];
        }
    }
    return table;
}

void
AddStores(const Scenario& scenario, size_t count, PlacementTask& task)
{
    const std::vector<std::string> capacities = scenario[CDN_CAPACITY];
    if (capacities.size() != 1 && capacities.size() != count)
    {
        scenario.Fail(CDN_CAPACITY,
                      "gives " + std::to_string(capacities.size()) + " values for " +
                          std::to_string(count) + " surrogates; give one, or one for each");
    }
    for (size_t store = 0; store < count; ++store)
    {
        const uint64_t bytes = ParseSizeOrShare(capacities[store % capacities.size()],
                                                task.problem.catalogue->TotalBytes());
        if (const auto warning =
                store < capacities.size()
                    ? WarnOfUselessCapacity(capacities[store], bytes, *task.problem.catalogue)
                    : std::nullopt)
        {
            task.notes.push_back(*warning);
        }
        const uint64_t cached = CachePart(task, bytes);
        task.problem.stores.push_back({"surrogate:" + std::to_string(store), bytes - cached});
        task.cacheCapacities.push_back(cached);
    }
}

FirstStore
FirstStoreOf(const Scenario& scenario, std::vector<std::string>& notes)
{
    const std::string choice = scenario[CDN_REDIRECT_TO];
    if (choice == "random")
    {
        return FirstStore::RANDOM;
    }
    if (choice == "hash")
    {
        return FirstStore::HASHED;
    }
    if (choice != "nearest")
    {
        notes.push_back("placement and its cost assume that clients reach the nearest surrogate, "
                        "which cdn.redirect_to = " +
                        Quote(choice) + " does not ensure");
    }
    return FirstStore::NEAREST;
}

} // namespace

double
CacheShareOf(const Scenario& scenario)
{
    const Choice way = scenario[CDN_OUTSOURCING];
    const bool isPull = way == "cooperative-pull" || way == "uncooperative-pull";
    return scenario[CDN_CACHE_SHARE].value_or(isPull ? 1 : 0);
}

uint64_t
CachePart(const PlacementTask& task, uint64_t capacity)
{
    return static_cast<uint64_t>(std::round(static_cast<long double>(capacity) * task.cacheShare));
}

bool
HasCdn(const Scenario& scenario)
{
    return scenario[CDN_REDIRECTION] != "none" && scenario[CDN_SURROGATES] > 0;
}

std::vector<std::string>
PlacementPoliciesOf(const Scenario& scenario)
{
    if (scenario.IsSet(PLACEMENT_POLICIES) || (HasCdn(scenario) && CacheShareOf(scenario) < 1))
    {
        return scenario[PLACEMENT_POLICIES];
    }
    return {"none"};
}

PlacementTask
BuildProblem(const Scenario& scenario, const NetworkPlan& plan, const Content& content)
{
    PlacementTask task;
    PlacementProblem& problem = task.problem;
    problem.catalogue = content.catalogue;
    problem.site = SiteAnalysis::Of(content.site);
    if (scenario.Has(PLACEMENT_COMMUNITIES))
    {
        if (!content.site)
        {
            scenario.Fail(PLACEMENT_COMMUNITIES, "this needs a site graph, such as site.file");
        }
        problem.communities = std::make_shared<const Communities>(
            ReadCommunities(scenario[PLACEMENT_COMMUNITIES], *content.site));
    }
    const std::vector<RouterId> sites =
        plan.surrogates.empty() ? std::vector{plan.origins.front()} : plan.surrogates;
    problem.storeDistance = MeasureRoutes(scenario, plan, sites, sites);
    problem.originDistance = MeasureRoutes(scenario, plan, sites, plan.origins);
    const Choice way = scenario[CDN_OUTSOURCING];
    problem.missRoute = way == "cooperative-push" || way == "cooperative-pull"
                            ? MissRoute::NEAREST_HOLDER
                            : MissRoute::ORIGIN;
    if (plan.surrogates.empty())
    {
        problem.stores.push_back({"none", 0});
        task.cacheCapacities.push_back(0);
    }
    else
    {
        task.cacheShare = CacheShareOf(scenario);
        AddStores(scenario, sites.size(), task);
        ApplyHierarchy(scenario, plan, task);
    }

    ClientLayout clients{FirstStoreOf(scenario, task.notes),
                         MeasureRoutes(scenario, plan, plan.clientGroups, sites),
                         MeasureRoutes(scenario, plan, plan.clientGroups, plan.origins)};
    ApplyObjective(scenario, plan, content, task, clients);
    SetDemands(scenario, clients, content, task);
    return task;
}

} // namespace ns3::cdn
