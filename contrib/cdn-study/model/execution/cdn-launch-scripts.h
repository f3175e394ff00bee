// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LAUNCH_SCRIPTS_H
#define CDN_LAUNCH_SCRIPTS_H

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// A sweep to be done by workers that each take a shard.
struct Launch
{
    std::vector<std::string> arguments; ///< of ns3-cdn, without --shard
    std::string outputFolder;
    uint64_t workers{1};
};

/// One shell command a line, as GNU Parallel reads them.
std::string CommandList(const Launch& launch);

/// A job array for sbatch.
std::string SlurmScript(const Launch& launch);

} // namespace ns3::cdn

#endif // CDN_LAUNCH_SCRIPTS_H
