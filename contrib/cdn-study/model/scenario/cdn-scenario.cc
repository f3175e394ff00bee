// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-scenario.h"

#include "cdn-attribute-defaults.h"
#include "cdn-settings.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::cdn
{

const TypedKey<uint64_t> SEED =
    CountKey("seed", "1", "Fixes every random choice. It is ns-3's run number.")
        .Range(0, 4294967295.0);
const TypedKey<uint64_t> REPLICATION =
    CountKey("replication",
             "1",
             "Which independent repetition of the seed this is. A sweep counts it up.")
        .Range(1, 500000);

namespace
{

constexpr std::string_view ATTRIBUTE_PREFIX = "ns3.";

const Key&
DeclarationOf(const std::string& name)
{
    const Key* key = FindKey(name);
    if (key == nullptr)
    {
        throw std::logic_error("the scenario key " + name + " is not declared");
    }
    return *key;
}

std::vector<void (*)(const Scenario&, ScenarioErrors&)>&
RegisteredChecks()
{
    static std::vector<void (*)(const Scenario&, ScenarioErrors&)> checks;
    return checks;
}

/// The settings that a key, or a prefix followed by `*`, stands for.
template <typename Settings>
auto
MatchingSettings(Settings& settings, const std::string& pattern)
{
    if (!EndsWith(pattern, "*"))
    {
        return settings.equal_range(pattern);
    }
    std::string prefix = pattern.substr(0, pattern.size() - 1);
    const auto first = settings.lower_bound(prefix);
    prefix += '\xff';
    return std::pair(first, settings.lower_bound(prefix));
}

bool
RestoresDefault(const Setting& setting)
{
    const Key* key = FindKey(setting.key);
    const bool isEntry = EndsWith(setting.key, "]");
    const bool isEmptiedList = key != nullptr && key->isList && !key->defaultValue.empty();
    return setting.items.empty() && !isEntry && !isEmptiedList;
}

/// The keys whose earlier settings are discarded by this one.
std::vector<std::string>
DiscardedBy(const Setting& setting)
{
    if (RestoresDefault(setting))
    {
        return {setting.key, setting.key + "[*"};
    }
    const Key* key = FindKey(setting.key);
    return key == nullptr ? std::vector<std::string>{} : key->replaced;
}

} // namespace

const Setting*
Scenario::Find(const std::string& key) const
{
    std::string name = key;
    if (const auto brackets = key.find("[]"); brackets != std::string::npos && !m_entry.empty())
    {
        name = m_entry + key.substr(brackets + 2);
    }
    if (m_keysRead)
    {
        m_keysRead->insert(name);
    }
    const auto found = m_settings.find(name);
    return found == m_settings.end() ? nullptr : &found->second;
}

bool
Scenario::IsSet(const std::string& key) const
{
    if (!StartsWith(key, ATTRIBUTE_PREFIX))
    {
        DeclarationOf(key);
    }
    return Find(key) != nullptr;
}

bool
Scenario::Has(const std::string& key) const
{
    return !GetList(key).empty();
}

bool
Scenario::GetBoolean(const std::string& key) const
{
    return EqualsIgnoringCase(GetText(key), "true");
}

uint64_t
Scenario::GetInteger(const std::string& key) const
{
    return static_cast<uint64_t>(GetNumber(key));
}

double
Scenario::GetNumber(const std::string& key) const
{
    const std::vector<double> numbers = GetNumbers(key);
    if (numbers.size() != 1)
    {
        throw std::logic_error("the scenario key " + key + " does not hold one number");
    }
    return numbers.front();
}

std::string
Scenario::GetText(const std::string& key) const
{
    return Join(GetList(key), ",");
}

std::vector<std::string>
Scenario::GetList(const std::string& key) const
{
    const Key& declaration = DeclarationOf(key);
    if (const Setting* setting = Find(key))
    {
        return setting->items;
    }
    if (declaration.isList || declaration.defaultValue.empty())
    {
        return SplitList(declaration.defaultValue);
    }
    return {declaration.defaultValue};
}

std::vector<double>
Scenario::GetNumbers(const std::string& key) const
{
    std::vector<double> numbers;
    for (const std::string& item : GetList(key))
    {
        try
        {
            numbers.push_back(ParseKeyNumber(DeclarationOf(key).type, item));
        }
        catch (const InputError& error)
        {
            Fail(key, error.what());
        }
    }
    return numbers;
}

std::vector<Scenario>
Scenario::GetTables(const std::string& name) const
{
    if (m_keysRead)
    {
        m_keysRead->insert(name + "[*");
    }
    std::set<uint64_t> indices;
    const auto [first, last] = MatchingSettings(m_settings, name + "[*");
    for (auto setting = first; setting != last; ++setting)
    {
        indices.insert(std::stoull(setting->first.substr(name.size() + 1)));
    }
    std::vector<Scenario> tables;
    for (const uint64_t index : indices)
    {
        tables.push_back(*this);
        tables.back().m_entry = name + "[" + std::to_string(index) + "]";
    }
    return tables;
}

void
Scenario::Fail(const std::string& key, const std::string& cause) const
{
    throw InputError(Blame(key, cause));
}

std::string
Scenario::Blame(const std::string& key, const std::string& cause) const
{
    if (const Setting* setting = Find(key))
    {
        return setting->place + ": " + setting->key + ": " + cause;
    }
    const auto brackets = key.find("[]");
    if (const Setting* entry = brackets == std::string::npos ? nullptr : Find(m_entry))
    {
        return entry->place + ": " + m_entry + key.substr(brackets + 2) + ": " + cause;
    }
    return key + ": " + cause;
}

void
Scenario::Activate() const
{
    // Only run numbers, not seeds, give ns-3 streams that are independent of each other.
    RngSeedManager::SetRun(GetInteger("seed") + ((GetInteger("replication") - 1) << 32));

    std::map<std::string, std::string> defaults;
    const auto [first, last] = MatchingSettings(m_settings, "ns3.*");
    for (auto setting = first; setting != last; ++setting)
    {
        defaults[setting->first.substr(ATTRIBUTE_PREFIX.size())] = setting->second.items.front();
    }
    ReplaceAttributeDefaults(defaults);
}

void
Scenario::Override(const std::vector<Setting>& settings)
{
    for (const Setting& setting : settings)
    {
        for (const std::string& pattern : DiscardedBy(setting))
        {
            const auto [first, last] = MatchingSettings(m_settings, pattern);
            m_settings.erase(first, last);
        }
    }
    for (const Setting& setting : settings)
    {
        if (RestoresDefault(setting))
        {
            m_settings.erase(setting.key);
        }
        else
        {
            m_settings[setting.key] = setting;
        }
    }
}

const std::map<std::string, Setting>&
Scenario::GetSettings() const
{
    if (m_keysRead)
    {
        m_keysRead->insert("*");
    }
    return m_settings;
}

std::set<std::string>
Scenario::KeysReadBy(const std::function<void(const Scenario&)>& work) const
{
    Scenario watched = *this;
    watched.m_keysRead = std::make_shared<std::set<std::string>>();
    work(watched);
    if (m_keysRead)
    {
        m_keysRead->insert(watched.m_keysRead->begin(), watched.m_keysRead->end());
    }
    return *watched.m_keysRead;
}

bool
Scenario::Agrees(const Scenario& other, const std::set<std::string>& keys) const
{
    return std::all_of(keys.begin(), keys.end(), [&](const std::string& pattern) {
        const auto [first, last] = MatchingSettings(m_settings, pattern);
        const auto [otherFirst, otherLast] = MatchingSettings(other.m_settings, pattern);
        return std::equal(first, last, otherFirst, otherLast, [](const auto& a, const auto& b) {
            return a.first == b.first && a.second.items == b.second.items;
        });
    });
}

void
ScenarioErrors::Add(const Scenario& scenario, const std::string& key, const std::string& cause)
{
    // A refused value leaves its key unset, which is no second mistake.
    std::string name = scenario.Blame(key, "");
    name.erase(0, name.rfind(' ', name.size() - 2) + 1);
    const auto isAboutKey = [&](const std::string& message) {
        return message.find(": " + name) != std::string::npos;
    };
    if (FindKey(key) == nullptr || scenario.IsSet(key) ||
        std::none_of(m_messages.begin(), m_messages.end(), isAboutKey))
    {
        Add(scenario.Blame(key, cause));
    }
}

void
ScenarioErrors::Add(const std::string& message)
{
    if (std::find(m_messages.begin(), m_messages.end(), message) == m_messages.end())
    {
        m_messages.push_back(message);
    }
}

void
ScenarioErrors::ThrowIfAny() const
{
    if (m_messages.size() == 1)
    {
        throw InputError(m_messages.front());
    }
    if (!m_messages.empty())
    {
        throw InputError("the scenario has " + std::to_string(m_messages.size()) + " errors:\n  " +
                         Join(m_messages, "\n  "));
    }
}

ScenarioCheck::ScenarioCheck(void (*check)(const Scenario&, ScenarioErrors&))
{
    RegisteredChecks().push_back(check);
}

void
ScenarioCheck::RunAll(const Scenario& scenario, ScenarioErrors& errors)
{
    for (const auto check : RegisteredChecks())
    {
        try
        {
            check(scenario, errors);
        }
        catch (const InputError& error)
        {
            errors.Add(error.what());
        }
    }
}

} // namespace ns3::cdn
