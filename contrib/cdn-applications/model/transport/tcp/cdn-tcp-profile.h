// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TCP_PROFILE_H
#define CDN_TCP_PROFILE_H

#include <cstdint>

namespace ns3
{
class Node;
}

namespace ns3::cdn
{

/// The attributes of ns3::TcpSocket that decide how many round trips a transfer takes.
struct TcpSizes
{
    uint32_t segment;       ///< bytes
    uint32_t initialWindow; ///< segments
    uint32_t sendBuffer;    ///< bytes
    uint32_t receiveBuffer; ///< bytes
};

/// Linux grows its buffers up to 4 and 32 MiB, and lets a third of the first run empty before it
/// wakes the writer.
constexpr TcpSizes LINUX_TCP_SIZES{1448, 10, 2796202, 32 << 20};

/// Gives TCP the behaviour of Linux where it decides a response time; see doc/validation.md.
///
/// Call it before any node gets its Internet stack. It sets attribute defaults, which you may then
/// change, and which also reach ns-3's own applications. What no attribute can express applies to
/// the sockets of the CDN's applications. Config::Reset() undoes both.
void UseLinuxTcp();
bool UsesLinuxTcp();

/// How often TCP met what ns-3 and Linux treat most differently.
struct TcpStatistics
{
    uint64_t timeouts = 0; ///< Of data and of SYNs, unless the peer never answered again.
    /// Transfers that went beyond the first window at once, on a connection that had been idle for
    /// long enough that Linux would have restarted slowly.
    uint64_t idleReuses = 0;
};

/// Of the CDN's applications on all nodes, until Simulator::Destroy().
TcpStatistics GetTcpStatistics();
/// One node's, for a transport to add to.
TcpStatistics& TcpStatisticsOf(Node& node);

} // namespace ns3::cdn

#endif // CDN_TCP_PROFILE_H
