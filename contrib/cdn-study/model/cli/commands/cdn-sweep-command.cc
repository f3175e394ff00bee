// SPDX-License-Identifier: GPL-2.0-only

#include "../../execution/cdn-resumption.h"
#include "../../results/cdn-text-file.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-input-cache.h"
#include "ns3/cdn-launch-scripts.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-shard.h"
#include "ns3/cdn-study-command.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <filesystem>

namespace ns3::cdn
{

namespace
{

class SweepCommand : public StudyCommand
{
  public:
    void Declare(CommandOptions& options) override
    {
        DeclareStudyOptions(options);
        options
            .Add("--shard",
                 m_shardText,
                 "Do only share I of N, as each rank does under mpirun or srun")
            .ValueName("I/N");
        options
            .Add("--commands",
                 m_commandsPath,
                 "Run nothing; write the workers' commands for GNU Parallel")
            .ValueName("FILE");
        options.Add("--slurm", m_slurmPath, "Run nothing; write a Slurm job array")
            .ValueName("FILE");
        options.Add("--workers",
                    m_workers,
                    "The most workers that --commands and --slurm share the runs among");
    }

    Value Run() override
    {
        const StudyPlan plan = StudyPlan::OfSweep(m_scenario, m_overrides);
        if (!m_commandsPath.empty() || !m_slurmPath.empty())
        {
            return WriteLaunchScripts(plan);
        }
        const auto shard = m_shardText.empty() ? Shard::FromLauncher() : Shard::Parse(m_shardText);
        return shard ? RunShard(plan, *shard) : RunWhole(plan);
    }

  private:
    static constexpr uint64_t LARGEST_SLURM_ARRAY = 1000;

    Value RunWhole(const StudyPlan& plan)
    {
        InputCache inputs;
        if (m_force || m_out.empty() || !std::filesystem::exists(ResultFolder::DatabaseIn(m_out)))
        {
            CheckSomeInputs(plan, inputs);
        }
        if (m_out.empty())
        {
            m_out = ResultFolder::MakeUnused(m_scenario);
        }
        const ResultFolder results(m_out);
        TakeUp(plan, results, m_force);
        const std::vector<const PlannedRun*> runs = RunsNotIn(plan, {results.DatabasePath()});
        if (runs.size() < plan.GetRuns().size())
        {
            PrintNotice(std::to_string(plan.GetRuns().size() - runs.size()) + " of " +
                        std::to_string(plan.GetRuns().size()) + " runs are done already");
        }
        Perform(plan, runs, inputs, results);
        Value result = Conclude(results, plan.WantsReport());
        if (m_exitStatus != 0)
        {
            m_text +=
                "To do what is missing, sweep again with --out " + ToCell(ShellWord(m_out)) + ".\n";
        }
        return result.Set("performed", runs.size());
    }

    Value RunShard(const StudyPlan& plan, const Shard& shard)
    {
        if (m_out.empty())
        {
            throw InputError("the workers of a sweep need --out, with the same folder for all");
        }
        m_jobs = std::max(m_jobs, 1U); // the launcher has given each processor its worker
        const ResultFolder results(shard.FolderIn(m_out));
        std::vector<std::string> known{results.DatabasePath()};
        if (!m_force && std::filesystem::exists(ResultFolder::DatabaseIn(m_out)))
        {
            known.push_back(ResultFolder::DatabaseIn(m_out));
        }
        TakeUp(plan, results, m_force);
        if (known.size() > 1)
        {
            RefuseOtherRuns(OpenResults(known.front(), Database::Mode::READ),
                            known.back(),
                            OTHER_STUDY);
        }
        if (m_force)
        {
            std::filesystem::remove_all(results.GetPath() + "/parts");
        }
        const auto ownRunsLeft = [&] {
            std::vector<const PlannedRun*> left;
            for (const PlannedRun* run : RunsNotIn(plan, known))
            {
                bool isLeft = false;
                for (uint32_t part = 0; part < run->parts; ++part)
                {
                    isLeft = isLeft || shard.Lacks(*run, plan, part, m_out);
                }
                if (isLeft)
                {
                    left.push_back(run);
                }
            }
            return left;
        };
        const std::vector<const PlannedRun*> runs = ownRunsLeft();
        InputCache inputs;
        Perform(plan, runs, inputs, results, &shard);
        const std::size_t missing = ownRunsLeft().size();
        m_exitStatus = std::max(m_exitStatus, missing > 0 ? 1 : 0);
        m_text = "Worker " + std::to_string(shard.number) + " of " + std::to_string(shard.count) +
                 " completed " + std::to_string(runs.size() - missing) + " of " +
                 std::to_string(runs.size()) + " runs. When all have ended: ns3-cdn merge " +
                 ToCell(ShellWord(m_out)) + "\n";
        return Value::Record(
            {{"folder", results.GetPath()}, {"performed", runs.size()}, {"incomplete", missing}});
    }

    Value WriteLaunchScripts(const StudyPlan& plan)
    {
        if (m_out.empty() || m_workers == 0)
        {
            throw InputError("--commands and --slurm need --out, and at least one worker");
        }
        InputCache inputs;
        CheckSomeInputs(plan, inputs);
        Launch launch{plan.GetArguments(), m_out, std::min<uint64_t>(m_workers, plan.PartCount())};
        if (!m_slurmPath.empty() && launch.workers > LARGEST_SLURM_ARRAY)
        {
            launch.workers = LARGEST_SLURM_ARRAY;
            PrintNotice("note: Slurm's default MaxArraySize allows " +
                        std::to_string(launch.workers) +
                        " tasks, so that many workers share the runs; srun can start more");
        }
        m_text = std::to_string(plan.GetRuns().size()) + " runs for " +
                 std::to_string(launch.workers) + " workers. Next:\n";
        WriteScript(m_commandsPath, CommandList(launch), "parallel < ");
        WriteScript(m_slurmPath, SlurmScript(launch), "sbatch ");
        m_text += "  ns3-cdn merge " + ToCell(ShellWord(m_out)) + "\n";
        return Value::Record({{"planned", plan.GetRuns().size()}, {"workers", launch.workers}});
    }

    void WriteScript(const std::string& path, const std::string& content, const char* launcher)
    {
        if (!path.empty())
        {
            SaveText(path, content, m_force ? Overwrite::YES : Overwrite::NO);
            m_text += "  " + (launcher + ToCell(ShellWord(path))) + "\n";
        }
    }

    /// A bad input of some points fails their runs only; one of all points is the user's to fix
    /// first.
    static void CheckSomeInputs(const StudyPlan& plan, InputCache& inputs)
    {
        const std::vector<PlannedRun>& runs = plan.GetRuns();
        try
        {
            CheckInputs(plan, runs.front(), inputs);
        }
        catch (const InputError&)
        {
            const auto works = [&](const PlannedRun& run) {
                try
                {
                    CheckInputs(plan, run, inputs);
                    return true;
                }
                catch (const InputError&)
                {
                    return false;
                }
            };
            const auto last = std::find_if(runs.begin(), runs.end(), [&](const PlannedRun& run) {
                return run.replication > runs.front().replication + 1;
            });
            if (std::none_of(runs.begin() + 1, last, works))
            {
                throw;
            }
        }
    }

    std::string m_shardText;
    std::string m_commandsPath;
    std::string m_slurmPath;
    uint32_t m_workers{100};
};

const CommandRegistrar<SweepCommand> g_sweepCommand(
    "sweep",
    "Do the grid of a scenario's [sweep] table, or what is missing of it");

} // namespace

} // namespace ns3::cdn
