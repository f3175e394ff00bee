// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_WORLD_H
#define CDN_WORLD_H

#include "ns3/cdn-network-map.h"

#include <array>
#include <optional>
#include <string>
#include <vector>

// Networks of places on the globe. Every two places are linked, with the delay that pings show over
// their distance.

namespace ns3::cdn
{

/// A network of places has a link for each pair, so it can have no more than this.
constexpr uint32_t MOST_PLACES = 2000;

double GreatCircleKm(const Position& from, const Position& to);

/// Finds the nearest of some places, which must have positions.
class PlaceIndex
{
  public:
    explicit PlaceIndex(const std::vector<Router>& places);
    /// The first of equals. There must be a place.
    size_t Nearest(const Position& position) const;

  private:
    std::vector<std::array<double, 3>> m_directions;
};

/// Up to `count` of the places, to stand for them all: the most populous, and then each time the
/// one with the greatest product of its population and its distance from those chosen. Each gets
/// the population of the places that are nearest to it.
std::vector<Router> SpreadPlaces(const std::vector<Router>& places, size_t count);

/// The codes of the countries that a country or continent stands for. Throws InputError for any
/// other name.
std::vector<std::string> CountriesOfRegion(const std::string& region);

/// `count` cities with distinct names, which stand for the people of these countries and
/// continents, or of all. Throws InputError for an unknown name.
std::vector<Router> WorldCities(size_t count, const std::vector<std::string>& regions = {});

/// Gives a place the country of the nearest city, unless it has one. If no place has a population,
/// shares that of their countries' cities out by nearness.
void CompletePlaces(std::vector<Router>& places);

/// Adds a place and its links to all the others. A name that is taken gets the country or a number.
void AddPlace(NetworkMap& map, Router place);

/// Adds the cities of these names to a map of places, as transit routers, unless it has a router
/// there. Notes what each name was taken for, and passes over the unknown.
void AddCities(NetworkMap& map, const std::vector<std::string>& names);

/// Whether all routers have a position and a country.
bool IsOnGlobe(const std::vector<Router>& routers);

/// Of routers on the globe, the one that is at the city of this name, or within 30 km of it.
std::optional<RouterId> RouterAtCity(const std::vector<Router>& routers, const std::string& name);

} // namespace ns3::cdn

#endif // CDN_WORLD_H
