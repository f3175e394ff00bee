// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TEXT_H
#define CDN_TEXT_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

/// The text without white space at either end.
std::string_view Trim(std::string_view text);
/// Lowers ASCII letters only.
std::string ToLower(std::string_view text);
bool EqualsIgnoringCase(std::string_view left, std::string_view right);
bool StartsWith(std::string_view text, std::string_view prefix);
bool EndsWith(std::string_view text, std::string_view suffix);

/// The pieces between separators, empty ones included.
std::vector<std::string_view> Split(std::string_view text, char separator);
/// The runs of characters between white space.
std::vector<std::string_view> SplitWords(std::string_view text);
std::string Join(const std::vector<std::string>& pieces, std::string_view separator);

/// These read the whole text as one number, in any locale, or give nothing.
std::optional<int64_t> ParseInteger(std::string_view text);
std::optional<uint64_t> ParseUnsigned(std::string_view text);
/// Refuses infinities and NaN.
std::optional<double> ParseNumber(std::string_view text);
/// The shortest text that reads back as the same number.
std::string FormatNumber(double value);

/// Users' text for a message: in quotes, control characters escaped, cut when long.
std::string Quote(std::string_view text);
/// A CSV field that reads back as the text.
std::string CsvField(std::string_view text);
/// One word of a POSIX shell command that stands for the text.
std::string ShellWord(std::string_view text);

/// "; did you mean 'x'?" for the candidate nearest to a misspelt word, or "" when none is near.
std::string Suggest(std::string_view word, const std::vector<std::string>& candidates);

} // namespace ns3::cdn

#endif // CDN_TEXT_H
