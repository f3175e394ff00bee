# SPDX-License-Identifier: GPL-2.0-only
"""Server limits, flash crowds, failures and the redirector's answers to them."""

import statistics

import pytest
from conftest import EXAMPLES

SMALL = """
[topology]
model = "tree"
levels = 3
link_delay = "1ms"
[site]
model = "catalogue"
pages = 10
sizes = "fixed"
size = 100
[workload]
model = "zipf"
requests = 1000
rate = 50
[cdn]
origin_sites = ["0"]
surrogate_sites = "leaves"
client_sites = ["3"]
capacity = "100%"
[client]
keep_alive = true
"""


def test_one_exponential_worker_is_an_mm1_queue(cdn):
    arrivals, services = 0.06, 0.1
    settings = {"cdn.redirection": "none", "workload.requests": 12000, "workload.rate": arrivals}
    settings |= {"origin.workers": 1, "origin.service_time": 1 / services, "client.timeout": "1d"}
    settings |= {"origin.service_distribution": "exponential"}
    # The network's few milliseconds are nothing beside these times.
    times = cdn.run(SMALL, settings).column("SELECT response_s FROM responses ORDER BY id")
    batches = [statistics.mean(times[start : start + 600]) for start in range(0, 12000, 600)]
    error = statistics.stdev(batches) / len(batches) ** 0.5
    waiting = arrivals / services / (services - arrivals)
    assert error < 0.1 * waiting
    assert statistics.mean(times) - 1 / services == pytest.approx(waiting, abs=3 * error)
    # The time in an M/M/1 system is exponential, so its median is ln 2 of its mean.
    assert statistics.median(times) / statistics.mean(times) == pytest.approx(0.693, abs=0.05)


def test_the_origin_collapses_under_a_flash_crowd_without_a_cdn_and_holds_with_one(cdn):
    results = cdn.run(EXAMPLES / "flash-crowd.toml")
    alone, helped = results["no-cdn"], results["cdn"]
    assert alone["requests"] == helped["requests"] == pytest.approx(900 + 30 * 120, rel=0.05)
    assert alone["availability"] < 0.6 and helped["availability"] > 0.99
    assert alone["median_response_s"] > 5 * helped["median_response_s"]
    assert set(results.column("SELECT outcome FROM requests")) == {"ok", "overloaded"}
    assert results.value("SELECT max(value) FROM samples WHERE series = 'queued_requests'") >= 99


def test_a_failover_lasts_as_long_as_the_probes_and_the_ttl_take(cdn):
    results = cdn.run(EXAMPLES / "failover.toml")
    for name, ttl, interval in [("quick", 5, 2), ("long-ttl", 60, 2), ("slow-probes", 5, 20)]:
        run = f"run_id = (SELECT id FROM runs WHERE policy = '{name}')"
        down, up = results.column(f"SELECT time_s FROM health WHERE {run} ORDER BY time_s")
        # Two probes fail, the second after its time-out of 1 s.
        assert 40 + interval < down <= 40 + 2 * interval + 1
        assert 140 < up < 140 + interval + 1
        retried = f"requests WHERE {run} AND attempts > 1"
        last = results.value(f"SELECT max(issued_ns) / 1e9 FROM {retried}")
        assert max(down, 0.9 * ttl) < last < down + ttl
        assert results[name]["availability"] == 1


@pytest.mark.parametrize("policy", ["least-loaded", "bounded-load"])
@pytest.mark.parametrize("news", ["redirector.probe_interval", "surrogate.report_interval"])
def test_choosing_by_load_steers_around_a_slow_surrogate(cdn, policy, news):
    limits = {"surrogate.workers": 1, "surrogate.service_time": "40ms", "cdn.redirection": "http"}
    slow = '[[events]]\ntype = "link-loss"\nhost = "surrogate:1"\nloss = "20%"\n'
    results = cdn.run(SMALL + slow, {**limits, "cdn.redirect_to": policy, news: "200ms"})
    # The nearest surrogate alone could serve 25 of the 50 requests a second.
    assert results.runs[0]["median_response_s"] < 0.15
    served = results.column("SELECT hits FROM servers WHERE node LIKE 'surrogate%' ORDER BY node")
    assert served[1] < served[0] < 550


@pytest.mark.parametrize("forwarding", ["full", "express"])
def test_requests_fail_only_while_the_only_link_is_down(cdn, forwarding):
    cut = '[[events]]\ntype = "link-down"\nlink = ["0", "1"]\nat = "5s"\nduration = "5s"\n'
    settings = {"cdn.redirection": "none", "client.retries": 0, "topology.forwarding": forwarding}
    settings |= {"client.keep_alive": False, "client.connect_timeout": "1s", "client.timeout": "1s"}
    results = cdn.run(SMALL + cut, settings)
    failed = results.column("SELECT issued_ns / 1e9 FROM requests WHERE outcome = 'timeout'")
    # Routes take the convergence delay of 1 s to use the link again.
    assert (min(failed), max(failed)) == pytest.approx((5, 11), abs=0.1)
    assert len(failed) == results.runs[0]["failed"]


def test_all_the_mistakes_in_events_are_listed_before_any_run(cdn):
    events = """
[[events]]
type = "host-down"
host = "surrogate:4"
[[events]]
type = "link-down"
link = ["3", "4"]
[[events]]
type = "flash-crowd"
objects = ["/nothing"]
rate = 1
duration = 1
"""
    message = cdn.refuses("run", cdn.write("bad.toml", SMALL + events), "--out", "out")
    for part in ["'surrogate:4' is not a host", "two routers that a link joins", "'/nothing'"]:
        assert part in message
    assert message.count("bad.toml:") == 3


def test_one_failure_may_start_when_another_ends_and_no_sooner(cdn):
    down = '[[events]]\ntype = "host-down"\nhost = "origin:0"\nat = {}\nduration = 0.2\n'
    results = cdn.run(SMALL + down.format(0.1) + down.format(0.3), {"workload.requests": 50})
    assert results.value("SELECT count(*) FROM events") == 2
    early = cdn.write("early.toml", SMALL + down.format(0.1) + down.format(0.29))
    assert "overlaps another" in cdn.refuses("run", early, "--out", "early")


def warnings_of(results):
    return " ".join(results.column("SELECT message FROM warnings"))


def test_a_burst_that_the_run_s_mean_hides_is_warned_of(cdn):
    crowd = 'type = "flash-crowd"\nobjects = ["/object/0"]\nat = 5\nduration = 2\nrate = 100\n'
    settings = {"workload.requests": 100, "workload.rate": 1, "site.size": 5000}
    settings |= {"topology.server_access_rate": "1Mbps"}
    results = cdn.run(SMALL + "[[events]]\n" + crowd, settings)
    assert results.value("SELECT max(utilisation) FROM links") < 0.2
    assert "between surrogate:0 and 3 was saturated at times" in warnings_of(results)


def test_a_client_that_is_down_and_an_event_after_the_end_are_named(cdn):
    down = '[[events]]\ntype = "host-down"\nhost = "{}"\nat = {}\n'
    events = down.format("client:0", 1) + down.format("origin:0", 1000)
    results = cdn.run(SMALL + events, {"workload.requests": 100})
    assert set(results.column("SELECT outcome FROM requests")) == {"ok", "client-down"}
    assert "host-down of origin:0 at 16.7 min had no effect" in warnings_of(results)
    assert "in flight" not in warnings_of(results)


def test_a_surrogate_that_takes_a_request_and_never_answers_was_reached(cdn):
    settings = {"surrogate.service_time": 10, "client.timeout": 1, "workload.requests": 5}
    rows = cdn.run(SMALL, settings).query("SELECT first_surrogate, served_by FROM requests")
    assert rows == [{"first_surrogate": "surrogate:0", "served_by": "origin:0"}] * 5


def test_choosing_by_load_hears_of_load_unasked(cdn):
    settings = {"cdn.redirection": "http", "cdn.redirect_to": "least-loaded"}
    results = cdn.run(SMALL, {**settings, "workload.requests": 40, "workload.rate": 0.1})
    # All are idle, so the nearest wins unless it was chosen within the last second.
    assert results.value("SELECT avg(served_by = 'surrogate:0') FROM requests") > 0.8


def test_pushes_that_are_refused_are_no_load_and_are_warned_of(cdn):
    settings = {"cdn.loading": "network", "surrogate.max_connections": 1, "origin.retries": 0}
    results = cdn.run(SMALL, {**settings, "workload.requests": 50, "placement.policies": "random"})
    lost = results.value("SELECT sum(undelivered) FROM servers")
    assert lost > 0 and results.runs[0]["load_bytes"] == 100 * (40 - lost)
    assert "failed for good" in warnings_of(results)


def test_a_surrogate_that_returns_learns_what_changed_meanwhile(cdn):
    cdn.write("changes.csv", "time,url\n" + "".join(f"3,/object/{i}\n" for i in range(10)))
    down = '[[events]]\ntype = "host-down"\nhost = "surrogate:0"\nat = 2\nduration = 20\n'
    settings = {"updates.file": "changes.csv", "workload.requests": 200, "workload.rate": 4}
    results = cdn.run(SMALL + down, settings)
    back = "FROM requests WHERE issued_ns > 23e9 AND served_by = 'surrogate:0'"
    assert results.value(f"SELECT count(*) {back}") > 50
    assert results.value(f"SELECT sum(stale) {back}") == 0
