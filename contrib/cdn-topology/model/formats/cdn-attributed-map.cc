// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-attributed-map.h"

#include "cdn-map-parser.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <set>

namespace ns3::cdn
{

namespace
{

/// The first of these attributes that has a value, or "".
std::string_view
FirstAttribute(const MapElement& element, std::initializer_list<const char*> names)
{
    for (const char* name : names)
    {
        const auto found = element.attributes.find(name);
        if (found != element.attributes.end() && !Trim(found->second).empty())
        {
            return Trim(found->second);
        }
    }
    return {};
}

/// By the haversine formula.
double
GreatCircleKilometres(const Position& from, const Position& to)
{
    constexpr double EARTH_RADIUS = 6371.0088;
    constexpr double RADIANS = M_PI / 180;
    const double north = std::sin((to.y - from.y) * RADIANS / 2);
    const double east = std::sin((to.x - from.x) * RADIANS / 2);
    const double haversine =
        north * north + std::cos(from.y * RADIANS) * std::cos(to.y * RADIANS) * east * east;
    return 2 * EARTH_RADIUS * std::asin(std::sqrt(std::clamp(haversine, 0.0, 1.0)));
}

class AttributedMapBuilder
{
  public:
    AttributedMapBuilder(LineReader& lines, const std::vector<MapElement>& nodes)
        : m_parser(lines)
    {
        for (const MapElement& node : nodes)
        {
            ++m_labelUses[Label(node)];
        }
    }

    void AddNode(const MapElement& node)
    {
        m_parser.SetLine(node.line);
        Router router{Label(node)};
        if (m_labelUses[router.name] > 1)
        {
            router.name += "#" + node.id;
        }
        const std::optional<Position> onGlobe = GlobePosition(node);
        m_globePositions.push_back(onGlobe);
        router.position = onGlobe ? onGlobe : Coordinates(node, {"x"}, {"y"});
        const auto domain = ParseUnsigned(FirstAttribute(node, {"domain"}));
        if (domain && *domain <= std::numeric_limits<uint32_t>::max())
        {
            router.domain = static_cast<uint32_t>(*domain);
        }
        if (const auto role = FirstAttribute(node, {"role"}); role == "stub" || role == "transit")
        {
            router.role = role == "stub" ? RouterRole::STUB : RouterRole::TRANSIT;
        }
        m_parser.Declare(node.id, router);
    }

    void AddEdge(const MapElement& edge)
    {
        m_parser.SetLine(edge.line);
        MapLink link{m_parser.Declared(edge.source), m_parser.Declared(edge.target)};
        const std::optional<Position>& from = m_globePositions[link.from];
        const std::optional<Position>& to = m_globePositions[link.to];
        if (from && to)
        {
            link.length = GreatCircleKilometres(*from, *to);
        }
        link.delay = PlainAmount(edge, {"delay_s"}, "the delay");
        link.rate = PlainAmount(edge, {"rate_bps", "linkspeedraw"}, "the link speed");
        link.weight = PlainAmount(edge, {"policy_weight"}, "the policy weight");
        if (!link.delay)
        {
            link.delay = AmountWithUnit(edge, {"delay", "latency"}, ParseDuration);
        }
        if (!link.rate)
        {
            link.rate = AmountWithUnit(edge, {"rate", "bandwidth", "capacity"}, ParseRate);
        }
        m_parser.AddLink(link);
    }

    NetworkMap Finish()
    {
        for (const std::string& name : m_withoutUnit)
        {
            m_parser.Map().notes.push_back("each " + name + " without a unit was ignored");
        }
        m_parser.Map().lengthUnit = "km of great circle";
        return m_parser.Finish();
    }

  private:
    using Names = std::initializer_list<const char*>;

    static std::string Label(const MapElement& node)
    {
        const std::string_view label = FirstAttribute(node, {"label", "name"});
        return label.empty() ? node.id : std::string(label);
    }

    std::optional<Position> Coordinates(const MapElement& node, Names xNames, Names yNames) const
    {
        const std::string_view x = FirstAttribute(node, xNames);
        const std::string_view y = FirstAttribute(node, yNames);
        return x.empty() || y.empty() ? std::nullopt : std::optional(m_parser.Place(x, y));
    }

    std::optional<Position> GlobePosition(const MapElement& node) const
    {
        const auto position = Coordinates(node, {"longitude", "lon"}, {"latitude", "lat"});
        if (position && (std::abs(position->y) > 90 || std::abs(position->x) > 360))
        {
            m_parser.Fail("latitude " + FormatNumber(position->y) + " and longitude " +
                          FormatNumber(position->x) + " are not on the globe");
        }
        return position;
    }

    std::optional<double> PlainAmount(const MapElement& edge, Names names, const char* what) const
    {
        const std::string_view text = FirstAttribute(edge, names);
        return text.empty() ? std::nullopt : std::optional(m_parser.Amount(text, what));
    }

    std::optional<double> AmountWithUnit(const MapElement& edge,
                                         Names names,
                                         double (*parse)(std::string_view))
    {
        const std::string_view text = FirstAttribute(edge, names);
        if (text.empty())
        {
            return std::nullopt;
        }
        if (ParseNumber(text))
        {
            m_withoutUnit.insert(*names.begin());
            return std::nullopt;
        }
        try
        {
            return parse(text);
        }
        catch (const InputError& error)
        {
            m_parser.Fail(error.GetCause());
        }
    }

    MapParser m_parser;
    std::unordered_map<std::string, uint32_t> m_labelUses;
    std::vector<std::optional<Position>> m_globePositions;
    std::set<std::string> m_withoutUnit;
};

} // namespace

NetworkMap
BuildAttributedMap(LineReader& lines,
                   const std::vector<MapElement>& nodes,
                   const std::vector<MapElement>& edges)
{
    AttributedMapBuilder builder(lines, nodes);
    for (const MapElement& node : nodes)
    {
        builder.AddNode(node);
    }
    for (const MapElement& edge : edges)
    {
        builder.AddEdge(edge);
    }
    return builder.Finish();
}

} // namespace ns3::cdn
