// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-input-cache.h"
#include "ns3/cdn-study-command.h"
#include "ns3/cdn-study-plan.h"

namespace ns3::cdn
{

namespace
{

/// One run for each variant and policy of a scenario.
template <RunKind KIND>
class RunCommand : public StudyCommand
{
  public:
    void Declare(CommandOptions& options) override
    {
        DeclareStudyOptions(options);
    }

    Value Run() override
    {
        const StudyPlan plan = StudyPlan::OfRuns(m_scenario, m_overrides, KIND);
        RefuseToOverwrite();
        InputCache inputs;
        std::vector<const PlannedRun*> runs;
        for (const PlannedRun& run : plan.GetRuns())
        {
            CheckInputs(plan, run, inputs);
            runs.push_back(&run);
        }
        if (m_out.empty())
        {
            m_out = ResultFolder::MakeUnused(m_scenario);
        }
        const ResultFolder results(m_out);
        RefuseToOverwrite(); // another command may have been here meanwhile
        results.ReplaceDatabase([&](Database& database) { plan.Store(database); });
        Perform(plan, runs, inputs, results);
        return Conclude(results, plan.WantsReport());
    }

  private:
    void RefuseToOverwrite() const
    {
        if (!m_force && !m_out.empty())
        {
            ResultFolder::RefuseResultsIn(m_out);
        }
    }
};

const CommandRegistrar<RunCommand<RunKind::PACKETS>> g_runCommand(
    "run",
    "Place content under each policy, and simulate the requests");

const CommandRegistrar<RunCommand<RunKind::PLACEMENT>> g_placeCommand(
    "place",
    "Place content under each policy, and compare the costs with a lower bound");

} // namespace

} // namespace ns3::cdn
