// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STUDY_COMMAND_H
#define CDN_STUDY_COMMAND_H

#include "ns3/cdn-command.h"
#include "ns3/cdn-result-folder.h"

namespace ns3::cdn
{

class InputCache;
class StudyPlan;
struct PlannedRun;
struct Shard;

/// What the commands that leave a folder of results have in common.
class StudyCommand : public Command
{
  public:
    std::string Format(const Value& result) const override;
    int ExitStatus() const override;

  protected:
    /// SCENARIO, --set, --out, --force and --jobs.
    void DeclareStudyOptions(CommandOptions& options);

    /// Builds what the run needs, so that bad input shows before the output folder is touched.
    static void CheckInputs(const StudyPlan& plan, const PlannedRun& run, InputCache& inputs);

    void Perform(const StudyPlan& plan,
                 const std::vector<const PlannedRun*>& runs,
                 InputCache& inputs,
                 const ResultFolder& results,
                 const Shard* shard = nullptr);
    /// Compares the runs, writes the report if asked, prints the warnings, and gives the result.
    Value Conclude(const ResultFolder& results, bool withReport);
    /// The same for a database that is kept elsewhere.
    Value Conclude(const std::string& path, const ResultFolder& results, bool withReport);

    std::string m_scenario;
    std::vector<std::string> m_overrides;
    std::string m_out;
    bool m_force{false};
    uint32_t m_jobs{0};
    std::string m_text; ///< what is printed without --json
    int m_exitStatus{0};
};

} // namespace ns3::cdn

#endif // CDN_STUDY_COMMAND_H
