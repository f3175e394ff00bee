// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STEERING_H
#define CDN_STEERING_H

#include "ns3/cdn-redirection-policy.h"

namespace ns3::cdn
{

/// A redirection policy together with what is known of the surrogates' health and load. All are
/// healthy and idle until something else is heard.
class Steering
{
  public:
    explicit Steering(Ptr<RedirectionPolicy> policy);

    Ptr<RedirectionPolicy> GetPolicy() const;

    /// Up to `count` healthy surrogates outside `avoided`, in order of preference. The client is
    /// taken to go to the first.
    std::vector<uint32_t> Choose(const Directory& directory,
                                 HostId client,
                                 std::optional<ObjectId> object,
                                 const std::vector<uint32_t>& avoided,
                                 uint32_t count);

    /// Says whether this is a change.
    bool SetHealthy(uint32_t surrogate, bool healthy);
    void SetLoad(uint32_t surrogate, uint32_t load);

  private:
    void Cover(uint32_t surrogateCount);

    Ptr<RedirectionPolicy> m_policy;
    std::vector<bool> m_healthy;
    std::vector<uint64_t> m_loads;
};

} // namespace ns3::cdn

#endif // CDN_STEERING_H
