// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_GRAPH_FILE_H
#define CDN_GRAPH_FILE_H

#include "ns3/cdn-gml.h"

// The formats that can hold either a site or a topology. Each reader gives the entries that
// ReadGml would: "directed", "node" with an "id", and "edge" with a "source" and a "target".

namespace ns3::cdn
{

using GraphVisitor = std::function<void(const GmlEntry&)>;

/// One flat graph. yEd's labels become the attribute "label".
void ReadGraphMl(LineReader& lines, const GraphVisitor& visit);

/// As networkx and D3 write it. A list under "pos" becomes "x" and "y".
void ReadNodeLinkJson(LineReader& lines, const GraphVisitor& visit);

/// Whether the input is a square of numbers, with or without names along its sides, that is no
/// list of weighted links. Consumes nothing.
bool LooksLikeAdjacencyMatrix(LineReader& lines);

/// An entry other than 0 links its row to its column.
void ReadAdjacencyMatrix(LineReader& lines, const GraphVisitor& visit);

/// The root element of an XML file. A key is a lower-case name without its namespace prefix, and
/// attributes are children with keys such as "@id".
GmlEntry ReadXml(LineReader& lines);

} // namespace ns3::cdn

#endif // CDN_GRAPH_FILE_H
