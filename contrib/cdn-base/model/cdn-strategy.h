// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STRATEGY_H
#define CDN_STRATEGY_H

#include "ns3/object.h"

#include <string>
#include <string_view>
#include <vector>

// Strategies are TypeIds with a short name. A strategy's family is its base class, so a placement
// policy and a cache may share a name.

namespace ns3::cdn
{

struct StrategyInfo
{
    std::string name;
    TypeId type;
    std::string summary;
};

/// Registers a strategy at start-up. Use it through CDN_REGISTER_STRATEGY.
class StrategyRegistration
{
  public:
    StrategyRegistration(TypeId type, const char* name, const char* summary);
};

/// The registered strategies that derive from `family`, by name.
std::vector<StrategyInfo> ListStrategies(TypeId family);

/// Makes the strategy that "name" or "name[Attribute=value|Attribute=value]" describes. A TypeId's
/// full name serves too. Throws InputError for an unknown name or attribute, or a bad value.
Ptr<Object> CreateStrategy(TypeId family, std::string_view description);

template <typename Family>
Ptr<Family>
CreateStrategy(std::string_view description)
{
    return DynamicCast<Family>(CreateStrategy(Family::GetTypeId(), description));
}

} // namespace ns3::cdn

/// Makes a class with a GetTypeId and a constructor known by name. Write it at namespace scope.
#define CDN_REGISTER_STRATEGY(type, name, summary)                                                 \
    static const ::ns3::cdn::StrategyRegistration g_registrationOf##type(type::GetTypeId(),        \
                                                                         name,                     \
                                                                         summary)

#endif // CDN_STRATEGY_H
