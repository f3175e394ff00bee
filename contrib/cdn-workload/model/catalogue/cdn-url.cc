// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-url.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <arpa/inet.h>
#include <array>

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

std::string_view
BareHost(std::string_view text)
{
    text = text.substr(0, text.find(','));
    const size_t colon = text.find(':');
    if (colon == std::string_view::npos)
    {
        return text;
    }
    if (text[0] == '[')
    {
        text = text.substr(1, text.find(']') - 1);
    }
    else if (colon == text.rfind(':'))
    {
        return text.substr(0, colon);
    }
    const bool isMapped = EqualsIgnoringCase(text.substr(0, 7), "::ffff:") &&
                          text.find('.') != std::string_view::npos;
    return text.substr(isMapped ? 7 : 0);
}

bool
IsIpAddress(std::string_view text)
{
    std::array<char, INET6_ADDRSTRLEN> terminated{};
    in6_addr address{};
    return text.copy(terminated.data(), terminated.size() - 1) == text.size() &&
           (inet_pton(AF_INET, terminated.data(), &address) == 1 ||
            inet_pton(AF_INET6, terminated.data(), &address) == 1);
}

std::string
UrlOnHost(std::string_view host, std::string_view path)
{
    return ("http://" + ToLower(host)).append(StartsWith(path, "/") ? "" : "/").append(path);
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
