// SPDX-License-Identifier: GPL-2.0-only

// HTTP heads, DNS, ICP and digests as another application might send them. What parses must survive
// being written and read again.

#include "ns3/cdn-digest.h"
#include "ns3/cdn-dns-message.h"
#include "ns3/cdn-http-message.h"
#include "ns3/cdn-icp-message.h"
#include "ns3/cdn-object-fields.h"

#include <cstdlib>

using namespace ns3::cdn;

namespace
{

template <typename Message>
void
CheckRoundTrip(std::string_view bytes)
{
    if (const auto message = Message::Parse(bytes))
    {
        const auto again = Message::Parse(message->Format());
        if (!again || again->Format() != message->Format())
        {
            std::abort();
        }
    }
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    const std::string_view bytes(reinterpret_cast<const char*>(data), size);
    CheckRoundTrip<DnsMessage>(bytes);
    CheckRoundTrip<IcpMessage>(bytes);
    ParseHttpHead(HttpMessage::Kind::REQUEST, bytes);
    ParseHttpHead(HttpMessage::Kind::RESPONSE, bytes);
    ParseEntityTag(bytes);
    ParseMaxAge(bytes);
    if (const auto range = ParseRange(bytes, 1000); range && range->last >= 1000)
    {
        std::abort();
    }
    Catalogue catalogue;
    catalogue.Add("/only", 1);
    if (ParseObjectPath(catalogue, bytes).value_or(0) != 0)
    {
        std::abort();
    }
    if (const auto digest = Digest::Parse(std::string(bytes)))
    {
        digest->MayContain(1);
    }
    return 0;
}
