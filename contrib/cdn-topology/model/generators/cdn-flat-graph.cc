// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flat-graph.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-graph-statistics.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>
#include <unordered_map>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// Every pair of routers costs a random draw.
constexpr uint32_t MOST_FLAT_ROUTERS = 20000;
constexpr double PAIRS_BEFORE_GIVING_UP = 5e7;

double
LinkChance(const FlatSettings& settings, double distance, double diagonal)
{
    switch (settings.method)
    {
    case LinkMethod::PURE_RANDOM:
        return settings.alpha;
    case LinkMethod::EXPONENTIAL:
        return settings.alpha * std::exp(-distance / (diagonal - distance));
    case LinkMethod::LOCALITY:
        return distance <= settings.gamma * diagonal ? settings.alpha : settings.beta;
    case LinkMethod::DOAR_LESLIE:
        return settings.gamma / settings.routers * settings.alpha *
               std::exp(-distance / (settings.beta * diagonal));
    default:
        return settings.alpha * std::exp(-distance / (settings.beta * diagonal));
    }
}

MapDrawing
DrawFlatGraph(const FlatSettings& settings, Random& random)
{
    MapDrawing drawing = ScatterRouters(settings.routers, settings.scale, random);
    const double diagonal = settings.scale * std::sqrt(2.0);
    for (RouterId from = 0; from < settings.routers; ++from)
    {
        for (RouterId to = from + 1; to < settings.routers; ++to)
        {
            const double distance = settings.method == LinkMethod::WAXMAN_RANDOM_DISTANCE
                                        ? random.Uniform(0, diagonal)
                                        : drawing.DistanceBetween(from, to);
            if (random.Chance(LinkChance(settings, distance, diagonal)))
            {
                drawing.TryLink(from, to);
                drawing.Map().links.back().length = distance;
            }
        }
    }
    return drawing;
}

} // namespace

void
CheckFlatSettings(const FlatSettings& settings)
{
    RequireSetting(settings.routers >= 1 && settings.routers <= MOST_FLAT_ROUTERS,
                   "one GT-ITM graph or domain has 1 to " + std::to_string(MOST_FLAT_ROUTERS) +
                       " routers");
    RequireSetting(settings.alpha > 0 && settings.alpha <= 1,
                   "alpha must be above 0 and at most 1");
    RequireSetting(settings.beta >= 0 && settings.gamma >= 0, "beta and gamma cannot be negative");
    const bool isDoarLeslie = settings.method == LinkMethod::DOAR_LESLIE;
    RequireSetting(settings.beta > 0 || (settings.method > LinkMethod::WAXMAN && !isDoarLeslie),
                   "this method needs a positive beta");
    RequireSetting(settings.gamma > 0 || !isDoarLeslie, "this method needs a positive gamma");
}

MapDrawing
DrawConnectedGraph(const FlatSettings& settings, Random& random)
{
    const double pairs = 0.5 * settings.routers * settings.routers;
    const auto draws = static_cast<int>(std::clamp(PAIRS_BEFORE_GIVING_UP / pairs, 3.0, 20000.0));
    for (int draw = 0; draw < draws; ++draw)
    {
        MapDrawing drawing = DrawFlatGraph(settings, random);
        if (FindComponents(drawing.ToGraph()).sizes.size() == 1)
        {
            return drawing;
        }
    }
    throw InputError("none of " + std::to_string(draws) + " random graphs of " +
                     std::to_string(settings.routers) +
                     " routers was connected; raise the chance of a link (alpha), now " +
                     FormatNumber(settings.alpha));
}

std::vector<uint32_t>
VarySizes(uint32_t count, uint32_t mean, Random& random)
{
    constexpr uint32_t MOVES_PER_SIZE = 3;
    std::vector<uint32_t> sizes(count, mean);
    for (uint32_t move = 0; move < MOVES_PER_SIZE * count; ++move)
    {
        if (uint32_t& giver = sizes[random.Index(count)]; giver > 1)
        {
            --giver;
            ++sizes[random.Index(count)];
        }
    }
    return sizes;
}

uint32_t
HopDiameter(const MapDrawing& drawing)
{
    const Graph graph = drawing.ToGraph();
    return MeasureHops(graph, AllRouters(graph)).longest;
}

NetworkMap
FinishGtItmMap(MapDrawing drawing, const std::string& model)
{
    NetworkMap map = std::move(drawing.Map());
    for (MapLink& link : map.links)
    {
        link.length = std::round(link.length.value_or(0));
    }
    map.format = model;
    ApplyGtItmConventions(map);
    return map;
}

NetworkMap
GenerateFlat(const FlatSettings& settings, Random& random)
{
    CheckFlatSettings(settings);
    return FinishGtItmMap(DrawConnectedGraph(settings, random), "flat");
}

double
WaxmanAlphaForDegree(uint32_t routers, double beta, double meanDegree)
{
    // Along each axis, the gap between two uniform points of a unit square has density 2 (1 - gap).
    constexpr int STEPS = 200;
    double meanChance = 0;
    for (int column = 0; column < STEPS; ++column)
    {
        for (int row = 0; row < STEPS; ++row)
        {
            const Position gap{(column + 0.5) / STEPS, (row + 0.5) / STEPS};
            const double share = 4 * (1 - gap.x) * (1 - gap.y) / (STEPS * STEPS);
            meanChance += share * std::exp(-Distance({}, gap) / (beta * std::sqrt(2.0)));
        }
    }
    const double degreeAtOne = meanChance * (routers - 1.0);
    return meanDegree < degreeAtOne ? meanDegree / degreeAtOne : 1;
}

void
ApplyGtItmConventions(NetworkMap& map)
{
    map.secondsPerUnit = GT_ITM_SECONDS_PER_UNIT;
    map.lengthUnit = "unit of length";
    std::unordered_map<std::string, uint32_t> domains;
    for (Router& router : map.routers)
    {
        const std::string& name = router.name;
        if (StartsWith(name, "T:") || StartsWith(name, "S:"))
        {
            router.role = name[0] == 'T' ? RouterRole::TRANSIT : RouterRole::STUB;
        }
        if (const size_t dot = name.rfind('.'); dot != std::string::npos)
        {
            const auto next = static_cast<uint32_t>(domains.size());
            router.domain = domains.emplace(name.substr(0, dot), next).first->second;
        }
    }
}

} // namespace ns3::cdn
