// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PACKET_CHECKS_H
#define CDN_PACKET_CHECKS_H

#include "cdn-fidelity.h"

#include "ns3/cdn-flow-helper.h"
#include "ns3/cdn-workload-player.h"

#include <functional>

namespace ns3::cdn
{

class Recorder;

/// Runs windows of a flow run with packets too. Shortly before each, the process forks. The copy
/// turns to packets, sends back the window's response times and ends; the original waits for it.
class PacketChecks
{
  public:
    PacketChecks(const std::vector<Stretch>& windows,
                 FlowHelper flows,
                 WorkloadPlayer& player,
                 Recorder& recorder,
                 std::function<bool()> stopRequested);
    PacketChecks(const PacketChecks&) = delete;
    PacketChecks& operator=(const PacketChecks&) = delete;
    /// Ends a copy, which must never go on to the files that it shares with the original.
    ~PacketChecks();

    /// After the run: writes the table `checks`, and the errors over all windows.
    void Record() const;

  private:
    /// The response times in seconds of a window's completed requests.
    struct Window : Stretch
    {
        uint64_t ended{0};
        std::vector<double> own; ///< at the level of this process
        std::optional<std::vector<double>> withPackets;
    };

    void Fork(Window& window);
    void Note(const RequestRecord& record);

    std::vector<Window> m_windows;
    FlowHelper m_flows;
    WorkloadPlayer& m_player;
    Recorder& m_recorder;
    std::function<bool()> m_stopRequested;
    const Window* m_copyFor{nullptr}; ///< null in the original
    int m_pipe{-1};
};

} // namespace ns3::cdn

#endif // CDN_PACKET_CHECKS_H
