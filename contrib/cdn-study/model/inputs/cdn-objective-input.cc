// SPDX-License-Identifier: GPL-2.0-only

// What a placement's cost counts: distance, traffic or response time.

#include "../scenario/cdn-settings.h"
#include "cdn-placement-parts.h"
#include "cdn-topology-input.h"

#include "ns3/cdn-content-input.h"

namespace ns3::cdn
{

namespace
{

const auto PLACEMENT_DISTANCE =
    TextKey("placement.distance",
            "hops",
            "What a distance and 'nearest' mean: hops, or propagation delay in seconds, along the "
            "routes that packets take. The objective time implies delay, which is also the default "
            "on a network of places.")
        .Choices({"hops", "delay"});
const auto PLACEMENT_OBJECTIVE =
    TextKey("placement.objective",
            "distance",
            "What the cost counts for a request: its distance, its bytes times that distance, or "
            "its expected response time. marginal, exact, optimal and the greedy dimensioning "
            "policies minimise it.")
        .Choices({"distance", "traffic", "time"});

const ScenarioCheck g_objectiveCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario[PLACEMENT_OBJECTIVE] == "time" && scenario.IsSet(PLACEMENT_DISTANCE) &&
        scenario[PLACEMENT_DISTANCE] == "hops")
    {
        errors.Add(scenario, PLACEMENT_DISTANCE, "placement.objective = \"time\" goes by delay");
    }
});

} // namespace

bool
MeasuresDelay(const Scenario& scenario)
{
    return scenario[PLACEMENT_DISTANCE] == "delay" || scenario[PLACEMENT_OBJECTIVE] == "time" ||
           (!scenario.IsSet(PLACEMENT_DISTANCE) && IsFullMesh(scenario));
}

std::string
CostUnitOf(const Scenario& scenario)
{
    return std::string(scenario[PLACEMENT_OBJECTIVE] == "traffic" ? "byte-" : "") +
           (MeasuresDelay(scenario) ? "s" : "hops");
}

void
ApplyObjective(const Scenario& scenario,
               const NetworkPlan& plan,
               const Content& content,
               PlacementTask& task,
               ClientLayout& clients)
{
    const Choice objective = scenario[PLACEMENT_OBJECTIVE];
    if (objective == "time")
    {
        ApplyResponseTime(scenario, plan, content, task, clients);
    }
    else if (objective == "traffic")
    {
        for (ObjectId object = 0; object < content.catalogue->Count(); ++object)
        {
            task.problem.objectWeights.push_back(
                static_cast<double>(content.catalogue->Size(object)));
        }
    }
}

} // namespace ns3::cdn
