// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ATTRIBUTE_KEYS_H
#define CDN_ATTRIBUTE_KEYS_H

#include "ns3/cdn-scenario.h"
#include "ns3/object-base.h"
#include "ns3/string.h"
#include "ns3/type-id.h"

namespace ns3::cdn
{

// The one way from a key to an attribute. A value under [ns3] stands unless a key overrules it, and
// is refused if it could have no effect.

/// Gives an attribute's value, as ns-3 reads it.
using AttributeText = std::function<std::string(const Scenario&)>;

/// If the user sets the key, ApplyKeys() hands it to objects of that type. `text` is needed unless
/// the attribute takes the key's own value.
void BindAttribute(const Key& key, TypeId type, const std::string& attribute, AttributeText text);

/// Has [ns3] refuse an attribute, given by its full name, in favour of the key: a run always
/// replaces its value, or other settings follow from the key.
void ReserveAttribute(const Key& key, const std::string& attribute);

Key KeyOfAttribute(const std::string& name,
                   KeyType type,
                   TypeId owner,
                   const std::string& attribute);

/// Calls `set` for each attribute of that type, or of its parents, whose key the user has set.
void ApplyKeys(const Scenario& scenario,
               TypeId type,
               const std::function<void(const std::string&, const StringValue&)>& set);
void ApplyKeys(const Scenario& scenario, ObjectBase& object);

} // namespace ns3::cdn

#endif // CDN_ATTRIBUTE_KEYS_H
