# SPDX-License-Identifier: GPL-2.0-only
"""The comparison of C3i with its rivals, from the command line and from C++."""

import pytest
from conftest import EXAMPLES

QUICKSTART = EXAMPLES / "quickstart.toml"
TCP_VARIANT = "ns3.ns3::TcpL4Protocol::SocketType"
POLICIES = ["c3i-pr", "c3i-hot", "randcl-pr", "randcl-hot", "top-pr", "top-hot", "none"]


@pytest.mark.parametrize("topology", ["ts600-0.gb", "brite-topdown.brite"])
def test_every_policy_completes_the_same_requests_on_real_files(cdn, data, topology):
    files = {"topology.file": data / "topology" / topology, "site.file": data / "site/hollins.dat"}
    results = cdn.run(QUICKSTART, {**files, "workload.requests": 300})
    assert [run["policy"] for run in results.runs] == POLICIES
    assert all(run["completed"] == 300 and run["failed"] == 0 for run in results.runs)
    distinct = "SELECT count(*) FROM (SELECT DISTINCT id, client, object, issued_ns FROM requests)"
    assert results.value(distinct) == 300
    whole = results.value("SELECT sum(bytes) FROM responses WHERE policy = 'none'")
    assert results["none"]["origin_bytes"] == whole


@pytest.mark.parametrize(
    "settings",
    [
        {"cdn.outsourcing": "cooperative-push"},
        {"cdn.outsourcing": "uncooperative-push"},
        {"cdn.redirection": "http", "cdn.redirect_to": "hash", "cdn.origins": 3},
        {"cdn.loading": "network", "cdn.surrogates": 3, "site.pages": 300},
    ],
    ids=str,
)
def test_packets_travel_exactly_the_distance_of_the_cost(cdn, settings):
    few = {"workload.requests": 500, "cdn.capacity": "3%", "placement.policies": ["c3i-hot"]}
    results = cdn.run(QUICKSTART, {**few, **settings})
    assert results.value("SELECT avg(hops) FROM requests") == pytest.approx(results.runs[0]["cost"])
    hits = results.column("SELECT id FROM requests WHERE hit ORDER BY id")
    placed = results.column(
        "SELECT id FROM requests JOIN placements USING (object) "
        "WHERE node = first_surrogate ORDER BY id"
    )
    assert hits == placed and 0 < len(hits) < 500


def test_loading_over_the_network_costs_the_placed_bytes_and_comes_first(cdn):
    settings = {"site.pages": 200, "site.sizes": "fixed", "site.size": 3000, "cdn.surrogates": 3}
    settings |= {"workload.requests": 50, "placement.policies": ["top-pr"]}
    results = cdn.run(QUICKSTART, {**settings, "cdn.loading": "network"})
    (run,) = results.runs
    assert run["load_bytes"] == 3 * 40 * 3000
    assert 0 < run["workload_start_s"] < results.value("SELECT min(issued_ns) / 1e9 FROM requests")


def test_no_surrogates_is_the_policy_none(cdn):
    few = {"workload.requests": 50, "site.pages": 200, "cdn.origins": 2}
    without = {"cdn.surrogates": 0, "placement.policies": "c3i-pr"}
    (alone,) = cdn.run(QUICKSTART, {**few, **without}).runs
    (bypassed,) = cdn.run(QUICKSTART, {**few, "placement.policies": "none"}).runs
    for metric in ("cost", "mean_response_s", "origin_bytes"):
        assert alone[metric] == pytest.approx(bypassed[metric])


def test_bbr_finishes_a_transfer_that_stalls_on_old_versions_and_warns_there(cdn):
    settings = {"seed": 2, "site.sizes": "fixed", "site.size": "4MB", "workload.requests": 2}
    settings |= {"cdn.capacity": 0, "placement.policies": "top-hot", "client.drain_time": 20}
    results = cdn.run(QUICKSTART, {**settings, TCP_VARIANT: "ns3::TcpBbr"})
    assert results.runs[0]["completed"] == 2
    version = results.value("SELECT ns3_version FROM runs")
    is_old = version in ("3.37", "3.38", "3.39", "3.40")
    warnings = results.value("SELECT count(*) FROM warnings WHERE message LIKE '%BBR%'")
    assert warnings == (2 if is_old else 0)


def test_a_tcp_variant_of_another_kind_is_refused(cdn):
    assert "not a kind of" in cdn.refuses("run", QUICKSTART, "--set", f"{TCP_VARIANT}=ns3::Node")
