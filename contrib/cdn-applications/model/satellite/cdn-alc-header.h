// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ALC_HEADER_H
#define CDN_ALC_HEADER_H

#include "ns3/cdn-erasure-code.h"
#include "ns3/header.h"

#include <cstdint>
#include <optional>

namespace ns3
{
class Packet;
}

namespace ns3::cdn
{

/// What an ALC packet says about the one symbol that it carries.
struct AlcSymbol
{
    uint32_t session{0}; ///< the TSI
    uint32_t object{0};  ///< the upper half of the TOI
    uint32_t version{0}; ///< the lower half of the TOI
    BlockLayout layout;
    uint16_t maxSymbols{0}; ///< source and repair, in any block
    uint32_t block{0};
    uint16_t symbol{0};
    bool closesObject{false};
};

/// The LCT header (RFC 5651) and FEC payload id of an ALC packet (RFC 5775) under FEC encoding 129,
/// small systematic blocks (RFC 5445). Every packet has the EXT_FTI extension, so any one of them
/// describes its object.
class AlcHeader : public Header
{
  public:
    static constexpr uint32_t SIZE = 44;

    static TypeId GetTypeId();

    AlcHeader() = default;
    explicit AlcHeader(const AlcSymbol& symbol);

    /// Reads a UDP payload from anyone. Gives nothing unless the header has our field sizes, agrees
    /// with itself and is followed by a symbol of the right length. Unknown extensions are skipped.
    static std::optional<AlcSymbol> Read(const Packet& packet);

    TypeId GetInstanceTypeId() const override;
    uint32_t GetSerializedSize() const override;
    void Serialize(Buffer::Iterator start) const override;
    /// Returns 0 for a malformed header.
    uint32_t Deserialize(Buffer::Iterator start) override;
    void Print(std::ostream& out) const override;

  private:
    bool ReadExtensions(Buffer::Iterator& in, uint32_t bytes);

    AlcSymbol m_symbol;
};

} // namespace ns3::cdn

#endif // CDN_ALC_HEADER_H
