// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ICP_MESSAGE_H
#define CDN_ICP_MESSAGE_H

#include "ns3/cdn-object-fields.h"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::cdn
{

/// A message of the Internet Cache Protocol, version 2 (RFC 2186).
struct IcpMessage
{
    static constexpr uint16_t PORT = 3130;

    enum class Opcode : uint8_t
    {
        QUERY = 1,
        HIT = 2,
        MISS = 3,
    };

    /// Gives nothing for a malformed message or another opcode.
    static std::optional<IcpMessage> Parse(std::string_view bytes);
    std::string Format() const;

    Opcode opcode = Opcode::QUERY;
    uint32_t requestNumber = 0;
    std::string url;
    std::optional<ObjectName> object = {}; ///< What `url` names. It stands in for an empty one.
};

} // namespace ns3::cdn

#endif // CDN_ICP_MESSAGE_H
