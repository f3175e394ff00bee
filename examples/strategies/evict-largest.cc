// SPDX-License-Identifier: GPL-2.0-only

// An eviction policy. Copy this file into scratch/, and set cache.policy = "evict-largest".

#include "ns3/cdn-ranked-cache.h"
#include "ns3/cdn-strategy.h"

using namespace ns3;
using namespace ns3::cdn;

class EvictLargest : public RankedCache
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type =
            TypeId("EvictLargest").SetParent<RankedCache>().AddConstructor<EvictLargest>();
        return type;
    }

  private:
    double Rank(ObjectId /*object*/, uint64_t bytes, uint64_t /*requests*/) override
    {
        return -static_cast<double>(bytes); // the lowest rank goes first
    }
};

CDN_REGISTER_STRATEGY(EvictLargest, "evict-largest", "Evicts the largest object.");
