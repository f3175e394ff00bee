// SPDX-License-Identifier: GPL-2.0-only

// The model leaves out queues, losses, changes of objects, lookups and TLS, and gives every site
// the same pushed objects. The search corrects it by the designs that it has simulated.

#include "cdn-design-model.h"

#include "../results/cdn-histogram.h"
#include "../scenario/cdn-attribute-keys.h"

#include "ns3/cdn-cache.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-network-input.h"
#include "ns3/cdn-placement-run.h"
#include "ns3/cdn-process-pool.h"
#include "ns3/cdn-progress.h"
#include "ns3/cdn-strategy.h"

#include <cmath>
#include <sys/mman.h>

namespace ns3::cdn
{

namespace
{

constexpr uint64_t HEAD_BYTES = 150;
constexpr double BITS_PER_BYTE_ON_WIRE = 8 * 1502.0 / 1448;
constexpr double KEPT_SECONDS = 15;

/// From the wish to fetch an object to its first byte and to its last.
struct FetchTime
{
    /// If the server must first make this fetch of its own, and relays what arrives.
    FetchTime Behind(const FetchTime& upstream) const
    {
        return {first + upstream.first, std::max(last + upstream.first, first + upstream.last)};
    }

    double first;
    double last;
};

/// Zeroed memory that forked processes share.
template <typename Item>
std::shared_ptr<Item>
SharedArray(size_t count)
{
    const size_t bytes = (count + 1) * sizeof(Item);
    void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
    {
        throw std::bad_alloc();
    }
    return {static_cast<Item*>(memory), [bytes](void* start) { munmap(start, bytes); }};
}

} // namespace

/// One design, as the requests go through it.
class DesignModel::Replay
{
  public:
    Replay(const DesignModel& model, const Design& design)
        : m_model(model),
          m_design(design),
          m_homes(model.HomesOf(design)),
          m_sites(design.sites.size()),
          m_originBytes(model.m_setting.network->origins.size())
    {
        const PlanSetting& setting = model.m_setting;
        const Scenario& scenario = setting.base;
        const NetworkPlan& network = *setting.network;
        m_shrinksIdle = scenario.GetText("tcp.profile") == "linux";
        const bool serversKeep = scenario.GetBoolean("surrogate.keep_alive");
        const bool clientsKeep = scenario.GetBoolean("client.keep_alive");
        for (size_t i = 0; i < m_sites.size(); ++i)
        {
            Site& site = m_sites[i];
            site.router = setting.candidates[design.sites[i]].router;
            const bool hasParent = design.hasShield && i > 0;
            for (const RouterId above :
                 hasParent ? std::vector{m_sites[0].router} : network.origins)
            {
                site.upstream.push_back({model.Measure(site.router, above, false), serversKeep});
            }
            if (design.isPush)
            {
                // By distance, a copy at the origin's own router saves nothing, so none is placed.
                const bool isIdle = model.RoundTripToOrigin(design.sites[i]) == 0 &&
                                    scenario.GetText("placement.objective") != "time";
                const auto& [isPushed, bytes] = model.m_pushed.at(isIdle ? 0 : design.storage[i]);
                site.pushed = &isPushed;
                m_placedBytes += bytes;
                continue;
            }
            site.cache = CreateStrategy<Cache>(scenario.GetText("cache.policy"));
            ApplyKeys(scenario, *site.cache);
            site.cache->AssignStreams(static_cast<int64_t>(i));
            site.cache->SetCapacity(design.storage[i]);
        }
        for (size_t group = 0; group < network.clientGroups.size(); ++group)
        {
            for (size_t origin = 0; m_sites.empty() && origin < network.origins.size(); ++origin)
            {
                m_clients.push_back(
                    {model.Measure(network.clientGroups[group], network.origins[origin], true),
                     clientsKeep});
            }
            if (!m_sites.empty())
            {
                m_clients.push_back(
                    {model.m_clientPaths[design.sites[m_homes[group]]][group], clientsKeep});
            }
        }
    }

    void Learn()
    {
        for (size_t i = 0; !m_design.isPush && !m_sites.empty() && i < m_model.m_facts.learnt; ++i)
        {
            Serve(m_model.m_visits[i]);
        }
    }

    DesignFigures Judge()
    {
        m_originBytes.assign(m_originBytes.size(), 0);
        for (Site& site : m_sites)
        {
            site.requests = site.clientBytes = site.siteBytes = 0;
        }
        DurationHistogram times;
        double sum = 0;
        for (size_t i = m_model.m_facts.learnt; i < m_model.m_visits.size(); ++i)
        {
            const double seconds = std::min(Serve(m_model.m_visits[i]), 1e9);
            sum += seconds;
            times.Add(static_cast<int64_t>(seconds * 1e9));
        }
        const auto count = static_cast<double>(m_model.m_facts.judged);
        const auto quantile = [&](double share) {
            return times.ByRank()(std::llround(share * (count - 1))) / 1e9;
        };
        const double fromOrigins =
            std::accumulate(m_originBytes.begin(),
                            m_originBytes.end(),
                            m_placedBytes * m_model.m_facts.judgedSeconds / SECONDS_PER_MONTH);
        return {{sum / count, quantile(0.5), quantile(0.95), quantile(0.99)},
                1 - fromOrigins / std::max(m_model.m_judgedBytes, 1.0),
                Cost()};
    }

    std::vector<ObjectId> ContentsOf(size_t site) const
    {
        return m_sites[site].cache->GetContents();
    }

  private:
    struct Connection
    {
        HostPath path;
        bool isKept;
        double usedAt{-INFINITY};
    };

    struct Site
    {
        RouterId router{0};
        Ptr<Cache> cache;
        const std::vector<bool>* pushed{nullptr};
        std::vector<Connection> upstream; ///< To the shield, or to each origin.
        double requests{0};
        double clientBytes{0};
        double siteBytes{0};
    };

    FetchTime Fetch(Connection& connection, double now, double bytes, double coldTrips) const
    {
        const auto [roundTrip, rate] = connection.path;
        const double idle = connection.isKept ? now - connection.usedAt : INFINITY;
        const bool isWarm = !m_shrinksIdle || idle < LINUX_TIMEOUT_MARGIN + roundTrip;
        const double trips = idle > KEPT_SECONDS ? coldTrips
                             : isWarm            ? 1 + std::floor(bytes / (1 << 20))
                                                 : coldTrips - 1;
        const FetchTime time{(idle > KEPT_SECONDS ? 2 : 1) * roundTrip,
                             trips * roundTrip + BITS_PER_BYTE_ON_WIRE * bytes / rate};
        connection.usedAt = now;
        return time;
    }

    /// What a site adds to a request for an object that it may lack.
    FetchTime Obtain(uint32_t index, const Visit& visit)
    {
        Site& site = m_sites[index];
        if (!visit.isUncacheable && (site.pushed != nullptr ? (*site.pushed)[visit.object]
                                                            : site.cache->Lookup(visit.object)))
        {
            return {0, 0};
        }
        const uint64_t size = m_model.m_catalogue.Size(visit.object);
        const bool keeps = site.cache && !visit.isUncacheable;
        if (keeps)
        {
            site.cache->Insert(visit.object, size);
        }
        const double bytes = keeps ? static_cast<double>(size) : visit.bytes;
        const double trips = keeps ? m_model.m_coldTrips[visit.object] : visit.coldTrips;
        if (m_design.hasShield && index > 0)
        {
            m_sites[0].siteBytes += bytes;
            return Fetch(site.upstream[0], visit.time, bytes, trips).Behind(Obtain(0, visit));
        }
        const uint32_t origin = m_model.m_catalogue.Origin(visit.object);
        m_originBytes[origin] += bytes;
        return Fetch(site.upstream[origin], visit.time, bytes, trips);
    }

    double Serve(const Visit& visit)
    {
        if (m_sites.empty())
        {
            const uint32_t origin = m_model.m_catalogue.Origin(visit.object);
            m_originBytes[origin] += visit.bytes;
            return Fetch(m_clients[visit.group * m_originBytes.size() + origin],
                         visit.time,
                         visit.bytes,
                         visit.coldTrips)
                .last;
        }
        const uint32_t home = m_homes[visit.group];
        ++m_sites[home].requests;
        m_sites[home].clientBytes += visit.bytes;
        return Fetch(m_clients[visit.group], visit.time, visit.bytes, visit.coldTrips)
            .Behind(Obtain(home, visit))
            .last;
    }

    double Cost() const
    {
        const Prices& prices = m_model.m_prices;
        const std::vector<RouterId>& origins = m_model.m_setting.network->origins;
        const double seconds = m_model.m_facts.judgedSeconds;
        Bill bill;
        for (size_t origin = 0; origin < origins.size(); ++origin)
        {
            prices.AddScaled(bill, ORIGIN_CHARGE, origins[origin], m_originBytes[origin], seconds);
        }
        for (size_t i = 0; i < m_sites.size(); ++i)
        {
            const Site& site = m_sites[i];
            prices.AddScaled(bill, EDGE_CHARGE, site.router, site.clientBytes, seconds);
            prices.AddScaled(bill, BETWEEN_SITES_CHARGE, site.router, site.siteBytes, seconds);
            prices.AddScaled(bill, REQUESTS_CHARGE, site.router, site.requests, seconds);
            prices.Add(bill, STORAGE_CHARGE, site.router, static_cast<double>(m_design.storage[i]));
            prices.Add(bill, SITE_CHARGE, site.router, 1);
        }
        prices.Add(bill, ORIGIN_CHARGE, origins[0], m_placedBytes);
        return bill.Total();
    }

    const DesignModel& m_model;
    const Design& m_design;
    bool m_shrinksIdle{false};
    std::vector<uint32_t> m_homes;
    std::vector<Site> m_sites;
    std::vector<Connection> m_clients; ///< By group and, without a CDN, by origin.
    std::vector<double> m_originBytes;
    double m_placedBytes{0};
};

DesignModel::DesignModel(PlanSetting& setting)
    : m_setting(setting),
      m_catalogue(*setting.content->catalogue),
      m_prices(setting.base, setting.network->graph),
      m_clientAccess(ClientAccessOf(setting.base)),
      m_serverAccess(ServerAccessOf(setting.base))
{
    ReadRequests();
    m_pushed[0].first.resize(m_catalogue.Count());
    for (const PlanSetting::Candidate& candidate : setting.candidates)
    {
        std::vector<HostPath>& paths = m_clientPaths.emplace_back();
        for (const RouterId group : setting.network->clientGroups)
        {
            paths.push_back(Measure(group, candidate.router, true));
        }
    }
}

void
DesignModel::ReadRequests()
{
    const Content& content = *m_setting.content;
    const ConnectionModel fresh(m_setting.ScenarioOf({{"client.keep_alive", {"false"}, ""}}),
                                "client",
                                0);
    for (ObjectId object = 0; object < m_catalogue.Count(); ++object)
    {
        m_coldTrips.push_back(
            static_cast<float>(fresh.RoundTrips(m_catalogue.Size(object) + HEAD_BYTES)));
    }
    m_visits.reserve(content.workload->RequestCount());
    m_facts.judgedByGroup.resize(content.workload->GroupCount());
    std::vector<bool> isKnown(m_catalogue.Count());
    for (const auto requests = content.workload->Open(); const auto request = requests->Next();)
    {
        const uint64_t bytes = request->conditional  ? 0
                               : request->length > 0 ? request->length
                                                     : m_catalogue.Size(request->object);
        m_visits.push_back({static_cast<double>(request->timeNs) / 1e9,
                            static_cast<float>(bytes),
                            static_cast<float>(fresh.RoundTrips(bytes + HEAD_BYTES)),
                            request->object,
                            request->group,
                            request->uncacheable});
        if (request->timeNs < content.warmUpNs)
        {
            ++m_facts.learnt;
        }
        else
        {
            ++m_facts.judged;
            ++m_facts.judgedByGroup[request->group];
            m_judgedBytes += static_cast<double>(bytes);
            m_facts.uncacheableShare += request->uncacheable ? 1 : 0;
            if (!request->uncacheable && !isKnown[request->object])
            {
                m_newObjects.push_back(request->object);
            }
            m_facts.repeatedShare += !request->uncacheable && isKnown[request->object] ? 1 : 0;
        }
        isKnown[request->object] = isKnown[request->object] || !request->uncacheable;
    }
    m_facts.learntSeconds = static_cast<double>(content.warmUpNs) / 1e9;
    m_facts.judgedSeconds = m_visits.back().time - m_facts.learntSeconds;
    if (m_facts.learnt == 0 || m_facts.judgedSeconds <= 0)
    {
        throw InputError(
            "there are too few requests to plan from: " + std::to_string(m_facts.learnt) +
            " to learn from and " + std::to_string(m_facts.judged) + " to judge by");
    }
    m_facts.uncacheableShare /= static_cast<double>(m_facts.judged);
    m_facts.repeatedShare /= static_cast<double>(m_facts.judged);
}

HostPath
DesignModel::Measure(RouterId from, RouterId to, bool isClient) const
{
    const AccessLink& asker = isClient ? m_clientAccess : m_serverAccess;
    return MeasureHostPath(*m_setting.network->routes, from, asker, to, m_serverAccess);
}

const DesignModel::Facts&
DesignModel::GetFacts() const
{
    return m_facts;
}

double
DesignModel::RoundTripToOrigin(uint32_t candidate) const
{
    const NetworkPlan& network = *m_setting.network;
    return 2 * network.routes->Delay(m_setting.candidates[candidate].router, network.origins[0]);
}

double
DesignModel::RoundTripBetween(uint32_t candidate, uint32_t other) const
{
    return 2 * m_setting.network->routes->Delay(m_setting.candidates[other].router,
                                                m_setting.candidates[candidate].router);
}

std::vector<uint32_t>
DesignModel::HomesOf(const Design& design) const
{
    std::vector<uint32_t> homes(m_facts.judgedByGroup.size());
    for (size_t group = 0; group < homes.size(); ++group)
    {
        const auto isNearer = [&](uint32_t site, uint32_t other) {
            return m_clientPaths[site][group].roundTrip < m_clientPaths[other][group].roundTrip;
        };
        homes[group] = static_cast<uint32_t>(
            std::min_element(design.sites.begin(), design.sites.end(), isNearer) -
            design.sites.begin());
    }
    return homes;
}

double
DesignModel::ShareOfNewPushes(const Design& design) const
{
    double bytes = 0;
    for (const uint64_t storage : design.storage)
    {
        for (const ObjectId object : m_newObjects)
        {
            bytes += m_pushed.at(storage).first[object]
                         ? static_cast<double>(m_catalogue.Size(object))
                         : 0;
        }
    }
    return bytes / std::max(m_judgedBytes, 1.0);
}

void
DesignModel::ChoosePushed(uint64_t capacity)
{
    if (m_pushed.count(capacity) > 0)
    {
        return;
    }
    uint32_t farthest = 0; // where a copy is sure to be worth something
    for (uint32_t candidate = 0; candidate < m_clientPaths.size(); ++candidate)
    {
        farthest =
            RoundTripToOrigin(candidate) > RoundTripToOrigin(farthest) ? candidate : farthest;
    }
    const Scenario scenario =
        m_setting.ScenarioOf(m_setting.SettingsOf({{farthest}, {capacity}, true}, ""));
    if (!m_pushTask)
    {
        m_pushTask = *m_setting.inputs.Get(scenario).task;
    }
    m_pushTask->problem.stores[0].capacity = capacity;
    const Placement placement = ComputePlacement(scenario, *m_pushTask, "marginal");
    auto& [isPushed, bytes] = m_pushed[capacity];
    isPushed.resize(m_catalogue.Count());
    for (const ObjectId object : placement.objects[0])
    {
        isPushed[object] = true;
        bytes += static_cast<double>(m_catalogue.Size(object));
    }
}

std::vector<DesignFigures>
DesignModel::Estimate(const std::vector<Design>& designs, uint32_t processes)
{
    for (const Design& design : designs)
    {
        for (size_t i = 0; design.isPush && i < design.storage.size(); ++i)
        {
            ChoosePushed(design.storage[i]);
        }
    }
    const auto shared = SharedArray<DesignFigures>(designs.size());
    const auto next = SharedArray<std::atomic<size_t>>(1);
    Progress progress(1);
    ProcessPool pool;
    std::optional<std::string> failure;
    for (size_t first = 0; first < std::min<size_t>(processes, designs.size()); ++first)
    {
        const auto work = [&](std::atomic<double>& /*progress*/) {
            for (size_t i = (*next)++; i < designs.size(); i = (*next)++)
            {
                Replay replay(*this, designs[i]);
                replay.Learn();
                shared.get()[i] = replay.Judge();
            }
        };
        pool.Start(work, [&](ProcessPool::Ending ending, const std::string& message) {
            failure = ending == ProcessPool::Ending::RETURNED ? failure : message;
        });
    }
    while (pool.Running() > 0)
    {
        progress.Show(static_cast<double>(*next) / static_cast<double>(designs.size() + processes));
        pool.Wait();
    }
    if (failure)
    {
        throw std::runtime_error("the screening of designs broke off: " + *failure);
    }
    return {shared.get(), shared.get() + designs.size()};
}

std::vector<std::vector<ObjectId>>
DesignModel::ContentsOf(const Design& design) const
{
    Replay replay(*this, design);
    replay.Learn();
    std::vector<std::vector<ObjectId>> contents;
    for (size_t site = 0; site < design.sites.size(); ++site)
    {
        contents.push_back(replay.ContentsOf(site));
        std::sort(contents.back().begin(), contents.back().end());
    }
    return contents;
}

} // namespace ns3::cdn
