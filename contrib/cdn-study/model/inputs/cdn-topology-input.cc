// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-topology-input.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-topology-reader.h"

namespace ns3::cdn
{

namespace
{

const ScenarioKeys g_topologyKeys{
    Key("topology.file",
        KeyType::FILE,
        "",
        "A map of the network, or a BRITE or GT-ITM file to generate one from. Without it, "
        "topology.model applies.")
        .Replaces({"topology.model", "topology.format"}),
    Key("topology.format", KeyType::TEXT, "auto", "The file's format, if its content misleads.")
        .Choices([] {
            std::vector<std::string> formats = TopologyFormats();
            formats.insert(formats.begin(), "auto");
            return formats;
        }()),
    Key("topology.link_rate",
        KeyType::RATE,
        "auto",
        "The rate of every link between routers. \"file\" takes the map's own rates; so does "
        "\"auto\", except from a BRITE file whose exponential bandwidths fall far below its BWMin.")
        .Positive()
        .Words({"auto", "file"}),
    Key("topology.link_delay",
        KeyType::DURATION,
        "",
        "The one-way delay of every link between routers. Without it, the map's own apply.")
        .Range(0, LONGEST_LINK_DELAY),
    Key("topology.default_link_rate",
        KeyType::RATE,
        "1Gbps",
        "The rate of a link for which the map gives none.")
        .Positive(),
    Key("topology.default_link_delay",
        KeyType::DURATION,
        "1ms",
        "The delay of a link for which the map gives neither a delay nor a length.")
        .Range(0, LONGEST_LINK_DELAY),
    Key("topology.delay_per_unit",
        KeyType::DURATION,
        "",
        "The delay per unit of length, for a link that has only a length. Without it: 0.1 ms for "
        "GT-ITM, the speed of light for BRITE, and otherwise 5 us, as for a kilometre of fibre.")
        .Range(0, LONGEST_LINK_DELAY),
};

const ScenarioCheck g_topologySourceCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.Has("topology.file") && scenario.IsSet("topology.model"))
    {
        errors.Add(scenario, "topology.model", "give a file or a model, not both");
    }
});

LinkOptions
LinkOptionsOf(const Scenario& scenario)
{
    const auto optionalNumber = [&](const std::string& key) {
        return scenario.Has(key) ? std::optional(scenario.GetNumber(key)) : std::nullopt;
    };
    LinkOptions options;
    const std::string rate = scenario.GetText("topology.link_rate");
    if (rate != "auto" && rate != "file")
    {
        options.rate = scenario.GetNumber("topology.link_rate");
    }
    options.keepDoubtfulRates = rate == "file";
    options.delay = optionalNumber("topology.link_delay");
    options.secondsPerUnit = optionalNumber("topology.delay_per_unit");
    options.defaultRate = scenario.GetNumber("topology.default_link_rate");
    options.defaultDelay = scenario.GetNumber("topology.default_link_delay");
    return options;
}

} // namespace

Topology
LoadTopology(const Scenario& scenario)
{
    const LinkOptions options = LinkOptionsOf(scenario);
    if (scenario.Has("topology.file"))
    {
        Topology topology = ReadTopology(scenario.GetText("topology.file"),
                                         options,
                                         scenario.GetText("topology.format"));
        const std::vector<std::string> notes = NotesOnModelKeys(scenario);
        topology.notes.insert(topology.notes.end(), notes.begin(), notes.end());
        return topology;
    }
    try
    {
        return BuildTopology(GenerateModelMap(scenario), options);
    }
    catch (const InputError& error)
    {
        scenario.Fail("topology.model", error.GetCause());
    }
}

} // namespace ns3::cdn
