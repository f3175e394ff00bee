// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HTTP_MESSAGE_H
#define CDN_HTTP_MESSAGE_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3::cdn
{

/// An HTTP/1.1 request or response. A body of type application/octet-stream is virtual: only its
/// size is kept, and zeros are sent. A body of any other type is real.
struct HttpMessage
{
    enum class Kind : uint8_t
    {
        REQUEST,
        RESPONSE,
    };

    static constexpr std::size_t LARGEST_HEAD = 16384;
    static constexpr uint64_t LARGEST_REAL_BODY = uint64_t{64} << 20;

    static HttpMessage Request(std::string method, std::string target);
    static HttpMessage Response(unsigned status);

    /// Adds a field. Control characters in the value become spaces.
    HttpMessage& Add(std::string_view name, std::string value);
    /// The value of the first field of that name; empty if there is none.
    std::string_view Get(std::string_view name) const;

    HttpMessage& SetVirtualBody(uint64_t size);
    HttpMessage& SetBody(std::string_view contentType, std::string content);
    bool HasVirtualBody() const;

    /// The start line and the fields, with Content-Length and Connection, up to the body.
    std::string FormatHead() const;

    std::string method;  ///< Empty in a response.
    std::string target;  ///< Empty in a response.
    unsigned status = 0; ///< 0 in a request.
    std::vector<std::pair<std::string, std::string>> fields;
    bool keepAlive = true;
    uint64_t bodySize = 0;
    std::string body; ///< Empty when the body is virtual.
};

/// Reads a head that ends in its empty line. Gives nothing if it is malformed, or if its body is
/// chunked, has no stated length, or is real and too large.
std::optional<HttpMessage> ParseHttpHead(HttpMessage::Kind kind, std::string_view head);

} // namespace ns3::cdn

#endif // CDN_HTTP_MESSAGE_H
