// SPDX-License-Identifier: GPL-2.0-only

#include "../../inputs/cdn-shared-keys.h"
#include "../../results/cdn-quantities.h"
#include "cdn-notes.h"

#include "ns3/cdn-command.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-graph-statistics.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-topology-input.h"
#include "ns3/cdn-topology-reader.h"
#include "ns3/cdn-topology-writer.h"

#include <algorithm>
#include <array>

namespace ns3::cdn
{

namespace
{

/// `source` is a scenario, a topology file, or empty.
Topology
LoadTopologyFrom(const std::string& source,
                 std::vector<std::string> overrides,
                 const std::string& format = "auto")
{
    const bool isScenario = source.empty() || EndsWith(ToLower(source), ".toml");
    if (format != "auto")
    {
        overrides.push_back("topology.format=" + format);
    }
    Scenario scenario = Scenario::Load(isScenario ? source : "", overrides);
    if (!isScenario)
    {
        scenario.Override({{TOPOLOGY_FILE, {source}, source},
                           {TOPOLOGY_FORMAT, {scenario[TOPOLOGY_FORMAT]}, source}});
    }
    scenario.Activate();
    return LoadTopology(scenario);
}

void
DescribeLinkValues(const Graph& graph, double Link::*field, const std::string& name, Value& result)
{
    std::vector<double> values;
    for (const Link& link : graph.Links())
    {
        values.push_back(link.*field);
    }
    std::sort(values.begin(), values.end());
    if (!values.empty())
    {
        const size_t count = values.size();
        result.Set("min_" + name, values.front());
        result.Set("median_" + name, (values[(count - 1) / 2] + values[count / 2]) / 2);
        result.Set("max_" + name, values.back());
    }
}

/// Kangasharju, Roberts and Ross (2002) count no router with a loop as a leaf.
void
DescribeLeaves(const Topology& topology, Value& result)
{
    std::vector<RouterId> leaves = Leaves(topology.wholeMap);
    result.Set("leaves", leaves.size());
    const std::vector<RouterId>& looped = topology.loopedRouters;
    if (looped.empty())
    {
        return;
    }
    const auto hasLoop = [&](RouterId leaf) {
        return std::binary_search(looped.begin(), looped.end(), leaf);
    };
    leaves.erase(std::remove_if(leaves.begin(), leaves.end(), hasLoop), leaves.end());
    result.Set("loopless_leaves", leaves.size());
    result.Set("loopless_leaf_mean_hops", MeasureHops(topology.wholeMap, leaves).mean);
}

Value
DescribeTopology(const Topology& topology)
{
    const Graph& graph = topology.wholeMap;
    const HopStatistics hops = MeasureHops(graph, AllRouters(graph));
    uint32_t maxDegree = 0;
    for (RouterId router = 0; router < graph.RouterCount(); ++router)
    {
        maxDegree = std::max(maxDegree, graph.Degree(router));
    }
    Value result = Value::Record({{"format", topology.format},
                                  {"nodes", graph.RouterCount()},
                                  {"links", graph.LinkCount()},
                                  {"components", FindComponents(graph).sizes.size()},
                                  {"largest_component", topology.graph.RouterCount()},
                                  {"mean_hops", hops.mean},
                                  {"max_hops", hops.longest},
                                  {"hops_sampled", hops.isSampled},
                                  {"mean_degree", 2.0 * graph.LinkCount() / graph.RouterCount()},
                                  {"max_degree", maxDegree}});
    DescribeLeaves(topology, result);
    DescribeLinkValues(graph, &Link::delay, "delay_s", result);
    DescribeLinkValues(graph, &Link::rate, "rate_bps", result);
    return result.Set("notes", topology.notes);
}

/// A table of the fields, and then each note on a line.
std::string
TopologyReport(const Value& result)
{
    std::string report = ToTable(WithoutFields(result, {"notes"}));
    for (const Value& note : result["notes"].Items())
    {
        report += LabelledNote(note.AsText()) + "\n";
    }
    return report;
}

class InspectTopology : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("FILE", m_source, "A topology file, or a scenario (.toml)");
        options.Add("--format", m_format, "The file's format: " + Join(TopologyFormats(), ", "));
        options.AddOverrides(m_overrides);
    }

    Value Run() override
    {
        return DescribeTopology(LoadTopologyFrom(m_source, m_overrides, m_format));
    }

    std::string Format(const Value& result) const override
    {
        return TopologyReport(result);
    }

  private:
    std::string m_source;
    std::string m_format{"auto"};
    std::vector<std::string> m_overrides;
};

struct TopologyOutput
{
    const char* format;
    const char* ending;
    void (*write)(const Graph&, std::ostream&);
};

constexpr std::array<TopologyOutput, 4> TOPOLOGY_OUTPUTS{{
    {"brite", ".brite", WriteBrite},
    {"gt-itm-alt", ".alt", WriteGtItmAlt},
    {"graphml", ".graphml", WriteGraphMl},
    {"dot", ".dot", WriteDot},
}};

class GenerateTopology : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        std::vector<std::string> formats;
        formats.reserve(TOPOLOGY_OUTPUTS.size());
        for (const TopologyOutput& output : TOPOLOGY_OUTPUTS)
        {
            formats.emplace_back(output.format);
        }
        options
            .Add("SOURCE",
                 m_source,
                 "A scenario (.toml), a BRITE .conf, a GT-ITM spec, or a map to convert")
            .Required(false);
        options.Add("-o,--out", m_path, "The file to write").ValueName("FILE").Required();
        options.Add("--format", m_format, "What to write, if the file's ending does not tell")
            .Choices(formats);
        options.Add("--force", m_force, "Overwrite the file");
        options.AddOverrides(m_overrides);
    }

    Value Run() override
    {
        const TopologyOutput& output = ChooseOutput();
        OutputFile file(m_path, m_force ? Overwrite::YES : Overwrite::NO);
        const Topology topology = LoadTopologyFrom(m_source, m_overrides);
        output.write(topology.graph, file.Stream());
        file.Commit();
        return Value::Record({{"file", m_path},
                              {"format", output.format},
                              {"nodes", topology.graph.RouterCount()},
                              {"links", topology.graph.LinkCount()},
                              {"notes", topology.notes}});
    }

    std::string Format(const Value& result) const override
    {
        return TopologyReport(result);
    }

  private:
    const TopologyOutput& ChooseOutput() const
    {
        for (const TopologyOutput& output : TOPOLOGY_OUTPUTS)
        {
            if (m_format.empty() ? EndsWith(ToLower(m_path), output.ending)
                                 : m_format == output.format)
            {
                return output;
            }
        }
        throw InputError(Quote(m_path) +
                         " does not end in .brite, .alt, .graphml or .dot; give --format");
    }

    std::string m_source;
    std::string m_path;
    std::string m_format;
    bool m_force{false};
    std::vector<std::string> m_overrides;
};

const CommandRegistrar<InspectTopology> g_inspectTopology(
    "inspect topology",
    "Count a network's nodes, links and hops, and say what was assumed");
const CommandRegistrar<GenerateTopology> g_generateTopology(
    "generate topology",
    "Generate or convert a network, and write it as BRITE, GT-ITM, GraphML or DOT");

} // namespace

} // namespace ns3::cdn
