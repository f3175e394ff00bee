// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_FILE_H
#define CDN_PLACEMENT_FILE_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-placement.h"

#include <iosfwd>

namespace ns3::cdn
{

// A placement as CSV, one copy a row. The first line may be left out of a file that is read.
//
//     # ns3-cdn placement 1
//     node,object
//     surrogate:0,/index.html

void WritePlacement(std::ostream& out, const PlacementProblem& problem, const Placement& placement);

/// Throws InputError, with the line, for an unknown node or object, a repeated row, an overfilled
/// store or a later version. With a budget, each store's capacity becomes what it holds.
Placement ReadPlacement(LineReader& lines, const PlacementProblem& problem);

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_FILE_H
