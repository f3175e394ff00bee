// SPDX-License-Identifier: GPL-2.0-only
//
// Greedy, iGreedy, iGreedyLB and iGreedyP of Laoutaris, Zissimopoulos and Stavrakakis, "On the
// optimization of storage capacity allocation for content distribution" (2003). Each step places
// the copy with the highest gain per byte among those that fit. The gain is the rate that would
// reach the copy times the distance from there to the origin, even where an ancestor holds the
// object. Ties go to the store nearest the top, then to the more popular object.
//
// Setting up takes O(stores * objects) time and memory, and a step O(stores + levels * log
// objects).

#include "cdn-greedy-dimensioner.h"

#include "cdn-candidate-index.h"
#include "cdn-store-tree.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cdn
{

class GreedyDimensioner::State
{
  public:
    State(const PlacementProblem& problem, const Options& options);

    void SetBudget(uint64_t bytes);
    Placement GetPlacement() const;

    uint64_t stepCount = 0;

  private:
    static constexpr double UNLIMITED = std::numeric_limits<double>::infinity();
    static constexpr double MOST_PAIRS = 5e8;

    enum class Copy : uint8_t
    {
        ABSENT,
        HELD,
        WITHDRAWN, ///< It went stale, and is no candidate again.
    };

    /// A placed copy, with what it takes to undo that.
    struct Step
    {
        StoreId store;
        uint32_t rank;
        uint64_t peakUsed; ///< The most bytes in use before this or any earlier step.
        bool withdrewFromParent = false;
        StoreId relieved = NO_STORE; ///< The ancestor that answered these requests before.
        double earlierLoad = 0;
        double earlierRelievedLoad = 0;
    };

    void CheckOptions(const Options& options) const;
    void RankObjects();
    void TakeStart(const std::vector<std::vector<ObjectId>>& start);
    void IndexCandidates();

    Copy& At(StoreId store, uint32_t rank)
    {
        return m_copies[size_t{rank} * m_tree.Count() + store];
    }

    bool Holds(StoreId store, uint32_t rank) const
    {
        return m_copies[size_t{rank} * m_tree.Count() + store] == Copy::HELD;
    }

    void FindPeerDistances(uint32_t rank);
    void FollowRequests(uint32_t rank);
    double Saving(StoreId store, uint32_t rank) const;
    double Gain(StoreId store, uint32_t rank);
    void Reconsider(StoreId changed, uint32_t rank);

    bool PlaceBest();
    void ShiftLoad(Step& step);
    bool MakesParentStale(StoreId store, uint32_t rank) const;
    void Undo(const Step& step);

    const PlacementProblem& m_problem;
    StoreTree m_tree;
    DistanceTable m_toOrigin;
    Method m_method;
    std::vector<double> m_loadLimits;

    std::vector<ObjectId> m_objects; ///< By rank of popularity.
    std::vector<uint64_t> m_sizes;   ///< By rank.
    uint64_t m_largestSize = 0;
    std::vector<Copy> m_copies;
    std::vector<CandidateIndex> m_candidates;
    std::vector<double> m_loads;
    std::vector<Step> m_steps;
    uint64_t m_budget = 0;
    uint64_t m_used = 0;

    // By store, for the object whose requests were last followed.
    std::vector<double> m_arriving;
    std::vector<double> m_peerDistances; ///< To the nearest sibling that holds it.
};

GreedyDimensioner::State::State(const PlacementProblem& problem, const Options& options)
    : m_problem(problem),
      m_tree(DimensioningTree(problem)),
      m_toOrigin(DistancesThroughAncestors(problem, m_tree)),
      m_method(options.method),
      m_loadLimits(options.loadLimits),
      m_loads(m_tree.Count(), 0),
      m_arriving(m_tree.Count()),
      m_peerDistances(m_tree.Count(), UNLIMITED)
{
    CheckOptions(options);
    RankObjects();
    m_copies.assign(m_objects.size() * m_tree.Count(), Copy::ABSENT);
    TakeStart(options.start);
    IndexCandidates();
}

void
GreedyDimensioner::State::CheckOptions(const Options& options) const
{
    if (m_method == Method::IMPROVED_PEERING && m_problem.hierarchy.peers.empty())
    {
        throw InputError("igreedy-p needs siblings that peer (see hierarchy.peering)");
    }
    if (!m_loadLimits.empty() && HasPeering(m_problem))
    {
        throw InputError("igreedy-lb does not count the load that peers add: turn "
                         "hierarchy.peering off, or use exact[MaxLoad=...]");
    }
    if (!m_loadLimits.empty() && (m_loadLimits.size() != m_tree.Count() || !options.start.empty()))
    {
        throw InputError("load limits need one value per store, and stores that start empty");
    }
    if (static_cast<double>(m_tree.Count()) * m_problem.catalogue->Count() > MOST_PAIRS)
    {
        throw InputError(
            "greedy dimensioning handles at most 500 million pairs of store and object");
    }
}

void
GreedyDimensioner::State::RankObjects()
{
    m_objects.resize(m_problem.catalogue->Count());
    std::iota(m_objects.begin(), m_objects.end(), 0);
    std::stable_sort(m_objects.begin(), m_objects.end(), [this](ObjectId a, ObjectId b) {
        return m_problem.demand.ObjectRate(a) > m_problem.demand.ObjectRate(b);
    });
    for (const ObjectId object : m_objects)
    {
        m_sizes.push_back(m_problem.catalogue->Size(object));
        m_largestSize = std::max(m_largestSize, m_sizes.back());
    }
}

void
GreedyDimensioner::State::TakeStart(const std::vector<std::vector<ObjectId>>& start)
{
    if (start.empty())
    {
        return;
    }
    std::vector<uint32_t> ranks(m_objects.size());
    for (uint32_t rank = 0; rank < ranks.size(); ++rank)
    {
        ranks[m_objects[rank]] = rank;
    }
    for (StoreId store = 0; store < m_tree.Count(); ++store)
    {
        for (const ObjectId object : start.at(store))
        {
            At(store, ranks.at(object)) = Copy::HELD;
            m_used += m_sizes[ranks[object]];
        }
    }
}

void
GreedyDimensioner::State::IndexCandidates()
{
    using Column = std::vector<double>;
    const bool limited = !m_loadLimits.empty();
    std::vector<Column> gains(m_tree.Count(), Column(m_objects.size()));
    std::vector<Column> loads(m_tree.Count(), Column(limited ? m_objects.size() : 0));
    for (uint32_t rank = 0; rank < m_objects.size(); ++rank)
    {
        FollowRequests(rank);
        for (StoreId store = 0; store < m_tree.Count(); ++store)
        {
            gains[store][rank] = Gain(store, rank);
            if (limited)
            {
                loads[store][rank] = m_arriving[store];
            }
        }
    }
    for (StoreId store = 0; store < m_tree.Count(); ++store)
    {
        m_candidates.emplace_back(m_sizes, std::move(gains[store]), std::move(loads[store]));
    }
}

void
GreedyDimensioner::State::FindPeerDistances(uint32_t rank)
{
    std::fill(m_peerDistances.begin(), m_peerDistances.end(), UNLIMITED);
    for (StoreId holder = 0; holder < m_tree.Count(); ++holder)
    {
        if (!Holds(holder, rank))
        {
            continue;
        }
        for (const StoreId sibling : m_tree.Family(holder))
        {
            m_peerDistances[sibling] =
                std::min(m_peerDistances[sibling], m_problem.storeDistance(sibling, holder));
        }
    }
}

void
GreedyDimensioner::State::FollowRequests(uint32_t rank)
{
    if (m_method == Method::IMPROVED_PEERING)
    {
        FindPeerDistances(rank);
    }
    for (auto store = m_tree.TopDown().rbegin(); store != m_tree.TopDown().rend(); ++store)
    {
        double arriving = m_problem.demand.Rate(*store, m_objects[rank]);
        for (const StoreId child : m_tree.Children(*store))
        {
            const bool misses = !Holds(child, rank) && std::isinf(m_peerDistances[child]);
            arriving += misses ? m_arriving[child] : 0;
        }
        m_arriving[*store] = arriving;
    }
}

/// The paper's equations 7 and 12. In 12, siblings may be at different distances.
double
GreedyDimensioner::State::Saving(StoreId store, uint32_t rank) const
{
    const uint32_t origin = m_problem.catalogue->Origin(m_objects[rank]);
    if (m_method != Method::IMPROVED_PEERING)
    {
        return m_arriving[store] * m_toOrigin(store, origin);
    }
    double saving = 0;
    for (const StoreId asker : m_tree.Family(store))
    {
        const double distance = asker == store ? 0 : m_problem.storeDistance(asker, store);
        if (std::isinf(m_peerDistances[asker]))
        {
            saving += m_arriving[asker] * (m_toOrigin(asker, origin) - distance);
        }
        else if (!Holds(asker, rank))
        {
            saving += m_arriving[asker] * std::max(0.0, m_peerDistances[asker] - distance);
        }
    }
    return saving;
}

double
GreedyDimensioner::State::Gain(StoreId store, uint32_t rank)
{
    return At(store, rank) == Copy::ABSENT
               ? Saving(store, rank) / static_cast<double>(m_sizes[rank])
               : 0;
}

/// Updates the gains that depend on whether one store holds the object.
void
GreedyDimensioner::State::Reconsider(StoreId changed, uint32_t rank)
{
    FollowRequests(rank);
    for (StoreId above = changed; above != NO_STORE; above = m_tree.Parent(above))
    {
        for (const StoreId store : m_tree.Family(above))
        {
            if (store == above || m_method == Method::IMPROVED_PEERING)
            {
                m_candidates[store].Set(rank, Gain(store, rank), m_arriving[store]);
            }
        }
    }
}

void
GreedyDimensioner::State::ShiftLoad(Step& step)
{
    FollowRequests(step.rank);
    step.earlierLoad = m_loads[step.store];
    m_loads[step.store] += m_arriving[step.store];
    step.relieved = m_tree.Parent(step.store);
    while (step.relieved != NO_STORE && !Holds(step.relieved, step.rank))
    {
        step.relieved = m_tree.Parent(step.relieved);
    }
    if (step.relieved != NO_STORE)
    {
        step.earlierRelievedLoad = m_loads[step.relieved];
        m_loads[step.relieved] -= m_arriving[step.store];
    }
}

bool
GreedyDimensioner::State::MakesParentStale(StoreId store, uint32_t rank) const
{
    // The paper has clients at the leaves only. A parent's own clients still need its copy.
    const StoreId parent = m_tree.Parent(store);
    if (m_method == Method::GREEDY || parent == NO_STORE || !Holds(parent, rank) ||
        m_problem.demand.Rate(parent, m_objects[rank]) > 0)
    {
        return false;
    }
    const auto& family = m_tree.Family(store);
    return m_method == Method::IMPROVED_PEERING ||
           std::all_of(family.begin(), family.end(), [&](StoreId s) { return Holds(s, rank); });
}

bool
GreedyDimensioner::State::PlaceBest()
{
    Step step{NO_STORE, 0, std::max(m_used, m_steps.empty() ? 0 : m_steps.back().peakUsed)};
    double bestGain = 0;
    for (const StoreId store : m_tree.TopDown())
    {
        const double spareLoad =
            m_loadLimits.empty() ? UNLIMITED : m_loadLimits[store] - m_loads[store];
        const auto candidate = m_candidates[store].Best({m_budget - m_used, spareLoad}, bestGain);
        if (candidate.gain > bestGain)
        {
            bestGain = candidate.gain;
            step.store = store;
            step.rank = candidate.rank;
        }
    }
    if (step.store == NO_STORE)
    {
        return false;
    }

    if (!m_loadLimits.empty())
    {
        ShiftLoad(step);
    }
    At(step.store, step.rank) = Copy::HELD;
    step.withdrewFromParent = MakesParentStale(step.store, step.rank);
    if (step.withdrewFromParent)
    {
        At(m_tree.Parent(step.store), step.rank) = Copy::WITHDRAWN;
    }
    else
    {
        m_used += m_sizes[step.rank];
    }
    Reconsider(step.store, step.rank);
    m_steps.push_back(step);
    return true;
}

void
GreedyDimensioner::State::Undo(const Step& step)
{
    At(step.store, step.rank) = Copy::ABSENT;
    if (step.withdrewFromParent)
    {
        At(m_tree.Parent(step.store), step.rank) = Copy::HELD;
    }
    else
    {
        m_used -= m_sizes[step.rank];
    }
    m_loads[step.store] = step.earlierLoad;
    if (step.relieved != NO_STORE)
    {
        m_loads[step.relieved] = step.earlierRelievedLoad;
    }
    Reconsider(step.store, step.rank);
}

void
GreedyDimensioner::State::SetBudget(uint64_t bytes)
{
    // A step stands if every object would have fitted, then and before, under both budgets.
    const uint64_t lower = std::min(bytes, m_budget);
    for (; !m_steps.empty() && m_steps.back().peakUsed + m_largestSize > lower; ++stepCount)
    {
        Undo(m_steps.back());
        m_steps.pop_back();
    }
    if (m_used > bytes)
    {
        throw InputError("what the stores hold from the start exceeds the budget");
    }
    m_budget = bytes;
    while (PlaceBest())
    {
        ++stepCount;
    }
}

Placement
GreedyDimensioner::State::GetPlacement() const
{
    Placement placement(m_problem);
    placement.capacities.assign(m_tree.Count(), 0);
    for (uint32_t rank = 0; rank < m_objects.size(); ++rank)
    {
        for (StoreId store = 0; store < m_tree.Count(); ++store)
        {
            if (Holds(store, rank))
            {
                placement.objects[store].push_back(m_objects[rank]);
                placement.capacities[store] += m_sizes[rank];
            }
        }
    }
    return placement;
}

GreedyDimensioner::GreedyDimensioner(const PlacementProblem& problem, const Options& options)
    : m_state(std::make_unique<State>(problem, options))
{
    SetBudget(problem.budget.value_or(0));
}

GreedyDimensioner::~GreedyDimensioner() = default;

void
GreedyDimensioner::SetBudget(uint64_t bytes)
{
    m_state->SetBudget(bytes);
}

Placement
GreedyDimensioner::GetPlacement() const
{
    return m_state->GetPlacement();
}

uint64_t
GreedyDimensioner::StepCount() const
{
    return m_state->stepCount;
}

} // namespace ns3::cdn
