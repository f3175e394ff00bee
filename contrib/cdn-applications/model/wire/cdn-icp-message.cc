// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-icp-message.h"

#include "cdn-big-endian.h"

namespace ns3::cdn
{

namespace
{

constexpr uint8_t ICP_VERSION = 2;
constexpr std::size_t ICP_LARGEST = 16384;

/// Options, option data, the sender's address and, in a query, the requester's: all left zero.
std::size_t
UnusedIcpBytes(IcpMessage::Opcode opcode)
{
    return opcode == IcpMessage::Opcode::QUERY ? 16 : 12;
}

} // namespace

std::optional<IcpMessage>
IcpMessage::Parse(std::string_view bytes)
{
    ByteReader reader(bytes);
    IcpMessage message;
    message.opcode = static_cast<Opcode>(reader.Read<uint8_t>());
    const auto version = reader.Read<uint8_t>();
    const auto length = reader.Read<uint16_t>();
    message.requestNumber = reader.Read<uint32_t>();
    reader.Take(UnusedIcpBytes(message.opcode));
    const std::string_view url = reader.Rest();
    if (message.opcode < Opcode::QUERY || message.opcode > Opcode::MISS || version != ICP_VERSION ||
        length != bytes.size() || length > ICP_LARGEST || url.empty() ||
        url.find('\0') != url.size() - 1)
    {
        return std::nullopt;
    }
    message.url = url.substr(0, url.size() - 1);
    message.object = ObjectName::Parse(message.url);
    return message;
}

std::string
IcpMessage::Format() const
{
    const std::size_t unused = UnusedIcpBytes(opcode);
    const std::string text =
        url.empty() && object ? "http://" + std::string(SITE_HOST) + object->Path() : url;
    std::string bytes;
    AppendBigEndian(bytes, static_cast<uint8_t>(opcode), 1);
    AppendBigEndian(bytes, ICP_VERSION, 1);
    AppendBigEndian(bytes, 8 + unused + text.size() + 1, 2);
    AppendBigEndian(bytes, requestNumber, 4);
    return bytes.append(unused, '\0').append(text).append(1, '\0');
}

} // namespace ns3::cdn
