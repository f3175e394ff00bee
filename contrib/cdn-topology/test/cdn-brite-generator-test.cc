// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-maps.h"

#include "ns3/cdn-brite-generator.h"
#include "ns3/cdn-generator-files.h"

#include <cmath>
#include <map>

namespace ns3::cdn
{

namespace
{

Graph
DrawBriteGraph(const BriteSettings& settings)
{
    Random random(9);
    return BuildTopology(GenerateBrite(settings, random)).wholeMap;
}

double
ShareWithDegree(const Graph& graph, uint32_t degree)
{
    double count = 0;
    for (const RouterId router : AllRouters(graph))
    {
        count += graph.Degree(router) == degree ? 1 : 0;
    }
    return count / graph.RouterCount();
}

double
ShareOfRatesBelow(const Graph& graph, double rate)
{
    double count = 0;
    for (const Link& link : graph.Links())
    {
        count += link.rate < rate ? 1 : 0;
    }
    return count / graph.LinkCount();
}

bool
CrossesDomains(const Graph& graph, const Link& link)
{
    return graph.GetRouter(link.from).domain != graph.GetRouter(link.to).domain;
}

const std::string g_glpBlock = "BeginModel\n Name = 11 #GLP\n N = 60\n HS = 500\n LS = 50\n"
                               " NodePlacement = 2\n m = 1\n p = 0.3\n beta = 0.5\n"
                               " BWDist = 2\n BWMin = 10.0\n BWMax = 20\nEndModel\n";

} // namespace

CDN_TEST("cdn-brite-generator", "Barabasi-Albert degrees follow 2m(m+1) / (k(k+1)(k+2))")
{
    const Graph graph = DrawBriteGraph({BriteModel::BARABASI_ALBERT, 20000, 2});
    for (const uint32_t k : {2, 3, 4, 6, 10})
    {
        const double expected = 12.0 / (k * (k + 1) * (k + 2));
        CDN_CHECK_NEAR(ShareWithDegree(graph, k), expected, 4 * std::sqrt(expected / 20000));
    }
}

CDN_TEST("cdn-brite-generator", "GLP has the links and leaves of its rate equation")
{
    // The equation allows repeated links. Under a mild preference, hubs seldom draw each other
    // twice.
    BriteSettings settings{BriteModel::GLP, 20000, 1};
    const double p = settings.glpLinkChance = 0.15;
    const double beta = settings.glpBeta = 0.4;
    const Graph graph = DrawBriteGraph(settings);
    CDN_CHECK_NEAR(graph.LinkCount() / 20000.0, 1 / (1 - p), 0.015);
    // Each step draws 1 + p ends, a leaf weighs 1 - beta, and all weight grows by 2 - beta (1 - p).
    const double leaves = 1 / (1 + (1 + p) * (1 - beta) / (2 - beta * (1 - p)));
    CDN_CHECK_NEAR(ShareWithDegree(graph, 1), leaves, 0.012);
}

CDN_TEST("cdn-brite-generator", "Waxman growth ends, however short the reach or dense the graph")
{
    BriteSettings settings{BriteModel::WAXMAN, 50};
    settings.waxmanBeta = 1e-9;
    const Graph nearest = DrawBriteGraph(settings);
    const auto distanceToLast = [&](RouterId router) {
        return Distance(nearest.GetRouter(router).position.value_or(Position{}),
                        nearest.GetRouter(49).position.value_or(Position{}));
    };
    std::vector<RouterId> others = AllRouters(nearest);
    std::sort(others.begin(), others.end(), [&](RouterId left, RouterId right) {
        return distanceToLast(left) < distanceToLast(right);
    });
    CDN_CHECK(nearest.FindLink(49, others[1]) && nearest.FindLink(49, others[2]));

    settings = {BriteModel::WAXMAN, 5, 4};
    settings.isIncremental = false;
    CDN_CHECK_EQ(DrawBriteGraph(settings).LinkCount(), 10);
}

CDN_TEST("cdn-brite-generator", "heavy-tailed placement crowds a few squares")
{
    const auto fullestSquare = [](bool isClustered) {
        const Graph graph = DrawBriteGraph({BriteModel::WAXMAN, 3000, 1, 1000, isClustered});
        std::map<std::pair<int, int>, int> squares;
        int fullest = 0;
        for (const Router& router : graph.Routers())
        {
            const Position at = router.position.value_or(Position{});
            const std::pair square(static_cast<int>(at.x / 100), static_cast<int>(at.y / 100));
            fullest = std::max(fullest, ++squares[square]);
        }
        CDN_CHECK_LE(squares.size(), 100);
        return fullest;
    };
    CDN_CHECK_LT(fullestSquare(false), 60);
    CDN_CHECK_LT(90, fullestSquare(true));
}

CDN_TEST("cdn-brite-generator", "rates follow their distributions")
{
    const auto draw = [](BriteDistribution distribution) {
        BriteSettings settings{BriteModel::BARABASI_ALBERT, 5000};
        settings.bandwidth = {distribution, 1e7, 5e7};
        return DrawBriteGraph(settings);
    };
    CDN_CHECK_EQ(draw(BriteDistribution::CONSTANT).GetLink(77).rate, 1e7);
    CDN_CHECK_NEAR(ShareOfRatesBelow(draw(BriteDistribution::UNIFORM), 2e7), 0.25, 0.02);
    CDN_CHECK_NEAR(ShareOfRatesBelow(draw(BriteDistribution::EXPONENTIAL), 2e7),
                   1 - std::exp(-2.0),
                   0.02);
    const Graph heavy = draw(BriteDistribution::HEAVY_TAILED);
    CDN_CHECK_NEAR(ShareOfRatesBelow(heavy, 2e7),
                   (1 - std::pow(0.5, 1.2)) / (1 - std::pow(0.2, 1.2)),
                   0.02);
    CDN_CHECK(ShareOfRatesBelow(heavy, 1e7) == 0 && ShareOfRatesBelow(heavy, 5e7) == 1);
}

CDN_TEST("cdn-brite-generator",
         "top-down joins domains at the routers asked for, at their own rate")
{
    Random random(10);
    TopDownSettings settings{{BriteModel::BARABASI_ALBERT, 6, 1},
                             {BriteModel::BARABASI_ALBERT, 80, 1}};
    settings.domains.bandwidth.minimum = 4e10;
    for (const uint32_t least : {1, 2})
    {
        settings.leastBorderDegree = least;
        const Graph graph = BuildTopology(GenerateTopDown(settings, random)).graph;
        CDN_CHECK_EQ(graph.LinkCount(), 6 * 80 - 1);
        for (const Link& link : graph.Links())
        {
            const bool crosses = CrossesDomains(graph, link);
            CDN_CHECK_EQ(link.rate, crosses ? 4e10 : 1e9);
            CDN_CHECK(!crosses || graph.Degree(link.from) == least + 1);
        }
    }
}

CDN_TEST("cdn-brite-generator",
         "bottom-up fills every domain, and a walk keeps neighbours together")
{
    Random random(11);
    for (const int sizes : {1, 2, 3, 4})
    {
        for (const bool byWalk : {false, true})
        {
            const BottomUpSettings settings{{BriteModel::WAXMAN, 400},
                                            20,
                                            byWalk,
                                            static_cast<BriteDistribution>(sizes),
                                            {BriteDistribution::CONSTANT, 5e6}};
            const Graph graph = BuildTopology(GenerateBottomUp(settings, random)).graph;
            std::vector<int> members(20);
            for (const Router& router : graph.Routers())
            {
                ++members.at(router.domain.value_or(20));
            }
            const auto [fewest, most] = std::minmax_element(members.begin(), members.end());
            CDN_CHECK(*fewest >= 1 && (*fewest == *most) == (sizes == 1));
            CDN_CHECK_EQ(ShareOfRatesBelow(graph, 1e9) < 0.6, byWalk);
        }
    }
}

CDN_TEST("cdn-brite-generator", "a configuration gives its settings")
{
    LineReader bottomUp = LineReader::FromBytes(
        "conf",
        "BriteConfig\nBeginModel\nName=6\nGrouping=1\nAssignType=3\nNumAS=4\nBWInter=4\n"
        "BWInterMin=2.5\nBWInterMax=-1\nEndModel\n" +
            g_glpBlock);
    const auto settings = std::get<BottomUpSettings>(ReadBriteConfig(bottomUp).model);
    CDN_CHECK(settings.domains == 4 && !settings.groupsByWalk);
    CDN_CHECK_EQ(settings.domainSizes, BriteDistribution::HEAVY_TAILED);
    CDN_CHECK_EQ(settings.betweenDomains.minimum, 2.5e6);
    const BriteSettings& routers = settings.routers;
    CDN_CHECK(routers.model == BriteModel::GLP && routers.routers == 60 && routers.isClustered);
    CDN_CHECK(routers.planeSide == 500 && routers.squareSide == 50 && routers.glpBeta == 0.5);
    CDN_CHECK(routers.glpLinkChance == 0.3 && routers.bandwidth.maximum == 2e7);
    CDN_CHECK_EQ(ReadMapText("BriteConfig\n" + g_glpBlock).graph.RouterCount(), 60);
}

CDN_TEST("cdn-brite-generator", "impossible configurations are refused")
{
    CDN_CHECK_THROWS(ReadMapText("BeginModel\nName = 7\nEndModel\n"), "map:2: this model cannot");
    CDN_CHECK_THROWS(ReadMapText("BeginModel\nName = 2\nEndModel\n"),
                     "map:1: this model needs a value for N");
    CDN_CHECK_THROWS(ReadMapText(g_glpBlock.substr(0, 31)), "may be cut short");
    CDN_CHECK_THROWS(DrawBriteGraph({BriteModel::GLP, 3, 3}), "more routers or domains (N) than");
    CDN_CHECK_THROWS(DrawBriteGraph({BriteModel::GLP, 101, 1, 10}), "fewer points");
    CDN_CHECK_THROWS(DrawBriteGraph({BriteModel::GLP, 4000000, 50, 9999}), "limit");
}

} // namespace ns3::cdn
