// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_UNITS_H
#define CDN_UNITS_H

#include <cstdint>
#include <string>
#include <string_view>

// Quantities as people write them. Each parser throws an InputError that holds only the cause, to
// which the caller adds the file and line. Negative values are refused.

namespace ns3::cdn
{

/// Bytes, from "1500", "30kB" (1000) or "1.5 GiB" (1024).
uint64_t ParseSize(std::string_view text);
/// Bits per second, from "1Gbps", "100 Mbit/s" or "2MB/s". The unit is required.
double ParseRate(std::string_view text);
/// Seconds, from "250ms", "1.5s", "10min", "2h" or "1d". A bare number is seconds.
double ParseDuration(std::string_view text);
/// Bytes, from a size or from a share of the whole such as "20%" or "0.2", rounded down.
uint64_t ParseSizeOrShare(std::string_view text, uint64_t whole);

/// These give three significant digits and a decimal unit, for people to read.
std::string FormatSize(double bytes);
std::string FormatRate(double bitsPerSecond);
std::string FormatDuration(double seconds);

} // namespace ns3::cdn

#endif // CDN_UNITS_H
