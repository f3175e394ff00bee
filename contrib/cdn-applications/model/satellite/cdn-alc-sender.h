// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ALC_SENDER_H
#define CDN_ALC_SENDER_H

#include "ns3/cdn-alarm.h"
#include "ns3/cdn-alc-header.h"
#include "ns3/data-rate.h"
#include "ns3/inet-socket-address.h"

#include <functional>

namespace ns3
{
class Socket;
}

namespace ns3::cdn
{

/// Multicasts one object at a time as paced ALC packets: each block's source symbols, then its
/// repair symbols.
class AlcSender
{
  public:
    struct Settings
    {
        InetSocketAddress group;
        DataRate rate; ///< of IP datagrams
        uint16_t symbolBytes;
        uint16_t maxSourceSymbols;
        double redundancy; ///< repair symbols per source symbol, rounded up in each block
    };

    /// Takes a bound datagram socket, and closes it in the end.
    AlcSender(Ptr<Socket> socket, const Settings& settings);
    AlcSender(const AlcSender&) = delete;
    AlcSender& operator=(const AlcSender&) = delete;
    ~AlcSender();

    BlockLayout GetLayout(uint64_t objectBytes) const;

    /// The IP bytes that an object takes, with its headers and repair symbols.
    uint64_t CountAirBytes(uint64_t objectBytes) const;
    Time GetAirTime(uint64_t objectBytes) const;

    /// `onDone` is called when the last packet has left, and the next object may follow.
    void Send(uint32_t session,
              uint32_t object,
              uint32_t version,
              uint64_t objectBytes,
              std::function<void()> onDone);

  private:
    uint16_t CountSymbols(uint16_t sourceSymbols) const;
    void SendSymbol();

    Ptr<Socket> m_socket;
    Settings m_settings;
    AlcSymbol m_next;
    std::function<void()> m_onDone;
    Alarm m_pace;
};

} // namespace ns3::cdn

#endif // CDN_ALC_SENDER_H
