// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-generator-files.h"
#include "ns3/cdn-text.h"

#include <map>

namespace ns3::cdn
{

namespace
{

enum BriteName : uint8_t
{
    ROUTER_WAXMAN = 1,
    ROUTER_BARABASI = 2,
    AS_WAXMAN = 3,
    AS_BARABASI = 4,
    TOP_DOWN = 5,
    BOTTOM_UP = 6,
    ROUTER_GLP = 11,
    AS_GLP = 12
};

/// The "name = value" lines from BeginModel to EndModel.
class ModelBlock
{
  public:
    ModelBlock(LineReader& lines, MapParser& parser)
        : m_parser(lines)
    {
        parser.SkipTo("BeginModel");
        m_line = lines.GetLineNumber();
        while (const auto line = parser.NextLine())
        {
            const std::string_view text = Trim(line->substr(0, line->find('#')));
            if (EqualsIgnoringCase(text, "EndModel"))
            {
                return;
            }
            const RowWords sides = Split(text, '=');
            if (sides.size() != 2)
            {
                parser.Fail("expected 'name = value' or 'EndModel', but found " + Quote(text));
            }
            const Entry entry{std::string(Trim(sides[1])), lines.GetLineNumber()};
            if (!m_entries.emplace(ToLower(Trim(sides[0])), entry).second)
            {
                parser.Fail(Quote(Trim(sides[0])) + " is given twice");
            }
        }
        parser.Fail("the file ends before 'EndModel'; it may be cut short");
    }

    double Number(const std::string& name)
    {
        return m_parser.Number(Text(name), name);
    }

    uint32_t Whole(const std::string& name, uint32_t most = MOST_ROUTERS)
    {
        const uint32_t value = m_parser.Count(Text(name), name, most);
        if (value == 0)
        {
            Fail(name + " must be at least 1");
        }
        return value;
    }

    BriteDistribution Distribution(const std::string& name)
    {
        return static_cast<BriteDistribution>(Whole(name, 4));
    }

    /// From the keys `name`, `prefix`Min and `prefix`Max, which are in Mbit/s.
    BandwidthSettings Bandwidth(const std::string& name, const std::string& prefix)
    {
        return {Distribution(name), Number(prefix + "Min") * 1e6, Number(prefix + "Max") * 1e6};
    }

    /// At the line of the value that was asked for last.
    [[noreturn]] void Fail(const std::string& cause) const
    {
        m_parser.Fail(cause);
    }

  private:
    struct Entry
    {
        std::string value;
        size_t line;
    };

    std::string_view Text(const std::string& name)
    {
        const auto found = m_entries.find(ToLower(name));
        m_parser.SetLine(found == m_entries.end() ? m_line : found->second.line);
        if (found == m_entries.end())
        {
            Fail("this model needs a value for " + name);
        }
        return found->second.value;
    }

    MapParser m_parser;
    size_t m_line = 0;
    std::map<std::string, Entry> m_entries;
};

/// Without its bandwidth, which a top-down model gives elsewhere.
BriteSettings
ReadBriteLevel(ModelBlock& block)
{
    BriteSettings settings;
    switch (block.Whole("Name"))
    {
    case ROUTER_WAXMAN:
    case AS_WAXMAN:
        settings.isIncremental = block.Whole("GrowthType", 2) == 1;
        settings.waxmanBeta = block.Number("beta");
        break;
    case ROUTER_BARABASI:
    case AS_BARABASI:
        settings.model = BriteModel::BARABASI_ALBERT;
        break;
    case ROUTER_GLP:
    case AS_GLP:
        settings.model = BriteModel::GLP;
        settings.glpLinkChance = block.Number("p");
        settings.glpBeta = block.Number("beta");
        break;
    default:
        block.Fail("this model cannot be generated here; the Name of a level must be 1 or 3 "
                   "(Waxman), 2 or 4 (Barabasi-Albert), or 11 or 12 (GLP)");
    }
    settings.routers = block.Whole("N");
    settings.linksPerRouter = block.Whole("m");
    settings.planeSide = block.Whole("HS");
    settings.isClustered = block.Whole("NodePlacement", 2) == 2;
    if (settings.isClustered)
    {
        settings.squareSide = block.Whole("LS");
    }
    return settings;
}

TopDownSettings
ReadTopDown(ModelBlock& top, ModelBlock domains, ModelBlock routers)
{
    TopDownSettings settings{ReadBriteLevel(domains), ReadBriteLevel(routers)};
    settings.domains.bandwidth = top.Bandwidth("BWInter", "BWInter");
    settings.routers.bandwidth = top.Bandwidth("BWIntra", "BWIntra");
    // In the order of the comment that BRITE writes: random, smallest non-leaf, smallest, k.
    if (const uint32_t method = top.Whole("edgeConn", 4); method == 4)
    {
        settings.leastBorderDegree = top.Whole("k");
    }
    else if (method > 1)
    {
        settings.leastBorderDegree = method == 2 ? 2 : 0;
    }
    return settings;
}

BottomUpSettings
ReadBottomUp(ModelBlock& top, ModelBlock routers)
{
    BottomUpSettings settings{ReadBriteLevel(routers)};
    settings.routers.bandwidth = routers.Bandwidth("BWDist", "BW");
    settings.domains = top.Whole("NumAS");
    settings.groupsByWalk = top.Whole("Grouping", 2) == 2;
    settings.domainSizes = top.Distribution("AssignType");
    settings.betweenDomains = top.Bandwidth("BWInter", "BWInter");
    return settings;
}

} // namespace

BriteConfig
ReadBriteConfig(LineReader& lines)
{
    MapParser parser(lines);
    ModelBlock first(lines, parser);
    const uint32_t name = first.Whole("Name");
    if (name == TOP_DOWN)
    {
        ModelBlock domains(lines, parser);
        return {ReadTopDown(first, std::move(domains), ModelBlock(lines, parser))};
    }
    if (name == BOTTOM_UP)
    {
        return {ReadBottomUp(first, ModelBlock(lines, parser))};
    }
    BriteSettings settings = ReadBriteLevel(first);
    settings.bandwidth = first.Bandwidth("BWDist", "BW");
    return {settings, name == AS_WAXMAN || name == AS_BARABASI || name == AS_GLP};
}

NetworkMap
GenerateFromBriteConfig(LineReader& lines)
{
    const BriteConfig config = ReadBriteConfig(lines);
    Random random(streams::TOPOLOGY);
    if (const auto* topDown = std::get_if<TopDownSettings>(&config.model))
    {
        return GenerateTopDown(*topDown, random);
    }
    if (const auto* bottomUp = std::get_if<BottomUpSettings>(&config.model))
    {
        return GenerateBottomUp(*bottomUp, random);
    }
    NetworkMap map = GenerateBrite(std::get<BriteSettings>(config.model), random);
    for (RouterId router = 0; config.isAsLevel && router < map.routers.size(); ++router)
    {
        map.routers[router].domain = router;
    }
    return map;
}

} // namespace ns3::cdn
