# SPDX-License-Identifier: GPL-2.0-only
"""Users' connections, pages, browser caches and TLS, counted in round trips on a fast link."""

import collections
import math

import pytest
from conftest import needs
from test_pcap import packets

LEVELS = pytest.mark.parametrize("level", ["packet", "flow"])
ROUND_TRIP = 0.1

NETWORK = """
[topology]
file = "net.csv"
client_access_delay = 0
server_access_delay = 0
[cdn]
origin_sites = ["origin"]
client_sites = ["client"]
redirection = "ideal"
"""
DIRECT = NETWORK + "surrogates = 0\n"
CACHED = NETWORK + 'surrogate_sites = ["edge"]\noutsourcing = "uncooperative-pull"\n'
CACHED += 'capacity = "1MB"\n'
PAGES = {
    "site.pages": 60,
    "site.sizes": "fixed",
    "site.size": "1kB",
    "site.embedded": 12,
    "site.embedded_size": "1kB",
    "workload.requests": 40,
    "workload.rate": 0.1,
}


@pytest.fixture(autouse=True)
def network(cdn):
    cdn.write("net.csv", "from,to,delay,rate\nclient,edge,25ms,1Gbps\nedge,origin,25ms,1Gbps\n")


def replay(cdn, scenario, lines, settings):
    """A line is a time, a client and a URL, whose object has 1,000 bytes."""
    rows = "".join(f"{time},10.0.0.{client},{url},1000\n" for time, client, url in lines)
    cdn.write("log.csv", "time,client,url,size\n" + rows)
    return cdn.run(scenario, {"workload.file": "log.csv", "workload.spread": False, **settings})


def round_trips(results):
    times = results.column("SELECT (finished_ns - issued_ns) / 1e9 FROM requests ORDER BY id")
    return pytest.approx([time / ROUND_TRIP for time in times], abs=0.02)


@LEVELS
def test_a_logs_client_keeps_its_own_connections_until_they_time_out(cdn, level):
    lines = [(0, 1, "/a"), (1, 2, "/a"), (2, 1, "/a"), (6, 1, "/a"), (7, 2, "/a")]
    settings = {"client.users": True, "client.idle_timeout": "5s", "fidelity.level": level}
    results = replay(cdn, DIRECT, lines, settings)
    assert round_trips(results) == [2, 2, 1, 1, 2]
    assert results.column("SELECT user FROM requests ORDER BY id") == [0, 1, 0, 0, 1]
    assert results.runs[0]["open_sockets"] == 0


@LEVELS
def test_requests_beyond_the_limit_wait_their_turn(cdn, level):
    lines = [(0, 1, f"/{n}") for n in range(5)] + [(0, 2, "/0")]
    results = replay(cdn, DIRECT, lines, {"client.connections": 2, "fidelity.level": level})
    assert round_trips(results) == [2, 2, 3, 3, 4, 2]


@LEVELS
@pytest.mark.parametrize("connections", [1, 6, 12])
def test_a_page_loads_in_the_round_trips_that_its_connections_allow(cdn, level, connections):
    settings = {"workload.model": "zipf", "workload.requests": 5, "fidelity.level": level}
    results = cdn.run(DIRECT, {**PAGES, **settings, "client.connections": connections})
    # The page's own connection is open, and so carries one object more than the new ones.
    expected = (2 + 1 + math.ceil(11 / connections)) * ROUND_TRIP
    (run,) = results.runs
    assert (run["pages"], run["requests"], run["failed_pages"]) == (5, 65, 0)
    assert run["mean_page_load_s"] == pytest.approx(expected, rel=0.01)
    loads = results.column("SELECT page_load_s FROM page_loads WHERE objects = 13")
    assert sum(loads) / 5 == pytest.approx(run["mean_page_load_s"])


def test_a_surfers_browser_cache_answers_exactly_what_that_surfer_has_had(cdn):
    settings = {"client.browser_cache": "1MB", "fidelity.level": "flow", "workload.requests": 300}
    results = cdn.run(CACHED, {**PAGES, **settings, "client.browser_max_age": "9d"})
    arrived, wrong = collections.defaultdict(lambda: math.inf), 0
    rows = results.query("SELECT * FROM requests ORDER BY issued_ns")
    for row in rows:
        key = row["user"], row["object"]
        wrong += (arrived[key] <= row["issued_ns"]) != (row["outcome"] == "browser-cache")
        arrived[key] = min(arrived[key], row["finished_ns"])
    (run,) = results.runs
    assert wrong == 0 and run["availability"] == 1
    assert run["browser_hit_ratio"] == pytest.approx(1 - run["requests"] / len(rows))
    assert run["browser_hit_ratio"] > 0.2
    reached = results.value("SELECT requests FROM servers WHERE node = 'surrogate:0'")
    assert reached == run["requests"]


def test_a_browser_revalidates_an_expired_copy_and_evicts_the_least_recently_used(cdn):
    cdn.write("changes.csv", "time,url\n25,/a\n")
    times = [(0, "/a"), (1, "/b"), (2, "/a"), (3, "/c"), (4, "/b"), (5, "/a")]
    times += [(20, "/a"), (26, "/a"), (40, "/a")]
    settings = {"client.browser_cache": "2kB", "client.browser_max_age": "10s"}
    settings["updates.file"] = "changes.csv"
    results = replay(cdn, DIRECT, [(time, 1, url) for time, url in times], settings)
    rows = results.query("SELECT outcome, bytes, stale FROM requests ORDER BY id")
    full, confirmed = ("ok", 1000, 0), ("ok", 0, 0)
    local, stale = ("browser-cache", 0, 0), ("browser-cache", 0, 1)
    expected = [full, full, local, full, full, full, confirmed, stale, full]
    assert [tuple(row.values()) for row in rows] == expected
    assert any("a second time" in warning for warning in results.printed["warnings"])


def test_the_objects_of_a_page_that_fails_are_not_requested(cdn):
    scenario = DIRECT + '[[events]]\ntype = "host-down"\nhost = "origin:0"\nat = 0\n'
    results = cdn.run(scenario, {**PAGES, "workload.requests": 3, "fidelity.level": "flow"})
    outcomes = results.query("SELECT outcome, requests FROM outcomes ORDER BY 1")
    assert [tuple(row.values()) for row in outcomes] == [("page-failed", 36), ("timeout", 3)]
    assert results.runs[0]["failed_pages"] == 3 and "mean_page_load_s" not in results.runs[0]


def test_embedded_objects_are_paired_although_their_times_differ(cdn):
    variants = '[variants.plain]\n[variants.secure]\ncdn.tls = "1.3"\n'
    results = cdn.run(DIRECT + variants, {**PAGES, "fidelity.level": "flow"})
    means = [run["mean_response_s"] for run in results.runs]
    (paired,) = results.query("SELECT pairs, mean FROM differences")
    assert paired == {"pairs": 40 * 13, "mean": pytest.approx(means[1] - means[0])}


def test_a_handshake_outlasts_the_turn_from_flows_to_packets(cdn):
    lines = [(n / 50, n, "/a") for n in range(100)]
    settings = {"cdn.tls": "1.2", "workload.warm_up": "1s", "fidelity.warm_up": "flow"}
    results = replay(cdn, DIRECT, lines, {**settings, "fidelity.settle": "0.1s"})
    assert set(results.column("SELECT fidelity FROM requests")) == {"flow", "packet"}
    assert round_trips(results) == [4] * 100


def test_a_run_in_parts_has_every_page(cdn):
    settings = {**PAGES, "client.browser_cache": "1MB", "cdn.tls": "1.2"}
    (whole,) = cdn.run(CACHED, settings).runs
    (cut,) = cdn.run(CACHED, {**settings, "fidelity.parts": 3, "fidelity.settle": "40s"}).runs
    for name in ("pages", "requests", "browser_hit_ratio", "mean_page_load_s", "client_bytes"):
        assert cut[name] == pytest.approx(whole[name], rel=0.01), name


@LEVELS
@pytest.mark.parametrize("version, full, resumed", [("1.2", 4, 3), ("1.3", 3, 3)])
def test_tls_costs_its_round_trips_on_both_sides(cdn, level, version, full, resumed):
    settings = {"cdn.tls": version, "fidelity.level": level, "cdn.tls_session_lifetime": "150s"}
    lines = [(0, 1, "/a"), (1, 1, "/a"), (100, 1, "/a"), (101, 2, "/a"), (200, 1, "/a")]
    results = replay(cdn, DIRECT, lines, {**settings, "client.users": True})
    assert round_trips(results) == [full, 1, resumed, full, full]
    # New visitors never resume. Each of the two links takes half a round trip.
    lines = [(0, 1, "/a"), (1, 1, "/a"), (2, 1, "/b"), (100, 1, "/c")]
    results = replay(cdn, CACHED, lines, settings)
    assert round_trips(results) == [full, full / 2, (full + 1) / 2, (full + resumed) / 2]


@pytest.mark.parametrize("version, per_record", [("1.2", 29), ("1.3", 22)])
@needs("tshark")
def test_tshark_sees_handshakes_and_full_records(cdn, version, per_record):
    cdn.write("log.csv", "time,client,url,size\n0,10.0.0.1,/a,50000\n100,10.0.0.1,/b,50000\n")
    settings = {"workload.file": "log.csv", "cdn.tls": version, "client.users": True}
    results = cdn.run(CACHED, {**settings, "output.pcap": ["client", "origin"]})
    for host in ("client-0", "origin-0"):
        fields = ["tcp.srcport", "tls.handshake.type", "tls.record.length", "_ws.col.Protocol"]
        seen = packets(results, host, "tls.record || http", *fields)
        assert {protocol for port, *_, protocol in seen if port == "443"} == {f"TLSv{version}"}
        types = [kind for _, kinds, *_ in seen for kind in kinds.split(",") if kind]
        full = ["1", "2"] if version == "1.3" else ["1", "2", "11", "12", "14", "16", "4"]
        assert types == full + ["1", "2"]
        lengths = [int(n) + 5 for port, _, ns, _ in seen if port == "443" for n in ns.split(",")]
        assert lengths.count(16384 + per_record) == 6


def test_both_levels_send_the_same_bytes_of_tls(cdn):
    def sent(level, version):
        settings = {"fidelity.level": level, "cdn.tls": version, "workload.file": "log.csv"}
        link = "SELECT bytes - 54 * packets FROM links WHERE source = 'edge' AND target = 'client'"
        return cdn.run(CACHED, settings).value(link)

    cdn.write("log.csv", "time,client,url,size\n0,10.0.0.1,/a,900000\n9,10.0.0.1,/b,1\n")
    for version in ("1.2", "1.3"):
        packet, flow = (sent(level, version) - sent(level, "none") for level in ("packet", "flow"))
        assert packet == pytest.approx(flow, abs=20) and packet > 2 * 3000 + 55 * 22


def test_keys_that_need_another_are_refused(cdn):
    client = "[client]\nusers = false\nbrowser_cache = 9"
    cdn.write("s.toml", DIRECT + "tls_certificate = 900\n" + client)
    message = cdn.refuses("run", "s.toml")
    assert "needs cdn.tls" in message and "needs client.users" in message


def test_a_304_costs_a_worker_no_bytes(cdn):
    keys = {**PAGES, "site.embedded": 0, "workload.conditional": "100%"}
    del keys["site.embedded_size"]
    free, slow = (cdn.run(DIRECT, keys | more) for more in ({}, {"origin.service_rate": "8kbps"}))
    assert slow.runs[0]["mean_response_s"] == free.runs[0]["mean_response_s"]


@pytest.mark.parametrize(
    "keys, warning",
    [
        ({"cdn.tls": "1.3", "placement.objective": "time"}, "leaves out TLS"),
        ({"client.users": True, "client.keep_alive": True}, "no effect on users"),
        ({"client.browser_cache": "1MB", "workload.model": "zipf"}, "users who come back"),
    ],
)
def test_a_key_that_cannot_do_what_it_says_is_pointed_out(cdn, keys, warning):
    results = cdn.run(DIRECT, {"site.pages": 60, "workload.requests": 5, **keys})
    assert any(warning in text for text in results.printed["warnings"])


def test_a_flash_crowd_beside_pages_is_pointed_out(cdn):
    crowd = '[[events]]\ntype = "flash-crowd"\nduration = 5\nrate = 4\nobjects = ["/page/1"]\n'
    results = cdn.run(DIRECT + crowd, {**PAGES, "workload.requests": 3})
    assert any("no embedded objects" in text for text in results.printed["warnings"])
