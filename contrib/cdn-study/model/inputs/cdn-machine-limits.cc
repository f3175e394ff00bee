// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-machine-limits.h"

#include "ns3/cdn-scenario.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <filesystem>
#include <fstream>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::cdn
{

namespace
{

/// The number that is this word of a file. "max" and -1 mean that there is no limit.
std::optional<double>
LimitIn(const std::string& path, int index = 0)
{
    std::ifstream file(path);
    std::string word;
    for (int read = 0; read <= index; ++read)
    {
        file >> word;
    }
    const std::optional<double> number = file ? ParseNumber(word) : std::nullopt;
    return number > 0 ? number : std::nullopt;
}

void
Tighten(std::optional<double>& limit, std::optional<double> amount, std::optional<double> per = 1)
{
    if (amount && per && (!limit || *amount / *per < *limit))
    {
        limit = *amount / *per;
    }
}

double
UsableMemory()
{
    std::optional<double> bytes = CgroupLimits::Read().memoryBytes;
    Tighten(bytes,
            static_cast<double>(sysconf(_SC_PHYS_PAGES)) *
                static_cast<double>(sysconf(_SC_PAGESIZE)));
    if (rlimit space{}; getrlimit(RLIMIT_AS, &space) == 0 && space.rlim_cur != RLIM_INFINITY)
    {
        Tighten(bytes, static_cast<double>(space.rlim_cur));
    }
    return *bytes;
}

} // namespace

CgroupLimits
CgroupLimits::Read(const std::string& root)
{
    CgroupLimits limits;
    std::ifstream memberships(root + "/proc/self/cgroup");
    for (std::string line; std::getline(memberships, line);)
    {
        // A line is "number:controllers:path". Version 2 names no controllers.
        const std::size_t first = line.find(':');
        const std::size_t second = line.find(':', first + 1);
        const std::string mount =
            root + "/sys/fs/cgroup/" + line.substr(first + 1, second - first - 1);
        for (std::filesystem::path group = line.substr(second + 1);; group = group.parent_path())
        {
            const std::string folder = mount + group.string();
            Tighten(limits.processors,
                    LimitIn(folder + "/cpu.max"),
                    LimitIn(folder + "/cpu.max", 1));
            Tighten(limits.processors,
                    LimitIn(folder + "/cpu.cfs_quota_us"),
                    LimitIn(folder + "/cpu.cfs_period_us"));
            Tighten(limits.memoryBytes, LimitIn(folder + "/memory.max"));
            Tighten(limits.memoryBytes, LimitIn(folder + "/memory.limit_in_bytes"));
            if (!group.has_relative_path())
            {
                break;
            }
        }
    }
    return limits;
}

void
RequireMemory(const Scenario& scenario,
              const std::string& key,
              double leastBytes,
              const std::string& what)
{
    if (const double usable = UsableMemory(); leastBytes > usable)
    {
        scenario.Fail(key,
                      what + " need at least " + FormatSize(leastBytes) +
                          " of memory, and this machine allows " + FormatSize(usable));
    }
}

} // namespace ns3::cdn
