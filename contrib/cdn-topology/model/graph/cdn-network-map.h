// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_NETWORK_MAP_H
#define CDN_NETWORK_MAP_H

#include "ns3/cdn-graph.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// Readers and generators refuse more. The Internet has under 100,000 autonomous systems.
constexpr uint32_t MOST_ROUTERS = 5'000'000;
constexpr uint32_t MOST_LINKS = 50'000'000;

/// In seconds. Readers refuse more.
constexpr double LONGEST_LINK_DELAY = 3600;

constexpr double LIGHT_SECONDS_PER_KM = 1 / 299792.458;
constexpr double FIBRE_SECONDS_PER_KM = 5e-6;

/// GT-ITM's lengths have no unit. At this value its transit-stub networks span a continent.
constexpr double GT_ITM_SECONDS_PER_UNIT = 1e-4;

/// A link with only what its source says about it. Units are those of Link.
struct MapLink
{
    RouterId from = 0;
    RouterId to = 0;
    std::optional<double> length{}; ///< In the map's units.
    std::optional<double> delay{};
    std::optional<double> rate{};
    std::optional<double> weight{};
};

/// A network as a file or a generator describes it: links may be loops, may repeat, and may lack
/// a delay or a rate, and the whole may be disconnected.
struct NetworkMap
{
    std::string format; ///< Of the file, or the name of the generator.
    std::vector<Router> routers;
    std::vector<MapLink> links;
    double secondsPerUnit = FIBRE_SECONDS_PER_KM; ///< Turns a length into a delay.
    std::string lengthUnit = "km";
    std::string doubtAboutRates; ///< Why the rates are not to be believed, if so.
    std::vector<std::string> notes;
};

/// How links get their delays and rates.
struct LinkOptions
{
    std::optional<double> rate{};           ///< For every link, whatever the map says.
    std::optional<double> delay{};          ///< Likewise.
    std::optional<double> secondsPerUnit{}; ///< In place of the map's.
    double defaultRate = 1e9;               ///< For a link that has none.
    double defaultDelay = 0.001;            ///< For a link with neither delay nor length.
    bool keepDoubtfulRates = false;
};

struct Topology
{
    Graph graph;    ///< The largest component: the network to simulate.
    Graph wholeMap; ///< All components.
    /// The routers of wholeMap that the map links to themselves.
    std::vector<RouterId> loopedRouters;
    std::string format;
    std::vector<std::string> notes; ///< What was assumed or left out, for the user to read.
};

/// Drops loops, makes parallel links one with their least delay and highest rate, and supplies
/// what is missing. Throws InputError if the map has no router or a delay comes out absurd.
Topology BuildTopology(NetworkMap map, const LinkOptions& options = {});

double Distance(const Position& from, const Position& to);

} // namespace ns3::cdn

#endif // CDN_NETWORK_MAP_H
