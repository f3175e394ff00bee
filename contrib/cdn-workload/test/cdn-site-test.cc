// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-rmat.h"
#include "ns3/cdn-site-matching.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-site-writer.h"
#include "ns3/cdn-test.h"

#include <algorithm>
#include <set>
#include <sstream>

using namespace ns3::cdn;

namespace
{

SiteGraph
SiteOf(const std::string& text)
{
    LineReader lines = LineReader::FromBytes("site", text);
    return ReadSite(lines);
}

/// "id>id " for every link.
std::string
LinksOf(const SiteGraph& site)
{
    std::string links;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        for (const ObjectId other : site.OutLinks(page))
        {
            links += site.Id(page) + ">" + site.Id(other) + " ";
        }
    }
    return links;
}

std::vector<PageLink>
RandomLinks(uint32_t pages, Random& random)
{
    std::vector<PageLink> links(1 + random.Index(3 * uint64_t{pages}));
    for (PageLink& link : links)
    {
        link.from = static_cast<ObjectId>(random.Index(pages));
        link.to = static_cast<ObjectId>(random.Index(pages));
    }
    return links;
}

uint64_t
LinksInsideCommunities(const SiteGraph& site)
{
    uint64_t inside = 0;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        for (const ObjectId other : site.OutLinks(page))
        {
            inside += site.KnownCommunities()[page] == site.KnownCommunities()[other] ? 1 : 0;
        }
    }
    return inside;
}

} // namespace

CDN_TEST("cdn-site", "a site graph equals the set of its links")
{
    Random random(1);
    for (uint32_t pages = 1; pages < 30; ++pages)
    {
        const std::vector<PageLink> links = RandomLinks(pages, random);
        const SiteGraph site(pages, links);
        std::vector<std::set<ObjectId>> out(pages);
        std::vector<std::set<ObjectId>> in(pages);
        for (const PageLink& link : links)
        {
            if (link.from != link.to)
            {
                out[link.from].insert(link.to);
                in[link.to].insert(link.from);
            }
        }
        const auto same = [](const PageRange& range, const std::set<ObjectId>& set) {
            return std::equal(range.begin(), range.end(), set.begin(), set.end());
        };
        for (ObjectId page = 0; page < pages; ++page)
        {
            CDN_CHECK(same(site.OutLinks(page), out[page]) && same(site.InLinks(page), in[page]));
        }
    }
    CDN_CHECK_THROWS(SiteGraph(2, {{0, 2}}), "page 2");
}

CDN_TEST("cdn-site", "every written site reads back")
{
    Random random(2);
    for (uint32_t pages = 1; pages < 40; ++pages)
    {
        const auto direction = static_cast<SiteGraph::Direction>(pages % 2);
        PageLabels labels;
        for (uint32_t page = 0; page < pages; ++page)
        {
            labels.urls.push_back("http://é.example/a,b;c?x=&lt;[" + std::to_string(page) + "]");
        }
        const SiteGraph site(pages, RandomLinks(pages, random), direction, labels);
        for (const std::string& format : WritableSiteFormats())
        {
            const test::Context context(format + " with " + std::to_string(pages) + " pages");
            std::ostringstream out;
            WriteSite(out, site, format);
            const SiteGraph again = SiteOf(out.str());
            CDN_CHECK(again.Out().offsets == site.Out().offsets);
            CDN_CHECK(again.Out().pages == site.Out().pages);
            const bool keepsUrls = format != "edges" && format != "matrix-market";
            CDN_CHECK_EQ(again.Url(pages - 1) == site.Url(pages - 1), keepsUrls);
            const bool keepsDirection = format != "crawl" && format != "kleinberg";
            CDN_CHECK_EQ(again.LinkCount(),
                         keepsDirection ? site.LinkCount() : site.Out().pages.size());
        }
    }
}

CDN_TEST("cdn-site", "files from other tools are recognised")
{
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"# Nodes: 3 Edges: 2\n# FromNodeId\tToNodeId\n10\t2\n2\t7\n", "2>7 10>2 "},
        {"% sym unweighted\n1 2\n2 1\n", "1>2 2>1 "},
        {"1 2 0.5\n2 3 1\n", "1>2 2>3 "},
        {"1 1 3\n1 2 1\n", "1>2 "},
        {"1 2 {'weight': 2}\n2 3 {}\n", "1>2 2>3 "},
        {"http://a/x,y http://a/z\n", "http://a/x,y>http://a/z "},
        {"Type,Source,Destination\nHyperlink,/a b,/c\n", "/a b>/c "},
        {"1;2\n2;3\n", "1>2 2>3 "},
        {"1,2,5\n2,3,1\n", "1>2 2>3 "},
        {"id,source,target,time\n0,1,2,1700000000\n", "1>2 "},
        {"3 3 2\n1 2\n3 3\n", "1>2 "},
        {"%%MatrixMarket matrix coordinate real symmetric\n3 3 2\n2 1 .5\n3 1 0\n", "1>2 2>1 "},
        {"*Vertices 3\n1 \"a b\" 0.1 0.2\n*Arcslist\n1 2 3\n*Edges\n2 3 1\n", "1>2 1>3 2>3 3>2 "},
        {"*vertices 2\n*matrix\n0 1\n0 0\n", "1>2 "},
        {"graph [ edge [ source 5 target 4 ] node [ id 4 ] node [ id 5 ] ]", "4>5 5>4 "},
    };
    for (const auto& [text, links] : cases)
    {
        const test::Context context(text);
        CDN_CHECK_EQ(LinksOf(SiteOf(text)), links);
    }
    CDN_CHECK_EQ(SiteOf("n 0 /same\nn 1 /same\n").Url(1), "/same?page=1");
}

CDN_TEST("cdn-site", "a site that is cut short or inconsistent is refused")
{
    CDN_CHECK_THROWS(SiteOf(""), "no link");
    CDN_CHECK_THROWS(SiteOf("2 2\n1 /a\n2 /b\n1 2\n"), "site:4: the file declares 2 links");
    CDN_CHECK_THROWS(SiteOf("3 1\n1 /a\n2 /b\n1 2\n"), "declares 3 pages");
    CDN_CHECK_THROWS(SiteOf("2 1\n1 /a\n2 /b\n1 9\n"), "site:4: the link names page '9'");
    CDN_CHECK_THROWS(SiteOf("2 1\n1 /a\n1 /b\n1 2\n"), "listed twice");
    CDN_CHECK_THROWS(SiteOf("# Nodes: 3 Edges: 3\n1 2\n2 3\n"), "cut short");
    CDN_CHECK_THROWS(SiteOf("1 2\n2 3\n3\n"), "site:3:");
    CDN_CHECK_THROWS(SiteOf("1 2\n2 3\n3 x\n"), "site:3: 'x' is not a number");
    CDN_CHECK_THROWS(SiteOf("3 3 3\n1 2\n2 3\n"), "cut short");
    CDN_CHECK_THROWS(SiteOf("3 3 1\n0 2\n"), "from 1 to 3");
    CDN_CHECK_THROWS(SiteOf("999999999 999999999 1\n1 2\n"), "only 1 links");
    CDN_CHECK_THROWS(SiteOf("99999999999 1\n1 /a\n"), "up to 1000000000");
    CDN_CHECK_THROWS(SiteOf("*Vertices 2\n1 \"a\"\n"), "cut short");
    CDN_CHECK_THROWS(SiteOf("graph [\nnode [ id 1 ]\nedge [ source 1 target 2 ]\n]"), "site:3:");
    CDN_CHECK_THROWS(SiteOf("Some words that are no site\n"), "no site format");
}

CDN_TEST("cdn-site", "public sites have their published counts")
{
    const SiteGraph hollins = ReadSite(test::PublicData("site/hollins.dat"));
    CDN_CHECK_EQ(hollins.PageCount(), 6012);
    CDN_CHECK_EQ(hollins.LinkCount(), 23875);
    CDN_CHECK_EQ(hollins.Id(1) + " " + hollins.Url(1), "2 http://www.hollins.edu/");

    const SiteGraph stanford = ReadSite(test::PublicData("site/wb-cs-stanford.mtx"));
    CDN_CHECK_EQ(stanford.PageCount(), 9914);
    CDN_CHECK_EQ(stanford.LinkCount(), 36854 - 1299);

    const SiteGraph football = ReadSite(test::PublicData("site/football.gml"));
    CDN_CHECK_EQ(football.PageCount(), 115);
    CDN_CHECK_EQ(football.LinkCount(), 613);
    const auto& conferences = football.KnownCommunities();
    CDN_CHECK_EQ(std::set(conferences.begin(), conferences.end()).size(), 12);
}

CDN_TEST("cdn-site", "R-MAT gives exactly the links asked for, full blocks included")
{
    for (const RmatSettings& settings : {RmatSettings{4000, 15000, 4, 0.01},
                                         RmatSettings{2000, 40000, 50, 0.5},
                                         RmatSettings{23, 3 * 20 + 2 * 12, 5, 0.25},
                                         RmatSettings{23, 18, 5, 0}})
    {
        const SiteGraph site = GenerateRmatSite(settings);
        const uint64_t inside = LinksInsideCommunities(site);
        CDN_CHECK_EQ(inside, settings.links);
        CDN_CHECK_NEAR(site.LinkCount() - inside, settings.noise * inside, 0.5);
        const auto& planted = site.KnownCommunities();
        CDN_CHECK_EQ(std::set(planted.begin(), planted.end()).size(), settings.communities);
        CDN_CHECK(!std::is_sorted(planted.begin(), planted.end()));
        for (ObjectId page = 0; page < site.PageCount(); ++page)
        {
            CDN_CHECK(!site.InLinks(page).empty() || !site.OutLinks(page).empty());
        }
    }
    CDN_CHECK_THROWS(GenerateRmatSite({2000, 40000, 1000}), "from 1000 to 2000 links");
}

CDN_TEST("cdn-site", "R-MAT degrees are skewed unless the quadrants are equal")
{
    const auto largestDegree = [](const RmatSettings& settings) {
        const SiteGraph site = GenerateRmatSite(settings);
        size_t largest = 0;
        for (ObjectId page = 0; page < site.PageCount(); ++page)
        {
            largest = std::max(largest, site.InLinks(page).size());
        }
        return largest;
    };
    // The top column gets 0.76^12 of 36,865 draws, which is 1,369 before repeats are drawn again.
    const size_t skewed = largestDegree({4096, 40960, 1});
    CDN_CHECK(skewed > 500 && skewed < 1369);
    CDN_CHECK_LT(largestDegree({4096, 40960, 1, 0, {0.25, 0.25, 0.25}}), 35);
}

CDN_TEST("cdn-site", "pages find their objects by URL, id or path")
{
    Catalogue catalogue;
    for (const char* url : {"/extra", "/c", "2", "http://x/a"})
    {
        catalogue.Add(url, 1);
    }
    const MatchedSite matched = MatchSiteToCatalogue(
        SiteOf("4 3\n1 http://x/a\n2 http://x/b\n3 http://x/c\n4 http://x/d\n1 2\n2 3\n3 4\n"),
        catalogue);
    CDN_CHECK_EQ(matched.site.PageCount(), 4);
    CDN_CHECK_EQ(LinksOf(matched.site), "2>/c http://x/a>2 ");
    CDN_CHECK(matched.unmatched == std::vector<ObjectId>{3});
}

CDN_TEST("cdn-site", "crawlers' tables, matrices and general graph files")
{
    for (const char* text :
         {"Type;Source;Destination;Target\nHyperlink;a;b;_self\nHyperlink;b;c;_blank\n",
          "Von,Nach\na,b\nb,c\n",
          "| from | to |\n|---|---|\n| a | b |\n| b | c |\n",
          ",a,b,c\na,0,1,0\nb,0,0,1\nc,0,0,0\n",
          "a b c\n0 1 0\n0 0 2.5\n0 0 0\n",
          R"({"directed": true, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}],
              "links": [{"source": "a", "target": "b"}, {"source": "b", "target": "c"}]})",
          R"(<graphml><graph edgedefault='directed'><edge source='a' target='b'/><node id='a'/>
             <node id='b'/><node id='c'/><edge source='b' target='c'/></graph></graphml>)"})
    {
        const test::Context context(text);
        CDN_CHECK_EQ(LinksOf(SiteOf(text)), "a>b b>c ");
    }
    CDN_CHECK_EQ(LinksOf(SiteOf("1 2 1\n2 3 1\n3 1 1\n")), "1>2 2>3 3>1 ");
    CDN_CHECK_THROWS(SiteOf("0 1 0 0 0 0\n1 0 0 0 0 0\n1 0 0 0 0 0\n"), "cut short");
}

CDN_TEST("cdn-site", "a site keeps its pages and their order whatever a log asks for")
{
    const SiteGraph site =
        SiteOf("4 3\n1 http://x/a\n2 http://x/b\n3 http://x/c\n4 http://x/d\n1 2\n2 3\n3 4\n");
    Catalogue logged;
    logged.Add("/logo", 1);
    logged.Add("/c", 30);
    logged.Add("/a", 10);
    Catalogue listed;
    listed.Add("/style", 7);
    listed.Add("/a", 11);
    listed.Add("/d", 40);
    const JoinedSite joined = JoinSiteToLog(site, logged, listed);
    std::string objects;
    for (ObjectId object = 0; object < joined.catalogue.Count(); ++object)
    {
        objects += joined.catalogue.Url(object) + std::to_string(joined.catalogue.Size(object));
    }
    CDN_CHECK_EQ(objects, "/a11/b30/c30/d40/style7/logo1");
    CDN_CHECK_EQ(joined.site.PageCount(), 5);
    CDN_CHECK_EQ(LinksOf(joined.site), LinksOf(site));
    CDN_CHECK(joined.objects == std::vector<ObjectId>{5, 2, 0});
    CDN_CHECK(joined.unlogged == std::vector<ObjectId>{1, 3});
    CDN_CHECK_EQ(joined.estimatedCount, 1);
    CDN_CHECK_THROWS(JoinSiteToLog(SiteOf("7 8\n"), logged, listed), "none of its pages");
}
