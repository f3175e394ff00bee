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

/// The URL with white space, control characters, quotes and backslashes percent-encoded, for
/// formats that have no way to quote them.
std::string UrlAsWord(std::string_view url);

} // namespace ns3::cdn

#endif // CDN_URL_H
