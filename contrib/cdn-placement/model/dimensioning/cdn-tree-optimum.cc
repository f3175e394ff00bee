// SPDX-License-Identifier: GPL-2.0-only
//
// Only the budget ties one object to another. With a price per stored byte in its place (a
// Lagrangian relaxation), each object is a small program on the tree, and every price gives a lower
// bound. At the price where the copies just outgrow the budget, the bound is at its highest, and a
// placement within the budget misses it by no more than one object's next step would save.
//
// A round solves again only the objects whose copies are still in doubt, so the search costs a few
// passes of O(objects * stores * levels).

#include "cdn-tree-optimum.h"

#include "cdn-greedy-dimensioner.h"
#include "cdn-tree-program.h"

#include "ns3/cdn-objective.h"

#include <algorithm>
#include <limits>

namespace ns3::cdn
{
namespace
{

class PriceSearch
{
  public:
    PriceSearch(const PlacementProblem& problem, const StoreTree& tree, uint64_t budget)
        : m_problem(problem),
          m_program(problem, tree),
          m_budget(budget)
    {
        for (ObjectId object = 0; object < problem.catalogue->Count(); ++object)
        {
            m_lean.push_back(Respond(object, PROHIBITIVE));
            m_rich.push_back(Respond(object, 0));
            m_inDoubt.push_back(object);
        }
        DropSettled();
        while (NarrowPrice())
        {
            DropSettled();
        }
        for (const ObjectId object : m_inDoubt)
        {
            if (const uint64_t extra = m_rich[object].bytes - m_lean[object].bytes;
                extra <= m_budget - m_leanBytes)
            {
                m_leanBytes += extra;
                m_lean[object] = m_rich[object];
            }
        }
    }

    double Bound()
    {
        double total = -m_price * static_cast<double>(m_budget);
        for (ObjectId object = 0; object < m_lean.size(); ++object)
        {
            total += m_program.Solve(object, PricePerCopy(object, m_price));
        }
        const double rate = m_problem.demand.TotalRate();
        return rate > 0 ? m_problem.accessDistance + std::max(0.0, total) / rate : 0;
    }

    Placement GetPlacement()
    {
        Placement placement(m_problem);
        placement.capacities.assign(m_problem.stores.size(), 0);
        for (ObjectId object = 0; object < m_lean.size(); ++object)
        {
            m_program.Solve(object, PricePerCopy(object, m_lean[object].price));
            for (const StoreId store : m_program.Holders())
            {
                placement.objects[store].push_back(object);
                placement.capacities[store] += m_problem.catalogue->Size(object);
            }
        }
        return placement;
    }

  private:
    static constexpr double PROHIBITIVE = std::numeric_limits<double>::infinity();

    /// An object's best copies at one price.
    struct Response
    {
        double price;
        double travel;
        uint64_t bytes;
    };

    double PricePerCopy(ObjectId object, double price) const
    {
        const uint64_t size = m_problem.catalogue->Size(object);
        return size > m_budget ? PROHIBITIVE : price * static_cast<double>(size);
    }

    Response Respond(ObjectId object, double price)
    {
        const double cost = m_program.Solve(object, PricePerCopy(object, price));
        const uint64_t bytes = m_program.Holders().size() * m_problem.catalogue->Size(object);
        return {price, bytes > 0 ? cost - price * static_cast<double>(bytes) : cost, bytes};
    }

    /// Copies that are best at both ends of the range of prices are best in between.
    void DropSettled()
    {
        const auto settled = [this](ObjectId o) { return m_rich[o].bytes <= m_lean[o].bytes; };
        m_inDoubt.erase(std::remove_if(m_inDoubt.begin(), m_inDoubt.end(), settled),
                        m_inDoubt.end());
    }

    /// Tries the price at which the lean and the rich placement are equally good. Returns false
    /// when nothing lies between them, and so the price is the best.
    bool NarrowPrice()
    {
        double saving = 0;
        uint64_t extraBytes = 0;
        for (const ObjectId object : m_inDoubt)
        {
            saving += m_lean[object].travel - m_rich[object].travel;
            extraBytes += m_rich[object].bytes - m_lean[object].bytes;
        }
        if (extraBytes <= m_budget - m_leanBytes)
        {
            return false;
        }
        m_price = std::max(0.0, saving / static_cast<double>(extraBytes));

        std::vector<Response> responses;
        uint64_t bytes = m_leanBytes;
        for (const ObjectId object : m_inDoubt)
        {
            responses.push_back(Respond(object, m_price));
            bytes += responses.back().bytes - m_lean[object].bytes;
        }
        if (bytes <= m_leanBytes || bytes >= m_leanBytes + extraBytes)
        {
            return false;
        }
        const bool fits = bytes <= m_budget;
        m_leanBytes = fits ? bytes : m_leanBytes;
        for (size_t index = 0; index < responses.size(); ++index)
        {
            (fits ? m_lean : m_rich)[m_inDoubt[index]] = responses[index];
        }
        return true;
    }

    const PlacementProblem& m_problem;
    TreeProgram m_program;
    uint64_t m_budget;
    double m_price = 0;
    std::vector<Response> m_lean; ///< At a price at which all objects together fit the budget.
    std::vector<Response> m_rich; ///< At a lower price.
    uint64_t m_leanBytes = 0;
    std::vector<ObjectId> m_inDoubt;
};

} // namespace

Placement
OptimalDimensioning(const PlacementProblem& problem)
{
    const StoreTree tree = DimensioningTree(problem);
    const PlacementProblem folded = FoldWeights(problem);
    PriceSearch search(folded, tree, problem.budget.value_or(0));
    const Placement priced = search.GetPlacement();

    // A price cannot spend the last few bytes, which with a few large objects are much of the
    // budget. Greedy steps can, from there or from the start.
    using Method = GreedyDimensioner::Method;
    const Method method = HasPeering(problem) ? Method::IMPROVED_PEERING : Method::IMPROVED;
    Placement best = priced;
    double bestCost = Cost(problem, best);
    for (const auto& start : {priced.objects, {}})
    {
        Placement rival = GreedyDimensioner(problem, {method, {}, start}).GetPlacement();
        if (const double cost = Cost(problem, rival); cost < bestCost)
        {
            bestCost = cost;
            best = std::move(rival);
        }
    }
    best.lowerBound = search.Bound();
    return best;
}

std::optional<double>
HierarchyBound(const PlacementProblem& problem)
{
    if (problem.missRoute != MissRoute::HIERARCHY)
    {
        return std::nullopt;
    }
    const StoreTree tree(problem.hierarchy.parents);
    if (!PeersAreSiblings(problem, tree))
    {
        return std::nullopt;
    }
    uint64_t capacity = 0;
    for (const Store& store : problem.stores)
    {
        capacity += std::min(store.capacity, problem.catalogue->TotalBytes());
    }
    const PlacementProblem folded = FoldWeights(problem);
    return PriceSearch(folded, tree, problem.budget.value_or(capacity)).Bound();
}

bool
IsHierarchyBoundAffordable(const PlacementProblem& problem)
{
    constexpr double MOST_CASES_PER_PASS = 3e8;
    const StoreTree tree(problem.hierarchy.parents);
    double cases = 0;
    for (StoreId store = 0; store < tree.Count(); ++store)
    {
        for (StoreId above = store; above != NO_STORE; above = tree.Parent(above))
        {
            cases += HasPeering(problem) ? 2 : 1;
        }
    }
    return cases * problem.catalogue->Count() <= MOST_CASES_PER_PASS;
}

} // namespace ns3::cdn
