// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_HELPER_H
#define CDN_FLOW_HELPER_H

#include "ns3/cdn-flow-statistics.h"

#include <memory>
#include <string>
#include <vector>

namespace ns3::cdn
{

class FlowModel;
class TrainNetwork;

/// Runs the CDN's applications over the flow model in place of packets:
///
///     network.Install();
///     FlowHelper flows(network);
///
/// The model lives until Simulator::Destroy(), with or without the helper. Other applications on
/// the same nodes still send packets, which do not meet the flows in any queue.
class FlowHelper
{
  public:
    /// Call it before the run, once ns-3's TCP attributes have their defaults. Throws InputError,
    /// naming it, for what needs packets.
    /// \param network anything with GetTrainNetwork(), such as an installed TopologyHelper
    template <typename Network, typename = decltype(std::declval<Network&>().GetTrainNetwork())>
    explicit FlowHelper(Network& network)
        : FlowHelper(network.GetTrainNetwork())
    {
    }

    explicit FlowHelper(std::shared_ptr<TrainNetwork> network);

    /// Throws InputError if a default of ns-3's TCP attributes needs packets.
    static void CheckTcp();

    /// From now on, new connections and datagrams are real packets. The connections of the flow
    /// model close, each when its response is complete.
    void UsePackets() const;

    const FlowStatistics& GetStatistics() const;
    /// One clause for each way in which the run so far is outside the range in which the model was
    /// compared with packets.
    std::vector<std::string> FindLimitsPassed() const;

  private:
    std::shared_ptr<FlowModel> m_model; ///< Unlike a Ptr, it needs no definition of the class.
};

} // namespace ns3::cdn

#endif // CDN_FLOW_HELPER_H
