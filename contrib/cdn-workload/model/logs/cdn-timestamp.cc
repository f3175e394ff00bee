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

class DateScanner
{
  public:
    explicit DateScanner(std::string_view text)
        : m_rest(text)
    {
    }

    std::optional<int64_t> Scan()
    {
        const int64_t days = Days();
        const int64_t timeOfDayNs = TakeAny("T :") ? TimeOfDayNs() : 0;
        const int64_t offsetSeconds = ZoneOffset();
        if (!m_good || !m_rest.empty())
        {
            return std::nullopt;
        }
        return (days * 86400 - offsetSeconds) * SECOND_NS + timeOfDayNs;
    }

  private:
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

    int MonthByName()
    {
        for (size_t month = 0; month < MONTH_NAMES.size(); ++month)
        {
            if (EqualsIgnoringCase(m_rest.substr(0, 3), MONTH_NAMES[month]))
            {
                m_rest.remove_prefix(std::min(m_rest.find_first_of("-/. "), m_rest.size()));
                return static_cast<int>(month) + 1;
            }
        }
        return 0;
    }

    /// Since 1970.
    int64_t Days()
    {
        int year = Number(4, 2200);
        const char mark = TakeAny("-/. ");
        const bool named = !AtDigit();
        const int month = named ? MonthByName() : Number(2, 12);
        m_good = m_good && mark != 0 && TakeAny("-/. ") == mark;
        int day = Number(4, 2200);
        if (day > 31 && (named || mark == '.'))
        {
            std::swap(year, day);
        }
        constexpr std::array<int, 13> DAYS_BEFORE =
            {0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365};
        const auto leapDaysUpTo = [](int last) { return last / 4 - last / 100 + last / 400; };
        const auto firstOf = [&](int which) {
            return 365 * (year - 1970) + DAYS_BEFORE.at(static_cast<size_t>(which) - 1) +
                   leapDaysUpTo(which > 2 ? year : year - 1) - leapDaysUpTo(1969);
        };
        m_good = m_good && year >= 1970 && month >= 1 && day >= 1 &&
                 day <= firstOf(month + 1) - firstOf(month);
        return m_good ? firstOf(month) + day - 1 : 0;
    }

    int64_t TimeOfDayNs()
    {
        int64_t seconds = int64_t{3600} * Number(2, 23);
        m_good = m_good && TakeAny(":") != 0;
        seconds += int64_t{60} * Number(2, 59);
        seconds += TakeAny(":") != 0 ? Number(2, 60) : 0;
        int64_t nanoseconds = seconds * SECOND_NS;
        if (TakeAny(".,") != 0)
        {
            for (int64_t place = SECOND_NS / 10; AtDigit(); place /= 10)
            {
                nanoseconds += place * Number(1, 9);
            }
        }
        return nanoseconds;
    }

    int64_t ZoneOffset()
    {
        TakeAny(" ");
        if (m_rest == "Z" || m_rest == "UTC" || m_rest == "GMT")
        {
            m_rest = {};
        }
        const char sign = TakeAny("+-");
        if (sign == 0)
        {
            return 0;
        }
        int64_t minutes = int64_t{60} * Number(2, 23);
        minutes += TakeAny(":") != 0 || AtDigit() ? Number(2, 59) : 0;
        return (sign == '-' ? -60 : 60) * minutes;
    }

    std::string_view m_rest;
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
    return DateScanner(text).Scan();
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

TimestampReader::TimestampReader(std::string_view unit)
{
    int64_t unitNs = 1;
    for (const char* name : {"ns", "us", "ms", "s"})
    {
        m_unitNs = unit == name ? unitNs : m_unitNs;
        unitNs *= 1000;
    }
    if (!unit.empty() && m_unitNs == 0)
    {
        throw InputError(Quote(unit) + " is not a unit of time for a log: s, ms, us or ns");
    }
}

std::optional<int64_t>
TimestampReader::Read(std::string_view text)
{
    if (text != m_lastText)
    {
        m_lastText = text;
        m_lastTime = ParseDateTime(text);
        m_lastTime = m_lastTime ? m_lastTime : ReadNumber(text);
    }
    return m_lastTime;
}

std::optional<int64_t>
TimestampReader::ReadNumber(std::string_view text)
{
    const auto number = ParseNumber(text);
    if (!number || *number < 0)
    {
        return std::nullopt;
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
