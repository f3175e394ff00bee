// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-http-message.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

constexpr std::string_view VIRTUAL_BODY_TYPE = "application/octet-stream";

std::string_view
ReasonPhrase(unsigned status)
{
    switch (status)
    {
    case 200:
        return "OK";
    case 204:
        return "No Content";
    case 206:
        return "Partial Content";
    case 302:
        return "Found";
    case 304:
        return "Not Modified";
    case 400:
        return "Bad Request";
    case 403:
        return "Forbidden";
    case 404:
        return "Not Found";
    case 410:
        return "Gone";
    case 502:
        return "Bad Gateway";
    case 503:
        return "Service Unavailable";
    case 504:
        return "Gateway Timeout";
    default:
        return "Other";
    }
}

} // namespace

HttpMessage
HttpMessage::Request(std::string method, std::string target)
{
    HttpMessage request;
    request.method = std::move(method);
    request.target = std::move(target);
    return request;
}

HttpMessage
HttpMessage::Response(unsigned status)
{
    HttpMessage response;
    response.status = status;
    return response;
}

HttpMessage&
HttpMessage::Add(std::string_view name, std::string value)
{
    const auto isControl = [](unsigned char c) { return c < 0x20 || c == 0x7f; };
    std::replace_if(value.begin(), value.end(), isControl, ' ');
    fields.emplace_back(name, std::move(value));
    return *this;
}

std::string_view
HttpMessage::Get(std::string_view name) const
{
    for (const auto& [fieldName, value] : fields)
    {
        if (EqualsIgnoringCase(fieldName, name))
        {
            return value;
        }
    }
    return {};
}

HttpMessage&
HttpMessage::SetVirtualBody(uint64_t size)
{
    bodySize = size;
    return Add("Content-Type", std::string(VIRTUAL_BODY_TYPE));
}

HttpMessage&
HttpMessage::SetBody(std::string_view contentType, std::string content)
{
    bodySize = content.size();
    body = std::move(content);
    return Add("Content-Type", std::string(contentType));
}

bool
HttpMessage::HasVirtualBody() const
{
    return Get("Content-Type") == VIRTUAL_BODY_TYPE;
}

std::string
HttpMessage::FormatHead() const
{
    std::string head;
    head.reserve(256);
    if (status == 0)
    {
        head.append(method).append(" ").append(target).append(" HTTP/1.1\r\n");
    }
    else
    {
        head.append("HTTP/1.1 ").append(std::to_string(status)).append(" ");
        head.append(ReasonPhrase(status)).append("\r\n");
    }
    for (const auto& [name, value] : fields)
    {
        head.append(name).append(": ").append(value).append("\r\n");
    }
    if (bodySize > 0 || (status != 0 && status != 204 && status != 304))
    {
        head.append("Content-Length: ").append(std::to_string(bodySize)).append("\r\n");
    }
    return head.append(keepAlive ? "\r\n" : "Connection: close\r\n\r\n");
}

} // namespace ns3::cdn
