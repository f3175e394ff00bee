// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-object-fields.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// The number between a prefix and a suffix.
std::optional<uint32_t>
NumberBetween(std::string_view prefix, std::string_view text, std::string_view suffix)
{
    if (!StartsWith(text, prefix) || !EndsWith(text.substr(prefix.size()), suffix))
    {
        return std::nullopt;
    }
    const auto number =
        ParseUnsigned(text.substr(prefix.size(), text.size() - prefix.size() - suffix.size()));
    return number && *number <= UINT32_MAX ? std::optional<uint32_t>(*number) : std::nullopt;
}

bool
IsPathCharacter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') ||
           std::string_view("/-._~").find(c) != std::string_view::npos;
}

} // namespace

std::string
ObjectName::Path() const
{
    constexpr std::size_t SHOWN = 120;
    constexpr std::string_view HEX = "0123456789ABCDEF";
    std::string_view shown = url;
    for (const std::string_view prefix : {"http:", "https:", "/", "/"})
    {
        shown.remove_prefix(StartsWith(shown, prefix) ? prefix.size() : 0);
    }
    std::string path = "/" + std::to_string(id) + "/";
    for (const char c : shown.substr(0, SHOWN))
    {
        if (IsPathCharacter(c))
        {
            path += c;
        }
        else
        {
            path += {'%', HEX[c >> 4 & 0xf], HEX[c & 0xf]};
        }
    }
    return path;
}

std::optional<ObjectName>
ObjectName::Parse(std::string_view path)
{
    constexpr std::string_view SCHEME = "http://";
    if (StartsWith(path, SCHEME))
    {
        path.remove_prefix(std::min(path.find('/', SCHEME.size()), path.size()));
    }
    const auto object = NumberBetween("/", path.substr(0, path.find('/', 1)), "");
    return object ? std::optional(ObjectName{*object}) : std::nullopt;
}

std::string
ObjectPath(const Catalogue& catalogue, ObjectId object)
{
    return NameOf(catalogue, object).Path();
}

std::optional<ObjectId>
ParseObjectPath(const Catalogue& catalogue, std::string_view path)
{
    const auto object = ObjectName::Parse(path);
    return object && object->id < catalogue.Count() ? std::optional(object->id) : std::nullopt;
}

std::string
FormatEntityTag(ObjectVersion version)
{
    return "\"v" + std::to_string(version) + "\"";
}

std::optional<ObjectVersion>
ParseEntityTag(std::string_view tag)
{
    return NumberBetween("\"v", tag, "\"");
}

std::optional<uint32_t>
ParseMaxAge(std::string_view cacheControl)
{
    return NumberBetween("max-age=", cacheControl, "");
}

std::optional<ByteRange>
ParseRange(std::string_view range, uint64_t size)
{
    constexpr std::string_view UNIT = "bytes=";
    if (!StartsWith(range, UNIT))
    {
        return std::nullopt;
    }
    const auto ends = Split(range.substr(UNIT.size()), '-');
    if (ends.size() != 2)
    {
        return std::nullopt;
    }
    const auto first = ParseUnsigned(ends[0]);
    const auto last = ends[1].empty() ? size - 1 : ParseUnsigned(ends[1]);
    if (!first || !last || *first > *last || *first >= size)
    {
        return std::nullopt;
    }
    return ByteRange{*first, std::min(*last, size - 1)};
}

} // namespace ns3::cdn
