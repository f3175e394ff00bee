// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CONNECTION_MODEL_H
#define CDN_CONNECTION_MODEL_H

#include "ns3/cdn-network-types.h"
#include "ns3/cdn-routes.h"
#include "ns3/cdn-tcp-profile.h"

#include <cstdint>
#include <string>

namespace ns3::cdn
{

class Scenario;

/// Of tcp.profile = "ns3". The first window is ns-3's own, but its 536-byte segments and 128 KiB
/// buffers are those of another age.
constexpr TcpSizes NS3_TCP_SIZES{1448, 10, 1 << 20, 1 << 20};

/// Linux shrinks the window of a connection that has been idle for these seconds and a round trip.
constexpr double LINUX_TIMEOUT_MARGIN = 0.2;

/// The way between two hosts, their access links included.
struct HostPath
{
    double roundTrip; ///< seconds
    double rate;      ///< of its slowest link
};

HostPath MeasureHostPath(const Routes& routes,
                         RouterId from,
                         const AccessLink& asker,
                         RouterId to,
                         const AccessLink& server);

/// The fetches that one host makes from another. They come at random.
struct FetchLoad
{
    double perSecond{0};
    double meanBytes{0};
    double roundTrip{0}; ///< seconds
    bool isFromOrigin{false};
};

/// A TCP connection on an idle path without loss.
struct TcpTransfer
{
    /// Whether earlier transfers have opened the connection and its window.
    bool isKept{false};
    uint64_t initialWindow{14480};   ///< bytes
    uint64_t largestWindow{1 << 20}; ///< bytes

    /// The round trips from the wish to fetch `bytes` to their arrival, the handshake included.
    double RoundTrips(uint64_t bytes) const;
};

/// What TCP costs a fetch on an idle network, under a scenario's tcp.profile and [ns3] settings.
class ConnectionModel
{
  public:
    /// \param asker "client" or "surrogate"
    /// \param age the seconds for which the hosts have been running
    ConnectionModel(const Scenario& scenario, const std::string& asker, double age);

    bool IsKept() const;

    /// The round trips of a fetch, if a kept connection is open and its window has grown.
    double RoundTrips(uint64_t bytes) const;
    /// The bits that cross a link for them.
    double WireBits(uint64_t bytes) const;

    // What a kept connection adds to RoundTrips on average, because it has been idle or is young.
    double ColdHandshakes(const FetchLoad& load) const;
    double ColdWindows(const FetchLoad& load, uint64_t bytes) const;

  private:
    TcpTransfer m_transfer;
    double m_segmentSize;
    double m_keptFor; ///< seconds of idleness
    bool m_surrogatesRestart;
    bool m_originsRestart;
};

} // namespace ns3::cdn

#endif // CDN_CONNECTION_MODEL_H
