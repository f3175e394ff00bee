// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLAN_SETTING_H
#define CDN_PLAN_SETTING_H

#include "cdn-design.h"

#include "ns3/cdn-content-input.h"
#include "ns3/cdn-input-cache.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-output-file.h"

namespace ns3::cdn
{

/// What the user tells `plan`, besides the goal.
struct PlanRequest
{
    std::string scenario{};
    std::vector<std::string> logs{};
    std::vector<std::string> overrides{};
    std::string origin{};
    std::vector<std::string> sites{}; ///< Names, or one table of places.
    std::vector<std::string> capacities{};
    std::string policy{}; ///< "pull" or "push", to try only that.
    uint32_t mostSites{16};
    bool placesForTraffic{false};
};

/// What all designs have in common: the network, the candidate sites, and the requests with their
/// split into those to learn from and those that judge. The constructor checks all the input.
class PlanSetting
{
  public:
    struct Candidate
    {
        std::string name; ///< As a scenario lists it.
        RouterId router;
    };

    explicit PlanSetting(const PlanRequest& request);

    /// The scenario that designs change, and the table of places that it names, if plan made one.
    /// From now on that table is taken to be at `placesPath`.
    std::pair<std::string, std::string> Describe(const std::string& placesPath);
    /// The keys that make the design. Its table of parents, if it needs one, is written there.
    std::vector<Setting> SettingsOf(const Design& design, const std::string& parentsPath) const;
    Scenario ScenarioOf(const std::vector<Setting>& settings) const;
    /// When the judged requests start in the design's run.
    double SplitSecondsOf(const Design& design) const;

    Scenario base;
    InputCache inputs;
    std::shared_ptr<const NetworkPlan> network;
    std::shared_ptr<const Content> content; ///< Whole. Its warm-up is the part to learn from.
    std::vector<Candidate> candidates;
    std::vector<uint64_t> capacities; ///< Rising.
    bool areCapacitiesFixed;
    uint32_t mostSites;
    std::string policy;
    bool isLog{false};
    bool isOriginAssumed{false};
    uint64_t checks{3}; ///< Windows of packets for the recommended design.
    std::vector<std::string> notes;

  private:
    void TakeScenario(const PlanRequest& request, std::vector<std::string>& siteNames);
    void Set(const std::string& key,
             const std::vector<std::string>& items,
             const char* place = "plan");
    void Assume(const std::string& key,
                const std::string& value,
                std::vector<std::string>& assumed);
    /// Gives the first part's requests at each of these places; nothing if clients cannot be
    /// located.
    std::vector<double> SplitLog(const std::vector<Router>& places);
    /// Of these places, which have no clients, and of cities that have.
    void MakeNetwork(std::vector<Router> places);
    void WritePlaces(const std::vector<Router>& places);
    void FindCandidates(const std::vector<std::string>& names);
    void ListCapacities(std::vector<std::string> texts);

    TemporaryDirectory m_scratch;
    std::string m_placesText;
    std::string m_logSplit; ///< In the log's own time.
};

/// A scenario file with only the keys that are set.
std::string ShortToml(const Scenario& scenario);

} // namespace ns3::cdn

#endif // CDN_PLAN_SETTING_H
