// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-objective.h"

namespace ns3::cdn
{

PlacementProblem
FoldWeights(const PlacementProblem& problem)
{
    PlacementProblem folded = problem;
    folded.objectWeights.clear();
    if (problem.objectWeights.empty() || problem.demand.TotalRate() == 0)
    {
        return folded;
    }
    folded.demand = problem.demand.Scaled(problem.objectWeights);
    folded.sampleParts.clear();
    // A cost is a mean over the rates, which have grown by this factor.
    const double meanWeight = folded.demand.TotalRate() / problem.demand.TotalRate();
    for (DistanceTable* table : {&folded.storeDistance, &folded.originDistance})
    {
        for (uint32_t from = 0; from < table->Rows(); ++from)
        {
            for (uint32_t to = 0; to < table->Columns(); ++to)
            {
                (*table)(from, to) *= meanWeight;
            }
        }
    }
    return folded;
}

} // namespace ns3::cdn
