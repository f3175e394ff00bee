// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-client-groups.h"

#include "ns3/cdn-random.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <arpa/inet.h>
#include <array>

namespace ns3::cdn
{

namespace
{

using AddressBytes = std::array<unsigned char, 16>;

std::optional<std::string>
AddressPrefix(const std::string& host, int family, size_t bytes)
{
    AddressBytes address{};
    if (inet_pton(family, host.c_str(), address.data()) != 1)
    {
        return std::nullopt;
    }
    std::fill(address.begin() + bytes, address.end(), 0);
    std::array<char, INET6_ADDRSTRLEN> text{};
    inet_ntop(family, address.data(), text.data(), text.size());
    return text.data() + ("/" + std::to_string(8 * bytes));
}

std::string
NameSuffix(const std::string& host, ClientGrouping grouping)
{
    const auto labels = Split(host, '.');
    if (labels.size() < 3)
    {
        return host;
    }
    // The common second levels under country codes stand in for the whole public suffix list.
    const auto generic = {"ac", "co", "com", "edu", "gov", "ne", "net", "or", "org"};
    const bool underGeneric =
        labels.back().size() == 2 &&
        std::find(generic.begin(), generic.end(), labels[labels.size() - 2]) != generic.end();
    size_t kept = underGeneric ? 3 : 2;
    if (grouping == ClientGrouping::NETWORK)
    {
        kept = std::max(kept, labels.size() - 1);
    }
    return labels[labels.size() - kept].data(); // runs to the end of the host
}

} // namespace

std::string
ClientCluster(std::string_view client, ClientGrouping grouping)
{
    std::string host = ToLower(BareHost(client));
    if (grouping == ClientGrouping::CLIENT)
    {
        return host;
    }
    const bool narrow = grouping == ClientGrouping::NETWORK;
    auto prefix = AddressPrefix(host, AF_INET, narrow ? 3 : 2);
    prefix = prefix ? prefix : AddressPrefix(host, AF_INET6, narrow ? 6 : 4);
    return prefix ? *prefix : NameSuffix(host, grouping);
}

uint32_t
GroupOfClient(std::string_view client, ClientGrouping grouping, uint32_t groupCount)
{
    if (const auto number = ParseUnsigned(client.substr(StartsWith(client, "group-") ? 6 : 0)))
    {
        return static_cast<uint32_t>(*number % groupCount);
    }
    uint64_t hash = 0;
    for (const char c : ClientCluster(client, grouping))
    {
        hash = MixBits(hash ^ static_cast<unsigned char>(c));
    }
    return static_cast<uint32_t>(hash % groupCount);
}

} // namespace ns3::cdn
