// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_QUEUE_DISCS_H
#define CDN_QUEUE_DISCS_H

// What ns-3's queue discs need and its TrafficControlHelper does not give them.

#include "ns3/data-rate.h"
#include "ns3/queue-disc.h"

#include <cstdint>
#include <functional>

namespace ns3::cdn
{

/// One for each flow queue of FqPie or FqCobalt at their default size. More queues share them.
constexpr int64_t STREAMS_PER_QUEUE_DISC = 1024;

/// Fixes the streams of each RED, PIE and COBALT queue at or under `root`, including those that
/// it creates as flows appear. `firstStream` is asked once packets come; -1 leaves them to ns-3.
void AssignQueueDiscStreams(const Ptr<QueueDisc>& root, std::function<int64_t()> firstStream);

/// RED ages its average queue by the packets that the link could have sent while idle. Gives each
/// RED queue at or under `root` this rate, unless its LinkBandwidth differs from ns-3's default.
void TellRedTheRate(const Ptr<QueueDisc>& root, const DataRate& rate);

} // namespace ns3::cdn

#endif
