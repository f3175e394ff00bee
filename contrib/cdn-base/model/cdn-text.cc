// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numeric>

namespace ns3::cdn
{

namespace
{

bool
IsWhiteSpace(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

char
LowerAscii(char c)
{
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
}

template <typename Number>
std::optional<Number>
ParseWhole(std::string_view text)
{
    if (text.size() > 1 && text[0] == '+' && text[1] != '-')
    {
        text.remove_prefix(1);
    }
    Number value{};
    const char* end = text.data() + text.size();
    const auto [stop, error] = std::from_chars(text.data(), end, value);
    if (error != std::errc() || stop != end)
    {
        return std::nullopt;
    }
    return value;
}

std::size_t
EditDistance(std::string_view left, std::string_view right)
{
    std::vector<std::size_t> row(right.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    for (const char c : left)
    {
        std::size_t diagonal = row[0]++;
        for (std::size_t i = 1; i < row.size(); ++i)
        {
            const std::size_t replaced =
                diagonal + (LowerAscii(c) == LowerAscii(right[i - 1]) ? 0 : 1);
            diagonal = row[i];
            row[i] = std::min({replaced, row[i] + 1, row[i - 1] + 1});
        }
    }
    return row.back();
}

std::string
Enclose(std::string_view text, char quote, std::string_view escapedQuote)
{
    std::string result(1, quote);
    for (const char& c : text)
    {
        result += c == quote ? escapedQuote : std::string_view(&c, 1);
    }
    return result + quote;
}

} // namespace

std::string_view
Trim(std::string_view text)
{
    while (!text.empty() && IsWhiteSpace(text.front()))
    {
        text.remove_prefix(1);
    }
    while (!text.empty() && IsWhiteSpace(text.back()))
    {
        text.remove_suffix(1);
    }
    return text;
}

std::string
ToLower(std::string_view text)
{
    std::string result(text);
    std::transform(result.begin(), result.end(), result.begin(), LowerAscii);
    return result;
}

bool
EqualsIgnoringCase(std::string_view left, std::string_view right)
{
    return std::equal(left.begin(), left.end(), right.begin(), right.end(), [](char a, char b) {
        return LowerAscii(a) == LowerAscii(b);
    });
}

bool
StartsWith(std::string_view text, std::string_view prefix)
{
    return text.substr(0, prefix.size()) == prefix;
}

bool
EndsWith(std::string_view text, std::string_view suffix)
{
    return text.size() >= suffix.size() && text.substr(text.size() - suffix.size()) == suffix;
}

std::vector<std::string_view>
Split(std::string_view text, char separator)
{
    std::vector<std::string_view> pieces;
    for (auto end = text.find(separator); end != std::string_view::npos; end = text.find(separator))
    {
        pieces.push_back(text.substr(0, end));
        text.remove_prefix(end + 1);
    }
    pieces.push_back(text);
    return pieces;
}

std::vector<std::string_view>
SplitWords(std::string_view text)
{
    std::vector<std::string_view> words;
    std::size_t start = 0;
    for (std::size_t i = 0; i <= text.size(); ++i)
    {
        if (i == text.size() || IsWhiteSpace(text[i]))
        {
            if (i > start)
            {
                words.push_back(text.substr(start, i - start));
            }
            start = i + 1;
        }
    }
    return words;
}

std::string
Join(const std::vector<std::string>& pieces, std::string_view separator)
{
    std::string result;
    for (std::size_t i = 0; i < pieces.size(); ++i)
    {
        result.append(i > 0 ? separator : "").append(pieces[i]);
    }
    return result;
}

std::optional<int64_t>
ParseInteger(std::string_view text)
{
    return ParseWhole<int64_t>(text);
}

std::optional<uint64_t>
ParseUnsigned(std::string_view text)
{
    return ParseWhole<uint64_t>(text);
}

std::optional<double>
ParseNumber(std::string_view text)
{
    const auto value = ParseWhole<double>(text);
    return value && std::isfinite(*value) ? value : std::nullopt;
}

std::string
FormatNumber(double value)
{
    std::array<char, 32> buffer{};
    const bool whole = std::abs(value) < 1e15 && value == std::floor(value);
    char* const first = buffer.data();
    char* const last = first + buffer.size();
    return {first,
            whole ? std::to_chars(first, last, value, std::chars_format::fixed).ptr
                  : std::to_chars(first, last, value).ptr};
}

std::string
Quote(std::string_view text)
{
    constexpr std::size_t LONGEST = 80;
    constexpr std::string_view HEX = "0123456789abcdef";
    std::size_t length = std::min(text.size(), LONGEST);
    while (length > 0 && length < text.size() && (text[length] & 0xc0) == 0x80)
    {
        --length; // never cut inside a UTF-8 character
    }
    std::string result = "'";
    for (const char c : text.substr(0, length))
    {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < 0x20 || byte == 0x7f)
        {
            result += {'\\', 'x', HEX[byte >> 4], HEX[byte & 0xf]};
        }
        else
        {
            result += c;
        }
    }
    return result + (length < text.size() ? "...'" : "'");
}

std::string
CsvField(std::string_view text)
{
    const bool plain = text.find_first_of(",;\t\"\r\n") == std::string_view::npos &&
                       Trim(text).size() == text.size() && !StartsWith(text, "#");
    return plain ? std::string(text) : Enclose(text, '"', "\"\"");
}

std::string
ShellWord(std::string_view text)
{
    constexpr std::string_view SAFE =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=./:,@";
    const bool plain = !text.empty() && text.find_first_not_of(SAFE) == std::string_view::npos;
    return plain ? std::string(text) : Enclose(text, '\'', "'\\''");
}

std::string
Suggest(std::string_view word, const std::vector<std::string>& candidates)
{
    const std::string* nearest = nullptr;
    std::size_t least = std::max<std::size_t>(2, word.size() / 2) + 1;
    for (const auto& candidate : candidates)
    {
        const std::size_t distance = EditDistance(word, candidate);
        if (distance < least)
        {
            least = distance;
            nearest = &candidate;
        }
    }
    return nearest != nullptr ? "; did you mean " + Quote(*nearest) + "?" : "";
}

} // namespace ns3::cdn
