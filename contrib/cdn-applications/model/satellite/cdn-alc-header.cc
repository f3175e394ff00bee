// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-alc-header.h"

#include "ns3/packet.h"

#include <ostream>

namespace ns3::cdn
{

namespace
{

constexpr uint32_t LCT_WORD = 4;
constexpr uint8_t LCT_VERSION_AND_CCI = 0x10; // version 1, 32 bits of congestion control
constexpr uint8_t LCT_VERSION_AND_CCI_MASK = 0xfc;
constexpr uint8_t LCT_ID_SIZES = 0xc0; // a TSI of 32 bits and a TOI of 64
constexpr uint8_t LCT_ID_SIZES_MASK = 0xf0;
constexpr uint8_t LCT_CLOSE_OBJECT = 0x01;
constexpr uint32_t LCT_FIXED_BYTES = 20;
constexpr uint8_t LCT_FIRST_ONE_WORD_EXTENSION = 128;
constexpr uint8_t EXT_FTI = 64;
constexpr uint32_t EXT_FTI_BYTES = 16;
constexpr uint8_t FEC_SMALL_BLOCK_SYSTEMATIC = 129;
constexpr uint32_t FEC_PAYLOAD_ID_BYTES = 8;

static_assert(AlcHeader::SIZE == LCT_FIXED_BYTES + EXT_FTI_BYTES + FEC_PAYLOAD_ID_BYTES);

} // namespace

NS_OBJECT_ENSURE_REGISTERED(AlcHeader);

TypeId
AlcHeader::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cdn::AlcHeader")
                            .SetParent<Header>()
                            .SetGroupName("Cdn")
                            .AddConstructor<AlcHeader>();
    return tid;
}

AlcHeader::AlcHeader(const AlcSymbol& symbol)
    : m_symbol(symbol)
{
}

std::optional<AlcSymbol>
AlcHeader::Read(const Packet& packet)
{
    AlcHeader header;
    const uint32_t headerBytes = packet.PeekHeader(header);
    const AlcSymbol& symbol = header.m_symbol;
    if (headerBytes == 0 ||
        packet.GetSize() - headerBytes != symbol.layout.GetSymbolBytes(symbol.block, symbol.symbol))
    {
        return std::nullopt;
    }
    return symbol;
}

TypeId
AlcHeader::GetInstanceTypeId() const
{
    return GetTypeId();
}

uint32_t
AlcHeader::GetSerializedSize() const
{
    return SIZE;
}

void
AlcHeader::Serialize(Buffer::Iterator start) const
{
    start.WriteU8(LCT_VERSION_AND_CCI);
    start.WriteU8(LCT_ID_SIZES | (m_symbol.closesObject ? LCT_CLOSE_OBJECT : 0));
    start.WriteU8((LCT_FIXED_BYTES + EXT_FTI_BYTES) / LCT_WORD);
    start.WriteU8(FEC_SMALL_BLOCK_SYSTEMATIC); // the codepoint
    start.WriteHtonU32(0);                     // no congestion control on a dedicated link
    start.WriteHtonU32(m_symbol.session);
    start.WriteHtonU32(m_symbol.object);
    start.WriteHtonU32(m_symbol.version);

    start.WriteU8(EXT_FTI);
    start.WriteU8(EXT_FTI_BYTES / LCT_WORD);
    start.WriteHtonU16(static_cast<uint16_t>(m_symbol.layout.objectBytes >> 32));
    start.WriteHtonU32(static_cast<uint32_t>(m_symbol.layout.objectBytes));
    start.WriteHtonU16(0); // the FEC instance
    start.WriteHtonU16(m_symbol.layout.symbolBytes);
    start.WriteHtonU16(m_symbol.layout.maxSourceSymbols);
    start.WriteHtonU16(m_symbol.maxSymbols);

    start.WriteHtonU32(m_symbol.block);
    start.WriteHtonU16(m_symbol.layout.CountSourceSymbols(m_symbol.block));
    start.WriteHtonU16(m_symbol.symbol);
}

uint32_t
AlcHeader::Deserialize(Buffer::Iterator start)
{
    const uint32_t available = start.GetRemainingSize();
    if (available < SIZE || (start.ReadU8() & LCT_VERSION_AND_CCI_MASK) != LCT_VERSION_AND_CCI)
    {
        return 0;
    }
    const uint8_t flags = start.ReadU8();
    const uint32_t lctBytes = start.ReadU8() * LCT_WORD;
    if ((flags & LCT_ID_SIZES_MASK) != LCT_ID_SIZES ||
        start.ReadU8() != FEC_SMALL_BLOCK_SYSTEMATIC || lctBytes < LCT_FIXED_BYTES ||
        lctBytes + FEC_PAYLOAD_ID_BYTES > available)
    {
        return 0;
    }
    m_symbol = {};
    m_symbol.closesObject = (flags & LCT_CLOSE_OBJECT) != 0;
    start.Next(LCT_WORD);
    m_symbol.session = start.ReadNtohU32();
    m_symbol.object = start.ReadNtohU32();
    m_symbol.version = start.ReadNtohU32();
    if (!ReadExtensions(start, lctBytes - LCT_FIXED_BYTES) || !m_symbol.layout.IsValid())
    {
        return 0;
    }
    m_symbol.block = start.ReadNtohU32();
    const uint16_t sourceSymbols = start.ReadNtohU16();
    m_symbol.symbol = start.ReadNtohU16();
    const bool isConsistent = m_symbol.block < m_symbol.layout.CountBlocks() &&
                              sourceSymbols == m_symbol.layout.CountSourceSymbols(m_symbol.block) &&
                              m_symbol.symbol < m_symbol.maxSymbols &&
                              m_symbol.maxSymbols <= MAX_BLOCK_SYMBOLS;
    return isConsistent ? lctBytes + FEC_PAYLOAD_ID_BYTES : 0;
}

bool
AlcHeader::ReadExtensions(Buffer::Iterator& in, uint32_t bytes)
{
    while (bytes > 0)
    {
        const uint8_t type = in.ReadU8();
        const uint8_t words = in.ReadU8();
        const uint32_t length = type >= LCT_FIRST_ONE_WORD_EXTENSION ? LCT_WORD : words * LCT_WORD;
        if (length == 0 || length > bytes || (type == EXT_FTI && length != EXT_FTI_BYTES))
        {
            return false;
        }
        bytes -= length;
        if (type != EXT_FTI)
        {
            in.Next(length - 2);
            continue;
        }
        m_symbol.layout.objectBytes = uint64_t{in.ReadNtohU16()} << 32;
        m_symbol.layout.objectBytes |= in.ReadNtohU32();
        in.Next(2);
        m_symbol.layout.symbolBytes = in.ReadNtohU16();
        m_symbol.layout.maxSourceSymbols = in.ReadNtohU16();
        m_symbol.maxSymbols = in.ReadNtohU16();
    }
    return true;
}

void
AlcHeader::Print(std::ostream& out) const
{
    out << "session=" << m_symbol.session << " object=" << m_symbol.object
        << " version=" << m_symbol.version << " block=" << m_symbol.block
        << " symbol=" << m_symbol.symbol;
}

} // namespace ns3::cdn
