// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-attributed-map.h"

#include "cdn-map-parser.h"

#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-table-syntax.h"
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

bool
IsOnGlobe(const Position& position)
{
    return std::abs(position.y) <= 90 && std::abs(position.x) <= 360;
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
    AttributedMapBuilder(LineReader& lines,
                         const std::vector<MapElement>& nodes,
                         const std::vector<MapElement>& edges)
        : m_parser(lines)
    {
        for (const MapElement& node : nodes)
        {
            ++m_labelUses[Label(node)];
            m_parser.SetLine(node.line);
            const auto position =
                Coordinates(node, {"longitude", "lon", "lng"}, {"latitude", "lat"});
            m_isPlane = m_isPlane || (position && !IsOnGlobe(*position));
        }
        // Some collections call a plane's coordinates so. Such a map needs every link's length.
        m_isPlane =
            m_isPlane && std::all_of(edges.begin(), edges.end(), [](const MapElement& edge) {
                return !FirstAttribute(edge, {"dist", "distance", "length", "length_km", "delay_s"})
                            .empty();
            });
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
        m_globePositions.push_back(m_isPlane ? std::nullopt : onGlobe);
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
        // A bare "length" may be in any unit, so the globe is the better guide.
        link.length = Amount(edge, {"length_km", "dist", "distance"}, "km", ParseKilometres);
        if (!link.length && from && to)
        {
            link.length = GreatCircleKilometres(*from, *to);
            m_usesGlobe = true;
        }
        link.length = link.length ? link.length : Amount(edge, {"length"}, "km", ParseKilometres);
        link.delay = PlainAmount(edge, {"delay_s"}, "the delay");
        link.rate = PlainAmount(edge, {"rate_bps", "linkspeedraw"}, "the link speed");
        link.weight = PlainAmount(edge, {"policy_weight"}, "the policy weight");
        link.delay =
            link.delay ? link.delay : Amount(edge, {"delay", "latency"}, "", ParseDuration);
        link.rate =
            link.rate
                ? link.rate
                : Amount(edge, {"rate", "bandwidth", "capacity", "bw", "speed"}, "", ParseRate);
        link.rate = link.rate ? link.rate : LabelledRate(edge);
        m_parser.AddLink(link);
        for (const auto& [name, text] : edge.attributes)
        {
            if (!text.empty() && name != "id" && name != "source" && name != "target" &&
                m_seen.size() < 100)
            {
                m_seen.insert(name);
            }
        }
    }

    NetworkMap Finish(bool notesAttributes)
    {
        std::vector<std::string>& notes = m_parser.Map().notes;
        for (const std::string& name : m_withoutUnit)
        {
            notes.push_back("warning: each " + name + " without a unit was ignored");
        }
        if (m_labelled > 0)
        {
            notes.push_back("links whose rate was read from a label such as OC-48: " +
                            std::to_string(m_labelled));
        }
        if (m_isPlane)
        {
            notes.emplace_back(
                "the coordinates are not on the globe, so only the links' lengths count");
        }
        if (notesAttributes && !m_seen.empty())
        {
            NoteAttributes(notes);
        }
        m_parser.Map().lengthUnit = m_usesGlobe ? "km of great circle" : "km";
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
        const auto position = Coordinates(node, {"longitude", "lon", "lng"}, {"latitude", "lat"});
        if (position && !m_isPlane && !IsOnGlobe(*position))
        {
            m_parser.Fail("latitude " + FormatNumber(position->y) + " and longitude " +
                          FormatNumber(position->x) +
                          " are not on the globe; a map in a plane needs a 'dist' for every link");
        }
        return position;
    }

    std::optional<double> PlainAmount(const MapElement& edge, Names names, const char* what)
    {
        for (const char* name : names)
        {
            if (const std::string_view text = FirstAttribute(edge, {name}); !text.empty())
            {
                m_used.insert(name);
                return m_parser.Amount(text, what);
            }
        }
        return std::nullopt;
    }

    /// The unit stands in the value, or in the name as in "delay_ms", or is the usual one if any.
    std::optional<double> Amount(const MapElement& edge,
                                 Names names,
                                 const char* usualUnit,
                                 double (*parse)(std::string_view))
    {
        for (const std::string_view wanted : names)
        {
            for (auto one = edge.attributes.lower_bound(std::string(wanted));
                 one != edge.attributes.end() && StartsWith(one->first, wanted);
                 ++one)
            {
                const Heading heading = ParseHeading(one->first);
                const std::string text(Trim(one->second));
                if (text.empty() || (one->first != wanted && heading.stem != wanted))
                {
                    continue;
                }
                const std::string unit = heading.unit.empty() ? usualUnit : heading.unit;
                if (ParseNumber(text) && unit.empty())
                {
                    m_withoutUnit.insert(one->first);
                    continue;
                }
                try
                {
                    m_used.insert(one->first);
                    return parse(ParseNumber(text) ? text + unit : text);
                }
                catch (const InputError& error)
                {
                    m_parser.Fail(error.GetCause());
                }
            }
        }
        return std::nullopt;
    }

    std::optional<double> LabelledRate(const MapElement& edge)
    {
        for (const char* name : {"linkspeed", "linklabel", "linktype", "linknote", "label"})
        {
            std::string text(FirstAttribute(edge, {name}));
            text += name == std::string_view("linkspeed") ? FirstAttribute(edge, {"linkspeedunits"})
                                                          : "";
            if (const auto rate = SpeedInLabel(text))
            {
                m_used.insert(name);
                ++m_labelled;
                return rate;
            }
        }
        return std::nullopt;
    }

    void NoteAttributes(std::vector<std::string>& notes) const
    {
        const TableColumn rate{{}, false, RateHints()};
        const auto looksLikeRate = [&](const std::string& name) { return rate.IsHintedBy(name); };
        const bool hasRates =
            m_labelled > 0 || std::any_of(m_used.begin(), m_used.end(), looksLikeRate);
        std::vector<std::string> used;
        std::vector<std::string> unused;
        for (const std::string& name : m_seen)
        {
            (m_used.count(name) > 0 ? used : unused).push_back(Quote(name));
            if (!hasRates && m_withoutUnit.count(name) == 0 && looksLikeRate(name))
            {
                notes.push_back("warning: the attribute " + Quote(name) +
                                " looks like a rate but was not used; if it is one, name it 'rate' "
                                "and give its unit");
            }
        }
        notes.push_back(
            "the links' attributes used: " + (used.empty() ? "none" : Join(used, ", ")) +
            (unused.empty() ? "" : "; not used: " + Join(unused, ", ")));
    }

    MapParser m_parser;
    std::unordered_map<std::string, uint32_t> m_labelUses;
    std::vector<std::optional<Position>> m_globePositions;
    std::set<std::string> m_withoutUnit;
    std::set<std::string> m_seen; ///< The names of the edges' attributes.
    std::set<std::string> m_used;
    size_t m_labelled{0};
    bool m_isPlane{false};
    bool m_usesGlobe{false};
};

} // namespace

NetworkMap
BuildAttributedMap(LineReader& lines,
                   const std::vector<MapElement>& nodes,
                   const std::vector<MapElement>& edges,
                   bool notesAttributes)
{
    AttributedMapBuilder builder(lines, nodes, edges);
    for (const MapElement& node : nodes)
    {
        builder.AddNode(node);
    }
    for (const MapElement& edge : edges)
    {
        builder.AddEdge(edge);
    }
    return builder.Finish(notesAttributes);
}

} // namespace ns3::cdn
