# SPDX-License-Identifier: GPL-2.0-only
"""The keys of [fidelity]: the flow level, and runs that use both levels."""

import contextlib
import random
import sqlite3
import subprocess
import re

import pytest
from conftest import Results

SCENARIO = """
[topology]
model = "waxman"
routers = 20
[site]
model = "catalogue"
pages = 200
size = "3kB"
[workload]
requests = 600
warm_up = 200
[cdn]
surrogates = 3
client_groups = 6
outsourcing = "uncooperative-pull"
"""
CROWD = """
[[events]]
type = "flash-crowd"
objects = ["/object/1"]
at = 25
duration = 1
rate = 150
"""
FLOW = {"fidelity.level": "flow"}
ROWS = "SELECT * FROM requests ORDER BY run_id, id"


def test_every_table_figure_and_row_names_its_level(cdn):
    cdn.write("s.toml", SCENARIO + '[variants.fast]\nfidelity.level = "flow"\n[variants.slow]\n')
    text = cdn("run", "s.toml", "--out", "out").stdout
    assert re.search(r"Fidelity\nfast .* flow\nslow .* packet\n", text)
    results = Results(cdn.folder / "out", cdn.json("report", "out"))
    assert [run["fidelity"] for run in results.runs] == ["flow", "packet"]
    for view in ("summary", "measurements", "responses"):
        rows = results.query(f"SELECT DISTINCT policy, fidelity FROM {view} ORDER BY 1")
        assert [tuple(row.values()) for row in rows] == [("fast", "flow"), ("slow", "packet")]
    scripts = list(results.folder.glob("figures/*.gp"))
    assert scripts and all("Flow level for fast" in script.read_text() for script in scripts)

    for metric in ("mean_response_s", "hit_ratio", "origin_bytes"):
        assert results["fast"][metric] == pytest.approx(results["slow"][metric], rel=0.03)
    carried = results.column("SELECT sum(bytes) FROM links GROUP BY run_id")
    assert carried[0] == pytest.approx(carried[1], rel=0.05)
    assert not [warning for warning in results.printed["warnings"] if "flow" in warning]


@pytest.mark.parametrize(
    "settings, named",
    [
        (FLOW | {"output.pcap": "client"}, "output.pcap"),
        (FLOW | {"output.flow_monitor": True}, "output.flow_monitor"),
        (FLOW | {"topology.queue_disc": "codel"}, "topology.queue_disc"),
        (FLOW | {"topology.forwarding": "full"}, "topology.forwarding"),
        (FLOW | {"satellite.scheme": "periodic", "satellite.pcap": True}, "satellite.pcap"),
        (FLOW | {"ns3::TcpL4Protocol::SocketType": "ns3::TcpVegas"}, "TcpVegas"),
        (FLOW | {"fidelity.parts": 2}, "fidelity.parts"),
        (FLOW | {"fidelity.checks": 401}, "fidelity.checks"),
        ({"fidelity.checks": 1}, "fidelity.checks"),
        ({"fidelity.parts": 401}, "fidelity.parts"),
        ({"fidelity.parts": 2, "output.pcap": "client"}, "output.pcap"),
        ({"fidelity.parts": 2, "fidelity.warm_up": "packet"}, "fidelity.warm_up"),
        ({"fidelity.warm_up": "flow", "topology.queue_disc": "red"}, "topology.queue_disc"),
    ],
)
def test_what_needs_packets_is_refused_by_name(cdn, settings, named):
    with pytest.raises(AssertionError, match=named):
        cdn.run(SCENARIO, settings)
    assert not (cdn.folder / "out-1").exists()


def test_a_flow_run_warns_outside_its_range_and_has_timed_events(cdn):
    events = '[[events]]\ntype = "link-loss"\nhost = "origin:0"\nloss = "20%"\n'
    events += '[[events]]\ntype = "host-down"\nhost = "client:0"\nat = 30\n'
    results = cdn.run(SCENARIO + events, FLOW)
    assert any("outside the range" in warning for warning in results.printed["warnings"])
    lossy = "SELECT DISTINCT 'origin:0' IN (source, target) FROM links WHERE drops"
    assert results.column(lossy) == [1]
    late = "SELECT DISTINCT outcome FROM requests WHERE client = 'client:0' AND issued_ns > 3e10"
    assert results.column(late) == ["client-down"]


def test_a_warm_up_at_flow_level_leaves_the_same_caches_for_packets_to_measure(cdn):
    settings = {"fidelity.warm_up": "flow", "fidelity.settle": 5, "output.pcap": "origin"}
    mixed, whole = cdn.run(SCENARIO, settings), cdn.run(SCENARIO)
    start = whole.value("SELECT min(issued_ns) FROM requests WHERE NOT warm_up")
    for row in mixed.query(ROWS):
        assert row["fidelity"] == ("flow" if row["issued_ns"] < start - 5e9 else "packet")
    assert mixed.runs[0]["fidelity"] == "packet"
    for metric in ("mean_response_s", "hit_ratio"):
        assert mixed.runs[0][metric] == pytest.approx(whole.runs[0][metric], rel=0.01)
    assert (mixed.folder / "runs/none/origin-0.pcap").stat().st_size > 100000


def test_checks_find_what_a_packet_run_finds_and_leave_the_flow_run_as_it_was(cdn):
    scenario = SCENARIO + CROWD + '[variants.pull]\n[variants.none]\ncdn.redirection = "none"\n'
    checked = cdn.run(scenario, FLOW | {"fidelity.checks": 2, "fidelity.check_requests": 80})
    packets = cdn.run(scenario)
    assert checked.query(ROWS) == cdn.run(scenario, FLOW).query(ROWS)
    mean = "SELECT avg(response_s) FROM responses WHERE run_id = ? AND id >= ? AND id < ? + 80"
    for run in checked.runs:
        first, second = run["checks"]
        assert first["busiest"] and 24 < first["start_s"] < 26 and not second["busiest"]
        for check in run["checks"]:
            window = (run["id"], check["first_id"], check["first_id"])
            assert check["flow_mean_s"] == pytest.approx(checked.value(mean, *window))
            assert check["packet_mean_s"] == pytest.approx(packets.value(mean, *window), rel=0.03)
            assert check["packet_mean_s"] != check["flow_mean_s"]
        flow, packet = (first[name] + second[name] for name in ("flow_mean_s", "packet_mean_s"))
        assert run["flow_error"] == pytest.approx(flow / packet - 1)
    assert checked.printed["order_kept"] is True

    # Had packets put the two the other way round, the report would say so.
    swap = "UPDATE metrics SET value = -value WHERE name = 'checked_packet_mean_s'"
    with contextlib.closing(sqlite3.connect(checked.folder / "results.db")) as database, database:
        database.execute(swap)
    assert "did not keep their order" in cdn("report", checked.folder).stdout


def test_a_check_leaves_the_flow_run_its_place_in_a_log(cdn):
    draw = random.Random(1)
    lines = [
        f"{i / 50},10.0.{i % 7}.1,/{draw.randrange(50)}?{'x' * 900},500\n" for i in range(3000)
    ]
    log = cdn.write("log.csv", "time,client,url,bytes\n" + "".join(lines))
    scenario = f'[topology]\nmodel = "tree"\n[workload]\nfile = "{log}"\n[cdn]\nsurrogates = 2\n'
    checked = cdn.run(scenario, FLOW | {"fidelity.checks": 3})
    assert len(checked.runs[0]["checks"]) == 3
    assert checked.query(ROWS) == cdn.run(scenario, FLOW).query(ROWS)


@pytest.mark.parametrize("rows", [True, False])
def test_parts_count_everything_once(cdn, rows):
    scenario = SCENARIO + CROWD + '[[events]]\ntype = "host-down"\nhost = "surrogate:0"\nat = 45\n'
    settings = {"output.requests": rows, "redirector.probe_interval": 1, "cdn.cache_share": 0.5}
    whole = cdn.run(scenario, settings)
    cut = cdn.run(scenario, settings | {"fidelity.parts": 3, "fidelity.settle": 20})
    assert cut.runs[0].keys() == whole.runs[0].keys()
    for name, value in whole.runs[0].items():
        if isinstance(value, (int, float)):
            assert cut.runs[0][name] == pytest.approx(value, rel=0.02), name
    for sql in (
        "SELECT id, client, object, issued_ns, warm_up FROM requests",
        "SELECT DISTINCT fidelity FROM responses",
        "SELECT * FROM placements",
        "SELECT * FROM events",
        "SELECT node, healthy FROM health",
        "SELECT * FROM samples WHERE series = 'requests_per_s'",
    ):
        assert cut.query(sql) == whole.query(sql), sql
    assert cut.runs[0]["requests"] == whole.runs[0]["requests"]
    for sql in (
        "SELECT requests FROM servers ORDER BY node",
        "SELECT stored_bytes FROM servers WHERE stored_bytes ORDER BY node",
        "SELECT sum(bytes) FROM links",
        "SELECT max(utilisation) FROM links",
    ):
        assert cut.column(sql) == pytest.approx(whole.column(sql), rel=0.03), sql
    assert cut.dump().keys() == whole.dump().keys()


def test_workers_share_out_the_parts_and_merge_joins_them(cdn):
    cdn.write("s.toml", SCENARIO + "[fidelity]\nparts = 3\n[output]\nreport = false\n")
    cdn("sweep", "s.toml", "--out", "one")
    cdn("sweep", "s.toml", "--out", "many", "--commands", "commands")
    first, *others = (cdn.folder / "commands").read_text().splitlines()
    assert len(others) == 2
    for command in others:
        subprocess.run(command, shell=True, check=True, capture_output=True)
    assert len(cdn.json("merge", "many", status=1)["missing"]) == 1
    assert "completed 1 of 1" in subprocess.check_output(first, shell=True, text=True)
    assert "completed 0 of 0" in subprocess.check_output(first, shell=True, text=True)
    cdn("merge", "many")
    many, one = (Results(cdn.folder / name).dump(without="study") for name in ("many", "one"))
    assert many == one


def test_a_long_run_of_caches_alone_does_not_count_its_demand(cdn):
    settings = {"workload.requests": 10**9, "workload.warm_up": 0}
    long = cdn.place(SCENARIO, settings)
    expected = cdn.place(SCENARIO, settings | {"placement.demand": "expected"})
    assert long.runs[0]["cost"] == expected.runs[0]["cost"]
    assert any("expected rates" in note for note in long.printed["notes"])
