// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-result-folder.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-report.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-text.h"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <filesystem>
#include <map>
#include <set>
#include <sys/file.h>
#include <unistd.h>

namespace ns3::cdn
{

namespace
{

namespace fs = std::filesystem;

constexpr const char* SCRATCH_FOLDER = ".ns3-cdn-scratch";

/// The processes of a command that was just killed keep its lock for a moment.
bool
TakeLock(int descriptor)
{
    for (int attempt = 0; attempt < 25; ++attempt)
    {
        // Some cluster file systems have no locks at all, which is no reason to refuse.
        if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
        {
            return true;
        }
        usleep(20000);
    }
    return false;
}

std::set<std::string>
RunFoldersOf(const std::string& databasePath)
{
    std::set<std::string> folders;
    try
    {
        for (const Value& row :
             OpenResults(databasePath, Database::Mode::READ).Query("SELECT folder FROM runs"))
        {
            const fs::path folder = row["folder"].AsText();
            if (folder.parent_path() == "runs" && folder.has_filename() &&
                !StartsWith(folder.filename().string(), "."))
            {
                folders.insert(folder.string());
            }
        }
    }
    catch (const InputError&)
    {
        return {}; // no database of ours, so no folder is known to be ours
    }
    return folders;
}

std::vector<Value>
RunsWithFingerprints(const std::string& path)
{
    return OpenResults(path, Database::Mode::READ)
        .Query("SELECT id, status, fingerprint FROM runs JOIN plan USING (id)");
}

std::map<std::string, Value>
PlanByFingerprint(const Database& database)
{
    std::map<std::string, Value> planned;
    for (const Value& run :
         database.Query("SELECT id, status, fingerprint FROM plan LEFT JOIN runs USING (id)"))
    {
        planned[run["fingerprint"].AsText()] = run;
    }
    return planned;
}

} // namespace

ResultFolder::ResultFolder(const std::string& path)
    : m_path(path)
{
    std::error_code error;
    fs::create_directories(path, error);
    m_lock = open((path + "/.ns3-cdn-lock").c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (m_lock < 0)
    {
        const int cause = error ? error.value() : errno;
        const std::string message =
            std::string("cannot be the output folder: ") + std::strerror(cause);
        if (cause == ENOSPC || cause == EDQUOT)
        {
            throw std::runtime_error(path + ": " + message);
        }
        throw InputError(path, 0, message);
    }
    if (!TakeLock(m_lock))
    {
        close(m_lock);
        throw InputError(path, 0, "another ns3-cdn command is writing to this folder");
    }
    fs::remove_all(fs::path(path) / SCRATCH_FOLDER, error); // what a killed command left
}

ResultFolder::~ResultFolder()
{
    std::error_code ignored;
    fs::remove_all(fs::path(m_path) / SCRATCH_FOLDER, ignored);
    close(m_lock);
}

std::string
ResultFolder::MakeUnused(const std::string& scenarioPath)
{
    const std::string first = "results/" + fs::path(scenarioPath).stem().string();
    std::error_code error;
    fs::create_directories("results", error);
    for (int number = 1; !error; ++number)
    {
        std::string path = number == 1 ? first : first + "-" + std::to_string(number);
        if (!fs::exists(path, error) && fs::create_directory(path, error))
        {
            return path;
        }
    }
    throw InputError(first,
                     0,
                     "cannot be made (" + error.message() + "); name a folder with --out");
}

void
ResultFolder::RefuseResultsIn(const std::string& path)
{
    for (const char* name : {"results.db", "report.html"})
    {
        std::error_code ignored;
        if (fs::exists(fs::path(path) / name, ignored))
        {
            throw InputError(path,
                             0,
                             std::string("already holds ") + name +
                                 "; choose another folder, or replace its results with --force");
        }
    }
}

std::string
ResultFolder::DatabaseIn(const std::string& path)
{
    std::error_code ignored;
    return fs::is_regular_file(path, ignored) ? path : (fs::path(path) / "results.db").string();
}

const std::string&
ResultFolder::GetPath() const
{
    return m_path;
}

std::string
ResultFolder::DatabasePath() const
{
    return DatabaseIn(m_path);
}

std::string
ResultFolder::ScratchPath(const std::string& name) const
{
    const fs::path folder = fs::absolute(m_path) / SCRATCH_FOLDER;
    fs::create_directory(folder);
    return (folder / name).string();
}

void
ResultFolder::ReplaceDatabase(const std::function<void(Database&)>& fill) const
{
    const std::string draft = ScratchPath("draft.db");
    {
        Database database(draft, Database::Mode::CREATE);
        database.Transact([&] { CreateSchema(database); });
        fill(database);
    }
    // Reading the old file also undoes a journal that would otherwise be applied to the new one.
    const std::set<std::string> oldFolders = RunFoldersOf(DatabasePath());
    const std::set<std::string> keptFolders = RunFoldersOf(draft);
    RemoveReport(m_path);
    for (const char* companion : {"-journal", "-wal", "-shm"})
    {
        fs::remove(DatabasePath() + companion);
    }
    fs::rename(draft, DatabasePath());
    for (const std::string& folder : oldFolders)
    {
        if (keptFolders.count(folder) == 0)
        {
            fs::remove_all(fs::path(m_path) / folder);
        }
    }
}

void
AdoptRuns(Database& target, const std::string& sourcePath)
{
    const std::map<std::string, Value> planned = PlanByFingerprint(target);
    std::vector<std::pair<int64_t, int64_t>> ids;
    std::vector<int64_t> replaced;
    for (const Value& run : RunsWithFingerprints(sourcePath))
    {
        const auto found = planned.find(run["fingerprint"].AsText());
        if (found == planned.end() || found->second["status"].AsText() == "complete")
        {
            continue;
        }
        if (!found->second["status"].IsNone())
        {
            replaced.push_back(found->second["id"].AsInteger());
        }
        ids.emplace_back(run["id"].AsInteger(), found->second["id"].AsInteger());
    }
    RemoveRuns(target, replaced);
    CopyRuns(target, fs::absolute(sourcePath).string(), ids);
}

void
RefuseOtherRuns(const Database& target, const std::string& sourcePath, const std::string& remedy)
{
    const std::map<std::string, Value> planned = PlanByFingerprint(target);
    for (const Value& run : RunsWithFingerprints(sourcePath))
    {
        const std::string status = run["status"].AsText();
        if ((status == "complete" || status == "interrupted") &&
            planned.count(run["fingerprint"].AsText()) == 0)
        {
            throw InputError(
                sourcePath,
                0,
                "holds results of another scenario, other input files or another version; " +
                    remedy);
        }
    }
}

} // namespace ns3::cdn
