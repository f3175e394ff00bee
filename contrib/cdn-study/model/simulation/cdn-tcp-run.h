// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TCP_RUN_H
#define CDN_TCP_RUN_H

#include <cstdint>

namespace ns3::cdn
{

class Recorder;
class Scenario;

/// Sets the attribute defaults of the scenario's TCP profile, and over them those of [ns3].
void ConfigureTcp(const Scenario& scenario);

/// After a run of so many requests, warns where its TCP may have bent the result.
void WarnOfTcp(const Scenario& scenario, uint64_t requests, Recorder& recorder);

} // namespace ns3::cdn

#endif // CDN_TCP_RUN_H
