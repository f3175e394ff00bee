// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FIDELITY_SUMMARY_H
#define CDN_FIDELITY_SUMMARY_H

#include "cdn-database.h"

namespace ns3::cdn
{

/// "Packet level", "Flow level", or which runs have which; empty if nothing was simulated.
std::string NameLevels(const Database& database);

/// Whether every two checked policies of a point were in the same order at both levels. Nothing
/// without such a pair.
std::optional<bool> IsOrderKept(const Database& database);

/// Sentences on the levels, and on what the checks found.
std::string StateFidelity(const Database& database);

} // namespace ns3::cdn

#endif // CDN_FIDELITY_SUMMARY_H
