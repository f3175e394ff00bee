// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_GENERATOR_FILES_H
#define CDN_GENERATOR_FILES_H

#include "ns3/cdn-brite-generator.h"
#include "ns3/cdn-gt-itm-generator.h"
#include "ns3/cdn-line-reader.h"

#include <variant>

// The files that tell BRITE and GT-ITM what to generate. ReadTopology() reads and generates in one
// step; these are for changing a setting in between.

namespace ns3::cdn
{

struct BriteConfig
{
    std::variant<BriteSettings, TopDownSettings, BottomUpSettings> model;
    bool isAsLevel = false; ///< Each node of a one-level model is a domain of its own.
};

using GtItmSpec = std::variant<FlatSettings, HierarchySettings, TransitStubSettings>;

BriteConfig ReadBriteConfig(LineReader& lines);

/// The file's number of graphs and its seed are left out.
GtItmSpec ReadGtItmSpec(LineReader& lines);

} // namespace ns3::cdn

#endif // CDN_GENERATOR_FILES_H
