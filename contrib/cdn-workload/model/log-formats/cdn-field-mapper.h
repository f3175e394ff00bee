// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FIELD_MAPPER_H
#define CDN_FIELD_MAPPER_H

#include "cdn-log-fields.h"

#include "ns3/cdn-name-index.h"

#include <bitset>

namespace ns3::cdn
{

/// Makes records from named values, for JSON, W3C and patterns. A value is found under its whole
/// name or the part after the last dot. Of several for one field, the best name wins and then the
/// shortest, so their order does not matter.
class FieldMapper
{
  public:
    explicit FieldMapper(const LogOptions& options);

    /// The number by which to offer values of this name.
    uint32_t Slot(std::string_view name);
    /// Whether some name that has a slot can fill the field.
    bool CanFill(LogField field) const;
    bool Fills(uint32_t slot, LogField field) const;

    void Restart(const LogOptions& options)
    {
        m_times = TimestampReader(options.timeUnit, options.dateOrder);
    }

    void StartLine();
    void Offer(uint32_t slot, std::string_view value);
    /// Fills a fresh record, and gives what is wrong with the line or null.
    const char* FinishLine(LogRecord& record);

    LogFieldUse FieldUse() const;

  private:
    struct Meaning
    {
        size_t field;
        size_t rank;
    };

    using Merit = std::pair<size_t, size_t>; ///< The lower, the better.

    std::vector<Meaning> MeaningsOf(std::string_view name) const;

    std::shared_ptr<const std::vector<TableColumn>> m_columns; ///< With bare names.
    TimestampReader m_times;
    NameIndex m_names;
    std::vector<std::vector<Meaning>> m_meanings; ///< By slot.
    std::vector<uint32_t> m_filled;               ///< By slot: a bit for each field that it filled.
    LogFields m_fields;
    std::array<std::string, LOG_FIELD_COUNT> m_values;
    std::array<Merit, LOG_FIELD_COUNT> m_merits;
    std::array<uint32_t, LOG_FIELD_COUNT> m_winners{};
    std::string m_url;
};

/// Whether the field is absent, empty or a dash.
bool IsBlankField(const std::optional<std::string_view>& field);

/// Whether the options map the field, to a name or to nowhere.
bool IsMapped(const LogOptions& options, LogField field);
bool IsSwitchedOff(const LogOptions& options, LogField field);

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

#endif // CDN_FIELD_MAPPER_H
