// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ATTRIBUTE_H
#define CDN_ATTRIBUTE_H

#include "ns3/attribute.h"
#include "ns3/ptr.h"
#include "ns3/type-id.h"

#include <string>

namespace ns3::cdn
{

/// The value that the text gives an attribute of objects yet to be made. Throws InputError where
/// ns-3 would abort, misread the text or ignore the value.
Ptr<AttributeValue> ParseAttribute(TypeId type,
                                   const std::string& attribute,
                                   const std::string& text);

} // namespace ns3::cdn

#endif // CDN_ATTRIBUTE_H
