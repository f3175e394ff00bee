// SPDX-License-Identifier: GPL-2.0-only

// ALC packets, profiles, manifests and repair requests as another application might send them.

#include "ns3/cdn-profile-delivery.h"
#include "ns3/packet.h"

#include <cstdlib>

using namespace ns3::cdn;

namespace
{

void
Require(bool condition)
{
    if (!condition)
    {
        std::abort();
    }
}

void
ReadPacket(const uint8_t* data, size_t size)
{
    // The input is only the head of the packet, so that the fuzzer need not guess a symbol's
    // length.
    for (const uint32_t padding : {0, 100})
    {
        ns3::Packet packet(data, size);
        packet.AddPaddingAtEnd(padding);
        if (const std::optional<AlcSymbol> symbol = AlcHeader::Read(packet))
        {
            ProfileDelivery delivery({{symbol->object, 1}});
            const bool completes =
                delivery.Receive(*symbol) == ProfileDelivery::Arrival::COMPLETING;
            Require(completes == (symbol->layout.objectBytes <= symbol->layout.symbolBytes));
        }
    }
}

void
ReadMessages(std::string_view text)
{
    Catalogue catalogue;
    catalogue.Add("/small", 40);
    catalogue.Add("/large", 2250);
    if (const auto profile = ParseProfile(text, catalogue))
    {
        const auto again = ParseProfile(FormatProfile(*profile), catalogue);
        Require(again && again->interests.size() == profile->interests.size());
    }
    if (const auto manifest = ParseManifest(text, catalogue))
    {
        Require(ParseManifest(FormatManifest(*manifest), catalogue).has_value());
    }
    Require(MeasureRepairs(text, catalogue, {0, 100, 10}).value_or(0) <= 40 + 2300);
    Require(ParseMiss(text, catalogue).value_or(0) < catalogue.Count());
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    ReadPacket(data, size);
    ReadMessages({reinterpret_cast<const char*>(data), size});
    return 0;
}
