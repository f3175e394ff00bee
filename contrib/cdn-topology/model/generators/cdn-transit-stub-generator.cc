// SPDX-License-Identifier: GPL-2.0-only

// GT-ITM's transit-stub model: linked transit domains, each of whose routers carries stub domains.
// The sizes of the squares and the policy weights are those of the GT-ITM program.

#include "cdn-flat-graph.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr double AREA_PER_ROUTER = 80;
constexpr double AREA_PER_STUB_ROUTER = 16;
constexpr int TRIES_PER_EXTRA_LINK = 10000;

class TransitStubBuilder
{
  public:
    TransitStubBuilder(const TransitStubSettings& settings, double routers, Random& random)
        : m_settings(settings),
          m_random(random)
    {
        const auto side = [](double area) {
            return static_cast<uint32_t>(std::lround(std::sqrt(area)));
        };
        // A stub's square has room for the largest stub that varying the sizes could give.
        const double mostTransit = settings.transit.routers + 3.0 * settings.domains.routers;
        const double mostStubs = settings.stubsPerTransitRouter + 3 * mostTransit;
        m_side = side(routers * AREA_PER_ROUTER);
        m_settings.domains.scale = m_side;
        m_settings.transit.scale = (m_side + 3) / 4 * 2;
        m_settings.stub.scale =
            std::min(m_side, side((settings.stub.routers + 3 * mostStubs) * AREA_PER_STUB_ROUTER));
    }

    NetworkMap Build()
    {
        const MapDrawing top = DrawConnectedGraph(m_settings.domains, m_random);
        const std::vector<uint32_t> sizes =
            VarySizes(top.RouterCount(), m_settings.transit.routers, m_random);
        for (RouterId domain = 0; domain < top.RouterCount(); ++domain)
        {
            AddTransitDomain(top.PositionOf(domain), sizes[domain]);
        }
        // GT-ITM draws each link between domains twice, once from each end.
        for (const MapLink& link : top.Map().links)
        {
            LinkDomains(link.from, link.to);
            LinkDomains(link.to, link.from);
        }
        AddExtraLinks(m_settings.extraTransitStubLinks, &TransitStubBuilder::TryTransitStubLink);
        AddExtraLinks(m_settings.extraStubStubLinks, &TransitStubBuilder::TryStubStubLink);
        AssignPolicyWeights(HopDiameter(top));
        return FinishGtItmMap(std::move(m_drawing), "transit-stub");
    }

  private:
    struct Member
    {
        bool isStub;
        RouterId domain; ///< The first router of its own transit or stub domain.
        RouterId parent; ///< The transit router that its stub hangs from.
    };

    double Inside(double corner, uint32_t side) const
    {
        return std::clamp<double>(corner, 0, m_side - side);
    }

    RouterBlock AddDomain(const MapDrawing& part,
                          const Position& corner,
                          const std::string& prefix,
                          std::optional<RouterId> parent)
    {
        const RouterBlock block = m_drawing.Append(part, corner);
        for (RouterId i = 0; i < block.count; ++i)
        {
            m_drawing.Map().routers[block.first + i].name = prefix + "." + std::to_string(i);
            m_members.push_back({parent.has_value(), block.first, parent.value_or(0)});
        }
        uint32_t& diameter = parent ? m_stubDiameter : m_transitDiameter;
        diameter = std::max(diameter, HopDiameter(part));
        return block;
    }

    void AddTransitDomain(const Position& centre, uint32_t routers)
    {
        FlatSettings own = m_settings.transit;
        own.routers = routers;
        const Position corner{Inside(centre.x - own.scale / 2.0, own.scale),
                              Inside(centre.y - own.scale / 2.0, own.scale)};
        const RouterBlock block = AddDomain(DrawConnectedGraph(own, m_random),
                                            corner,
                                            "T:" + std::to_string(m_transitDomains.size()),
                                            std::nullopt);
        m_transitDomains.push_back(block);
        const std::vector<uint32_t> stubs =
            VarySizes(routers, m_settings.stubsPerTransitRouter, m_random);
        for (RouterId i = 0; i < routers; ++i)
        {
            AddStubs(block.first + i, stubs[i]);
        }
    }

    /// The corner, along one axis, of a square that holds the given coordinate.
    double DrawStubCorner(double coordinate)
    {
        const uint32_t side = m_settings.stub.scale;
        return std::floor(
            m_random.Uniform(Inside(coordinate - side, side), Inside(coordinate, side)));
    }

    void AddStubs(RouterId parent, uint32_t count)
    {
        const std::vector<uint32_t> sizes = VarySizes(count, m_settings.stub.routers, m_random);
        const Position near = m_drawing.PositionOf(parent);
        const std::string prefix = "S" + m_drawing.Map().routers[parent].name.substr(1) + "/";
        for (uint32_t stub = 0; stub < count; ++stub)
        {
            FlatSettings own = m_settings.stub;
            own.routers = sizes[stub];
            const MapDrawing part = DrawConnectedGraph(own, m_random);
            const Position corner{DrawStubCorner(near.x), DrawStubCorner(near.y)};
            const RouterBlock block =
                AddDomain(part, corner, prefix + std::to_string(stub), parent);
            m_drawing.TryLink(parent, block.Draw(m_random));
        }
    }

    void LinkDomains(size_t fromDomain, size_t toDomain)
    {
        const RouterId from = m_transitDomains[fromDomain].Draw(m_random);
        m_drawing.TryLink(from, m_transitDomains[toDomain].Draw(m_random));
    }

    RouterId DrawAnyRouter()
    {
        return RouterBlock{0, m_drawing.RouterCount()}.Draw(m_random);
    }

    bool TryTransitStubLink()
    {
        const RouterId transit =
            m_transitDomains[m_random.Index(m_transitDomains.size())].Draw(m_random);
        const RouterId stub = DrawAnyRouter();
        return m_members[stub].isStub && m_members[stub].parent != transit &&
               m_drawing.TryLink(transit, stub);
    }

    bool TryStubStubLink()
    {
        const RouterId from = DrawAnyRouter();
        const RouterId to = DrawAnyRouter();
        return m_members[from].isStub && m_members[to].isStub &&
               m_members[from].domain != m_members[to].domain && m_drawing.TryLink(from, to);
    }

    void AddExtraLinks(uint32_t count, bool (TransitStubBuilder::*tryLink)())
    {
        for (uint32_t added = 0; added < count; ++added)
        {
            for (int tries = 1; !(this->*tryLink)(); ++tries)
            {
                RequireSetting(tries < TRIES_PER_EXTRA_LINK,
                               "the network has no room for that many extra links");
            }
        }
    }

    /// Under these weights a route stays inside a domain where it can, and crosses no stub.
    void AssignPolicyWeights(uint32_t topDiameter)
    {
        const auto overHalf = [](double value) { return std::floor(value / 2) + 1; };
        const double transitTransit = overHalf(m_transitDiameter);
        const double transitStub = overHalf(topDiameter * transitTransit) +
                                   overHalf((topDiameter + 1.0) * m_transitDiameter);
        const double stubStub = m_stubDiameter + 2 * transitStub;
        for (MapLink& link : m_drawing.Map().links)
        {
            const Member& from = m_members[link.from];
            const Member& to = m_members[link.to];
            const double betweenEquals = from.isStub ? stubStub : transitTransit;
            if (from.domain != to.domain)
            {
                link.weight = from.isStub == to.isStub ? betweenEquals : transitStub;
            }
        }
    }

    TransitStubSettings m_settings;
    Random& m_random;
    uint32_t m_side = 0;
    MapDrawing m_drawing;
    std::vector<Member> m_members;
    std::vector<RouterBlock> m_transitDomains;
    uint32_t m_transitDiameter = 0;
    uint32_t m_stubDiameter = 0;
};

} // namespace

NetworkMap
GenerateTransitStub(const TransitStubSettings& settings, Random& random)
{
    for (const FlatSettings& level : {settings.domains, settings.transit, settings.stub})
    {
        CheckFlatSettings(level);
    }
    const double routers =
        static_cast<double>(settings.domains.routers) * settings.transit.routers *
        (1 + static_cast<double>(settings.stubsPerTransitRouter) * settings.stub.routers);
    RequireSize(routers,
                static_cast<double>(settings.extraTransitStubLinks) + settings.extraStubStubLinks);
    return TransitStubBuilder(settings, routers, random).Build();
}

} // namespace ns3::cdn
