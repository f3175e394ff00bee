// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CLIENT_GROUPS_H
#define CDN_CLIENT_GROUPS_H

#include <cstdint>
#include <string>
#include <string_view>

namespace ns3::cdn
{

/// Which of a log's clients always end up in the same group.
enum class ClientGrouping
{
    NETWORK,     ///< An IPv4 /24, an IPv6 /48, or host names that differ only in their first label.
    DOMAIN_NAME, ///< A domain such as example.org or example.co.uk, an IPv4 /16 or an IPv6 /32.
    CLIENT,      ///< Only the same address or name.
};

/// The network or domain of a client, as text.
std::string ClientCluster(std::string_view client, ClientGrouping grouping);

/// A hash of the client's cluster: the same in every run, and whatever else the log holds. A client
/// named "group-7" or "7" is in group 7, modulo the count.
uint32_t GroupOfClient(std::string_view client, ClientGrouping grouping, uint32_t groupCount);

} // namespace ns3::cdn

#endif // CDN_CLIENT_GROUPS_H
