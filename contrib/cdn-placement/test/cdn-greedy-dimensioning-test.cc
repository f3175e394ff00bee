// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-dimensioning-instances.h"

#include "ns3/cdn-greedy-dimensioner.h"
#include "ns3/cdn-test.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <set>

namespace ns3::cdn::dimensioning_test
{

using Method = GreedyDimensioner::Method;
using test::Contents;

/// The paper's Tables 1, 2, 5 and 6: every step works out every gain and load anew, client by
/// client.
class LiteralGreedy
{
  public:
    LiteralGreedy(const PlacementProblem& problem, Method method, double loadLimit)
        : m_problem(problem),
          m_tree(problem.hierarchy.parents),
          m_method(method),
          m_loadLimit(loadLimit),
          m_left(problem.budget.value_or(0)),
          m_placement(problem),
          m_objects(problem.catalogue->Count())
    {
        std::iota(m_objects.begin(), m_objects.end(), 0);
        std::stable_sort(m_objects.begin(), m_objects.end(), [&](ObjectId a, ObjectId b) {
            return problem.demand.ObjectRate(a) > problem.demand.ObjectRate(b);
        });
    }

    Contents Run()
    {
        while (const auto best = BestPair())
        {
            const auto [store, object] = *best;
            auto& held = m_placement.objects[store];
            held.insert(std::upper_bound(held.begin(), held.end(), object), object);
            m_taken.insert(*best);
            m_left -= m_problem.catalogue->Size(object);
            RemoveIfStale(m_tree.Parent(store), object);
        }
        return m_placement.objects;
    }

  private:
    using Pair = std::pair<StoreId, ObjectId>;

    bool Holds(StoreId store, ObjectId object) const
    {
        const auto& held = m_placement.objects[store];
        return std::binary_search(held.begin(), held.end(), object);
    }

    double ToOrigin(StoreId store, ObjectId object) const
    {
        const StoreId parent = m_tree.Parent(store);
        return parent == NO_STORE
                   ? m_problem.originDistance(store, m_problem.catalogue->Origin(object))
                   : m_problem.storeDistance(store, parent) + ToOrigin(parent, object);
    }

    std::optional<double> NearestPeerCopy(StoreId store, ObjectId object) const
    {
        std::optional<double> nearest;
        for (const StoreId peer : m_tree.Family(store))
        {
            if (m_method == Method::IMPROVED_PEERING && Holds(peer, object))
            {
                nearest = std::min(nearest.value_or(1e30), m_problem.storeDistance(store, peer));
            }
        }
        return nearest;
    }

    /// The rate of the requests that would stop at a new copy, and the distance that they save.
    std::pair<double, double> Attracted(StoreId store, ObjectId object) const
    {
        double rate = 0;
        double saving = 0;
        for (StoreId client = 0; client < m_tree.Count(); ++client)
        {
            for (StoreId at = client; at != NO_STORE && !Holds(at, object); at = m_tree.Parent(at))
            {
                const auto peerCopy = NearestPeerCopy(at, object);
                if (at == store || (m_method == Method::IMPROVED_PEERING &&
                                    m_tree.Parent(at) == m_tree.Parent(store)))
                {
                    const double after = m_problem.storeDistance(at, store);
                    rate += m_problem.demand.Rate(client, object);
                    saving += m_problem.demand.Rate(client, object) *
                              (peerCopy ? std::max(0.0, *peerCopy - after)
                                        : ToOrigin(at, object) - after);
                }
                if (peerCopy)
                {
                    break;
                }
            }
        }
        return {rate, saving};
    }

    std::optional<Pair> BestPair() const
    {
        const std::vector<double> loads = Evaluate(m_problem, m_placement).storeLoads;
        std::optional<Pair> best;
        double highest = 0;
        for (const StoreId store : m_tree.TopDown())
        {
            for (const ObjectId object : m_objects)
            {
                const uint64_t size = m_problem.catalogue->Size(object);
                if (size > m_left || m_taken.count({store, object}) != 0)
                {
                    continue;
                }
                const auto [rate, saving] = Attracted(store, object);
                if (loads[store] + rate <= m_loadLimit &&
                    saving / static_cast<double>(size) > highest)
                {
                    highest = saving / static_cast<double>(size);
                    best = {store, object};
                }
            }
        }
        return best;
    }

    void RemoveIfStale(StoreId father, ObjectId object)
    {
        if (m_method == Method::GREEDY || father == NO_STORE || !Holds(father, object) ||
            m_problem.demand.Rate(father, object) > 0)
        {
            return;
        }
        for (const StoreId child : m_tree.Children(father))
        {
            if (m_method == Method::IMPROVED && !Holds(child, object))
            {
                return;
            }
        }
        auto& held = m_placement.objects[father];
        held.erase(std::find(held.begin(), held.end(), object));
        m_left += m_problem.catalogue->Size(object);
    }

    const PlacementProblem& m_problem;
    StoreTree m_tree;
    Method m_method;
    double m_loadLimit;
    uint64_t m_left;
    Placement m_placement;
    std::vector<ObjectId> m_objects;
    std::set<Pair> m_taken;
};

static void
CheckAgainstLiteral(const std::string& policy, Method method, double maxLoad)
{
    Random random(1);
    for (int instance = 0; instance < 40; ++instance)
    {
        const test::Context context(policy + ", instance " + std::to_string(instance));
        // Some instances span several blocks of the candidate index.
        const uint32_t objects = instance % 10 == 0 ? 40 : 7;
        const PlacementProblem problem =
            RandomProblem(random, 1 + instance % 9, objects, method == Method::IMPROVED_PEERING);
        const double limit = EqualLoadLimits(problem, maxLoad).front();
        const Placement placement = PlaceWith(policy, problem);
        CDN_CHECK(placement.objects == LiteralGreedy(problem, method, limit).Run());
        for (const double load : Evaluate(problem, placement).storeLoads)
        {
            CDN_CHECK_LE(load, limit);
        }
    }
}

CDN_TEST("cdn-dimensioning", "the greedy policies equal the paper's pseudocode")
{
    CheckAgainstLiteral("greedy", Method::GREEDY, 100);
    CheckAgainstLiteral("igreedy", Method::IMPROVED, 100);
    CheckAgainstLiteral("igreedy-lb[MaxLoad=0.75]", Method::IMPROVED, 0.75);
    CheckAgainstLiteral("igreedy-p", Method::IMPROVED_PEERING, 100);
}

CDN_TEST("cdn-dimensioning", "Ties chooses between levels that gain as much")
{
    // A copy at the root saves two leaves one hop each, and one at a leaf saves it two.
    PlacementProblem problem = TreeProblem({NO_STORE, 0, 0}, {1}, false);
    problem.demand = Demand::Shared({0, 1, 1}, {1});
    SetBudget(problem, 1);
    CDN_CHECK(PlaceWith("greedy", problem).objects == Contents{{0}, {}, {}});
    CDN_CHECK(PlaceWith("greedy[Ties=lower]", problem).objects == Contents{{}, {}, {0}});
}

CDN_TEST("cdn-dimensioning", "a changed budget gives what a fresh start would")
{
    Random random(2);
    for (int instance = 0; instance < 120; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        GreedyDimensioner::Options options;
        options.method = instance % 4 == 3 ? Method::IMPROVED : static_cast<Method>(instance % 4);
        PlacementProblem problem =
            RandomProblem(random, 7, 40, options.method == Method::IMPROVED_PEERING);
        if (instance % 4 == 3)
        {
            options.loadLimits = EqualLoadLimits(problem, 0.75);
        }
        GreedyDimensioner dimensioner(problem, options);
        for (int change = 0; change < 5; ++change)
        {
            problem.budget = random.Index(250);
            dimensioner.SetBudget(*problem.budget);
            CDN_CHECK(dimensioner.GetPlacement().objects ==
                      GreedyDimensioner(problem, options).GetPlacement().objects);
        }
    }
}

CDN_TEST("cdn-dimensioning", "steps are as few as Proposition 2 says, and a change takes few more")
{
    const PlacementProblem problem = PaperProblem(2000, 1000);
    GreedyDimensioner dimensioner(problem, {});
    const uint64_t steps = dimensioner.StepCount();
    CDN_CHECK(steps > 1000 && steps < 2000);
    dimensioner.SetBudget(1010);
    dimensioner.SetBudget(1000);
    CDN_CHECK_LE(dimensioner.StepCount(), steps + 50);
}

} // namespace ns3::cdn::dimensioning_test
