// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-erasure-code.h"

namespace ns3::cdn
{

namespace
{

/// ALC gives an object's length 48 bits.
constexpr uint64_t MAX_ALC_OBJECT_BYTES = (uint64_t{1} << 48) - 1;

uint64_t
CountPieces(uint64_t whole, uint64_t piece)
{
    return (whole + piece - 1) / piece;
}

} // namespace

bool
BlockLayout::IsValid() const
{
    return objectBytes > 0 && objectBytes <= MAX_ALC_OBJECT_BYTES && symbolBytes > 0 &&
           maxSourceSymbols > 0 && maxSourceSymbols <= MAX_BLOCK_SYMBOLS &&
           CountPieces(objectBytes, uint64_t{symbolBytes} * maxSourceSymbols) <= UINT32_MAX;
}

uint32_t
BlockLayout::CountBlocks() const
{
    return static_cast<uint32_t>(
        CountPieces(objectBytes, uint64_t{symbolBytes} * maxSourceSymbols));
}

uint16_t
BlockLayout::CountSourceSymbols(uint32_t block) const
{
    const uint64_t symbols = CountPieces(objectBytes, symbolBytes);
    const uint32_t blocks = CountBlocks();
    return static_cast<uint16_t>(symbols / blocks + (block < symbols % blocks ? 1 : 0));
}

uint16_t
BlockLayout::GetSymbolBytes(uint32_t block, uint16_t symbol) const
{
    const uint16_t sourceSymbols = CountSourceSymbols(block);
    const bool isShort =
        block + 1 == CountBlocks() && (symbol + 1 == sourceSymbols || sourceSymbols == 1);
    return isShort ? static_cast<uint16_t>((objectBytes - 1) % symbolBytes + 1) : symbolBytes;
}

bool
BlockLayout::operator==(const BlockLayout& other) const
{
    return objectBytes == other.objectBytes && symbolBytes == other.symbolBytes &&
           maxSourceSymbols == other.maxSourceSymbols;
}

ErasureDecoder::ErasureDecoder(const BlockLayout& layout)
    : m_layout(layout)
{
}

void
ErasureDecoder::Add(uint32_t block, uint16_t symbol)
{
    if (CountMissing(block) > 0)
    {
        m_received[block].set(symbol);
        m_restoredBlocks += CountMissing(block) == 0 ? 1 : 0;
    }
}

uint16_t
ErasureDecoder::CountMissing(uint32_t block) const
{
    const auto found = m_received.find(block);
    const size_t received = found == m_received.end() ? 0 : found->second.count();
    return static_cast<uint16_t>(m_layout.CountSourceSymbols(block) - received);
}

bool
ErasureDecoder::IsComplete() const
{
    return m_restoredBlocks == m_layout.CountBlocks();
}

} // namespace ns3::cdn
