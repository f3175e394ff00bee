// SPDX-License-Identifier: GPL-2.0-only

// BRITE's ways of growing one graph: Waxman (1988), Barabási and Albert (1999), and the generalised
// linear preference (GLP) of Bu and Towsley (2002). Each takes about constant time per link.

#include "cdn-brite-growth.h"

#include <algorithm>
#include <cmath>
#include <limits>

namespace ns3::cdn
{

namespace
{

constexpr uint32_t MOST_LINKS_PER_ROUTER = 100;
constexpr int DRAWS_PER_LINK = 1000;

/// Goes round the squares, putting a Pareto number of routers into each, until all are placed.
MapDrawing
ClusterRouters(const BriteSettings& settings, Random& random)
{
    const uint64_t side = settings.squareSide;
    const uint64_t across = settings.planeSide / side;
    MapDrawing drawing;
    std::unordered_set<uint64_t> taken;
    for (uint64_t visit = 0; drawing.RouterCount() < settings.routers; ++visit)
    {
        const auto room =
            static_cast<double>(std::min<uint64_t>(side * side, settings.routers - taken.size()));
        const auto count = static_cast<uint64_t>(std::min(random.Pareto(1, 1), room));
        for (uint64_t i = 0; i < count; ++i)
        {
            const uint64_t x = visit % across * side + random.Index(side);
            const uint64_t y = visit / across % across * side + random.Index(side);
            if (taken.insert(x << 32 | y).second)
            {
                drawing.AddRouter({static_cast<double>(x), static_cast<double>(y)});
            }
        }
    }
    return drawing;
}

/// Links a router to one of `others`, drawn in proportion to exp(-distance / reach), if it is not
/// linked to them all. Waxman's alpha scales every chance alike, and so changes nothing.
void
LinkNearby(MapDrawing& drawing, RouterId from, RouterBlock others, double reach, Random& random)
{
    for (int draw = 0; draw < DRAWS_PER_LINK; ++draw)
    {
        const RouterId to = others.Draw(random);
        if (random.Chance(std::exp(-drawing.DistanceBetween(from, to) / reach)) &&
            drawing.TryLink(from, to))
        {
            return;
        }
    }
    // Where rejection is too slow, the same law is a race of exponential clocks.
    RouterId winner = from;
    double earliest = std::numeric_limits<double>::infinity();
    for (RouterId to = others.first; to < others.first + others.count; ++to)
    {
        const double logTime =
            drawing.DistanceBetween(from, to) / reach + std::log(random.Exponential(1));
        if (logTime < earliest && to != from && !drawing.AreLinked(from, to))
        {
            earliest = logTime;
            winner = to;
        }
    }
    drawing.TryLink(from, winner);
}

void
GrowWaxman(MapDrawing& drawing, const BriteSettings& settings, Random& random)
{
    const uint32_t count = settings.routers;
    const uint32_t founders = settings.linksPerRouter;
    const double reach = settings.waxmanBeta * settings.planeSide * std::sqrt(2.0);
    // The first routers have too few before them, so they choose last, among the later ones.
    for (RouterId turn = 0; turn < count; ++turn)
    {
        const RouterId router = (turn + founders) % count;
        RouterBlock others{0, count};
        if (settings.isIncremental)
        {
            others = router < founders ? RouterBlock{founders, count - founders}
                                       : RouterBlock{0, router};
        }
        for (uint32_t link = 0; link < settings.linksPerRouter; ++link)
        {
            LinkNearby(drawing, router, others, reach, random);
        }
    }
}

/// Draws linked routers in proportion to their degree less `beta`.
class PreferentialGrowth
{
  public:
    PreferentialGrowth(MapDrawing& drawing, double beta, Random& random)
        : m_drawing(drawing),
          m_beta(beta),
          m_random(random)
    {
    }

    bool TryLink(RouterId from, RouterId to)
    {
        if (!m_drawing.TryLink(from, to))
        {
            return false;
        }
        for (const RouterId end : {from, to})
        {
            (m_drawing.Degree(end) == 1 ? m_firstEnds : m_laterEnds).push_back(end);
        }
        return true;
    }

    void Join(RouterId router, uint32_t links)
    {
        while (m_drawing.Degree(router) < links)
        {
            TryLink(router, Draw());
        }
    }

    /// Gives up when the routers that attract are all linked to each other already.
    void LinkOlderRouters()
    {
        for (int draw = 0; draw < DRAWS_PER_LINK; ++draw)
        {
            const RouterId from = Draw();
            if (TryLink(from, Draw()))
            {
                return;
            }
        }
    }

  private:
    /// A router's first link counts 1 - beta, and each later one 1.
    RouterId Draw()
    {
        const double first = (1 - m_beta) * static_cast<double>(m_firstEnds.size());
        const auto later = static_cast<double>(m_laterEnds.size());
        const std::vector<RouterId>& ends =
            m_random.Chance(first / (first + later)) ? m_firstEnds : m_laterEnds;
        return ends[m_random.Index(ends.size())];
    }

    MapDrawing& m_drawing;
    double m_beta;
    Random& m_random;
    std::vector<RouterId> m_firstEnds;
    std::vector<RouterId> m_laterEnds;
};

void
GrowBarabasiAlbert(MapDrawing& drawing, const BriteSettings& settings, Random& random)
{
    PreferentialGrowth growth(drawing, 0, random);
    RouterId router = 1;
    for (; router <= settings.linksPerRouter; ++router)
    {
        for (RouterId earlier = 0; earlier < router; ++earlier)
        {
            growth.TryLink(router, earlier);
        }
    }
    for (; router < settings.routers; ++router)
    {
        growth.Join(router, settings.linksPerRouter);
    }
}

void
GrowGlp(MapDrawing& drawing, const BriteSettings& settings, Random& random)
{
    PreferentialGrowth growth(drawing, settings.glpBeta, random);
    RouterId router = 1;
    for (; router <= settings.linksPerRouter; ++router)
    {
        growth.TryLink(router, router - 1);
    }
    while (router < settings.routers)
    {
        if (!random.Chance(settings.glpLinkChance))
        {
            growth.Join(router++, settings.linksPerRouter);
            continue;
        }
        for (uint32_t link = 0; link < settings.linksPerRouter; ++link)
        {
            growth.LinkOlderRouters();
        }
    }
}

} // namespace

void
CheckBriteSettings(const BriteSettings& settings)
{
    const uint32_t links = settings.linksPerRouter;
    RequireSetting(links >= 1 && links <= MOST_LINKS_PER_ROUTER,
                   "the links per router (m) must be 1 to " +
                       std::to_string(MOST_LINKS_PER_ROUTER));
    RequireSetting(settings.routers > links,
                   "there must be more routers or domains (N) than links for each (m)");
    RequireSetting(settings.waxmanBeta > 0, "Waxman's beta must be positive");
    RequireSetting(settings.glpLinkChance >= 0 && settings.glpLinkChance <= 0.99,
                   "GLP's p must be 0 to 0.99");
    RequireSetting(settings.glpBeta >= -1e6 && settings.glpBeta <= 0.99,
                   "GLP's beta must be -1e6 to 0.99");
    const double steps = settings.model == BriteModel::GLP ? 1 / (1 - settings.glpLinkChance) : 1;
    RequireSize(settings.routers, steps * settings.routers * links);

    uint64_t side = settings.planeSide;
    if (settings.isClustered)
    {
        RequireSetting(settings.squareSide >= 1 && settings.squareSide <= side,
                       "the side of a square (LS) must be from 1 to that of the plane (HS)");
        side -= side % settings.squareSide;
    }
    RequireSetting(settings.routers <= side * side,
                   "the plane (HS) has fewer points than there are routers");
}

MapDrawing
GrowBriteGraph(const BriteSettings& settings, Random& random)
{
    MapDrawing drawing = settings.isClustered
                             ? ClusterRouters(settings, random)
                             : ScatterRouters(settings.routers, settings.planeSide, random);
    switch (settings.model)
    {
    case BriteModel::WAXMAN:
        GrowWaxman(drawing, settings, random);
        break;
    case BriteModel::BARABASI_ALBERT:
        GrowBarabasiAlbert(drawing, settings, random);
        break;
    case BriteModel::GLP:
        GrowGlp(drawing, settings, random);
        break;
    }
    return drawing;
}

} // namespace ns3::cdn
