// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMPAT_H
#define CDN_COMPAT_H

// Everything that differs between the ns-3 versions that we support.

#include "ns3/enum.h"

#include <cstddef>
#include <tuple>
#include <type_traits>

namespace ns3::cdn
{

namespace detail
{

/// From 3.41 the accessor names the enumeration; before, its first argument is the member's type.
template <typename Enumeration, typename Member>
auto
EnumAccessor(Member member, int /*preferred*/) -> decltype(MakeEnumAccessor<Enumeration>(member))
{
    return MakeEnumAccessor<Enumeration>(member);
}

template <typename Enumeration, typename Member>
Ptr<const AttributeAccessor>
EnumAccessor(Member member, long /*fallback*/)
{
    return MakeEnumAccessor(member);
}

template <typename Result, typename Class, typename... Parameters>
std::tuple<Parameters...> ParametersOf(Result (Class::*)(Parameters...));

template <typename Base, typename = void>
struct StreamsShim
{
    struct Type : Base
    {
        /// Fixes the random streams, from this one on, and returns how many it took.
        virtual int64_t AssignStreams(int64_t stream) = 0;
    };
};

template <typename Base>
struct StreamsShim<Base, std::void_t<decltype(&Base::AssignStreams)>>
{
    using Type = Base;
};

} // namespace detail

/// The type of a method's parameter, for overriding a method whose signature has changed:
/// Ipv4RoutingProtocol::RouteInput takes its callbacks by reference from 3.39.
template <std::size_t Index, typename Method>
using ParameterOf = std::tuple_element_t<Index, decltype(detail::ParametersOf(Method{}))>;

/// Application has a virtual AssignStreams from 3.42. Derive from WithAssignStreams<Application> to
/// override it in any version.
template <typename Base>
using WithAssignStreams = typename detail::StreamsShim<Base>::Type;

/// The accessor of an attribute held in a member of an unscoped enumeration.
template <typename Enumeration, typename Class>
Ptr<const AttributeAccessor>
MakeEnumMemberAccessor(Enumeration Class::*member)
{
    return detail::EnumAccessor<Enumeration>(member, 0);
}

} // namespace ns3::cdn

#endif // CDN_COMPAT_H
