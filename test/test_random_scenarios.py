# SPDX-License-Identifier: GPL-2.0-only
"""Draws whole scenarios and checks what must hold in any of them.

NS3_CDN_SCENARIOS sets how many. A failing case is repeated by its number, as in -k 'holds[17-'.
"""

import json
import os
import random

import pytest

COUNT = int(os.environ.get("NS3_CDN_SCENARIOS", 25))
OBJECTS = 40
LINK_DELAY = 0.002
ACCESS_DELAY = 0.0001
CAPACITY = 60000
CACHES = "lru fifo lfu gdsf sieve s3-fifo clock slru arc lfu-da w-tinylfu lhd adaptsize".split()


def draw_network(draw):
    keys = draw.choice(
        [
            {"topology.model": "tree", "topology.levels": 4},
            {"topology.model": "waxman", "topology.routers": 20},
            {"topology.model": "glp", "topology.routers": 20},
        ]
    )
    return keys | {
        "topology.link_delay": LINK_DELAY,
        "topology.link_rate": draw.choice(["2Mbps", "1Gbps"]),
        "topology.queue_limit": draw.choice([5, 1000]),
        "topology.forwarding": draw.choice(["full", "express", "express"]),
        "cdn.surrogates": draw.randint(2, 5),
        "cdn.surrogate_sites": draw.choice(["k-median", "degree", "random"]),
        "cdn.origins": draw.randint(1, 2),
        "cdn.client_groups": draw.randint(1, 5),
    }


def draw_storage(draw):
    keys = {
        "cdn.capacity": CAPACITY,
        "cdn.outsourcing": draw.choice(["cooperative", "uncooperative"]) + "-push",
        "cdn.cache_share": draw.choice([0, 0.5, 1]),
        "cdn.loading": draw.choice(["preloaded", "network"]),
        "placement.policies": [draw.choice(["c3i-pr", "top-hot", "random", "marginal", "none"])],
        "cache.policy": draw.choice(CACHES),
        "cache.min_requests": draw.randint(1, 2),
        "cache.directory": draw.choice(["digest", "ideal"]),
        "cache.digest_interval": 3,
    }
    if draw.random() < 0.3:
        keys |= {"hierarchy.shape": "clusters", "hierarchy.cluster_size": 2}
        keys |= {"hierarchy.peering": draw.random() < 0.5}
    if draw.random() < 0.6:
        keys |= {"updates.lifetime": draw.choice([5, 60]), "cdn.max_age": draw.choice([0, 3])}
        keys |= {"cdn.freshness": draw.choice(["invalidate", "push", "max-age", "none"])}
        if keys["cdn.cache_share"] == 1 and draw.random() < 0.3:
            keys |= {"prefetch.policy": draw.choice(["hb-greedy", "apl"]), "prefetch.count": 2}
    if keys["cdn.cache_share"] > 0 and draw.random() < 0.4:
        keys |= {"satellite.scheme": draw.choice(["periodic", "on-demand"]), "satellite.period": 4}
        keys |= {"satellite.loss": draw.choice([0, 0.2])}
    return keys


def draw_service(draw):
    redirection = draw.choice(["dns", "http", "ideal"])
    choices = ["nearest", "random", "least-loaded", "bounded-load"]
    keys = {
        "cdn.redirection": redirection,
        "cdn.redirect_to": draw.choice(choices + ([] if redirection == "dns" else ["hash"])),
        "redirector.ttl": draw.choice([0, 5]),
        "redirector.probe_interval": draw.choice([0, 2]),
        "surrogate.report_interval": draw.choice([0, 2]),
        "client.keep_alive": draw.random() < 0.5,
        "surrogate.keep_alive": draw.random() < 0.7,
        "client.retries": draw.randint(0, 2),
        "client.timeout": draw.choice([2, 30]),
        "client.drain_time": draw.choice([0.01, 600, 600, 600]),
    }
    for role in ("origin", "surrogate"):
        if draw.random() < 0.3:
            keys |= {f"{role}.workers": 1, f"{role}.service_time": 0.2, f"{role}.queue_limit": 2}
            keys |= {f"{role}.max_connections": draw.choice([0, 3])}
    return keys


def draw_events(draw):
    hosts = draw.sample(["origin:0", "surrogate:0", "surrogate:1", "redirector", "client:0"], 3)
    crowd = {"type": "flash-crowd", "objects": ["/page/1"], "rate": 20, "duration": 2}
    events = [
        {"type": "host-down", "host": hosts[0], "restart": draw.choice(["warm", "empty"])},
        {"type": "link-down", "host": hosts[1]},
        {"type": "link-loss", "host": hosts[2], "loss": 0.1},
        crowd,
    ]
    for event in events:
        event["at"] = draw.uniform(0, 10)
        if draw.random() < 0.8:
            event.setdefault("duration", draw.uniform(0.01, 5))
    return draw.sample(events, draw.choice([0, 0, 1, 2, 4]))


def draw_epochs(draw):
    keys = {"placement.epoch": 2, "workload.drift": 10}
    return keys | draw.choice([{}, {"placement.window": 0.3}, {"placement.move_budget": 30000}])


def draw_scenario(number, level="packet"):
    draw = random.Random(number)
    keys = {"seed": number + 1, "site.pages": OBJECTS, "site.links": 150, "site.communities": 3}
    keys |= {"site.size": 5000, "site.max_size": 25000, "workload.requests": 100}
    keys |= {"workload.model": draw.choice(["zipf", "surfer"]), "workload.think_time": 2}
    keys |= draw_network(draw) | draw_storage(draw) | draw_service(draw)
    events = draw_events(draw)
    keys["tcp.profile"] = draw.choice(["ns3", "linux"])
    if draw.random() < 0.4 and "prefetch.policy" not in keys:
        keys |= draw_epochs(draw)
    if level != "packet":
        keys["topology.forwarding"] = "express"
        keys |= {"fidelity.parts": 3} if level == "parts" else {"fidelity.level": "flow"}

    def lines(table):
        return "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())

    return lines(keys) + "".join("[[events]]\n" + lines(event) for event in events), keys, events


def check_outcomes(results, events):
    (run,) = results.runs
    assert results.column("SELECT id FROM requests ORDER BY id") == list(range(run["requests"]))
    has_crowd = any(event["type"] == "flash-crowd" for event in events)
    assert run["requests"] > 100 if has_crowd else run["requests"] == 100
    assert run["completed"] + run["failed"] == run["requests"]
    sizes = "SELECT count(DISTINCT bytes) FROM requests WHERE outcome = 'ok' GROUP BY object"
    assert set(results.column(sizes)) <= {1}


def check_bytes_balance(results, keys, events):
    sent = results.value("SELECT sum(sent_bytes) FROM servers")
    received = results.value("SELECT sum(fetched_bytes) FROM servers")
    received += results.value("SELECT sum(bytes) FROM requests")
    assert received <= sent
    cut_short = results.value("SELECT sum(attempts > 1 OR outcome <> 'ok') FROM requests")
    lossy = results.value("SELECT sum(drops) FROM links")
    if not (events or cut_short or lossy or "satellite.scheme" in keys):
        assert received == sent
    if not (events or lossy):
        into = results.query("SELECT target, sum(bytes) FROM links GROUP BY 1 ORDER BY 1")
        out_of = results.query("SELECT source, sum(bytes) FROM links GROUP BY 1 ORDER BY 1")
        routers = set(results.column("SELECT router FROM map_routers"))
        through = [
            [tuple(row.values()) for row in side if next(iter(row.values())) in routers]
            for side in (into, out_of)
        ]
        assert through[0] == through[1] != []


def check_speed_of_light(results):
    # A request that joins a fetch under way need not wait for all of its path.
    shared = results.value("SELECT sum(coalesced) FROM servers") > 0
    for row in results.query("SELECT * FROM requests WHERE outcome = 'ok'"):
        hops = 0 if shared and row["first_surrogate"] and not row["hit"] else row["hops"]
        least = 2 * (hops * LINK_DELAY + 2 * ACCESS_DELAY)
        assert row["issued_ns"] + least * 1e9 < row["first_byte_ns"] <= row["finished_ns"], row


@pytest.mark.parametrize("level", ["packet", "flow"])
@pytest.mark.parametrize("number", range(COUNT))
def test_what_always_holds(cdn, number, level):
    scenario, keys, events = draw_scenario(number, level)
    print(scenario)
    results = cdn.run(scenario)
    check_outcomes(results, events)
    check_bytes_balance(results, keys, events)
    check_speed_of_light(results)
    assert results.value("SELECT max(stored_bytes) FROM servers") <= CAPACITY
    assert results.runs[0]["open_sockets"] == 0
    # The table "study" holds the command, with its output folder.
    assert results.dump(without="study") == cdn.run(scenario).dump(without="study")


@pytest.mark.parametrize("number", range(0, COUNT, 3))
def test_what_always_holds_in_parts(cdn, number):
    scenario, _, events = draw_scenario(number, "parts")
    print(scenario)
    results = cdn.run(scenario)
    check_outcomes(results, events)
    check_speed_of_light(results)
    assert results.value("SELECT max(stored_bytes) FROM servers") <= CAPACITY
    assert results.runs[0]["open_sockets"] == 0


def draw_traffic(number):
    draw = random.Random(-number - 1)
    keys = {"workload.ranges": 0.5, "workload.range_size": 2500, "workload.conditional": 0.1}
    keys |= {"cdn.slice": draw.choice([1000, 4000]), "cdn.tls": draw.choice(["none", "1.2", "1.3"])}
    keys |= {"site.embedded": draw.choice([0, 2]), "client.connections": draw.randint(1, 2)}
    keys |= {"client.browser_cache": draw.choice([0, 20000]), "client.browser_max_age": 1}
    return keys | {"site.embedded_size": 3000, "cdn.cache_share": draw.choice([0.5, 1])}


@pytest.mark.parametrize("level", ["packet", "flow"])
@pytest.mark.parametrize("number", range(0, COUNT, 2))
def test_what_always_holds_with_slices_users_and_tls(cdn, number, level):
    scenario, keys, events = draw_scenario(number, level)
    traffic = draw_traffic(number)
    if "prefetch.policy" in keys:
        del traffic["cdn.cache_share"]
    print(scenario, traffic)
    results = cdn.run(scenario, traffic)
    ids = results.column("SELECT id FROM requests ORDER BY id")
    assert ids == list(range(len(ids))) and len(ids) >= 100 * (1 + traffic["site.embedded"])
    wrong = "outcome = 'bad-response' OR hit_bytes > bytes OR (hit AND hit_bytes < bytes)"
    assert results.query(f"SELECT * FROM requests WHERE {wrong}") == []
    assert results.value("SELECT sum(malformed) FROM servers") == 0
    check_bytes_balance(results, keys, events)
    assert results.value("SELECT max(stored_bytes) FROM servers") <= CAPACITY
    assert results.runs[0]["open_sockets"] == 0
