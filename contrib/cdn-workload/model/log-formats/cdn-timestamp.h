// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TIMESTAMP_H
#define CDN_TIMESTAMP_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

// Times are nanoseconds since 1970 in UTC, up to the year 2200. A date without a zone is UTC.

namespace ns3::cdn
{

/// How to read 01/02/2000 and 01-02-2000.
enum class DateOrder
{
    UNKNOWN, ///< They are refused.
    DAY_FIRST,
    MONTH_FIRST,
    EITHER, ///< Whichever makes a date: for recognising a format, not for reading it.
};

/// Reads 10/Oct/2000:13:55:36 -0700, ISO 8601, and their relatives with the year first, the month
/// by name in a European language, or dots (day first). It refuses 01/02/2000, which could be
/// January or February.
std::optional<int64_t> ParseDateTime(std::string_view text);

/// As in Common Log Format, to the second.
std::string FormatLogTime(int64_t timeNs);
/// As in ISO 8601, to the second.
std::string FormatIsoTime(int64_t timeNs);

/// Reads the times of one file, which may be dates or numbers.
class TimestampReader
{
  public:
    /// `unit` is that of numbers: "s", "ms", "us", "ns", or "d" for a spreadsheet's days since
    /// 1899. If it is empty the first number decides: seconds, unless only a finer unit makes a
    /// date of it.
    explicit TimestampReader(std::string_view unit = "", DateOrder order = DateOrder::UNKNOWN);

    std::optional<int64_t> Read(std::string_view text);

    /// Whether the last text was refused only because the order of day and month is unknown.
    bool NeedsDateOrder() const;
    /// The unit of numbers, or "" if none was given or met.
    std::string_view Unit() const;

  private:
    std::optional<int64_t> ReadNumber(std::string_view text);

    int64_t m_unitNs{0};
    DateOrder m_order;
    std::string m_lastText; ///< A busy log repeats one time for many lines.
    std::optional<int64_t> m_lastTime;
};

} // namespace ns3::cdn

#endif // CDN_TIMESTAMP_H
