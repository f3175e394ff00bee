// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-attribute.h"
#include "ns3/cdn-compat.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-process.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"
#include "ns3/double.h"
#include "ns3/nstime.h"
#include "ns3/object-factory.h"
#include "ns3/pointer.h"
#include "ns3/random-variable-stream.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <unistd.h>

namespace ns3::cdn
{

CDN_TEST("cdn-text", "numbers are read whole or not at all")
{
    CDN_CHECK_EQ(ParseInteger("-12"), -12);
    CDN_CHECK_EQ(ParseNumber("+1.5e3"), 1500.0);
    for (const char* text : {"", "1x", " 1", "+-1", "nan", "inf", "1e999"})
    {
        const test::Context context(text);
        CDN_CHECK(!ParseNumber(text) && !ParseInteger(text));
    }
    CDN_CHECK(!ParseUnsigned("-1"));
    CDN_CHECK_EQ(FormatNumber(1e6), "1000000");
    CDN_CHECK_EQ(FormatNumber(0.1), "0.1");
}

CDN_TEST("cdn-text", "a suggestion is made only for a near word")
{
    CDN_CHECK_EQ(Suggest("surogates", {"origins", "surrogates"}), "; did you mean 'surrogates'?");
    CDN_CHECK_EQ(Suggest("zzz", {"origins", "surrogates"}), "");
}

CDN_TEST("cdn-text", "a shell reads a quoted word as the text")
{
    const std::string text = "a 'b' \"c\" $(d) `e` \\ *\n";
    CDN_CHECK_EQ(RunProgram({"sh", "-c", "printf %s " + ShellWord(text)}).output, text);
}

CDN_TEST("cdn-units", "quantities follow their prefixes")
{
    CDN_CHECK_EQ(ParseSize("30kB"), 30000);
    CDN_CHECK_EQ(ParseSize("1.5 KiB"), 1536);
    CDN_CHECK_EQ(ParseRate("1Gbps"), 1e9);
    CDN_CHECK_EQ(ParseRate("2 MB/s"), 16e6);
    CDN_CHECK_EQ(ParseDuration("3ms"), 0.003);
    CDN_CHECK_EQ(ParseDuration("2h"), 7200);
    CDN_CHECK_EQ(ParseSizeOrShare("0.57%", 10000), 57);
    CDN_CHECK_EQ(ParseSizeOrShare("0.57", 100), 57);
    CDN_CHECK_EQ(ParseSizeOrShare("1.0", 100), 100);
    CDN_CHECK_EQ(ParseSizeOrShare("1", 100), 1);
    CDN_CHECK_EQ(FormatSize(999999), "1 MB");
    CDN_CHECK_THROWS(ParseSize("4Mb"), "'4Mb' is not a size");
    CDN_CHECK_THROWS(ParseSize("1e30"), "too large");
    CDN_CHECK_THROWS(ParseRate("100"), "not a data rate");
    CDN_CHECK_THROWS(ParseDuration("-1s"), "not a duration");
}

CDN_TEST("cdn-random", "a stream gives the numbers of an ns-3 variable on it")
{
    const auto variable = CreateObject<UniformRandomVariable>();
    variable->SetStream(streams::REQUESTS);
    Random random(streams::REQUESTS);
    for (int i = 0; i < 10; ++i)
    {
        CDN_CHECK_EQ(random.Uniform(), variable->GetValue());
    }
}

CDN_TEST("cdn-random", "an alias table draws in proportion to the weights")
{
    std::vector<double> probabilities = ZipfProbabilities(20, 1);
    CDN_CHECK_NEAR(probabilities[0] / probabilities[3], 4, 1e-12);
    probabilities.push_back(0);
    const AliasTable table(probabilities);
    Random random(1);
    const int draws = 100000;
    std::vector<double> counts(probabilities.size());
    for (int i = 0; i < draws; ++i)
    {
        ++counts[table.Draw(random)];
    }
    for (std::size_t i = 0; i < counts.size(); ++i)
    {
        const double expected = probabilities[i] * draws;
        CDN_CHECK_NEAR(counts[i], expected, 4 * std::sqrt(expected));
    }
    CDN_CHECK_THROWS(AliasTable({0, 0}), "not all zero");
}

CDN_TEST("cdn-output-file", "a file appears whole and overwrites only when told to")
{
    const std::string path = test::TemporaryPath("new/out.txt");
    OutputFile first(path, Overwrite::NO);
    first.Stream() << "first";
    CDN_CHECK(access(path.c_str(), F_OK) != 0);
    test::WriteFile("new/out.txt", "rival");
    CDN_CHECK_THROWS(first.Commit(), "exists already");
    CDN_CHECK_THROWS(OutputFile(path, Overwrite::NO), "exists already");
    CDN_CHECK_EQ(test::ReadFile(path), "rival");
}

namespace
{

/// A family of its own, since a source tree's test runner has every module's strategies.
class Instrument : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::cdn::TestInstrument").SetParent<Object>();
        return type;
    }
};

class Dial : public Instrument
{
  public:
    enum Turn
    {
        LEFT = 1,
        RIGHT = 2, // what ns-3 without assertions makes of any unknown name
    };

    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("ns3::cdn::TestDial")
                                 .SetParent<Instrument>()
                                 .AddConstructor<Dial>()
                                 .AddAttribute("Level",
                                               "",
                                               DoubleValue(0),
                                               MakeDoubleAccessor(&Dial::level),
                                               MakeDoubleChecker<double>(0, 1))
                                 .AddAttribute("Turn",
                                               "",
                                               EnumValue(LEFT),
                                               MakeEnumMemberAccessor(&Dial::turn),
                                               MakeEnumChecker(LEFT, "left", RIGHT, "right"))
                                 .AddAttribute("Wait",
                                               "",
                                               TimeValue(Seconds(1)),
                                               MakeTimeAccessor(&Dial::wait),
                                               MakeTimeChecker(MilliSeconds(1)))
                                 .AddAttribute("Lead",
                                               "",
                                               TimeValue(Seconds(0)),
                                               MakeTimeAccessor(&Dial::lead),
                                               MakeTimeChecker(Seconds(0), Hours(2)))
                                 .AddAttribute("Clicks",
                                               "",
                                               UintegerValue(0),
                                               MakeUintegerAccessor(&Dial::clicks),
                                               MakeUintegerChecker<uint64_t>())
                                 .AddAttribute("Reading",
                                               "",
                                               TypeId::ATTR_GET,
                                               DoubleValue(0),
                                               MakeDoubleAccessor(&Dial::level),
                                               MakeDoubleChecker<double>())
                                 .AddAttribute("Height",
                                               "",
                                               DoubleValue(0),
                                               MakeDoubleAccessor(&Dial::height),
                                               MakeDoubleChecker<double>(),
                                               TypeId::SupportLevel::OBSOLETE,
                                               "use Level")
                                 .AddAttribute("Noise",
                                               "",
                                               StringValue("ns3::ConstantRandomVariable"),
                                               MakePointerAccessor(&Dial::noise),
                                               MakePointerChecker<RandomVariableStream>());
        return type;
    }

    double level = 0;
    Turn turn = LEFT;
    Time wait;
    Time lead;
    uint64_t clicks = 0;
    double height = 0;
    Ptr<RandomVariableStream> noise;
};

CDN_REGISTER_STRATEGY(Dial, "dial", "A strategy for tests.");

} // namespace

CDN_TEST("cdn-strategy", "a description sets attributes, and a bad one is an error")
{
    const auto create = [](const char* text) {
        return DynamicCast<Dial>(CreateStrategy<Instrument>(text));
    };
    const Ptr<Dial> dial = create("dial[Level=0.5 | Turn=right]");
    CDN_CHECK_EQ(dial->level, 0.5);
    CDN_CHECK_EQ(dial->turn, Dial::RIGHT);
    CDN_CHECK_THROWS(create("dail"), "did you mean 'dial'");
    CDN_CHECK_THROWS(create("dial[Levl=1]"), "did you mean 'Level'");
    CDN_CHECK_THROWS(create("dial[Level=2]"), "'2' is not a value");
    CDN_CHECK_THROWS(create("dial[Level=high]"), "'high' is not a value");
    CDN_CHECK_THROWS(create("dial[Turn=up]"), "'up' is not a value");
    CDN_CHECK_THROWS(create("dial[Level=1"), "not of the form");
}

CDN_TEST("cdn-strategy", "a value that ns-3 would misread or ignore is refused")
{
    const auto parse = [](const char* attribute, const char* text) {
        return ParseAttribute(Dial::GetTypeId(), attribute, text);
    };
    CDN_CHECK(DynamicCast<TimeValue>(parse("Wait", "1.5e3ms"))->Get() == MilliSeconds(1500));
    CDN_CHECK(DynamicCast<TimeValue>(parse("Wait", "2"))->Get() == Seconds(2));
    for (const char* text : {"", "ms", "1.2.3s", "600y", "0s", "3 weeks"})
    {
        const test::Context context(text);
        CDN_CHECK_THROWS(parse("Wait", text), "(a time such as 250ms or 2min, at least 1 ms)");
    }
    CDN_CHECK_THROWS(parse("Lead", "3h"), "at least 0 s, at most 2 h)");
    CDN_CHECK_THROWS(parse("Level", ""), "is not a value");
    CDN_CHECK_THROWS(parse("Clicks", "-1"), "is not a value");
    CDN_CHECK_THROWS(parse("Turn", "up"), "(left|right)");
    CDN_CHECK_THROWS(parse("Reading", "1"), "Reading cannot be set");
    CDN_CHECK_THROWS(parse("Height", "1"), "Height cannot be set: use Level");
}

CDN_TEST("cdn-strategy", "objects made from one value do not share a random variable")
{
    const auto value =
        ParseAttribute(Dial::GetTypeId(), "Noise", "ns3::ConstantRandomVariable[Constant=3]");
    ObjectFactory factory;
    factory.SetTypeId(Dial::GetTypeId());
    factory.Set("Noise", *value);
    const auto first = factory.Create<Dial>();
    const auto second = factory.Create<Dial>();
    CDN_CHECK_EQ(first->noise->GetValue(), 3);
    CDN_CHECK(first->noise != second->noise);
}

} // namespace ns3::cdn
