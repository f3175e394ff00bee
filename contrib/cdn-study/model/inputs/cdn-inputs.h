// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_INPUTS_H
#define CDN_INPUTS_H

#include <memory>

namespace ns3::cdn
{

struct Content;
struct NetworkPlan;
struct PlacementTask;

/// What a run needs besides its scenario. Runs that agree on a part share it.
struct Inputs
{
    std::shared_ptr<const NetworkPlan> network;
    std::shared_ptr<const Content> content;
    std::shared_ptr<const PlacementTask> task;
};

} // namespace ns3::cdn

#endif // CDN_INPUTS_H
