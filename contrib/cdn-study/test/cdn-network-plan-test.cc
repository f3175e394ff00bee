// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-graph-statistics.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-site-selection.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-text.h"

#include <set>

namespace ns3::cdn
{

namespace
{

using RouterList = std::vector<RouterId>;

NetworkPlan
PlanWith(const std::vector<std::string>& overrides)
{
    const Scenario scenario = Scenario::Load("", overrides);
    scenario.Activate();
    return BuildNetworkPlan(scenario);
}

/// Router 0 above a binary tree of routers 1 to 7.
NetworkPlan
PlanOnTree(std::vector<std::string> overrides)
{
    overrides.insert(overrides.begin(), {"topology.model=tree", "topology.router_above_root=true"});
    return PlanWith(overrides);
}

size_t
DistinctRouters(const RouterList& routers)
{
    return std::set<RouterId>(routers.begin(), routers.end()).size();
}

} // namespace

CDN_TEST("cdn-network-plan", "by default, clients and origin are in stubs and surrogates near them")
{
    const NetworkPlan plan = PlanWith({});
    CDN_CHECK_EQ(plan.graph.RouterCount(), 600);
    CDN_CHECK_EQ(DistinctRouters(plan.clientGroups), 100);
    for (const RouterId router : plan.clientGroups)
    {
        CDN_CHECK_EQ(plan.graph.GetRouter(router).role, RouterRole::STUB);
    }
    CDN_CHECK_EQ(plan.origins.size(), 1);
    CDN_CHECK_EQ(plan.graph.GetRouter(plan.origins[0]).role, RouterRole::STUB);
    CDN_CHECK(plan.surrogates == KMedianSites(*plan.routes, 20, plan.clientGroups));
    CDN_CHECK_EQ(plan.redirector, plan.surrogates[0]);
}

CDN_TEST("cdn-network-plan", "the seed moves the other hosts, and the surrogates do not")
{
    const NetworkPlan many = PlanWith({"cdn.surrogate_sites=random"});
    const NetworkPlan none = PlanWith({"cdn.surrogates=0"});
    CDN_CHECK(none.surrogates.empty() && DistinctRouters(many.surrogates) == 20);
    CDN_CHECK(none.clientGroups == many.clientGroups && none.origins == many.origins);
    CDN_CHECK(PlanWith({"seed=2"}).clientGroups != many.clientGroups);
}

CDN_TEST("cdn-network-plan", "the settings of the dimensioning and replication papers")
{
    const NetworkPlan hierarchy = PlanOnTree({"cdn.origin_sites=0",
                                              "cdn.surrogate_sites=all-but-origins",
                                              "cdn.client_sites=leaves",
                                              "cdn.redirector_site=origin"});
    CDN_CHECK(hierarchy.origins == RouterList{0} && hierarchy.redirector == 0);
    CDN_CHECK(hierarchy.surrogates == RouterList{1, 2, 3, 4, 5, 6, 7});
    CDN_CHECK(hierarchy.clientGroups == RouterList{4, 5, 6, 7});

    const NetworkPlan edge = PlanWith(
        {"cdn.origin_sites=leaves", "cdn.surrogate_sites=leaves", "cdn.client_sites=surrogates"});
    CDN_CHECK(edge.surrogates == Leaves(edge.graph));
    CDN_CHECK(edge.origins == edge.surrogates && edge.clientGroups == edge.surrogates);
}

CDN_TEST("cdn-network-plan",
         "a count takes part of a set or a list, and client groups share routers")
{
    CDN_CHECK(PlanOnTree({"cdn.surrogate_sites=5,2,7"}).surrogates == RouterList{5, 2, 7});
    CDN_CHECK(PlanOnTree({"cdn.surrogate_sites=5,2,7", "cdn.surrogates=2"}).surrogates ==
              RouterList{5, 2});
    CDN_CHECK(PlanOnTree({"cdn.surrogate_sites=degree", "cdn.surrogates=3"}).surrogates ==
              RouterList{1, 2, 3});
    const RouterList part = PlanOnTree({"cdn.origin_sites=leaves", "cdn.origins=3"}).origins;
    CDN_CHECK(DistinctRouters(part) == 3 && *std::set(part.begin(), part.end()).begin() >= 4);
    CDN_CHECK(PlanOnTree({"cdn.client_sites=leaves", "cdn.client_groups=6"}).clientGroups ==
              RouterList{4, 5, 6, 7, 4, 5});
}

CDN_TEST("cdn-network-plan",
         "a default shrinks to fit, with a note; a number that was set is refused")
{
    const NetworkPlan plan = PlanOnTree({});
    CDN_CHECK(plan.surrogates.size() == 8 && plan.clientGroups.size() == 4);
    CDN_CHECK(Join(plan.notes, "\n").find("cdn.surrogates is 8, not") != std::string::npos);
    CDN_CHECK_THROWS(PlanOnTree({"cdn.surrogates=9"}), "cdn.surrogates: 9 is more than the 8");
    CDN_CHECK_THROWS(PlanOnTree({"cdn.origin_sites=leafs"}), "no router named 'leafs'");
    CDN_CHECK_THROWS(PlanOnTree({"cdn.client_sites=surrogates", "cdn.surrogates=0"}),
                     "no surrogates");
    CDN_CHECK_THROWS(PlanWith({"topology.model=barabasi-albert", "cdn.client_sites=leaves"}),
                     "cdn.client_sites: the network has no such router");
}

} // namespace ns3::cdn
