// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-alc-header.h"
#include "ns3/cdn-profile-delivery.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-satellite-messages.h"
#include "ns3/cdn-test.h"
#include "ns3/packet.h"

#include <numeric>

namespace ns3::cdn
{
namespace
{

using AlcBytes = std::vector<uint8_t>;

AlcBytes
WriteAlc(const AlcSymbol& symbol)
{
    Packet packet(symbol.layout.GetSymbolBytes(symbol.block, symbol.symbol));
    packet.AddHeader(AlcHeader(symbol));
    AlcBytes bytes(packet.GetSize());
    packet.CopyData(bytes.data(), packet.GetSize());
    return bytes;
}

std::optional<AlcSymbol>
ReadAlc(const AlcBytes& bytes)
{
    return AlcHeader::Read(Packet(bytes.data(), bytes.size()));
}

CDN_TEST("cdn-satellite-wire", "blocks cover an object exactly, the longer ones first")
{
    // 23 symbols in blocks of at most 10 make blocks of 8, 8 and 7 by RFC 5052.
    const BlockLayout known{2250, 100, 10};
    CDN_CHECK_EQ(known.CountBlocks(), 3);
    CDN_CHECK_EQ(known.CountSourceSymbols(1), 8);
    CDN_CHECK_EQ(known.CountSourceSymbols(2), 7);
    CDN_CHECK_EQ(known.GetSymbolBytes(2, 6), 50);
    CDN_CHECK_EQ(known.GetSymbolBytes(2, 7), 100);

    Random random(1);
    for (int instance = 0; instance < 300; ++instance)
    {
        const BlockLayout layout{1 + random.Index(5000),
                                 static_cast<uint16_t>(1 + random.Index(200)),
                                 static_cast<uint16_t>(1 + random.Index(20))};
        uint64_t bytes = 0;
        for (uint32_t block = 0; block < layout.CountBlocks(); ++block)
        {
            CDN_CHECK_LE(layout.CountSourceSymbols(block), layout.maxSourceSymbols);
            for (uint16_t symbol = 0; symbol < layout.CountSourceSymbols(block); ++symbol)
            {
                bytes += layout.GetSymbolBytes(block, symbol);
            }
        }
        CDN_CHECK_EQ(bytes, layout.objectBytes);
    }
}

CDN_TEST("cdn-satellite-wire", "any k distinct symbols restore a block, and repeats do not count")
{
    Random random(2);
    std::vector<uint16_t> symbols(12);
    std::iota(symbols.begin(), symbols.end(), 0);
    for (int instance = 0; instance < 20; ++instance)
    {
        random.Shuffle(symbols);
        ErasureDecoder decoder({800, 100, 8});
        for (int received = 0; received < 12; ++received)
        {
            CDN_CHECK_EQ(decoder.IsComplete(), received >= 8);
            CDN_CHECK_EQ(decoder.CountMissing(0), std::max(8 - received, 0));
            decoder.Add(0, symbols[received]);
            decoder.Add(0, symbols[received]);
        }
    }
}

CDN_TEST("cdn-satellite-wire", "an ALC packet reads back, with or without unknown extensions")
{
    const AlcSymbol sent{7, 123456, 9, {uint64_t{5} << 32, 1400, 32}, 40, 70000, 35, true};
    AlcBytes bytes = WriteAlc(sent);
    for (const AlcBytes& extension :
         {AlcBytes{}, AlcBytes{200, 1, 2, 3}, AlcBytes{1, 2, 0, 0, 0, 0, 0, 0}})
    {
        bytes.insert(bytes.begin() + 20, extension.begin(), extension.end());
        bytes[2] += extension.size() / 4;
        const std::optional<AlcSymbol> read = ReadAlc(bytes);
        CDN_CHECK(read && WriteAlc(*read) == WriteAlc(sent) && read->layout == sent.layout);
    }
}

CDN_TEST("cdn-satellite-wire",
         "an ALC packet that is cut, padded or at odds with itself is refused")
{
    const AlcBytes good = WriteAlc({1, 2, 3, {250, 100, 2}, 3, 1, 0});
    CDN_CHECK(ReadAlc(good).has_value());
    for (size_t size = 0; size < good.size() + 3; ++size)
    {
        AlcBytes resized = good;
        resized.resize(size);
        CDN_CHECK_EQ(ReadAlc(resized).has_value(), size == good.size());
    }
    // By position: the version, id sizes, header length, codepoint, the extension's type and
    // length, the object's, symbol's and block's lengths, the symbol limit, and the payload id.
    const std::vector<std::pair<size_t, uint8_t>> faults{{0, 0x20},
                                                         {1, 0xa0},
                                                         {2, 4},
                                                         {2, 255},
                                                         {3, 0},
                                                         {20, 65},
                                                         {21, 0},
                                                         {21, 5},
                                                         {27, 0},
                                                         {31, 0},
                                                         {33, 0},
                                                         {34, 1},
                                                         {39, 2},
                                                         {41, 2},
                                                         {43, 3}};
    for (const auto& [position, value] : faults)
    {
        const test::Context context("byte " + std::to_string(position));
        AlcBytes bytes = good;
        bytes[position] = value;
        CDN_CHECK(!ReadAlc(bytes));
    }
}

Catalogue
TwoObjects()
{
    Catalogue catalogue;
    catalogue.Add("/large", 2250);
    catalogue.Add("/small", 40);
    return catalogue;
}

CDN_TEST("cdn-satellite-wire", "profiles and manifests read back, and bad ones are refused")
{
    const Catalogue catalogue = TwoObjects();
    const std::string profile = FormatProfile({3, 0.75, {{1, 5}, {0, 1}}});
    CDN_CHECK_EQ(profile, "3 0.75\n1 5\n0 1\n");
    CDN_CHECK_EQ(FormatProfile(ParseProfile(profile, catalogue).value_or(ProfileMessage())),
                 profile);
    for (const char* bad : {"",
                            "3\n",
                            "3 1.5\n",
                            "3 nan\n",
                            "-1 1\n",
                            "3 1\n2 1\n",
                            "3 1\n0 0\n",
                            "3 1\n0 1\n0 1\n",
                            "3 1\n0\n",
                            "3 1\n0 4294967296\n"})
    {
        const test::Context context(bad);
        CDN_CHECK(!ParseProfile(bad, catalogue));
    }

    const std::string manifest = FormatManifest({100, 10, {{0, 4}, {1, std::nullopt}}});
    CDN_CHECK_EQ(manifest, "100 10\n0 4\n1\n");
    CDN_CHECK_EQ(FormatManifest(ParseManifest(manifest, catalogue).value_or(Manifest())), manifest);
    for (const char* bad :
         {"", "0 10\n0 1\n", "100 256\n0 1\n", "100 10\n2\n", "100 10\n0\n0\n", "100 10\n0 x\n"})
    {
        const test::Context context(bad);
        CDN_CHECK(!ParseManifest(bad, catalogue));
    }
}

CDN_TEST("cdn-satellite-wire", "a repair request cannot ask for more than its blocks hold")
{
    const Catalogue catalogue = TwoObjects();
    const BlockLayout coding{0, 100, 10};
    CDN_CHECK(MeasureRepairs(FormatRepairs({{0, 0, 8}, {0, 2, 1}, {1, 0, 1}}), catalogue, coding) ==
              940U);
    for (const char* bad :
         {"0 0 9\n", "0 3 1\n", "2 0 1\n", "0 0 1\n0 0 1\n", "1 0 1\n0 0 1\n", "0 0\n"})
    {
        const test::Context context(bad);
        CDN_CHECK(!MeasureRepairs(bad, catalogue, coding));
    }
    CDN_CHECK(ParseMiss("1\n", catalogue) == 1U);
    CDN_CHECK(!ParseMiss("2\n", catalogue));
}

CDN_TEST("cdn-satellite-wire", "symbols of two versions never add up to an object")
{
    using Arrival = ProfileDelivery::Arrival;
    ProfileDelivery delivery({{5, 3}, {6, 1}});
    const BlockLayout layout{200, 100, 2};
    CDN_CHECK_EQ(delivery.Receive({1, 4, 0, layout, 3, 0, 0}), Arrival::UNWANTED);
    CDN_CHECK_EQ(delivery.Receive({1, 5, 0, layout, 3, 0, 0}), Arrival::WANTED);
    CDN_CHECK_EQ(delivery.Receive({1, 5, 1, layout, 3, 0, 1}), Arrival::CONFLICTING);
    CDN_CHECK_EQ(delivery.ListLostBlocks({1, 5, 1, layout}).at(0).symbols, 2);
    CDN_CHECK_EQ(delivery.Receive({1, 5, 0, layout, 3, 0, 2}), Arrival::COMPLETING);
    CDN_CHECK(!delivery.AcceptPromise({100, 2, {{4, 0}}}));
    CDN_CHECK(delivery.AcceptPromise({100, 2, {{5, 0}, {6, 0}}}));
    SubscriberReport report;
    delivery.Summarise(report);
    CDN_CHECK(report.promisedCoverage == 1.0 && report.deliveredCoverage == 0.75);
}

} // namespace
} // namespace ns3::cdn
