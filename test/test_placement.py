# SPDX-License-Identifier: GPL-2.0-only
"""Communities and replication from the command line, and their cost against packet runs."""

import itertools
import math
import statistics

import pytest
from conftest import EXAMPLES, overrides

EXAMPLE = EXAMPLES / "replication.toml"
SMALL = """
topology = { model = "waxman", routers = 40 }
site = { model = "rmat", pages = 200, links = 900, communities = 8, sizes = "uniform", \
min_size = 500, max_size = 3000 }
workload = { model = "zipf", requests = 300 }
cdn = { surrogates = 5, origins = 2, client_groups = 9, capacity = "10%" }
"""
C3I_FAMILY = ["c3i-pr", "c3i-hot", "randcl-pr", "randcl-hot", "top-pr", "top-hot", "none"]
REPLICATION = ["random", "popularity", "greedy-single", "greedy-global", "peer-pairs", "marginal"]


def hops(results, policy):
    sql = "SELECT hops FROM requests JOIN runs ON runs.id = run_id WHERE policy = ? AND NOT warm_up"
    return results.column(sql, policy)


def test_communities_are_named_by_the_files_own_ids(cdn):
    cliques = [[f"/{name}/{page}" for page in range(8)] for name in "ab"]
    links = [pair for clique in cliques for pair in itertools.combinations(clique, 2)]
    lines = [f"{source} {target}\n" for source, target in [*links, ("/a/0", "/b/0")]]
    found = cdn.json("communities", cdn.write("site.txt", "".join(lines)))
    assert sorted(sorted(community["pages"]) for community in found["communities"]) == cliques
    assert [community["cohesion"] for community in found["communities"]] == [1 / 28] * 2
    assert found["unassigned"] == []


def test_the_communities_of_a_real_crawl_satisfy_definition_1(cdn, data):
    path = data / "site" / "hollins.dat"
    neighbours = {page: set() for page in range(1, 6013)}
    for line in path.read_text().splitlines()[6013:]:
        source, target = map(int, line.split())
        neighbours[source].add(target)
        neighbours[target].add(source)
    found = cdn.json("communities", path)
    assert len(found["communities"]) > 20
    for community in found["communities"]:
        pages = set(community["pages"])
        inside = sum(len(neighbours[page] & pages) for page in pages)
        outside = sum(len(neighbours[page] - pages) for page in pages)
        assert inside > outside
        assert community["cohesion"] == pytest.approx(outside / (inside / 2))
    assigned = {page for community in found["communities"] for page in community["pages"]}
    assert set(found["unassigned"]) == set(neighbours) - assigned


def test_cooperation_gives_the_papers_gain(cdn):
    result = cdn.json("cooperation")
    assert result["best_gain"] == pytest.approx(0.2755, abs=5e-5)
    assert result["best_gain"] == max(row["gain"] for row in result["gains"])
    assert "--capacity" in cdn.refuses("cooperation", "--objects", 10, "--capacity", 11)


def test_marginal_is_near_the_bound_on_the_papers_graph(cdn, data):
    results = cdn.place(EXAMPLE, {"topology.file": data / "topology" / "as19990111.txt"})
    costs = [run["cost"] for run in results.runs]
    assert costs == sorted(costs, reverse=True)
    marginal = results["marginal"]
    assert marginal["lower_bound"] <= marginal["cost"] <= 1.02 * marginal["lower_bound"]
    assert marginal["cost"] <= 0.85 * results["greedy-global"]["cost"]
    # An independent implementation's figures, on other draws of the sizes and origins.
    for run, relative in zip(results.runs, [0.735, 0.719, 0.713, 0.671, 0.517]):
        assert run["cost"] / run["baseline_cost"] == pytest.approx(relative, abs=0.02)


def test_every_policy_lies_between_the_bound_and_no_replication(cdn):
    settings = {"placement.policies": C3I_FAMILY + REPLICATION, "cdn.client_sites": "surrogates"}
    results = cdn.place(SMALL.replace("client_groups = 9, ", ""), settings)
    for run in results.runs:
        assert 0 < run["lower_bound"] <= run["cost"] <= run["baseline_cost"]
        assert run["gap"] == pytest.approx(run["cost"] / run["lower_bound"] - 1)
    assert results["none"]["cost"] == results["none"]["baseline_cost"]
    assert results["top-pr"]["replica_factor"] == 1 > results["c3i-pr"]["replica_factor"]


@pytest.mark.parametrize(
    "settings",
    [
        {"placement.policies": ["c3i-pr", "marginal", "none"]},
        {"cdn.outsourcing": "uncooperative-push", "workload.warm_up": "30%"},
        {"cdn.redirect_to": "hash", "cdn.redirection": "http"},
        {"placement.demand": "earlier", "cdn.capacity": ["1%", "20%", "30kB", "0", "5%"]},
    ],
    ids=["cooperative", "uncooperative", "hashed", "earlier"],
)
def test_packets_travel_the_computed_cost_of_their_requests(cdn, settings):
    results = cdn.run(SMALL, {"placement.policies": ["marginal"], **settings})
    for run in results.runs:
        assert statistics.mean(hops(results, run["policy"])) == pytest.approx(run["cost"])


@pytest.mark.parametrize("redirect_to", ["nearest", "random"])
def test_packets_travel_the_expected_cost_within_sampling_error(cdn, redirect_to):
    settings = {
        "topology.routers": 20,
        "site.pages": 200,
        "site.max_size": 1000,
        "workload.requests": 1500,
        "cdn.redirect_to": redirect_to,
        "placement.policies": ["greedy-global"],
    }
    results = cdn.run(EXAMPLE, settings)
    measured = hops(results, "greedy-global")
    error = statistics.stdev(measured) / math.sqrt(len(measured))
    run = results["greedy-global"]
    assert statistics.mean(measured) == pytest.approx(run["cost"], abs=4 * error)
    assert run["baseline_cost"] != pytest.approx(run["cost"], abs=8 * error)


def test_learning_from_an_earlier_period_costs_more_than_foresight(cdn):
    foresight, earlier = (
        cdn.place(SMALL, {"placement.policies": ["marginal"], "placement.demand": demand}).runs[0]
        for demand in ("measured", "earlier")
    )
    assert earlier["baseline_cost"] == foresight["baseline_cost"]
    assert earlier["lower_bound"] == foresight["lower_bound"]
    assert earlier["cost"] > foresight["cost"]


def test_distance_can_be_delay(cdn):
    cdn.write("links.csv", "from,to,delay\nclient,near,1ms\nnear,origin,20ms\n")
    scenario = """
    topology.file = "links.csv"
    cdn = { surrogate_sites = ["near"], origin_sites = ["origin"], client_sites = ["client"] }
    site = { model = "catalogue", pages = 10 }
    placement = { distance = "delay", policies = ["top-hot"] }
    """
    (run,) = cdn.place(scenario, {"cdn.capacity": "100%"}).runs
    assert (run["cost"], run["baseline_cost"]) == pytest.approx((0.001, 0.021))


def test_a_saved_placement_runs_again(cdn):
    saved = cdn.place(SMALL, {"placement.policies": ["c3i-hot"]})
    (path,) = saved.folder.rglob("placement*.csv")
    settings = {"placement.policies": ["file"], "placement.file": path}
    loaded = cdn.run(SMALL, settings)
    assert loaded.copies() == saved.copies() != []
    assert statistics.mean(hops(loaded, "file")) == pytest.approx(saved.runs[0]["cost"])


@pytest.mark.parametrize(
    "settings, message",
    [
        ({"placement.policies": "file"}, "needs placement.file"),
        ({"placement.policies": "file", "placement.file": "p.csv"}, "p.csv:3: unknown node"),
        (
            {"placement.policies": "file[Path=p.csv]", "cdn.capacity": 1},
            "p.csv:2: this row overfills",
        ),
        ({"placement.policies": "marginl"}, "did you mean 'marginal'"),
        ({"cdn.capacity": "1%,2%"}, "2 values for 5 surrogates"),
    ],
)
def test_bad_placements_are_refused(cdn, settings, message):
    cdn.write("p.csv", "node,object\nsurrogate:0,/page/0\nsurrogate:5,/page/0\n")
    assert message in cdn.refuses("place", cdn.write("small.toml", SMALL), *overrides(settings))


def test_a_bound_that_is_left_out_is_null(cdn):
    (run,) = cdn.place(SMALL, {"placement.bound": "never"}).runs
    assert run["lower_bound"] is None and run["cost"] > 0
