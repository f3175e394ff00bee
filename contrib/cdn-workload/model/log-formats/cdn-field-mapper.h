// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FIELD_MAPPER_H
#define CDN_FIELD_MAPPER_H

#include "cdn-log-reading.h"

#include "ns3/cdn-name-index.h"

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
    bool Fills(uint32_t slot, LogField field) const;
    bool AnyFills(const std::vector<uint32_t>& slots, LogField field) const;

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

} // namespace ns3::cdn

#endif // CDN_FIELD_MAPPER_H
