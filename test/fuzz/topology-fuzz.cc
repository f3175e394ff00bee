// SPDX-License-Identifier: GPL-2.0-only

// Every topology reader. Whatever is read must also survive being written and read again.

#include "ns3/cdn-generator-files.h"
#include "ns3/cdn-topology-reader.h"
#include "ns3/cdn-topology-writer.h"

#include <cstdlib>
#include <sstream>

using namespace ns3::cdn;

namespace
{

/// A few bytes can rightly ask for minutes of generating, so these files are only parsed.
std::optional<Graph>
ReadUnlessGenerated(const std::string& bytes)
{
    try
    {
        LineReader lines = LineReader::FromBytes("fuzz", bytes);
        const std::string format = RecogniseTopologyFormat(lines);
        if (format == "brite-conf")
        {
            ReadBriteConfig(lines);
        }
        else if (format == "gt-itm-spec")
        {
            ReadGtItmSpec(lines);
        }
        else
        {
            return BuildTopology(ReadNetworkMap(lines, format)).graph;
        }
    }
    catch (const InputError&)
    {
        return std::nullopt;
    }
    return std::nullopt;
}

} // namespace

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    const auto graph = ReadUnlessGenerated({data, data + size});
    if (!graph)
    {
        return 0;
    }
    for (const auto write : {WriteBrite, WriteGtItmAlt, WriteGraphMl})
    {
        std::ostringstream text;
        write(*graph, text);
        LineReader lines = LineReader::FromBytes("written", text.str());
        const Graph again = BuildTopology(ReadNetworkMap(lines)).graph;
        if (again.RouterCount() != graph->RouterCount() || again.LinkCount() != graph->LinkCount())
        {
            std::abort();
        }
    }
    return 0;
}
