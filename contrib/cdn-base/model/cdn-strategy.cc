// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-strategy.h"

#include "cdn-error.h"
#include "cdn-process.h"
#include "cdn-text.h"

#include "ns3/object-factory.h"
#include "ns3/string.h"

#include <algorithm>
#include <set>

namespace ns3::cdn
{

namespace
{

std::vector<StrategyInfo>&
RegisteredStrategies()
{
    static std::vector<StrategyInfo> strategies;
    return strategies;
}

TypeId
FindStrategy(TypeId family, const std::string& name)
{
    std::vector<std::string> names;
    std::vector<TypeId> matches;
    for (const StrategyInfo& strategy : ListStrategies(family))
    {
        names.push_back(strategy.name);
        if (strategy.name == name)
        {
            matches.push_back(strategy.type);
        }
    }
    if (matches.size() > 1)
    {
        throw InputError(matches[0].GetName() + " and " + matches[1].GetName() +
                         " are both named " + Quote(name) + "; rename one");
    }
    if (matches.size() == 1)
    {
        return matches[0];
    }
    TypeId type;
    if (TypeId::LookupByNameFailSafe(name, &type) && type.IsChildOf(family) &&
        type.HasConstructor())
    {
        return type;
    }
    throw InputError(Quote(name) + " is not one of " + Join(names, ", ") + Suggest(name, names));
}

std::vector<std::string>
AttributeNames(TypeId type)
{
    std::vector<std::string> names;
    for (; type.HasParent(); type = type.GetParent())
    {
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            names.push_back(type.GetAttribute(i).name);
        }
    }
    return names;
}

} // namespace

StrategyRegistration::StrategyRegistration(TypeId type, const char* name, const char* summary)
{
    RegisteredStrategies().push_back({name, type, summary});
}

std::vector<StrategyInfo>
ListStrategies(TypeId family)
{
    std::vector<StrategyInfo> members;
    for (const StrategyInfo& strategy : RegisteredStrategies())
    {
        if (strategy.type.IsChildOf(family))
        {
            members.push_back(strategy);
        }
    }
    std::stable_sort(members.begin(), members.end(), [](const auto& left, const auto& right) {
        return left.name < right.name;
    });
    return members;
}

Ptr<AttributeValue>
ParseAttribute(TypeId type, const std::string& attribute, const std::string& text)
{
    const std::vector<std::string> names = AttributeNames(type);
    TypeId::AttributeInformation information;
    if (std::find(names.begin(), names.end(), attribute) == names.end() ||
        !type.LookupAttributeByName(attribute, &information))
    {
        throw InputError(type.GetName() + " has no attribute " + Quote(attribute) +
                         Suggest(attribute, names));
    }
    const auto parse = [&] { return information.checker->CreateValidValue(StringValue(text)); };
    // Many of ns-3's value parsers abort on bad text, so a copy of this process tries first.
    static std::set<std::string> provenGood;
    const std::string setting = type.GetName() + "::" + attribute + "=" + text;
    if (provenGood.count(setting) == 0 &&
        !SucceedsInChild([&] { return static_cast<bool>(parse()); }))
    {
        const auto& checker = *information.checker;
        throw InputError(
            Quote(text) + " is not a value of " + type.GetName() + "::" + attribute + " (" +
            (checker.HasUnderlyingTypeInformation() ? checker.GetUnderlyingTypeInformation()
                                                    : checker.GetValueTypeName()) +
            ")");
    }
    provenGood.insert(setting);
    return parse();
}

Ptr<Object>
CreateStrategy(TypeId family, std::string_view description)
{
    description = Trim(description);
    const std::size_t bracket = description.find('[');
    const TypeId type = FindStrategy(family, std::string(Trim(description.substr(0, bracket))));
    ObjectFactory factory;
    factory.SetTypeId(type);
    if (bracket != std::string_view::npos)
    {
        const std::string_view settings =
            description.substr(bracket + 1, description.size() - bracket - 2);
        for (const std::string_view setting : Split(settings, '|'))
        {
            const std::size_t equals = setting.find('=');
            if (description.back() != ']' || equals == std::string_view::npos)
            {
                throw InputError(Quote(description) +
                                 " is not of the form name[Attribute=value|Attribute=value]");
            }
            const std::string attribute(Trim(setting.substr(0, equals)));
            factory.Set(
                attribute,
                *ParseAttribute(type, attribute, std::string(Trim(setting.substr(equals + 1)))));
        }
    }
    return factory.Create();
}

} // namespace ns3::cdn
