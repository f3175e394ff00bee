// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-placement-program.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-store-tree.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{
namespace
{

constexpr size_t MOST_PROGRAM_VARIABLES = 10000000;
constexpr auto AT_MOST = IntegerProgram::Sense::AT_MOST;

/// Who could answer a request, in the order in which they are asked.
struct RequestWay
{
    std::vector<std::pair<StoreId, double>> stores; ///< With the distance of each.
    double originDistance = 0;

    /// Adds those not yet on the way, the nearest first.
    void Ask(const PlacementProblem& problem, StoreId from, double at, std::vector<StoreId> asked)
    {
        std::stable_sort(asked.begin(), asked.end(), [&](StoreId a, StoreId b) {
            return problem.storeDistance(from, a) < problem.storeDistance(from, b);
        });
        for (const StoreId store : asked)
        {
            const auto isSame = [store](const auto& known) { return known.first == store; };
            if (std::none_of(stores.begin(), stores.end(), isSame))
            {
                stores.emplace_back(store, at + problem.storeDistance(from, store));
            }
        }
    }
};

RequestWay
WayUpHierarchy(const PlacementProblem& problem, StoreId store, uint32_t origin)
{
    RequestWay way{{{store, 0}}, 0};
    for (double travelled = 0;;)
    {
        if (!problem.hierarchy.peers.empty())
        {
            way.Ask(problem, store, travelled, problem.hierarchy.peers[store]);
        }
        const StoreId parent = problem.hierarchy.parents[store];
        if (parent == NO_STORE)
        {
            way.originDistance = travelled + problem.originDistance(store, origin);
            return way;
        }
        way.Ask(problem, store, travelled, {parent});
        travelled += problem.storeDistance(store, parent);
        store = parent;
    }
}

RequestWay
WayOfRequest(const PlacementProblem& problem, StoreId first, uint32_t origin)
{
    if (problem.missRoute == MissRoute::HIERARCHY)
    {
        return WayUpHierarchy(problem, first, origin);
    }
    RequestWay way{{{first, 0}}, problem.originDistance(first, origin)};
    std::vector<StoreId> nearer;
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        if (problem.missRoute == MissRoute::NEAREST_HOLDER &&
            problem.storeDistance(first, store) < way.originDistance)
        {
            nearer.push_back(store);
        }
    }
    way.Ask(problem, first, 0, std::move(nearer));
    return way;
}

std::string
NumberedName(std::string name, std::initializer_list<uint32_t> numbers)
{
    for (const uint32_t number : numbers)
    {
        name += '_' + std::to_string(number);
    }
    return name;
}

} // namespace

PlacementProgram::PlacementProgram(const PlacementProblem& problem,
                                   std::vector<double> loadLimits,
                                   Form form)
    : m_problem(problem),
      m_loadLimits(std::move(loadLimits)),
      m_form(form),
      m_latestCopies(problem.stores.size(), SIZE_MAX),
      m_loads(problem.stores.size())
{
    CheckProblem(problem);
    if (!m_loadLimits.empty() && m_loadLimits.size() != problem.stores.size())
    {
        throw InputError("load limits need one value per store");
    }
    m_program.comments = {
        problem.objectWeights.empty()
            ? "The cost is the mean distance per request."
            : "The cost is the mean per request of the objective's weighted distance.",
        "hold_S_O: store S holds object O, counted from 0 in the catalogue.",
        "get_F_S_O: store S answers the requests for O that reach store F first."};
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        m_program.comments.push_back("Store " + std::to_string(store) + " is " +
                                     problem.stores[store].name);
    }
    m_program.constantCost = problem.demand.TotalRate() > 0 ? problem.accessDistance : 0;

    std::vector<Demand::Entry> entries;
    for (ObjectId object = 0; object < problem.catalogue->Count(); ++object)
    {
        problem.demand.EntriesFor(object, entries);
        for (const Demand::Entry& entry : entries)
        {
            AddRequests(entry);
        }
    }
    TieGetsToHolds();
    LimitStorage();
    LimitLoads();
}

PlacementProgram::Copy&
PlacementProgram::CopyAt(StoreId store, ObjectId object)
{
    size_t& latest = m_latestCopies[store];
    if (latest == SIZE_MAX || m_copies[latest].object != object)
    {
        latest = m_copies.size();
        m_copies.push_back(
            {store, object, m_program.Add({NumberedName("hold", {store, object})}), {}});
    }
    return m_copies[latest];
}

void
PlacementProgram::AddRequests(const Demand::Entry& requests)
{
    if (m_program.variables.size() > MOST_PROGRAM_VARIABLES)
    {
        throw InputError("the integer program would have more than 10 million variables; use fewer "
                         "surrogates or objects");
    }
    const auto [first, object, rate] = requests;
    const double share = rate / m_problem.demand.TotalRate();
    const double weight = share * m_problem.WeightOf(object);
    const RequestWay way = WayOfRequest(m_problem, first, m_problem.catalogue->Origin(object));
    m_program.constantCost += weight * way.originDistance;

    // Otherwise the first holder is the nearest, and so the program chooses it unforced.
    const bool forced = m_form == Form::TIGHT && (!m_loadLimits.empty() || HasPeering(m_problem));
    std::vector<IntegerProgram::Term> gets;
    for (const auto& [store, distance] : way.stores)
    {
        Copy& copy = CopyAt(store, object);
        const uint32_t get = m_program.Add({NumberedName("get", {first, store, object}),
                                            weight * (distance - way.originDistance),
                                            1,
                                            m_form == Form::PUBLISHED});
        copy.gets.push_back(get);
        gets.push_back({get, 1});
        m_loads[store].push_back({get, share});
        if (forced)
        {
            m_program.constraints.push_back({NumberedName("stop", {first, store, object}),
                                             gets,
                                             IntegerProgram::Sense::AT_LEAST,
                                             0});
            m_program.constraints.back().terms.push_back({copy.hold, -1});
        }
    }
    m_program.constraints.push_back({NumberedName("once", {first, object}), gets, AT_MOST, 1});
}

void
PlacementProgram::TieGetsToHolds()
{
    double clients = 0;
    for (StoreId store = 0; store < m_problem.stores.size(); ++store)
    {
        clients += m_problem.demand.StoreRate(store) > 0 ? 1 : 0;
    }
    auto& constraints = m_program.constraints;
    for (const Copy& copy : m_copies)
    {
        if (m_form == Form::PUBLISHED)
        {
            constraints.push_back({NumberedName("tie", {copy.store, copy.object}),
                                   {{copy.hold, -clients}},
                                   AT_MOST,
                                   0});
        }
        for (const uint32_t get : copy.gets)
        {
            if (m_form == Form::TIGHT)
            {
                constraints.push_back(
                    {"tie_" + m_program.variables[get].name, {{copy.hold, -1}}, AT_MOST, 0});
            }
            constraints.back().terms.push_back({get, 1});
        }
    }
}

void
PlacementProgram::LimitStorage()
{
    // In units that divide every size, a relaxation gains nothing from room that no object fits.
    uint64_t unit = 0;
    for (const Copy& copy : m_copies)
    {
        unit = std::gcd(unit, m_problem.catalogue->Size(copy.object));
    }
    const auto inUnits = [unit](uint64_t bytes) {
        const uint64_t whole = bytes / std::max<uint64_t>(unit, 1);
        return static_cast<double>(whole);
    };

    auto& constraints = m_program.constraints;
    const size_t firstLimit = constraints.size();
    if (m_problem.budget)
    {
        constraints.push_back({"budget", {}, AT_MOST, inUnits(*m_problem.budget)});
    }
    for (StoreId store = 0; !m_problem.budget && store < m_problem.stores.size(); ++store)
    {
        constraints.push_back({NumberedName("capacity", {store}),
                               {},
                               AT_MOST,
                               inUnits(m_problem.stores[store].capacity)});
    }
    for (const Copy& copy : m_copies)
    {
        constraints[firstLimit + (m_problem.budget ? 0 : copy.store)].terms.push_back(
            {copy.hold, inUnits(m_problem.catalogue->Size(copy.object))});
    }
}

void
PlacementProgram::LimitLoads()
{
    for (StoreId store = 0; store < m_loadLimits.size(); ++store)
    {
        if (!m_loads[store].empty() && m_loadLimits[store] < m_problem.demand.TotalRate())
        {
            m_program.constraints.push_back({NumberedName("load", {store}),
                                             std::move(m_loads[store]),
                                             AT_MOST,
                                             m_loadLimits[store] / m_problem.demand.TotalRate()});
        }
    }
}

const IntegerProgram&
PlacementProgram::GetProgram() const
{
    return m_program;
}

Placement
PlacementProgram::ToPlacement(const std::vector<double>& values) const
{
    const auto isChosen = [&values](uint32_t variable) { return values.at(variable) > 1e-3; };
    Placement placement(m_problem);
    for (const Copy& copy : m_copies)
    {
        if (isChosen(copy.hold) && std::any_of(copy.gets.begin(), copy.gets.end(), isChosen))
        {
            placement.objects[copy.store].push_back(copy.object);
        }
    }
    for (StoreId store = 0; m_problem.budget && store < m_problem.stores.size(); ++store)
    {
        placement.capacities[store] = UsedBytes(m_problem, placement, store);
    }
    return placement;
}

} // namespace ns3::cdn
