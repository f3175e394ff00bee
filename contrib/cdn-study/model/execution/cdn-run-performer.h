// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RUN_PERFORMER_H
#define CDN_RUN_PERFORMER_H

#include "ns3/cdn-inputs.h"
#include "ns3/cdn-simulation.h"
#include "ns3/cdn-study-plan.h"

#include <optional>

namespace ns3::cdn
{

/// Does runs that share their inputs, each into a results file of its own.
class RunPerformer
{
  public:
    /// `outputFolder` gets the runs' own folders.
    RunPerformer(const StudyPlan& plan, Inputs inputs, std::string outputFolder);

    /// The file appears at `path` when it is whole. It holds the run as complete or, if a signal
    /// ended the simulation, as interrupted. A process can simulate only one run.
    void Perform(const PlannedRun& run,
                 const std::string& path,
                 std::function<void(double)> reportProgress,
                 uint32_t part = 0);

  private:
    /// Returns the run's status.
    std::string Record(const PlannedRun& run, Database& database, SimulationControl& control);
    std::string Measure(const Scenario& scenario,
                        const Placement& placement,
                        Recorder& recorder,
                        SimulationControl& control) const;

    const StudyPlan& m_plan;
    Inputs m_inputs;
    std::string m_outputFolder;
    bool m_knowsBound{false};
    std::optional<double> m_bound;
};

} // namespace ns3::cdn

#endif // CDN_RUN_PERFORMER_H
