// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_INPUT_CACHE_H
#define CDN_INPUT_CACHE_H

#include "ns3/cdn-inputs.h"
#include "ns3/cdn-scenario.h"

#include <deque>

namespace ns3::cdn
{

/// Builds inputs, and reuses each part for every scenario that agrees on the keys that were read
/// to build it.
class InputCache
{
  public:
    /// Leaves the scenario active.
    Inputs Get(const Scenario& scenario);
    std::shared_ptr<const NetworkPlan> GetNetwork(const Scenario& scenario);

  private:
    template <typename Part>
    struct Built
    {
        Scenario scenario;
        std::set<std::string> keys;
        Inputs basis; ///< the other parts that went into it
        std::shared_ptr<const Part> part;
    };

    template <typename Part, typename Fits, typename Build>
    static std::shared_ptr<const Part> Obtain(std::deque<Built<Part>>& built,
                                              const Scenario& scenario,
                                              const Inputs& basis,
                                              const Fits& fits,
                                              const Build& build);

    std::deque<Built<NetworkPlan>> m_networks;
    std::deque<Built<Content>> m_contents;
    std::deque<Built<PlacementTask>> m_tasks;
};

} // namespace ns3::cdn

#endif // CDN_INPUT_CACHE_H
