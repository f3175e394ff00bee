// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-timestamp.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <ctime>

namespace ns3::cdn
{

namespace
{

constexpr int64_t SECOND_NS = 1000000000;
constexpr int64_t LATEST_TIME_NS = 7300000000 * SECOND_NS;
constexpr std::array<const char*, 12> MONTH_NAMES =
    {"Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"};

/// How the months' names start in English, German, French, Spanish, Italian, Portuguese, Dutch,
/// Polish and the Scandinavian languages.
constexpr std::array<std::string_view, 12> MONTH_STARTS = {"jan jän jÄn ene gen sty",
                                                           "feb fév fÉv fev lut",
                                                           "mar mär mÄr mrz mrt maart",
                                                           "apr avr abr kwi",
                                                           "may mai mei mag maj",
                                                           "jun juin giu cze",
                                                           "jul juil lug lip",
                                                           "aug aoû aoÛ aou ago sie",
                                                           "sep set wrz",
                                                           "oct okt ott out paź paŹ",
                                                           "nov lis",
                                                           "dec déc dÉc dez dic des gru"};

constexpr int64_t DAY_NS = 86400 * SECOND_NS;
constexpr std::pair<std::string_view, int64_t> TIME_UNITS[] = {{"ns", 1},
                                                               {"us", 1000},
                                                               {"ms", 1000000},
                                                               {"s", SECOND_NS},
                                                               {"d", DAY_NS}};

/// From 1, or 0.
int
MonthNamed(std::string_view word)
{
    const std::string lower = ToLower(word);
    for (size_t month = 0; month < MONTH_STARTS.size(); ++month)
    {
        for (std::string_view rest = MONTH_STARTS[month]; !rest.empty();)
        {
            const std::string_view start = rest.substr(0, rest.find(' '));
            if (StartsWith(lower, start))
            {
                return static_cast<int>(month) + 1;
            }
            rest.remove_prefix(std::min(start.size() + 1, rest.size()));
        }
    }
    return 0;
}

int
FullYear(int year)
{
    return year >= 100 ? year : year + (year < 70 ? 2000 : 1900);
}

class DateScanner
{
  public:
    DateScanner(std::string_view text, DateOrder order)
        : m_rest(text),
          m_order(order)
    {
    }

    std::optional<int64_t> Scan()
    {
        const int64_t days = DaysSince1970(Date());
        const int64_t timeOfDayNs = SkipAny("Tt :,@_") ? TimeOfDayNs() : 0;
        const int64_t offsetSeconds = ZoneOffset();
        if (!m_good || !m_rest.empty())
        {
            return std::nullopt;
        }
        return (days * 86400 - offsetSeconds) * SECOND_NS + timeOfDayNs;
    }

    /// [29:23:53:20], a day of the month and a time, as in the EPA's log of 1995.
    std::optional<int64_t> ScanDayAndTime()
    {
        const int64_t days = Number(2, 31);
        const bool isWhole =
            std::count(m_rest.begin(), m_rest.end(), ':') == 3 && TakeAny(":") != 0;
        const int64_t time = days * DAY_NS + TimeOfDayNs();
        return isWhole && m_good && m_rest.empty() ? std::optional(time) : std::nullopt;
    }

  private:
    struct CivilDate
    {
        int year;
        int month;
        int day;
    };

    bool AtDigit() const
    {
        return !m_rest.empty() && m_rest[0] >= '0' && m_rest[0] <= '9';
    }

    /// The character taken, or 0.
    char TakeAny(std::string_view characters)
    {
        for (const char c : characters)
        {
            if (!m_rest.empty() && m_rest[0] == c)
            {
                m_rest.remove_prefix(1);
                return c;
            }
        }
        return 0;
    }

    int Number(int digits, int largest)
    {
        m_good = m_good && AtDigit();
        int value = 0;
        for (; digits > 0 && AtDigit(); --digits, m_rest.remove_prefix(1))
        {
            value = 10 * value + (m_rest[0] - '0');
        }
        m_good = m_good && value <= largest;
        return value;
    }

    bool SkipAny(std::string_view characters)
    {
        const size_t count = std::min(m_rest.find_first_not_of(characters), m_rest.size());
        m_rest.remove_prefix(count);
        return count > 0;
    }

    bool TakeWord(std::string_view word)
    {
        const bool found = EqualsIgnoringCase(m_rest.substr(0, word.size()), word);
        m_rest.remove_prefix(found ? word.size() : 0);
        return found;
    }

    /// With the marks after it.
    int MonthByName()
    {
        const std::string_view word = m_rest.substr(0, m_rest.find_first_of("-/., 0123456789"));
        m_rest.remove_prefix(word.size());
        SkipAny("-/., ");
        return MonthNamed(word);
    }

    CivilDate Date()
    {
        if (!AtDigit() && m_rest.size() > 4 && m_rest.substr(3, 2) == ", ")
        {
            m_rest.remove_prefix(5); // the day of the week, as in HTTP
        }
        if (!AtDigit())
        {
            const int month = MonthByName();
            const int day = Number(2, 31);
            SkipAny("-/, ");
            return {Number(4, 2200), month, day};
        }
        const int first = Number(4, 2200);
        m_isCompact = AtDigit() && m_rest.size() > 4 && m_rest[4] == 'T';
        if (m_isCompact)
        {
            return {first, Number(2, 12), Number(2, 31)};
        }
        const char mark = TakeAny("-/. ");
        m_good = m_good && mark != 0;
        SkipAny(" ");
        if (!AtDigit())
        {
            const int month = MonthByName();
            const int last = Number(4, 2200);
            return first > 31 ? CivilDate{first, month, last}
                              : CivilDate{FullYear(last), month, first};
        }
        const int second = Number(2, 31);
        m_good = m_good && TakeAny("-/. ") == mark;
        SkipAny(" ");
        const int last = Number(4, 2200);
        if (first > 31)
        {
            return {first, second, last};
        }
        if (mark == '.')
        {
            return {FullYear(last), second, first};
        }
        m_good = m_good && mark != ' ' && m_order != DateOrder::UNKNOWN;
        const bool monthFirst =
            (m_order == DateOrder::MONTH_FIRST || (m_order == DateOrder::EITHER && second > 12));
        return monthFirst ? CivilDate{last, first, second} : CivilDate{last, second, first};
    }

    int64_t DaysSince1970(const CivilDate& date)
    {
        const int year = date.year;
        const int month = date.month;
        const int day = date.day;
        constexpr std::array<int, 13> DAYS_BEFORE =
            {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
        const auto leapDaysUpTo = [](int last) { return last / 4 - last / 100 + last / 400; };
        const auto firstOf = [&](int which) {
            return 365 * (year - 1970) + DAYS_BEFORE.at(static_cast<size_t>(which) - 1) +
                   leapDaysUpTo(which > 2 ? year : year - 1) - leapDaysUpTo(1969);
        };
        m_good = m_good && year >= 1970 && month >= 1 && month <= 12 && day >= 1 &&
                 day <= firstOf(month + 1) - firstOf(month);
        return m_good ? firstOf(month) + day - 1 : 0;
    }

    int64_t TimeOfDayNs()
    {
        int64_t hour = Number(2, 23);
        m_good = m_good && (TakeAny(":") != 0 || m_isCompact);
        int64_t seconds = int64_t{60} * Number(2, 59);
        seconds += TakeAny(":") != 0 || (m_isCompact && AtDigit()) ? Number(2, 60) : 0;
        int64_t nanoseconds = seconds * SECOND_NS;
        if (TakeAny(".,") != 0)
        {
            for (int64_t place = SECOND_NS / 10; AtDigit(); place /= 10)
            {
                nanoseconds += place * Number(1, 9);
            }
        }
        SkipAny(" \u202f");
        if (const bool afternoon = TakeWord("PM"); afternoon || TakeWord("AM"))
        {
            m_good = m_good && hour <= 12;
            hour = hour % 12 + (afternoon ? 12 : 0);
        }
        return hour * 3600 * SECOND_NS + nanoseconds;
    }

    int64_t ZoneOffset()
    {
        TakeAny(" ");
        if (TakeWord("Z") || ((TakeWord("UTC") || TakeWord("GMT")) && m_rest.empty()))
        {
            return 0;
        }
        const char sign = TakeAny("+-");
        if (sign == 0)
        {
            return 0;
        }
        int64_t minutes = int64_t{60} * Number(2, 23);
        minutes += TakeAny(":") != 0 || AtDigit() ? Number(2, 59) : 0;
        TakeWord(" UTC");
        return (sign == '-' ? -60 : 60) * minutes;
    }

    std::string_view m_rest;
    DateOrder m_order;
    bool m_isCompact{false}; ///< As in 20240201T100000Z.
    bool m_good{true};
};

std::tm
CalendarTime(int64_t timeNs)
{
    const std::time_t seconds = timeNs / SECOND_NS;
    std::tm parts{};
    gmtime_r(&seconds, &parts);
    return parts;
}

std::string
FormatCalendarTime(const std::tm& parts, const std::string& pattern)
{
    std::array<char, 40> text{};
    return {text.data(), std::strftime(text.data(), text.size(), pattern.c_str(), &parts)};
}

} // namespace

std::optional<int64_t>
ParseDateTime(std::string_view text)
{
    return DateScanner(text, DateOrder::UNKNOWN).Scan();
}

std::string
FormatLogTime(int64_t timeNs)
{
    const std::tm parts = CalendarTime(timeNs);
    const std::string month = MONTH_NAMES.at(static_cast<size_t>(parts.tm_mon)); // in any locale
    return FormatCalendarTime(parts, "%d/" + month + "/%Y:%H:%M:%S +0000");
}

std::string
FormatIsoTime(int64_t timeNs)
{
    return FormatCalendarTime(CalendarTime(timeNs), "%Y-%m-%dT%H:%M:%SZ");
}

TimestampReader::TimestampReader(std::string_view unit, DateOrder order)
    : m_order(order)
{
    for (const auto& [name, unitNs] : TIME_UNITS)
    {
        m_unitNs = unit == name ? unitNs : m_unitNs;
    }
    if (!unit.empty() && m_unitNs == 0)
    {
        throw InputError(Quote(unit) + " is not a unit of time for a log: s, ms, us, ns or d");
    }
}

std::optional<int64_t>
TimestampReader::Read(std::string_view text)
{
    if (text != m_lastText)
    {
        m_lastText = text;
        m_lastTime = ReadNumber(text);
        m_lastTime = m_lastTime ? m_lastTime : DateScanner(text, m_order).Scan();
        m_lastTime = m_lastTime ? m_lastTime : DateScanner(text, m_order).ScanDayAndTime();
    }
    return m_lastTime;
}

bool
TimestampReader::NeedsDateOrder() const
{
    return !m_lastTime && m_order == DateOrder::UNKNOWN &&
           DateScanner(m_lastText, DateOrder::EITHER).Scan();
}

std::string_view
TimestampReader::Unit() const
{
    for (const auto& [name, unitNs] : TIME_UNITS)
    {
        if (unitNs == m_unitNs)
        {
            return name;
        }
    }
    return "";
}

std::optional<int64_t>
TimestampReader::ReadNumber(std::string_view text)
{
    const auto number = ParseNumber(text);
    if (!number || *number < 0)
    {
        return std::nullopt;
    }
    if (m_unitNs == DAY_NS)
    {
        constexpr double DAYS_BEFORE_1970 = 25569;
        const double milliseconds = (*number - DAYS_BEFORE_1970) * 86400000;
        const bool fits = milliseconds >= 0 && milliseconds * 1e6 <= LATEST_TIME_NS;
        return fits ? std::optional<int64_t>(std::llround(milliseconds) * 1000000) : std::nullopt;
    }
    if (m_unitNs == 0 && text.size() == 14) // 20240201100000
    {
        if (const auto date = ParseDateTime(std::string(text).insert(8, "T")))
        {
            return date;
        }
    }
    int64_t unitNs = m_unitNs != 0 ? m_unitNs : SECOND_NS;
    while (*number * static_cast<double>(unitNs) > LATEST_TIME_NS)
    {
        if (m_unitNs != 0 || unitNs == 1)
        {
            return std::nullopt;
        }
        unitNs /= 1000;
    }
    m_unitNs = unitNs;

    // A double holds a date only to a quarter of a microsecond, so take the two parts apart.
    const size_t point = std::min(text.find('.'), text.size());
    const auto whole = ParseInteger(text.substr(0, point));
    const auto fraction = point + 1 < text.size() ? ParseNumber(text.substr(point)) : 0.0;
    if (!whole || !fraction || text.find_first_of("eE") != std::string_view::npos)
    {
        return std::llround(*number * static_cast<double>(unitNs));
    }
    return *whole * unitNs + std::llround(*fraction * static_cast<double>(unitNs));
}

} // namespace ns3::cdn
