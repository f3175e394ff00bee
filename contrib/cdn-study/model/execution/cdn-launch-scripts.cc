// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-launch-scripts.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <filesystem>

namespace ns3::cdn
{

namespace
{

std::string
ThisProgram()
{
    std::error_code error;
    const auto path = std::filesystem::read_symlink("/proc/self/exe", error);
    return error ? "ns3-cdn" : path.string();
}

/// The worker's command up to the number of its shard.
std::string
WorkerCommand(const Launch& launch)
{
    std::string command = "cd " + ShellWord(std::filesystem::current_path().string()) + " && " +
                          ShellWord(ThisProgram());
    for (const std::string& argument : launch.arguments)
    {
        command += " " + ShellWord(argument);
    }
    command += " --out " + ShellWord(launch.outputFolder) + " --shard ";
    if (command.find('\n') != std::string::npos)
    {
        throw InputError("a line break in a path or an argument cannot go into a list of commands");
    }
    return command;
}

} // namespace

std::string
CommandList(const Launch& launch)
{
    const std::string command = WorkerCommand(launch);
    std::string list;
    for (uint64_t worker = 1; worker <= launch.workers; ++worker)
    {
        list += command + std::to_string(worker) + "/" + std::to_string(launch.workers) + "\n";
    }
    return list;
}

std::string
SlurmScript(const Launch& launch)
{
    const std::string count = std::to_string(launch.workers);
    return "#!/bin/sh\n"
           "#SBATCH --job-name=ns3-cdn\n"
           "#SBATCH --array=1-" +
           count +
           "\n"
           "#SBATCH --ntasks=1\n"
           "#SBATCH --cpus-per-task=1\n"
           "# Give sbatch your partition, time and memory. Submitting again does only what is "
           "missing.\n"
           "# When all tasks have ended: ns3-cdn merge " +
           ShellWord(std::filesystem::absolute(launch.outputFolder).string()) + "\n" +
           WorkerCommand(launch) + "\"$SLURM_ARRAY_TASK_ID/" + count + "\"\n";
}

} // namespace ns3::cdn
