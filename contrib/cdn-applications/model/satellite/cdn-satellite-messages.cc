// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-satellite-messages.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <tuple>
#include <unordered_set>

namespace ns3::cdn
{

namespace
{

/// Removes the first line from the text and gives its words.
std::vector<std::string_view>
TakeLineWords(std::string_view& text)
{
    const size_t end = std::min(text.find('\n'), text.size());
    const std::string_view line = text.substr(0, end);
    text.remove_prefix(std::min(end + 1, text.size()));
    constexpr size_t LONGEST_LINE = 100;
    return line.size() <= LONGEST_LINE ? SplitWords(line) : std::vector<std::string_view>();
}

template <typename Number>
bool
ReadBelow(std::string_view word, uint64_t limit, Number& number)
{
    const std::optional<uint64_t> value = ParseUnsigned(word);
    number = static_cast<Number>(value.value_or(0));
    return value && *value < limit;
}

constexpr uint64_t BEYOND_16_BITS = uint64_t{1} << 16;
constexpr uint64_t BEYOND_32_BITS = uint64_t{1} << 32;

} // namespace

std::string
FormatProfile(const ProfileMessage& profile)
{
    std::string text = std::to_string(profile.period) + ' ' + FormatNumber(profile.quality) + '\n';
    for (const Interest& interest : profile.interests)
    {
        text += std::to_string(interest.object) + ' ' + std::to_string(interest.weight) + '\n';
    }
    return text;
}

std::optional<ProfileMessage>
ParseProfile(std::string_view text, const Catalogue& catalogue)
{
    ProfileMessage profile;
    const std::vector<std::string_view> head = TakeLineWords(text);
    if (head.size() != 2 || !ReadBelow(head[0], BEYOND_32_BITS, profile.period))
    {
        return std::nullopt;
    }
    profile.quality = ParseNumber(head[1]).value_or(-1);
    if (profile.quality < 0 || profile.quality > 1)
    {
        return std::nullopt;
    }
    std::unordered_set<ObjectId> seen;
    while (!text.empty())
    {
        const std::vector<std::string_view> words = TakeLineWords(text);
        Interest interest;
        if (words.size() != 2 || !ReadBelow(words[0], catalogue.Count(), interest.object) ||
            !ReadBelow(words[1], BEYOND_32_BITS, interest.weight) || interest.weight == 0 ||
            !seen.insert(interest.object).second)
        {
            return std::nullopt;
        }
        profile.interests.push_back(interest);
    }
    return profile;
}

std::string
FormatManifest(const Manifest& manifest)
{
    std::string text = std::to_string(manifest.symbolBytes) + ' ' +
                       std::to_string(manifest.maxSourceSymbols) + '\n';
    for (const Manifest::Entry& entry : manifest.entries)
    {
        text += std::to_string(entry.object);
        text += entry.sentVersion ? ' ' + std::to_string(*entry.sentVersion) + '\n' : "\n";
    }
    return text;
}

std::optional<Manifest>
ParseManifest(std::string_view text, const Catalogue& catalogue)
{
    Manifest manifest;
    const std::vector<std::string_view> head = TakeLineWords(text);
    if (head.size() != 2 || !ReadBelow(head[0], BEYOND_16_BITS, manifest.symbolBytes) ||
        !ReadBelow(head[1], BEYOND_16_BITS, manifest.maxSourceSymbols))
    {
        return std::nullopt;
    }
    std::unordered_set<ObjectId> seen;
    while (!text.empty())
    {
        const std::vector<std::string_view> words = TakeLineWords(text);
        ObjectId object = 0;
        ObjectVersion version = 0;
        if (words.empty() || words.size() > 2 || !ReadBelow(words[0], catalogue.Count(), object) ||
            (words.size() == 2 && !ReadBelow(words[1], BEYOND_32_BITS, version)) ||
            !seen.insert(object).second ||
            !BlockLayout{catalogue.Size(object), manifest.symbolBytes, manifest.maxSourceSymbols}
                 .IsValid())
        {
            return std::nullopt;
        }
        manifest.entries.push_back(
            {object, words.size() == 2 ? std::optional(version) : std::nullopt});
    }
    return manifest;
}

uint64_t
BlockRepair::CountBytes(const BlockLayout& layout) const
{
    return uint64_t{symbols} * layout.GetSymbolBytes(block, 0);
}

std::string
FormatRepairs(const std::vector<BlockRepair>& repairs)
{
    std::string text;
    for (const BlockRepair& repair : repairs)
    {
        text += std::to_string(repair.object) + ' ' + std::to_string(repair.block) + ' ' +
                std::to_string(repair.symbols) + '\n';
    }
    return text;
}

std::optional<uint64_t>
MeasureRepairs(std::string_view text, const Catalogue& catalogue, BlockLayout coding)
{
    uint64_t bytes = 0;
    std::optional<BlockRepair> previous;
    while (!text.empty())
    {
        const std::vector<std::string_view> words = TakeLineWords(text);
        BlockRepair repair{};
        if (words.size() != 3 || !ReadBelow(words[0], catalogue.Count(), repair.object))
        {
            return std::nullopt;
        }
        coding.objectBytes = catalogue.Size(repair.object);
        if (!coding.IsValid() || !ReadBelow(words[1], coding.CountBlocks(), repair.block) ||
            !ReadBelow(words[2], coding.CountSourceSymbols(repair.block) + 1U, repair.symbols) ||
            (previous &&
             std::tie(repair.object, repair.block) <= std::tie(previous->object, previous->block)))
        {
            return std::nullopt;
        }
        bytes += repair.CountBytes(coding);
        previous = repair;
    }
    return bytes;
}

std::optional<ObjectId>
ParseMiss(std::string_view text, const Catalogue& catalogue)
{
    ObjectId object = 0;
    return ReadBelow(Trim(text), catalogue.Count(), object) ? std::optional(object) : std::nullopt;
}

} // namespace ns3::cdn
