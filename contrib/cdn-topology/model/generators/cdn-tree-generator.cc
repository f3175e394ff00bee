// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-tree-generator.h"

#include "cdn-map-drawing.h"

namespace ns3::cdn
{

NetworkMap
GenerateTree(const TreeSettings& settings)
{
    RequireSetting(settings.levels > 0 && settings.arity > 0,
                   "a tree needs at least one level and an arity of at least 1");
    NetworkMap map;
    map.format = "tree";
    const uint32_t top = settings.routerAboveRoot ? 1 : 0;
    const uint64_t levels = uint64_t{settings.levels} + top;
    uint64_t width = 1;
    uint64_t firstAbove = 0;
    for (uint64_t level = 0; level < levels; ++level)
    {
        const uint32_t children = level <= top ? 1 : settings.arity;
        width *= children;
        const auto first = static_cast<RouterId>(map.routers.size());
        RequireSize(static_cast<double>(first + width), 0);
        for (RouterId i = 0; i < width; ++i)
        {
            const Position position{(i + 0.5) / static_cast<double>(width),
                                    static_cast<double>(levels - 1 - level)};
            const RouterRole role = level + 1 == levels ? RouterRole::STUB : RouterRole::TRANSIT;
            map.routers.push_back({"", position, std::nullopt, role});
            if (level > 0)
            {
                map.links.push_back({static_cast<RouterId>(firstAbove + i / children), first + i});
            }
        }
        firstAbove = first;
    }
    return map;
}

} // namespace ns3::cdn
