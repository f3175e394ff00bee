// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SCENARIO_KEY_H
#define CDN_SCENARIO_KEY_H

#include <functional>
#include <initializer_list>
#include <limits>
#include <map>
#include <string>
#include <vector>

namespace ns3::cdn
{

enum class KeyType
{
    BOOLEAN,
    INTEGER,  ///< not negative
    NUMBER,   ///< finite
    FRACTION, ///< 0.2 or "20%"; from 0 to 1 unless Range() says otherwise
    DURATION, ///< "10ms", or a number of seconds
    SIZE,     ///< "2GB", or a number of bytes
    RATE,     ///< "1Gbps"
    TEXT,     ///< a number or boolean is taken as its text
    FILE,     ///< an input file: it must exist, and its checksum is recorded with the results
};

/// The declaration of one scenario key. A name such as "events[].at" declares the key `at` of
/// the array of tables [[events]].
struct Key
{
    /// `keyDefault` is written as on the command line ("20%", "a,b" for a list). An empty one
    /// leaves the key without a value, and `keyHelp` then says what happens.
    Key(std::string keyName, KeyType keyType, std::string keyDefault, std::string keyHelp);

    /// The value is a list. A single value counts as a list of one.
    Key& List();
    /// Inclusive limits, in seconds, bytes or bit/s where the type has a unit.
    Key& Range(double lowest, double highest = std::numeric_limits<double>::infinity());
    /// Zero and less are refused.
    Key& Positive();
    Key& Choices(std::vector<std::string> allowed);
    /// Words accepted in place of a value of the key's type, such as "auto" or "unlimited".
    /// Compare GetText() with them before calling the typed getter.
    Key& Words(std::vector<std::string> allowed);
    /// `check` throws InputError for a bad value. It sees each item of a list.
    Key& Check(std::function<void(const std::string&)> check);
    /// Setting this key with --set, in a variant or in a sweep discards what the scenario said
    /// about `keys`. A name that ends in `*` stands for every other key that starts so.
    Key& Replaces(std::vector<std::string> keys);

    std::string name;
    KeyType type;
    std::string defaultValue;
    std::string help;
    bool isList{false};
    bool isPositive{false};
    double minimum{-std::numeric_limits<double>::infinity()};
    double maximum{std::numeric_limits<double>::infinity()};
    std::vector<std::string> choices;
    std::vector<std::string> words;
    std::vector<std::string> replaced;
    std::function<void(const std::string&)> validate;
};

/// Declares a program's own keys, which it reads by name:
///
///     const ScenarioKeys g_siteKeys{
///         Key("site.file", KeyType::FILE, "", "A site graph.").Replaces({"site.model"}),
///         Key("site.pages", KeyType::INTEGER, "3000", "Pages to generate.").Range(1, 1e8),
///     };
struct ScenarioKeys
{
    ScenarioKeys(std::initializer_list<Key> keys);
};

/// Every declared key, by name.
const std::map<std::string, Key>& DeclaredKeys();

/// What a key accepts, in words: "integer, 1 to 100".
std::string DescribeValues(const Key& key);

/// The declaration of a key or of an entry's key such as "events[0].at"; null if there is none.
const Key* FindKey(const std::string& name);

/// The number that `text` stands for under a numeric type. Throws InputError.
double ParseKeyNumber(KeyType type, const std::string& text);

/// The items of "a, b, c[x,y]": commas inside brackets do not separate.
std::vector<std::string> SplitList(const std::string& text);

/// Throws InputError unless `text` is a good value, or list item, for `key`.
void CheckKeyValue(const Key& key, const std::string& text);

} // namespace ns3::cdn

#endif // CDN_SCENARIO_KEY_H
