// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-strategy.h"

namespace ns3::cdn
{

class NoPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::NoPlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<NoPlacement>();
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        Placement placement(problem);
        placement.withoutCdn = true;
        return placement;
    }
};

CDN_REGISTER_STRATEGY(NoPlacement,
                      "none",
                      "Pushes nothing. Unless the surrogates cache, clients go to the origin.");

} // namespace ns3::cdn
