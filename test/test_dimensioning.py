# SPDX-License-Identifier: GPL-2.0-only
"""Dimensioning a hierarchy, computed and over packets, and its integer program."""

import os
import re
import statistics
import subprocess

import pytest
from conftest import EXAMPLES, needs, overrides

EXAMPLE = EXAMPLES / "dimensioning.toml"
SMALL = {"site.pages": 60, "site.size": "1kB", "hierarchy.budget": "60kB"}
PEERING = {"hierarchy.peering": True, "placement.policies": ["igreedy-p"]}
CLUSTERS = """
topology = { model = "waxman", routers = 40 }
site = { model = "catalogue", pages = 60, sizes = "uniform", min_size = 500, max_size = 3000 }
workload = { model = "zipf" }
cdn = { surrogates = 9, origins = 2, client_groups = 12 }
hierarchy = { shape = "clusters", cluster_size = 3, budget = "80%" }
"""


def test_the_example_gives_the_papers_gaps(cdn):
    results = cdn.place(EXAMPLE)
    for policy, gap in [("greedy", 0.383), ("igreedy", 0.015), ("optimal", 0)]:
        run = results[policy]
        assert run["lower_bound"] == pytest.approx(0.5955, abs=5e-5)
        assert run["cost"] / run["lower_bound"] == pytest.approx(1 + gap, abs=5e-4)
        assert run["baseline_cost"] == pytest.approx(3)


def test_storage_and_load_are_given_by_node_and_level(cdn):
    results = cdn.place(EXAMPLE, {**SMALL, "placement.policies": ["igreedy-lb[MaxLoad=0.7]"]})
    stores = results.query("SELECT * FROM stores")
    levels = results.query("SELECT * FROM levels ORDER BY level")
    assert [level["stores"] for level in levels] == [4, 2, 1]
    copies = results.value("SELECT count(*) FROM placements")
    assert sum(level["storage_bytes"] for level in levels) == 1000 * copies <= 60_000
    for level in levels:
        own = [store["load"] for store in stores if store["level"] == level["level"]]
        assert level["load"] == pytest.approx(sum(own))
    (run,) = results.runs
    loads = [store["load"] for store in stores]
    assert run["max_load"] == max(loads) <= 0.7 / 7
    assert run["load_deviation"] == pytest.approx(statistics.pstdev(loads))
    # A request ends at level 1, 2 or 3 after 0, 1 or 2 hops, or at the origin after 3.
    assert run["cost"] == pytest.approx(3 - sum((4 - row["level"]) * row["load"] for row in levels))


def test_parents_can_be_listed_by_router(cdn):
    table = cdn.write("parents.csv", "node,parent\n4,1\n5,1\n1,origin\n")
    results = cdn.place(EXAMPLE, {**SMALL, "hierarchy.file": table})
    parents = results.column("SELECT parent FROM stores WHERE run_id = 1 ORDER BY node")
    assert parents == ["origin"] * 3 + ["surrogate:0"] * 2 + ["origin"] * 2


def test_cheap_peers_lower_the_cost(cdn):
    costs = [
        cdn.place(EXAMPLE, {**SMALL, **PEERING, "hierarchy.peer_cost": cost}).runs[0]["cost"]
        for cost in (0, 0.5)
    ]
    assert costs[0] < costs[1] < cdn.place(EXAMPLE, SMALL)["optimal"]["lower_bound"]


@pytest.mark.parametrize(
    "settings, message",
    [
        ({"hierarchy.shape": "none"}, "needs hierarchy.shape"),
        ({"hierarchy.peer_cost": 1}, "needs hierarchy.peering"),
        ({"placement.policies": ["igreedy-p"]}, "hierarchy.peering"),
        ({"hierarchy.budget": "lots"}, "'lots'"),
    ],
)
def test_keys_that_do_not_fit_are_refused(cdn, settings, message):
    assert message in cdn.refuses("place", EXAMPLE, *overrides({**SMALL, **settings}))


@needs("cbc")
def test_the_written_program_has_the_optimum_of_the_tree_programs(cdn):
    optimal = cdn.place(EXAMPLE, SMALL)["optimal"]
    command = ["program", EXAMPLE, *overrides(SMALL)]
    solved = cdn.json(*command, "--out", "tree.lp", "--solve", "integer")
    assert optimal["lower_bound"] - 1e-7 <= solved["cost"] <= optimal["cost"] + 1e-7
    log = subprocess.check_output(["cbc", cdn.folder / "tree.lp", "solve"], text=True)
    assert float(re.search(r"Objective value: +(\S+)", log)[1]) == pytest.approx(solved["cost"])
    assert "tree.lp" in cdn.refuses(*command, "--out", "tree.lp")

    def relaxed(*options):
        return cdn.json(*command, "--solve", "relaxation", *options)["cost"]

    assert relaxed() == pytest.approx(optimal["lower_bound"])
    assert relaxed("--form", "published") < relaxed() < relaxed("--max-load", 0.5)


def test_a_missing_solver_is_named(cdn):
    command = ["program", EXAMPLE, *overrides(SMALL), "--solve", "integer"]
    assert "coinor-cbc" in cdn(*command, status=1, env={**os.environ, "PATH": ""}).stderr


def test_mean_hops_match_the_expected_cost_within_sampling_error(cdn):
    settings = {**SMALL, "placement.policies": ["igreedy"], "workload.requests": 1000}
    results = cdn.run(EXAMPLE, settings)
    hops = results.column("SELECT hops FROM requests WHERE outcome = 'ok'")
    assert len(hops) == 1000
    error = statistics.stdev(hops) / len(hops) ** 0.5
    assert statistics.mean(hops) == pytest.approx(results.runs[0]["cost"], abs=4 * error)


@pytest.mark.parametrize("scenario", [EXAMPLE, CLUSTERS], ids=["tree", "clusters"])
@pytest.mark.parametrize("peering", [False, True], ids=["alone", "peering"])
def test_packets_travel_the_very_distance_computed_for_them(cdn, scenario, peering):
    settings = {**(SMALL if scenario == EXAMPLE else {}), **(PEERING if peering else {})}
    settings.setdefault("placement.policies", ["optimal"])
    settings.update({"placement.demand": "measured", "workload.requests": 200})
    results = cdn.run(scenario, settings)
    assert results.value("SELECT avg(hops) FROM requests") == pytest.approx(results.runs[0]["cost"])
    for store in results.query("SELECT * FROM stores"):
        served = results.value("SELECT avg(served_by = ?) FROM requests", store["node"])
        assert served == pytest.approx(store["load"])
    from_siblings = results.value(
        """SELECT count(*) FROM requests, stores first, stores server
           WHERE first.node = first_surrogate AND server.node = served_by
           AND first.parent = server.parent AND first.node <> server.node"""
    )
    assert (from_siblings > 0) == peering


def test_pull_caches_take_the_dimensioned_sizes(cdn):
    settings = {**SMALL, "cdn.outsourcing": "uncooperative-pull", "workload.requests": 250}
    results = cdn.run(EXAMPLE, {**settings, "placement.policies": ["igreedy"]})
    assert results.value("SELECT sum(storage_bytes) FROM stores") == 60_000
    assert results.value("SELECT count(*) FROM placements") == 0
    # igreedy leaves the root nothing, where an equal share would let it answer.
    sized = results.column("SELECT node FROM stores WHERE storage_bytes > 0")
    assert sorted(sized) == [f"surrogate:{index}" for index in range(1, 7)]
    assert set(results.column("SELECT served_by FROM requests")) == {"origin:0", *sized}
