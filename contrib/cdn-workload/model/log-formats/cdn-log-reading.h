// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_READING_H
#define CDN_LOG_READING_H

#include "cdn-log-fields.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <bitset>

// What the readers of the log formats share, beyond the installed headers.

namespace ns3::cdn
{

/// In any case of letters.
inline bool
IsAmong(std::string_view word, std::initializer_list<std::string_view> words)
{
    return std::any_of(words.begin(), words.end(), [&](std::string_view known) {
        return EqualsIgnoringCase(word, known);
    });
}

/// Whether the field is absent, empty or a dash.
bool IsBlankField(const std::optional<std::string_view>& field);

/// Whether the options map the field, to a name or to nowhere.
bool IsMapped(const LogOptions& options, LogField field);
bool IsSwitchedOff(const LogOptions& options, LogField field);

/// Whether they map the time, the URL or the size, so that rows are not taken for `time id size`.
bool MapsMainField(const LogOptions& options);

/// ParseLogFields, with the query joined to the URL in `storage`.
const char* ParseFieldsAndQuery(const LogFields& fields,
                                TimestampReader& times,
                                std::string& storage,
                                LogRecord& record);

/// A count of bytes, rounded: averages and conversions leave fractions.
std::optional<uint64_t> ParseLoggedSize(std::string_view text);

/// What is wrong with the time that was just refused.
const char* TimeProblem(const TimestampReader& times);

/// Finds a forwarded-for list, a host and a cache status by their looks, among unnamed fields.
void ReadExtraFields(std::string_view rest, LogRecord& record);

/// Drops repeats, and adds the unit of numeric times.
void CompleteFieldUse(LogFieldUse& use, const TimestampReader& times);

/// Warns of each unused name that looks like a field that is missing and not needless.
void WarnOfLookalikes(LogFieldUse& use, std::bitset<LOG_FIELD_COUNT> needless);

} // namespace ns3::cdn

#endif // CDN_LOG_READING_H
