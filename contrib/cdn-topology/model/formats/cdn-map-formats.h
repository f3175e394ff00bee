// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_MAP_FORMATS_H
#define CDN_MAP_FORMATS_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-network-map.h"
#include "ns3/cdn-table-reader.h"

// One reader for each format; cdn-topology-reader.cc chooses among them.

namespace ns3::cdn
{

NetworkMap ReadBriteMap(LineReader& lines);
NetworkMap ReadGraphBaseMap(LineReader& lines);
NetworkMap ReadAltMap(LineReader& lines);
NetworkMap ReadEdgeListMap(LineReader& lines);
NetworkMap ReadCaidaMap(LineReader& lines);
NetworkMap ReadInetMap(LineReader& lines);
NetworkMap ReadRocketfuelMap(LineReader& lines);
NetworkMap ReadRocketfuelCchMap(LineReader& lines);
NetworkMap ReadGraphMlMap(LineReader& lines);
NetworkMap ReadGmlMap(LineReader& lines);
NetworkMap ReadNodeLinkMap(LineReader& lines);
NetworkMap ReadAdjacencyMatrixMap(LineReader& lines);
NetworkMap ReadNetworkxMap(LineReader& lines);
NetworkMap ReadSndlibMap(LineReader& lines);
NetworkMap ReadSndlibXmlMap(LineReader& lines);
NetworkMap ReadNdnSimMap(LineReader& lines);
NetworkMap ReadLinkTable(LineReader& lines);
NetworkMap ReadPlaceTable(LineReader& lines);
NetworkMap ReadRoundTrips(LineReader& lines);
NetworkMap GenerateFromBriteConfig(LineReader& lines);
NetworkMap GenerateFromGtItmSpec(LineReader& lines);

bool HasLinkTableHeader(LineReader& lines);
/// Whether the header is that of a table of links with round trips, but no delay, rate or weight.
bool HasPingListHeader(LineReader& lines);
bool HasPlaceTableHeader(LineReader& lines);
bool LooksLikeRoundTrips(LineReader& lines);

/// The columns `from`, `to` and `rtt`.
std::vector<TableColumn> PingColumns();

} // namespace ns3::cdn

#endif // CDN_MAP_FORMATS_H
