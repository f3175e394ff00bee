// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_QUANTITIES_H
#define CDN_QUANTITIES_H

#include "ns3/cdn-database.h"

namespace ns3::cdn
{

// Columns and metrics as people read them. A name's ending, such as _s, _bytes, _bps or _ratio,
// gives its unit.

/// "Mean response time" for "mean_response_s". A scenario key stays as it is.
std::string HeadingOf(const std::string& name);

/// A sentence on what a metric measures, or "".
std::string MeaningOf(const std::string& name);

bool IsShare(const std::string& name);

/// "67.3 ms" for 0.067346 under "mean_response_s". A count keeps all its digits.
std::string ShowQuantity(const std::string& name, const Value& value);

/// "67.3 ± 1.2 ms". The interval is left out if its half-width is NaN.
std::string ShowEstimate(const std::string& name, double mean, double halfWidth);

/// The unit of a study's costs, or "" if its runs differ in that.
std::string CostUnit(const Database& database);

/// ShowEstimate() for a placement's cost, in "hops", "s", "byte-hops" or "byte-s".
std::string ShowCost(const std::string& unit, double mean, double halfWidth);

/// Whether a cell lines up to the right: a number, or text such as "3 MB".
bool IsAmount(const Value& value);

/// A record without the fields that are not for a table.
Value WithoutFields(const Value& record, const std::vector<std::string>& names);

/// Breaks text between words. A word that is too long stays whole.
std::vector<std::string> WrapWords(const std::string& text, std::size_t width);

} // namespace ns3::cdn

#endif // CDN_QUANTITIES_H
