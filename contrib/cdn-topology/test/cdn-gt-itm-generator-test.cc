// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-maps.h"

#include "ns3/cdn-gt-itm-generator.h"
#include "ns3/cdn-routes.h"
#include "ns3/cdn-tree-generator.h"

#include <cmath>
#include <functional>
#include <set>

namespace ns3::cdn
{

namespace
{

/// Among near pairs and among far ones, the links must be as many as the formula expects.
void
CheckLinkLaw(const std::string& graphLine,
             const std::function<double(double)>& chanceAtShareOfDiagonal)
{
    const test::Context context(graphLine);
    const Graph graph = ReadMapText("geo 1\n" + graphLine).graph;
    std::vector<double> expected(2);
    std::vector<double> found(2);
    for (RouterId from = 0; from < graph.RouterCount(); ++from)
    {
        for (RouterId to = 0; to < from; ++to)
        {
            const double share = Distance(graph.GetRouter(from).position.value_or(Position{}),
                                          graph.GetRouter(to).position.value_or(Position{})) /
                                 (100 * std::sqrt(2.0));
            expected[share < 0.3 ? 0 : 1] += chanceAtShareOfDiagonal(share);
            found[share < 0.3 ? 0 : 1] += graph.FindLink(from, to) ? 1 : 0;
        }
    }
    CDN_CHECK_NEAR(found[0], expected[0], 4 * std::sqrt(expected[0]));
    CDN_CHECK_NEAR(found[1], expected[1], 4 * std::sqrt(expected[1]));
}

/// The domains that a route enters, in order.
std::vector<Router>
DomainsEntered(const Routes& routes, RouterId from, RouterId to)
{
    std::vector<Router> entries;
    for (const RouterId id : routes.Path(from, to))
    {
        const Router& router = routes.GetGraph().GetRouter(id);
        if (entries.empty() || entries.back().domain != router.domain)
        {
            entries.push_back(router);
        }
    }
    return entries;
}

size_t
LinksBetweenDomains(const Graph& graph, RouterRole oneRole, RouterRole otherRole)
{
    return std::count_if(graph.Links().begin(), graph.Links().end(), [&](const Link& link) {
        const Router& from = graph.GetRouter(link.from);
        const Router& to = graph.GetRouter(link.to);
        return from.domain != to.domain &&
               std::minmax(from.role, to.role) == std::minmax(oneRole, otherRole);
    });
}

} // namespace

CDN_TEST("cdn-gt-itm-generator", "each of the six methods follows its formula")
{
    CheckLinkLaw("200 100 1 0.5 0.2", [](double) { return 0.5 * 0.2 * (1 - std::exp(-5.0)); });
    CheckLinkLaw("200 100 2 0.5 0.2", [](double d) { return 0.5 * std::exp(-d / 0.2); });
    CheckLinkLaw("200 100 3 0.15", [](double) { return 0.15; });
    CheckLinkLaw("200 100 4 0.3", [](double d) { return 0.3 * std::exp(-d / (1 - d)); });
    CheckLinkLaw("200 100 5 0.8 0.4 100", [](double d) { return 0.4 * std::exp(-d / 0.4); });
    CheckLinkLaw("200 100 6 0.4 0.05 0.25", [](double d) { return d <= 0.25 ? 0.4 : 0.05; });
}

CDN_TEST("cdn-gt-itm-generator", "alpha can be chosen for a mean degree")
{
    Random random(7);
    const FlatSettings settings{600, 100, LinkMethod::WAXMAN, WaxmanAlphaForDegree(600, 0.2, 14)};
    CDN_CHECK_NEAR(GenerateFlat(settings, random).links.size() / 300.0, 14, 1);
}

CDN_TEST("cdn-gt-itm-generator", "transit-stub has its exact size, and policy routes cross no stub")
{
    const Graph graph = ReadMapText("ts 1\n2 9 7\n3 0 3 1\n4 0 3 0.6\n5 0 3 0.5\n").graph;
    CDN_CHECK_EQ(graph.RouterCount(), 3 * 4 * (1 + 2 * 5));
    CDN_CHECK_EQ(LinksBetweenDomains(graph, RouterRole::TRANSIT, RouterRole::STUB), 3 * 4 * 2 + 9);
    CDN_CHECK_EQ(LinksBetweenDomains(graph, RouterRole::STUB, RouterRole::STUB), 7);
    const Routes routes(graph, RoutingMetric::POLICY);
    for (const RouterId from : AllRouters(graph))
    {
        for (const RouterId to : SpreadSample(AllRouters(graph), 30))
        {
            const std::vector<Router> domains = DomainsEntered(routes, from, to);
            for (size_t i = 1; i + 1 < domains.size(); ++i)
            {
                CDN_CHECK_EQ(domains[i].role, RouterRole::TRANSIT);
            }
        }
    }
}

CDN_TEST("cdn-gt-itm-generator", "a hierarchy has its exact size, and policy routes stay in a part")
{
    for (const std::string method : {"0", "1", "2", "3 3"})
    {
        const test::Context context(method);
        const Graph graph =
            ReadMapText("hier 1\n3 " + method + "\n3 10 3 1\n4 10 3 0.7\n7 10 3 0.3\n").graph;
        CDN_CHECK_EQ(graph.RouterCount(), 3 * 4 * 7);
        CDN_CHECK(graph.FindRouter("2.0.0").has_value());
        const Routes routes(graph, RoutingMetric::POLICY);
        for (RouterId to = 1; to < graph.RouterCount(); ++to)
        {
            const bool together = graph.GetRouter(to - 1).domain == graph.GetRouter(to).domain;
            CDN_CHECK_EQ(DomainsEntered(routes, to - 1, to).size() == 1, together);
        }
    }
}

CDN_TEST("cdn-gt-itm-generator", "parts are joined at the routers that the method names")
{
    Random random(8);
    for (int draw = 0; draw < 40; ++draw)
    {
        const bool avoidsLeaves = draw % 2 == 0;
        const HierarchySettings settings{
            {{2, 10, LinkMethod::PURE_RANDOM, 1}, {12, 10, LinkMethod::PURE_RANDOM, 0.25}},
            avoidsLeaves ? Attachment::SMALLEST_NON_LEAF : Attachment::SMALLEST_DEGREE};
        const Graph graph = BuildTopology(GenerateHierarchy(settings, random)).graph;
        const RouterId border = graph.Links().back().from;
        std::set<uint32_t> inside;
        for (const RouterId router : AllRouters(graph))
        {
            if (graph.GetRouter(router).domain == graph.GetRouter(border).domain)
            {
                inside.insert(graph.Degree(router) - (router == border ? 1 : 0));
            }
        }
        CDN_CHECK_EQ(graph.Degree(border) - 1, *inside.lower_bound(avoidsLeaves ? 2 : 0));
    }
}

CDN_TEST("cdn-gt-itm-generator", "impossible specifications are refused")
{
    CDN_CHECK_THROWS(ReadMapText("geo 1\n10 10 7 0.5\n"), "map:2: the method '7'");
    CDN_CHECK_THROWS(ReadMapText("geo 1\n10 10 2 0.5\n"), "map:2: this method needs a positive");
    CDN_CHECK_THROWS(ReadMapText("geo 1\n10 3 3 0.5\n"), "map: 10 routers do not fit");
    CDN_CHECK_THROWS(ReadMapText("geo 1\n6 9 3 1e-9\n"), "was connected; raise the chance");
    CDN_CHECK_THROWS(ReadMapText("ts 1\n3 0 0\n1 1 3 1\n"), "may be cut short");
    CDN_CHECK_THROWS(ReadMapText("ts 1\n1 1 0\n1 1 3 1\n1 1 3 1\n2 1 3 1\n"), "no room");
    CDN_CHECK_THROWS(ReadMapText("ts 1\n999 0 0\n99 1 3 1\n99 1 3 1\n99 1 3 1\n"), "limit");
}

CDN_TEST("cdn-gt-itm-generator", "a regular tree, with and without a router above its root")
{
    const Graph tree = BuildTopology(GenerateTree({3, 3})).graph;
    CDN_CHECK_EQ(tree.RouterCount(), 1 + 3 + 9);
    CDN_CHECK(tree.Degree(0) == 3 && tree.FindLink(1, 4) && tree.FindLink(3, 12));

    const Graph hung = BuildTopology(GenerateTree({3, 2, true})).graph;
    CDN_CHECK(Leaves(hung) == std::vector<RouterId>{4, 5, 6, 7});
    CDN_CHECK_EQ(Routes(hung).Hops(7, 0), 3);
    CDN_CHECK_THROWS(GenerateTree({2, 4000000000}), "limit");
}

} // namespace ns3::cdn
