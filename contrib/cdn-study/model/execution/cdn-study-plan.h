// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STUDY_PLAN_H
#define CDN_STUDY_PLAN_H

#include "ns3/cdn-scenario-cases.h"
#include "ns3/cdn-value.h"

namespace ns3::cdn
{

class Database;

enum class RunKind
{
    PACKETS,   ///< a simulation, at either level
    PLACEMENT, ///< costs and bounds, without the simulator
};

struct PlannedRun
{
    int64_t id{0}; ///< its place in the plan, from 1
    std::size_t caseIndex{0};
    uint64_t replication{1};
    std::string placement; ///< an item of placement.policies
    std::string policy;    ///< its name in the results: the placement, the variant, or both
    std::string point;     ///< "key=value, key=value"; empty without swept keys
    /// Equal for runs that must give equal rows, wherever their input files are kept.
    std::string fingerprint;
    uint32_t parts{1};       ///< into which it is cut
    uint64_t partsBefore{0}; ///< of all the runs before it
};

/// The runs that a scenario asks for: each replication of each case under each policy.
class StudyPlan
{
  public:
    /// One run per variant and policy.
    static StudyPlan OfRuns(const std::string& path,
                            const std::vector<std::string>& overrides,
                            RunKind kind);
    /// The grid of the [sweep] table.
    static StudyPlan OfSweep(const std::string& path, const std::vector<std::string>& overrides);

    RunKind GetKind() const;
    bool WantsReport() const;
    /// Replication by replication, so that a sweep cut short still covers its whole grid.
    const std::vector<PlannedRun>& GetRuns() const;
    /// What workers share out: a run that is not cut is one part.
    uint64_t PartCount() const;
    const ScenarioCase& CaseOf(const PlannedRun& run) const;
    /// The case in the run's replication: what all its policies have in common.
    Scenario SharedScenarioOf(const PlannedRun& run) const;
    /// The scenario that repeats this run alone.
    Scenario ScenarioOf(const PlannedRun& run) const;
    /// The arguments of ns3-cdn that make this plan.
    const std::vector<std::string>& GetArguments() const;

    /// The run's own folder, relative to the output folder.
    std::string FolderOf(const PlannedRun& run) const;
    /// Its row of the table `runs`.
    Value Describe(const PlannedRun& run, const std::string& status) const;
    /// Fills the tables `study`, `points` and `plan` afresh.
    void Store(Database& database) const;

  private:
    StudyPlan(const char* command,
              std::string path,
              const std::vector<std::string>& overrides,
              Sweep sweep);
    void AddRuns(uint64_t replications);
    std::string Fingerprint(const PlannedRun& run) const;
    Value DescribeStudy() const;

    RunKind m_kind{RunKind::PACKETS};
    std::string m_path;
    std::vector<std::string> m_arguments;
    std::vector<ScenarioCase> m_cases;
    std::vector<PlannedRun> m_runs;
    std::map<std::string, std::string> m_checksums; ///< by path
};

} // namespace ns3::cdn

#endif // CDN_STUDY_PLAN_H
