// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-alc-sender.h"

#include "ns3/packet.h"
#include "ns3/socket.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr uint32_t IP_AND_UDP_BYTES = 28;

} // namespace

AlcSender::AlcSender(Ptr<Socket> socket, const Settings& settings)
    : m_socket(socket),
      m_settings(settings)
{
    m_socket->ShutdownRecv();
}

AlcSender::~AlcSender()
{
    m_socket->Close();
}

BlockLayout
AlcSender::GetLayout(uint64_t objectBytes) const
{
    return {objectBytes, m_settings.symbolBytes, m_settings.maxSourceSymbols};
}

uint64_t
AlcSender::CountAirBytes(uint64_t objectBytes) const
{
    const BlockLayout layout = GetLayout(objectBytes);
    uint64_t bytes = objectBytes;
    for (uint32_t block = 0; block < layout.CountBlocks(); ++block)
    {
        const uint16_t sourceSymbols = layout.CountSourceSymbols(block);
        const uint64_t symbols = CountSymbols(sourceSymbols);
        bytes += symbols * (IP_AND_UDP_BYTES + AlcHeader::SIZE) +
                 (symbols - sourceSymbols) * layout.GetSymbolBytes(block, sourceSymbols);
    }
    return bytes;
}

Time
AlcSender::GetAirTime(uint64_t objectBytes) const
{
    return Seconds(8 * static_cast<double>(CountAirBytes(objectBytes)) /
                   static_cast<double>(m_settings.rate.GetBitRate()));
}

void
AlcSender::Send(uint32_t session,
                uint32_t object,
                uint32_t version,
                uint64_t objectBytes,
                std::function<void()> onDone)
{
    m_next = {session,
              object,
              version,
              GetLayout(objectBytes),
              CountSymbols(m_settings.maxSourceSymbols)};
    m_onDone = std::move(onDone);
    SendSymbol();
}

uint16_t
AlcSender::CountSymbols(uint16_t sourceSymbols) const
{
    // In binary, 0.07 * 100 is a little above 7.
    constexpr double ROUNDING = 1e-9;
    const double repairSymbols = std::ceil(sourceSymbols * m_settings.redundancy - ROUNDING);
    return static_cast<uint16_t>(
        std::min<double>(sourceSymbols + repairSymbols, MAX_BLOCK_SYMBOLS));
}

void
AlcSender::SendSymbol()
{
    const BlockLayout& layout = m_next.layout;
    const bool endsBlock =
        m_next.symbol + 1 == CountSymbols(layout.CountSourceSymbols(m_next.block));
    m_next.closesObject = endsBlock && m_next.block + 1 == layout.CountBlocks();

    const Ptr<Packet> packet = Create<Packet>(layout.GetSymbolBytes(m_next.block, m_next.symbol));
    packet->AddHeader(AlcHeader(m_next));
    const Time gap = m_settings.rate.CalculateBytesTxTime(packet->GetSize() + IP_AND_UDP_BYTES);
    m_socket->SendTo(packet, 0, m_settings.group);

    if (m_next.closesObject)
    {
        m_pace.Set(gap, std::exchange(m_onDone, nullptr));
        return;
    }
    m_next.block += endsBlock ? 1 : 0;
    m_next.symbol = endsBlock ? 0 : m_next.symbol + 1;
    m_pace.Set(gap, [this] { SendSymbol(); });
}

} // namespace ns3::cdn
