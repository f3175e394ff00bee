// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-brute-force.h"
#include "cdn-dimensioning-instances.h"
#include "cdn-replication-instances.h"

#include "ns3/cdn-objective.h"
#include "ns3/cdn-placement-program.h"
#include "ns3/cdn-replication-bound.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-tree-optimum.h"

namespace ns3::cdn
{

namespace
{

PlacementProblem
WeighedBySize(PlacementProblem problem)
{
    for (ObjectId object = 0; object < problem.catalogue->Count(); ++object)
    {
        problem.objectWeights.push_back(static_cast<double>(problem.catalogue->Size(object)));
    }
    return problem;
}

} // namespace

CDN_TEST("cdn-objective", "traffic prefers the object that moves more bytes")
{
    PlacementProblem problem = test::LineInstance(1, {1, 4}, 4);
    problem.demand = Demand::Shared({1}, {3, 1});
    CDN_CHECK_EQ(test::PlaceWith("marginal", problem).objects[0], std::vector<ObjectId>{0});
    problem = WeighedBySize(problem);
    const Placement placement = test::PlaceWith("marginal", problem);
    CDN_CHECK_EQ(placement.objects[0], std::vector<ObjectId>{1});
    CDN_CHECK_NEAR(Cost(problem, placement), 0.75, 1e-12);
    CDN_CHECK_NEAR(Cost(FoldWeights(problem), placement), 0.75, 1e-12);
    CDN_CHECK(PlacementProgram(problem).GetProgram().comments.at(0).find("weighted") !=
              std::string::npos);
    problem.objectWeights.pop_back();
    CDN_CHECK_THROWS(CheckProblem(problem), "one weight per object");
}

CDN_TEST("cdn-objective", "weighted bounds and policies bracket the optimum of brute force")
{
    Random random(3);
    for (int64_t seed = 0; seed < 8; ++seed)
    {
        const test::Context context("seed " + std::to_string(seed));
        const PlacementProblem flat = WeighedBySize(test::RandomInstance(seed, {3, 4}));
        double least = test::BruteForceCost(flat);
        CDN_CHECK_LE(ReplicationBound(flat), least);
        CDN_CHECK_LE(0.7 * least, ReplicationBound(flat));
        CDN_CHECK_LE(Cost(flat, test::PlaceWith("marginal", flat)), 1.15 * least);

        const PlacementProblem tree =
            WeighedBySize(dimensioning_test::RandomProblem(random, 3, 4, false));
        least = test::BruteForceCost(tree);
        CDN_CHECK_LE(HierarchyBound(tree).value_or(1e30), least + 1e-9);
        CDN_CHECK_LE(Cost(tree, test::PlaceWith("optimal", tree)), 1.15 * least);
    }
}

CDN_TEST("cdn-objective", "the gain of greedy dimensioning is weighted, and its load is not")
{
    PlacementProblem problem = dimensioning_test::TreeProblem({NO_STORE}, {1, 1}, false);
    problem.demand = Demand::Shared({1}, {3, 1});
    problem.objectWeights = {1, 100};
    SetBudget(problem, 1);
    for (const char* policy : {"igreedy", "igreedy-lb[MaxLoad=0.25]"})
    {
        CDN_CHECK_EQ(test::PlaceWith(policy, problem).objects[0], std::vector<ObjectId>{1});
    }
}

} // namespace ns3::cdn
