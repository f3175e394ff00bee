// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-run-scheduler.h"

#include "../inputs/cdn-shared-keys.h"
#include "../results/cdn-run-parts.h"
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
                           std::string outputFolder,
                           std::optional<Shard> shard)
    : m_plan(plan),
      m_inputs(inputs),
      m_results(results),
      m_outputFolder(std::move(outputFolder)),
      m_database(OpenResults(results.DatabasePath(), Database::Mode::WRITE)),
      m_shard(shard),
      m_jobs(JobsOf(runs)),
      m_progress(m_taskCount)
{
}

std::deque<RunScheduler::Job>
RunScheduler::JobsOf(const std::vector<const PlannedRun*>& runs)
{
    std::deque<Job> jobs;
    const PlannedRun* last = nullptr;
    for (const PlannedRun* run : runs)
    {
        for (uint32_t part = 0; part < run->parts; ++part)
        {
            if (run->parts > 1 && m_shard && !m_shard->Lacks(*run, m_plan, part, m_outputFolder))
            {
                continue;
            }
            // Under `place`, one process does all policies of a case, and finds their bound once.
            if (m_plan.GetKind() == RunKind::PACKETS || last == nullptr ||
                last->caseIndex != run->caseIndex || last->replication != run->replication)
            {
                jobs.push_back({{}, part});
                ++m_jobsByReplication[run->replication];
            }
            jobs.back().runs.push_back(run);
            ++m_taskCount;
            if (run->parts > 1)
            {
                ++m_parts[run].left;
            }
            last = run;
        }
    }
    return jobs;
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
    for (const auto& [run, parts] : m_parts)
    {
        if (parts.left > 0 && parts.left < run->parts && !m_shard) // stopped between its parts
        {
            JoinAndKeep(*run);
        }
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
        for (const PlannedRun* run : job.runs)
        {
            if (run->parts == 1 || (job.part == 0 && !m_shard))
            {
                m_database.Insert("runs", m_plan.Describe(*run, "running"));
            }
        }
    });
    BuildSharedInputs(job);
    m_pool.Start([&](std::atomic<double>& progress) { Perform(job, progress); },
                 [this, job](ProcessPool::Ending ending, const std::string& message) {
                     job.runs.front()->parts > 1 ? CollectPart(job, ending, message)
                                                 : Collect(job, ending, message);
                 });
}

void
RunScheduler::BuildSharedInputs(const Job& job)
{
    const Scenario scenario = m_plan.SharedScenarioOf(*job.runs.front());
    try
    {
        // What no other job needs is left to the job's own process, where it runs in parallel.
        if (m_jobsByReplication[job.runs.front()->replication] == 1)
        {
            if (!scenario[REDRAW_NETWORK])
            {
                m_inputs.GetNetwork(scenario);
            }
            return;
        }
        const Inputs inputs = m_inputs.Get(scenario);
        for (const PlannedRun* run : job.runs)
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
                           m_inputs.Get(m_plan.SharedScenarioOf(*job.runs.front())),
                           m_outputFolder);
    double done = 0;
    for (const PlannedRun* run : job.runs)
    {
        const auto report = [&](double share) {
            progress.store(done + share, std::memory_order_relaxed);
        };
        performer.Perform(*run,
                          run->parts > 1 ? FileOf(*run, job.part) : FileOf(*run),
                          report,
                          job.part);
        progress = ++done;
    }
}

void
RunScheduler::Collect(Job job, ProcessPool::Ending ending, const std::string& message)
{
    while (!job.runs.empty() && std::filesystem::exists(FileOf(*job.runs.front())))
    {
        Keep(*job.runs.front());
        job.runs.erase(job.runs.begin());
    }
    if (job.runs.empty())
    {
        return;
    }
    const PlannedRun& broken = *job.runs.front();
    job.runs.erase(job.runs.begin());
    std::filesystem::remove(FileOf(broken) + ".draft"); // on a full disk, this makes room to say so
    Abandon(broken, ending, message);
    for (const PlannedRun* unreached : job.runs)
    {
        m_database.Execute("DELETE FROM runs WHERE id = ?", {unreached->id});
    }
    if (!job.runs.empty())
    {
        m_jobs.push_front(job);
    }
}

void
RunScheduler::CollectPart(const Job& job, ProcessPool::Ending ending, const std::string& message)
{
    const PlannedRun& run = *job.runs.front();
    Parts& parts = m_parts[&run];
    const std::string path = FileOf(run, job.part);
    std::filesystem::remove(path + ".draft");
    std::string status = "interrupted";
    if (std::filesystem::exists(path))
    {
        status =
            OpenResults(path, Database::Mode::READ).QueryOne("SELECT status FROM runs").AsText();
    }
    else if (ending != ProcessPool::Ending::STOPPED)
    {
        parts.failure = {ending, message};
        m_failures.insert(ending);
        status = "failed: " + message;
    }
    if (m_shard && status == "complete")
    {
        const std::string kept =
            Shard::PartFile(m_results.GetPath(), run.fingerprint, job.part, run.parts);
        std::filesystem::create_directories(std::filesystem::path(kept).parent_path());
        std::filesystem::rename(path, kept);
    }
    if (--parts.left == 0 && !m_shard)
    {
        JoinAndKeep(run);
        return;
    }
    m_progress.RunEnded(NameOf(run) + ", part " + std::to_string(job.part + 1), status);
}

void
RunScheduler::JoinAndKeep(const PlannedRun& run)
{
    std::vector<std::string> files;
    for (uint32_t part = 0; part < run.parts && std::filesystem::exists(FileOf(run, part)); ++part)
    {
        files.push_back(FileOf(run, part));
    }
    auto failure = m_parts[&run].failure;
    try
    {
        if (!failure && !files.empty())
        {
            JoinParts(files, files.size() == run.parts, FileOf(run));
        }
    }
    catch (const std::runtime_error& error)
    {
        failure = {ProcessPool::Ending::FAILED, error.what()};
    }
    for (const std::string& file : files)
    {
        std::filesystem::remove(file);
    }
    if (failure || files.empty())
    {
        std::filesystem::remove(FileOf(run));
        Abandon(run,
                failure ? failure->first : ProcessPool::Ending::STOPPED,
                failure ? failure->second : "");
        return;
    }
    Keep(run);
}

void
RunScheduler::Keep(const PlannedRun& run)
{
    try
    {
        CopyRuns(m_database, FileOf(run), {{run.id, run.id}});
    }
    catch (const std::runtime_error& error)
    {
        std::filesystem::remove(FileOf(run));
        Abandon(run, ProcessPool::Ending::FAILED, error.what());
        return;
    }
    std::filesystem::remove(FileOf(run));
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
RunScheduler::FileOf(const PlannedRun& run) const
{
    return m_results.ScratchPath(std::to_string(run.id) + ".db");
}

std::string
RunScheduler::FileOf(const PlannedRun& run, uint32_t part) const
{
    return FileOf(run) + "-" + std::to_string(part);
}

std::string
RunScheduler::NameOf(const PlannedRun& run) const
{
    return NameRun(run.policy,
                   run.point,
                   m_jobsByReplication.size() > 1 ? Value(run.replication) : Value());
}

} // namespace ns3::cdn
