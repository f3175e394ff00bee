// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SHARD_H
#define CDN_SHARD_H

#include "ns3/cdn-study-plan.h"

#include <optional>

namespace ns3::cdn
{

/// One worker's share of a sweep.
struct Shard
{
    uint64_t number{1}; ///< from 1
    uint64_t count{1};

    /// From "3/8". Throws InputError.
    static Shard Parse(const std::string& text);
    /// The share of this rank, if mpirun or srun started several.
    static std::optional<Shard> FromLauncher();

    /// Neighbouring runs and parts go to one worker, so that they can share their inputs.
    bool Has(const PlannedRun& run, const StudyPlan& plan, uint32_t part = 0) const;
    /// Whether this part of a run in parts is the worker's, and it has not done it yet.
    bool Lacks(const PlannedRun& run,
               const StudyPlan& plan,
               uint32_t part,
               const std::string& outputFolder) const;
    /// Where a worker keeps a part of a run, counted from 0, until `merge`.
    static std::string PartFile(const std::string& workerFolder,
                                const std::string& fingerprint,
                                uint32_t part,
                                uint32_t parts);
    /// Where the worker keeps its database.
    std::string FolderIn(const std::string& outputFolder) const;
};

/// The workers' databases in an output folder.
std::vector<std::string> ShardDatabasesIn(const std::string& outputFolder);

} // namespace ns3::cdn

#endif // CDN_SHARD_H
