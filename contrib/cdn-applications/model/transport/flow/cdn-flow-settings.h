// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_SETTINGS_H
#define CDN_FLOW_SETTINGS_H

#include <cstdint>

namespace ns3::cdn
{

/// What the flow model takes from ns-3's TCP attributes. Sizes are in bytes, times in nanoseconds.
struct FlowSettings
{
    /// Reads the attributes' defaults. Throws InputError, naming it, for one that only packets
    /// obey.
    static FlowSettings Read();

    bool isLinux;
    uint32_t segmentSize;
    uint32_t firstWindow; ///< In segments.
    uint64_t firstThreshold;
    uint64_t bufferSize; ///< The lesser of the sender's and the receiver's.
    uint32_t synTries;
    uint32_t dataRetries;
    uint32_t segmentsPerAck;
    uint32_t lossThreshold; ///< A segment is lost once so many later ones have arrived: 1 to 3.
    int64_t synTimeout;
    int64_t ackDelay;
    int64_t leastRto;
    int64_t clockTick;
    int64_t firstRtt;
};

} // namespace ns3::cdn

#endif // CDN_FLOW_SETTINGS_H
