// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TEST_H
#define CDN_TEST_H

#include <functional>
#include <string>
#include <string_view>
#include <type_traits>

// A short way to write suites for ns-3's test framework:
//
//     CDN_TEST("cdn-units", "a kilobyte is 1000 bytes")
//     {
//         CDN_CHECK_EQ(ParseSize("1kB"), 1000);
//     }
//
// Cases that name the same suite form one ns3::TestSuite. A failed check ends its case.

namespace ns3::cdn::test
{

/// Adds a case to a suite at start-up. Use it through CDN_TEST.
class Registration
{
  public:
    Registration(const char* suite, const char* name, void (*body)());
};

/// Says, in the message of any check that fails during its lifetime, which instance was at hand.
class Context
{
  public:
    explicit Context(std::string text);
    Context(const Context&) = delete;
    Context& operator=(const Context&) = delete;
    ~Context();
};

/// The path of a file in the public data folder: $NS3_CDN_DATA, or else ../shared/data. When the
/// folder is absent the case ends here and is reported as skipped.
std::string PublicData(const std::string& name);
/// A path in a folder that lasts as long as the case.
std::string TemporaryPath(const std::string& name);
/// Writes a file at TemporaryPath(name) and gives its path.
std::string WriteFile(const std::string& name, std::string_view content);
std::string ReadFile(const std::string& path);

struct Place
{
    const char* file;
    int line;
    const char* expression;
};

[[noreturn]] void Fail(const Place& place, const std::string& actual, const std::string& expected);
void CheckNear(const Place& place, double actual, double expected, double tolerance);
void CheckOrder(const Place& place, double lower, double upper, bool strictly);
void CheckThrows(const Place& place, const std::function<void()>& work, std::string_view part);
std::string ShowNumber(double value);

template <typename Value>
std::string
Show(const Value& value)
{
    if constexpr (std::is_floating_point_v<Value>)
    {
        return ShowNumber(value);
    }
    else if constexpr (std::is_integral_v<Value>)
    {
        return std::to_string(value);
    }
    else if constexpr (std::is_enum_v<Value>)
    {
        return std::to_string(static_cast<long long>(value));
    }
    else if constexpr (std::is_convertible_v<const Value&, std::string_view>)
    {
        return std::string(std::string_view(value));
    }
    else
    {
        return "(a value with no text form)";
    }
}

template <typename Actual, typename Expected>
void
CheckEqual(const Place& place, const Actual& actual, const Expected& expected)
{
    bool equal = false;
    if constexpr (std::is_arithmetic_v<Actual> && std::is_arithmetic_v<Expected>)
    {
        equal = static_cast<long double>(actual) == static_cast<long double>(expected);
    }
    else
    {
        equal = actual == expected;
    }
    if (!equal)
    {
        Fail(place, Show(actual), Show(expected));
    }
}

} // namespace ns3::cdn::test

#define CDN_TEST_JOIN(left, right) left##right
#define CDN_TEST_NUMBERED(number, suite, name)                                                     \
    static void CDN_TEST_JOIN(TestBody, number)();                                                 \
    static const ::ns3::cdn::test::Registration CDN_TEST_JOIN(                                     \
        g_testCase,                                                                                \
        number)(suite, name, CDN_TEST_JOIN(TestBody, number));                                     \
    static void CDN_TEST_JOIN(TestBody, number)()
#define CDN_TEST(suite, name) CDN_TEST_NUMBERED(__COUNTER__, suite, name)

#define CDN_CHECK(...)                                                                             \
    ((__VA_ARGS__) ? void()                                                                        \
                   : ::ns3::cdn::test::Fail({__FILE__, __LINE__, #__VA_ARGS__}, "false", "true"))
#define CDN_CHECK_EQ(actual, ...)                                                                  \
    ::ns3::cdn::test::CheckEqual({__FILE__, __LINE__, #actual " == " #__VA_ARGS__},                \
                                 actual,                                                           \
                                 __VA_ARGS__)
#define CDN_CHECK_NEAR(actual, expected, tolerance)                                                \
    ::ns3::cdn::test::CheckNear({__FILE__, __LINE__, #actual " near " #expected},                  \
                                static_cast<double>(actual),                                       \
                                static_cast<double>(expected),                                     \
                                static_cast<double>(tolerance))
#define CDN_CHECK_LE(lower, upper)                                                                 \
    ::ns3::cdn::test::CheckOrder({__FILE__, __LINE__, #lower " <= " #upper},                       \
                                 static_cast<double>(lower),                                       \
                                 static_cast<double>(upper),                                       \
                                 false)
#define CDN_CHECK_LT(lower, upper)                                                                 \
    ::ns3::cdn::test::CheckOrder({__FILE__, __LINE__, #lower " < " #upper},                        \
                                 static_cast<double>(lower),                                       \
                                 static_cast<double>(upper),                                       \
                                 true)
/// The expression must throw an InputError whose message contains `part`.
#define CDN_CHECK_THROWS(expression, part)                                                         \
    ::ns3::cdn::test::CheckThrows(                                                                 \
        {__FILE__, __LINE__, #expression},                                                         \
        [&] { (void)(expression); },                                                               \
        part)

#endif // CDN_TEST_H
