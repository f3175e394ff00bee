# SPDX-License-Identifier: GPL-2.0-only
"""Speed and memory of whole packet runs, against a plain ns-3 script and against each other."""

import sqlite3
from contextlib import closing
from pathlib import Path
from typing import Union

from harness import ROOT, Bench, Failed, Measurement

SCENARIO = ROOT / "examples/benchmark.toml"

Keys = dict[str, Union[str, int, Path]]


def simulate(
    bench: Bench, name: str, requests: int, keys: Keys, scenario: Path = SCENARIO
) -> Measurement:
    """One run of the benchmark scenario into the folder `name`, recording included."""
    keys = {**keys, "workload.requests": requests}
    settings = [word for key, value in keys.items() for word in ("--set", f"{key}={value}")]
    settings += ["--json", "--force", "--out", str(bench.scratch / name)]
    measured = bench.measure([bench.program("ns3-cdn"), "run", scenario, *settings])
    (run,) = measured.json()["runs"]
    if run["completed"] != requests:
        raise Failed(f"{name}: {run['completed']} of {requests} requests completed")
    return measured


def query(bench: Bench, name: str, sql: str) -> list[Union[str, int]]:
    with closing(sqlite3.connect(bench.scratch / name / "results.db")) as database:
        return [row[0] for row in database.execute(sql)]


def routers_of(bench: Bench, name: str, role: str) -> str:
    """Where a run had its hosts, from the far ends of their access links."""
    sql = f"SELECT target FROM links WHERE source LIKE '{role}:%' ORDER BY source"
    return ",".join(map(str, query(bench, name, sql)))


def against_stock_ns3(bench: Bench, topology: Path) -> None:
    requests = 5000
    ours = {
        mode: simulate(
            bench, mode, requests, {"topology.file": topology, "topology.forwarding": mode}
        )
        for mode in ("express", "full")
    }
    stock = bench.measure(
        [
            bench.program("bench-stock-ns3"),
            f"--topology={topology}",
            f"--servers={routers_of(bench, 'express', 'surrogate')}",
            f"--clients={routers_of(bench, 'express', 'client')}",
            f"--requests={requests}",
        ]
    )
    for mode, target in (("express", 7), ("full", 2)):
        bench.report(
            f"Speed of {mode} forwarding against stock ns-3",
            stock.cpu_s / ours[mode].cpu_s,
            at_least=target,
            detail=f"{ours[mode].cpu_s:.1f} s, {ours[mode].peak_mb:.0f} MB against "
            f"{stock.cpu_s:.1f} s, {stock.peak_mb:.0f} MB",
        )
    our_mean = ours["express"].json()["runs"][0]["mean_response_s"]
    stock_mean = stock.json()["mean_response_s"]
    bench.report(
        "Mean response time against stock ns-3",
        our_mean / stock_mean,
        detail=f"{1000 * our_mean:.1f} ms against {1000 * stock_mean:.1f} ms",
    )
    sql = "SELECT finished_ns FROM requests ORDER BY id"
    pairs = zip(query(bench, "express", sql), query(bench, "full", sql))
    close = sum(abs(int(express) - int(full)) <= 1000 for express, full in pairs)
    bench.report(
        "Requests that end within 1 us in express and full",
        100 * close / requests,
        "%",
        at_least=99.9,
        detail=f"{close} of {requests}",
    )


def lossy_bottleneck(bench: Bench) -> None:
    """One surrogate behind a link that is 60% busy, has a short queue and loses 1%."""
    scenario = bench.scratch / "lossy.toml"
    loss = '\n[[events]]\ntype = "link-loss"\nhost = "surrogate:0"\nloss = "1%"\n'
    scenario.write_text(SCENARIO.read_text(encoding="utf-8") + loss, encoding="utf-8")
    keys: Keys = {
        "cdn.surrogates": 1,
        "topology.server_access_rate": "20Mbps",
        "topology.queue_limit": 20,
    }
    seeds = (1, 2, 3)
    times = {"express": 0.0, "full": 0.0}
    drops = {"express": 0, "full": 0}
    for mode in times:
        for seed in seeds:
            seeded: Keys = {**keys, "seed": seed, "topology.forwarding": mode}
            run = simulate(bench, "lossy", 500, seeded, scenario).json()["runs"][0]
            times[mode] += run["mean_response_s"] / len(seeds)
            drops[mode] += int(query(bench, "lossy", "SELECT sum(drops) FROM links")[0])
    bench.report(
        "Lossy bottleneck, express against full: mean response time",
        100 * abs(times["express"] / times["full"] - 1),
        "%",
        at_most=2,
        detail=f"{1000 * times['express']:.2f} ms against {1000 * times['full']:.2f} ms",
    )
    bench.report(
        "Lossy bottleneck, express against full: drops",
        100 * abs(drops["express"] / drops["full"] - 1),
        "%",
        at_most=5,
        detail=f"{drops['express']} against {drops['full']}",
    )


def tenfold_requests(bench: Bench, topology: Path) -> None:
    few = simulate(bench, "few", 20_000, {"topology.file": topology})
    many = simulate(bench, "many", 200_000, {"topology.file": topology})
    bench.report(
        "Time of 200,000 requests against 20,000",
        many.cpu_s / few.cpu_s,
        at_most=11,
        detail=f"{many.cpu_s:.1f} s against {few.cpu_s:.1f} s",
    )
    bench.report(
        "Peak memory of 200,000 requests against 20,000",
        many.peak_mb / few.peak_mb,
        at_most=1.3,
        detail=f"{many.peak_mb:.0f} MB against {few.peak_mb:.0f} MB",
    )


def network_set_up(bench: Bench) -> None:
    """A run of one request stands for the set-up, which it can only overstate."""
    keys: Keys = {"topology.file": bench.data("topology/as19971221.txt"), "cdn.surrogates": 100}
    set_up = simulate(bench, "set-up", 1, keys).cpu_s
    requests = simulate(bench, "set-up", 20_000, keys).cpu_s - set_up
    bench.report(
        "Set-up of 3,184 routers and 100 surrogates against 20,000 requests",
        set_up / requests,
        at_most=0.1,
        detail=f"{set_up:.2f} s against {requests:.1f} s",
    )


def large_network(bench: Bench) -> None:
    keys: Keys = {
        "topology.file": bench.data("topology/caida-as-rel.txt"),
        "cdn.surrogates": 100,
        "cdn.surrogate_sites": "k-median",
        "cdn.client_groups": 100,
    }
    measured = simulate(bench, "large", 5000, keys)
    bench.report(
        "Peak memory on 41,203 routers with 100 surrogates",
        measured.peak_mb,
        "MB",
        at_most=2000,
        detail=f"{measured.cpu_s:.1f} s for 5,000 requests",
    )


def run(bench: Bench) -> None:
    lossy_bottleneck(bench)
    topology = bench.data("topology/brite-as.brite")
    against_stock_ns3(bench, topology)
    tenfold_requests(bench, topology)
    network_set_up(bench)
    large_network(bench)
