// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-strategy.h"

#include "cdn-attribute.h"
#include "cdn-error.h"
#include "cdn-text.h"

#include "ns3/object-factory.h"

#include <algorithm>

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
