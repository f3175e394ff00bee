// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TREE_GENERATOR_H
#define CDN_TREE_GENERATOR_H

#include "ns3/cdn-network-map.h"

namespace ns3::cdn
{

struct TreeSettings
{
    uint32_t levels = 3; ///< The root alone is one level.
    uint32_t arity = 2;
    bool routerAboveRoot = false; ///< A place for an origin that is outside the hierarchy.
};

/// A regular tree, numbered from 0 at the top, level by level. Its lowest level is stub routers
/// and the rest transit routers. Throws InputError for settings out of range.
NetworkMap GenerateTree(const TreeSettings& settings);

} // namespace ns3::cdn

#endif // CDN_TREE_GENERATOR_H
