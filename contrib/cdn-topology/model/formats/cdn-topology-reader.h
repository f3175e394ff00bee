// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TOPOLOGY_READER_H
#define CDN_TOPOLOGY_READER_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-network-map.h"

#include <string>
#include <vector>

namespace ns3::cdn
{

/// The names of the formats that can be read.
std::vector<std::string> TopologyFormats();

/// The format that the first lines show. Consumes nothing.
std::string RecogniseTopologyFormat(LineReader& lines);

/// Reads a map in the format of that name, or in the one recognised for "auto". A BRITE
/// configuration or a GT-ITM specification is generated, from the stream streams::TOPOLOGY.
/// Throws InputError for a file that is malformed, inconsistent or cut short.
NetworkMap ReadNetworkMap(LineReader& lines, const std::string& format = "auto");

/// ReadNetworkMap() and BuildTopology() in one.
Topology ReadTopology(const std::string& path,
                      const LinkOptions& options = {},
                      const std::string& format = "auto");

} // namespace ns3::cdn

#endif // CDN_TOPOLOGY_READER_H
