// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-brite-generator.h"

#include "cdn-brite-growth.h"

#include "ns3/cdn-graph-statistics.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr double PARETO_SHAPE = 1.2;

void
CheckBandwidth(const BandwidthSettings& bandwidth)
{
    RequireSetting(bandwidth.minimum > 0 && bandwidth.minimum <= 1e18,
                   "the least bandwidth must be positive, and at most 1e18 bit/s");
    RequireSetting((bandwidth.maximum >= bandwidth.minimum && bandwidth.maximum <= 1e18) ||
                       bandwidth.distribution == BriteDistribution::CONSTANT ||
                       bandwidth.distribution == BriteDistribution::EXPONENTIAL,
                   "the greatest bandwidth must be from the least one to 1e18 bit/s");
}

double
DrawBriteValue(BriteDistribution distribution, double minimum, double maximum, Random& random)
{
    switch (distribution)
    {
    case BriteDistribution::UNIFORM:
        return random.Uniform(minimum, maximum);
    case BriteDistribution::HEAVY_TAILED:
        return minimum * std::pow(random.Uniform(std::pow(minimum / maximum, PARETO_SHAPE), 1),
                                  -1 / PARETO_SHAPE);
    case BriteDistribution::EXPONENTIAL:
        return random.Exponential(minimum);
    case BriteDistribution::CONSTANT:
        break;
    }
    return minimum;
}

NetworkMap
FinishBriteMap(MapDrawing drawing,
               const std::string& model,
               const BandwidthSettings& inside,
               const BandwidthSettings& between,
               Random& random)
{
    CheckBandwidth(inside);
    CheckBandwidth(between);
    NetworkMap map = std::move(drawing.Map());
    map.format = model;
    for (MapLink& link : map.links)
    {
        const bool isInside = map.routers[link.from].domain == map.routers[link.to].domain;
        const auto& [distribution, minimum, maximum] = isInside ? inside : between;
        link.rate = std::max(1.0, DrawBriteValue(distribution, minimum, maximum, random));
        link.delay = link.length.value_or(0) * LIGHT_SECONDS_PER_KM;
    }
    return map;
}

/// The routers in the order in which a depth-first walk with random turns first meets them.
std::vector<RouterId>
WalkOrder(const Graph& graph, Random& random)
{
    std::vector<RouterId> pending = AllRouters(graph);
    random.Shuffle(pending);
    std::vector<bool> isMet(graph.RouterCount());
    std::vector<RouterId> order;
    while (!pending.empty())
    {
        const RouterId router = pending.back();
        pending.pop_back();
        if (isMet[router])
        {
            continue;
        }
        isMet[router] = true;
        order.push_back(router);
        std::vector<RouterId> turns;
        for (const Neighbour& next : graph.Neighbours(router))
        {
            turns.push_back(next.router);
        }
        random.Shuffle(turns);
        pending.insert(pending.end(), turns.begin(), turns.end());
    }
    return order;
}

/// For each domain, the number of routers in it and in those before it. Each has one router, and
/// the rest are shared out in proportion to draws from the distribution.
std::vector<uint32_t>
DomainEnds(const BottomUpSettings& settings, Random& random)
{
    const uint32_t routers = settings.routers.routers;
    std::vector<double> shares(settings.domains);
    for (double& share : shares)
    {
        share = DrawBriteValue(settings.domainSizes, 1, routers, random);
    }
    std::partial_sum(shares.begin(), shares.end(), shares.begin());
    std::vector<uint32_t> ends;
    for (uint32_t domain = 0; domain < settings.domains; ++domain)
    {
        const double shared = shares[domain] / shares.back() * (routers - settings.domains);
        ends.push_back(domain + 1 + static_cast<uint32_t>(std::lround(shared)));
    }
    return ends;
}

} // namespace

NetworkMap
GenerateBrite(const BriteSettings& settings, Random& random)
{
    CheckBriteSettings(settings);
    return FinishBriteMap(GrowBriteGraph(settings, random),
                          "one-level",
                          settings.bandwidth,
                          settings.bandwidth,
                          random);
}

NetworkMap
GenerateTopDown(const TopDownSettings& settings, Random& random)
{
    CheckBriteSettings(settings.domains);
    CheckBriteSettings(settings.routers);
    const double routers = static_cast<double>(settings.domains.routers) * settings.routers.routers;
    RequireSize(routers, routers * settings.routers.linksPerRouter);

    // As in BRITE, the domains lie over one another: each spans the whole plane of its routers.
    const MapDrawing top = GrowBriteGraph(settings.domains, random);
    MapDrawing drawing;
    std::vector<RouterBlock> blocks;
    for (uint32_t domain = 0; domain < top.RouterCount(); ++domain)
    {
        blocks.push_back(drawing.Append(GrowBriteGraph(settings.routers, random)));
        for (RouterId router = blocks.back().first; router < drawing.RouterCount(); ++router)
        {
            drawing.Map().routers[router].domain = domain;
        }
    }
    const auto border = [&](const RouterBlock& block) {
        return settings.leastBorderDegree
                   ? drawing.SmallestDegreeRouter(block, *settings.leastBorderDegree)
                   : block.Draw(random);
    };
    for (const MapLink& link : top.Map().links)
    {
        const RouterId from = border(blocks[link.from]);
        drawing.TryLink(from, border(blocks[link.to]));
    }
    return FinishBriteMap(std::move(drawing),
                          "top-down",
                          settings.routers.bandwidth,
                          settings.domains.bandwidth,
                          random);
}

NetworkMap
GenerateBottomUp(const BottomUpSettings& settings, Random& random)
{
    CheckBriteSettings(settings.routers);
    RequireSetting(settings.domains >= 1 && settings.domains <= settings.routers.routers,
                   "the number of domains (NumAS) must be from 1 to the number of routers");
    MapDrawing drawing = GrowBriteGraph(settings.routers, random);
    std::vector<RouterId> order = WalkOrder(drawing.ToGraph(), random);
    if (!settings.groupsByWalk)
    {
        random.Shuffle(order);
    }
    const std::vector<uint32_t> ends = DomainEnds(settings, random);
    uint32_t domain = 0;
    for (uint32_t place = 0; place < order.size(); ++place)
    {
        domain += place == ends[domain] ? 1 : 0;
        drawing.Map().routers[order[place]].domain = domain;
    }
    return FinishBriteMap(std::move(drawing),
                          "bottom-up",
                          settings.routers.bandwidth,
                          settings.betweenDomains,
                          random);
}

} // namespace ns3::cdn
