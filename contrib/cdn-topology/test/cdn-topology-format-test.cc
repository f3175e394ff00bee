// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test-maps.h"

#include "ns3/cdn-topology-writer.h"

#include <sstream>

namespace ns3::cdn
{

namespace
{

const std::string g_briteSample = "Topology: ( 3 Nodes, 2 Edges )\n"
                                  "Model (1 - RTWaxman): 3 1000 100 1 2 0.15 0.2 1 1 10.0 1024.0\n"
                                  "Nodes: (3)\n"
                                  "7 0 0 1 1 -1 RT_NODE\n8 3 4 2 2 5 RT_NODE\n9 1 1 1 1 5 RT_NODE\n"
                                  "Edges: (2):\n"
                                  "0 7 8 600 2.5 0.5 -1 5 E_RT U\n"
                                  "1 8 9 299.792458 -1 10 5 5 E_AS U\n";
const std::string g_graphBaseSample = "* GraphBase graph (util_types ZZZIIZIZZZZZZZ,3V,4A)\n"
                                      "\"made,\\\nup\",\n2,2\n* Vertices\n"
                                      "\"T:0.0\",A0,1,2\n\"S:0.0/0.0\",A1,3,4\n\"\",0,0,0\n* Arcs\n"
                                      "V1,0,25,3\nV0,0,25,3\n0,0,0,0\n0,0,0,0\n* Checksum -1\n";
const std::string g_altSample = "GRAPH (#nodes #edges id uu vv ww xx yy zz):\n3 4 geo\n"
                                "VERTICES (index name u v w x y z):\n0 a 1 2\n1 b 3 4\n2 c 5 6\n"
                                "EDGES (from-node to-node length a b):\n0 1 20 0\n1 2 30 4\n";
const std::string g_inetSample = "3 2\n0 1 1\n1 2 2\n2 3 3\n0 1 200\n1 2 400\n";
const std::string g_snapSample =
    "# each pair of nodes is saved twice\n# Nodes: 3 Edges: 3\n1 2\n1 3\n2 1\n3 1\n2 3\n3 2\n";
const std::string g_gmlSample =
    "graph [\n node [ id 0 label \"Pole\" Latitude 90 Longitude 0 ]\n"
    " node [ id 1 label \"Quito\" Latitude 0 Longitude -78 ]\n"
    " node [ id 2 label \"Peer\" ]\n node [ id 3 label \"Peer\" ]\n"
    " edge [ source 0 target 1 LinkSpeedRaw 2.5E9 ]\n edge [ source 1 target 2 delay 4 ]\n"
    " edge [ source 1 target 3 delay \"4ms\" bandwidth \"1 Mbps\" ]\n]\n";
const std::string g_graphMlSample =
    "\n<?xml version='1.0' encoding='ISO-8859-1'?>\n<graphml>\n"
    "<key id='d0' for='edge' attr.name='LinkSpeedRaw'><default>5e6</default></key>\n"
    "<graph edgedefault='directed'>\n<edge source='K\xf6ln' target='b'/>\n"
    "<edge source='b' target='c'><data key='d0'> 7e6 </data></edge>\n"
    "<node id='K\xf6ln'/><node id='b'/><node id='c'/>\n</graph>\n</graphml>\n";

std::string
Edited(std::string text, const std::string& before, const std::string& after)
{
    return text.replace(text.find(before), before.size(), after);
}

Graph
DrawDecoratedGraph(Random& random)
{
    const Graph plain =
        DrawPlainGraph(static_cast<uint32_t>(1 + random.Index(12)), 0.2, false, random);
    const std::vector<std::string> names{"r", "<a & b>", "\"q\" 'r'", "Köln #", "%x,y;", "a\tb"};
    std::vector<Router> routers = plain.Routers();
    for (Router& router : routers)
    {
        router.name = names[random.Index(names.size())] + router.name;
        router.position = Position{random.Uniform(-500, 500), random.Uniform(0, 1e-4)};
        router.role = static_cast<RouterRole>(random.Index(3));
        if (random.Chance(0.5))
        {
            router.domain = random.Index(1U << 31) * 2;
        }
    }
    std::vector<Link> links = plain.Links();
    for (Link& link : links)
    {
        link.delay = random.Chance(0.2) ? 0 : random.Exponential(0.01);
        link.rate = random.Exponential(1e9);
        link.weight = 1 + static_cast<double>(random.Index(9));
    }
    return {routers, links};
}

/// Checks what every written format keeps, and gives the graph as read back.
Graph
WrittenAndRead(const Graph& graph, void (*write)(const Graph&, std::ostream&), double delayError)
{
    std::ostringstream text;
    write(graph, text);
    Graph read = ReadMapText(text.str()).wholeMap;
    CDN_CHECK_EQ(read.RouterCount(), graph.RouterCount());
    CDN_CHECK_EQ(read.LinkCount(), graph.LinkCount());
    for (LinkId id = 0; id < graph.LinkCount(); ++id)
    {
        CDN_CHECK(read.FindLink(graph.GetLink(id).from, graph.GetLink(id).to) == id);
        CDN_CHECK_NEAR(read.GetLink(id).delay, graph.GetLink(id).delay, delayError);
    }
    return read;
}

} // namespace

CDN_TEST("cdn-topology-formats",
         "BRITE: milliseconds, Mbit/s, and a length where the delay is lost")
{
    const Topology topology = ReadMapText(g_briteSample);
    CDN_CHECK_EQ(LinkBetween(topology.graph, "7", "8").delay, 0.0025);
    CDN_CHECK_EQ(LinkBetween(topology.graph, "7", "8").rate, 5e5);
    CDN_CHECK_NEAR(LinkBetween(topology.graph, "8", "9").delay, 0.001, 1e-15);
    CDN_CHECK(!topology.graph.GetRouter(0).domain && topology.graph.GetRouter(1).domain == 5U);
}

CDN_TEST("cdn-topology-formats",
         "BRITE: inverted exponential bandwidths are set aside, with a note")
{
    const std::string text = Edited(g_briteSample, "1 1 10.0", "1 4 10.0");
    CDN_CHECK_EQ(ReadMapText(text).graph.GetLink(0).rate, 1e9);
    CDN_CHECK(HasNote(ReadMapText(text), "go down to 500 kbit/s"));
    LinkOptions options;
    options.keepDoubtfulRates = true;
    CDN_CHECK_EQ(ReadMapText(text, options).graph.GetLink(0).rate, 5e5);
}

CDN_TEST("cdn-topology-formats", "GT-ITM: lengths, weights, roles and continued lines")
{
    const Graph graph = ReadMapText(g_graphBaseSample).graph;
    CDN_CHECK_NEAR(LinkBetween(graph, "T:0.0", "S:0.0/0.0").delay, 0.0025, 1e-15);
    CDN_CHECK_EQ(graph.GetLink(0).weight, 3);
    CDN_CHECK_EQ(graph.GetRouter(1).role, RouterRole::STUB);
    CDN_CHECK(graph.GetRouter(0).domain != graph.GetRouter(1).domain);
    CDN_CHECK_EQ(LinkBetween(ReadMapText(g_altSample).graph, "a", "b").weight, 1);
    CDN_CHECK_EQ(LinkBetween(ReadMapText(g_altSample).graph, "b", "c").weight, 4);
}

CDN_TEST("cdn-topology-formats", "lists of links")
{
    CDN_CHECK_NEAR(LinkBetween(ReadMapText(g_inetSample).graph, "1", "2").delay, 0.002, 1e-15);
    CDN_CHECK_EQ(ReadMapText(g_snapSample).graph.LinkCount(), 3);
    CDN_CHECK_EQ(ReadMapText("AS1 AS2\n1 2\n2 3\n").wholeMap.RouterCount(), 3);
    CDN_CHECK(ReadMapText("\"1\"\t\"2\"\n").graph.FindRouter("2").has_value());
    CDN_CHECK(HasNote(ReadMapText("1 2 9\n2 3 9\n"), "only the first two columns"));

    const Graph caida = ReadMapText("# c\n1|2|-1\n2| 3| 0|bgp\n").graph;
    CDN_CHECK_EQ(caida.GetRouter(0).role, RouterRole::TRANSIT);
    CDN_CHECK_EQ(caida.GetRouter(1).role, RouterRole::STUB);

    const std::string rocketfuel = "Ayr,+UK1 Ely,+UK2 7\nEly,+UK2 Ayr,+UK1 7\n";
    CDN_CHECK_EQ(ReadMapText(rocketfuel).graph.GetLink(0).delay, 0.007);
    CDN_CHECK_EQ(ReadMapText(rocketfuel, {}, "1/weights.intra").graph.GetLink(0).weight, 7);
    CDN_CHECK_THROWS(ReadMapText(rocketfuel + "Ely,+UK2 Rye,+UK3 1\n"), "may be cut short");

    const std::string cch = "1 @Ayr,+UK + bb (1) &1 -> <2> {-7} =a r0\n-7 =x r1\n";
    CDN_CHECK_EQ(ReadMapText(cch + "2 @Ely,+UK (1) -> <1> =b r0\n").wholeMap.LinkCount(), 1);
    CDN_CHECK_THROWS(ReadMapText(cch), "has no line of its own");
}

CDN_TEST("cdn-topology-formats", "GML and GraphML: great circles, speeds, labels and defaults")
{
    const Topology gml = ReadMapText(g_gmlSample);
    CDN_CHECK_NEAR(LinkBetween(gml.graph, "Pole", "Quito").delay, 10007.5 * 5e-6, 1e-6);
    CDN_CHECK_EQ(LinkBetween(gml.graph, "Pole", "Quito").rate, 2.5e9);
    CDN_CHECK_EQ(LinkBetween(gml.graph, "Quito", "Peer#3").delay, 0.004);
    CDN_CHECK_EQ(LinkBetween(gml.graph, "Quito", "Peer#3").rate, 1e6);
    CDN_CHECK(HasNote(gml, "each delay without a unit was ignored"));

    const Graph graphMl = ReadMapText(g_graphMlSample).graph;
    CDN_CHECK_EQ(LinkBetween(graphMl, "Köln", "b").rate, 5e6);
    CDN_CHECK_EQ(LinkBetween(graphMl, "b", "c").rate, 7e6);
}

CDN_TEST("cdn-topology-formats", "a typed table means the same however it is saved")
{
    for (const char* text :
         {"from,to,delay,rate\nNew York,Köln,1.5ms,2.5Gbps\nKöln,Rome,,\n",
          "\xef\xbb\xbfOur links\r\n\r\nSource;Target;Latency (ms);Bandwidth [Mbps]\r\n"
          "New York;K\xf6ln;1,5;2500\r\nK\xf6ln;Rome;;",
          "rate_gbps\tto\tfrom\tdistance_km\n2.5\tKöln\tNew York\t300\n1\tRome\tKöln\t200\n",
          "\"New York\", Köln, 1500 us, 2500 Mbit/s\nKöln, Rome\n"})
    {
        const test::Context context(text);
        const Graph graph = ReadMapText(text).wholeMap;
        CDN_CHECK_EQ(graph.RouterCount(), 3);
        CDN_CHECK_NEAR(LinkBetween(graph, "New York", "Köln").delay, 0.0015, 1e-15);
        CDN_CHECK_EQ(LinkBetween(graph, "New York", "Köln").rate, 2.5e9);
        CDN_CHECK_NEAR(LinkBetween(graph, "Köln", "Rome").delay, 0.001, 1e-15);
    }
    CDN_CHECK(HasNote(ReadMapText("from,to\nRome,Bari\nrome,Pisa\n"), "case counts in names"));
}

CDN_TEST("cdn-topology-formats", "a file cut anywhere is refused or still whole")
{
    for (const std::string& text : {g_briteSample,
                                    g_graphBaseSample,
                                    g_altSample,
                                    g_inetSample,
                                    g_snapSample,
                                    g_gmlSample,
                                    g_graphMlSample})
    {
        const Topology whole = ReadMapText(text);
        for (size_t length = 0; length < text.size(); ++length)
        {
            const test::Context context(text.substr(0, length));
            LineReader lines = LineReader::FromBytes("map", text.substr(0, length));
            try
            {
                const Graph cut = BuildTopology(ReadNetworkMap(lines, whole.format)).wholeMap;
                CDN_CHECK_EQ(cut.RouterCount(), whole.wholeMap.RouterCount());
                CDN_CHECK_EQ(cut.LinkCount(), whole.wholeMap.LinkCount());
            }
            catch (const InputError& error)
            {
                CDN_CHECK_EQ(error.GetFile(), "map");
            }
        }
    }
}

CDN_TEST("cdn-topology-formats", "an inconsistent file is refused at its line")
{
    const std::vector<std::pair<std::string, std::string>> faults{
        {Edited(g_briteSample, "3 Nodes", "4000000000 Nodes"), "map:1: the number of nodes"},
        {Edited(g_briteSample, "(3)", "(2)"), "map:3: 'Nodes: (2)' disagrees"},
        {Edited(g_briteSample, "9 1 1", "8 1 1"), "map:6: node '8' is declared twice"},
        {Edited(g_briteSample, "1 8 9", "1 8 6"), "map:9: a link ends at node '6'"},
        {Edited(g_briteSample, "2.5", "nan"), "map:8: the delay 'nan' is not a number"},
        {Edited(g_briteSample, "2.5", "1e12"), "map:8: the delay is above the limit"},
        {g_briteSample + "2 7 9 1 1 1 5 5 E_RT U\n", "map:10: the file should end"},
        {Edited(g_graphBaseSample, "-1", "12"), "map:14: the checksum does not match"},
        {Edited(g_graphBaseSample, "2,2", "2,4"), "declares 4 arcs but has 2"},
        {Edited(g_altSample, "1 b", "1 a"), "map:5: two nodes are named 'a'"},
        {Edited(g_altSample, "20", "-20"), "map:8: the length '-20' is negative"},
        {Edited(g_gmlSample, "90", "190"), "map:2: latitude 190"},
        {Edited(g_graphMlSample, "id='c'", "id='d'"), "map:7: a link ends at node 'c'"},
        {Edited(g_graphMlSample, "</edge>", "</node>"), "map:7: malformed XML"},
        {Edited(g_graphMlSample, "</graph>", "</graph><graph/>"), "only one flat graph"},
        {"<html></html>", "XML but not GraphML"},
        {"<graphml>" + Join(std::vector<std::string>(500, "<a>"), ""), "nested more than"},
        {"1 2\n3\n", "map:2: expected a link like those before"},
        {"1|2|0\n2|3\n", "map:2: expected 'AS|AS|relationship'"},
        {"from,to,delay\na,b,5\n", "map:2: column 'delay': '5' has no unit"},
        {"from,to,rate\na,b,0Mbps\n", "must be above zero"},
        {"from,to\n", "describes no routers"},
        {"Dear colleague: here it is\n", "any known format"},
        {"2 1\n1 http://example.org/\n", "map:2: 'http://example.org/' is a URL"},
        {"# nothing\n", "map: the file is empty"},
    };
    for (const auto& fault : faults)
    {
        CDN_CHECK_THROWS(ReadMapText(fault.first), fault.second);
    }
}

CDN_TEST("cdn-topology-formats", "characters that XML forbids are replaced")
{
    const Graph graph = WrittenAndRead(Graph({{"a\x1b\xef\xbf\xbf"}}, {}), WriteGraphMl, 0);
    CDN_CHECK_EQ(graph.GetRouter(0).name, "a\\x1b\xef\xbf\xbd");
}

CDN_TEST("cdn-topology-formats", "what is written is read back")
{
    Random random(5);
    for (int instance = 0; instance < 100; ++instance)
    {
        const test::Context context("instance " + std::to_string(instance));
        const Graph graph = DrawDecoratedGraph(random);
        const Graph graphMl = WrittenAndRead(graph, WriteGraphMl, 0);
        const Graph brite = WrittenAndRead(graph, WriteBrite, 1e-15);
        const Graph alt = WrittenAndRead(graph, WriteGtItmAlt, GT_ITM_SECONDS_PER_UNIT / 2);
        for (const RouterId id : AllRouters(graph))
        {
            const Router& router = graph.GetRouter(id);
            CDN_CHECK_EQ(graphMl.GetRouter(id).name, router.name);
            for (const Router& read : {graphMl.GetRouter(id), brite.GetRouter(id)})
            {
                CDN_CHECK(read.domain == router.domain && read.role == router.role);
                CDN_CHECK(read.position && router.position &&
                          Distance(*read.position, *router.position) == 0);
            }
        }
        for (LinkId id = 0; id < graph.LinkCount(); ++id)
        {
            const Link& link = graph.GetLink(id);
            CDN_CHECK_EQ(graphMl.GetLink(id).rate, link.rate);
            CDN_CHECK_NEAR(brite.GetLink(id).rate / link.rate, 1, 1e-15);
            CDN_CHECK_EQ(graphMl.GetLink(id).weight, link.weight);
            CDN_CHECK_EQ(alt.GetLink(id).weight, link.weight);
        }
    }
}

} // namespace ns3::cdn
