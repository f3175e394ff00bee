// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_APPLICATION_KEYS_H
#define CDN_APPLICATION_KEYS_H

#include <string>

namespace ns3::cdn
{

class CdnHelper;
class Scenario;

/// Hands the scenario's keys for clients, servers and the redirector to a helper that has installed
/// nothing yet.
void ConfigureApplications(const Scenario& scenario, CdnHelper& cdn);

/// The strategy that the [cache] keys describe.
std::string CacheDescription(const Scenario& scenario);

} // namespace ns3::cdn

#endif // CDN_APPLICATION_KEYS_H
