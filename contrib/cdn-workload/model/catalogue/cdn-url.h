// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_URL_H
#define CDN_URL_H

#include <string>
#include <string_view>

namespace ns3::cdn
{

struct UrlParts
{
    std::string_view host; ///< Without a port; empty if the URL is only a path.
    std::string_view path; ///< With the query but not the fragment; "/" if there is none.
};

UrlParts SplitUrl(std::string_view url);

/// The address or name in "10.0.0.1:443", "[::1]:443" or the first entry of a forwarded-for list.
std::string_view BareHost(std::string_view text);

/// Whether the text is an IPv4 or IPv6 address and nothing more.
bool IsIpAddress(std::string_view text);

/// The name of an object in a log of several hosts: http://host/path, with the host in lower case.
std::string UrlOnHost(std::string_view host, std::string_view path);

/// The URL with white space, control characters, quotes and backslashes percent-encoded, for
/// formats that have no way to quote them.
std::string UrlAsWord(std::string_view url);

} // namespace ns3::cdn

#endif // CDN_URL_H
