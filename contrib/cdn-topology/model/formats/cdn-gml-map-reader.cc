// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-attributed-map.h"
#include "cdn-map-formats.h"

#include "ns3/cdn-gml.h"

namespace ns3::cdn
{

NetworkMap
ReadGmlMap(LineReader& lines)
{
    std::vector<MapElement> nodes;
    std::vector<MapElement> edges;
    ReadGml(lines, [&](const GmlEntry& entry) {
        if (entry.key != "node" && entry.key != "edge")
        {
            return;
        }
        MapElement& element = (entry.key == "node" ? nodes : edges).emplace_back();
        element.line = entry.line;
        for (const GmlEntry& child : entry.children)
        {
            element.attributes.emplace(child.key, child.text);
        }
        element.id = element.attributes["id"];
        element.source = element.attributes["source"];
        element.target = element.attributes["target"];
    });
    return BuildAttributedMap(lines, nodes, edges);
}

} // namespace ns3::cdn
