// SPDX-License-Identifier: GPL-2.0-only

// Greedy-dual size-frequency with a cost of 1 per miss, which aims at the hit ratio rather than the
// byte hit ratio. Cherkasova, "Improving WWW Proxies Performance with Greedy-Dual-Size-Frequency
// Caching Policy", 1998.

#include "ns3/cdn-ranked-cache.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>

namespace ns3::cdn
{

class GdsfCache : public RankedCache
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::cdn::GdsfCache")
                                .SetParent<RankedCache>()
                                .SetGroupName("Cdn")
                                .AddConstructor<GdsfCache>();
        return tid;
    }

  private:
    double Rank(ObjectId /* object */, uint64_t bytes, uint64_t requests) override
    {
        return GetEvictedRank() +
               static_cast<double>(requests) / static_cast<double>(std::max<uint64_t>(bytes, 1));
    }
};

CDN_REGISTER_STRATEGY(GdsfCache,
                      "gdsf",
                      "Evicts the object with the fewest requests per byte, with ageing.");

} // namespace ns3::cdn
