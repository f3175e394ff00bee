// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ATTRIBUTED_MAP_H
#define CDN_ATTRIBUTED_MAP_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-network-map.h"

#include <map>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// A node or an edge of a GraphML or GML file.
struct MapElement
{
    size_t line = 0;
    std::string id; ///< Of a node.
    std::string source;
    std::string target;
    std::map<std::string, std::string> attributes; ///< By lower-case name.
};

/// Makes a map from the attributes that the Internet Topology Zoo uses and those that we write.
NetworkMap BuildAttributedMap(LineReader& lines,
                              const std::vector<MapElement>& nodes,
                              const std::vector<MapElement>& edges);

} // namespace ns3::cdn

#endif // CDN_ATTRIBUTED_MAP_H
