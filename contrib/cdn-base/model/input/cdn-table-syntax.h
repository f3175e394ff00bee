// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TABLE_SYNTAX_H
#define CDN_TABLE_SYNTAX_H

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// How spreadsheets and people spell the fields, headings and numbers of a table.

namespace ns3::cdn
{

/// Splits a row as in RFC 4180, and trims what is not quoted. A space as the separator stands for
/// any run of white space; there, as in logs, [brackets] also enclose a field and \" is a quote.
/// Gives false if a quote is left open.
bool SplitFields(std::string_view row, char separator, std::vector<std::string>& fields);

/// A name in lower case without its spaces and punctuation, for comparing names.
std::string BareName(std::string_view name);

struct Heading
{
    std::string whole; ///< The bare name.
    std::string stem;  ///< The bare name without the unit.
    std::string unit;  ///< As the unit parsers spell it, if it is one of theirs.
};

/// Takes "Delay (ms)", "delay [ms]" or "delay_ms" apart.
Heading ParseHeading(std::string_view text);

/// The unit that a field such as "ms" or "(Mbit/s)" names.
std::optional<std::string> ParseUnitField(std::string_view field);

/// The decimal mark, '.' or ',', if the field's leading number can be read with only one; else 0.
char EvidentDecimalMark(std::string_view field);

/// The field with its leading number free of thousands marks and with a decimal point. Gives
/// nothing if the number cannot have that decimal mark.
std::optional<std::string> WithPlainNumber(std::string_view field, char decimalMark);

/// Whether a spreadsheet would run the text. An apostrophe in front keeps it from that.
bool LooksLikeFormula(std::string_view text);

} // namespace ns3::cdn

#endif // CDN_TABLE_SYNTAX_H
