// SPDX-License-Identifier: GPL-2.0-only

// GT-ITM's N-level model: a flat graph whose routers are replaced by flat graphs, level by level.

#include "cdn-flat-graph.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// As in GT-ITM, the choice looks only at the links inside the part.
RouterId
ChooseAttachment(const MapDrawing& part, const HierarchySettings& settings, Random& random)
{
    const RouterBlock all{0, part.RouterCount()};
    switch (settings.attachment)
    {
    case Attachment::RANDOM:
        return all.Draw(random);
    case Attachment::SMALLEST_NON_LEAF:
        return part.SmallestDegreeRouter(all, 2);
    case Attachment::SMALLEST_DEGREE:
        return part.SmallestDegreeRouter(all, 0);
    case Attachment::FIRST_BELOW_THRESHOLD:
        break;
    }
    for (RouterId router = 0; router < all.count; ++router)
    {
        if (part.Degree(router) < settings.threshold)
        {
            return router;
        }
    }
    return 0;
}

MapDrawing
ExpandLevel(const MapDrawing& upper,
            const FlatSettings& level,
            const HierarchySettings& settings,
            Random& random)
{
    const std::vector<uint32_t> sizes = VarySizes(upper.RouterCount(), level.routers, random);
    MapDrawing lower;
    std::vector<MapDrawing> parts;
    std::vector<RouterId> firsts;
    uint32_t diameter = 0;
    for (RouterId router = 0; router < upper.RouterCount(); ++router)
    {
        FlatSettings own = level;
        own.routers = sizes[router];
        const MapDrawing& part = parts.emplace_back(DrawConnectedGraph(own, random));
        diameter = std::max(diameter, HopDiameter(part));
        const Position corner = upper.PositionOf(router);
        const RouterId first =
            lower.Append(part, {corner.x * level.scale, corner.y * level.scale}).first;
        firsts.push_back(first);
        for (RouterId i = 0; i < own.routers; ++i)
        {
            lower.Map().routers[first + i].name =
                upper.Map().routers[router].name + "." + std::to_string(i);
        }
    }
    // A link between parts outweighs any way through a part, so routes stay inside where they can.
    for (const MapLink& link : upper.Map().links)
    {
        const RouterId from = ChooseAttachment(parts[link.from], settings, random);
        const RouterId to = ChooseAttachment(parts[link.to], settings, random);
        lower.TryLink(firsts[link.from] + from,
                      firsts[link.to] + to,
                      link.weight.value_or(1) * (diameter + 1));
    }
    return lower;
}

} // namespace

NetworkMap
GenerateHierarchy(const HierarchySettings& settings, Random& random)
{
    RequireSetting(!settings.levels.empty(), "a hierarchy needs at least one level");
    double routers = 1;
    for (const FlatSettings& level : settings.levels)
    {
        CheckFlatSettings(level);
        routers *= level.routers;
    }
    RequireSize(routers, 0);

    MapDrawing drawing = DrawConnectedGraph(settings.levels[0], random);
    for (RouterId router = 0; router < drawing.RouterCount(); ++router)
    {
        drawing.Map().routers[router].name = std::to_string(router);
    }
    for (size_t level = 1; level < settings.levels.size(); ++level)
    {
        drawing = ExpandLevel(drawing, settings.levels[level], settings, random);
    }
    return FinishGtItmMap(std::move(drawing), "hierarchy");
}

} // namespace ns3::cdn
