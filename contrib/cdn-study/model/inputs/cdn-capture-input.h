// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CAPTURE_INPUT_H
#define CDN_CAPTURE_INPUT_H

#include "ns3/cdn-graph.h"

#include <set>
#include <string>

namespace ns3::cdn
{

class Scenario;
struct NetworkPlan;

/// Where the key output.pcap asks for packets to be captured.
struct Captures
{
    std::set<std::string> hosts; ///< "origin:0", "surrogate:3", "client:1", "redirector".
    std::set<RouterId> routers;
};

/// Throws InputError for a host or router that the plan does not have.
Captures FindCaptures(const Scenario& scenario, const NetworkPlan& plan);

bool CapturesRouter(const Scenario& scenario);

} // namespace ns3::cdn

#endif
