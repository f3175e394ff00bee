# SPDX-License-Identifier: GPL-2.0-only
"""The scenario keys of the packet network: forwarding, routing, queues, access links, captures."""

import struct
from xml.etree import ElementTree

import pytest
from conftest import EXAMPLES, overrides

# The direct link is the shortest in hops, and the way round in delay.
LINKS = "from,to,delay,rate\nwest,east,30ms,10Mbps\nwest,a/b,2ms,10Mbps\na/b,east,2ms,10Mbps\n"

SCENARIO = """
[topology]
file = "links.csv"
[site]
model = "catalogue"
pages = 5
sizes = "fixed"
size = "60kB"
[workload]
model = "zipf"
requests = 30
rate = 10
[cdn]
origin_sites = ["a/b"]
surrogate_sites = ["east"]
client_sites = ["west"]
capacity = "100%"
redirection = "ideal"
"""

FAULTS = """
[[events]]
type = "link-loss"
host = "client:0"
loss = "2%"
[[events]]
type = "link-down"
link = ["west", "east"]
at = "1s"
duration = "1s"
"""


@pytest.fixture
def run(cdn):
    cdn.write("links.csv", LINKS)
    return lambda settings=None, extra="": cdn.run(SCENARIO + extra, settings)


def link(results, source, target):
    (row,) = results.query("SELECT * FROM links WHERE source = ? AND target = ?", source, target)
    return row


def frame_sizes(path):
    data, offset, sizes = path.read_bytes(), 24, []
    while offset < len(data):
        stored, size = struct.unpack_from("<II", data, offset + 8)
        sizes.append(size)
        offset += 16 + stored
    return sizes


def test_express_and_full_record_the_same_under_drops_loss_and_failure(run):
    keys = {"topology.queue_limit": "12kB", "topology.convergence_delay": "200ms"}
    express = run(keys, FAULTS)
    full = run({**keys, "topology.forwarding": "full"}, FAULTS)
    assert (express.runs[0]["forwarding"], full.runs[0]["forwarding"]) == ("express", "full")
    assert link(express, "east", "a/b")["drops"] > 0
    assert link(express, "west", "client:0")["drops"] > 0
    for table in ("requests", "links"):
        assert express.query(f"SELECT * FROM {table}") == full.query(f"SELECT * FROM {table}")


@pytest.mark.parametrize("routing, hops, delay", [("hops", 1, 0.030), ("delay", 2, 0.004)])
def test_packets_follow_the_routing_metric_and_the_access_links(run, routing, hops, delay):
    keys = {"workload.requests": 1, "site.size": 100, "topology.client_access_delay": "7ms"}
    (result,) = run({**keys, "topology.routing": routing}).runs
    assert result["mean_hops"] == hops
    # A handshake and one exchange; sending these small packets takes about a millisecond.
    assert 0 < result["mean_response_s"] - 4 * (delay + 0.007 + 0.0001) < 0.0015


def test_captures_and_flow_monitor_agree_with_the_links_totals(run):
    results = run({"output.pcap": ["client", "router:east", "router:a/b"],
                   "output.flow_monitor": True})
    assert results.runs[0]["forwarding"] == "full"
    files = {path.name: path for path in results.folder.rglob("*")}
    up, down = link(results, "client:0", "west"), link(results, "west", "client:0")
    assert sum(frame_sizes(files["client-0.pcap"])) == up["bytes"] + down["bytes"]
    reaching_east = results.value("SELECT sum(packets) FROM links WHERE target = 'east'")
    assert len(frame_sizes(files["router-east.pcap"])) == reaching_east
    assert "router-a-b.pcap" in files
    flows = ElementTree.parse(files["flow-monitor.xml"]).findall("FlowStats/Flow")
    assert sum(int(flow.get("rxPackets")) for flow in flows) == up["packets"] + down["packets"]


@pytest.mark.parametrize(
    "name", ["cobalt", "codel", "fq-cobalt", "fq-codel", "fq-pie", "pie", "red"]
)
def test_a_queue_disc_takes_full_forwarding_and_carries_the_requests(run, name):
    (result,) = run({"topology.queue_disc": name, "workload.requests": 5}).runs
    assert (result["forwarding"], result["completed"]) == ("full", 5)
    assert "queue_disc" in result["forwarding_reason"]


@pytest.mark.parametrize(
    "settings, cause",
    [
        ({"topology.forwarding": "express", "topology.queue_disc": "red"}, 'needs "full"'),
        ({"topology.forwarding": "express", "output.pcap": "router:east"}, "names a router"),
        ({"topology.queue_limit": 9, "topology.queue_disc": "red"}, "MaxSize"),
        ({"topology.queue_limit": "1kB"}, "at least one packet"),
        ({"topology.queue_limit": "many"}, "number of packets"),
        ({"output.pcap": "surogate:0"}, "did you mean 'surrogate'"),
        ({"output.pcap": "surrogate:1"}, "there is no surrogate:1"),
        ({"output.pcap": "router:north"}, "no router 'north'"),
    ],
)
def test_bad_keys_are_refused(cdn, settings, cause):
    cdn.write("links.csv", LINKS)
    assert cause in cdn.refuses("run", cdn.write("scenario.toml", SCENARIO), *overrides(settings))


def test_the_benchmark_scenario_is_all_hits_on_new_connections(cdn):
    results = cdn.run(EXAMPLES / "benchmark.toml", {"workload.requests": 100})
    assert (results.runs[0]["completed"], results.runs[0]["hit_ratio"]) == (100, 1)
    # 21 segments of data, a SYN-ACK and a FIN at least.
    sent = results.value("SELECT sum(packets) FROM links WHERE source LIKE 'surrogate:%'")
    assert 23 * 100 <= sent <= 25 * 100
