// SPDX-License-Identifier: GPL-2.0-only

// The maps of other tools. test/test_inputs.py has a file of each kind.

#include "cdn-test-maps.h"

namespace ns3::cdn
{

CDN_TEST("cdn-other-maps", "one link means the same in every format")
{
    for (const char* text :
         {"?SNDlib native format; type: network; version: 1.0\nMETA (\n unit = MBITPERSEC\n)\n"
          "NODES (\n A ( 0 0 )\n B ( 0 8.993204 )\n)\n"
          "LINKS (\n L ( A B ) 155.52 0 0 0 ( 622 1 )\n)\nDEMANDS (\n D ( A B ) 1 2 UNLIMITED\n)\n",
          "<?xml version='1.0'?>\n<network xmlns='http://sndlib.zib.de/network'><networkStructure>"
          "<nodes coordinatesType='geographical'><node "
          "id='A'><coordinates><x>0</x><y>0</y></coordinates></node>"
          "<node id='B'><coordinates><x>0</x><y>8.993204</y></coordinates></node></nodes>"
          "<links><link id='L'><source>A</source><target>B</target><additionalModules>"
          "<addModule><capacity>622</capacity></addModule><addModule><capacity>155.52</capacity></"
          "addModule>"
          "</additionalModules></link></links></networkStructure></network>",
          R"({"nodes": [{"id": 7, "name": "A", "pos": [1, 2]}, {"id": 3, "name": "B"}],
              "edges": [{"source": 7, "target": 3, "dist": 1000, "bw_mbps": 155.52, "x": NaN}]})",
          R"({"nodes": [{"name": "A"}, {"name": "B"}],
              "links": [{"source": 0, "target": 1, "delay": "5ms", "label": "STM-1"}]})",
          "A B {'delay_ms': np.float64(5.0), 'path': [1, 2], 'bandwidth': '155.52Mbps'}\n",
          "A,B,{'length': 1000, 'rate_bps': 155520000}\n",
          "router\nA NA 1 1\nB\nlink\nA B 155520kbps 1 5ms 20\n",
          "graph [ node [ id 0 label \"A\" lon 250 lat 400 ] node [ id 1 label \"B\" lon 5 lat 8 "
          "]\n"
          "edge [ source 0 target 1 dist 1000 LinkLabel \"OC-3\" ] ]",
          "# Links\n\n| From | To | One-way delay (ms) | Link capacity (Mbit/s) | RTT (ms) "
          "|\n|:--|---|--:|--:|--:|\n| A | B | 5 | 155.52 | 10 |\n",
          "from,to,RTT (ms),Link capacity (Mbit/s)\nA,B,10,155.52\n",
          "from\tto\tLink delay (ms)\tbw (Mbps)\nA\t\tB\t5\t\t\t155.52\n"})
    {
        const test::Context context(text);
        const Graph graph = ReadMapText(text).wholeMap;
        CDN_CHECK_EQ(graph.RouterCount(), 2);
        CDN_CHECK_NEAR(LinkBetween(graph, "A", "B").delay, 0.005, 1e-8);
        CDN_CHECK_NEAR(LinkBetween(graph, "A", "B").rate, 155.52e6, 1e-3);
    }
}

CDN_TEST("cdn-other-maps", "round trips are read by their names, in any order")
{
    for (const char* text : {",7,8,9\n7,0,20,40\n8,20,0,90\n9,40,90,0\n",
                             ",9,7,8\n7,40,0,20\n8,90,20,0\n9,0,40,90\n",
                             "RTT (s);7;8;9\n9;0,04;0,09;-\n8;0,02;-\n7;-\n",
                             "8 9 7\n7 20 40 0\n9 90 0 40\n8 0 90 20\n",
                             "from,to,rtt\n7,8,20\n7,9,40\n8,9,90\n"})
    {
        const test::Context context(text);
        const Graph graph = ReadMapText(text).wholeMap;
        CDN_CHECK_EQ(graph.RouterCount(), 3);
        CDN_CHECK_NEAR(LinkBetween(graph, "7", "8").delay, 0.010, 1e-12);
        CDN_CHECK_NEAR(LinkBetween(graph, "7", "9").delay, 0.020, 1e-12);
        CDN_CHECK_NEAR(LinkBetween(graph, "8", "9").delay, 0.045, 1e-12);
    }
    const std::string start = ",C,A,B\nA,6,0,5\nB,7,5,0\n";
    CDN_CHECK_THROWS(ReadMapText(start), "the column 'C' has no row");
    CDN_CHECK_THROWS(ReadMapText(start + "D,0,6,7\n"), "map:4: no column is named 'D'");
    CDN_CHECK_THROWS(ReadMapText(start + "a,6,0,5\n"), "map:4: two rows are named 'a'");
    CDN_CHECK_THROWS(ReadMapText(start + "C,0,6,7,8\n"), "map:4: this row has more times");
    CDN_CHECK_THROWS(ReadMapText(",A,B,A\nA,0,5,6\nB,5,0,7\n"), "map:1: two columns are named 'A'");
}

CDN_TEST("cdn-other-maps", "a row that names the next two by chance is no header of round trips")
{
    CDN_CHECK_EQ(ReadMapText("0 1 2\n1 2 5\n2 3 4\n").format, "edge-list");
    CDN_CHECK_EQ(ReadMapText("A,B,5ms\nB,C,4ms\nA,C,3ms\n").format, "csv");
    CDN_CHECK_EQ(ReadMapText("from,to,delay\nA,B,\nA,C,4ms\nB,C,3ms\n").format, "csv");
    CDN_CHECK_EQ(ReadMapText("0 5 7 9\n5 0 3 2\n7 3 0 4\n9 2 4 0\n").graph.RouterCount(), 4);
}

CDN_TEST("cdn-other-maps", "a label gives a rate only if all of it is understood")
{
    const std::vector<std::pair<std::string, double>> labels = {{"OC-192c", 9953.28e6},
                                                                {"OC12/STM4", 622.08e6},
                                                                {"STM-64x2", 2 * 9953.28e6},
                                                                {"2xSTM-1", 2 * 155.52e6},
                                                                {"4*10Gb/s", 40e9},
                                                                {"10GE", 10e9},
                                                                {"GigE", 1e9},
                                                                {"DS-3", 44.736e6},
                                                                {"2,5 Gbit/s", 2.5e9},
                                                                {"34-155 Mbps", 7},
                                                                {"< 10 Gbps", 7},
                                                                {"N*10Gbit/s", 7},
                                                                {"4x1 Gbps + 2x STM-1", 7},
                                                                {"TAT-14", 7}};
    LinkOptions options;
    options.defaultRate = 7;
    for (const auto& [label, rate] : labels)
    {
        const test::Context context(label);
        const std::string text =
            "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 LinkLabel \"" + label +
            "\" ] ]";
        CDN_CHECK_NEAR(ReadMapText(text, options).graph.GetLink(0).rate, rate, 1e-3);
    }
}

CDN_TEST("cdn-other-maps", "what is not used is named, and what is broken is refused")
{
    CDN_CHECK(HasNote(ReadMapText("from,to,Max throughput\nA,B,7\n"),
                      "warning: the column 'Max throughput' looks like a rate"));
    CDN_CHECK(HasNote(ReadMapText("A B {'max_speed': 7}\n"), "warning: the attribute 'max_speed'"));
    CDN_CHECK_EQ(ReadMapText("0 1 1\n1 0 0\n1 0 0\n").graph.LinkCount(), 2);
    CDN_CHECK_THROWS(ReadMapText("?SNDlib\nNODES (\n A\n B\n)\nLINKS (\n L ( A B ) 1 0 0 0 ( )\n"),
                     "cut short");
    CDN_CHECK_THROWS(ReadMapText("{\"nodes\": [{\"id\": 0}],\n\"links\": ["), "cut short");
    CDN_CHECK_THROWS(ReadMapText("{\"nodes\": 3}"), "needs a list of objects");
    CDN_CHECK_THROWS(ReadMapText("router\nA\nlink\nA B 1Mbps\n"), "map:4: a link ends at node 'B'");
    CDN_CHECK_THROWS(ReadMapText("graph g {\n a -- b\n}\n"), "DOT");
}

} // namespace ns3::cdn
