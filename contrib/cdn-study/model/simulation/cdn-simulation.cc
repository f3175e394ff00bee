// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-simulation.h"

#include "../scenario/cdn-settings.h"
#include "cdn-application-keys.h"
#include "cdn-cost-meter.h"
#include "cdn-epoch-run.h"
#include "cdn-events.h"
#include "cdn-load-sampler.h"
#include "cdn-packet-checks.h"
#include "cdn-prefetch-run.h"
#include "cdn-region-meter.h"
#include "cdn-request-log.h"
#include "cdn-run-observer.h"
#include "cdn-satellite-run.h"
#include "cdn-scenario-network.h"
#include "cdn-tcp-run.h"
#include "cdn-video-run.h"

#include "ns3/cdn-capture-input.h"
#include "ns3/cdn-content-input.h"
#include "ns3/cdn-inputs.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-placement-helper.h"
#include "ns3/cdn-placement-run.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-text.h"
#include "ns3/simulator.h"

namespace ns3::cdn
{

namespace
{

const auto CLIENT_DRAIN_TIME =
    DurationKey(
        "client.drain_time",
        "10min",
        "How long the requests in flight may take after the last one is issued. Any that remain "
        "are recorded as unfinished.")
        .Range(0, 1e8)
        .Sets(WorkloadPlayer::GetTypeId(), "DrainTime");

/// Longer than TCP takes to give up on a half-open connection.
constexpr double CLOSING_SECONDS = 300;

void
InstallApplications(const Scenario& scenario, ScenarioNetwork& network, CdnHelper& cdn)
{
    const TopologyHelper& helper = network.GetHelper();
    const Directory::Measure hops = [&helper](const Ptr<Node>& from, const Ptr<Node>& to) {
        return helper.Hops(from, to);
    };
    const Directory::Measure delay = [&helper](const Ptr<Node>& from, const Ptr<Node>& to) {
        return helper.Delay(from, to);
    };
    cdn.GetDirectory()->SetMeasures(
        MeasuresDelay(scenario) ? delay : hops,
        [&helper](const Ptr<Node>& from, const Ptr<Node>& to) { return helper.HopsNow(from, to); });
    ConfigureApplications(scenario, cdn);
    cdn.InstallOrigins(network.GetOrigins());
    cdn.InstallSurrogates(network.GetSurrogates());
    cdn.InstallRedirector(network.GetRedirector());
    cdn.InstallClients(network.GetClients());
}

void
FillSurrogates(const Scenario& scenario,
               const PlacementTask& task,
               const Placement& placement,
               CdnHelper& cdn)
{
    PlacementHelper(cdn, task.problem).Install(placement);
    if (task.cacheShare > 0 && !BypassesStores(task.problem, placement))
    {
        InstallCaches(scenario, cdn, CacheCapacities(task, placement));
    }
}

void
WarnOfFlowLimits(const FlowHelper& flows, bool canCheck, Recorder& recorder)
{
    if (const std::vector<std::string> limits = flows.FindLimitsPassed(); !limits.empty())
    {
        recorder.Warn(
            "the flow model is outside the range in which it was validated: " + Join(limits, "; ") +
            (canCheck ? "; fidelity.checks" : "; a run with packets") + " measures its error");
    }
}

/// Reports progress. It interrupts the workload when told to, or when its own stretch is over.
class Supervisor
{
  public:
    Supervisor(const SimulationControl& control, WorkloadPlayer& player, const Stretch& own)
        : m_control(control),
          m_player(player),
          m_ownLeft(own.endId - own.firstId)
    {
        player.WhenRequestDone([this, own](const RequestRecord& record) {
            m_hasRequestsDone = true;
            m_ownLeft -= own.Has(record.id) ? 1 : 0;
            m_control.reportProgress(1 - static_cast<double>(m_ownLeft) /
                                             static_cast<double>(own.endId - own.firstId));
            CheckForStop();
        });
        player.WhenFinished([this] {
            m_finishTime = Simulator::Now();
            m_poll.Cancel();
            Simulator::Stop(Seconds(m_interrupted ? 0 : CLOSING_SECONDS));
        });
        Poll();
    }

    void StopAfterOwnRequests()
    {
        m_isPastOwn = true;
        CheckForStop();
    }

    Time GetFinishTime() const
    {
        return m_finishTime.value_or(Simulator::Now());
    }

  private:
    /// Loading and updates can keep the simulator busy while no request ends.
    void Poll()
    {
        m_poll.Set(Seconds(m_hasRequestsDone ? 10 : 0.1), [this] {
            CheckForStop();
            Poll();
        });
    }

    void CheckForStop()
    {
        if (!m_interrupted && !m_finishTime &&
            ((m_isPastOwn && m_ownLeft == 0) || m_control.stopRequested()))
        {
            m_interrupted = true;
            m_player.Interrupt();
        }
    }

    const SimulationControl& m_control;
    WorkloadPlayer& m_player;
    uint64_t m_ownLeft;
    bool m_hasRequestsDone = false;
    bool m_isPastOwn = false;
    bool m_interrupted = false;
    std::optional<Time> m_finishTime;
    Alarm m_poll;
};

} // namespace

void
CheckSimulation(const Scenario& scenario, const Inputs& inputs)
{
    FindCaptures(scenario, *inputs.network);
    CheckSatellite(scenario, inputs.network->surrogates.size());
    const Events checked(scenario, inputs);
    const Prices priced(scenario, inputs.network->graph);
    CheckTcpForFlows(scenario);
    CheckVideoPlayers(scenario, *inputs.content);
    CheckStretches(scenario, *checked.GetWorkload(), inputs.content->warmUpNs);
}

void
Simulate(const Scenario& scenario,
         const Inputs& inputs,
         const Placement& placement,
         Recorder& recorder,
         const SimulationControl& control)
{
    ConfigureTcp(scenario);
    Simulator::SetScheduler(ObjectFactory("ns3::cdn::TwoTierScheduler"));
    const Content& content = *inputs.content;
    const Events events(scenario, inputs);
    ScenarioNetwork network(scenario, *inputs.network);
    CheckStretches(scenario, *events.GetWorkload(), content.warmUpNs);
    Stretch own = StretchOfPart(scenario, *events.GetWorkload(), content.warmUpNs, control.part);
    const bool endsRun = own.end == Time::Max();
    std::optional<FlowHelper> flows;
    if (UsesFlows(scenario))
    {
        flows.emplace(network.GetHelper());
    }
    CdnHelper cdn(content.catalogue);
    InstallApplications(scenario, network, cdn);
    if (!cdn.GetSurrogates().empty())
    {
        FillSurrogates(scenario, *inputs.task, placement, cdn);
    }
    InstallPrefetch(scenario, inputs, placement, cdn, recorder);
    cdn.AssignStreams(streams::APPLICATIONS);
    SatelliteRun satellite(scenario, cdn, network.GetRedirector(), recorder);

    std::optional<VideoRun> video;
    if (content.video)
    {
        video.emplace(scenario, content, recorder);
        own.endId = UINT64_MAX; // how many requests there will be is not known
    }
    const Ptr<WorkloadPlayer> player = video ? video->Play(cdn, events.GetWorkload())
                                             : cdn.Play(events.GetWorkload(), content.updates);
    ConfigurePlayer(scenario, cdn, *player, recorder);
    player->WhenStarted([&] { events.Schedule(cdn, network.GetHelper(), recorder); });
    EpochRun epochs(scenario, inputs, placement, control.policy, cdn, *player, recorder);
    RunObserver observer(cdn, *inputs.network, recorder);
    observer.Watch(*player, NanoSeconds(content.warmUpNs));
    RequestLog requests(scenario, cdn, own, recorder);
    requests.Listen(*player);
    LoadSampler sampler(cdn, network, *player, recorder);
    CostMeter costs(scenario, inputs, own, *player);
    RegionMeter regions(scenario, *inputs.network, *player);
    own.endId = video ? content.video->RequestCount() : own.endId; // progress goes by the forecast
    Supervisor supervisor(control, *player, own);
    player->WhenStarted([&] {
        if (flows && own.packetsFrom < Time::Max())
        {
            Simulator::Schedule(own.packetsFrom, [&] { flows->UsePackets(); });
        }
        if (own.firstId > 0)
        {
            Simulator::Schedule(own.start, [&] {
                recorder.SetMuted(false);
                observer.StartCounting();
                sampler.StartCounting();
            });
        }
        if (!endsRun)
        {
            Simulator::Schedule(own.end, [&] {
                recorder.SetMuted(true);
                observer.StopCounting();
                sampler.StopCounting();
                supervisor.StopAfterOwnRequests();
            });
        }
    });
    std::optional<PacketChecks> checks;
    if (const auto windows = StretchesToCheck(scenario, *events.GetWorkload(), content);
        flows && !windows.empty())
    {
        checks.emplace(windows, *flows, *player, recorder, control.stopRequested);
    }
    satellite.Observe(*player, NanoSeconds(content.warmUpNs), control.folder);
    network.Observe(control.folder);

    Simulator::Run();

    if (checks)
    {
        checks->Record();
    }
    recorder.SetMuted(false);
    if (flows && own.packetsFrom == Time::Max())
    {
        WarnOfFlowLimits(*flows, !video, recorder);
    }
    recorder.SetMetric("duration_s", supervisor.GetFinishTime().GetSeconds());
    observer.RecordTotals();
    costs.Record(*events.GetWorkload(), placement, recorder);
    regions.Record(recorder);
    epochs.RecordTotals(endsRun);
    sampler.RecordLinks(PartsOf(scenario) > 1);
    if (endsRun)
    {
        events.WarnOfLateOnes(supervisor.GetFinishTime() - player->GetStartTime(), recorder);
        satellite.RecordTotals();
    }
    WarnOfTcp(scenario, own.endId, recorder);
    if (video)
    {
        video->RecordTotals();
    }
    network.Record(recorder);
    requests.Record();
    Simulator::Destroy();
}

} // namespace ns3::cdn
