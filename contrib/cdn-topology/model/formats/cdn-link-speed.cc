// SPDX-License-Identifier: GPL-2.0-only

// The names that carriers give to the speeds of their links.

#include "cdn-attributed-map.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// Runs of letters and of digits in lower case, and the signs of multiplication as "x".
/// "2*OC-48c" gives 2, x, oc, 48 and c.
std::vector<std::string>
SpeedTokens(std::string_view label)
{
    enum Kind
    {
        OTHER,
        NUMBER,
        WORD
    };

    std::vector<std::string> tokens;
    Kind last = OTHER;
    for (const char c : ToLower(label))
    {
        const bool isMark = (c == '.' || c == ',') && last == NUMBER;
        Kind kind = (c >= '0' && c <= '9') || isMark ? NUMBER : OTHER;
        if (c == '*' || (c == 'x' && (last != WORD || tokens.back() == "n")))
        {
            tokens.emplace_back("x");
        }
        else if (kind == NUMBER || (c >= 'a' && c <= 'z'))
        {
            kind = kind == NUMBER ? NUMBER : WORD;
            (kind == last ? tokens.back() : tokens.emplace_back()) += isMark ? '.' : c;
        }
        last = kind;
    }
    return tokens;
}

/// The speed of a circuit such as OC-48 or T1, or 0.
double
CircuitSpeed(const std::string& word, double number)
{
    constexpr std::pair<std::string_view, double> CIRCUITS[] = {{"t1", 1.544e6},
                                                                {"ds1", 1.544e6},
                                                                {"t3", 44.736e6},
                                                                {"ds3", 44.736e6},
                                                                {"e1", 2.048e6},
                                                                {"e3", 34.368e6}};
    for (const auto& [name, rate] : CIRCUITS)
    {
        if (word + FormatNumber(number) == name)
        {
            return rate;
        }
    }
    return number * (word == "oc" || word == "sts" ? 51.84e6 : (word == "stm" ? 155.52e6 : 0));
}

/// The bit/s of a unit, or 0.
double
UnitSpeed(const std::string& word)
{
    constexpr std::pair<std::string_view, double> UNITS[] = {
        {" bps bit ", 1},
        {" kbps kbit kbits kb ", 1e3},
        {" mbps mbit mbits mb m ", 1e6},
        {" gbps gbit gbits gb g ge gbe gige gig gigabit ", 1e9},
        {" tbps tbit ", 1e12}};
    for (const auto& [names, factor] : UNITS)
    {
        if (names.find(" " + word + " ") != std::string_view::npos)
        {
            return factor;
        }
    }
    return 0;
}

} // namespace

std::optional<double>
SpeedInLabel(std::string_view label)
{
    std::vector<std::string> tokens = SpeedTokens(label);
    const auto numberAt = [&](size_t at) {
        return at < tokens.size() ? ParseNumber(tokens[at]).value_or(0) : 0;
    };
    const auto take = [&](size_t at) {
        const double number = numberAt(at);
        tokens.at(at).clear();
        return number;
    };
    double speed = 0;
    for (size_t at = 0; at < tokens.size(); ++at)
    {
        const std::string word = tokens[at];
        double named =
            word == "ge" || word == "gbe" || word == "gige" || word == "gigabit" ? 1e9 : 0;
        if (CircuitSpeed(word, numberAt(at + 1)) > 0)
        {
            named = CircuitSpeed(word, take(at + 1));
        }
        else if (UnitSpeed(word) * numberAt(at - 1) > 0)
        {
            named = UnitSpeed(word) * take(at - 1);
        }
        // "OC-3 or OC-12" is a choice, while "OC-48 (2.5 Gbps)" agrees with itself.
        if (word == "below" || (named > 0 && speed > 0 && std::abs(named / speed - 1) > 0.05))
        {
            return std::nullopt;
        }
        speed = speed > 0 ? speed : named;
    }
    if (const size_t times = std::find(tokens.begin(), tokens.end(), "x") - tokens.begin();
        times < tokens.size())
    {
        const size_t count = numberAt(times - 1) > 0 ? times - 1 : times + 1;
        speed *= numberAt(count) > 0 ? take(count) : 0;
    }
    // A number that is left over, as in "34-155 Mbps", means more than we understood.
    const bool isPlain = label.find_first_of("<>") == std::string_view::npos &&
                         std::none_of(tokens.begin(), tokens.end(), ParseNumber);
    return isPlain && speed > 0 && speed < 1e18 ? std::optional(speed) : std::nullopt;
}

} // namespace ns3::cdn
