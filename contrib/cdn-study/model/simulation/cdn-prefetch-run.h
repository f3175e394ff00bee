// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PREFETCH_RUN_H
#define CDN_PREFETCH_RUN_H

namespace ns3::cdn
{

class CdnHelper;
class Recorder;
class Scenario;
struct Inputs;
struct Placement;

/// Subscribes the filled surrogates to what [prefetch] selects, if it names a policy. Subscriptions
/// take the room that the placement left free, and then room from the cache.
void InstallPrefetch(const Scenario& scenario,
                     const Inputs& inputs,
                     const Placement& placement,
                     const CdnHelper& cdn,
                     Recorder& recorder);

} // namespace ns3::cdn

#endif // CDN_PREFETCH_RUN_H
