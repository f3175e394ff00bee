// SPDX-License-Identifier: GPL-2.0-only
//
// Greedy, iGreedy, iGreedyLB and iGreedyP of Laoutaris, Zissimopoulos and Stavrakakis, "On the
// optimization of storage capacity allocation for content distribution" (2003). Each step places
// the copy with the highest gain per byte among those that fit. Ties go to the store nearest the
// top, or as an option the bottom, then to the more popular object.
//
// Setting up takes O(stores * objects) time and memory, and a step O(stores + levels * log
// objects).
//
// The paper continues an allocation when the budget changes. Continuing when the demand changes is
// our extension: copies go, the lowest gain first, while one that is absent would gain more.

#include "cdn-greedy-dimensioner.h"

#include "cdn-candidate-index.h"
#include "cdn-copy-gains.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <deque>
#include <limits>
#include <tuple>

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

    using Copy = CopyGains::Copy;

    /// A placed copy, with what it takes to undo that.
    struct Step
    {
        StoreId store;
        uint32_t rank;
        uint64_t peakUsed = 0; ///< The most bytes in use before this or any earlier step.
        bool withdrewFromParent = false;
        StoreId relieved = NO_STORE; ///< The ancestor that answered these requests before.
        double earlierLoad = 0;
        double earlierRelievedLoad = 0;
    };

    /// A gain, a store and a rank.
    using HeldCopy = std::tuple<double, StoreId, uint32_t>;

    void CheckOptions(const Options& options) const;
    void IndexCandidates();
    void Reconsider(StoreId changed, uint32_t rank);

    double SpareLoad(StoreId store) const;
    CandidateIndex::Candidate BestAt(StoreId store, double gainToBeat) const;
    Step BestStep() const;
    bool PlaceBest(double leastGain = 0);
    void ShiftLoad(Step& step);
    bool MakesParentStale(StoreId store, uint32_t rank) const;
    void Undo(const Step& step);
    StoreId HolderAbove(StoreId store, uint32_t rank) const;

    std::vector<HeldCopy> WeighHeldCopies();
    double HighestGainOnOffer() const;
    void Drop(StoreId store, uint32_t rank);
    void Continue();

    const PlacementProblem& m_problem;
    StoreTree m_tree;
    std::vector<StoreId> m_preferred; ///< The stores, in the order in which they win ties.
    Method m_method;
    std::vector<double> m_loadLimits;
    CopyGains m_copies;
    uint64_t m_largestSize = 0;
    std::vector<CandidateIndex> m_candidates;
    std::vector<double> m_loads;
    std::deque<Step> m_steps;
    uint64_t m_budget = 0;
    uint64_t m_used = 0;
};

GreedyDimensioner::State::State(const PlacementProblem& problem, const Options& options)
    : m_problem(problem),
      m_tree(DimensioningTree(problem)),
      m_preferred(m_tree.TopDown()),
      m_method(options.method),
      m_loadLimits(options.loadLimits),
      m_copies(problem, m_tree, m_method == Method::IMPROVED_PEERING),
      m_loads(m_tree.Count(), 0)
{
    CheckOptions(options);
    const bool continues = problem.previous && options.start.empty();
    const auto& start = continues ? problem.previous->objects : options.start;
    m_used = start.empty() ? 0 : m_copies.Hold(start);
    if (options.prefersLower)
    {
        std::reverse(m_preferred.begin(), m_preferred.end());
    }
    for (const uint64_t size : m_copies.Sizes())
    {
        m_largestSize = std::max(m_largestSize, size);
    }
    IndexCandidates();
    if (continues)
    {
        Continue();
    }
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
}

void
GreedyDimensioner::State::IndexCandidates()
{
    const std::vector<uint64_t>& sizes = m_copies.Sizes();
    std::vector<std::vector<double>> gains(m_tree.Count());
    std::vector<std::vector<double>> loads(m_tree.Count());
    for (StoreId store = 0; store < m_tree.Count(); ++store)
    {
        gains[store].reserve(sizes.size());
    }
    for (uint32_t rank = 0; rank < sizes.size(); ++rank)
    {
        m_copies.FollowRequests(rank);
        for (StoreId store = 0; store < m_tree.Count(); ++store)
        {
            gains[store].push_back(m_copies.Gain(store));
            if (!m_loadLimits.empty())
            {
                loads[store].push_back(m_copies.ArrivingRate(store));
            }
        }
    }
    for (StoreId store = 0; store < m_tree.Count(); ++store)
    {
        m_candidates.emplace_back(sizes, std::move(gains[store]), std::move(loads[store]));
    }
}

/// Updates the gains that depend on whether one store holds the object.
void
GreedyDimensioner::State::Reconsider(StoreId changed, uint32_t rank)
{
    m_copies.FollowRequests(rank);
    for (StoreId above = changed; above != NO_STORE; above = m_tree.Parent(above))
    {
        for (const StoreId store : m_tree.Family(above))
        {
            if (store == above || m_method == Method::IMPROVED_PEERING)
            {
                m_candidates[store].Set(rank, m_copies.Gain(store), m_copies.ArrivingRate(store));
            }
        }
    }
}

StoreId
GreedyDimensioner::State::HolderAbove(StoreId store, uint32_t rank) const
{
    StoreId above = m_tree.Parent(store);
    while (above != NO_STORE && !m_copies.Holds(above, rank))
    {
        above = m_tree.Parent(above);
    }
    return above;
}

void
GreedyDimensioner::State::ShiftLoad(Step& step)
{
    m_copies.FollowRequests(step.rank);
    step.earlierLoad = m_loads[step.store];
    m_loads[step.store] += m_copies.ArrivingRate(step.store);
    step.relieved = HolderAbove(step.store, step.rank);
    if (step.relieved != NO_STORE)
    {
        step.earlierRelievedLoad = m_loads[step.relieved];
        m_loads[step.relieved] -= m_copies.ArrivingRate(step.store);
    }
}

bool
GreedyDimensioner::State::MakesParentStale(StoreId store, uint32_t rank) const
{
    // The paper has clients at the leaves only. A parent's own clients still need its copy.
    const StoreId parent = m_tree.Parent(store);
    if (m_method == Method::GREEDY || parent == NO_STORE || !m_copies.Holds(parent, rank) ||
        m_copies.HasOwnClients(parent, rank))
    {
        return false;
    }
    const auto& family = m_tree.Family(store);
    return m_method == Method::IMPROVED_PEERING ||
           std::all_of(family.begin(), family.end(), [&](StoreId s) {
               return m_copies.Holds(s, rank);
           });
}

double
GreedyDimensioner::State::SpareLoad(StoreId store) const
{
    return m_loadLimits.empty() ? UNLIMITED : m_loadLimits[store] - m_loads[store];
}

CandidateIndex::Candidate
GreedyDimensioner::State::BestAt(StoreId store, double gainToBeat) const
{
    return m_candidates[store].Best({m_budget - m_used, SpareLoad(store)}, gainToBeat);
}

GreedyDimensioner::State::Step
GreedyDimensioner::State::BestStep() const
{
    // The highest gain of all nearly always fits, and then the other stores need no search.
    const auto& stores = m_preferred;
    const auto leader = std::max_element(stores.begin(), stores.end(), [&](StoreId a, StoreId b) {
        return m_candidates[a].HighestGain() < m_candidates[b].HighestGain();
    });
    if (leader != stores.end())
    {
        const auto [gain, rank] = BestAt(*leader, 0);
        if (gain > 0 && gain == m_candidates[*leader].HighestGain())
        {
            return {*leader, rank};
        }
    }
    Step best{NO_STORE, 0};
    double bestGain = 0;
    for (const StoreId store : stores)
    {
        if (const auto [gain, rank] = BestAt(store, bestGain); gain > bestGain)
        {
            bestGain = gain;
            best = {store, rank};
        }
    }
    return best;
}

bool
GreedyDimensioner::State::PlaceBest(double leastGain)
{
    Step step = BestStep();
    if (step.store == NO_STORE || (leastGain > 0 && BestAt(step.store, 0).gain < leastGain))
    {
        return false;
    }
    step.peakUsed = std::max(m_used, m_steps.empty() ? 0 : m_steps.back().peakUsed);
    if (!m_loadLimits.empty())
    {
        ShiftLoad(step);
    }
    m_copies.Set(step.store, step.rank, Copy::HELD);
    step.withdrewFromParent = MakesParentStale(step.store, step.rank);
    if (step.withdrewFromParent)
    {
        m_copies.Set(m_tree.Parent(step.store), step.rank, Copy::WITHDRAWN);
    }
    else
    {
        m_used += m_copies.Sizes()[step.rank];
    }
    Reconsider(step.store, step.rank);
    m_steps.push_back(step);
    return true;
}

void
GreedyDimensioner::State::Undo(const Step& step)
{
    m_copies.Set(step.store, step.rank, Copy::ABSENT);
    if (step.withdrewFromParent)
    {
        m_copies.Set(m_tree.Parent(step.store), step.rank, Copy::HELD);
    }
    else
    {
        m_used -= m_copies.Sizes()[step.rank];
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

/// Lists the copies, the lowest gain first, and sums their loads.
std::vector<GreedyDimensioner::State::HeldCopy>
GreedyDimensioner::State::WeighHeldCopies()
{
    std::vector<HeldCopy> held;
    for (uint32_t rank = 0; rank < m_copies.Sizes().size(); ++rank)
    {
        const auto gains = m_copies.GainsOfHeld(rank);
        m_copies.FollowRequests(rank);
        for (const auto& [store, gain] : gains)
        {
            held.emplace_back(gain, store, rank);
            m_loads[store] += m_copies.ArrivingRate(store);
        }
    }
    std::sort(held.begin(), held.end());
    return held;
}

/// Of the absent copies that the load limits allow, whether or not there is room for them now.
double
GreedyDimensioner::State::HighestGainOnOffer() const
{
    double highest = 0;
    for (StoreId store = 0; store < m_tree.Count(); ++store)
    {
        highest =
            std::max(highest, m_candidates[store].Best({m_budget, SpareLoad(store)}, highest).gain);
    }
    return highest;
}

void
GreedyDimensioner::State::Drop(StoreId store, uint32_t rank)
{
    m_copies.FollowRequests(rank);
    const double load = m_copies.ArrivingRate(store);
    m_loads[store] -= load;
    m_copies.Set(store, rank, Copy::ABSENT);
    m_used -= m_copies.Sizes()[rank];
    Reconsider(store, rank);
    ++stepCount;
    if (const StoreId above = HolderAbove(store, rank); above != NO_STORE)
    {
        m_loads[above] += load;
        if (SpareLoad(above) < 0)
        {
            Drop(above, rank);
        }
    }
}

/// Takes the stores from the previous placement to one within the problem's budget.
void
GreedyDimensioner::State::Continue()
{
    m_budget = m_problem.budget.value_or(0);
    const std::vector<HeldCopy> held = WeighHeldCopies();
    for (const auto& [gain, store, rank] : held)
    {
        if (m_copies.Holds(store, rank) && (m_used > m_budget || SpareLoad(store) < 0))
        {
            Drop(store, rank);
        }
    }
    for (const auto& [gain, store, rank] : held)
    {
        // Room is saved up for the best copy, and not spent on lesser ones that fit sooner.
        double offered = HighestGainOnOffer();
        for (; offered > gain && PlaceBest(offered); offered = HighestGainOnOffer())
        {
            ++stepCount;
        }
        if (offered <= gain)
        {
            break;
        }
        if (m_copies.Holds(store, rank))
        {
            Drop(store, rank);
        }
    }
    m_steps.clear(); // they cannot be undone past a drop
}

Placement
GreedyDimensioner::State::GetPlacement() const
{
    return m_copies.GetPlacement();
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
