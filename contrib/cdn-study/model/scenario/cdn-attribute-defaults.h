// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ATTRIBUTE_DEFAULTS_H
#define CDN_ATTRIBUTE_DEFAULTS_H

#include <map>
#include <string>

namespace ns3::cdn
{

/// Throws InputError unless `name` is an attribute, as "ns3::TcpSocket::SegmentSize" is, and
/// `text` is a value for it.
void CheckAttributeDefault(const std::string& name, const std::string& text);

/// Sets checked attribute defaults, by name, after undoing those of the call before.
void ReplaceAttributeDefaults(const std::map<std::string, std::string>& defaults);

} // namespace ns3::cdn

#endif // CDN_ATTRIBUTE_DEFAULTS_H
