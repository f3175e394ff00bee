// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLAT_GRAPH_H
#define CDN_FLAT_GRAPH_H

#include "cdn-map-drawing.h"

#include "ns3/cdn-gt-itm-generator.h"

// The building block of GT-ITM's models.

namespace ns3::cdn
{

/// Throws InputError for a setting out of range.
void CheckFlatSettings(const FlatSettings& settings);

/// Draws until the graph is connected.
MapDrawing DrawConnectedGraph(const FlatSettings& settings, Random& random);

/// `count` positive sizes that vary around `mean` and keep its total.
std::vector<uint32_t> VarySizes(uint32_t count, uint32_t mean, Random& random);

uint32_t HopDiameter(const MapDrawing& drawing);

/// The finished map, with whole-numbered lengths as GT-ITM writes them.
NetworkMap FinishGtItmMap(MapDrawing drawing, const std::string& model);

} // namespace ns3::cdn

#endif // CDN_FLAT_GRAPH_H
