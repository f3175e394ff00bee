// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RUN_OBSERVER_H
#define CDN_RUN_OBSERVER_H

#include "ns3/cdn-helper.h"

namespace ns3::cdn
{

class Recorder;
struct NetworkPlan;

/// Writes what the applications of one run do to its recorder.
class RunObserver
{
  public:
    RunObserver(const CdnHelper& cdn, const NetworkPlan& plan, Recorder& recorder);

    /// Gives the player its warm-up, after which the totals count, and records each change in the
    /// redirector's view of health.
    void Watch(WorkloadPlayer& player, const Time& warmUp);
    /// For a part of a run, which counts only between these calls.
    void StartCounting();
    void StopCounting();
    /// After the run: the servers' totals since the warm-up, and the run's figures made from them.
    void RecordTotals() const;

  private:
    struct ObservedServer
    {
        Ptr<Server> server;
        std::string router;
        std::optional<ServerTotals> atStart{};
        std::optional<ServerTotals> atEnd{};
    };

    void RecordHealth(uint32_t surrogate, bool healthy);

    const CdnHelper& m_cdn;
    Recorder& m_recorder;
    std::vector<ObservedServer> m_servers;
};

} // namespace ns3::cdn

#endif // CDN_RUN_OBSERVER_H
