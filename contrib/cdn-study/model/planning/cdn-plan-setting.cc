// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-plan-setting.h"

#include "../inputs/cdn-client-locator.h"
#include "../inputs/cdn-shared-keys.h"
#include "../inputs/cdn-video-input.h"
#include "../results/cdn-text-file.h"
#include "../scenario/cdn-scenario-reader.h"
#include "../simulation/cdn-prices.h"

#include "ns3/cdn-gazetteer.h"
#include "ns3/cdn-site-selection.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-topology-reader.h"
#include "ns3/cdn-units.h"
#include "ns3/cdn-value.h"
#include "ns3/cdn-world.h"

#include <cmath>
#include <filesystem>
#include <ostream>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// A log's clients are first counted at this many cities, from which those of the network are
/// taken.
constexpr size_t SURVEYED_CITIES = 1500;
constexpr size_t PLANNED_CITIES = 60;
/// A larger network gives a shortlist of its routers as candidates.
constexpr size_t MOST_ROUTERS_AS_CANDIDATES = 400;
constexpr size_t SHORTLISTED_ROUTERS = 64;

/// Whether the key belongs to a design, or to a kind of study that plan does not do.
bool
IsDecidedByPlan(const std::string& key)
{
    const auto starts = {"cdn.surrogate",
                         "cdn.capacity",
                         "cdn.outsourcing",
                         "cdn.cache_share",
                         "events",
                         "fidelity.level",
                         "fidelity.parts",
                         "fidelity.warm_up",
                         "hierarchy.",
                         "output.",
                         "placement.",
                         "prefetch.",
                         "satellite.",
                         "sweep."};
    return key != "placement.objective" &&
           std::any_of(starts.begin(), starts.end(), [&](const char* start) {
               return StartsWith(key, start);
           });
}

/// The places of --sites, if it names a file.
std::vector<Router>
ListedPlaces(const std::vector<std::string>& sites, std::vector<std::string>& notes)
{
    std::error_code ignored;
    if (sites.size() != 1 || (!std::filesystem::is_regular_file(sites[0], ignored) &&
                              !EndsWith(ToLower(sites[0]), ".csv")))
    {
        return {};
    }
    LineReader lines(sites[0]);
    NetworkMap map = ReadNetworkMap(lines, "places");
    PassOnNotes("--sites", map.notes, notes);
    for (Router& place : map.routers)
    {
        place.population = 0;
    }
    return map.routers;
}

/// All cities, each with the requests to expect of it as its population. Half of that follows the
/// surveyed place nearest to it and half its country, so that a few busy clients decide little.
std::vector<Router>
CitiesByDemand(const std::vector<Router>& surveyed, const std::vector<double>& requests)
{
    std::map<std::string, std::pair<double, double>> countries; // requests and people
    for (size_t place = 0; place < surveyed.size(); ++place)
    {
        countries[surveyed[place].country].first += requests[place];
        countries[surveyed[place].country].second += surveyed[place].population;
    }
    const PlaceIndex index(surveyed);
    std::vector<Router> cities;
    for (Router city : Gazetteer::Installed().Cities())
    {
        if (const auto country = countries.find(city.country); country != countries.end())
        {
            const size_t place = index.Nearest(city.position.value_or(Position{}));
            city.population *= (requests[place] / surveyed[place].population +
                                country->second.first / country->second.second) /
                               2;
            cities.push_back(std::move(city));
        }
    }
    return cities;
}

} // namespace

std::string
ShortToml(const Scenario& scenario)
{
    const std::string whole = scenario.ToToml();
    std::string text;
    std::string heading;
    for (const std::string_view line : Split(whole, '\n'))
    {
        if (StartsWith(line, "["))
        {
            heading = "\n" + std::string(line) + "\n";
        }
        else if (!line.empty() && !StartsWith(line, "#"))
        {
            text.append(std::exchange(heading, "")).append(line).append("\n");
        }
    }
    return text;
}

PlanSetting::PlanSetting(const PlanRequest& request)
    : areCapacitiesFixed(!request.capacities.empty()),
      mostSites(request.mostSites),
      policy(request.policy)
{
    if (mostSites < 1 || mostSites > 1000)
    {
        throw InputError("--max-sites: must be from 1 to 1000");
    }
    std::vector<std::string> names = request.sites;
    TakeScenario(request, names);
    const std::vector<Router> listed = ListedPlaces(request.sites, notes);
    names.resize(listed.empty() ? names.size() : 0);
    for (const Router& place : listed)
    {
        names.push_back(place.name);
    }
    const bool makesNetwork = !base.IsSet(TOPOLOGY_MODEL) && !base.Has(TOPOLOGY_FILE);
    std::vector<std::string> assumed;
    Assume("tcp.profile", "linux", assumed);
    Assume(CDN_REDIRECTION, "ideal", assumed);
    if (makesNetwork)
    {
        Assume("topology.client_access_delay", "5ms", assumed);
        for (const char* rate : {"link_rate", "client_access_rate", "server_access_rate"})
        {
            Assume(std::string("topology.") + rate, "10Gbps", assumed);
        }
    }
    if (!assumed.empty())
    {
        notes.push_back("plan assumes " + Join(assumed, ", ") + "; --set changes each");
    }
    if (makesNetwork)
    {
        MakeNetwork(listed);
    }
    else if (isLog)
    {
        SplitLog(std::vector<Router>(1));
    }
    FindCandidates(names);
    const Prices checked(base, network->graph);
    content = inputs.Get(ScenarioOf(SettingsOf({{0}, {0}}, ""))).content;
    ListCapacities(request.capacities);
}

void
PlanSetting::Set(const std::string& key, const std::vector<std::string>& items, const char* place)
{
    base.Override({{key, items, place}});
}

void
PlanSetting::Assume(const std::string& key,
                    const std::string& value,
                    std::vector<std::string>& assumed)
{
    if (!base.IsSet(key))
    {
        Set(key, {value});
        assumed.push_back(key + " = " + value);
    }
}

void
PlanSetting::TakeScenario(const PlanRequest& request, std::vector<std::string>& siteNames)
{
    std::vector<std::string> overrides = request.overrides;
    if (!request.logs.empty())
    {
        overrides.insert(overrides.begin(), "workload.file=" + ToJson(request.logs));
    }
    ScenarioErrors errors;
    const ScenarioLayers layers = ReadScenarioLayers(request.scenario, overrides, errors);
    errors.ThrowIfAny();
    std::vector<Setting> kept;
    std::vector<std::string> setAside;
    for (const auto& [key, setting] : layers.base.GetSettings())
    {
        if (key == "cdn.surrogate_sites" && setting.items.size() > 1 && siteNames.empty())
        {
            siteNames = setting.items;
        }
        else if (key == "fidelity.checks")
        {
            checks = layers.base.GetInteger(key);
        }
        else if (IsDecidedByPlan(key) || (key == "cdn.redirection" && setting.items[0] == "none"))
        {
            setAside.push_back(key);
        }
        else
        {
            kept.push_back(setting);
        }
    }
    if (!layers.variants.empty() || !layers.axes.empty())
    {
        setAside.emplace_back("its variants and sweep");
    }
    if (!setAside.empty())
    {
        notes.push_back("plan sets aside the scenario's " + Join(setAside, ", "));
    }
    base.Override(kept);
    isLog = base.Has(WORKLOAD_FILE);
    for (const auto& [isRefused, key, cause] :
         {std::tuple(isLog && base.IsSet("workload.start"),
                     "workload.start",
                     "plan splits the log itself; workload.warm_up moves the split"),
          {isLog && base.IsSet(WORKLOAD_REQUESTS),
           "workload.requests",
           "plan takes a whole log, or what comes before workload.end"},
          {IsVideo(base),
           "workload.model",
           "plan goes by response times, and cannot judge video sessions"},
          {base.GetText("cdn.client_sites") == "surrogates",
           "cdn.client_sites",
           "the clients cannot follow sites that plan has yet to choose"}})
    {
        if (isRefused)
        {
            errors.Add(base, key, cause);
        }
    }
    Set("fidelity.level", {"flow"});
    Set(REPLICATION, {base.GetText(REPLICATION)}); // as a study does, so that both share inputs
    Set("output.requests", {"false"});
    Set("placement.distance", {"delay"});
    Set("prices.currency", {base.GetText("prices.currency")});
    if (base.GetText("workload.warm_up") == "0")
    {
        Set("workload.warm_up", {"50%"});
    }
    if (!base.IsSet("placement.objective"))
    {
        Set("placement.objective", {request.placesForTraffic ? "traffic" : "time"});
    }
    if (!request.origin.empty())
    {
        Set("cdn.origin_sites", {request.origin}, "--origin");
    }
    ScenarioCheck::RunAll(base, errors);
    errors.ThrowIfAny();
}

std::vector<double>
PlanSetting::SplitLog(const std::vector<Router>& places)
{
    NetworkPlan survey;
    survey.graph = Graph(places, {});
    survey.clientGroups = AllRouters(survey.graph);
    survey.origins = {0};
    base.Activate();
    const Content log = BuildContent(base, survey);
    // Runs that start at the split and runs that warm up to it agree only on a whole second.
    const double speedup = base.GetNumber("workload.speedup");
    const double second = std::floor(static_cast<double>(log.warmUpNs) * speedup / 1e9);
    if (second < 1)
    {
        base.Fail(WORKLOAD_FILE,
                  "the log is too short to plan from: its first part lasts less than a second");
    }
    m_logSplit = FormatNumber(second) + "s";
    Set("workload.warm_up", {FormatNumber(second / speedup) + "s"});
    if (std::any_of(log.notes.begin(), log.notes.end(), [](const std::string& note) {
            return StartsWith(note, MOSTLY_UNLOCATED);
        }))
    {
        return {};
    }
    std::vector<double> counts(places.size());
    const auto requests = log.workload->Open();
    for (auto request = requests->Next(); request && request->timeNs < log.warmUpNs;
         request = requests->Next())
    {
        ++counts[request->group];
    }
    return counts;
}

void
PlanSetting::MakeNetwork(std::vector<Router> places)
{
    const std::vector<std::string> regions = base.GetList("topology.countries");
    const size_t count =
        base.IsSet("topology.cities") ? base.GetInteger("topology.cities") : PLANNED_CITIES;
    const std::vector<Router> surveyed =
        isLog ? WorldCities(SURVEYED_CITIES, regions) : std::vector<Router>{};
    const std::vector<double> requests = isLog ? SplitLog(surveyed) : std::vector<double>{};
    const std::vector<Router> cities =
        requests.empty() ? WorldCities(count, regions)
                         : SpreadPlaces(CitiesByDemand(surveyed, requests), count);
    notes.push_back("the network is made of " + std::to_string(cities.size()) +
                    " cities, chosen by " +
                    (requests.empty() ? "population" : "the requests of the log's first part"));
    places.insert(places.end(), cities.begin(), cities.end());
    WritePlaces(places);
}

void
PlanSetting::WritePlaces(const std::vector<Router>& places)
{
    NetworkMap map;
    m_placesText = "name,lat,lon,country,population\n";
    for (const Router& given : places)
    {
        AddPlace(map, given); // for a name of its own
        const Router& place = map.routers.back();
        const Position position = place.position.value_or(Position{});
        m_placesText += Join({CsvField(place.name),
                              FormatNumber(position.y),
                              FormatNumber(position.x),
                              place.country,
                              ToCell(place.population)},
                             ",") +
                        "\n";
    }
    SaveText(m_scratch.GetPath() + "/places.csv", m_placesText);
    Set(TOPOLOGY_FILE, {m_scratch.GetPath() + "/places.csv"});
    Set("topology.cities", {});
    Set("topology.countries", {});
}

void
PlanSetting::FindCandidates(const std::vector<std::string>& names)
{
    network = inputs.GetNetwork(ScenarioOf(SettingsOf({}, "")));
    if (!base.IsSet("cdn.origin_sites") && IsOnGlobe(network->graph.Routers()))
    {
        isOriginAssumed = true;
        Set("cdn.origin_sites", {"k-median"});
        network = inputs.GetNetwork(ScenarioOf(SettingsOf({}, "")));
        std::vector<std::string> origins;
        for (const RouterId router : network->origins)
        {
            origins.push_back(network->graph.GetRouter(router).name);
        }
        Set("cdn.origin_sites", origins);
    }
    std::vector<RouterId> routers;
    if (!names.empty())
    {
        network = inputs.GetNetwork(ScenarioOf({{"cdn.surrogate_sites", names, "--sites"}}));
        routers = network->surrogates;
    }
    else
    {
        routers = network->graph.RouterCount() <= MOST_ROUTERS_AS_CANDIDATES
                      ? AllRouters(network->graph)
                      : KMedianSites(*network->routes, SHORTLISTED_ROUTERS, network->clientGroups);
    }
    std::set<RouterId> taken;
    for (size_t i = 0; i < routers.size(); ++i)
    {
        if (taken.insert(routers[i]).second)
        {
            candidates.push_back({names.size() == routers.size()
                                      ? names[i]
                                      : network->graph.GetRouter(routers[i]).name,
                                  routers[i]});
        }
    }
    mostSites = std::min(mostSites, static_cast<uint32_t>(candidates.size()));
}

void
PlanSetting::ListCapacities(std::vector<std::string> texts)
{
    if (texts.empty())
    {
        texts = {"1%", "2%", "5%", "10%", "20%", "50%", "100%"};
    }
    std::set<uint64_t> sizes;
    for (const std::string& text : texts)
    {
        try
        {
            sizes.insert(
                std::max<uint64_t>(ParseSizeOrShare(text, content->catalogue->TotalBytes()), 2));
        }
        catch (const InputError& error)
        {
            throw InputError("--capacity: " + error.GetCause());
        }
    }
    capacities.assign(sizes.begin(), sizes.end());
}

std::pair<std::string, std::string>
PlanSetting::Describe(const std::string& placesPath)
{
    if (!m_placesText.empty())
    {
        Set(TOPOLOGY_FILE, {placesPath});
    }
    return {ShortToml(base), m_placesText};
}

std::vector<Setting>
PlanSetting::SettingsOf(const Design& design, const std::string& parentsPath) const
{
    std::vector<Setting> settings;
    const auto set = [&](const char* key, std::vector<std::string> items) {
        settings.push_back({key, std::move(items), "plan"});
    };
    // Only caches need to see the first part of a log, so the other runs start at the split.
    if (isLog && (design.sites.empty() || design.isPush))
    {
        set("workload.start", {m_logSplit});
        set("workload.warm_up", {"0"});
    }
    if (design.sites.empty())
    {
        set("cdn.surrogates", {"0"});
        set("cdn.redirection", {"none"});
        return settings;
    }
    std::vector<std::string> names;
    std::vector<std::string> sizes;
    std::string parents = "node,parent\n";
    for (size_t i = 0; i < design.sites.size(); ++i)
    {
        names.push_back(candidates[design.sites[i]].name);
        sizes.push_back(std::to_string(design.storage[i]) + "B");
        parents += "surrogate:" + std::to_string(i) +
                   (design.hasShield && i > 0 ? ",surrogate:0\n" : ",origin\n");
    }
    set("cdn.surrogate_sites", names);
    set("cdn.outsourcing", {"uncooperative-" + design.Policy()});
    if (design.isSharedOut)
    {
        set("hierarchy.budget", {std::to_string(design.TotalStorage()) + "B"});
    }
    else
    {
        sizes.resize(std::equal(sizes.begin() + 1, sizes.end(), sizes.begin()) ? 1 : sizes.size());
        set("cdn.capacity", sizes);
    }
    if (design.hasShield || design.isSharedOut)
    {
        SaveText(parentsPath, parents);
        set("hierarchy.file", {parentsPath});
    }
    if (design.isPush)
    {
        set("placement.policies", {design.isSharedOut ? "igreedy" : "marginal"});
        set("placement.demand", {"earlier"});
    }
    return settings;
}

Scenario
PlanSetting::ScenarioOf(const std::vector<Setting>& settings) const
{
    Scenario scenario = base;
    scenario.Override(settings);
    return scenario;
}

double
PlanSetting::SplitSecondsOf(const Design& design) const
{
    return isLog && design.isPush ? 0 : static_cast<double>(content->warmUpNs) / 1e9;
}

} // namespace ns3::cdn
