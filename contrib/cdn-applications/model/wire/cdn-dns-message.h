// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DNS_MESSAGE_H
#define CDN_DNS_MESSAGE_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

/// A DNS query or response with one question and IPv4 answers (RFC 1035).
struct DnsMessage
{
    static constexpr uint16_t PORT = 53;
    static constexpr uint16_t TYPE_A = 1;
    static constexpr uint8_t NO_SUCH_NAME = 3;

    /// Gives nothing for a malformed message. Records other than addresses are passed over.
    static std::optional<DnsMessage> Parse(std::string_view bytes);
    std::string Format() const;

    uint16_t id = 0;
    bool isResponse = false;
    uint8_t responseCode = 0;
    std::string name;
    uint16_t type = TYPE_A;
    std::vector<uint32_t> addresses;
    uint32_t ttlSeconds = 0; ///< The least of the answers'.
};

} // namespace ns3::cdn

#endif // CDN_DNS_MESSAGE_H
