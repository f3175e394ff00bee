// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMPAT_H
#define CDN_COMPAT_H

// Everything that differs between the ns-3 versions that we support.

#include "ns3/enum.h"
#include "ns3/object.h"

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace ns3::cdn
{

namespace detail
{

/// ns-3 has no version macro. From 3.41, MakeEnumAccessor's first argument names the enumeration.
template <typename Enumeration, typename = void>
inline constexpr bool IS_BEFORE_3_41 = true;

template <typename Enumeration>
inline constexpr bool IS_BEFORE_3_41<
    Enumeration,
    std::void_t<decltype(MakeEnumAccessor<Enumeration>(std::declval<Enumeration Object::*>()))>> =
    false;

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

/// Before 3.41, TCP underestimates the delivery rate of a paced flow, and BBR can slow to a segment
/// a second.
inline constexpr bool BBR_CAN_STALL = detail::IS_BEFORE_3_41<std::byte>;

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
    if constexpr (detail::IS_BEFORE_3_41<Enumeration>)
    {
        return MakeEnumAccessor(member);
    }
    else
    {
        return MakeEnumAccessor<Enumeration>(member);
    }
}

} // namespace ns3::cdn

#endif // CDN_COMPAT_H
