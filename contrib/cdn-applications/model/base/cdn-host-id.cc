// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-host-id.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <array>

namespace ns3::cdn
{

namespace
{

constexpr std::array<std::string_view, 5> ROLE_NAMES{"origin",
                                                     "surrogate",
                                                     "redirector",
                                                     "client",
                                                     "distributor"};

} // namespace

std::string
HostId::Name() const
{
    return std::string(ROLE_NAMES.at(static_cast<std::size_t>(role))) + ":" + std::to_string(index);
}

std::optional<HostId>
HostId::Parse(std::string_view name)
{
    const std::size_t colon = name.find(':');
    const auto* const role = std::find(ROLE_NAMES.begin(), ROLE_NAMES.end(), name.substr(0, colon));
    const auto index = ParseUnsigned(name.substr(colon + 1));
    if (role == ROLE_NAMES.end() || !index || *index > UINT32_MAX)
    {
        return std::nullopt;
    }
    return HostId{static_cast<Role>(role - ROLE_NAMES.begin()), static_cast<uint32_t>(*index)};
}

} // namespace ns3::cdn
