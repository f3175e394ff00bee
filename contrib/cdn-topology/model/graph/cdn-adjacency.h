// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ADJACENCY_H
#define CDN_ADJACENCY_H

#include "ns3/cdn-graph.h"

#include <boost/graph/compressed_sparse_row_graph.hpp>

namespace ns3::cdn
{

/// A Graph as Boost.Graph sees it. A vertex is a RouterId, and each link is two opposite arcs
/// whose bundled property is the Neighbour they lead to.
///
/// This header is slow to compile: include it from .cc files only.
struct Adjacency
{
    using Arcs = boost::compressed_sparse_row_graph<boost::directedS,
                                                    boost::no_property,
                                                    Neighbour,
                                                    boost::no_property,
                                                    RouterId,
                                                    uint32_t>;
    Arcs arcs;
};

} // namespace ns3::cdn

#endif
