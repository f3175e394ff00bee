// SPDX-License-Identifier: GPL-2.0-only

// Times the parts of placement that no command isolates, and prints JSON.
//
//     bench-placement c3i COMMUNITIES EDGE-FILE    on a site of the Stanford crawl's size
//     bench-placement greedy-global                against the literal version

#include "../../contrib/cdn-placement/test/cdn-literal-replication.h"
#include "../../contrib/cdn-placement/test/cdn-replication-instances.h"
#include "cpu-time.h"

#include "ns3/cdn-community-score.h"
#include "ns3/cdn-rmat.h"
#include "ns3/cdn-site-analysis.h"

#include <fstream>
#include <iostream>

using namespace ns3::cdn;

namespace
{

void
TimeCommunities(uint32_t communities, const std::string& edgeFile)
{
    const SiteAnalysis analysis(
        std::make_shared<SiteGraph>(GenerateRmatSite({281903, 2090910, communities, 0.1})));
    const SiteGraph& site = analysis.GetSite();
    std::ofstream edges(edgeFile);
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        for (const ObjectId target : site.OutLinks(page))
        {
            edges << page << ' ' << target << '\n';
        }
    }
    const double seconds = CpuSecondsOf([&] { analysis.GetCommunities(); });
    std::cout << R"({"cpu_s": )" << seconds << R"(, "f1": )"
              << ScoreCommunities(site, analysis.GetCommunities()).ofTrue << "}\n";
}

/// The literal version's time grows with the square of the objects; here it takes some 20 s.
void
TimeGreedyGlobal()
{
    constexpr uint32_t STORES = 141;
    constexpr uint32_t OBJECTS = 3000;
    PlacementProblem problem = test::RandomInstance(1, {STORES, OBJECTS});
    problem.demand =
        Demand::Shared(std::vector<double>(STORES, 1), ZipfProbabilities(OBJECTS, 0.6));
    for (Store& store : problem.stores)
    {
        store.capacity = problem.catalogue->TotalBytes() / 20;
    }
    Placement fast;
    Placement literal;
    const double fastSeconds =
        CpuSecondsOf([&] { fast = test::PlaceWith("greedy-global", problem); });
    const double literalSeconds =
        CpuSecondsOf([&] { literal = test::LiteralGreedyGlobal(problem); });
    std::cout << R"({"fast_s": )" << fastSeconds << R"(, "literal_s": )" << literalSeconds
              << R"(, "equal": )" << std::boolalpha
              << (fast.objects == test::SortedContents(literal)) << "}\n";
}

} // namespace

int
main(int argc, char** argv)
{
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    if (arguments.size() == 3 && arguments[0] == "c3i")
    {
        TimeCommunities(static_cast<uint32_t>(std::stoul(arguments[1])), arguments[2]);
        return 0;
    }
    if (arguments == std::vector<std::string>{"greedy-global"})
    {
        TimeGreedyGlobal();
        return 0;
    }
    std::cerr << "usage: bench-placement c3i COMMUNITIES EDGE-FILE | greedy-global\n";
    return 2;
}
