// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HOST_ID_H
#define CDN_HOST_ID_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace ns3::cdn
{

enum class Role : uint8_t
{
    ORIGIN,
    SURROGATE,
    REDIRECTOR,
    CLIENT,
    DISTRIBUTOR, ///< of satellite broadcasts
};

/// One application of a CDN.
struct HostId
{
    Role role;
    uint32_t index;

    /// Such as "surrogate:3".
    std::string Name() const;
    /// Reads what Name() writes.
    static std::optional<HostId> Parse(std::string_view name);

    bool operator==(const HostId& other) const
    {
        return role == other.role && index == other.index;
    }
};

} // namespace ns3::cdn

#endif // CDN_HOST_ID_H
