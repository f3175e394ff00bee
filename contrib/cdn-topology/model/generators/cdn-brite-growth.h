// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BRITE_GROWTH_H
#define CDN_BRITE_GROWTH_H

#include "cdn-map-drawing.h"

#include "ns3/cdn-brite-generator.h"

namespace ns3::cdn
{

/// Throws InputError for a setting out of range, bandwidth aside.
void CheckBriteSettings(const BriteSettings& settings);

/// Places the routers of one level and links them.
MapDrawing GrowBriteGraph(const BriteSettings& settings, Random& random);

} // namespace ns3::cdn

#endif // CDN_BRITE_GROWTH_H
