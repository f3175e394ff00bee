// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-hierarchy-shapes.h"

#include "cdn-sharing-rules.h"

#include "ns3/cdn-store-tree.h"
#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <limits>
#include <numeric>

namespace ns3::cdn
{
namespace
{

/// Adds heads one at a time, each the member that most lowers the members' distances to their
/// nearest head. Ties go to the member nearest the first origin.
std::vector<StoreId>
ChooseClusterHeads(const PlacementProblem& problem,
                   const std::vector<StoreId>& members,
                   size_t count)
{
    std::vector<StoreId> heads;
    std::vector<StoreId> candidates = members;
    std::vector<double> nearest(problem.stores.size(), std::numeric_limits<double>::infinity());
    while (heads.size() < count)
    {
        std::vector<std::pair<double, double>> scores;
        for (const StoreId candidate : candidates)
        {
            double total = 0;
            for (const StoreId member : members)
            {
                total += std::min(nearest[member], problem.storeDistance(member, candidate));
            }
            scores.emplace_back(total, problem.originDistance(candidate, 0));
        }
        const auto best = std::min_element(scores.begin(), scores.end()) - scores.begin();
        heads.push_back(candidates[best]);
        candidates.erase(candidates.begin() + best);
        for (const StoreId member : members)
        {
            nearest[member] =
                std::min(nearest[member], problem.storeDistance(member, heads.back()));
        }
    }
    return heads;
}

/// `names` holds each store's name, and then perhaps each store's alias.
StoreId
StoreInColumn(const TableReader& table,
              size_t column,
              const std::vector<std::string>& names,
              size_t storeCount)
{
    const std::string_view name = table.Text(column);
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
    {
        table.Fail(column, Quote(name) + " is not a surrogate" + Suggest(name, names));
    }
    const auto index = static_cast<size_t>(found - names.begin());
    const auto again = static_cast<size_t>(std::find(found + 1, names.end(), name) - names.begin());
    if (index >= storeCount && again < names.size())
    {
        table.Fail(column,
                   Quote(name) + " has several surrogates; name one, such as " +
                       names[index - storeCount]);
    }
    return static_cast<StoreId>(index < storeCount ? index : index - storeCount);
}

} // namespace

std::vector<StoreId>
ParentsAlongRoutes(const PlacementProblem& problem)
{
    constexpr double ROUNDING = 1 + 1e-9;
    std::vector<StoreId> parents(problem.stores.size(), NO_STORE);
    for (StoreId store = 0; store < parents.size(); ++store)
    {
        const double direct = problem.originDistance(store, 0);
        double nearest = std::numeric_limits<double>::infinity();
        for (StoreId other = 0; other < parents.size(); ++other)
        {
            const double step = problem.storeDistance(store, other);
            const double onward = problem.originDistance(other, 0);
            if (onward < direct && step + onward <= direct * ROUNDING && step < nearest)
            {
                nearest = step;
                parents[store] = other;
            }
        }
    }
    return parents;
}

std::vector<StoreId>
ParentsByClusters(const PlacementProblem& problem, uint32_t clusterSize)
{
    if (clusterSize < 2)
    {
        throw InputError("a cluster needs at least 2 stores");
    }
    std::vector<StoreId> parents(problem.stores.size(), NO_STORE);
    std::vector<StoreId> members(parents.size());
    std::iota(members.begin(), members.end(), 0);
    while (members.size() > 1)
    {
        const auto heads =
            ChooseClusterHeads(problem, members, (members.size() + clusterSize - 1) / clusterSize);
        for (const StoreId member : members)
        {
            const auto nearer = [&](StoreId a, StoreId b) {
                return problem.storeDistance(member, a) < problem.storeDistance(member, b);
            };
            if (std::find(heads.begin(), heads.end(), member) == heads.end())
            {
                parents[member] = *std::min_element(heads.begin(), heads.end(), nearer);
            }
        }
        members = heads;
    }
    return parents;
}

std::vector<StoreId>
ReadParents(const std::string& path,
            const std::vector<Store>& stores,
            const std::vector<std::string>& aliases)
{
    constexpr size_t NODE = 0;
    constexpr size_t PARENT = 1;
    std::vector<std::string> names(stores.size());
    std::transform(stores.begin(), stores.end(), names.begin(), [](auto& s) { return s.name; });
    names.insert(names.end(), aliases.begin(), aliases.end());
    const bool originIsStore = std::find(names.begin(), names.end(), "origin") != names.end();

    LineReader lines(path);
    TableReader table(lines, {{{"node", "surrogate", "child"}}, {{"parent"}, false}});
    if (!table.Has(PARENT))
    {
        throw lines.Error("the table has no column 'parent'");
    }
    std::vector<StoreId> parents(stores.size(), NO_STORE);
    std::vector<bool> listed(stores.size(), false);
    while (table.Next())
    {
        const StoreId store = StoreInColumn(table, NODE, names, stores.size());
        if (listed[store])
        {
            table.Fail(NODE, Quote(table.Text(NODE)) + " is listed twice");
        }
        listed[store] = true;
        if (table.Text(PARENT).empty() ||
            (!originIsStore && EqualsIgnoringCase(table.Text(PARENT), "origin")))
        {
            continue;
        }
        parents[store] = StoreInColumn(table, PARENT, names, stores.size());
        for (StoreId above = parents[store]; above != NO_STORE; above = parents[above])
        {
            if (above == store)
            {
                table.Fail(PARENT, Quote(table.Text(NODE)) + " would be its own ancestor");
            }
        }
    }
    if (std::find(listed.begin(), listed.end(), true) == listed.end())
    {
        throw InputError(path, 0, "the table of parents has no rows");
    }
    return parents;
}

void
SetHierarchy(PlacementProblem& problem, std::vector<StoreId> parents, bool peering)
{
    const StoreTree tree(parents);
    problem.missRoute = MissRoute::HIERARCHY;
    problem.hierarchy = {std::move(parents), {}};
    if (peering)
    {
        problem.hierarchy.peers = tree.Siblings();
    }
}

void
SetPeerCost(PlacementProblem& problem, double distance)
{
    for (StoreId store = 0; store < problem.hierarchy.peers.size(); ++store)
    {
        for (const StoreId peer : problem.hierarchy.peers[store])
        {
            problem.storeDistance(store, peer) = distance;
        }
    }
}

void
SetBudget(PlacementProblem& problem, uint64_t bytes)
{
    problem.budget = bytes;
    const std::vector<uint64_t> shares =
        ShareBudget(*problem.catalogue, bytes, std::vector<uint32_t>(problem.stores.size(), 1));
    for (StoreId store = 0; store < shares.size(); ++store)
    {
        problem.stores[store].capacity = shares[store];
    }
}

} // namespace ns3::cdn
