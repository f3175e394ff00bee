// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-attribute-keys.h"

#include "ns3/cdn-text.h"
#include "ns3/nstime.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// Longer times would overflow ns-3's clock when they add up.
constexpr double LONGEST_SETTING_SECONDS = 1e8;

struct Binding
{
    const Key* key;
    TypeId type;
    std::string attribute;
    AttributeText text;
};

struct AttributeKeys
{
    std::vector<Binding> bindings;
    std::map<std::string, std::string> reserved; ///< the key, by the attribute's full name
};

AttributeKeys&
TheAttributeKeys()
{
    static AttributeKeys keys;
    return keys;
}

bool
IsKindOf(TypeId type, TypeId base)
{
    return type == base || type.IsChildOf(base);
}

TypeId::AttributeInformation
AttributeOf(TypeId type, const std::string& attribute)
{
    TypeId::AttributeInformation information;
    type.LookupAttributeByName(attribute, &information);
    return information;
}

std::string
TextOfBinding(const Scenario& scenario, const Binding& binding)
{
    const Key& key = *binding.key;
    if (binding.text || key.type == KeyType::TEXT)
    {
        return binding.text ? binding.text(scenario) : scenario.GetText(key.name);
    }
    if (key.type == KeyType::BOOLEAN)
    {
        return scenario.GetBoolean(key.name) ? "true" : "false";
    }
    const double number = scenario.GetNumber(key.name);
    if (DynamicCast<const TimeValue>(
            AttributeOf(binding.type, binding.attribute).originalInitialValue))
    {
        return std::to_string(Seconds(number).GetNanoSeconds()) + "ns";
    }
    if (key.type == KeyType::RATE)
    {
        return std::to_string(std::llround(number > 0 ? std::clamp(number, 1.0, 1e18) : 0)) + "bps";
    }
    const bool isReal = key.type == KeyType::FRACTION || key.type == KeyType::NUMBER;
    return isReal ? FormatNumber(number) : std::to_string(static_cast<uint64_t>(number));
}

/// The keys that between them replace an attribute's default in every type that has it, if any do.
std::set<std::string>
KeysThatOverrule(const Scenario& scenario, TypeId owner, const std::string& attribute)
{
    std::set<std::string> keys;
    const std::vector<Binding>& bindings = TheAttributeKeys().bindings;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        if (!IsKindOf(type, owner) || (!type.HasConstructor() && type != owner))
        {
            continue;
        }
        const auto found = std::find_if(bindings.begin(), bindings.end(), [&](const Binding& any) {
            return any.attribute == attribute && IsKindOf(type, any.type) &&
                   scenario.IsSet(any.key->name);
        });
        if (found != bindings.end())
        {
            keys.insert(found->key->name);
        }
        else if (type.HasConstructor())
        {
            return {};
        }
    }
    return keys;
}

const ScenarioCheck g_attributeCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    for (const auto& [name, setting] : scenario.GetSettings())
    {
        if (!StartsWith(name, "ns3."))
        {
            continue;
        }
        const std::string full = name.substr(4);
        const std::size_t split = full.rfind("::");
        const auto& reserved = TheAttributeKeys().reserved;
        const auto keys = KeysThatOverrule(scenario,
                                           TypeId::LookupByName(full.substr(0, split)),
                                           full.substr(split + 2));
        if (reserved.count(full) > 0)
        {
            errors.Add(scenario,
                       name,
                       "would have no effect; set " + reserved.at(full) + " instead");
        }
        else if (!keys.empty())
        {
            errors.Add(scenario,
                       name,
                       "would have no effect beside " + Join({keys.begin(), keys.end()}, " and "));
        }
    }
});

} // namespace

void
BindAttribute(const Key& key, TypeId type, const std::string& attribute, AttributeText text)
{
    TheAttributeKeys().bindings.push_back({&key, type, attribute, std::move(text)});
}

void
ReserveAttribute(const Key& key, const std::string& attribute)
{
    TheAttributeKeys().reserved[attribute] = key.name;
}

Key
KeyOfAttribute(const std::string& name, KeyType type, TypeId owner, const std::string& attribute)
{
    const TypeId::AttributeInformation information = AttributeOf(owner, attribute);
    const auto* time = dynamic_cast<const TimeValue*>(PeekPointer(information.initialValue));
    const std::string text = time != nullptr
                                 ? FormatNumber(time->Get().GetSeconds())
                                 : information.initialValue->SerializeToString(information.checker);
    Key key(name, type, type == KeyType::DURATION ? text + "s" : text, information.help);
    return type == KeyType::DURATION || type == KeyType::INTEGER
               ? key.Range(0, LONGEST_SETTING_SECONDS)
               : key;
}

void
ApplyKeys(const Scenario& scenario,
          TypeId type,
          const std::function<void(const std::string&, const StringValue&)>& set)
{
    for (const Binding& binding : TheAttributeKeys().bindings)
    {
        if (IsKindOf(type, binding.type) && scenario.IsSet(binding.key->name))
        {
            set(binding.attribute, StringValue(TextOfBinding(scenario, binding)));
        }
    }
}

void
ApplyKeys(const Scenario& scenario, ObjectBase& object)
{
    ApplyKeys(scenario, object.GetInstanceTypeId(), [&](const auto& name, const auto& value) {
        object.SetAttribute(name, value);
    });
}

} // namespace ns3::cdn
