// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_STATISTICS_H
#define CDN_FLOW_STATISTICS_H

#include <cstdint>

namespace ns3::cdn
{

/// What TCP has done in the flow model.
struct FlowStatistics
{
    uint64_t segments = 0; ///< With data, resent ones included.
    uint64_t resentSegments = 0;
};

} // namespace ns3::cdn

#endif // CDN_FLOW_STATISTICS_H
