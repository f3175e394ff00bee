// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-schema.h"
#include "ns3/cdn-study-command.h"

namespace ns3::cdn
{

namespace
{

class ReportCommand : public StudyCommand
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("DIR", m_folder, "An output folder");
        options.Add("--out", m_out, "Where the report goes; by default DIR").ValueName("DIR");
        options.Add("--force", m_force, "Replace a report that --out holds");
    }

    Value Run() override
    {
        const std::string path = ResultFolder::DatabaseIn(m_folder);
        OpenResults(path, Database::Mode::READ);
        if (!m_out.empty() && !m_force)
        {
            ResultFolder::RefuseResultsIn(m_out);
        }
        Value result = Conclude(path, ResultFolder(m_out.empty() ? m_folder : m_out), true);
        m_exitStatus = 0; // the report says what is missing
        return result;
    }

  private:
    std::string m_folder;
};

const CommandRegistrar<ReportCommand> g_reportCommand(
    "report",
    "Write a folder's report.html and figures again, from its database");

} // namespace

} // namespace ns3::cdn
