// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RESULT_FOLDER_H
#define CDN_RESULT_FOLDER_H

#include "ns3/cdn-database.h"

namespace ns3::cdn
{

/// An output folder, which this process alone writes to while the object lasts.
class ResultFolder
{
  public:
    /// Makes the folder if need be. Throws InputError if another command holds it.
    explicit ResultFolder(const std::string& path);
    ResultFolder(const ResultFolder&) = delete;
    ResultFolder& operator=(const ResultFolder&) = delete;
    ~ResultFolder();

    /// Makes results/NAME, or results/NAME-2 and so on, after the scenario's file.
    static std::string MakeUnused(const std::string& scenarioPath);
    /// Throws InputError if the folder holds a database or a report.
    static void RefuseResultsIn(const std::string& path);
    /// The database that a user means by a folder or a file.
    static std::string DatabaseIn(const std::string& path);

    const std::string& GetPath() const;
    std::string DatabasePath() const;
    /// A path for a file that goes when this object does.
    std::string ScratchPath(const std::string& name) const;

    /// Makes a new database, lets `fill` write to it, and only then puts it in the place of the
    /// old one, whose report and run folders go with it unless the new one has the same runs.
    void ReplaceDatabase(const std::function<void(Database&)>& fill) const;

  private:
    std::string m_path;
    int m_lock{-1};
};

/// Copies from another results file the runs that `target` plans, by their fingerprints, and has
/// not completed.
void AdoptRuns(Database& target, const std::string& sourcePath);

/// Throws InputError if that file has results of runs that `target` does not plan.
void RefuseOtherRuns(const Database& target,
                     const std::string& sourcePath,
                     const std::string& remedy);

} // namespace ns3::cdn

#endif // CDN_RESULT_FOLDER_H
