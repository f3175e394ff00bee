// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RUN_SCHEDULER_H
#define CDN_RUN_SCHEDULER_H

#include "ns3/cdn-input-cache.h"
#include "ns3/cdn-process-pool.h"
#include "ns3/cdn-progress.h"
#include "ns3/cdn-result-folder.h"
#include "ns3/cdn-shard.h"
#include "ns3/cdn-study-plan.h"

namespace ns3::cdn
{

/// Does runs in parallel processes and adds each to the results as it ends, in one transaction.
/// A run that fails does not stop the others.
class RunScheduler
{
  public:
    /// Runs keep their own files under `outputFolder`, and their rows in `results`. Of a run in
    /// parts, a `shard` does its own parts and leaves their files for `merge`.
    RunScheduler(const StudyPlan& plan,
                 const std::vector<const PlannedRun*>& runs,
                 InputCache& inputs,
                 const ResultFolder& results,
                 std::string outputFolder,
                 std::optional<Shard> shard = std::nullopt);

    /// Returns when all runs have ended, or those under way have after SIGINT or SIGTERM.
    void Run(uint32_t processes);

    /// Whether runs failed, all of them because of bad input.
    bool FailedOnInput() const;

  private:
    /// The work of one process: some runs, or one part of a run.
    struct Job
    {
        std::vector<const PlannedRun*> runs;
        uint32_t part{0};
    };

    /// How the parts of a run have gone.
    struct Parts
    {
        uint32_t left{0}; ///< waiting or under way
        std::optional<std::pair<ProcessPool::Ending, std::string>> failure{};
    };

    std::deque<Job> JobsOf(const std::vector<const PlannedRun*>& runs);

    void Start(const Job& job);
    void BuildSharedInputs(const Job& job);
    void Perform(const Job& job, std::atomic<double>& progress);
    void Collect(Job job, ProcessPool::Ending ending, const std::string& message);
    void CollectPart(const Job& job, ProcessPool::Ending ending, const std::string& message);
    void JoinAndKeep(const PlannedRun& run);
    void Keep(const PlannedRun& run);
    void Abandon(const PlannedRun& run, ProcessPool::Ending ending, const std::string& message);
    std::string FileOf(const PlannedRun& run) const;
    std::string FileOf(const PlannedRun& run, uint32_t part) const;
    std::string NameOf(const PlannedRun& run) const;

    const StudyPlan& m_plan;
    InputCache& m_inputs;
    const ResultFolder& m_results;
    std::string m_outputFolder;
    Database m_database;
    std::optional<Shard> m_shard;
    std::map<uint64_t, std::size_t> m_jobsByReplication;
    std::map<const PlannedRun*, Parts> m_parts;
    std::size_t m_taskCount{0}; ///< runs and parts
    std::deque<Job> m_jobs;
    std::set<ProcessPool::Ending> m_failures;
    Progress m_progress;
    ProcessPool m_pool;
};

} // namespace ns3::cdn

#endif // CDN_RUN_SCHEDULER_H
