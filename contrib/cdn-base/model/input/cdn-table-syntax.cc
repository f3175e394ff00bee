// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-table-syntax.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

bool
IsAsciiDigit(char c)
{
    return c >= '0' && c <= '9';
}

/// Moves the text after an opening quote, up to the closing one, from the row to the field.
bool
TakeQuoted(std::string_view& row, std::string& field, bool hasEscapes)
{
    for (auto quote = row.find('"'); quote != std::string_view::npos; quote = row.find('"'))
    {
        field.append(row.substr(0, quote));
        row.remove_prefix(quote + 1);
        if (hasEscapes && EndsWith(field, "\\") && !EndsWith(field, "\\\\") && !row.empty())
        {
            field.back() = '"';
            continue;
        }
        if (!StartsWith(row, "\""))
        {
            return true;
        }
        field += '"';
        row.remove_prefix(1);
    }
    return false;
}

/// Leaves alone a bracket that is only the start of a word, as in [::1]:80.
void
TakeBracketed(std::string_view& row, std::string& field)
{
    constexpr size_t LONGEST_BRACKET = 200;
    const size_t close = row.substr(0, LONGEST_BRACKET).find(']');
    if (close != std::string_view::npos && Trim(row.substr(close + 1, 1)).empty())
    {
        field = row.substr(1, close - 1);
        row.remove_prefix(close + 1);
    }
}

std::optional<std::string>
KnownUnit(std::string_view word)
{
    if (EndsWith(word, "Bps") || EndsWith(word, "B/s"))
    {
        return std::string(word); // the capital is all that tells bytes from bits
    }
    for (const char* unit :
         {"ns",   "us",   "µs",   "ms",  "s",      "min",    "h",      "d",    "B",    "kB",
          "MB",   "GB",   "KiB",  "MiB", "GiB",    "bps",    "kbps",   "Mbps", "Gbps", "bit/s",
          "kb/s", "Mb/s", "Gb/s", "km",  "kbit/s", "Mbit/s", "Gbit/s", "%"})
    {
        if (EqualsIgnoringCase(word, unit))
        {
            return unit;
        }
    }
    constexpr std::pair<const char*, const char*> SPELT_OUT[] = {{"msec", "ms"},
                                                                 {"milliseconds", "ms"},
                                                                 {"sec", "s"},
                                                                 {"seconds", "s"},
                                                                 {"minutes", "min"},
                                                                 {"hours", "h"},
                                                                 {"days", "d"},
                                                                 {"byte", "B"},
                                                                 {"bytes", "B"}};
    for (const auto& [name, unit] : SPELT_OUT)
    {
        if (EqualsIgnoringCase(word, name))
        {
            return unit;
        }
    }
    return std::nullopt;
}

/// Replaces the typographic characters that turn up in numbers and headings.
std::string
WithAsciiMarks(std::string_view field)
{
    constexpr std::pair<std::string_view, char> MARKS[] = {{"\u00a0", ' '},
                                                           {"\u202f", ' '},
                                                           {"\u2212", '-'},
                                                           {"\uff08", '('},
                                                           {"\uff09", ')'}};
    std::string text;
    while (!field.empty())
    {
        const auto* mark = std::find_if(std::begin(MARKS), std::end(MARKS), [&](const auto& known) {
            return field[0] == known.first[0] && StartsWith(field, known.first);
        });
        text += mark == std::end(MARKS) ? field[0] : mark->second;
        field.remove_prefix(mark == std::end(MARKS) ? 1 : mark->first.size());
    }
    return text;
}

/// Whether digits and marks read like 1,234,567, with any one kind of mark.
bool
IsGroupedInThousands(std::string_view whole)
{
    const std::size_t first = whole.find_first_of(",. '");
    if (first == std::string_view::npos)
    {
        return true;
    }
    const auto groups = Split(whole, whole[first]);
    return first >= 1 && first <= 3 && whole[0] != '0' &&
           std::all_of(groups.begin() + 1, groups.end(), [](std::string_view group) {
               return group.size() == 3 && std::all_of(group.begin(), group.end(), IsAsciiDigit);
           });
}

} // namespace

bool
SplitFields(std::string_view row, char separator, std::vector<std::string>& fields)
{
    const std::string_view ends = separator == ' ' ? " \t" : std::string_view(&separator, 1);
    const std::string_view padding = separator == '\t' ? " " : " \t";
    std::size_t count = 0;
    bool closed = true;
    for (bool more = true; more && closed; ++count)
    {
        // The strings of the last row are used again, which spares a long log its allocations.
        fields.resize(std::max(fields.size(), count + 1));
        std::string& field = fields[count];
        field.clear();
        row.remove_prefix(std::min(row.find_first_not_of(padding), row.size()));
        if (StartsWith(row, "\""))
        {
            row.remove_prefix(1);
            closed = TakeQuoted(row, field, separator == ' ');
        }
        else if (separator == ' ' && StartsWith(row, "["))
        {
            TakeBracketed(row, field);
        }
        const std::size_t end = separator == ' ' ? row.find_first_of(ends) : row.find(separator);
        field.append(Trim(row.substr(0, end)));
        more = end != std::string_view::npos;
        row.remove_prefix(more ? end + 1 : row.size());
    }
    fields.resize(count);
    return closed;
}

std::string
BareName(std::string_view name)
{
    std::string bare = ToLower(name);
    const auto isPunctuation = [](char c) {
        return (c & 0x80) == 0 && !IsAsciiDigit(c) && (c < 'a' || c > 'z');
    };
    bare.erase(std::remove_if(bare.begin(), bare.end(), isPunctuation), bare.end());
    return bare;
}

Heading
ParseHeading(std::string_view text)
{
    const std::string plain = WithAsciiMarks(text);
    text = Trim(plain);
    Heading heading{BareName(text), BareName(text), ""};
    const bool bracketed = EndsWith(text, ")") || EndsWith(text, "]");
    const std::size_t cut = text.find_last_of(bracketed ? "([" : " _-");
    if (cut == std::string_view::npos)
    {
        return heading;
    }
    const auto word = Trim(text.substr(cut + 1, text.size() - cut - (bracketed ? 2 : 1)));
    if (const auto unit = KnownUnit(word); unit || bracketed)
    {
        heading.stem = BareName(text.substr(0, cut));
        heading.unit = unit.value_or(std::string(word));
    }
    return heading;
}

std::optional<std::string>
ParseUnitField(std::string_view field)
{
    const Heading heading = ParseHeading(field);
    return heading.stem.empty() && !heading.unit.empty() ? heading.unit : KnownUnit(field);
}

char
EvidentDecimalMark(std::string_view field)
{
    const bool point = WithPlainNumber(field, '.').has_value();
    const bool comma = WithPlainNumber(field, ',').has_value();
    if (point == comma)
    {
        return 0;
    }
    return point ? '.' : ',';
}

std::optional<std::string>
WithPlainNumber(std::string_view field, char decimalMark)
{
    const std::string plain = WithAsciiMarks(field);
    const std::string_view text = plain;
    const std::size_t start = StartsWith(text, "-") || StartsWith(text, "+") ? 1 : 0;
    const std::size_t end = std::min(text.find_first_not_of("0123456789,. '", start), text.size());
    const std::string_view number = Trim(text.substr(start, end - start));
    const std::size_t mark = std::min(number.find(decimalMark), number.size());
    const std::string_view whole = number.substr(0, mark);
    const std::string_view fraction = number.substr(std::min(mark + 1, number.size()));
    if (!IsGroupedInThousands(whole) ||
        !std::all_of(fraction.begin(), fraction.end(), IsAsciiDigit))
    {
        return std::nullopt;
    }
    std::string result(text.substr(0, start));
    std::copy_if(whole.begin(), whole.end(), std::back_inserter(result), IsAsciiDigit);
    return result.append(mark < number.size() ? "." : "").append(fraction).append(text.substr(end));
}

bool
LooksLikeFormula(std::string_view text)
{
    const std::string_view start = Trim(text);
    return (text.find_first_of("\t\r") == 0 || start.find_first_of("=+-@") == 0) &&
           text.size() > 1 && !ParseNumber(text);
}

} // namespace ns3::cdn
