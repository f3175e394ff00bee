// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-run-scheduler.h"

#include "../inputs/cdn-shared-keys.h"
#include "cdn-run-performer.h"
#include "cdn-stop-signals.h"

#include "ns3/cdn-placement-run.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-study-summary.h"

#include <filesystem>
#include <utility>

namespace ns3::cdn
{

RunScheduler::RunScheduler(const StudyPlan& plan,
                           const std::vector<const PlannedRun*>& runs,
                           InputCache& inputs,
                           const ResultFolder& results,
                           std::string outputFolder)
    : m_plan(plan),
      m_inputs(inputs),
      m_results(results),
      m_outputFolder(std::move(outputFolder)),
      m_database(OpenResults(results.DatabasePath(), Database::Mode::WRITE)),
      m_progress(runs.size())
{
    const PlannedRun* last = nullptr;
    for (const PlannedRun* run : runs)
    {
        // Without packets, the policies of a case go to one process, which finds their bound once.
        if (plan.GetKind() == RunKind::PACKETS || last == nullptr ||
            last->caseIndex != run->caseIndex || last->replication != run->replication)
        {
            m_jobs.emplace_back();
            ++m_jobsByReplication[run->replication];
        }
        m_jobs.back().push_back(run);
        last = run;
    }
}

void
RunScheduler::Run(uint32_t processes)
{
    const StopSignals signals(StopSignals::Repeat::ENDS_PROCESS);
    bool isStopping = false;
    while (m_pool.Running() > 0 || !m_jobs.empty())
    {
        if (StopSignals::Received())
        {
            m_jobs.clear();
            m_pool.AskToStop();
            if (!std::exchange(isStopping, true))
            {
                m_progress.Say("stopping, and keeping what has been recorded");
            }
        }
        if (!m_jobs.empty() && m_pool.Running() < processes)
        {
            const Job job = std::move(m_jobs.front());
            m_jobs.pop_front();
            Start(job);
            continue;
        }
        m_pool.Wait();
        m_progress.Show(m_pool.Progress());
    }
}

bool
RunScheduler::FailedOnInput() const
{
    return m_failures == std::set{ProcessPool::Ending::BAD_INPUT};
}

void
RunScheduler::Start(const Job& job)
{
    m_database.Transact([&] {
        for (const PlannedRun* run : job)
        {
            m_database.Insert("runs", m_plan.Describe(*run, "running"));
        }
    });
    BuildSharedInputs(job);
    m_pool.Start([&](std::atomic<double>& progress) { Perform(job, progress); },
                 [this, job](ProcessPool::Ending ending, const std::string& message) {
                     Collect(job, ending, message);
                 });
}

void
RunScheduler::BuildSharedInputs(const Job& job)
{
    const Scenario scenario = m_plan.SharedScenarioOf(*job.front());
    try
    {
        // What no other job needs is left to the job's own process, where it runs in parallel.
        if (m_jobsByReplication[job.front()->replication] == 1)
        {
            if (!scenario[REDRAW_NETWORK])
            {
                m_inputs.GetNetwork(scenario);
            }
            return;
        }
        const Inputs inputs = m_inputs.Get(scenario);
        for (const PlannedRun* run : job)
        {
            PreparePlacement(m_plan.ScenarioOf(*run), *inputs.task, run->placement);
        }
    }
    catch (const std::exception&)
    {
        return; // the job's process meets the same fault, and reports it for the run it belongs to
    }
}

void
RunScheduler::Perform(const Job& job, std::atomic<double>& progress)
{
    RunPerformer performer(m_plan,
                           m_inputs.Get(m_plan.SharedScenarioOf(*job.front())),
                           m_outputFolder);
    double done = 0;
    for (const PlannedRun* run : job)
    {
        performer.Perform(*run, PartOf(*run), [&](double share) {
            progress.store(done + share, std::memory_order_relaxed);
        });
        progress = ++done;
    }
}

void
RunScheduler::Collect(Job job, ProcessPool::Ending ending, const std::string& message)
{
    while (!job.empty() && std::filesystem::exists(PartOf(*job.front())))
    {
        Keep(*job.front());
        job.erase(job.begin());
    }
    if (job.empty())
    {
        return;
    }
    const PlannedRun& broken = *job.front();
    job.erase(job.begin());
    std::filesystem::remove(PartOf(broken) + ".draft"); // on a full disk, this makes room to say so
    Abandon(broken, ending, message);
    for (const PlannedRun* unreached : job)
    {
        m_database.Execute("DELETE FROM runs WHERE id = ?", {unreached->id});
    }
    if (!job.empty())
    {
        m_jobs.push_front(job);
    }
}

void
RunScheduler::Keep(const PlannedRun& run)
{
    try
    {
        CopyRuns(m_database, PartOf(run), {{run.id, run.id}});
    }
    catch (const std::runtime_error& error)
    {
        std::filesystem::remove(PartOf(run));
        Abandon(run, ProcessPool::Ending::FAILED, error.what());
        return;
    }
    std::filesystem::remove(PartOf(run));
    m_progress.RunEnded(
        NameOf(run),
        m_database.QueryOne("SELECT status FROM runs WHERE id = ?", {run.id}).AsText());
}

void
RunScheduler::Abandon(const PlannedRun& run, ProcessPool::Ending ending, const std::string& message)
{
    const bool wasStopped = ending == ProcessPool::Ending::STOPPED;
    const char* status = wasStopped ? "interrupted" : "failed";
    const std::string cause = message.empty() ? "its process ended without a result" : message;
    m_failures.insert(ending);
    m_progress.RunEnded(NameOf(run), wasStopped ? status : "failed: " + cause);
    m_database.Execute("UPDATE runs SET status = ?, error = ? WHERE id = ?",
                       {status, wasStopped ? Value() : cause, run.id});
}

std::string
RunScheduler::PartOf(const PlannedRun& run) const
{
    return m_results.ScratchPath(std::to_string(run.id) + ".db");
}

std::string
RunScheduler::NameOf(const PlannedRun& run) const
{
    return NameRun(run.policy,
                   run.point,
                   m_jobsByReplication.size() > 1 ? Value(run.replication) : Value());
}

} // namespace ns3::cdn
