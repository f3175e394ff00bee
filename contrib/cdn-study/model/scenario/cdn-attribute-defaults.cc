// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-attribute-defaults.h"

#include "ns3/cdn-attribute.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-process.h"
#include "ns3/cdn-text.h"
#include "ns3/object-factory.h"
#include "ns3/tcp-congestion-ops.h"

namespace ns3::cdn
{

namespace
{

struct AttributeDefault
{
    TypeId type;
    std::size_t index;
    Ptr<const AttributeValue> value;
};

TypeId
FindAttributeOwner(const std::string& name)
{
    TypeId type;
    if (TypeId::LookupByNameFailSafe(name, &type))
    {
        return type;
    }
    std::vector<std::string> names;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        names.push_back(TypeId::GetRegistered(i).GetName());
    }
    throw InputError("ns-3 has no type " + Quote(name) + Suggest(name, names));
}

/// ns-3 takes any TypeId here, and crashes later on one of another kind. Its TypeIds' parents
/// cannot tell: that of TcpCubic is a socket.
void
CheckCongestionControl(const std::string& typeName)
{
    const auto isOfKind = [&] {
        return dynamic_cast<TcpCongestionOps*>(PeekPointer(ObjectFactory(typeName).Create())) !=
               nullptr;
    };
    if (!SucceedsInChild(isOfKind))
    {
        throw InputError(Quote(typeName) +
                         " is not a kind of TCP congestion control, such as ns3::TcpCubic");
    }
}

AttributeDefault
ParseAttributeDefault(const std::string& name, const std::string& text)
{
    const auto split = name.rfind("::");
    if (split == std::string::npos)
    {
        throw InputError("expected an attribute's full name, such as ns3::TcpSocket::SegmentSize");
    }
    const TypeId named = FindAttributeOwner(name.substr(0, split));
    const std::string attribute = name.substr(split + 2);
    const Ptr<const AttributeValue> value = ParseAttribute(named, attribute, text);
    if (name == "ns3::TcpL4Protocol::SocketType")
    {
        CheckCongestionControl(text);
    }
    for (std::size_t i = 0; i < named.GetAttributeN(); ++i)
    {
        if (named.GetAttribute(i).name == attribute)
        {
            return {named, i, value};
        }
    }
    TypeId owner = named.GetParent();
    TypeId::AttributeInformation unused;
    while (owner.HasParent() && owner.GetParent().LookupAttributeByName(attribute, &unused))
    {
        owner = owner.GetParent();
    }
    throw InputError("the attribute is inherited; set " + owner.GetName() + "::" + attribute);
}

/// Parsing costs a process, and a sweep meets the same few defaults for every run.
const AttributeDefault&
KnownAttributeDefault(const std::string& name, const std::string& text)
{
    static std::map<std::pair<std::string, std::string>, AttributeDefault> known;
    auto found = known.find({name, text});
    if (found == known.end())
    {
        found = known.emplace(std::pair(name, text), ParseAttributeDefault(name, text)).first;
    }
    return found->second;
}

} // namespace

void
CheckAttributeDefault(const std::string& name, const std::string& text)
{
    KnownAttributeDefault(name, text);
}

void
ReplaceAttributeDefaults(const std::map<std::string, std::string>& defaults)
{
    static std::vector<AttributeDefault> originals;
    for (AttributeDefault& original : originals)
    {
        original.type.SetAttributeInitialValue(original.index, original.value);
    }
    originals.clear();
    for (const auto& [name, text] : defaults)
    {
        AttributeDefault next = KnownAttributeDefault(name, text);
        originals.push_back(
            {next.type, next.index, next.type.GetAttribute(next.index).initialValue});
        next.type.SetAttributeInitialValue(next.index, next.value);
    }
}

} // namespace ns3::cdn
