// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TOPOLOGY_WRITER_H
#define CDN_TOPOLOGY_WRITER_H

#include "ns3/cdn-graph.h"

#include <iosfwd>

namespace ns3::cdn
{

/// Keeps all but the routers' names, which become their numbers, and the policy weights.
void WriteBrite(const Graph& graph, std::ostream& out);

/// GT-ITM's .alt has whole numbers only, so positions and weights are rounded and delays become
/// lengths in units of 0.1 ms. It has no rates, and no domains or roles but those that names tell.
void WriteGtItmAlt(const Graph& graph, std::ostream& out);

/// Keeps all but the routers' countries and populations.
void WriteGraphMl(const Graph& graph, std::ostream& out);

/// For drawing with Graphviz.
void WriteDot(const Graph& graph, std::ostream& out);

} // namespace ns3::cdn

#endif // CDN_TOPOLOGY_WRITER_H
