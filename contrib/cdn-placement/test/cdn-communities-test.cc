// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-replication-instances.h"

#include "ns3/cdn-community-file.h"
#include "ns3/cdn-community-score.h"
#include "ns3/cdn-page-cluster.h"
#include "ns3/cdn-page-scores.h"
#include "ns3/cdn-ranked-fill.h"
#include "ns3/cdn-rmat.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-test.h"

#include <cmath>
#include <set>
#include <tuple>

namespace ns3::cdn
{

namespace
{

using PageSet = std::set<ObjectId>;

PageSet
NeighboursOf(const SiteGraph& site, ObjectId page)
{
    PageSet neighbours(site.OutLinks(page).begin(), site.OutLinks(page).end());
    neighbours.insert(site.InLinks(page).begin(), site.InLinks(page).end());
    return neighbours;
}

LinkTally
CountLinks(const SiteGraph& site, const PageSet& pages)
{
    LinkTally tally;
    for (const ObjectId page : pages)
    {
        for (const ObjectId neighbour : NeighboursOf(site, page))
        {
            tally.internal += neighbour > page ? pages.count(neighbour) : 0;
            tally.external += 1 - pages.count(neighbour);
        }
    }
    return tally;
}

/// The links of the set after the page has joined or left it.
LinkTally
CountToggled(const SiteGraph& site, PageSet pages, ObjectId page)
{
    if (!pages.insert(page).second)
    {
        pages.erase(page);
    }
    return CountLinks(site, pages);
}

/// Step 1, counting every link again for every candidate.
PageSet
LiteralStepOne(const SiteGraph& site, ObjectId kernel)
{
    PageSet pages{kernel};
    while (true)
    {
        const LinkTally now = CountLinks(site, pages);
        std::set<std::tuple<int64_t, int64_t, ObjectId>> improving;
        for (ObjectId page = 0; page < site.PageCount(); ++page)
        {
            const LinkTally next = CountToggled(site, pages, page);
            if (pages.count(page) == 0 && next.Cohesion() < now.Cohesion())
            {
                const auto linksIn = static_cast<int64_t>(next.internal - now.internal);
                const auto degree = static_cast<int64_t>(NeighboursOf(site, page).size());
                improving.emplace(-linksIn, linksIn == 1 ? -degree : degree, page);
            }
        }
        if (improving.empty())
        {
            return pages;
        }
        pages.insert(std::get<2>(*improving.begin()));
    }
}

PageSet
PagesOf(const PageCluster& cluster)
{
    const std::vector<ObjectId> pages = cluster.Pages();
    return {pages.begin(), pages.end()};
}

void
AddClique(std::vector<PageLink>& links, ObjectId first, ObjectId last)
{
    for (ObjectId from = first; from <= last; ++from)
    {
        for (ObjectId to = from + 1; to <= last; ++to)
        {
            links.push_back({from, to});
        }
    }
}

/// Cliques of eight pages, each linked to the next, and one page without links at the end.
std::shared_ptr<const SiteGraph>
ChainOfCliques(uint32_t count)
{
    std::vector<PageLink> links;
    for (ObjectId first = 0; first < 8 * count; first += 8)
    {
        AddClique(links, first, first + 7);
        if (first > 0)
        {
            links.push_back({first - 1, first});
        }
    }
    return std::make_shared<SiteGraph>(8 * count + 1, links);
}

Communities
RunC3i(const SiteGraph& site, MergeCondition merge = MERGE_IF_HALF)
{
    return FindCommunities(site, PageRanks(site), {merge}, 1);
}

/// Definition 1 and the cohesion by our own count, and every page accounted for.
void
CheckCommunities(const SiteGraph& site, const Communities& found)
{
    PageSet assigned;
    for (const Community& community : found.communities)
    {
        const LinkTally tally = CountLinks(site, {community.pages.begin(), community.pages.end()});
        CDN_CHECK_LT(tally.external, 2 * tally.internal);
        CDN_CHECK_EQ(community.cohesion, tally.Cohesion());
        assigned.insert(community.pages.begin(), community.pages.end());
    }
    CDN_CHECK_EQ(assigned.size() + found.unassigned.size(), site.PageCount());
    assigned.insert(found.unassigned.begin(), found.unassigned.end());
    CDN_CHECK_EQ(assigned.size(), site.PageCount());
}

} // namespace

CDN_TEST("cdn-communities", "PageRank and HITS match closed forms")
{
    // Pages 1 and 2 link to page 0, which has no links; so r1 = (0.15 + 0.85 r0) / 3 = (1 - r0)
    // / 2.
    CDN_CHECK_NEAR(PageRanks(SiteGraph(3, {{1, 0}, {2, 0}}))[0], 27.0 / 47, 1e-8);
    const HitsScores hits = HubsAndAuthorities(SiteGraph(4, {{0, 2}, {0, 3}, {1, 2}}));
    const double goldenRatio = (1 + std::sqrt(5.0)) / 2;
    CDN_CHECK_NEAR(hits.authorities[2] / hits.authorities[3], goldenRatio, 1e-5);
    CDN_CHECK_NEAR(hits.hubs[0] / hits.hubs[1], goldenRatio, 1e-5);
}

CDN_TEST("cdn-communities", "PageRank on the Hollins crawl is igraph's")
{
    const SiteGraph site = ReadSite(test::PublicData("site/hollins.dat"));
    const std::vector<double> ranks = PageRanks(site);
    const std::vector<ObjectId> order = RankByScore(ranks);
    const std::vector<std::pair<std::string, double>> expected{{"2", 0.019879},
                                                               {"37", 0.009288},
                                                               {"38", 0.008610},
                                                               {"61", 0.008065},
                                                               {"52", 0.008027}};
    for (size_t rank = 0; rank < expected.size(); ++rank)
    {
        CDN_CHECK_EQ(site.Id(order[rank]), expected[rank].first);
        CDN_CHECK_NEAR(ranks[order[rank]], expected[rank].second, 5e-7);
    }
    CheckCommunities(site, RunC3i(site));
}

CDN_TEST("cdn-communities", "step 1 equals its literal version")
{
    for (int64_t stream = 0; stream < 4; ++stream)
    {
        const SiteGraph site = GenerateRmatSite({30, 70, 3, 0.3, {0.57, 0.19, 0.19}, stream});
        const LinkRows links = UndirectedLinks(site);
        PageCluster cluster(links);
        for (ObjectId kernel = 0; kernel < 2; ++kernel)
        {
            cluster.Clear();
            cluster.Add(kernel);
            cluster.AddSinglePages();
            CDN_CHECK_EQ(PagesOf(cluster), LiteralStepOne(site, kernel));
        }
    }
}

CDN_TEST("cdn-communities", "step 3 adds a set that step 1 cannot, and step 2 drops a stray")
{
    // Clique 0-3 has a link to each page of the triangle 4-6, and one to the far clique 7-12.
    std::vector<PageLink> edges{{0, 4}, {1, 5}, {2, 6}, {3, 7}};
    AddClique(edges, 0, 3);
    AddClique(edges, 4, 6);
    AddClique(edges, 7, 12);
    const LinkRows links = UndirectedLinks(SiteGraph(13, edges));
    PageCluster cluster(links);
    for (const ObjectId page : {0, 1, 2, 3, 7})
    {
        cluster.Add(page);
    }
    CDN_CHECK(cluster.RemoveSinglePages());
    CDN_CHECK_EQ(PagesOf(cluster), PageSet{0, 1, 2, 3});
    CDN_CHECK(!cluster.AddSinglePages() && !cluster.AddPageSets(1));
    CDN_CHECK(cluster.AddPageSets(2));
    CDN_CHECK_EQ(PagesOf(cluster), PageSet{0, 1, 2, 3, 4, 5, 6});
}

CDN_TEST("cdn-communities", "under every merge condition no single page improves a community")
{
    for (const MergeCondition merge : {MERGE_IF_LINKED,
                                       MERGE_IF_OVERLAPPING,
                                       MERGE_IF_SQUARE_ROOT,
                                       MERGE_IF_HALF,
                                       MERGE_IF_EQUAL})
    {
        const test::Context context("condition " + std::to_string(merge));
        const SiteGraph site = GenerateRmatSite({90, 200, 6, 0.4});
        const Communities found = RunC3i(site, merge);
        CheckCommunities(site, found);
        std::set<PageSet> distinct;
        for (const Community& community : found.communities)
        {
            const PageSet pages(community.pages.begin(), community.pages.end());
            CDN_CHECK(distinct.insert(pages).second);
            for (ObjectId page = 0; page < site.PageCount(); ++page)
            {
                CDN_CHECK_LE(community.cohesion, CountToggled(site, pages, page).Cohesion());
            }
        }
    }
}

CDN_TEST("cdn-communities", "each merge condition asks for its own overlap")
{
    // Two cliques of 16 pages that share some; a page of the other never helps until 8 are shared.
    const auto countWith = [](uint32_t shared, MergeCondition merge) {
        std::vector<PageLink> links{{0, 16}};
        AddClique(links, 0, 15);
        AddClique(links, 16 - shared, 31 - shared);
        AddClique(links, 32, 35); // apart, so that the two are not the whole site
        return FindCommunities(SiteGraph(36, links), std::vector<double>(36), {merge, 1}, 1)
                   .communities.size() -
               1;
    };
    CDN_CHECK_EQ(countWith(0, MERGE_IF_LINKED), 1);
    CDN_CHECK_EQ(countWith(0, MERGE_IF_OVERLAPPING), 2);
    CDN_CHECK_EQ(countWith(1, MERGE_IF_OVERLAPPING), 1);
    CDN_CHECK_EQ(countWith(3, MERGE_IF_SQUARE_ROOT), 2);
    CDN_CHECK_EQ(countWith(4, MERGE_IF_SQUARE_ROOT), 1);
    CDN_CHECK_EQ(countWith(4, MERGE_IF_HALF), 2);

    const SiteGraph blurred = GenerateRmatSite({1000, 4000, 8, 0.4});
    CDN_CHECK_LT(RunC3i(blurred, MERGE_IF_HALF).communities.size(),
                 RunC3i(blurred, MERGE_IF_EQUAL).communities.size());
}

CDN_TEST("cdn-communities", "orphan rounds find more communities than there are first kernels")
{
    const Communities found = RunC3i(*ChainOfCliques(40));
    CDN_CHECK_EQ(found.communities.size(), 40);
    CDN_CHECK_EQ(found.unassigned, std::vector<ObjectId>{320});
    CDN_CHECK_EQ(RunC3i(SiteGraph(3, {})).unassigned.size(), 3);
}

CDN_TEST("cdn-communities", "planted communities are recovered on the paper's three graph sizes")
{
    int64_t stream = 0;
    for (const auto& [pages, links] : {std::pair(4000U, 15000U), {3000U, 30000U}, {2000U, 40000U}})
    {
        for (const auto& [communities, noise] :
             {std::pair(5U, 0.2), {20U, 0.01}, {20U, 0.1}, {20U, 0.2}, {60U, 0.2}})
        {
            const test::Context context(std::to_string(pages) + " pages, " +
                                        std::to_string(communities) + " communities, noise " +
                                        std::to_string(noise));
            const SiteGraph site =
                GenerateRmatSite({pages, links, communities, noise, {0.57, 0.19, 0.19}, ++stream});
            const Communities found = RunC3i(site);
            const Recovery recovery = ScoreCommunities(site, found);
            CDN_CHECK_LE(0.9, recovery.ofTrue);
            if (communities == 60)
            {
                CDN_CHECK_LE(0.9, recovery.ofFound);
                CheckCommunities(site, found);
            }
        }
    }
}

CDN_TEST("cdn-communities", "policies share one search")
{
    const std::shared_ptr<const SiteGraph> site = ChainOfCliques(3);
    const Communities* first = &SiteAnalysis::Of(site)->GetCommunities();
    const auto other = SiteAnalysis::Of(ChainOfCliques(2));
    CDN_CHECK(&SiteAnalysis::Of(site)->GetCommunities() == first);
    CDN_CHECK(&SiteAnalysis::Of(site)->GetCommunities({MERGE_IF_LINKED}) != first);
    CDN_CHECK_EQ(other->GetCommunities().communities.size(), 2);
}

CDN_TEST("cdn-communities", "the -pr policies see no request, and the -hot ones follow them")
{
    PlacementProblem problem = test::RandomInstance(1, {4, 81});
    problem.site = SiteAnalysis::Of(ChainOfCliques(10));
    PlacementProblem otherRequests = problem;
    otherRequests.demand = test::RandomInstance(2, {4, 81}).demand;
    for (const std::string family : {"c3i", "randcl", "top"})
    {
        const test::Context context(family);
        CDN_CHECK_EQ(test::PlaceWith(family + "-pr", problem).objects,
                     test::PlaceWith(family + "-pr", otherRequests).objects);
        CDN_CHECK(test::PlaceWith(family + "-hot", problem).objects !=
                  test::PlaceWith(family + "-hot", otherRequests).objects);
    }
    problem.site = nullptr;
    CDN_CHECK_THROWS(test::PlaceWith("top-pr", problem), "site graph");
}

CDN_TEST("cdn-communities", "a community enters whole, or else in rank order")
{
    PlacementProblem problem = test::LineInstance(1, std::vector<uint64_t>(17, 1), 11);
    problem.site = SiteAnalysis::Of(ChainOfCliques(2));
    problem.demand = Demand::Shared({1}, {1, 1, 9, 1, 8, 7, 1, 1, 4, 4, 4, 4, 4, 4, 4, 4, 5});
    CDN_CHECK_EQ(test::PlaceWith("c3i-hot", problem).objects[0],
                 std::vector<ObjectId>{2, 4, 8, 9, 10, 11, 12, 13, 14, 15, 16});
    CDN_CHECK_EQ(test::PlaceWith("top-hot", problem).objects[0],
                 std::vector<ObjectId>{2, 4, 5, 8, 9, 10, 11, 12, 13, 14, 16});
    CDN_CHECK(test::PlaceWith("randcl-hot", problem).objects !=
              test::PlaceWith("c3i-hot", problem).objects);
}

CDN_TEST("cdn-communities", "no cluster swallows the site, and football's conferences are found")
{
    std::vector<PageLink> links;
    AddClique(links, 0, 9);
    CDN_CHECK_EQ(RunC3i(SiteGraph(10, links)).unassigned.size(), 10);

    const SiteGraph site = ReadSite(test::PublicData("site/football.gml"));
    for (int64_t stream = 0; stream < 20; ++stream)
    {
        const Communities found = FindCommunities(site, PageRanks(site), {}, stream);
        CheckCommunities(site, found);
        CDN_CHECK_LE(found.communities.front().pages.size(), 103);
        CDN_CHECK_LE(0.75, ScoreCommunities(site, found).ofTrue);
    }
}

CDN_TEST("cdn-communities", "a file's communities are scored, and placed instead of C3i's")
{
    const SiteGraph path(5,
                         {{0, 1}, {1, 2}, {2, 3}},
                         SiteGraph::Direction::DIRECTED,
                         {{}, {}, {0, 0, 1, 1, 1}});
    const auto read = [&path](const char* text) {
        return ReadCommunities(test::WriteFile("communities.csv", text), path);
    };
    for (const char* text : {"0 a\n1 a\n2 a\n2 b\n3 b\n",
                             "Cluster;Page\r\nb;/page/3\r\nb;2\r\na;0\r\na;1\r\na;2\r\na;2\r\n"})
    {
        const Communities found = read(text);
        CDN_CHECK_EQ(found.communities.size(), 2);
        CDN_CHECK_EQ(found.communities[0].pages, std::vector<ObjectId>{0, 1, 2});
        CDN_CHECK_NEAR(found.communities[0].cohesion, 0.5, 1e-12);
        CDN_CHECK_EQ(found.unassigned, std::vector<ObjectId>{4});
        CDN_CHECK_NEAR(ScoreCommunities(path, found).ofTrue, 0.8, 1e-12);
    }
    CDN_CHECK_THROWS(read("page,community\n0,a\n7,a\n"), "no page");
    CDN_CHECK_THROWS(read("page,community\n"), "no row");

    PlacementProblem problem = test::LineInstance(1, std::vector<uint64_t>(5, 1), 2);
    problem.site = std::make_shared<SiteAnalysis>(std::make_shared<SiteGraph>(path));
    problem.demand = Demand::Shared({1}, {9, 5, 5, 5, 2});
    problem.communities = std::make_shared<Communities>(read("0 a\n4 a\n"));
    CDN_CHECK_EQ(test::PlaceWith("c3i-hot", problem).objects[0], std::vector<ObjectId>{0, 4});
}

CDN_TEST("cdn-communities", "independent clusters miss the share of pages that chance gives")
{
    PlacementProblem problem = test::LineInstance(1, std::vector<uint64_t>(801, 1), 801);
    problem.site = SiteAnalysis::Of(ChainOfCliques(100));
    CDN_CHECK_EQ(test::PlaceWith("randcl-hot", problem).objects[0].size(), 801);
    const size_t placed =
        test::PlaceWith("randcl-hot[Draw=independent]", problem).objects[0].size();
    CDN_CHECK_NEAR(static_cast<double>(placed), 801 * (1 - std::pow(1 - 8.0 / 801, 100)), 35);
}

} // namespace ns3::cdn
