// SPDX-License-Identifier: GPL-2.0-only

#include "../../results/cdn-run-parts.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-shard.h"
#include "ns3/cdn-study-command.h"
#include "ns3/cdn-text.h"

#include <filesystem>
#include <map>

namespace ns3::cdn
{

namespace
{

class MergeCommand : public StudyCommand
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("DIR", m_folders, "Output folders of one sweep's workers");
        options.Add("--out", m_out, "Where the joined results go; by default the only DIR")
            .ValueName("DIR");
        options.Add("--force", m_force, "Replace results of another study that are there");
    }

    Value Run() override
    {
        if (m_out.empty() && m_folders.size() > 1)
        {
            throw InputError("name the folder for the joined results with --out");
        }
        m_out = m_out.empty() ? m_folders.front() : m_out;
        const std::vector<std::string> sources = FindSources();
        const ResultFolder results(m_out);
        const std::string own = results.DatabasePath();
        const bool hasOwn = std::filesystem::exists(own);
        if (!hasOwn && !m_force)
        {
            ResultFolder::RefuseResultsIn(m_out);
        }
        std::vector<std::string> planners = sources;
        if (hasOwn && (!m_force || sources.empty()))
        {
            planners.push_back(own);
        }
        const std::string planner = WithLargestPlan(planners);
        results.ReplaceDatabase([&](Database& database) {
            CopyPlan(database, OpenResults(planner, Database::Mode::READ));
            for (const std::string& source : planners)
            {
                RefuseOtherRuns(database,
                                source,
                                "it cannot be joined with " + planner +
                                    (source == own ? ", but --force replaces it" : ""));
                AdoptRuns(database, source);
            }
            if (hasOwn && planners.back() != own)
            {
                AdoptWhatFits(database, own);
            }
            AdoptRunsInParts(database, sources, results.ScratchPath("joined.db"));
        });
        CopyRunFolders();
        return Conclude(results, true);
    }

  private:
    bool IsOutputFolder(const std::string& folder) const
    {
        std::error_code ignored;
        return std::filesystem::equivalent(folder, m_out, ignored);
    }

    /// All the databases but that of the output folder itself.
    std::vector<std::string> FindSources() const
    {
        std::vector<std::string> sources;
        for (const std::string& folder : m_folders)
        {
            std::vector<std::string> found = ShardDatabasesIn(folder);
            const bool hasWhole = std::filesystem::exists(ResultFolder::DatabaseIn(folder));
            if (found.empty() && !hasWhole)
            {
                throw InputError(folder, 0, "holds no results of a sweep or of its workers");
            }
            if (hasWhole && !IsOutputFolder(folder))
            {
                found.push_back(ResultFolder::DatabaseIn(folder));
            }
            sources.insert(sources.end(), found.begin(), found.end());
        }
        return sources;
    }

    /// A sweep may have been extended since some of its workers ran.
    static std::string WithLargestPlan(const std::vector<std::string>& paths)
    {
        std::pair<int64_t, std::string> largest{-1, ""};
        for (const std::string& path : paths)
        {
            const int64_t size = OpenResults(path, Database::Mode::READ)
                                     .QueryOne("SELECT count(*) FROM plan")
                                     .AsInteger();
            largest = size > largest.first ? std::pair(size, path) : largest;
        }
        return largest.second;
    }

    static void CopyPlan(Database& target, const Database& source)
    {
        target.Transact([&] {
            for (const std::string table : {"study", "points", "plan"})
            {
                target.EnsureColumns(table, source.ColumnsOf(table));
                for (const Value& row : source.Query("SELECT * FROM " + table + " ORDER BY rowid"))
                {
                    target.Insert(table, row);
                }
            }
        });
    }

    /// Joins each run that is still missing and all of whose parts the workers have kept.
    static void AdoptRunsInParts(Database& target,
                                 const std::vector<std::string>& sources,
                                 const std::string& scratch)
    {
        namespace fs = std::filesystem;
        std::map<std::string, std::map<uint64_t, fs::path>> kept; // by fingerprint and number
        for (const std::string& source : sources)
        {
            std::error_code absent;
            for (const auto& entry :
                 fs::recursive_directory_iterator(fs::path(source).parent_path() / "parts", absent))
            {
                const std::string name = entry.path().filename().string();
                if (const auto number = ParseUnsigned(name.substr(0, name.find("-of-")));
                    number && entry.is_regular_file())
                {
                    kept[entry.path().parent_path().filename().string()][*number] = entry.path();
                }
            }
        }
        for (const Value& run :
             target.Query("SELECT id, fingerprint FROM plan JOIN missing ON id = run_id"))
        {
            std::vector<std::string> files;
            for (const auto& [number, path] : kept[run["fingerprint"].AsText()])
            {
                files.push_back(path.string());
            }
            if (!files.empty() && EndsWith(files.front(), "-of-" + std::to_string(files.size())))
            {
                JoinParts(files, true, scratch);
                const int64_t idThen = OpenResults(scratch, Database::Mode::READ)
                                           .QueryOne("SELECT id FROM runs")
                                           .AsInteger();
                RemoveRuns(target, {run["id"].AsInteger()});
                CopyRuns(target, scratch, {{idThen, run["id"].AsInteger()}});
            }
        }
    }

    static void AdoptWhatFits(Database& target, const std::string& path)
    {
        try
        {
            AdoptRuns(target, path);
        }
        catch (const InputError& error)
        {
            PrintNotice(std::string("replacing ") + error.what());
        }
    }

    void CopyRunFolders() const
    {
        using Copy = std::filesystem::copy_options;
        for (const std::string& folder : m_folders)
        {
            if (!IsOutputFolder(folder) && std::filesystem::is_directory(folder + "/runs"))
            {
                std::filesystem::copy(folder + "/runs",
                                      m_out + "/runs",
                                      Copy::recursive | Copy::skip_existing);
            }
        }
    }

    std::vector<std::string> m_folders;
};

const CommandRegistrar<MergeCommand> g_mergeCommand(
    "merge",
    "Join the results of a sweep's workers, and name the runs that are missing");

} // namespace

} // namespace ns3::cdn
