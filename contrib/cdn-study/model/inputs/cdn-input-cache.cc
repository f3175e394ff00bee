// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-input-cache.h"

#include "cdn-shared-keys.h"

#include "ns3/cdn-content-input.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-placement-task.h"

namespace ns3::cdn
{

const TypedKey<bool> REDRAW_NETWORK =
    FlagKey("redraw_network",
            "false",
            "Whether each replication draws a generated topology and randomly chosen sites anew. "
            "Otherwise all have those of the first, and differ in everything else.");

namespace
{

constexpr std::size_t MOST_PARTS_KEPT = 8;

/// Whether the content of one plan is that of the other.
bool
HaveSameUsers(const NetworkPlan& one, const NetworkPlan& other)
{
    const auto users = [](const NetworkPlan& plan) {
        std::vector<double> facts{static_cast<double>(plan.clientGroups.size()),
                                  static_cast<double>(plan.origins.size())};
        for (const Router& place : ClientPlacesOf(plan))
        {
            const Position position = place.position.value_or(Position{});
            facts.insert(facts.end(), {position.x, position.y, place.population});
        }
        return facts;
    };
    return users(one) == users(other);
}

} // namespace

template <typename Part, typename Fits, typename Build>
std::shared_ptr<const Part>
InputCache::Obtain(std::deque<Built<Part>>& built,
                   const Scenario& scenario,
                   const Inputs& basis,
                   const Fits& fits,
                   const Build& build)
{
    scenario.Activate();
    // Runs come replication by replication, so the parts of another are not needed again.
    while (!built.empty() && !scenario.Agrees(built.front().scenario, {"replication"}))
    {
        built.pop_front();
    }
    for (const Built<Part>& known : built)
    {
        if (fits(known.basis) && scenario.Agrees(known.scenario, known.keys))
        {
            return known.part;
        }
    }
    if (built.size() == MOST_PARTS_KEPT)
    {
        built.pop_back(); // the grid is walked in cycles, which would defeat dropping the oldest
    }
    std::shared_ptr<const Part> part;
    std::set<std::string> keys = scenario.KeysReadBy(
        [&](const Scenario& watched) { part = std::make_shared<const Part>(build(watched)); });
    keys.insert({"seed", "replication"});
    built.push_back({scenario, std::move(keys), basis, part});
    return part;
}

std::shared_ptr<const NetworkPlan>
InputCache::GetNetwork(const Scenario& scenario)
{
    Scenario drawn = scenario;
    if (!scenario[REDRAW_NETWORK])
    {
        drawn.Override({{REPLICATION, {"1"}, ""}});
    }
    return Obtain(
        m_networks,
        drawn,
        {},
        [](const Inputs&) { return true; },
        BuildNetworkPlan);
}

Inputs
InputCache::Get(const Scenario& scenario)
{
    Inputs inputs;
    inputs.network = GetNetwork(scenario);
    inputs.content = Obtain(
        m_contents,
        scenario,
        inputs,
        [&](const Inputs& basis) { return HaveSameUsers(*basis.network, *inputs.network); },
        [&](const Scenario& watched) { return BuildContent(watched, *inputs.network); });
    inputs.task = Obtain(
        m_tasks,
        scenario,
        inputs,
        [&](const Inputs& basis) {
            return basis.network == inputs.network && basis.content == inputs.content;
        },
        [&](const Scenario& watched) {
            return BuildProblem(watched, *inputs.network, *inputs.content);
        });
    return inputs;
}

} // namespace ns3::cdn
