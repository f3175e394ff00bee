// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ENCODING_H
#define CDN_ENCODING_H

#include "ns3/cdn-byte-source.h"

#include <memory>
#include <string>
#include <string_view>

namespace ns3::cdn
{

/// Turns UTF-16 and UTF-32 into UTF-8; other input passes unchanged.
std::unique_ptr<ByteSource> NarrowedToUtf8(std::unique_ptr<ByteSource> source);

bool IsAscii(std::string_view text);

/// Valid UTF-8: bytes that are no part of a UTF-8 character are read as Windows-1252, which extends
/// Latin-1. A leading byte-order mark is dropped.
std::string RepairUtf8(std::string_view text);

/// Appends a code point; one that Unicode does not allow becomes U+FFFD.
void AppendUtf8(std::string& text, char32_t codePoint);

} // namespace ns3::cdn

#endif // CDN_ENCODING_H
