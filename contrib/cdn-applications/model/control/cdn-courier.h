// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COURIER_H
#define CDN_COURIER_H

#include "ns3/cdn-server.h"

#include <string>

namespace ns3::cdn
{

/// The back-off stops growing after so many failures, so that a host that returns is reached soon.
constexpr uint32_t MOST_COUNTED_FAILURES = 8;

/// Posts to one host, one message at a time, and tries again until it has been received. What
/// waits outlasts a failure at either end.
class Courier
{
  public:
    /// \param onDelivered takes the bytes of all the HTTP of a delivery
    Courier(InetSocketAddress to, std::string_view path, std::function<void(uint64_t)> onDelivered);

    /// Adds to the body that waits. It leaves with the next Send().
    void Append(const std::string& bytes);
    /// Drops what has not been received, in favour of this.
    void Replace(std::string body);
    void Send();

    /// `host` must stay valid until the next OnUp. Sends what waits.
    void OnUp(const ServerExtension::Host& host);

  private:
    InetSocketAddress m_to;
    std::string_view m_path;
    std::function<void(uint64_t)> m_onDelivered;
    const ServerExtension::Host* m_host = nullptr;
    std::string m_waiting;
    std::size_t m_bytesUnderWay = 0; ///< the start of m_waiting
    bool m_isBusy = false;           ///< with an attempt, or the wait after one
    uint32_t m_failures = 0;
};

} // namespace ns3::cdn

#endif // CDN_COURIER_H
