// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-attribute.h"

#include "cdn-error.h"
#include "cdn-process.h"
#include "cdn-text.h"
#include "cdn-units.h"

#include "ns3/nstime.h"
#include "ns3/string.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

namespace
{

constexpr std::string_view NUMBER_CHARACTERS = "+-.0123456789eE";

/// TypeId's own look-up aborts on an obsolete attribute.
TypeId::AttributeInformation
FindSettableAttribute(TypeId type, const std::string& name)
{
    std::vector<std::string> names;
    for (TypeId owner = type; owner.HasParent(); owner = owner.GetParent())
    {
        for (std::size_t i = 0; i < owner.GetAttributeN(); ++i)
        {
            TypeId::AttributeInformation attribute = owner.GetAttribute(i);
            if (attribute.name != name)
            {
                names.push_back(attribute.name);
                continue;
            }
            if (attribute.supportLevel == TypeId::SupportLevel::OBSOLETE ||
                (attribute.flags & TypeId::ATTR_CONSTRUCT) == 0 || !attribute.accessor->HasSetter())
            {
                throw InputError(type.GetName() + "::" + name + " cannot be set" +
                                 (attribute.supportMsg.empty() ? "" : ": " + attribute.supportMsg));
            }
            type.LookupAttributeByName(name, &attribute); // warns if it is deprecated
            return attribute;
        }
    }
    throw InputError(type.GetName() + " has no attribute " + Quote(name) + Suggest(name, names));
}

/// "Time" for ns3::TimeValue, and "Enum" for ns3::EnumValue with or without a template argument.
std::string
ValueKind(const AttributeChecker& checker)
{
    const std::string name = checker.GetValueTypeName();
    const std::size_t start = StartsWith(name, "ns3::") ? 5 : 0;
    return name.substr(start, name.find("Value", start) - start);
}

std::optional<double>
LeadingNumber(std::string_view text)
{
    return ParseNumber(text.substr(0, text.find_first_not_of(NUMBER_CHARACTERS)));
}

/// Whether ns-3 would take the text for another value without a word. It does so with a missing or
/// broken number, a negative count, a time beyond its clock and, unless built with assertions, a
/// name that an enumeration lacks. Aborts on an unknown unit of time.
bool
WouldBeMisread(const AttributeChecker& checker, std::string_view text)
{
    const std::string kind = ValueKind(checker);
    if (kind == "Enum")
    {
        const std::string choices = checker.GetUnderlyingTypeInformation();
        const auto names = Split(choices, '|');
        return std::find(names.begin(), names.end(), text) == names.end();
    }
    text = Trim(text);
    const auto number = LeadingNumber(text);
    if (number && kind == "Time")
    {
        text.remove_prefix(std::min(text.find_first_not_of(NUMBER_CHARACTERS), text.size()));
        const double stepsPerUnit = Time(std::string("1").append(text)).GetDouble();
        return std::abs(*number) * std::max(stepsPerUnit, 1.0) >= 0x1p63;
    }
    if (kind == "Uinteger" || kind == "DataRate" || kind == "QueueSize")
    {
        return !number || *number < 0;
    }
    return !number && (kind == "Time" || kind == "Integer" || kind == "Double");
}

/// One end of a checker's range of times, which ns-3 writes in steps of its clock; nothing for
/// the end of the clock itself.
std::string
DescribeTimeLimit(const char* relation, std::string_view limit)
{
    const auto steps = LeadingNumber(limit);
    if (!steps || std::abs(*steps) > 0x1p62)
    {
        return "";
    }
    return relation + FormatDuration(*steps * TimeStep(1).GetSeconds());
}

std::string
DescribeAttributeValues(const AttributeChecker& checker)
{
    if (!checker.HasUnderlyingTypeInformation())
    {
        return checker.GetValueTypeName();
    }
    std::string values = checker.GetUnderlyingTypeInformation();
    if (ValueKind(checker) != "Time")
    {
        return values;
    }
    const auto limits = Split(std::string_view(values).substr(values.find(' ') + 1), ':');
    return "a time such as 250ms or 2min" + DescribeTimeLimit(", at least ", limits.front()) +
           DescribeTimeLimit(", at most ", limits.back());
}

} // namespace

Ptr<AttributeValue>
ParseAttribute(TypeId type, const std::string& attribute, const std::string& text)
{
    const Ptr<const AttributeChecker> checker = FindSettableAttribute(type, attribute).checker;
    const StringValue given(text);
    const auto isGood = [&] {
        return !WouldBeMisread(*checker, text) &&
               static_cast<bool>(checker->CreateValidValue(given));
    };
    // Many of ns-3's value parsers abort on bad text, so a copy of this process tries first.
    static std::set<std::string> provenGood;
    const std::string name = type.GetName() + "::" + attribute;
    const std::string setting = name + "=" + text;
    if (provenGood.count(setting) == 0 && !SucceedsInChild(isGood))
    {
        throw InputError(Quote(text) + " is not a value of " + name + " (" +
                         DescribeAttributeValues(*checker) + ")");
    }
    provenGood.insert(setting);
    // As text, a default gives each object a random variable of its own, not one that all share.
    return ValueKind(*checker) == "Pointer" ? given.Copy() : checker->CreateValidValue(given);
}

} // namespace ns3::cdn
