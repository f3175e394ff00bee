# SPDX-License-Identifier: GPL-2.0-only
"""The plan command, against an exhaustive sweep and against `run`."""

import csv
import itertools
import json
import random
import shutil

import pytest
from conftest import EXAMPLES, Results, needs

SITES = ["Chicago", "Berlin", "Tokyo"]
SIZES = ["40kB", "200kB", "800kB"]
PLACES = """name,lat,lon
Chicago,41.88,-87.63
Berlin,52.52,13.40
Tokyo,35.69,139.69
Madrid,40.42,-3.70
Seattle,47.61,-122.33
"""
# Storage is dear, so that its size matters.
SCENARIO = """
[topology]
file = "places.csv"
client_access_delay = "5ms"
[tcp]
profile = "linux"
[workload]
file = "access.csv"
warm_up = "600s"
[cdn]
origin_sites = ["Seattle"]
redirection = "ideal"
[placement]
objective = "time"
[fidelity]
level = "flow"
[prices]
site = [40, "Asia=70"]
storage = 50000
origin = 2
"""


def write_log(cdn, count=1200, objects=150, more=""):
    """A request a second. The objects' sizes differ, and so do the countries' shares."""
    draw = random.Random(1)
    sizes = [draw.choice([2000, 6000, 20000]) for _ in range(objects)]
    weights = [1 / (rank + 1) ** 1.2 for rank in range(objects)]
    rows = [f"time,url,size,status,client,country{more and ',cache_status'}\n"]
    for second, number in enumerate(draw.choices(range(objects), weights, k=count)):
        country = draw.choice(["US", "US", "DE", "DE", "ES", "JP"])
        client = f"10.1.{draw.randrange(200)}.9"
        rows.append(f"{second},/{number},{sizes[number]},200,{client},{country}{more}\n")
    return cdn.write("access.csv", "".join(rows))


@pytest.fixture(scope="module")
def small_case(module_cdn):
    write_log(module_cdn)
    module_cdn.write("places.csv", PLACES)
    module_cdn.write("base.toml", SCENARIO)


@pytest.fixture(scope="module")
def every_design(module_cdn, small_case):
    """The runs of all designs at three candidates, written out without plan's help."""
    subsets = [list(c) for count in (1, 2, 3) for c in itertools.combinations(SITES, count)]
    variants = [{"cdn.surrogates": 0, "cdn.redirection": "none"}]
    for sites, size, way in itertools.product(subsets, SIZES, ["pull", "push"]):
        keys = {"cdn.surrogate_sites": sites, "cdn.capacity": size}
        keys["cdn.outsourcing"] = f"uncooperative-{way}"
        if way == "push":
            keys |= {"workload.start": "600s", "workload.warm_up": 0}
            keys |= {"placement.policies": "marginal", "placement.demand": "earlier"}
        variants.append(keys)
        if len(sites) > 1:
            shield = min(sites, key=["Chicago", "Tokyo", "Berlin"].index)  # by nearness to Seattle
            rows = [f"{site},{shield}\n" for site in sites if site != shield]
            parents = module_cdn.write("-".join(sites) + ".csv", "node,parent\n" + "".join(rows))
            larger = SIZES[min(SIZES.index(size) + 1, 2)]
            sizes = [larger if site == shield else size for site in sites]
            variants.append(keys | {"hierarchy.file": parents.name, "cdn.capacity": sizes})
    text = SCENARIO + "[output]\nrequests = false\nplacements = false\n"
    for number, keys in enumerate(variants):
        text += f"[variants.v{number}]\n" + "".join(f"{k} = {json.dumps(keys[k])}\n" for k in keys)
    return module_cdn.study("sweep", text).runs


def plan_small(cdn, out, *arguments):
    space = ["--sites", ",".join(SITES), "--capacity", ",".join(SIZES)]
    keys = ["--set", "fidelity.checks=0", "--out", out]
    printed = cdn.json("plan", "base.toml", *space, *keys, *arguments)
    return printed, printed["designs"][printed["recommended"]]


@pytest.mark.parametrize("share", [0.1, 0.5])
def test_the_recommendation_is_the_cheapest_of_a_sweep_that_meets_the_target(
    module_cdn, every_design, share
):
    times = sorted(run["p95_response_s"] for run in every_design)
    limit = times[int(share * len(times))] * 1.001
    best = min(run["monthly_cost"] for run in every_design if run["p95_response_s"] <= limit)
    printed, design = plan_small(module_cdn, f"target-{share}", "--target", f"p95={limit}s")
    assert printed["meets_target"] and design["p95_response_s"] <= limit
    assert design["monthly_cost"] == pytest.approx(best, rel=0.02)
    assert printed["screened"] == len(every_design) > 3 * printed["simulated"]


def test_within_a_budget_the_recommendation_is_the_fastest_of_a_sweep(module_cdn, every_design):
    budget = sorted(run["monthly_cost"] for run in every_design)[len(every_design) // 2] + 0.01
    best = min(run["p95_response_s"] for run in every_design if run["monthly_cost"] <= budget)
    _, design = plan_small(module_cdn, "budget", "--budget", budget)
    assert design["monthly_cost"] <= budget
    assert design["p95_response_s"] == pytest.approx(best, rel=0.02)


def test_dear_storage_is_divided_among_the_sites(module_cdn, small_case):
    arguments = ["--sites", ",".join(SITES), "--policy", "push", "--target", "mean=75ms"]
    keys = ["--set", "fidelity.checks=0", "--out", "divided"]
    printed = module_cdn.json("plan", "base.toml", *arguments, *keys)
    rounds = sorted((module_cdn.folder / "divided" / "search").glob("round-*"))
    (run,) = Results(rounds[-2]).query("SELECT placement, status FROM runs")
    assert printed["meets_target"] and run == {"placement": "igreedy", "status": "complete"}


def test_pushed_updates_count_against_the_offload(module_cdn, small_case):
    keys = ["--set", "cdn.freshness=push", "--set", "updates.lifetime=100s"]
    arguments = ["--policy", "push", "--max-sites", 1, "--target", "offload=70%"]
    assert plan_small(module_cdn, "no-updates", *arguments)[0]["meets_target"]
    assert not plan_small(module_cdn, "updates", *arguments, *keys)[0]["meets_target"]


def test_a_target_out_of_reach_gives_the_nearest_design(module_cdn, every_design):
    printed, design = plan_small(module_cdn, "unmet", "--target", "p95=1ms")
    assert not printed["meets_target"]
    assert printed["answer"].startswith("No design was found that has a p95 of at most 1 ms.")
    fastest = min(run["p95_response_s"] for run in every_design)
    assert design["p95_response_s"] == pytest.approx(fastest, rel=0.02)


@needs("gnuplot")
def test_a_log_alone_gives_designs_that_run_repeats(cdn):
    write_log(cdn, 400)
    arguments = ["plan", "access.csv", "--max-sites", 3, "--set", "fidelity.checks=1"]
    printed = cdn.json(*arguments)
    none, *others = printed["designs"]
    chosen = printed["designs"][printed["recommended"]]
    assert (none["policy"], none["sites"]) == ("none", []) and chosen in others
    assert chosen["p95_response_s"] < 0.7 * none["p95_response_s"]
    assert printed["site_lost"]["p95_response_s"] > chosen["p95_response_s"]
    assert abs(printed["flow_error"]) < 0.05
    warnings = " ".join(printed["warnings"])
    assert "too short" in warnings and "illustrative" in warnings and "--origin" in warnings
    report = (cdn.folder / printed["report"]).read_text()
    assert report.count("<figure") == 5 and "10.1." not in report + json.dumps(printed)

    # The same command resumes, on any number of cores; another question needs --force.
    shutil.rmtree(cdn.folder / printed["folder"] / "search" / "round-1")
    again = cdn.json(*arguments, "--out", printed["folder"], "-j", 1)
    assert again["designs"] == printed["designs"]
    assert 0 < again["performed"] < printed["performed"]
    assert "another plan" in cdn.refuses(*arguments, "--out", printed["folder"], "--budget", 9)

    (cdn.folder / printed["folder"]).rename(cdn.folder / "moved")
    for design in printed["designs"]:
        (run,) = cdn.run(cdn.folder / "moved" / "designs" / f"{design['name']}.toml").runs
        for metric in ("p95_response_s", "mean_response_s", "byte_hit_ratio", "monthly_cost"):
            assert run[metric] == design[metric]
    with open(cdn.folder / "moved" / "designs" / f"{chosen['name']}-objects.csv") as file:
        assert ["surrogate:0", "/0"] in list(csv.reader(file))


def test_an_uncacheable_log_is_no_ground_for_an_answer(cdn):
    write_log(cdn, 100, more=",BYPASS")
    cdn.write("places.csv", PLACES)
    arguments = ["--sites", "places.csv", "--origin", "Boston", "--max-sites", 1]
    keys = ["--target", "offload=50%", "--set", "fidelity.checks=0"]
    printed = cdn.json("plan", "access.csv", *arguments, *keys)
    assert "too uncacheable" in " ".join(printed["warnings"]) and not printed["meets_target"]
    assert printed["designs"][printed["recommended"]]["policy"] == "none"


def test_a_scenario_keeps_its_network_and_its_workload(cdn):
    keys = ["workload.requests=300", "site.pages=100", "fidelity.checks=0", "topology.stubs=1"]
    arguments = [word for key in keys for word in ("--set", key)]
    text = cdn("plan", EXAMPLES / "quickstart.toml", "--max-sites", 2, *arguments)
    assert "Recommended: " in text.stdout and "no-cdn" in text.stdout
    assert "sets aside the scenario's cdn.capacity" in text.stderr
    assert "transit-stub" in (cdn.folder / "results/quickstart/designs/no-cdn.toml").read_text()


@pytest.mark.parametrize(
    "arguments, cause",
    [
        (["--target", "p95=200"], "needs its unit"),
        (["--target", "p95>200ms"], "the most that a time may be"),
        (["--target", "offload<=90%"], "the least that the offload may be"),
        (["--target", "offload=120%"], "--target: "),
        (["--origin", "Xanadu Heights"], "--origin: "),
        (["--sites", "Paris,Xanadu Heights"], "--sites: "),
        (["--capacity", "big"], "--capacity: "),
        (["--set", "workload.start=5s"], "workload.warm_up moves the split"),
    ],
)
def test_bad_input_is_refused_before_a_folder_is_made(cdn, arguments, cause):
    assert cause in cdn.refuses("plan", write_log(cdn, 20), *arguments)
    assert not (cdn.folder / "results").exists()


def test_video_is_refused_also_where_a_ladder_implies_it(cdn):
    scenario = cdn.write("video.toml", '[video]\nladder = ["400kbps"]\n[workload]\nrequests = 20\n')
    assert "cannot judge video sessions" in cdn.refuses("plan", scenario)


@pytest.mark.parametrize("command", ["run", "place"])
def test_a_log_in_place_of_a_scenario_points_to_plan(cdn, command):
    write_log(cdn, 20)
    assert "ns3-cdn plan access.csv" in cdn.refuses(command, "access.csv")
