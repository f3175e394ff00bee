// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DESIGN_MODEL_H
#define CDN_DESIGN_MODEL_H

#include "../inputs/cdn-connection-model.h"
#include "../simulation/cdn-prices.h"
#include "cdn-plan-setting.h"

#include "ns3/cdn-placement-task.h"

#include <map>

namespace ns3::cdn
{

/// Estimates a design's figures some hundreds of times as fast as a run measures them. It replays
/// the requests through real caches, and times each by its round trips on an idle network.
class DesignModel
{
  public:
    /// The requests as a whole.
    struct Facts
    {
        uint64_t learnt{0};
        uint64_t judged{0};
        double learntSeconds{0};
        double judgedSeconds{0};
        double uncacheableShare{0}; ///< Of the judged, like the next.
        double repeatedShare{0};    ///< Cacheable, and for an object that was asked for before.
        std::vector<double> judgedByGroup;
    };

    /// Throws InputError if there is nothing to learn from, or to judge by.
    explicit DesignModel(PlanSetting& setting);

    const Facts& GetFacts() const;
    double RoundTripToOrigin(uint32_t candidate) const;
    double RoundTripBetween(uint32_t candidate, uint32_t other) const;
    /// For each client group, the place in the design's sites of the one that serves it.
    std::vector<uint32_t> HomesOf(const Design& design) const;

    /// For an estimated push design: the bytes of its copies of objects that only the judged part
    /// asks for, as a share of the judged bytes.
    double ShareOfNewPushes(const Design& design) const;

    /// Shares the designs out among processes.
    std::vector<DesignFigures> Estimate(const std::vector<Design>& designs, uint32_t processes);

    // These see only the first part of the requests.

    /// So many candidates for the least mean response time, and so many for the least p95.
    std::array<std::vector<uint32_t>, 2> ProposeSites(size_t count) const;
    /// For caches without a shield: the storage that gives the most hits, for each of the totals.
    std::vector<std::vector<uint64_t>> ShareOutStorage(const Design& design,
                                                       const std::vector<uint64_t>& totals) const;
    /// What each cache holds at the split.
    std::vector<std::vector<ObjectId>> ContentsOf(const Design& design) const;

  private:
    struct Visit
    {
        double time;
        float bytes;
        float coldTrips; ///< On a new connection.
        ObjectId object;
        uint32_t group : 31;
        uint32_t isUncacheable : 1;
    };

    class Replay;

    void ReadRequests();
    HostPath Measure(RouterId from, RouterId to, bool isClient) const;
    void ChoosePushed(uint64_t capacity);

    PlanSetting& m_setting;
    const Catalogue& m_catalogue;
    Prices m_prices;
    AccessLink m_clientAccess;
    AccessLink m_serverAccess;
    std::vector<Visit> m_visits;
    std::vector<float> m_coldTrips; ///< By object.
    std::vector<ObjectId> m_newObjects;
    Facts m_facts;
    double m_judgedBytes{0};
    std::vector<std::vector<HostPath>> m_clientPaths; ///< By candidate and group.
    /// By capacity, what a push would give one site that served all the clients.
    std::map<uint64_t, std::pair<std::vector<bool>, double>> m_pushed;
    std::optional<PlacementTask> m_pushTask;
};

} // namespace ns3::cdn

#endif // CDN_DESIGN_MODEL_H
