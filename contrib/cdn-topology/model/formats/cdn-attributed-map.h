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

/// A node or an edge with named attributes.
struct MapElement
{
    size_t line = 0;
    std::string id; ///< Of a node.
    std::string source;
    std::string target;
    std::map<std::string, std::string> attributes; ///< By lower-case name.
};

/// Makes a map from the attributes that the Internet Topology Zoo uses and those that we write.
/// With `notesAttributes` it notes which of the edges' attributes it used.
NetworkMap BuildAttributedMap(LineReader& lines,
                              const std::vector<MapElement>& nodes,
                              const std::vector<MapElement>& edges,
                              bool notesAttributes = true);

/// The bit/s in a label such as "OC-48", "2x STM-16", "10GE" or "155 Mbps". Gives nothing for a
/// range, a bound or a choice.
std::optional<double> SpeedInLabel(std::string_view label);

} // namespace ns3::cdn

#endif // CDN_ATTRIBUTED_MAP_H
