// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLOW_HOST_H
#define CDN_FLOW_HOST_H

#include "cdn-flow-model.h"

namespace ns3::cdn
{

/// Aggregated to a node, it gives the node's applications the flow model as their transport.
class FlowHost : public TransportFactory
{
  public:
    FlowHost(Ptr<FlowModel> model, uint32_t index);

    std::unique_ptr<Transport> Create(TypeId socketFactory,
                                      std::unique_ptr<Transport> sockets) override;

  private:
    void DoDispose() override;

    Ptr<FlowModel> m_model;
    uint32_t m_index;
};

} // namespace ns3::cdn

#endif // CDN_FLOW_HOST_H
