// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HOST_SOCKET_H
#define CDN_HOST_SOCKET_H

#include "cdn-connection-table.h"

#include "ns3/tcp-socket-base.h"

namespace ns3::cdn
{

/// ns-3's TCP as the applications use it under either profile. A listener resets the connections
/// that its host does not know, and all sockets count for GetTcpStatistics().
class HostSocket : public TcpSocketBase
{
  public:
    /// A copy of a socket that has no connection, with its attributes.
    explicit HostSocket(const TcpSocketBase& unused);
    HostSocket(const HostSocket&) = delete;
    ~HostSocket() override;

    /// As Stream::restartsAfterIdle.
    bool restartsAfterIdle = true;

  protected:
    Ptr<TcpSocketBase> Fork() override;
    void DoForwardUp(Ptr<Packet> packet, const Address& from, const Address& to) override;
    void SendEmptyPacket(uint8_t flags) override;
    uint32_t SendDataPacket(SequenceNumber32 sequence, uint32_t most, bool withAck) override;
    void ReTxTimeout() override;

    /// Since data was last sent; zero while any is unacknowledged or waiting.
    Time GetIdleTime() const;

  private:
    Ptr<ConnectionTable> m_table;
    ConnectionTable::Key m_key;
    uint32_t m_unansweredTimeouts = 0;
    Time m_lastSent;
    bool m_followsPause = false; ///< The present flight began on an idle connection.
};

} // namespace ns3::cdn

#endif // CDN_HOST_SOCKET_H
