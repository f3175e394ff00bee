# SPDX-License-Identifier: GPL-2.0-only
"""Reads our pcap files with tshark, and matches what it sees to the database."""

import collections
import subprocess

import pytest
from conftest import needs

pytestmark = needs("tshark")

SCENARIO = """
[topology]
model = "tree"
levels = 3
[site]
model = "catalogue"
pages = 30
[workload]
model = "zipf"
requests = 60
rate = 0.5
[cdn]
surrogate_sites = "all"
client_groups = 2
capacity = "20%"
[output]
pcap = ["origin", "surrogate", "client", "redirector"]
"""


def packets(results, host, wanted, *fields):
    """The fields of each wanted packet in a host's capture, which must all be well formed."""
    (path,) = results.folder.rglob(f"{host}.pcap")
    broken = "_ws.malformed || _ws.expert.severity == error"
    columns = [word for field in ("_ws.malformed", *fields) for word in ("-e", field)]
    command = ["tshark", "-n", "-r", path, "-Y", f"({wanted}) || {broken}", "-Tfields", *columns]
    rows = [line.split("\t") for line in subprocess.check_output(command, text=True).splitlines()]
    assert not [row for row in rows if row[0] or not any(row[1:])]
    return [row[1:] for row in rows]


def test_dns_and_http_at_a_client_match_the_database(cdn):
    results = cdn.run(SCENARIO, {"redirector.ttl": 0})
    rows = results.query("SELECT * FROM requests WHERE client = 'client:0' ORDER BY finished_ns")
    fields = ["frame.time_epoch", "dns.flags.response", "http.request.method"]
    fields += ["http.response.code", "http.content_length_header"]
    seen = packets(results, "client-0", "dns || http", *fields)
    queries = [float(time) for time, is_answer, *_ in seen if is_answer in ("0", "False")]
    responses = [packet for packet in seen if packet[3] == "200"]

    assert len(rows) > 10
    assert len([packet for packet in seen if packet[2] == "GET"]) == len(responses) == len(rows)
    assert [int(packet[4]) for packet in responses] == [row["bytes"] for row in rows]
    # tshark shows a response at the packet that completes it. A pcap file counts microseconds.
    finished = [row["finished_ns"] / 1e9 for row in rows]
    assert [float(packet[0]) for packet in responses] == pytest.approx(finished, abs=1.1e-6)
    issued = sorted(row["issued_ns"] / 1e9 for row in rows)
    assert queries == pytest.approx(issued, abs=1.1e-6)


def test_redirects_and_origin_traffic_match_the_database(cdn):
    results = cdn.run(SCENARIO, {"cdn.redirection": "http", "cdn.redirect_to": "hash"})
    redirects = packets(results, "redirector", "http.response.code == 302", "http.location")
    assert len(redirects) == 60
    bodies = packets(results, "origin-0", "http.response", "http.content_length_header")
    assert sum(int(length) for (length,) in bodies) == results.runs[0]["origin_bytes"] > 0


def test_icp_and_invalidations_are_dissected(cdn):
    settings = {"cdn.outsourcing": "cooperative-pull", "updates.lifetime": "60s"}
    settings |= {"hierarchy.shape": "routes", "hierarchy.peering": True, "cdn.origin_sites": ["0"]}
    results = cdn.run(SCENARIO, settings)
    (busiest,) = results.query("SELECT * FROM servers ORDER BY icp_queries DESC LIMIT 1")
    host = busiest["node"].replace(":", "-")
    seen = packets(results, host, "icp || http", "icp.opcode", "ip.src", "http.request.method")
    queries = collections.Counter(source for opcode, source, _ in seen if opcode == "0x01")
    assert max(queries.values()) == busiest["icp_queries"] > 0
    assert "DELETE" in {method for *_, method in seen}
