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
        options.Add("DIR", m_out, "An output folder");
    }

    Value Run() override
    {
        OpenResults(ResultFolder::DatabaseIn(m_out), Database::Mode::READ);
        Value result = Conclude(ResultFolder(m_out), true);
        m_exitStatus = 0; // the report says what is missing
        return result;
    }
};

const CommandRegistrar<ReportCommand> g_reportCommand(
    "report",
    "Write a folder's report.html and figures again, from its database");

} // namespace

} // namespace ns3::cdn
