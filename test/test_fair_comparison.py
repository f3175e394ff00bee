# SPDX-License-Identifier: GPL-2.0-only
"""Placement without foresight, its objectives, and what a verdict may claim."""

import math
import statistics

import pytest
from conftest import EXAMPLES

SMALL = """
topology = { model = "waxman", routers = 40, link_delay = "5ms" }
site = { pages = 300, communities = 6, size = "10kB" }
workload = { requests = 300 }
cdn = { surrogates = 5, client_groups = 9, capacity = "10%" }
"""
NETWORK = 'topology = { model = "waxman", routers = 40 }\ncdn = { surrogates = 4 }\n'
BLIND = ["c3i-pr", "randcl-pr", "top-pr", "random"]
LEARNING = ["marginal", "c3i-hot", "top-hot", "popularity", "greedy-global"]


def write_log(cdn, name, pages):
    rows = (f"{1e9 + n},10.{n % 7}.0.1,/page/{page},1000\n" for n, page in enumerate(pages))
    return cdn.write(name, "time,client,url,size\n" + "".join(rows))


def test_the_held_out_cost_is_that_of_learning_from_an_earlier_period(cdn):
    keys = {"placement.policies": ["popularity", "marginal", "c3i-pr"], "placement.bound": "never"}
    seen = cdn.place(SMALL, keys)
    fair = cdn.place(SMALL, {**keys, "placement.demand": "earlier"})
    for ours, theirs in zip(seen.runs, fair.runs):
        assert ours["held_out_cost"] == theirs["cost"] == theirs["held_out_cost"]
        assert ours["foresight"] == (ours["policy"] != "c3i-pr") == (ours["cost"] < theirs["cost"])
    assert seen["marginal"]["storage_used"] <= fair["marginal"]["storage_used"] <= 1
    assert "marginal saw the very requests" in seen.printed["verdict"]
    assert "lowest held-out cost" in seen.printed["verdict"]
    assert "saw the very" not in fair.printed["verdict"]
    unchecked = cdn.place(SMALL, {**keys, "placement.held_out": False})
    assert unchecked["marginal"]["held_out_cost"] is None
    assert "may lose on another period" in unchecked.printed["verdict"]


def test_a_verdict_names_the_policy_that_wins_without_foresight(cdn):
    keys = {"placement.policies": ["greedy-global", "c3i-pr"], "placement.bound": "never"}
    verdict = cdn.place(EXAMPLES / "quickstart.toml", {**keys, "placement.demand": "measured"})
    assert verdict.printed["verdict"].startswith("greedy-global has the lowest cost")
    assert "and c3i-pr has the lowest" in verdict.printed["verdict"]


def test_no_placement_without_foresight_follows_the_measured_requests(cdn):
    cdn("generate", "site", "--pages", 120, "--communities", 4, "--out", "site.gml")
    earlier = [n * n % 31 for n in range(100)]
    keys = {"site.file": "site.gml", "placement.bound": "never"}
    for demand, policies in (("measured", BLIND), ("earlier", BLIND + LEARNING)):
        keys.update({"placement.demand": demand, "placement.policies": policies})
        first, second = (
            cdn.place(NETWORK, {**keys, "workload.file": write_log(cdn, "a.csv", earlier + later)})
            for later in ([40 + n % 20 for n in range(100)], [119 - n % 50 for n in range(100)])
        )
        assert first.copies() == second.copies() != []
        assert first["top-pr"]["cost"] != second["top-pr"]["cost"]
    notes = " ".join(first.printed["notes"])
    assert "split at 2001-09-09T01:48:20" in notes and "replaying 100 of" in notes
    assert "84 pages have no known size and get the median of the others, 1 kB" in notes


def test_the_order_of_the_measured_requests_breaks_no_tie(cdn):
    keys = {"placement.demand": "earlier", "placement.policies": ["top-hot", "marginal", "random"]}
    first, second = (
        cdn.place(NETWORK, {**keys, "workload.file": write_log(cdn, "log.csv", [0] * 50 + later)})
        for later in (list(range(1, 51)), list(range(50, 0, -1)))
    )
    assert first.copies() == second.copies() != []


def test_a_catalogue_gives_the_sizes_of_pages_that_a_log_lacks(cdn):
    keys = {
        "site.file": cdn.write("site.txt", "/page/1 /page/2\n/page/3 /page/2\n"),
        "site.catalogue": cdn.write("sizes.csv", "url,size\n/page/2,3000\n/page/3,4000\n"),
        "workload.file": write_log(cdn, "log.csv", [1, 1, 1, 1]),
        "cdn.capacity": "3500",
        "placement.policies": "top-pr",
    }
    results = cdn.place(NETWORK, keys)
    assert {copy["object"] for copy in results.copies()} == {"/page/2"}
    assert results["top-pr"]["storage_used"] == pytest.approx(3000 / 3500)


def test_marginal_leads_on_a_real_log_that_it_has_not_seen(cdn, data):
    keys = {
        "workload.file": data / "log" / "nasa-aug95.log",
        "workload.requests": 1000,
        "placement.demand": "earlier",
        "placement.policies": ["marginal", "random", "top-hot", "greedy-global"],
        "placement.bound": "never",
    }
    assert cdn.place(NETWORK, keys).printed["winners"][0]["best"] == "marginal"


def test_traffic_is_the_bytes_times_the_hops_of_a_run(cdn):
    keys = {"placement.policies": "marginal", "placement.objective": "traffic"}
    results = cdn.run(SMALL, keys)
    assert results["marginal"]["cost_unit"] == "byte-hops"
    carried = "SELECT avg(bytes * hops) FROM requests"
    assert results["marginal"]["cost"] == pytest.approx(results.value(carried))
    by_hops = cdn.run(SMALL, {"placement.policies": "marginal"})
    assert results.value(carried) < by_hops.value(carried)


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"surrogate.keep_alive": False, "cdn.redirection": "http"},
        {"topology.client_access_rate": "10Mbps", "topology.client_access_delay": "10ms"},
    ],
)
def test_the_predicted_time_is_near_that_of_packets(cdn, keys):
    timed = {"placement.policies": ["marginal", "none"], "placement.objective": "time"}
    for run in cdn.run(SMALL, {**timed, **keys}).runs:
        assert run["cost"] == pytest.approx(run["mean_response_s"], rel=0.1)


# Stores are far from each other and near their clients, so a miss is most of the time.
FAR = {
    "placement.policies": "marginal",
    "placement.objective": "time",
    "placement.demand": "expected",
    "fidelity.level": "flow",
    "cdn.client_sites": "surrogates",
    "cdn.client_groups": 5,
    "cdn.redirection": "ideal",
    "workload.model": "zipf",
    "workload.requests": 4000,
    "workload.rate": 10,
    "site.sizes": "fixed",
}


@pytest.mark.parametrize(
    "usual, keys",
    [
        ({}, {"updates.lifetime": "1min"}),
        ({}, {"updates.lifetime": "1min", "hierarchy.shape": "clusters"}),
        ({}, {"cdn.freshness": "max-age", "cdn.max_age": "20s"}),
        ({}, {"workload.rate": 0.05}),
        ({"site.size": "60kB"}, {"tcp.profile": "linux"}),
        ({"client.keep_alive": True, "cdn.client_sites": "random"}, {"workload.rate": 0.05}),
        ({"surrogate.keep_alive": False}, {"ns3.ns3::TcpSocket::InitialCwnd": 2}),
        ({}, {"ns3.ns3::cdn::CdnApplication::PoolTimeout": "100ms"}),
    ],
)
def test_the_predicted_time_follows_what_slows_a_run(cdn, usual, keys):
    (before,), (after,) = (cdn.run(SMALL, {**FAR, **usual, **more}).runs for more in ({}, keys))
    assert after["mean_response_s"] > 1.2 * before["mean_response_s"]
    for run in before, after:
        assert run["cost"] == pytest.approx(run["mean_response_s"], rel=0.1)


@pytest.mark.parametrize(
    "keys", [{}, {"hierarchy.shape": "clusters"}, {"placement.demand": "earlier"}]
)
def test_uncacheable_requests_cost_the_whole_way_and_are_no_demand(cdn, keys):
    asked = [("cart", "BYPASS")] * 3 + [("logo", "MISS")] * 2 + [("logo", "BYPASS"), ("a", "MISS")]
    rows = (
        f"{n},10.{n % 5}.0.1,/{page},200,1000,{mark}\n" for n, (page, mark) in enumerate(asked * 20)
    )
    log = cdn.write("log.csv", "time,client,url,status,size,cache_status\n" + "".join(rows))
    keys = {
        **keys,
        "workload.file": log,
        "cdn.capacity": "1kB",
        "placement.policies": ["top-hot", "marginal", "none"],
    }
    results = cdn.run(NETWORK, {**keys, "output.metrics": "mean_hops", "fidelity.level": "flow"})
    assert "/cart" not in results.column("SELECT object FROM placements")
    assert "/logo" in results.column("SELECT object FROM placements")
    for run in results.runs:
        assert run["cost"] == pytest.approx(run["mean_hops"])
    assert 0 <= cdn.place(NETWORK, keys)["marginal"]["gap"] < 0.05


def test_time_does_not_go_by_hops(cdn):
    keys = "--set", "placement.objective=time", "--set", "placement.distance=hops"
    assert "goes by delay" in cdn.refuses("place", cdn.write("s.toml", SMALL), *keys)


def test_intervals_of_differences_widen_with_the_number_of_policies(cdn):
    policies = ["marginal", "top-hot", "top-pr", "random", "popularity", "none"]
    keys = {"placement.policies": policies, "sweep.mode": "place", "sweep.replications": 3}
    results = cdn.study("sweep", SMALL, {**keys, "placement.bound": "never"})
    row = results.printed["differences"][0]
    ours, best = (
        [run["cost"] for run in results.runs if run["policy"] == row[role]]
        for role in ("policy", "best")
    )
    error = statistics.stdev(a - b for a, b in zip(ours, best)) / math.sqrt(3)
    # Student's quantile for 2 degrees of freedom at 1 - 0.025 / 5
    assert row["high"] - row["mean"] == pytest.approx(9.925 * error, rel=1e-3)
    assert "corrected for 6 policies" in results.printed["verdict"]


def test_communities_pay_where_tastes_follow_them(cdn):
    keys = {
        "placement.policies": ["c3i-hot", "randcl-hot"],
        "placement.demand": "expected",
        "placement.bound": "never",
        "cdn.client_sites": "surrogates",
        "cdn.client_groups": 5,
        "cdn.capacity": "20%",
    }
    common, home = (
        cdn.place(SMALL, {**keys, "workload.home_community": share}) for share in (0, "90%")
    )
    assert common["c3i-hot"]["cost"] > 0.85 * common["randcl-hot"]["cost"]
    assert home["c3i-hot"]["cost"] < 0.7 * home["randcl-hot"]["cost"]


def test_communities_from_a_file_are_scored_and_placed(cdn):
    cdn("generate", "site", "--pages", 60, "--communities", 3, "--out", "site.gml")
    cdn.write("one.csv", "page,community\n" + "".join(f"{page},all\n" for page in range(60)))
    assert cdn.json("communities", "site.gml", "--load", "one.csv")["f1"] == pytest.approx(0.5)
    keys = {"site.file": "site.gml", "placement.communities": "one.csv"}
    (run,) = cdn.place(NETWORK, {**keys, "placement.policies": "c3i-pr"}).runs
    assert run["communities"] == 1
    cdn.write("one.csv", "page,community\n0,a\n60,a\n")
    assert "one.csv:3" in cdn.refuses("communities", "site.gml", "--load", "one.csv")


def test_a_cache_reports_how_full_it_ends(cdn):
    keys = {"cdn.outsourcing": "uncooperative-pull", "cdn.capacity": "1MB", "cdn.surrogates": 1}
    results = cdn.run(SMALL, {**keys, "workload.requests": 20})
    fetched = results.value("SELECT sum(bytes) FROM (SELECT DISTINCT object, bytes FROM requests)")
    assert results["none"]["storage_used"] == pytest.approx(fetched / 1e6)
