// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FLASH_CROWD_H
#define CDN_FLASH_CROWD_H

#include "ns3/cdn-random.h"
#include "ns3/cdn-workload.h"

#include <memory>
#include <vector>

namespace ns3::cdn
{

/// A surge of Poisson requests for a few objects. Times are in seconds.
struct FlashCrowd
{
    std::vector<ObjectId> objects{}; ///< Equally popular.
    double start{0};
    double duration{60};
    double rate{100}; ///< Extra requests per second at the peak.
    double ramp{0};   ///< The rate rises for this long at the start, and falls so at the end.
    std::vector<uint32_t> groups{};  ///< Equally active; all groups if empty.
    int64_t stream{streams::EVENTS}; ///< Give each crowd its own.
};

/// A flash crowd laid over another workload, whose requests stay as they were. Nobody foresees it:
/// the earlier period and the expected demand are those of the other workload.
class FlashCrowdWorkload : public WorkloadWrapper
{
  public:
    FlashCrowdWorkload(std::shared_ptr<const Workload> base, FlashCrowd crowd);

    uint64_t RequestCount() const override;
    std::optional<ExpectedDemand> Expected() const override;

  private:
    std::unique_ptr<RequestStream> Wrap(std::unique_ptr<RequestStream> requests,
                                        bool isEarlier) const override;

    FlashCrowd m_crowd;
    Random m_random;
    uint64_t m_crowdRequests{0};
};

} // namespace ns3::cdn

#endif // CDN_FLASH_CROWD_H
