// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TRACED_LINK_H
#define CDN_TRACED_LINK_H

#include "ns3/cdn-bandwidth-trace.h"
#include "ns3/point-to-point-channel.h"

#include <memory>

namespace ns3::cdn
{

/// A channel on which `sender` takes as long for each packet as the trace says.
Ptr<PointToPointChannel> CreateTracedChannel(const Ptr<PointToPointNetDevice>& sender,
                                             std::shared_ptr<const BandwidthTrace> trace);

} // namespace ns3::cdn

#endif // CDN_TRACED_LINK_H
