# SPDX-License-Identifier: GPL-2.0-only
"""What `run` records and prints, checked against its own request rows."""

import contextlib
import hashlib
import json
import os
import pty
import re
import sqlite3
import statistics
import subprocess
from collections import Counter

import pytest
from conftest import PROGRAM, ROOT, TINY

POLICIES = {"placement.policies": ["c3i-pr", "top-hot", "none"]}
OUTAGE = TINY + "[[events]]\ntype = 'host-down'\nhost = 'origin:0'\nat = '3s'\n"
IMPATIENT = {"client.retries": 0, "client.timeout": "1s", "client.connect_timeout": "1s"}


@pytest.fixture(scope="module")
def study(module_cdn):
    settings = {**POLICIES, "workload.requests": 250, "workload.warm_up": 30}
    return module_cdn.run(TINY, settings, "--jobs", 3)


def response_times(results, run):
    sql = "SELECT * FROM requests WHERE run_id = ? AND NOT warm_up AND outcome = 'ok'"
    return {
        row["id"]: (row["finished_ns"] - row["issued_ns"]) / 1e9
        for row in results.query(sql, run["id"])
    }


def test_figures_follow_from_the_rows_without_the_warm_up(study):
    for run in study.runs:
        rows = study.query("SELECT * FROM requests WHERE run_id = ?", run["id"])
        measured = [row for row in rows if not row["warm_up"]]
        times = list(response_times(study, run).values())
        assert len(measured) == run["requests"] == run["completed"] < len(rows)
        assert run["mean_response_s"] == pytest.approx(statistics.mean(times))
        assert run["median_response_s"] == pytest.approx(statistics.median(times))
        twentieths = statistics.quantiles(times, n=20, method="inclusive")
        assert run["p95_response_s"] == pytest.approx(twentieths[-1])
        hits = [row["served_by"] == row["first_surrogate"] for row in measured]
        assert run["hit_ratio"] == pytest.approx(statistics.mean(hits))
    assert study.printed["warnings"] == []


def test_every_policy_meets_the_same_requests(study):
    sql = "SELECT id, client, object, issued_ns FROM requests WHERE run_id = ?"
    assert study.query(sql, 1) == study.query(sql, 2) == study.query(sql, 3) != []


def test_the_paired_interval_is_that_of_twenty_batch_means(study):
    (winner,) = study.printed["winners"]
    ranked = sorted(study.runs, key=lambda run: run["mean_response_s"])
    assert [winner["best"], winner["runner_up"]] == [run["policy"] for run in ranked[:2]]
    best, other = (response_times(study, run) for run in ranked[:2])
    batches = [[] for _ in range(20)]
    for place, request in enumerate(sorted(best)):
        batches[place * 20 // len(best)].append(other[request] - best[request])
    means = [statistics.mean(batch) for batch in batches]
    assert winner["difference"] == pytest.approx(statistics.mean(sum(batches, [])))
    # Student's quantile for 19 degrees of freedom at 1 - 0.025 / 2, as the best has two rivals
    half_width = 2.433 * statistics.stdev(means) / 20**0.5
    assert winner["high"] - winner["difference"] == pytest.approx(half_width, rel=0.05)
    assert winner["significant"] == (winner["low"] > 0)


def test_time_series_count_the_requests_of_each_interval(cdn):
    results = cdn.run(TINY, {"output.interval": "2s"})
    counts = Counter(results.column("SELECT issued_ns / 2000000000 FROM requests"))
    rates = results.query("SELECT * FROM samples WHERE series = 'requests_per_s'")
    assert rates and all(row["value"] == counts[row["time_s"] // 2] / 2 for row in rates)
    served = "SELECT sum(value) FROM samples WHERE series = 'served_per_s'"
    assert results.value(served) == sum(row["value"] for row in rates)


def test_rows_do_not_depend_on_the_number_of_processes(cdn):
    serial = cdn.run(TINY, POLICIES, "--jobs", 1).dump()
    assert cdn.run(TINY, POLICIES, "--jobs", 3).dump() == serial
    assert cdn.run(TINY, {"seed": 2}).dump()["map_links"] != serial["map_links"]


def test_the_stored_scenario_repeats_its_run(cdn):
    network = cdn.write("net.csv", "from,to\n" + "".join(f"{i},{i + 1}\n" for i in range(20)))
    keys = {"ns3.ns3::TcpSocket::SegmentSize": 300, "placement.policies": "none,top-hot"}
    first = cdn.run(TINY, {**keys, "topology.file": "net.csv", "seed": 5})
    (run,) = first.query("SELECT * FROM runs WHERE policy = 'top-hot'")
    digest = hashlib.sha256(network.read_bytes()).hexdigest()
    assert json.loads(run["input_checksums"]) == {str(network.resolve()): f"sha256:{digest}"}
    assert run["seed"] == 5 and run["ns3_version"].startswith("3")
    assert first.value("PRAGMA user_version") == 2

    again = cdn.write("elsewhere/again.toml", run["scenario"])
    times = response_times(first, run)
    assert response_times(cdn.run(again), {"id": 1}) == times
    larger = cdn.run(again, {"ns3.ns3::TcpSocket::SegmentSize": 1400})
    packets = "SELECT sum(packets) FROM links WHERE run_id = ?"
    assert larger.value(packets, 1) < first.value(packets, run["id"])


def test_failures_are_counted_by_cause_and_cannot_win(cdn):
    variants = "[variants.cdn]\ncdn.capacity = '100%'\n[variants.alone]\ncdn.redirection = 'none'\n"
    slow_lookups = {"topology.client_access_delay": "50ms", **IMPATIENT}
    results = cdn.run(OUTAGE + variants, slow_lookups)
    alone = results["alone"]
    causes = Counter(results.column("SELECT outcome FROM requests WHERE run_id = ?", alone["id"]))
    assert alone["outcomes"] == causes and 0 < alone["failed"] == 60 - causes["ok"]
    assert alone["availability"] == pytest.approx(causes["ok"] / 60)
    assert any(f"{alone['failed']} of 60 requests failed" in w for w in results.printed["warnings"])
    assert alone["mean_response_s"] < results["cdn"]["mean_response_s"]
    assert results.printed["verdict"].startswith("cdn wins on availability")

    nearly = "UPDATE metrics SET value = 0.9996 WHERE name = 'availability' AND run_id = ?"
    with contextlib.closing(sqlite3.connect(results.folder / "results.db")) as database, database:
        database.execute(nearly, [results["cdn"]["id"]])
    assert "completed 99.96% of" in cdn.json("report", results.folder)["verdict"]


@pytest.mark.parametrize(
    "settings, warning",
    [
        ({"client.drain_time": "0s"}, "still in flight at the end"),
        ({"output.metrics": "hit_rato"}, "did you mean 'hit_ratio'"),
    ],
)
def test_a_result_that_would_mislead_comes_with_a_warning(cdn, settings, warning):
    results = cdn.run(TINY, {"workload.rate": 100, **settings})
    assert any(warning in message for message in results.printed["warnings"])


def test_a_metric_that_is_asked_for_gets_a_column(cdn):
    scenario = cdn.write("s.toml", TINY + 'policies = ["none"]\n[output]\nreport = false\n')
    assert "completed" not in cdn("run", scenario).stdout.lower()
    asked = cdn("run", scenario, "--set", "output.metrics=completed")
    assert "completed" in asked.stdout.lower()


def test_a_link_with_a_backlog_at_the_end_is_no_more_than_full_and_is_warned_of_once(cdn):
    settings = {"workload.rate": 100, "topology.link_rate": "50kbps", "cdn.redirection": "none"}
    results = cdn.run(TINY, settings)
    assert 0.9 <= results.value("SELECT max(utilisation) FROM links") <= 1
    (warning,) = [message for message in results.printed["warnings"] if "saturated" in message]
    assert "network is saturated" in warning


def test_cold_caches_are_noticed_and_warm_ones_are_not(cdn):
    pull = {
        "cdn.outsourcing": "uncooperative-pull",
        "cdn.capacity": "100%",
        "cdn.surrogates": 1,
        "cdn.redirection": "ideal",
        "client.keep_alive": True,
        "site.pages": 50,
        "workload.model": "zipf",
        "workload.requests": 200,
    }
    (warning,) = cdn.run(TINY, pull).printed["warnings"]
    assert "still cold" in warning
    warm = cdn.run(TINY, {**pull, "workload.requests": 400, "workload.warm_up": 200})
    assert warm.printed["warnings"] == []


def test_rows_can_be_left_out_without_changing_the_figures(cdn):
    light = cdn.run(TINY, {"output.requests": False, "output.placements": False})
    full = cdn.run(TINY)
    for name, value in full.runs[0].items():
        if isinstance(value, float):
            is_quantile = re.match("median|p9", name)
            value = pytest.approx(value, rel=0.001 if is_quantile else 0, abs=0)
        assert light.runs[0][name] == value, name
    assert light.dump()["samples"] == full.dump()["samples"]
    assert "redirector" in full.column("SELECT node FROM servers JOIN links ON source = node")
    assert light.dump()["requests"] == light.dump()["placements"] == []


def test_a_terminal_gets_a_bar_and_the_table_goes_to_standard_output(cdn):
    cdn.write("s.toml", TINY)
    reader, terminal = pty.openpty()
    command = [PROGRAM, "run", "s.toml", "--set", "output.report=false"]
    done = subprocess.run(command, cwd=cdn.folder, stdout=subprocess.PIPE, stderr=terminal)
    assert b"[########################] 100%" in os.read(reader, 65536)
    assert re.match(rb"(?s).*\nPolicy .*\ntop-hot +60 +0 +[\d.]+ ms ", done.stdout)
    os.close(reader)
    os.close(terminal)


def test_the_manual_describes_every_table_column_and_metric(study):
    manual = (ROOT / "doc" / "results.md").read_text()
    names = study.column("SELECT DISTINCT name FROM metrics")
    names += study.column("SELECT DISTINCT series FROM samples")
    for table in study.column("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"):
        names += [table, *study.column("SELECT name FROM pragma_table_info(?)", table)]
    assert [name for name in names if f"`{name}`" not in manual] == []
