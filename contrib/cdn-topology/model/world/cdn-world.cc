// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-world.h"

#include "cdn-gazetteer.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::cdn
{

namespace
{

constexpr double EARTH_RADIUS_KM = 6371;
constexpr double CITY_RADIUS_KM = 30;

using Direction = std::array<double, 3>;

Position
PositionOf(const Router& place)
{
    return place.position.value_or(Position{});
}

Direction
DirectionOf(const Position& position)
{
    const double longitude = position.x * M_PI / 180;
    const double latitude = position.y * M_PI / 180;
    return {std::cos(latitude) * std::cos(longitude),
            std::cos(latitude) * std::sin(longitude),
            std::sin(latitude)};
}

double
SquaredChord(const Direction& a, const Direction& b)
{
    return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
           (a[2] - b[2]) * (a[2] - b[2]);
}

std::vector<Router>
CitiesIn(const std::set<std::string>& countries)
{
    std::vector<Router> cities;
    for (const Router& city : Gazetteer::Installed().Cities())
    {
        if (countries.empty() || countries.count(city.country) > 0)
        {
            cities.push_back(city);
        }
    }
    return cities;
}

void
ShareOutPopulation(const std::vector<Router>& from, std::vector<Router>& to)
{
    const PlaceIndex index(to);
    for (Router& place : to)
    {
        place.population = 0;
    }
    for (const Router& place : from)
    {
        to[index.Nearest(PositionOf(place))].population += place.population;
    }
}

void
NameApart(const std::vector<Router>& others, Router& place)
{
    const auto isTaken = [&](const Router& other) { return other.name == place.name; };
    const std::string name = place.name;
    for (int tried = place.country.empty() ? 2 : 1;
         std::any_of(others.begin(), others.end(), isTaken);
         ++tried)
    {
        place.name = name + " (" + (tried == 1 ? place.country : std::to_string(tried)) + ")";
    }
}

/// The Internet's typical round-trip time in seconds between two places so far apart.
double
TypicalRoundTrip(double km)
{
    // The second line is a fit to WonderNetwork's pings between 246 cities in July 2020. The first
    // follows the medians of the pairs under 550 km. The whole is concave, so no detour is shorter.
    return std::min(2 + 0.04 * km, 14.7 + 0.0168 * km) / 1000;
}

} // namespace

double
GreatCircleKm(const Position& from, const Position& to)
{
    const double chord = std::sqrt(SquaredChord(DirectionOf(from), DirectionOf(to)));
    return 2 * EARTH_RADIUS_KM * std::asin(std::min(chord / 2, 1.0));
}

PlaceIndex::PlaceIndex(const std::vector<Router>& places)
{
    m_directions.reserve(places.size());
    for (const Router& place : places)
    {
        m_directions.push_back(DirectionOf(PositionOf(place)));
    }
}

size_t
PlaceIndex::Nearest(const Position& position) const
{
    const Direction from = DirectionOf(position);
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t place = 0; place < m_directions.size(); ++place)
    {
        if (const double chord = SquaredChord(from, m_directions[place]); chord < least)
        {
            least = chord;
            nearest = place;
        }
    }
    return nearest;
}

std::vector<Router>
SpreadPlaces(const std::vector<Router>& places, size_t count)
{
    std::vector<Direction> directions;
    std::vector<double> scores; // squared, and at first as if all were as far as can be
    for (const Router& place : places)
    {
        directions.push_back(DirectionOf(PositionOf(place)));
        scores.push_back(4 * place.population * place.population);
    }
    std::vector<Router> chosen;
    while (chosen.size() < std::min(count, places.size()))
    {
        const size_t next = std::max_element(scores.begin(), scores.end()) - scores.begin();
        if (scores[next] == 0)
        {
            break;
        }
        Router place = places[next];
        NameApart(chosen, place);
        chosen.push_back(std::move(place));
        for (size_t other = 0; other < places.size(); ++other)
        {
            const double people = places[other].population;
            scores[other] =
                std::min(scores[other],
                         people * people * SquaredChord(directions[other], directions[next]));
        }
    }
    if (!chosen.empty())
    {
        ShareOutPopulation(places, chosen);
    }
    return chosen;
}

std::vector<std::string>
CountriesOfRegion(const std::string& region)
{
    std::vector<std::string> codes = Gazetteer::Installed().CountriesOf(region);
    if (codes.empty())
    {
        throw InputError(Quote(region) + " is neither a country, such as DE or Germany, nor a "
                                         "continent, such as South America");
    }
    return codes;
}

std::vector<Router>
WorldCities(size_t count, const std::vector<std::string>& regions)
{
    std::set<std::string> countries;
    for (const std::string& region : regions)
    {
        const std::vector<std::string> codes = CountriesOfRegion(region);
        countries.insert(codes.begin(), codes.end());
    }
    std::vector<Router> cities = SpreadPlaces(CitiesIn(countries), count);
    if (cities.empty())
    {
        throw InputError("GeoNames has no city of over 15,000 people in " + Join(regions, ", "));
    }
    return cities;
}

void
CompletePlaces(std::vector<Router>& places)
{
    const std::vector<Router>& cities = Gazetteer::Installed().Cities();
    const PlaceIndex index(cities);
    std::set<std::string> countries;
    double people = 0;
    for (Router& place : places)
    {
        if (place.country.empty())
        {
            place.country = cities[index.Nearest(PositionOf(place))].country;
        }
        countries.insert(place.country);
        people += place.population;
    }
    if (people == 0 && !places.empty())
    {
        ShareOutPopulation(CitiesIn(countries), places);
    }
}

void
AddPlace(NetworkMap& map, Router place)
{
    if (map.routers.size() >= MOST_PLACES)
    {
        throw InputError("there are more than " + std::to_string(MOST_PLACES) + " places");
    }
    NameApart(map.routers, place);
    const auto added = static_cast<RouterId>(map.routers.size());
    for (RouterId other = 0; other < added; ++other)
    {
        const double km = GreatCircleKm(PositionOf(map.routers[other]), PositionOf(place));
        map.links.push_back({other, added, km, TypicalRoundTrip(km) / 2});
    }
    map.routers.push_back(std::move(place));
}

void
AddCities(NetworkMap& map, const std::vector<std::string>& names)
{
    for (const std::string& name : names)
    {
        const auto isNamed = [&](const Router& router) { return router.name == name; };
        const bool isThere = std::any_of(map.routers.begin(), map.routers.end(), isNamed);
        const auto city = isThere ? std::nullopt : Gazetteer::Installed().FindCity(name);
        if (!city)
        {
            continue;
        }
        Router place = Gazetteer::Installed().Cities()[*city];
        const std::string meaning = Quote(name) + " is " + place.name + " (" + place.country + ")";
        if (const std::optional<RouterId> near = RouterAtCity(map.routers, name))
        {
            map.notes.push_back(meaning + ", at the router " + Quote(map.routers[*near].name));
            continue;
        }
        map.notes.push_back(meaning + ", which was added");
        place.name = name;
        place.role = RouterRole::TRANSIT;
        AddPlace(map, std::move(place));
    }
}

bool
IsOnGlobe(const std::vector<Router>& routers)
{
    return !routers.empty() &&
           std::all_of(routers.begin(), routers.end(), [](const Router& router) {
               return router.position && !router.country.empty();
           });
}

std::optional<RouterId>
RouterAtCity(const std::vector<Router>& routers, const std::string& name)
{
    const std::optional<size_t> city =
        IsOnGlobe(routers) ? Gazetteer::Installed().FindCity(name) : std::nullopt;
    if (!city)
    {
        return std::nullopt;
    }
    const Position position = PositionOf(Gazetteer::Installed().Cities()[*city]);
    const auto nearest = static_cast<RouterId>(PlaceIndex(routers).Nearest(position));
    return GreatCircleKm(position, PositionOf(routers[nearest])) <= CITY_RADIUS_KM
               ? std::optional(nearest)
               : std::nullopt;
}

} // namespace ns3::cdn
