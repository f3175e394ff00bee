// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-notes.h"

#include "ns3/cdn-cbc.h"
#include "ns3/cdn-command.h"
#include "ns3/cdn-content-input.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-placement-program.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-store-tree.h"

namespace ns3::cdn
{
namespace
{

PlacementTask
TaskOfScenario(const Scenario& scenario)
{
    const NetworkPlan plan = BuildNetworkPlan(scenario);
    const Content content = BuildContent(scenario, plan);
    PlacementTask task = BuildProblem(scenario, plan, content);
    for (const auto& notes : {plan.notes, content.notes, task.notes})
    {
        PrintNotes(notes);
    }
    return task;
}

class ProgramCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("SCENARIO", m_scenario, "The scenario file");
        options.AddOverrides(m_overrides);
        options.Add("--out", m_out, "Write the program to this CPLEX LP file").ValueName("FILE");
        options.Add("--force", m_force, "Overwrite that file");
        options.Add("--solve", m_solve, "Have cbc solve the program, or its linear relaxation")
            .Choices({"integer", "relaxation"});
        options.Add("--form", m_form, "The published form has a weaker relaxation")
            .Choices({"tight", "published"});
        options.Add("--max-load",
                    m_maxLoad,
                    "The most that a surrogate may answer, in equal shares of all requests");
        options.Add("--time-limit", m_timeLimit, "The seconds that cbc may take");
    }

    Value Run() override
    {
        CheckOptions();
        std::optional<OutputFile> file;
        const Scenario scenario = Scenario::Load(m_scenario, m_overrides);
        if (!m_out.empty())
        {
            file.emplace(m_out, m_force ? Overwrite::YES : Overwrite::NO);
        }
        scenario.Activate();
        const PlacementProblem problem = TaskOfScenario(scenario).problem;
        const PlacementProgram builder(
            problem,
            m_maxLoad ? EqualLoadLimits(problem, *m_maxLoad) : std::vector<double>(),
            m_form == "tight" ? PlacementProgram::Form::TIGHT : PlacementProgram::Form::PUBLISHED);
        const IntegerProgram& program = builder.GetProgram();

        Value result = Value::Record(
            {{"variables", program.variables.size()}, {"constraints", program.constraints.size()}});
        if (file)
        {
            WriteLp(program, file->Stream());
            file->Commit();
            result.Set("file", m_out);
        }
        if (!m_solve.empty())
        {
            AddSolution(program, result);
        }
        return result;
    }

  private:
    void CheckOptions() const
    {
        if (m_out.empty() && m_solve.empty())
        {
            throw InputError("give --out FILE, --solve integer or --solve relaxation");
        }
        if (m_maxLoad.value_or(1) <= 0 || m_timeLimit <= 0)
        {
            throw InputError("--max-load and --time-limit must be positive");
        }
    }

    void AddSolution(const IntegerProgram& program, Value& result) const
    {
        const CbcResult solution = SolveWithCbc(program, {m_solve == "relaxation", m_timeLimit});
        std::optional<double> cost;
        if (solution.status == CbcResult::Status::OPTIMAL)
        {
            cost = solution.bound;
        }
        else if (solution.status == CbcResult::Status::STOPPED_WITH_SOLUTION)
        {
            cost = program.constantCost;
            for (size_t index = 0; index < solution.values.size(); ++index)
            {
                *cost += program.variables[index].cost * solution.values[index];
            }
        }
        // Storing nothing is always a solution, so cbc can only finish or run out of time.
        result.Set("status",
                   solution.status == CbcResult::Status::OPTIMAL ? "optimal" : "time-limit");
        result.Set("cost", cost);
        result.Set("lower_bound", solution.bound);
    }

    std::string m_scenario;
    std::vector<std::string> m_overrides;
    std::string m_out;
    bool m_force = false;
    std::string m_solve;
    std::string m_form = "tight";
    std::optional<double> m_maxLoad;
    double m_timeLimit = CbcOptions().timeLimit;
};

const CommandRegistrar<ProgramCommand> g_programCommand(
    "program",
    "Write a placement problem as an integer program, or solve it with cbc");

} // namespace
} // namespace ns3::cdn
