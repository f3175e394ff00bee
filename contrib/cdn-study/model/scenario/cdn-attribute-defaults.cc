// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-attribute-defaults.h"

#include "ns3/cdn-attribute.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-process.h"
#include "ns3/cdn-text.h"
#include "ns3/object-factory.h"
#include "ns3/rtt-estimator.h"
#include "ns3/tcp-congestion-ops.h"
#include "ns3/tcp-recovery-ops.h"

#include <utility>
#include <vector>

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

/// The index of an attribute that the type has. Refuses one whose default ns-3 would never use.
std::size_t
IndexForDefault(TypeId type, const std::string& attribute)
{
    if (type.GetName() == "ns3::TcpSocketBase" &&
        (attribute == "CongestionOps" || attribute == "RecoveryOps"))
    {
        throw InputError(std::string("ns-3 replaces it in every socket; set ns3::TcpL4Protocol::") +
                         (attribute == "CongestionOps" ? "SocketType" : "RecoveryType"));
    }
    for (TypeId owner = type;; owner = owner.GetParent())
    {
        for (std::size_t i = 0; i < owner.GetAttributeN(); ++i)
        {
            if (owner.GetAttribute(i).name != attribute)
            {
                continue;
            }
            if (owner != type)
            {
                throw InputError("the attribute is inherited; set " + owner.GetName() +
                                 "::" + attribute);
            }
            return i;
        }
    }
}

/// ns-3 takes any TypeId for a part of TCP, and later crashes or does without the part if it is of
/// another kind. The TypeIds' parents cannot tell: that of TcpCubic is a socket.
template <typename Part>
void
CheckTcpPart(const std::string& typeName, const char* kind)
{
    const auto isOfKind = [&] {
        const Ptr<Object> made = ObjectFactory(typeName).Create();
        return dynamic_cast<Part*>(PeekPointer(made)) != nullptr;
    };
    if (!SucceedsInChild(isOfKind))
    {
        throw InputError(Quote(typeName) + " is not a kind of " + kind);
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
    const TypeId type = FindAttributeOwner(name.substr(0, split));
    const std::string attribute = name.substr(split + 2);
    const Ptr<const AttributeValue> value = ParseAttribute(type, attribute, text);
    if (name == "ns3::TcpL4Protocol::SocketType")
    {
        CheckTcpPart<TcpCongestionOps>(text, "TCP congestion control, such as ns3::TcpCubic");
    }
    else if (name == "ns3::TcpL4Protocol::RecoveryType")
    {
        CheckTcpPart<TcpRecoveryOps>(text, "TCP loss recovery, such as ns3::TcpPrrRecovery");
    }
    else if (name == "ns3::TcpL4Protocol::RttEstimatorType")
    {
        CheckTcpPart<RttEstimator>(text, "RTT estimator, such as ns3::RttMeanDeviation");
    }
    return {type, IndexForDefault(type, attribute), value};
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
    // Last first, since a type with an old name too lets one attribute be set twice.
    for (; !originals.empty(); originals.pop_back())
    {
        AttributeDefault& original = originals.back();
        original.type.SetAttributeInitialValue(original.index, original.value);
    }
    for (const auto& [name, text] : defaults)
    {
        AttributeDefault next = KnownAttributeDefault(name, text);
        originals.push_back(
            {next.type, next.index, next.type.GetAttribute(next.index).initialValue});
        next.type.SetAttributeInitialValue(next.index, next.value);
    }
}

} // namespace ns3::cdn
