// SPDX-License-Identifier: GPL-2.0-only

// What a placement's cost counts: distance, traffic or response time.

#include "cdn-placement-parts.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-content-input.h"
#include "ns3/cdn-network-input.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-objective.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

const auto PLACEMENT_DISTANCE =
    TextKey("placement.distance",
            "hops",
            "What a distance and 'nearest' mean: hops, or propagation delay in seconds, along the "
            "routes that packets take. The objective time implies delay.")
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

/// The bits on the wire for each byte of a full segment.
constexpr double WIRE_BITS_PER_BYTE = 8 * 1502.0 / 1448;

/// The time that clients spend on a request up to its first server.
class ClientTimes
{
  public:
    ClientTimes(const Scenario& scenario, const NetworkPlan& plan, const Content& content)
        : m_catalogue(content.catalogue),
          m_transfer{scenario.GetBoolean("client.keep_alive")},
          m_toStores(
              Measure(scenario, plan, plan.surrogates.empty() ? plan.origins : plan.surrogates)),
          m_toOrigins(Measure(scenario, plan, plan.origins)),
          m_lookups(LookupTrips(scenario, *content.workload))
    {
        const Paths toRedirector = Measure(scenario, plan, {plan.redirector});
        for (uint32_t group = 0; group < m_lookups.size(); ++group)
        {
            m_lookups[group] *= toRedirector.roundTrips(group, 0);
        }
    }

    double operator()(uint32_t group, StoreId store, ObjectId object) const
    {
        const bool isDirect = store == NO_STORE;
        const Paths& paths = isDirect ? m_toOrigins : m_toStores;
        const uint32_t server = isDirect ? m_catalogue->Origin(object) : store;
        const uint64_t size = m_catalogue->Size(object);
        return (isDirect ? 0 : m_lookups[group]) +
               m_transfer.RoundTrips(size) * paths.roundTrips(group, server) +
               WIRE_BITS_PER_BYTE * static_cast<double>(size) / paths.rates(group, server);
    }

  private:
    /// By group and server.
    struct Paths
    {
        DistanceTable roundTrips;
        DistanceTable rates; ///< of the slowest link
    };

    static Paths Measure(const Scenario& scenario,
                         const NetworkPlan& plan,
                         const std::vector<RouterId>& servers)
    {
        const AccessLink client = ClientAccessOf(scenario);
        const AccessLink access = ServerAccessOf(scenario);
        const DistanceTable blank(static_cast<uint32_t>(plan.clientGroups.size()),
                                  static_cast<uint32_t>(servers.size()));
        Paths paths{blank, blank};
        for (uint32_t server = 0; server < servers.size(); ++server)
        {
            const RouteTree& tree = plan.routes->Toward(servers[server]);
            for (uint32_t group = 0; group < plan.clientGroups.size(); ++group)
            {
                RouterId router = plan.clientGroups[group];
                paths.roundTrips(group, server) =
                    2 * (client.delay + tree.delay[router] + access.delay);
                double rate = std::min(client.rate, access.rate);
                while (tree.nextArc[router] != NO_ARC)
                {
                    const Link& link = plan.graph.GetLink(tree.nextArc[router] / 2);
                    rate = std::min(rate, link.rate);
                    router = link.OtherEnd(router);
                }
                paths.rates(group, server) = rate;
            }
        }
        return paths;
    }

    /// Each group's mean round trips to the redirector per request.
    std::vector<double> LookupTrips(const Scenario& scenario, const Workload& workload) const
    {
        const Choice way = scenario[CDN_REDIRECTION];
        std::vector<double> trips(workload.GroupCount(),
                                  way == "http" ? m_transfer.RoundTrips(1) : 0);
        if (way != "dns")
        {
            return trips;
        }
        const double ttlNs = 1e9 * scenario.GetNumber("redirector.ttl");
        std::vector<double> expiries(trips.size());
        std::vector<double> counts(trips.size());
        const std::unique_ptr<RequestStream> requests = workload.Open();
        while (const std::optional<Request> request = requests->Next())
        {
            ++counts[request->group];
            if (const auto now = static_cast<double>(request->timeNs);
                now >= expiries[request->group])
            {
                ++trips[request->group];
                expiries[request->group] = now + ttlNs;
            }
        }
        for (size_t group = 0; group < trips.size(); ++group)
        {
            trips[group] = counts[group] > 0 ? trips[group] / counts[group] : 1;
        }
        return trips;
    }

    std::shared_ptr<const Catalogue> m_catalogue;
    TcpTransfer m_transfer;
    Paths m_toStores;
    Paths m_toOrigins;
    std::vector<double> m_lookups; ///< seconds, by group
};

/// Routes run between routers, and a fetch also crosses the access links of its two servers.
void
AddServerAccess(PlacementProblem& problem, double delay)
{
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        for (StoreId other = 0; other < problem.stores.size(); ++other)
        {
            problem.storeDistance(store, other) += other == store ? 0 : 2 * delay;
        }
        for (uint32_t origin = 0; origin < problem.originDistance.Columns(); ++origin)
        {
            problem.originDistance(store, origin) += 2 * delay;
        }
    }
}

} // namespace

bool
MeasuresDelay(const Scenario& scenario)
{
    return scenario[PLACEMENT_DISTANCE] == "delay" || scenario[PLACEMENT_OBJECTIVE] == "time";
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
    if (objective == "distance")
    {
        return;
    }
    const bool isTime = objective == "time";
    const TcpTransfer fetch{scenario.GetBoolean("surrogate.keep_alive")};
    for (ObjectId object = 0; object < content.catalogue->Count(); ++object)
    {
        const uint64_t size = content.catalogue->Size(object);
        task.problem.objectWeights.push_back(isTime ? 2 * fetch.RoundTrips(size)
                                                    : static_cast<double>(size));
    }
    if (isTime)
    {
        AddServerAccess(task.problem, ServerAccessOf(scenario).delay);
        clients.cost = ClientTimes(scenario, plan, content);
        task.notes.emplace_back("the cost is the response time on an idle network without loss, "
                                "with TCP windows from 10 segments to 1 MiB");
    }
}

} // namespace ns3::cdn
