// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_APPLICATION_KEYS_H
#define CDN_APPLICATION_KEYS_H

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

class CdnHelper;
class Scenario;

/// Hands the scenario's keys for clients, servers and the redirector to a helper that has installed
/// nothing yet.
void ConfigureApplications(const Scenario& scenario, CdnHelper& cdn);

/// Gives the surrogates the pull caches that the [cache] keys describe.
void InstallCaches(const Scenario& scenario,
                   CdnHelper& cdn,
                   const std::vector<uint64_t>& capacities);

} // namespace ns3::cdn

#endif // CDN_APPLICATION_KEYS_H
