// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-placement-policy.h"

#include <algorithm>

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(PlacementPolicy);

TypeId
PlacementPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::cdn::PlacementPolicy").SetParent<Object>().SetGroupName("Cdn");
    return tid;
}

void
PlacementPolicy::Prepare(const PlacementProblem& /* problem */)
{
}

int64_t
PlacementPolicy::AssignStreams(int64_t /* stream */)
{
    return 0;
}

Placement
Solve(PlacementPolicy& policy, const PlacementProblem& problem)
{
    CheckProblem(problem);
    Placement placement = policy.Place(problem);
    CheckPlacement(problem, placement);
    for (std::vector<ObjectId>& objects : placement.objects)
    {
        std::sort(objects.begin(), objects.end());
    }
    return placement;
}

} // namespace ns3::cdn
