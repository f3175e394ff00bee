# SPDX-License-Identifier: GPL-2.0-only
"""The methods of all five papers on one network and workload

Asks whether fewer hops mean faster responses.
"""

from collections import defaultdict
from itertools import combinations
from statistics import correlation, fmean

from samples import estimate, excesses, half_width, is_above, is_within, minus
from study import Record, Settings, Study

SIZES: dict[str, Settings] = {
    "tiny": {"workload.requests": 20, "topology.stubs": 1, "output.report": False},
    "quick": {"sweep.replications": 5, "fidelity.warm_up": "flow"},
    "full": {
        "fidelity.level": "flow",
        "sweep.replications": 5,
        "workload.requests": 40000,
        "site.pages": 3000,
        "site.communities": 20,
    },
}
# How the runs of the full size differ when they are repeated with packets.
CHECKED: Settings = {
    "workload.requests": 10000,
    "workload.warm_up": "80%",
    "fidelity.warm_up": "flow",
    "output.requests": False,
    "output.report": False,
}
BY_TIME = "replication: marginal by time"

Values = dict[str, list[float]]  # by variant, one for each replication


def differences(values: Values, first: str, second: str) -> list[float]:
    return minus(values[first], values[second])


def is_significant(paired: list[float]) -> bool:
    width = half_width(paired)
    return width is not None and abs(fmean(paired)) > width


def method_of(variant: str) -> str:
    return variant.split(": ")[1]


def legend_of(variant: str) -> str:
    """What comes from none of the papers shares a colour."""
    family = variant.split(": ")[0]
    return "baseline" if family in ("no CDN", "caching") else family


def compare_orders(study: Study, hops: Values, time: Values) -> None:
    pairs = list(combinations(sorted(hops, key=lambda variant: fmean(hops[variant])), 2))
    reversed_pairs = [pair for pair in pairs if fmean(differences(time, *pair)) > 0]
    fit = correlation([fmean(hops[name]) for name in hops], [fmean(time[name]) for name in hops])
    study.note(
        f"Of {len(pairs)} pairs of methods, the one with fewer hops was the faster in "
        f"{len(pairs) - len(reversed_pairs)}. The correlation of the means is {fit:.2f}."
    )
    rows = []
    for pair in reversed_pairs:
        fewer, slower = differences(hops, *pair), differences(time, *pair)
        both = "yes" if is_significant(fewer) and is_significant(slower) else "no"
        cells = estimate(fewer, "+.2f"), estimate(slower, "+.1f")
        rows.append([*map(method_of, pair), *cells, both])
    header = ["Fewer hops", "Yet slower than", "Hops", "Time (ms)", "Both significant"]
    study.table("Where fewer hops were slower: paired differences", header, rows)


def table_of_sources(study: Study, order: list[str]) -> None:
    sql = (
        "SELECT policy, CASE WHEN hit THEN 0 WHEN served_by LIKE 'origin:%' THEN 2 ELSE 1 END,"
        " 1000 * avg(response_s), avg(hops) FROM responses GROUP BY 1, 2"
    )
    cells = {
        (variant, source): f"{time:.0f} ms, {hops:.1f} hops"
        for variant, source, time, hops in study.query("sweep", sql)
    }
    rows = [[method_of(name), *(cells.get((name, n), "") for n in range(3))] for name in order]
    header = ["Method", "First surrogate", "Other surrogate", "Origin"]
    study.table("Means by where the answer came from", header, rows)


def values_of(runs: list[Record], metric: str, scale: float) -> Values:
    values: Values = defaultdict(list)
    for result in sorted(runs, key=lambda result: int(result["replication"])):
        values[result["policy"]].append(scale * result[metric])
    return values


def judge_time(study: Study, runs: list[Record], level: str) -> None:
    """Whether placing by time does what it is for. igreedy chooses the sizes of its stores."""
    time = values_of(runs, "mean_response_s", 1000)
    rivals = [name for name in time if name != BY_TIME and method_of(name) != "igreedy"]
    leads = {name: differences(time, name, BY_TIME) for name in rivals}
    nearest = min(leads, key=lambda name: fmean(leads[name]))
    claim = f"marginal by time is the fastest with equal stores, {level}"
    measured = f"{estimate(leads[nearest], '.1f')} ms ahead of {method_of(nearest)}"
    study.claim(claim, "", measured, map(is_above, leads.values()))
    errors = excesses(values_of(runs, "cost", 1000)[BY_TIME], time[BY_TIME])
    claim = f"Its predicted time is within 10%, {level}"
    study.claim(claim, "", estimate(errors, "+.1%"), [is_within(errors, -0.1, 0.1)])


def run(study: Study) -> None:
    runs = study.sweep("sweep", "families.toml", SIZES[study.size])
    time, hops = values_of(runs, "mean_response_s", 1000), values_of(runs, "mean_hops", 1)
    slowest, hits = values_of(runs, "p95_response_s", 1000), values_of(runs, "hit_ratio", 100)
    order = sorted(time, key=lambda variant: fmean(time[variant]))
    replications = len(time[order[0]])
    study.note(f"{runs[0]['requests']} measured requests a run; replications: {replications}.")
    if study.size == "full":
        judge_time(study, runs, "at flow level")
        checked = {**SIZES["full"], **CHECKED}
        del checked["fidelity.level"]
        runs = study.check_flows("families.toml", checked, "mean_response_s")
    judge_time(study, runs, "with packets")

    rows = [
        [
            *variant.split(": "),
            estimate(time[variant], ".1f"),
            estimate(differences(time, variant, order[0]), "+.1f") if variant != order[0] else "",
            f"{fmean(slowest[variant]):.0f}",
            f"{fmean(hops[variant]):.2f}",
            f"{fmean(hits[variant]):.0f}%",
        ]
        for variant in order
    ]
    header = ["Family", "Method", "Mean (ms)", "Over the best", "p95 (ms)", "Hops", "Hits"]
    study.table("Response times", header, rows)
    compare_orders(study, hops, time)
    table_of_sources(study, order)

    label = "--y-label", "Mean response time (ms)"
    bars = [(legend_of(variant), method_of(variant), time[variant]) for variant in order]
    study.draw("families", "Response time by method", bars, "--kind", "bars", *label)
    points = [(method_of(name), fmean(hops[name]), [fmean(time[name])]) for name in order]
    how = "--x-label", "Mean hops per request", *label
    study.draw("hops-and-time", "Response time against hops", points, *how)
