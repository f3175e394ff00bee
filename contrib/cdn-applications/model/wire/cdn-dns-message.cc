// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-dns-message.h"

#include "cdn-big-endian.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

constexpr uint16_t DNS_RESPONSE = 0x8000;
constexpr uint16_t DNS_OPCODE = 0x7800;
constexpr uint16_t DNS_AUTHORITATIVE = 0x0400;
constexpr uint16_t DNS_CLASS_INTERNET = 1;
constexpr uint16_t DNS_POINTER_TO_QUESTION = 0xc00c;
constexpr std::size_t LONGEST_LABEL = 63;
constexpr std::size_t LONGEST_NAME = 253;

/// Reads labels up to the root or to a compression pointer, which is not followed.
std::optional<std::string>
ReadDomainName(ByteReader& reader)
{
    std::string name;
    while (const auto length = reader.Read<uint8_t>())
    {
        if (length >= 0xc0)
        {
            reader.Take(1);
            break;
        }
        const std::string_view label = reader.Take(length);
        name.append(name.empty() ? "" : ".").append(label);
        if (length > LONGEST_LABEL || name.size() > LONGEST_NAME ||
            label.find('.') != std::string_view::npos)
        {
            return std::nullopt;
        }
    }
    return name;
}

bool
ReadDnsAnswer(ByteReader& reader, DnsMessage& message)
{
    const bool named = ReadDomainName(reader).has_value();
    const auto type = reader.Read<uint16_t>();
    const auto recordClass = reader.Read<uint16_t>();
    const auto ttl = reader.Read<uint32_t>();
    const std::string_view data = reader.Take(reader.Read<uint16_t>());
    if (type == DnsMessage::TYPE_A && recordClass == DNS_CLASS_INTERNET && data.size() == 4)
    {
        message.ttlSeconds = message.addresses.empty() ? ttl : std::min(message.ttlSeconds, ttl);
        message.addresses.push_back(ByteReader(data).Read<uint32_t>());
    }
    return named && !reader.HasOverrun();
}

} // namespace

std::optional<DnsMessage>
DnsMessage::Parse(std::string_view bytes)
{
    ByteReader reader(bytes);
    DnsMessage message;
    message.id = reader.Read<uint16_t>();
    const auto flags = reader.Read<uint16_t>();
    const auto questions = reader.Read<uint16_t>();
    const auto answers = reader.Read<uint16_t>();
    reader.Take(4); // the counts of authority and additional records
    const auto name = ReadDomainName(reader);
    message.type = reader.Read<uint16_t>();
    const auto questionClass = reader.Read<uint16_t>();
    if (!name || questions != 1 || (flags & DNS_OPCODE) != 0 ||
        questionClass != DNS_CLASS_INTERNET || reader.HasOverrun())
    {
        return std::nullopt;
    }
    message.name = *name;
    message.isResponse = (flags & DNS_RESPONSE) != 0;
    message.responseCode = flags & 0xf;
    for (unsigned answer = 0; answer < answers; ++answer)
    {
        if (!ReadDnsAnswer(reader, message))
        {
            return std::nullopt;
        }
    }
    return message;
}

std::string
DnsMessage::Format() const
{
    std::string bytes;
    AppendBigEndian(bytes, id, 2);
    AppendBigEndian(bytes, (isResponse ? DNS_RESPONSE | DNS_AUTHORITATIVE : 0) | responseCode, 2);
    AppendBigEndian(bytes, 1, 2);
    AppendBigEndian(bytes, addresses.size(), 2);
    AppendBigEndian(bytes, 0, 4);
    for (const std::string_view label : Split(name, '.'))
    {
        if (!label.empty())
        {
            AppendBigEndian(bytes, label.size(), 1);
            bytes += label;
        }
    }
    bytes += '\0';
    AppendBigEndian(bytes, type, 2);
    AppendBigEndian(bytes, DNS_CLASS_INTERNET, 2);
    for (const uint32_t address : addresses)
    {
        AppendBigEndian(bytes, DNS_POINTER_TO_QUESTION, 2);
        AppendBigEndian(bytes, TYPE_A, 2);
        AppendBigEndian(bytes, DNS_CLASS_INTERNET, 2);
        AppendBigEndian(bytes, ttlSeconds, 4);
        AppendBigEndian(bytes, 4, 2);
        AppendBigEndian(bytes, address, 4);
    }
    return bytes;
}

} // namespace ns3::cdn
