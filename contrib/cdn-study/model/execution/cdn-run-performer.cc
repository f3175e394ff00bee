// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-run-performer.h"

#include "../scenario/cdn-settings.h"
#include "../simulation/cdn-epoch-run.h"
#include "cdn-stop-signals.h"

#include "ns3/cdn-input-records.h"
#include "ns3/cdn-placement-run.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-schema.h"
#include "ns3/rng-seed-manager.h"

#include <filesystem>
#include <utility>

namespace ns3::cdn
{

namespace
{

const auto OUTPUT_PLACEMENTS =
    FlagKey("output.placements",
            "true",
            "Whether to keep a row for every placed copy, and each run's placement.csv.");

/// A random variable that nobody assigns a stream gets the next free one, which would depend on
/// what this process and its parent have built before.
void
SkipToFixedAutomaticStream()
{
    constexpr uint64_t FIXED_STREAM = 100000;
    while (RngSeedManager::GetNextStreamIndex() < FIXED_STREAM)
    {
    }
}

} // namespace

RunPerformer::RunPerformer(const StudyPlan& plan, Inputs inputs, std::string outputFolder)
    : m_plan(plan),
      m_inputs(std::move(inputs)),
      m_outputFolder(std::move(outputFolder))
{
}

void
RunPerformer::Perform(const PlannedRun& run,
                      const std::string& path,
                      std::function<void(double)> reportProgress,
                      uint32_t part)
{
    SimulationControl control{std::move(reportProgress),
                              nullptr,
                              m_outputFolder + "/" + m_plan.FolderOf(run),
                              part,
                              run.placement};
    if (part == 0) // only the first has files of its own
    {
        std::filesystem::create_directories(control.folder);
    }
    const std::string draft = path + ".draft";
    {
        Database database(draft, Database::Mode::SCRATCH);
        database.Transact([&] {
            CreateSchema(database);
            database.Insert("runs", m_plan.Describe(run, Record(run, database, control)));
        });
    }
    std::filesystem::rename(draft, path);
    if (std::error_code unlessEmpty; part == 0)
    {
        std::filesystem::remove(control.folder, unlessEmpty);
    }
}

std::string
RunPerformer::Record(const PlannedRun& run, Database& database, SimulationControl& control)
{
    const Scenario scenario = m_plan.ScenarioOf(run);
    const PlacementTask& task = *m_inputs.task;
    scenario.Activate();
    Recorder recorder(database, run.id);
    recorder.SetMuted(control.part > 0); // until its own stretch of time begins
    RecordInputNotes(m_inputs, recorder);

    const Communities* communities = PreparePlacement(scenario, task, run.placement);
    SkipToFixedAutomaticStream();
    const Placement placement = ComputePlacement(scenario, task, run.placement);
    RecordPlacement(scenario, task, placement, recorder);
    RecordHeldOutCost(scenario, task, run.placement, placement, recorder);
    if (scenario[OUTPUT_PLACEMENTS] && control.part == 0)
    {
        RecordCopies(m_inputs, placement, control.folder, recorder);
    }
    // The report illustrates a study with its first point and replication.
    const PlannedRun& first = m_plan.GetRuns().front();
    if (communities != nullptr && run.point == first.point && run.replication == first.replication)
    {
        RecordCommunities(m_inputs, *communities, recorder);
    }

    std::string status = "complete";
    if (m_plan.GetKind() == RunKind::PACKETS)
    {
        status = Measure(scenario, placement, recorder, control);
        RecordStorageAtEnd(task, database, recorder);
    }
    else
    {
        m_bound = std::exchange(m_knowsBound, true) ? m_bound : ComputeBound(scenario, task);
        RecordBound(scenario, task, placement, m_bound, recorder);
        WarnOfUnusedEpoch(scenario, recorder);
    }
    if (run.id == first.id && control.part == 0)
    {
        RecordMap(m_inputs, database, recorder);
    }

    return status;
}

std::string
RunPerformer::Measure(const Scenario& scenario,
                      const Placement& placement,
                      Recorder& recorder,
                      SimulationControl& control) const
{
    // From here to the end of the process there are rows worth keeping.
    static const StopSignals signals(StopSignals::Repeat::IS_IGNORED);
    bool wasStopped = false;
    control.stopRequested = [&wasStopped] { return wasStopped = StopSignals::Received(); };
    Simulate(scenario, m_inputs, placement, recorder, control);
    control.stopRequested = nullptr;
    return wasStopped ? "interrupted" : "complete";
}

} // namespace ns3::cdn
