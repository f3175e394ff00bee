// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-error.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-scenario-cases.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cstdlib>
#include <fstream>

using namespace ns3::cdn;

namespace
{

const ScenarioKeys g_fuzzKeys{
    Key("a.flag", KeyType::BOOLEAN, "false", "-"),
    Key("a.count", KeyType::INTEGER, "1", "-").Words({"auto"}),
    Key("a.shares", KeyType::FRACTION, "5%,0.5", "-").List(),
    Key("a.names", KeyType::TEXT, "", "-").List().Replaces({"b.*"}),
    Key("b.time", KeyType::DURATION, "1s", "-").Positive(),
    Key("b.size", KeyType::SIZE, "", "-"),
    Key("b.rate", KeyType::RATE, "", "-"),
    Key("e[].at", KeyType::NUMBER, "0", "-"),
};

} // namespace

/// The input is a file, then overrides, each after a NUL. Every scenario that is accepted must be
/// usable, and must be written as the same text after it has been read back.
extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    static const TemporaryDirectory folder;
    const std::string path = folder.GetPath() + "/scenario.toml";
    const std::vector<std::string_view> parts = Split({data, size}, '\0');
    std::ofstream(path, std::ios::binary) << parts.front();
    std::vector<ScenarioCase> cases;
    try
    {
        cases = ReadScenarioCases(path, {parts.begin() + 1, parts.end()}, Sweep::EXPAND);
    }
    catch (const InputError&)
    {
        return 0;
    }
    const Scenario& scenario = cases.back().scenario;
    scenario.GetNumber("b.time");
    scenario.GetNumbers("a.shares");
    const std::string written = scenario.ToToml();
    std::ofstream(path, std::ios::binary) << written;
    const bool isAscii =
        std::all_of(written.begin(), written.end(), [](char c) { return (c & 0x80) == 0; });
    if (isAscii && Scenario::Load(path).ToToml() != written)
    {
        std::abort();
    }
    return 0;
}
