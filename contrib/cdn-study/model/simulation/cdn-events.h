// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_EVENTS_H
#define CDN_EVENTS_H

#include "ns3/cdn-directory.h"
#include "ns3/cdn-graph.h"
#include "ns3/nstime.h"

#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

class CdnHelper;
class Recorder;
class Scenario;
class TopologyHelper;
class Workload;
struct Inputs;

/// A scenario's [[events]], checked against its network and content.
class Events
{
  public:
    /// Throws one InputError with every host, link, object and community that does not exist.
    Events(const Scenario& scenario, const Inputs& inputs);

    /// The scenario's requests with its flash crowds laid over them.
    std::shared_ptr<const Workload> GetWorkload() const;
    /// Call it when the workload starts. Writes the table `events`.
    void Schedule(const CdnHelper& cdn, TopologyHelper& network, Recorder& recorder) const;
    /// After the run: warns of events that the workload did not last to see.
    void WarnOfLateOnes(const Time& lasted, Recorder& recorder) const;

  private:
    struct Event
    {
        std::string type;
        std::string target; ///< as the user would name it
        double at;
        std::optional<double> duration;
        std::optional<HostId> host;
        std::optional<LinkId> link;
        double loss;
        bool restartsEmpty;
    };

    void Add(const Scenario& entry, const Inputs& inputs);
    void AddCrowd(const Scenario& entry, const Inputs& inputs, Event& event);
    static void Apply(const Event& event, const CdnHelper& cdn, TopologyHelper& network);

    std::vector<Event> m_events;
    std::shared_ptr<const Workload> m_workload;
};

} // namespace ns3::cdn

#endif // CDN_EVENTS_H
