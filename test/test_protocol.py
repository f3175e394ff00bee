# SPDX-License-Identifier: GPL-2.0-only
"""Failures and revalidation in whole scenarios, and the choice of a TCP profile."""

import pytest
from conftest import ROOT, overrides

CASES = ROOT / "test" / "cases" / "protocol"

# A direct link of one hop, and a way round it of two.
LINKS = "from,to,delay,rate\na,b,20ms,100Mbps\na,c,20ms,100Mbps\nc,b,20ms,100Mbps\n"
DIRECT = """
topology.file = "links.csv"
site = { model = "catalogue", pages = 1, sizes = "fixed", size = "50kB" }
workload = { model = "zipf", requests = 40, rate = 2 }
cdn = { surrogates = 0, origin_sites = ["a"], client_sites = ["b"] }
"""


@pytest.fixture
def direct(cdn):
    cdn.write("links.csv", LINKS)
    return lambda settings=None, event="": cdn.run(DIRECT + event, settings)


def of(policy):
    return f"run_id = (SELECT id FROM runs WHERE policy = '{policy}')"


def test_a_short_outage_of_the_origin_costs_kept_connections_little(cdn):
    results = cdn.run(CASES / "origin-blip.toml", {"workload.requests": 1400, "site.size": 500})
    usual = results["noevent"]["mean_response_s"]
    assert results["keep"]["mean_response_s"] == pytest.approx(usual, rel=0.1)
    assert results.value("SELECT max(response_s) FROM responses WHERE policy = 'keep'") < 2


def test_an_invalidation_reaches_a_surrogate_that_has_restarted(cdn):
    results = cdn.run(CASES / "late-invalidation.toml")
    assert results.runs[0]["completed"] == 7 and results.runs[0]["stale_ratio"] == 0
    assert results.value("SELECT sum(undelivered) FROM servers") == 0


@pytest.mark.parametrize("timeout", [3, 10])
def test_no_miss_waits_for_a_sibling_once_it_counts_as_dead(cdn, timeout):
    settings = {"workload.requests": 400, "cache.dead_peer_timeout": timeout}
    results = cdn.run(CASES / "dead-sibling.toml", settings)
    waited = "FROM responses WHERE policy = 'peer' AND response_s > 1 AND issued_s > 9"
    # It fails at 5 s, and each sibling counts from its own first unanswered query.
    last = results.value(f"SELECT coalesce(max(issued_s), 9) {waited}")
    assert 5 + timeout - 2 < last < 5 + timeout + 4


def test_a_hierarchy_does_not_multiply_revalidations(cdn):
    results = cdn.run(CASES / "short-max-age.toml", {"workload.requests": 800})
    for name, max_age in [("flat", 1), ("tree", 1), ("coop", 1), ("flat2", 2), ("tree2", 2)]:
        run = results[name]
        most = results.value(f"SELECT max(revalidations) FROM servers WHERE {of(name)}")
        # A copy that a child is given lasts a second or more, as Age is in whole seconds.
        assert 0 < most <= 3 * run["duration_s"] / (1 if name == "tree2" else max_age)
        marked = results.value(f"SELECT avg(revalidated) FROM requests WHERE {of(name)}")
        assert run["revalidated_hit_ratio"] == pytest.approx(marked) and marked > 0
        assert run["fresh_hit_ratio"] + marked == pytest.approx(run["hit_ratio"])


def test_a_parent_without_a_store_passes_revalidations_on(cdn):
    results = cdn.run(CASES / "storeless-parent.toml", {"site.size": "5kB"})
    flat, tree = results.column(
        "SELECT revalidations FROM servers WHERE node = 'surrogate:1' ORDER BY run_id"
    )
    assert flat > 50 and tree == pytest.approx(flat, rel=0.1)


@pytest.mark.parametrize("again", [5.02, 6])
def test_a_copy_that_came_through_a_parent_without_a_cache_is_invalidated(cdn, again):
    scenario = """
    topology.file = "links.csv"
    workload = { file = "log.csv", spread = false }
    updates.file = "changes.csv"
    hierarchy.file = "parents.csv"
    placement = { policies = ["file"], file = "placed.csv" }
    [cdn]
    origin_sites = ["o"]
    surrogate_sites = ["a", "b", "p"]
    client_sites = ["a", "b"]
    capacity = "100%"
    redirection = "ideal"
    """
    cdn.write("links.csv", "from,to,delay\no,p,50ms\np,a,1ms\np,b,1ms\n")
    cdn.write("parents.csv", "node,parent\na,p\nb,p\n")
    cdn.write("placed.csv", "node,object\nsurrogate:0,/x\n")
    cdn.write("changes.csv", "time,url\n1,/x\n10,/x\n")
    # After the first change a needs its copy again, while or after p fetches the object for b.
    requests = [(0, 0), (5, 1), (again, 0), (20, 0)]
    lines = "".join(f"{time},{client},/x,1000\n" for time, client in requests)
    cdn.write("log.csv", "time,client,url,size\n" + lines)
    rows = cdn.run(scenario).query("SELECT first_surrogate, stale FROM requests ORDER BY id")
    assert rows == [{"first_surrogate": f"surrogate:{site}", "stale": 0} for _, site in requests]


def test_hops_follow_the_detour_while_a_link_is_down(direct):
    event = '[[events]]\ntype = "link-down"\nlink = ["a", "b"]\nat = 5\nduration = 5\n'
    results = direct({"topology.convergence_delay": 0}, event)
    hops = "SELECT DISTINCT hops FROM requests WHERE first_byte_ns / 1e9 {} BETWEEN 5 AND 10"
    assert results.column(hops.format("")) == [2] and results.column(hops.format("NOT")) == [1]


@pytest.mark.parametrize("profile", ["ns3", "linux"])
def test_the_ns3_profile_warns_of_what_linux_would_do_otherwise(direct, profile):
    def warnings(settings, event=""):
        messages = direct({"tcp.profile": profile, **settings}, event).printed["warnings"]
        return [word for word in ("time-outs", "idle") if word in str(messages)]

    loss = '[[events]]\ntype = "link-loss"\nlink = ["a", "b"]\nloss = "5%"\n'
    assert warnings({}) == warnings({"client.keep_alive": True, "site.size": "5kB"}) == []
    assert warnings({}, loss) == (["time-outs"] if profile == "ns3" else [])
    assert warnings({"client.keep_alive": True}) == (["idle"] if profile == "ns3" else [])


def test_an_attribute_under_ns3_wins_over_the_profile(direct):
    usual, wide = (
        direct({"tcp.profile": "linux", **more}).runs[0]["median_response_s"]
        for more in ({}, {"ns3.ns3::TcpSocket::InitialCwnd": 40})
    )
    assert usual - wide == pytest.approx(2 * 0.04, abs=0.005)


@pytest.mark.parametrize(
    "settings, cause",
    [
        ({"origin.slow_start_after_idle": True}, "needs tcp.profile"),
        ({"tcp.profile": "linux", "ns3.ns3::TcpCubic::Beta": 0.5}, "a CUBIC of its own"),
    ],
)
def test_a_setting_that_the_profile_would_ignore_is_refused(cdn, settings, cause):
    assert cause in cdn.refuses("run", CASES / "origin-blip.toml", *overrides(settings))
