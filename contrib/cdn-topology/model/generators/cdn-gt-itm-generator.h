// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_GT_ITM_GENERATOR_H
#define CDN_GT_ITM_GENERATOR_H

#include "ns3/cdn-network-map.h"
#include "ns3/cdn-random.h"

#include <vector>

// The models of GT-ITM: Zegura, Calvert and Bhattacharjee, "How to Model an Internetwork", 1996.
// Every map is connected. The generators throw InputError for settings out of range, and for ones
// under which draw after draw is disconnected.

namespace ns3::cdn
{

/// The chance of a link between two routers at distance d in a square whose diagonal is L. The
/// values are GT-ITM's numbers.
enum class LinkMethod : uint8_t
{
    WAXMAN_RANDOM_DISTANCE = 1, ///< As WAXMAN, with d drawn uniformly from 0 to L.
    WAXMAN = 2,                 ///< alpha exp(-d / (beta L))
    PURE_RANDOM = 3,            ///< alpha
    EXPONENTIAL = 4,            ///< alpha exp(-d / (L - d))
    DOAR_LESLIE = 5,            ///< (gamma / routers) alpha exp(-d / (beta L))
    LOCALITY = 6                ///< alpha if d <= gamma L, and beta otherwise
};

struct FlatSettings
{
    uint32_t routers = 100;
    uint32_t scale = 100; ///< The side of the square.
    LinkMethod method = LinkMethod::WAXMAN;
    double alpha = 0.5;
    double beta = 0.2;
    double gamma = 0;
};

/// Where a link between two parts of a hierarchy ends. The values are GT-ITM's numbers.
enum class Attachment : uint8_t
{
    RANDOM = 0,
    SMALLEST_NON_LEAF = 1,
    SMALLEST_DEGREE = 2,
    FIRST_BELOW_THRESHOLD = 3
};

/// Each router of one level becomes a graph of the next.
struct HierarchySettings
{
    std::vector<FlatSettings> levels; ///< From the top.
    Attachment attachment = Attachment::RANDOM;
    uint32_t threshold = 0;
};

/// Sizes are means, and scales are ignored. The total is exactly
/// domains x transit routers x (1 + stubs x stub routers).
struct TransitStubSettings
{
    FlatSettings domains{3, 0, LinkMethod::PURE_RANDOM, 1};
    FlatSettings transit{8, 0, LinkMethod::PURE_RANDOM, 0.5};
    FlatSettings stub{8, 0, LinkMethod::PURE_RANDOM, 0.5};
    uint32_t stubsPerTransitRouter = 3;
    uint32_t extraTransitStubLinks = 0;
    uint32_t extraStubStubLinks = 0;
};

NetworkMap GenerateFlat(const FlatSettings& settings, Random& random);
NetworkMap GenerateHierarchy(const HierarchySettings& settings, Random& random);
NetworkMap GenerateTransitStub(const TransitStubSettings& settings, Random& random);

/// The alpha, at most 1, at which a Waxman graph has about this mean degree.
double WaxmanAlphaForDegree(uint32_t routers, double beta, double meanDegree);

/// Gives a map GT-ITM's unit of length, and its routers the domains and roles that names such as
/// T:0.1, S:0.1/2.3 and 4.2.7 tell of.
void ApplyGtItmConventions(NetworkMap& map);

} // namespace ns3::cdn

#endif // CDN_GT_ITM_GENERATOR_H
