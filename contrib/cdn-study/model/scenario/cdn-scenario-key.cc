// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-scenario-key.h"

#include "cdn-settings.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <sys/stat.h>

namespace ns3::cdn
{

namespace
{

std::map<std::string, Key>&
KeyRegistry()
{
    static std::map<std::string, Key> keys;
    return keys;
}

std::vector<std::string>&
KeysInOrder()
{
    static std::vector<std::string> names;
    return names;
}

double
ParsePlainNumber(std::string text, const char* expected)
{
    const std::string written = text;
    text.erase(std::remove(text.begin(), text.end(), '_'), text.end());
    if (const auto number = ParseNumber(Trim(text)))
    {
        return *number;
    }
    const bool hasComma = text.find(',') != std::string::npos;
    throw InputError(Quote(written) + " is not " + expected +
                     (hasComma ? "; write a decimal point, and no thousands separator" : ""));
}

std::string
ShowLimit(KeyType type, double limit)
{
    switch (type)
    {
    case KeyType::DURATION:
        return FormatDuration(limit);
    case KeyType::SIZE:
        return FormatSize(limit);
    case KeyType::RATE:
        return FormatRate(limit);
    default:
        return FormatNumber(limit);
    }
}

std::string
DescribeRange(const Key& key)
{
    const bool hasMaximum = std::isfinite(key.maximum);
    const std::string highest = hasMaximum ? ShowLimit(key.type, key.maximum) : "";
    if (key.isPositive && key.minimum <= 0)
    {
        return hasMaximum ? "above 0 and at most " + highest : "above 0";
    }
    if (std::isfinite(key.minimum))
    {
        const std::string lowest = ShowLimit(key.type, key.minimum);
        return hasMaximum ? lowest + " to " + highest : "at least " + lowest;
    }
    return hasMaximum ? "at most " + highest : "";
}

const char*
TypeName(KeyType type)
{
    switch (type)
    {
    case KeyType::BOOLEAN:
        return "true or false";
    case KeyType::INTEGER:
        return "integer";
    case KeyType::NUMBER:
        return "number";
    case KeyType::FRACTION:
        return "fraction";
    case KeyType::DURATION:
        return "duration";
    case KeyType::SIZE:
        return "size";
    case KeyType::RATE:
        return "rate";
    case KeyType::FILE:
        return "file";
    default:
        return "text";
    }
}

void
CheckInputFile(const std::string& path, bool mayBeFolder)
{
    using FileStatus = struct stat;
    FileStatus status{};
    if (stat(path.c_str(), &status) != 0)
    {
        throw InputError("there is no file " + path);
    }
    if (S_ISDIR(status.st_mode) && !mayBeFolder)
    {
        throw InputError(path + " is a folder, not a file");
    }
}

void
CheckByType(const Key& key, const std::string& text)
{
    if (key.type == KeyType::BOOLEAN)
    {
        if (!EqualsIgnoringCase(text, "true") && !EqualsIgnoringCase(text, "false"))
        {
            throw InputError(Quote(text) + " is not true or false");
        }
    }
    else if (key.type == KeyType::FILE)
    {
        CheckInputFile(text, key.isList); // a folder is a list of files too
    }
    else if (key.type != KeyType::TEXT)
    {
        const double number = ParseKeyNumber(key.type, text);
        if (number < key.minimum || number > key.maximum || (key.isPositive && number <= 0))
        {
            throw InputError(Quote(text) + " is out of range: it must be " + DescribeRange(key));
        }
    }
}

} // namespace

Key::Key(std::string keyName, KeyType keyType, std::string keyDefault, std::string keyHelp)
    : name(std::move(keyName)),
      type(keyType),
      defaultValue(std::move(keyDefault)),
      help(std::move(keyHelp))
{
    if (type == KeyType::FRACTION)
    {
        Range(0, 1);
    }
}

Key&
Key::List()
{
    isList = true;
    return *this;
}

Key&
Key::Range(double lowest, double highest)
{
    minimum = lowest;
    maximum = highest;
    return *this;
}

Key&
Key::Positive()
{
    isPositive = true;
    return *this;
}

Key&
Key::Choices(std::vector<std::string> allowed)
{
    choices = std::move(allowed);
    return *this;
}

Key&
Key::Words(std::vector<std::string> allowed)
{
    words = std::move(allowed);
    return *this;
}

Key&
Key::Check(std::function<void(const std::string&)> check)
{
    validate = std::move(check);
    return *this;
}

Key&
Key::Replaces(std::vector<std::string> keys)
{
    replaced = std::move(keys);
    return *this;
}

Key&
DeclareKey(const Key& key)
{
    const auto [place, isNew] = KeyRegistry().emplace(key.name, key);
    if (!isNew)
    {
        throw std::logic_error("the scenario key " + key.name + " is declared twice");
    }
    KeysInOrder().push_back(key.name);
    return place->second;
}

ScenarioKeys::ScenarioKeys(std::initializer_list<Key> keys)
{
    std::for_each(keys.begin(), keys.end(), DeclareKey);
}

std::vector<std::string>
KeysBetween(const std::string& first, const std::string& last)
{
    const auto start = std::find(KeysInOrder().begin(), KeysInOrder().end(), first);
    return {start, std::find(start, KeysInOrder().end(), last) + 1};
}

std::size_t
Choice::Index() const
{
    return std::find(key->choices.begin(), key->choices.end(), c_str()) - key->choices.begin();
}

bool
Choice::operator==(const char* word) const
{
    if (std::count(key->choices.begin(), key->choices.end(), word) == 0)
    {
        throw std::logic_error(key->name + " has no choice " + word);
    }
    return compare(word) == 0;
}

bool
Choice::operator!=(const char* word) const
{
    return !(*this == word);
}

const std::map<std::string, Key>&
DeclaredKeys()
{
    return KeyRegistry();
}

const Key*
FindKey(const std::string& name)
{
    std::string declared = name;
    const auto open = name.find('[');
    const auto close = name.find_first_not_of("0123456789", open + 1);
    if (open != std::string::npos && close != std::string::npos)
    {
        declared.erase(open + 1, close - open - 1);
    }
    const auto found = KeyRegistry().find(declared);
    return found == KeyRegistry().end() ? nullptr : &found->second;
}

std::string
DescribeValues(const Key& key)
{
    std::string text = key.choices.empty() ? TypeName(key.type) : Join(key.choices, ", ");
    if (const std::string range = DescribeRange(key); !range.empty())
    {
        text += ", " + range;
    }
    if (!key.words.empty())
    {
        text += ", or " + Join(key.words, ", ");
    }
    return key.isList ? "list: " + text : text;
}

double
ParseKeyNumber(KeyType type, const std::string& text)
{
    switch (type)
    {
    case KeyType::DURATION:
        return ParseDuration(text);
    case KeyType::SIZE:
        return static_cast<double>(ParseSize(text));
    case KeyType::RATE:
        return ParseRate(text);
    case KeyType::FRACTION:
        return EndsWith(text, "%")
                   ? ParsePlainNumber(text.substr(0, text.size() - 1), "a percentage") / 100
                   : ParsePlainNumber(text, "a fraction, such as 0.2 or 20%");
    case KeyType::INTEGER: {
        const double number = ParsePlainNumber(text, "a whole number");
        if (number < 0 || number >= 0x1p53 || number != std::floor(number))
        {
            throw InputError(Quote(text) + " is not a whole number from 0 to 2^53");
        }
        return number;
    }
    default:
        return ParsePlainNumber(text, "a number");
    }
}

std::vector<std::string>
SplitList(const std::string& text)
{
    std::vector<std::string> items;
    std::size_t start = 0;
    int depth = 0;
    for (std::size_t i = 0; i <= text.size(); ++i)
    {
        if (i < text.size() && (text[i] != ',' || depth > 0))
        {
            depth += static_cast<int>(text[i] == '[') - static_cast<int>(text[i] == ']');
            continue;
        }
        const std::string_view item = Trim(std::string_view(text).substr(start, i - start));
        if (!item.empty())
        {
            items.emplace_back(item);
        }
        start = i + 1;
    }
    return items;
}

void
CheckKeyValue(const Key& key, const std::string& text)
{
    if (std::find(key.words.begin(), key.words.end(), text) != key.words.end())
    {
        return;
    }
    if (!key.choices.empty() &&
        std::find(key.choices.begin(), key.choices.end(), text) == key.choices.end())
    {
        throw InputError(Quote(text) + " is not one of " + Join(key.choices, ", ") +
                         Suggest(text, key.choices));
    }
    try
    {
        CheckByType(key, text);
    }
    catch (const InputError& error)
    {
        const std::string words = key.words.empty() ? "" : " (or " + Join(key.words, ", ") + ")";
        throw InputError(error.what() + words);
    }
    if (key.validate)
    {
        key.validate(text);
    }
}

} // namespace ns3::cdn
