// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-url.h"

#include <algorithm>

namespace ns3::cdn
{

UrlParts
SplitUrl(std::string_view url)
{
    url = url.substr(0, url.find('#'));
    const size_t scheme = url.find("://");
    if (scheme == std::string_view::npos || url.find('/') < scheme)
    {
        return {{}, url};
    }
    url.remove_prefix(scheme + 3);
    const size_t path = std::min(url.find('/'), url.size());
    const std::string_view authority = url.substr(0, path);
    const size_t port = authority.find_last_of(":]");
    const bool hasPort = port != std::string_view::npos && authority[port] == ':';
    return {hasPort ? authority.substr(0, port) : authority,
            path < url.size() ? url.substr(path) : "/"};
}

std::string
UrlAsWord(std::string_view url)
{
    constexpr std::string_view HEX = "0123456789ABCDEF";
    std::string word;
    for (const char c : url)
    {
        const auto byte = static_cast<unsigned char>(c);
        if (byte <= ' ' || c == '"' || c == '\\')
        {
            word += {'%', HEX[byte >> 4], HEX[byte & 0xf]};
        }
        else
        {
            word += c;
        }
    }
    return word;
}

} // namespace ns3::cdn
