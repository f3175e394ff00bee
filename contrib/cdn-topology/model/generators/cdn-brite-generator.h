// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BRITE_GENERATOR_H
#define CDN_BRITE_GENERATOR_H

#include "ns3/cdn-network-map.h"
#include "ns3/cdn-random.h"

// The models of BRITE: Medina, Lakhina, Matta and Byers, "BRITE: An Approach to Universal Topology
// Generation", 2001. Lengths are in km, and a delay is the length over the speed of light. The
// generators throw InputError for settings out of range.

namespace ns3::cdn
{

/// The values are BRITE's numbers.
enum class BriteDistribution : uint8_t
{
    CONSTANT = 1,
    UNIFORM = 2,
    HEAVY_TAILED = 3, ///< Bounded Pareto with shape 1.2.
    EXPONENTIAL = 4
};

/// Link rates in bit/s. A constant rate is `minimum`, and so is the mean of exponential ones.
struct BandwidthSettings
{
    BriteDistribution distribution = BriteDistribution::CONSTANT;
    double minimum = 1e9;
    double maximum = 1e10;
};

enum class BriteModel : uint8_t
{
    WAXMAN,          ///< Routers prefer near routers.
    BARABASI_ALBERT, ///< Routers prefer routers with many links.
    GLP              ///< Likewise, more strongly, and links also grow between older routers.
};

/// One level. BRITE's router-level and AS-level models differ only in what they call a node.
struct BriteSettings
{
    BriteModel model = BriteModel::WAXMAN;
    uint32_t routers = 1000;
    uint32_t linksPerRouter = 2;
    uint32_t planeSide = 1000;
    bool isClustered = false;  ///< Heavy-tailed numbers of routers per square, not an even spread.
    uint32_t squareSide = 100; ///< Of those squares.
    bool isIncremental = true; ///< Waxman: a router links to earlier routers, not to any.
    double waxmanBeta = 0.2;   ///< The reach of links, as a share of the plane's diagonal.
    double glpLinkChance = 0.45; ///< That a step adds links between older routers.
    double glpBeta = 0.64;       ///< A router attracts in proportion to its degree less this.
    BandwidthSettings bandwidth{};
};

/// A graph of domains, each of which is a graph of routers.
struct TopDownSettings
{
    BriteSettings domains{BriteModel::WAXMAN, 20}; ///< Its bandwidth is that between domains.
    BriteSettings routers{BriteModel::WAXMAN, 50};
    /// A link between domains ends at the router of least degree among those that have at least
    /// this many links, or without a value at a random router.
    std::optional<uint32_t> leastBorderDegree{};
};

/// A graph of routers, which are then grouped into domains.
struct BottomUpSettings
{
    BriteSettings routers{};
    uint32_t domains = 20;
    bool groupsByWalk = true; ///< Domains are stretches of a random walk, not random picks.
    BriteDistribution domainSizes = BriteDistribution::CONSTANT;
    BandwidthSettings betweenDomains{};
};

NetworkMap GenerateBrite(const BriteSettings& settings, Random& random);
NetworkMap GenerateTopDown(const TopDownSettings& settings, Random& random);
NetworkMap GenerateBottomUp(const BottomUpSettings& settings, Random& random);

} // namespace ns3::cdn

#endif // CDN_BRITE_GENERATOR_H
