# SPDX-License-Identifier: GPL-2.0-only
"""Viewers of video, and access links that follow a bandwidth trace."""

import json

import pytest
from conftest import EXAMPLES, needs

# Viewers and a surrogate on one router, 30 ms from the origin.
SMALL = """
topology = { model = "tree", levels = 1, router_above_root = true, link_delay = "30ms" }
tcp.profile = "linux"
fidelity.level = "flow"
workload = { model = "video", requests = 6, rate = 0.2 }
placement.policies = ["none"]
[cdn]
origin_sites = ["0"]
surrogate_sites = ["leaves"]
client_sites = ["leaves"]
outsourcing = "uncooperative-pull"
capacity = "100%"
[video]
ladder = ["40kbps", "80kbps", "160kbps"]
segment_duration = "2s"
duration = "20s"
"""
ALONE = {"workload.requests": 1, "workload.rate": 1e6}
ONE_BITRATE = {"video.ladder": "80kbps"}

# Sabre's bitrate in kbit/s, and its seconds of stall.
SABRE = {
    ("fcc-hd-0000", "throughput"): (3781, 0),
    ("fcc-hd-0000", "bola"): (4265, 0),
    ("4g-bus_0004", "throughput"): (5964, 0),
    ("4g-bus_0004", "bola"): (5940, 0),
    ("3g-2010-09-14_1415", "throughput"): (198, 529),
    ("3g-2010-09-14_1415", "bola"): (327, 578),
}


def trace(*periods):
    return json.dumps([{"duration_ms": ms, "bandwidth_kbps": kbps} for ms, kbps in periods])


@pytest.mark.parametrize("name, rule", SABRE)
def test_one_viewer_fares_as_in_sabre(cdn, data, name, rule):
    settings = {
        "video.manifest": data / "video" / "bbb.json",
        "video.rule": rule,
        "topology.client_access_trace": data / "video" / f"{name}.json",
    }
    (run,) = cdn.run(EXAMPLES / "one-viewer.toml", settings).runs
    kbps, stall = SABRE[name, rule]
    assert run["stall_s"] == pytest.approx(stall, rel=0.25, abs=1)
    assert stall or run["mean_bitrate_bps"] == pytest.approx(1000 * kbps, rel=0.15)


@pytest.mark.parametrize(
    "level",
    [{}, {"fidelity.level": "packet"}, {"fidelity.level": "packet", "topology.forwarding": "full"}],
    ids=["flow", "express", "full"],
)
def test_a_pause_in_the_trace_stalls_the_viewer_for_what_the_buffer_lacks(cdn, level):
    path = cdn.write("trace.json", trace((5000, 4000), (12000, 0), (60000, 4000)))
    settings = {"topology.client_access_trace": path, "video.max_buffer": "6s", **level}
    results = cdn.run(SMALL, {**ALONE, **ONE_BITRATE, **settings, "video.rule": "buffer"})
    (run,) = results.runs
    # Five segments have come by the pause, and the sixth takes 40 ms or more after it.
    assert 0.04 < run["start_up_s"] + 10 + run["stall_s"] - 17 < 0.3
    assert run["stalls"] == 1 and run["completed"] == 10
    assert results.column("SELECT id FROM requests WHERE finished_ns BETWEEN 5e9 AND 17e9") == []
    link = results.query("SELECT * FROM links WHERE target = 'client:0'")[0]
    capacity = 4e6 * (run["duration_s"] - 12)
    assert link["utilisation"] == pytest.approx(8 * link["bytes"] / capacity, rel=0.01)


def test_the_metrics_are_those_of_the_viewings_and_their_requests(cdn):
    settings = {"workload.requests": 40, "workload.warm_up": 10, "video.titles": 3}
    results = cdn.run(SMALL, {**settings, "video.watch_time": "20s", "video.rule": "mpc"})
    (run,) = results.runs
    assert run["viewings"] == 30 and run["lost_viewings"] == 0
    for name in ("mean_bitrate_bps", "stall_s", "start_up_s", "switches", "waiting_s"):
        mean = results.value(f"SELECT avg({name}) FROM viewings WHERE NOT warm_up")
        assert run[name] == pytest.approx(mean)
    assert set(results.column("SELECT outcome FROM viewings")) == {"finished", "left"}
    first = "SELECT (finished_ns - issued_ns) / 1e9 FROM requests WHERE object LIKE '%/segment-0'"
    start_ups = results.column("SELECT start_up_s FROM viewings ORDER BY id")
    assert start_ups == pytest.approx(results.column(first + " ORDER BY id"))


def test_every_rule_meets_the_same_viewers_and_the_verdict_is_about_waiting(cdn):
    rules = ("throughput", "buffer", "bola", "mpc")
    variants = "".join(f'[variants.{rule}]\nvideo.rule = "{rule}"\n' for rule in rules)
    settings = {"video.titles": 4, "topology.client_access_rate": "200kbps"}
    results = cdn.run(SMALL + variants, settings)
    assert results.value("SELECT count(DISTINCT title || arrived_s) FROM viewings") == 6
    assert len({run["mean_bitrate_bps"] for run in results.runs}) == 4
    assert "waiting time" in results.printed["verdict"] and "bitrate" in results.printed["verdict"]


@pytest.mark.parametrize("more", [{}, {"cdn.slice": "8kB"}, {"fidelity.level": "packet"}], ids=str)
def test_prefetching_makes_all_but_the_first_segment_hits(cdn, more):
    settings = {**ALONE, **ONE_BITRATE, "video.max_buffer": "3s", **more}
    cold, ahead = (cdn.run(SMALL, {**settings, "video.prefetch": on}) for on in (False, True))
    assert cold.runs[0]["hit_ratio"] == 0 and ahead.runs[0]["hit_ratio"] == 0.9
    assert cold.runs[0]["origin_bytes"] == ahead.runs[0]["origin_bytes"] == 200_000
    counts = ahead.query("SELECT requests, hits, misses FROM servers WHERE node = 'surrogate:0'")
    assert counts == [{"requests": 10, "hits": 9, "misses": 1}]


@pytest.mark.parametrize("more", [{}, {"cdn.slice": "5kB"}])
def test_a_prefetch_passes_admission_and_is_no_request(cdn, more):
    settings = {**ALONE, **ONE_BITRATE, "video.max_buffer": "3s", "video.prefetch": True, **more}
    (run,) = cdn.run(SMALL, {**settings, "cache.min_requests": 2}).runs
    assert (run["hit_ratio"], run["origin_bytes"]) == (0.9, 200_000)
    expiring = {"workload.requests": 8, "cdn.freshness": "max-age", "cdn.max_age": "1s"}
    totals = cdn.run(SMALL, {**settings, **expiring}).query("SELECT * FROM servers")
    assert any(row["revalidations"] for row in totals)
    assert all(row["hits"] + row["misses"] == row["requests"] for row in totals if row["hits"])


def test_placed_segments_are_hits(cdn):
    settings = {"cdn.outsourcing": "cooperative-push", "placement.policies": "marginal"}
    (run,) = cdn.run(SMALL, {**settings, "video.rule": "throughput"}).runs
    assert run["hit_ratio"] == 1 and run["origin_bytes"] == 0


def test_a_live_delay_must_leave_room_for_a_buffer(cdn):
    keys = ["video.live=true", "video.segment_duration=2s", "video.live_delay=2s"]
    arguments = [word for key in keys for word in ("--set", key)]
    assert "longer than a segment" in cdn.refuses("run", cdn.write("s.toml", SMALL), *arguments)


def test_a_live_segment_is_neither_requested_nor_prefetched_before_it_exists(cdn):
    settings = {**ONE_BITRATE, "video.live": True, "video.prefetch": True, "workload.rate": 2}
    results = cdn.run(SMALL, settings)
    for row in results.query("SELECT object, issued_ns / 1e9 AS issued, hit FROM requests"):
        release = 2 * (int(row["object"].rsplit("-", 1)[1]) + 1) - 6
        assert row["issued"] >= release and not (row["issued"] == release and row["hit"])
    assert 6 < results.runs[0]["behind_live_s"] < 8.5


def test_a_flash_crowd_brings_viewers_and_a_dead_origin_loses_them(cdn):
    crowd = 'type = "flash-crowd"\nduration = "5s"\nrate = 4\n'
    crowd += 'objects = ["/title-1/level-0/segment-0"]'
    results = cdn.run(f"{SMALL}titles = 2\n[[events]]\n{crowd}")
    assert results.value("SELECT count(*) FROM viewings WHERE title = 1") > 10
    results = cdn.run(f'{SMALL}[[events]]\ntype = "host-down"\nhost = "origin:0"')
    assert results.column("SELECT outcome FROM viewings") == ["failed"] * 6
    assert results.runs[0]["start_up_s"] is None and results.runs[0]["lost_viewings"] == 6


def test_viewers_go_on_when_a_warm_up_at_flow_level_ends(cdn):
    settings = {"fidelity.level": "packet", "fidelity.warm_up": "flow", "fidelity.settle": "0s"}
    results = cdn.run(SMALL, {**settings, "workload.warm_up": 3, "workload.rate": 1})
    assert results.column("SELECT outcome FROM viewings") == ["finished"] * 6
    assert set(results.column("SELECT fidelity FROM requests")) == {"flow", "packet"}


@pytest.mark.parametrize(
    "setting, message",
    [
        ("video.manifest=cut.json", "cut.json:2: the JSON is cut short"),
        ("topology.client_access_trace=cut.json", "cut.json:2: the JSON is cut short"),
        ("video.rule=bolla", "did you mean 'bola'"),
        ("video.max_buffer=1s", "must hold a segment"),
        ("video.ladder=1Mbps,1Mbps", "higher than the one before"),
        ("video.live=true", "still arrive when the live stream has ended"),
        ("fidelity.checks=1", "does not go with video"),
        ("workload.ranking=links", "needs a site graph"),
    ],
)
def test_bad_input_is_refused_before_any_run(cdn, setting, message):
    cdn.write("cut.json", '{"segment_duration_ms": 3000,\n "bitrates_kbps": [23')
    scenario = cdn.write("scenario.toml", SMALL.replace("requests = 6", "requests = 60"))
    assert message in cdn.refuses("run", scenario, "--set", setting, "--out", "out")
    assert not (cdn.folder / "out").exists()


@needs("gnuplot")
def test_the_video_example_shows_fewer_stalls_with_a_cdn_and_draws_them(cdn):
    results = cdn.run(EXAMPLES / "video.toml", {"output.report": True})
    assert results["no-cdn"]["stall_s"] > 10 * results["cdn"]["stall_s"] + 5
    assert results["no-cdn"]["mean_bitrate_bps"] < results["cdn"]["mean_bitrate_bps"]
    figures = ["start-up-cdf", "stall-cdf", "bitrate-cdf", "switches-cdf"]
    for name in figures + ["viewing-buffer", "viewing-bitrate"]:
        assert "cdn-prefetch" in (results.folder / "figures" / f"{name}.svg").read_text()


def test_the_live_example_shows_what_shared_fetches_save(cdn):
    results = cdn.run(EXAMPLES / "live.toml")
    names = ("no-cdn", "separate-fetches", "shared-fetches")
    alone, separate, shared = (results[name]["origin_bytes"] for name in names)
    assert alone > separate > 10 * shared
