// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RUN_SCHEDULER_H
#define CDN_RUN_SCHEDULER_H

#include "ns3/cdn-input-cache.h"
#include "ns3/cdn-process-pool.h"
#include "ns3/cdn-progress.h"
#include "ns3/cdn-result-folder.h"
#include "ns3/cdn-study-plan.h"

namespace ns3::cdn
{

/// Does runs in parallel processes and adds each to the results as it ends, in one transaction.
/// A run that fails does not stop the others.
class RunScheduler
{
  public:
    /// Runs keep their own files under `outputFolder`, and their rows in `results`.
    RunScheduler(const StudyPlan& plan,
                 const std::vector<const PlannedRun*>& runs,
                 InputCache& inputs,
                 const ResultFolder& results,
                 std::string outputFolder);

    /// Returns when all runs have ended, or those under way have after SIGINT or SIGTERM.
    void Run(uint32_t processes);

    /// Whether runs failed, all of them because of bad input.
    bool FailedOnInput() const;

  private:
    /// The runs of one process.
    using Job = std::vector<const PlannedRun*>;

    void Start(const Job& job);
    void BuildSharedInputs(const Job& job);
    void Perform(const Job& job, std::atomic<double>& progress);
    void Collect(Job job, ProcessPool::Ending ending, const std::string& message);
    void Keep(const PlannedRun& run);
    void Abandon(const PlannedRun& run, ProcessPool::Ending ending, const std::string& message);
    std::string PartOf(const PlannedRun& run) const;
    std::string NameOf(const PlannedRun& run) const;

    const StudyPlan& m_plan;
    InputCache& m_inputs;
    const ResultFolder& m_results;
    std::string m_outputFolder;
    Database m_database;
    std::deque<Job> m_jobs;
    std::map<uint64_t, std::size_t> m_jobsByReplication;
    std::set<ProcessPool::Ending> m_failures;
    Progress m_progress;
    ProcessPool m_pool;
};

} // namespace ns3::cdn

#endif // CDN_RUN_SCHEDULER_H
