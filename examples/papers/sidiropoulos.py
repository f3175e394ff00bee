# SPDX-License-Identifier: GPL-2.0-only
"""Sidiropoulos et al. (2007): prefetching by Web communities

Figures 7 to 11 and Tables 3 and 4. A setting is one site on one network.
"""

from collections.abc import Iterable
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from samples import Samples, estimate, excesses, is_above, is_below, is_within, minus, pooled, span
from study import Record, Settings, Study, is_near


class Size(NamedTuple):
    communities: tuple[int, ...]
    requests: int
    replications: int
    checked_requests: int  # of the runs that are repeated with packets
    shrink: int = 1  # divides the sites and the networks
    sites: tuple[str, ...] = ("sparse", "moderate", "dense")


SIZES = {
    "tiny": Size((4,), 4, 1, 4, shrink=20, sites=("moderate",)),
    "quick": Size((5, 80), 2000, 2, 300),
    "full": Size((4, 10, 20, 40, 80), 10000, 5, 3000),
}
# The number of the figure, the pages and the links.
SITES = {"sparse": (7, 4000, 15000), "moderate": (8, 3000, 30000), "dense": (9, 2000, 40000)}
NETWORKS = ("waxman", "as", "transit-stub")
# The paper does not say how its random clusters are drawn.
DRAWS = {"shuffled": "", "independent": "[Draw=independent]"}
RANDOM = [f"randcl-{rank}{draw}" for draw in DRAWS.values() for rank in ("pr", "hot")]
POLICIES = ("c3i-pr", "c3i-hot", *RANDOM, "top-pr", "top-hot", "none")
SLIGHT = 0.02  # of the response time
# Against c3i-pr: the range of each column of Table 3, and then Table 4.
PUBLISHED_REPLICAS = {
    "c3i-hot": ((-0.12, 0.12), -0.15),
    "randcl-pr": ((0.14, 1.16), 0.05),
    "randcl-hot": ((0.21, 0.92), 0.05),
    "top-pr": ((1.39, 4.90), 12.99),
    "top-hot": ((1.39, 4.90), 12.99),
}


class Panel:
    """The runs of one figure: each policy against the number of planted communities, or 0."""

    def __init__(self, runs: list[Record]) -> None:
        self.time, self.hops, self.replicas, self.found = (Samples() for _ in range(4))
        for run in runs:
            point = run["policy"], int(run.get("site.communities", 0))
            self.time.add(*point, 1000 * run["mean_response_s"])
            self.hops.add(*point, run["cost"])
            self.replicas.add(*point, run["replica_factor"] or 0)
            self.found.add(*point, run.get("communities", 0))


def network_settings(study: Study, network: str) -> Settings:
    shrink = SIZES[study.size].shrink
    if network == "transit-stub":
        return {"topology.transit_domains": max(1, 6 // shrink)}
    keys = ("transit_domains", "transit_routers", "stubs", "stub_routers")
    plain: dict[str, object] = {f"topology.{key}": "" for key in keys}
    if network == "waxman":
        return {**plain, "topology.model": "waxman", "topology.routers": 1008 // shrink}
    if study.as_graphs:
        return {**plain, "topology.file": study.as_graphs[0]}
    model = {"topology.model": "glp", "topology.links_per_router": 1}
    return {**plain, **model, "topology.routers": 3314 // shrink}


def site_settings(size: Size, site: str) -> Settings:
    _, pages, links = SITES[site]
    return {"site.pages": pages // size.shrink, "site.links": links // size.shrink}


def simulate(study: Study, name: str, settings: Settings) -> list[Record]:
    size = SIZES[study.size]
    common = {
        "fidelity.level": "flow",
        "placement.policies": POLICIES,
        "workload.requests": size.requests,
        "sweep.replications": size.replications,
    }
    return study.sweep(name, "sidiropoulos.toml", {**common, **settings})


def measure(study: Study, name: str, caption: str, site: str, settings: Settings) -> Panel:
    size = SIZES[study.size]
    planted = {**site_settings(size, site), "sweep.site.communities": size.communities}
    panel = Panel(simulate(study, name, {**planted, **settings}))
    labels = "Planted communities", "Mean response time (ms)"
    study.figure(name, caption, panel.time, *labels, "--series", ",".join(POLICIES))
    return panel


def summarise(changes: list[list[float]]) -> str:
    """The mean over the settings with its interval, and the range of the settings."""
    return f"{estimate(pooled(changes), '+.1%')} ({span(map(fmean, changes), '+.0%')})"


def is_faster(change: list[float]) -> bool | None:
    """No interval could tell a tie from a slight lead, so one that is surely slight fails."""
    return is_below(change) or (False if is_above(change, -SLIGHT) else None)


def compare(
    study: Study, claim: str, panels: Iterable[Panel], pairs: Iterable[tuple[str, str]]
) -> None:
    """Tests in each setting that the first policy of each pair is faster than the second, on
    average over the numbers of communities."""
    changes = [pooled(panel.time.paired(*pair).values()) for pair in pairs for panel in panels]
    study.claim(claim, "faster", summarise(changes), map(is_faster, changes))


def pairs_of(first: str, second: str) -> list[tuple[str, str]]:
    """Each policy of a family against its like in another; * stands for the ranking."""
    return [(first.replace("*", rank), second.replace("*", rank)) for rank in ("pr", "hot")]


def judge_order(study: Study, panels: list[Panel]) -> None:
    claims = {
        "Every policy beats no CDN": [(policy, "none") for policy in POLICIES[:-1]],
        "c3i-hot beats c3i-pr": [("c3i-hot", "c3i-pr")],
        "top-hot beats top-pr": [("top-hot", "top-pr")],
        "c3i-pr beats top-pr": [("c3i-pr", "top-pr")],
        "c3i-pr beats top-hot": [("c3i-pr", "top-hot")],
        "c3i-hot beats top-hot": [("c3i-hot", "top-hot")],
    }
    for name, draw in DRAWS.items():
        random = f"randcl-*{draw}"
        claims[f"C3i beats {name} clusters of the same ranking"] = pairs_of("c3i-*", random)
        claims[f"c3i-pr beats {name} randcl-hot"] = [("c3i-pr", f"randcl-hot{draw}")]
        claims[f"{name.title()} clusters beat top of the same ranking"] = pairs_of(random, "top-*")
    for claim, pairs in claims.items():
        compare(study, claim, panels, pairs)


def judge_trends(study: Study, panels: dict[tuple[str, str], Panel]) -> None:
    gaps = {key: list(p.time.paired("c3i-pr", "c3i-hot").values()) for key, p in panels.items()}
    every = [gap for curve in gaps.values() for gap in curve]
    claim = "c3i-pr is close to c3i-hot (taken as within 10%)"
    study.claim(claim, "very close", summarise(every), (is_within(gap, -0.1, 0.1) for gap in every))

    # The paper sets the case of very few communities apart from its trends.
    counts = SIZES[study.size].communities
    start = 1 if len(counts) > 2 else 0
    rise = f"from {counts[start]} communities to {counts[-1]}"
    changes = [minus(curve[-1], curve[start]) for curve in gaps.values()]
    claim = f"That gap widens {rise}"
    study.claim(claim, "widens", summarise(changes), map(is_above, changes))

    sites = SIZES[study.size].sites
    by_site = {site: pooled(gap for n in NETWORKS for gap in gaps[site, n]) for site in sites}
    measured = ", ".join(f"{site} {estimate(gap, '+.1%')}" for site, gap in by_site.items())
    tests = (is_above(minus(by_site[sites[0]], by_site[site])) for site in sites[1:])
    study.claim("That gap is widest on sparse sites", "widest", measured, tests)

    times = {key: panel.time.lists("c3i-pr") for key, panel in panels.items()}
    changes = [excesses(curve[-1], curve[start]) for curve in times.values()]
    study.claim(f"c3i-pr slows {rise}", "slows", summarise(changes), map(is_above, changes))
    if start:
        changes = [excesses(curve[0], curve[1]) for curve in times.values()]
        claim = f"c3i-pr is slower with {counts[0]} communities than with {counts[1]}"
        study.claim(claim, "slower", summarise(changes), map(is_above, changes))

    means = [pooled(time for site in sites for time in times[site, n]) for n in NETWORKS]
    measured = "c3i-pr: " + ", ".join(estimate(mean, ".1f") for mean in means) + " ms"
    tests = (is_below(minus(*pair)) for pair in zip(means, means[1:]))
    study.claim("Waxman is fastest, then AS, then transit-stub", "in that order", measured, tests)


def table_by_network(study: Study, panels: dict[tuple[str, str], Panel]) -> None:
    pairs = [*pairs_of("c3i-*", "top-*"), ("c3i-pr", "top-hot"), *pairs_of("c3i-*", "randcl-*")]
    rows = []
    for network in NETWORKS:
        times = [panels[site, network].time for site in SIZES[study.size].sites]
        changes = (pooled(x for t in times for x in t.paired(*pair).values()) for pair in pairs)
        rows.append([network, *(estimate(change, "+.1%") for change in changes)])
    header = ["Network", *(" against ".join(pair) for pair in pairs)]
    study.table("Mean response time by network, over all sites", header, rows)


def judge_replicas(study: Study, number: int, panels: dict[str, Panel]) -> None:
    """Table 3, or on real sites Table 4."""
    rivals = POLICIES[1:-1]
    rows = []
    for site, panel in panels.items():
        for planted in panel.replicas.positions("c3i-pr"):
            found = f"{panel.found.mean('c3i-pr', planted):.0f}"
            own = f"{panel.replicas.mean('c3i-pr', planted):.3f}"
            others = [panel.replicas.paired(name, "c3i-pr")[planted] for name in rivals]
            rows.append([site, planted or "", found, own, *(estimate(x, "+.0%") for x in others)])
    title = f"Table {number}: replica factor of c3i-pr, and the others against it"
    study.table(title, ["Site", "Planted", "Found", "c3i-pr", *rivals], rows)
    for policy in rivals:
        generated, real = PUBLISHED_REPLICAS[policy.split("[")[0]]
        published = generated if number == 3 else (real,)
        changes = [x for p in panels.values() for x in p.replicas.paired(policy, "c3i-pr").values()]
        study.claim(
            f"Table {number}: replica factor of {policy} against c3i-pr",
            span(published, "+.0%"),
            summarise(changes),
            (is_near(change, *published) for change in changes),
        )


def figure_10(study: Study, usual: Panel) -> None:
    network = network_settings(study, "as")
    caption = "Figure 10, left: 100 surrogates"
    settings = {**network, "cdn.surrogates": 100, "placement.policies": POLICIES[:2]}
    many = measure(study, "figure-10a", caption, "moderate", settings)
    caption = "Figure 10, right: 40% capacity"
    large = measure(study, "figure-10b", caption, "moderate", {**network, "cdn.capacity": "40%"})
    changes = [
        pooled(map(excesses, many.time.lists(policy), usual.time.lists(policy)))
        for policy in POLICIES[:2]
    ]
    claim = "Figure 10: 100 surrogates make C3i faster than 20"
    study.claim(claim, "faster", summarise(changes), map(is_faster, changes))
    for name, draw in DRAWS.items():
        claim = f"Figure 10: with 40% capacity, top beats {name} clusters"
        compare(study, claim, [large], pairs_of("top-*", f"randcl-*{draw}"))


def figure_11(study: Study, sites: list[Path]) -> None:
    panels = {}
    for number, site in enumerate(sites, start=1):
        for network in NETWORKS:
            settings = {**network_settings(study, network), "site.file": site}
            name = f"figure-11-{number}-{network}"
            panel = panels[site, network] = Panel(simulate(study, name, settings))
            bars = [(network, policy, panel.time.values[policy, 0]) for policy in POLICIES]
            how = "--kind", "bars", "--y-label", "Mean response time (ms)"
            study.draw(name, f"Figure 11: {site.name}, {network}", bars, *how)
    for rival in ("c3i-pr", "c3i-hot", "top-pr"):
        compare(study, f"Figure 11: top-hot beats {rival}", panels.values(), [("top-hot", rival)])
    judge_replicas(study, 4, {site.name: panels[site, "as"] for site in sites})


def table_of_causes(study: Study) -> None:
    """Varies what decides the order of the policies, and what the paper leaves vague."""
    size = SIZES[study.size]
    planted = {**site_settings(size, "moderate"), "site.communities": max(4, 20 // size.shrink)}
    cases: dict[str, Settings] = {
        "the paper's setting": planted,
        "surrogates in random stubs": {**planted, "cdn.surrogate_sites": "random-stub"},
        "half of the sessions start at home": {**planted, "workload.home_community": "50%"},
        "nine tenths start at home": {**planted, "workload.home_community": "90%"},
        "kept connections, 5 s between pages": {
            **planted,
            "surrogate.keep_alive": True,
            "workload.think_time": "5s",
            "workload.rate": 0.1,
        },
        **{site.name: {"site.file": site} for site in study.sites},
    }
    pairs = [*pairs_of("c3i-*", "randcl-*"), ("c3i-hot", "top-hot")]
    common = {
        **network_settings(study, "transit-stub"),
        "placement.policies": sorted({policy for pair in pairs for policy in pair}),
    }
    rows = []
    for number, (name, case) in enumerate(cases.items(), start=1):
        time = Panel(simulate(study, f"causes-{number}", {**common, **case})).time
        rows.append([name, *(estimate(time.paired(*pair)[0], "+.1%") for pair in pairs)])
    header = ["Case", *(" against ".join(pair) for pair in pairs)]
    study.table("When communities pay: mean response time on transit-stub", header, rows)


def run(study: Study) -> None:
    size = SIZES[study.size]
    study.note(f"{size.requests} requests a run; replications: {size.replications}.")
    study.note(
        f"The AS network is {study.as_graphs[0].name}."
        if study.as_graphs
        else "The AS network is a generated stand-in (GLP) for the paper's graph of January 2003. "
        "Give a real one with --as-graph."
    )
    panels = {}
    for site in size.sites:
        number = SITES[site][0]
        for network in NETWORKS:
            name, caption = f"figure-{number}-{network}", f"Figure {number}: {site} site, {network}"
            panels[site, network] = measure(
                study, name, caption, site, network_settings(study, network)
            )
    judge_order(study, list(panels.values()))
    judge_trends(study, panels)
    table_by_network(study, panels)
    judge_replicas(study, 3, {site: panels[site, "as"] for site in size.sites})
    figure_10(study, panels["moderate", "as"])
    if study.sites:
        figure_11(study, study.sites)
    else:
        study.note("Figure 11 and Table 4 need a real site graph. Give one with --site.")
    table_of_causes(study)
    check = {
        **network_settings(study, "transit-stub"),
        **site_settings(size, "moderate"),
        "workload.requests": size.checked_requests,
    }
    study.check_flows("sidiropoulos.toml", check, "mean_response_s")
