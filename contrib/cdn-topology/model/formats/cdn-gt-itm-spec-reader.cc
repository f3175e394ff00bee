// SPDX-License-Identifier: GPL-2.0-only

#include "../generators/cdn-flat-graph.h"
#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-generator-files.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

constexpr uint32_t MOST_SPEC_LEVELS = 10;

/// A row, without any comment at its end.
RowWords
SpecRow(MapParser& parser, const std::string& what, size_t leastWords)
{
    RowWords row = parser.Row(what, leastWords);
    row.erase(
        std::find_if(row.begin() + static_cast<ptrdiff_t>(leastWords), row.end(), IsMapComment),
        row.end());
    return row;
}

FlatSettings
ReadGraphLine(MapParser& parser)
{
    const RowWords row = SpecRow(parser, "a line 'n scale method alpha [beta [gamma]]'", 4);
    const uint32_t method = parser.Count(row[2], "the method", 6);
    const FlatSettings settings{parser.Count(row[0], "the number of nodes", MOST_ROUTERS),
                                parser.Count(row[1], "the scale", MOST_ROUTERS),
                                static_cast<LinkMethod>(std::max(method, 1U)),
                                parser.Amount(row[3], "alpha"),
                                row.size() > 4 ? parser.Amount(row[4], "beta") : 0,
                                row.size() > 5 ? parser.Amount(row[5], "gamma") : 0};
    try
    {
        RequireSetting(method > 0, "the method must be 1 to 6");
        CheckFlatSettings(settings);
    }
    catch (const InputError& error)
    {
        parser.Fail(error.GetCause());
    }
    return settings;
}

HierarchySettings
ReadHierarchyLines(MapParser& parser)
{
    const RowWords row = SpecRow(parser, "a line 'levels method [threshold]'", 2);
    HierarchySettings settings;
    settings.levels.resize(parser.Count(row[0], "the number of levels", MOST_SPEC_LEVELS));
    settings.attachment = static_cast<Attachment>(parser.Count(row[1], "the method", 3));
    settings.threshold = row.size() > 2 ? parser.Count(row[2], "the threshold", MOST_ROUTERS) : 0;
    for (FlatSettings& level : settings.levels)
    {
        level = ReadGraphLine(parser);
    }
    return settings;
}

TransitStubSettings
ReadTransitStubLines(MapParser& parser)
{
    const RowWords row = SpecRow(parser, "a line 'stubs transit-stub-links stub-stub-links'", 3);
    TransitStubSettings settings;
    settings.stubsPerTransitRouter = parser.Count(row[0], "the number of stubs", MOST_ROUTERS);
    settings.extraTransitStubLinks = parser.Count(row[1], "the number of links", MOST_LINKS);
    settings.extraStubStubLinks = parser.Count(row[2], "the number of links", MOST_LINKS);
    settings.domains = ReadGraphLine(parser);
    settings.transit = ReadGraphLine(parser);
    settings.stub = ReadGraphLine(parser);
    return settings;
}

} // namespace

GtItmSpec
ReadGtItmSpec(LineReader& lines)
{
    MapParser parser(lines);
    const std::string kind = ToLower(parser.Row("a line 'geo|hier|ts count [seed]'", 2)[0]);
    GtItmSpec spec;
    if (kind == "geo")
    {
        spec = ReadGraphLine(parser);
    }
    else if (kind == "hier")
    {
        spec = ReadHierarchyLines(parser);
    }
    else if (kind == "ts")
    {
        spec = ReadTransitStubLines(parser);
    }
    else
    {
        parser.Fail("the kind of graph must be geo, hier or ts, not " + Quote(kind));
    }
    parser.ExpectEnd("the last graph line");
    return spec;
}

NetworkMap
GenerateFromGtItmSpec(LineReader& lines)
{
    const GtItmSpec spec = ReadGtItmSpec(lines);
    Random random(streams::TOPOLOGY);
    if (const auto* flat = std::get_if<FlatSettings>(&spec))
    {
        return GenerateFlat(*flat, random);
    }
    if (const auto* hierarchy = std::get_if<HierarchySettings>(&spec))
    {
        return GenerateHierarchy(*hierarchy, random);
    }
    return GenerateTransitStub(std::get<TransitStubSettings>(spec), random);
}

} // namespace ns3::cdn
