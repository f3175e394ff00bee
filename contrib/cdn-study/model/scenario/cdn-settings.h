// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SETTINGS_H
#define CDN_SETTINGS_H

#include "cdn-attribute-keys.h"

#include "ns3/cdn-scenario.h"

#include <algorithm>
#include <optional>
#include <type_traits>

namespace ns3::cdn
{

// Typed settings. A key is declared once, in the file that reads it, and is read by its constant:
//
//     const auto SITE_PAGES = CountKey("site.pages", "3000", "Pages to generate.").Range(1, 1e8);
//     const uint64_t pages = scenario[SITE_PAGES];

/// The value of a key that has choices. Comparing it with any other word is a std::logic_error.
struct Choice : std::string
{
    std::size_t Index() const;
    bool operator==(const char* word) const;
    bool operator!=(const char* word) const;

    const Key* key;
};

/// Adds a key to DeclaredKeys().
Key& DeclareKey(const Key& key);
/// The keys that one file declares from `first` to `last`.
std::vector<std::string> KeysBetween(const std::string& first, const std::string& last);

/// A declared key whose value is a T. It stands for its name wherever one is wanted. Key explains
/// the methods that refine the declaration.
template <typename T>
class TypedKey
{
  public:
    explicit TypedKey(Key& key, std::vector<int> meanings = {})
        : m_key(&key),
          m_meanings(std::move(meanings))
    {
    }

    operator const std::string&() const
    {
        return m_key->name;
    }

    T Read(const Scenario& scenario) const
    {
        return ReadAs(scenario, static_cast<T*>(nullptr));
    }

    TypedKey Range(double lowest, double highest = std::numeric_limits<double>::infinity())
    {
        return TypedKey(m_key->Range(lowest, highest));
    }

    TypedKey Positive()
    {
        return TypedKey(m_key->Positive());
    }

    TypedKey Check(std::function<void(const std::string&)> check)
    {
        return TypedKey(m_key->Check(std::move(check)), m_meanings);
    }

    TypedKey Replaces(std::vector<std::string> keys)
    {
        return TypedKey(m_key->Replaces(std::move(keys)), m_meanings);
    }

    auto List()
    {
        return TypedKey<std::vector<decltype(Plain(std::declval<T>()))>>(m_key->List());
    }

    /// A word reads as no value.
    auto Words(std::vector<std::string> words)
    {
        return TypedKey<std::optional<T>>(m_key->Words(std::move(words)));
    }

    TypedKey<Choice> Choices(std::vector<std::string> words)
    {
        return TypedKey<Choice>(m_key->Choices(std::move(words)));
    }

    /// Choices that read as the enumerators which they stand for.
    template <typename Enum>
    TypedKey<Enum> Choices(std::initializer_list<std::pair<const char*, Enum>> choices)
    {
        for (const auto& [word, meaning] : choices)
        {
            m_key->choices.emplace_back(word);
            m_meanings.push_back(static_cast<int>(meaning));
        }
        return TypedKey<Enum>(*m_key, m_meanings);
    }

    /// See BindAttribute().
    TypedKey Sets(TypeId type, const std::string& attribute, AttributeText text = nullptr)
    {
        BindAttribute(*m_key, type, attribute, std::move(text));
        return *this;
    }

    /// See ReserveAttribute().
    TypedKey Reserves(const std::string& attribute)
    {
        ReserveAttribute(*m_key, attribute);
        return *this;
    }

  private:
    template <typename Item>
    static Item Plain(std::optional<Item>);
    template <typename Item>
    static Item Plain(Item);

    template <typename Item>
    Item ReadAs(const Scenario& scenario, Item* /*type*/) const
    {
        if constexpr (std::is_same_v<Item, bool>)
        {
            return scenario.GetBoolean(*this);
        }
        else if constexpr (std::is_arithmetic_v<Item>)
        {
            return static_cast<Item>(scenario.GetNumber(*this));
        }
        else if constexpr (std::is_enum_v<Item>)
        {
            return static_cast<Item>(m_meanings[Choice{scenario.GetText(*this), m_key}.Index()]);
        }
        else
        {
            return Choice{scenario.GetText(*this), m_key};
        }
    }

    template <typename Item>
    std::optional<Item> ReadAs(const Scenario& scenario, std::optional<Item>* /*type*/) const
    {
        const std::string text = scenario.GetText(*this);
        const bool isWord = std::count(m_key->words.begin(), m_key->words.end(), text) > 0;
        return text.empty() || isWord ? std::nullopt
                                      : T(ReadAs(scenario, static_cast<Item*>(nullptr)));
    }

    std::vector<double> ReadAs(const Scenario& scenario, std::vector<double>* /*type*/) const
    {
        return scenario.GetNumbers(*this);
    }

    std::vector<std::string> ReadAs(const Scenario& scenario,
                                    std::vector<std::string>* /*type*/) const
    {
        return scenario.GetList(*this);
    }

    Key* m_key;
    std::vector<int> m_meanings; ///< of the choices
};

/// Declares keys of one type. Without a default, a number reads as an optional, and text as "".
template <typename T>
struct KeyKind
{
    TypedKey<T> operator()(const std::string& name, const char* keyDefault, const char* help) const
    {
        return TypedKey<T>(DeclareKey({name, type, keyDefault, help}));
    }

    auto operator()(const std::string& name, const char* help) const
    {
        using Read = std::conditional_t<std::is_arithmetic_v<T>, std::optional<T>, T>;
        return TypedKey<Read>(DeclareKey({name, type, "", help}));
    }

    /// A key that sets an attribute, and has its default and its help.
    TypedKey<T> operator()(const std::string& name, TypeId owner, const char* attribute) const
    {
        return TypedKey<T>(DeclareKey(KeyOfAttribute(name, type, owner, attribute)))
            .Sets(owner, attribute);
    }

    KeyType type;
};

constexpr KeyKind<bool> FlagKey{KeyType::BOOLEAN};
constexpr KeyKind<uint64_t> CountKey{KeyType::INTEGER};
constexpr KeyKind<uint32_t> SmallCountKey{KeyType::INTEGER}; ///< needs a Range() that fits
constexpr KeyKind<double> NumberKey{KeyType::NUMBER};
constexpr KeyKind<double> FractionKey{KeyType::FRACTION};
constexpr KeyKind<double> DurationKey{KeyType::DURATION}; ///< seconds
constexpr KeyKind<uint64_t> SizeKey{KeyType::SIZE};       ///< bytes
constexpr KeyKind<double> RateKey{KeyType::RATE};         ///< bit/s
constexpr KeyKind<std::string> TextKey{KeyType::TEXT};
constexpr KeyKind<std::string> FileKey{KeyType::FILE};

extern const TypedKey<uint64_t> SEED;
extern const TypedKey<uint64_t> REPLICATION;

} // namespace ns3::cdn

#endif // CDN_SETTINGS_H
