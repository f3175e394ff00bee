// SPDX-License-Identifier: GPL-2.0-only

// Least frequently used. An object's count is forgotten when it leaves the cache.

#include "ns3/cdn-ranked-cache.h"
#include "ns3/cdn-strategy.h"

namespace ns3::cdn
{

class LfuCache : public RankedCache
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::LfuCache")
                                .SetParent<RankedCache>()
                                .SetGroupName("Cdn")
                                .AddConstructor<LfuCache>();
        return tid;
    }

  private:
    double Rank(ObjectId /* object */, uint64_t /* bytes */, uint64_t requests) override
    {
        return static_cast<double>(requests);
    }
};

CDN_REGISTER_STRATEGY(LfuCache,
                      "lfu",
                      "Evicts the object with the fewest requests since it was stored.");

} // namespace ns3::cdn
