// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ERASURE_CODE_H
#define CDN_ERASURE_CODE_H

#include <bitset>
#include <cstdint>
#include <map>

// A model of a systematic, maximum-distance-separable block code such as Reed-Solomon: any k
// distinct symbols restore a block of k source symbols. Symbols are counted; nothing is encoded.

namespace ns3::cdn
{

/// The most symbols, source and repair, in a block: the limit of Reed-Solomon codes over bytes.
constexpr uint16_t MAX_BLOCK_SYMBOLS = 255;

/// An object cut into blocks of nearly equal length, as in RFC 5052, section 9.1.
struct BlockLayout
{
    uint64_t objectBytes{0};
    uint16_t symbolBytes{0};
    uint16_t maxSourceSymbols{0}; ///< in a block

    /// The other functions require this.
    bool IsValid() const;

    uint32_t CountBlocks() const;
    uint16_t CountSourceSymbols(uint32_t block) const;

    /// Source symbols come first, and only the object's last is short. A repair symbol is as long
    /// as the longest source symbol of its block.
    uint16_t GetSymbolBytes(uint32_t block, uint16_t symbol) const;

    bool operator==(const BlockLayout& other) const;
};

/// What one receiver has of one object. Its memory follows the symbols received.
class ErasureDecoder
{
  public:
    explicit ErasureDecoder(const BlockLayout& layout);

    /// A symbol that it already has changes nothing.
    void Add(uint32_t block, uint16_t symbol);

    /// How many more symbols the block needs.
    uint16_t CountMissing(uint32_t block) const;
    bool IsComplete() const;

  private:
    BlockLayout m_layout;
    std::map<uint32_t, std::bitset<MAX_BLOCK_SYMBOLS>> m_received;
    uint32_t m_restoredBlocks{0};
};

} // namespace ns3::cdn

#endif // CDN_ERASURE_CODE_H
