// SPDX-License-Identifier: GPL-2.0-only

// The response time that placement.objective = "time" expects.

#include "cdn-connection-model.h"
#include "cdn-placement-parts.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-content-input.h"
#include "ns3/cdn-miss-router.h"
#include "ns3/cdn-network-input.h"
#include "ns3/cdn-network-plan.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::cdn
{

namespace
{

/// When and how often the clients ask.
struct RequestPace
{
    RequestPace(const Scenario& scenario, const Content& content)
        : start(1e-9 * static_cast<double>(content.warmUpNs)),
          end(start + 1e-9),
          groups(content.workload->GroupCount())
    {
        const double ttl = scenario.GetNumber("redirector.ttl");
        std::vector<double> expiries(groups.size());
        const std::unique_ptr<RequestStream> requests = content.workload->Open();
        while (const std::optional<Request> request = requests->Next())
        {
            const double now = 1e-9 * static_cast<double>(request->timeNs);
            const bool looksUp = now >= expiries[request->group];
            expiries[request->group] = looksUp ? now + ttl : expiries[request->group];
            if (request->timeNs >= content.warmUpNs)
            {
                Group& group = groups[request->group];
                ++group.requests;
                group.lookups += looksUp ? 1 : 0;
                bytes += static_cast<double>(content.catalogue->Size(request->object));
                ++count;
                end = std::max(end, now);
            }
        }
    }

    double MeanAge() const
    {
        return (start + end) / 2;
    }

    struct Group
    {
        double requests{0};
        double lookups{0}; ///< if DNS answers are kept for their TTL
    };

    // Of the measured period.
    double start;
    double end;
    double count{0};
    double bytes{0};
    std::vector<Group> groups;
};

/// By group and server.
struct ClientPaths
{
    DistanceTable roundTrips;
    DistanceTable rates; ///< of the slowest link
};

ClientPaths
MeasurePaths(const Scenario& scenario,
             const NetworkPlan& plan,
             const std::vector<RouterId>& servers)
{
    const AccessLink client = ClientAccessOf(scenario);
    const AccessLink access = ServerAccessOf(scenario);
    const DistanceTable blank(static_cast<uint32_t>(plan.clientGroups.size()),
                              static_cast<uint32_t>(servers.size()));
    ClientPaths paths{blank, blank};
    for (uint32_t server = 0; server < servers.size(); ++server)
    {
        for (uint32_t group = 0; group < plan.clientGroups.size(); ++group)
        {
            const auto [roundTrip, rate] = MeasureHostPath(*plan.routes,
                                                           plan.clientGroups[group],
                                                           client,
                                                           servers[server],
                                                           access);
            paths.roundTrips(group, server) = roundTrip;
            paths.rates(group, server) = rate;
        }
    }
    return paths;
}

/// The time that clients spend on a request up to its first server.
class ClientTimes
{
  public:
    ClientTimes(const Scenario& scenario,
                const NetworkPlan& plan,
                const Content& content,
                const RequestPace& pace,
                FirstStore firstStore)
        : m_catalogue(content.catalogue),
          m_pace(pace),
          m_tcp(scenario, "client", pace.MeanAge()),
          m_toStores(MeasurePaths(scenario,
                                  plan,
                                  plan.surrogates.empty() ? plan.origins : plan.surrogates)),
          m_toOrigins(MeasurePaths(scenario, plan, plan.origins)),
          m_toRedirector(MeasurePaths(scenario, plan, {plan.redirector})),
          m_redirection(scenario[CDN_REDIRECTION]),
          m_isSpread(firstStore != FirstStore::NEAREST)
    {
    }

    double operator()(uint32_t group, StoreId store, ObjectId object) const
    {
        const bool isDirect = store == NO_STORE;
        const ClientPaths& paths = isDirect ? m_toOrigins : m_toStores;
        const uint32_t server = isDirect ? m_catalogue->Origin(object) : store;
        const uint64_t size = m_catalogue->Size(object);
        FetchLoad load = LoadOf(group, paths.roundTrips(group, server));
        load.perSecond /= isDirect || m_isSpread ? paths.roundTrips.Columns() : 1;
        load.isFromOrigin = isDirect;
        return (isDirect ? 0 : LookupTime(group)) + FetchTime(load, size) +
               m_tcp.WireBits(size) / paths.rates(group, server);
    }

    /// For each store, what a round of slow start takes its clients on average. 0 if they keep
    /// their connections.
    std::vector<double> SlowStartRounds() const
    {
        const DistanceTable& trips = m_toStores.roundTrips;
        std::vector<double> means(trips.Columns());
        std::vector<double> counts(means.size());
        for (uint32_t group = 0; group < trips.Rows() && !m_tcp.IsKept(); ++group)
        {
            double least = trips(group, 0);
            for (StoreId store = 0; store < means.size(); ++store)
            {
                least = std::min(least, trips(group, store));
            }
            for (StoreId store = 0; store < means.size(); ++store)
            {
                if (m_isSpread || trips(group, store) == least)
                {
                    means[store] += (trips(group, store) - means[store]) / ++counts[store];
                }
            }
        }
        return means;
    }

  private:
    FetchLoad LoadOf(uint32_t group, double roundTrip) const
    {
        return {m_pace.groups[group].requests / (m_pace.end - m_pace.start),
                m_pace.count > 0 ? m_pace.bytes / m_pace.count : 1,
                roundTrip};
    }

    double FetchTime(const FetchLoad& load, uint64_t size) const
    {
        return load.roundTrip * (m_tcp.RoundTrips(size) + m_tcp.ColdHandshakes(load) +
                                 m_tcp.ColdWindows(load, size));
    }

    double LookupTime(uint32_t group) const
    {
        const double roundTrip = m_toRedirector.roundTrips(group, 0);
        if (m_redirection == "dns")
        {
            const auto [requests, lookups] = m_pace.groups[group];
            return roundTrip * (requests > 0 ? lookups / requests : 1);
        }
        return m_redirection == "http" ? FetchTime(LoadOf(group, roundTrip), 1) : 0;
    }

    std::shared_ptr<const Catalogue> m_catalogue;
    RequestPace m_pace;
    ConnectionModel m_tcp;
    ClientPaths m_toStores;
    ClientPaths m_toOrigins;
    ClientPaths m_toRedirector;
    Choice m_redirection;
    bool m_isSpread; ///< whether a group's requests go to all stores
};

/// The steps from store to store that fetches take under a placement.
class FetchSteps
{
  public:
    FetchSteps(const PlacementProblem& problem, const Placement& placement)
        : m_router(problem, placement),
          m_tree(placement.hierarchy                         ? &*placement.hierarchy
                 : problem.missRoute == MissRoute::HIERARCHY ? &problem.hierarchy
                                                             : nullptr)
    {
    }

    /// Calls visit(from, to) on the way of a request, with NO_STORE for the origin. Gives the end.
    template <typename Visit>
    StoreId Follow(StoreId store, ObjectId object, const Visit& visit) const
    {
        const StoreId server = m_router.Follow(store, object).server;
        while (store != server)
        {
            const StoreId next = m_tree == nullptr || IsPeer(store, server) ? server : Above(store);
            visit(store, next);
            store = next;
        }
        return server;
    }

    /// Likewise for a holder that renews its copy, which asks no peer.
    template <typename Visit>
    void Renew(StoreId holder, ObjectId object, const Visit& visit) const
    {
        visit(holder, Above(holder));
        if (Above(holder) != NO_STORE)
        {
            Follow(Above(holder), object, visit);
        }
    }

  private:
    StoreId Above(StoreId store) const
    {
        return m_tree != nullptr ? m_tree->parents[store] : NO_STORE;
    }

    bool IsPeer(StoreId store, StoreId other) const
    {
        return !m_tree->peers.empty() &&
               std::count(m_tree->peers[store].begin(), m_tree->peers[store].end(), other) > 0;
    }

    MissRouter m_router;
    const Hierarchy* m_tree;
};

/// What depends on the rates that a placement leaves to each copy and connection, and so is no
/// weight on a distance: the renewal of copies, and kept connections that have gone cold.
class ExtraTime
{
  public:
    ExtraTime(const Scenario& scenario,
              const Content& content,
              const RequestPace& pace,
              std::vector<double> clientRounds)
        : m_pace(pace),
          m_tcp(scenario, "surrogate", pace.MeanAge()),
          m_clientRounds(std::move(clientRounds)),
          m_invalidates(content.updates && scenario.GetText("cdn.freshness") == "invalidate")
    {
        if (scenario.GetText("cdn.freshness") == "max-age")
        {
            m_maxAge = scenario.GetNumber("cdn.max_age");
        }
    }

    double operator()(const PlacementProblem& problem,
                      const Placement& placement,
                      double share) const
    {
        const double perSecond = share * m_pace.count / (m_pace.end - m_pace.start);
        if (perSecond == 0 || BypassesStores(problem, placement))
        {
            return 0;
        }
        const FetchSteps steps(problem, placement);
        const size_t stores = problem.stores.size();
        const size_t servers = stores + problem.originDistance.Columns();
        std::vector<FetchLoad> loads(stores * servers);
        const auto loadOf = [&](const Fetch& fetch) -> FetchLoad& {
            const size_t to =
                fetch.to != NO_STORE ? fetch.to : stores + problem.catalogue->Origin(fetch.object);
            return loads[fetch.from * servers + to];
        };
        ForEachFetch(problem, steps, perSecond, [&](const Fetch& fetch) {
            FetchLoad& load = loadOf(fetch);
            load.perSecond += fetch.perSecond;
            load.meanBytes += (static_cast<double>(fetch.bytes) - load.meanBytes) *
                              fetch.perSecond / load.perSecond;
            load.isFromOrigin = fetch.to == NO_STORE;
            load.roundTrip =
                2 *
                (load.isFromOrigin
                     ? problem.originDistance(fetch.from, problem.catalogue->Origin(fetch.object))
                     : problem.storeDistance(fetch.from, fetch.to));
        });
        double sum = 0;
        ForEachFetch(problem, steps, perSecond, [&](const Fetch& fetch) {
            const FetchLoad& load = loadOf(fetch);
            const double trips =
                m_tcp.ColdHandshakes(load) + (fetch.isRenewal ? m_tcp.RoundTrips(fetch.bytes) : 0);
            // Bytes are relayed as they come, so the client's own slow start passes meanwhile.
            const double round = std::max(0.0, load.roundTrip - m_clientRounds[fetch.from]);
            sum += fetch.perSecond *
                   (trips * load.roundTrip + m_tcp.ColdWindows(load, fetch.bytes) * round);
        });
        return sum / perSecond;
    }

  private:
    struct Fetch
    {
        StoreId from;
        StoreId to;
        ObjectId object;
        uint64_t bytes;
        double perSecond;
        bool isRenewal;
    };

    template <typename Visit>
    void ForEachFetch(const PlacementProblem& problem,
                      const FetchSteps& steps,
                      double perSecond,
                      const Visit& visit) const
    {
        std::vector<Demand::Entry> entries;
        for (ObjectId object = 0; object < problem.demand.ObjectCount(); ++object)
        {
            const uint64_t size = problem.catalogue->Size(object);
            std::map<StoreId, double> served;
            problem.demand.EntriesFor(object, entries);
            for (const Demand::Entry& entry : entries)
            {
                const double rate = perSecond * entry.rate / problem.demand.TotalRate();
                served[steps.Follow(entry.store, object, [&](StoreId from, StoreId to) {
                    visit({from, to, object, size, rate, false});
                })] += rate;
            }
            served.erase(NO_STORE);
            for (const auto& copy : served)
            {
                const double rate =
                    copy.second * RenewingShare(copy.second, problem.catalogue->Lifetime(object));
                if (rate > 0)
                {
                    steps.Renew(copy.first, object, [&](StoreId from, StoreId to) {
                        visit({from, to, object, m_maxAge ? 1 : size, rate, true});
                    });
                }
            }
        }
    }

    /// The share of a copy's requests that find it invalidated or expired. It is fresh at time 0.
    double RenewingShare(double perSecond, double lifetime) const
    {
        const double span = m_pace.end - m_pace.start;
        if (m_maxAge)
        {
            return std::clamp((m_pace.end - *m_maxAge) / span, 0.0, 1.0) /
                   (1 + perSecond * *m_maxAge);
        }
        if (!m_invalidates)
        {
            return 0;
        }
        // The copy is gone if the latest of its requests and changes was a change.
        const double events = perSecond + 1 / lifetime;
        const double hadNone =
            std::exp(-events * m_pace.start) * -std::expm1(-events * span) / (events * span);
        return (1 - hadNone) / (events * lifetime);
    }

    RequestPace m_pace;
    ConnectionModel m_tcp;
    std::vector<double> m_clientRounds;
    bool m_invalidates;
    std::optional<double> m_maxAge;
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

void
ApplyResponseTime(const Scenario& scenario,
                  const NetworkPlan& plan,
                  const Content& content,
                  PlacementTask& task,
                  ClientLayout& clients)
{
    const RequestPace pace(scenario, content);
    const ConnectionModel tcp(scenario, "surrogate", pace.MeanAge());
    for (ObjectId object = 0; object < content.catalogue->Count(); ++object)
    {
        task.problem.objectWeights.push_back(2 * tcp.RoundTrips(content.catalogue->Size(object)));
    }
    AddServerAccess(task.problem, ServerAccessOf(scenario).delay);
    const ClientTimes clientTimes(scenario, plan, content, pace, clients.firstStore);
    clients.cost = clientTimes;
    task.extraTime = ExtraTime(scenario, content, pace, clientTimes.SlowStartRounds());
    task.notes.emplace_back("the cost is the response time on an idle network without loss");
    if (scenario.GetText("cdn.tls") != "none" || HasUsers(scenario) || content.video)
    {
        task.notes.emplace_back("warning: the cost leaves out TLS and users' own connections, so "
                                "it can be far from the measured time");
    }
}

} // namespace ns3::cdn
