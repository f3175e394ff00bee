# SPDX-License-Identifier: GPL-2.0-only
"""Sidiropoulos et al. (2007): prefetching by Web communities

Figures 7 to 10 and Table 3, over TCP. A setting is one site on one network.
"""

from collections.abc import Iterable
from statistics import fmean
from typing import NamedTuple

from samples import Samples, span
from study import Record, Settings, Study, is_near


class Size(NamedTuple):
    communities: tuple[int, ...]
    requests: int
    replications: int
    shrink: int = 1  # divides the sites and the networks
    sites: tuple[str, ...] = ("sparse", "moderate", "dense")


SIZES = {
    "tiny": Size((4,), 4, 1, shrink=20, sites=("moderate",)),
    "quick": Size((5, 20, 80), 300, 1),
    "full": Size((4, 10, 20, 40, 80), 10000, 5),
}
# The number of the figure, the pages and the links.
SITES = {"sparse": (7, 4000, 15000), "moderate": (8, 3000, 30000), "dense": (9, 2000, 40000)}
NETWORKS = ("waxman", "as", "transit-stub")
POLICIES = ("c3i-pr", "c3i-hot", "randcl-pr", "randcl-hot", "top-pr", "top-hot", "none")
# The range of each column of Table 3.
PUBLISHED_REPLICAS = {
    "c3i-hot": (-0.12, 0.12),
    "randcl-pr": (0.14, 1.16),
    "randcl-hot": (0.21, 0.92),
    "top-pr": (1.39, 4.90),
    "top-hot": (1.39, 4.90),
}


class Panel:
    """The runs of one figure: each policy against the number of planted communities."""

    def __init__(self, runs: list[Record]) -> None:
        self.time, self.hops, self.replicas, self.found = (Samples() for _ in range(4))
        for run in runs:
            point = run["policy"], int(run["site.communities"])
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


def measure(study: Study, name: str, caption: str, site: str, settings: Settings) -> Panel:
    size = SIZES[study.size]
    common = {
        **site_settings(size, site),
        "workload.requests": size.requests,
        "sweep.site.communities": size.communities,
        "sweep.replications": size.replications,
    }
    panel = Panel(study.sweep(name, "sidiropoulos.toml", {**common, **settings}))
    labels = "Planted communities", "Mean response time (ms)"
    study.figure(name, caption, panel.time, *labels, "--series", ",".join(POLICIES))
    return panel


def compare(
    study: Study, claim: str, panels: Iterable[Panel], pairs: Iterable[tuple[str, str]]
) -> None:
    """Tests in each setting that the first policy of each pair is faster than the second."""
    cases = [(panel, pair) for pair in pairs for panel in panels]
    time = [value for panel, pair in cases for value in panel.time.excess(*pair).values()]
    hops = [value for panel, pair in cases for value in panel.hops.excess(*pair).values()]
    measured = (
        f"time {fmean(time):+.0%} ({span(time, '+.0%')}); "
        f"expected hops {fmean(hops):+.0%}, fewer in {sum(value < 0 for value in hops)}"
    )
    study.claim(claim, "faster", measured, (value < 0 for value in time))


def pairs_of(first: str, second: str) -> list[tuple[str, str]]:
    """Each policy of a family against its like in another."""
    return [(f"{first}-{rank}", f"{second}-{rank}") for rank in ("pr", "hot")]


def judge_order(study: Study, panels: list[Panel]) -> None:
    for claim, pairs in {
        "Every policy beats no CDN": [(policy, "none") for policy in POLICIES[:-1]],
        "c3i-hot beats c3i-pr": [("c3i-hot", "c3i-pr")],
        "top-hot beats top-pr": [("top-hot", "top-pr")],
        "C3i beats random clusters of the same ranking": pairs_of("c3i", "randcl"),
        "c3i-pr beats randcl-hot": [("c3i-pr", "randcl-hot")],
        "c3i-pr beats top-pr": [("c3i-pr", "top-pr")],
        "c3i-pr beats top-hot": [("c3i-pr", "top-hot")],
        "c3i-hot beats top-hot": [("c3i-hot", "top-hot")],
        "Random clusters beat top of the same ranking": pairs_of("randcl", "top"),
    }.items():
        compare(study, claim, panels, pairs)


def judge_trends(study: Study, panels: dict[tuple[str, str], Panel]) -> None:
    def gaps(panel: Panel) -> list[float]:
        return list(panel.time.excess("c3i-pr", "c3i-hot").values())

    every = [gap for panel in panels.values() for gap in gaps(panel)]
    measured = f"{fmean(every):+.0%} ({span(every, '+.0%')})"
    claim = "c3i-pr is close to c3i-hot (taken as within 10%)"
    study.claim(claim, "very close", measured, (abs(gap) < 0.1 for gap in every))

    ends = [(gaps(panel)[0], gaps(panel)[-1]) for panel in panels.values()]
    measured = " to ".join(f"{fmean(end):+.0%}" for end in zip(*ends))
    claim = "That gap widens from the fewest communities to the most"
    study.claim(claim, "widens", measured, (first < last for first, last in ends))

    sites = SIZES[study.size].sites
    by_site = {
        site: fmean(gap for network in NETWORKS for gap in gaps(panels[site, network]))
        for site in sites
    }
    measured = ", ".join(f"{site} {gap:+.0%}" for site, gap in by_site.items())
    is_widest = by_site.get("sparse") == max(by_site.values())
    study.claim("That gap is widest on sparse sites", "widest", measured, [is_widest])

    curves = [panel.time.curve("c3i-pr") for panel in panels.values()]
    rises = [curve[-1] / curve[0] - 1 for curve in curves]
    claim = "c3i-pr slows from the fewest communities to the most"
    study.claim(claim, "slows", span(rises, "+.0%"), (rise > 0 for rise in rises))

    times = {key: fmean(panel.time.curve("c3i-pr")) for key, panel in panels.items()}
    rows = [[times[site, network] for network in NETWORKS] for site in sites]
    measured = "c3i-pr: " + ", ".join(f"{fmean(column):.1f}" for column in zip(*rows)) + " ms"
    claim = "Waxman is fastest, then AS, then transit-stub"
    study.claim(claim, "in that order", measured, (row == sorted(row) for row in rows))


def table_3(study: Study, panels: dict[str, Panel]) -> None:
    rows = []
    for site, panel in panels.items():
        for planted in panel.replicas.positions("c3i-pr"):
            found = f"{panel.found.mean('c3i-pr', planted):.0f}"
            own = f"{panel.replicas.mean('c3i-pr', planted):.3f}"
            others = [panel.replicas.excess(name, "c3i-pr")[planted] for name in PUBLISHED_REPLICAS]
            rows.append([site, planted, found, own, *(f"{other:+.0%}" for other in others)])
    header = ["Site", "Planted", "Found", "c3i-pr", *PUBLISHED_REPLICAS]
    study.table("Table 3: replica factor of c3i-pr, and the others against it", header, rows)
    for policy, (least, most) in PUBLISHED_REPLICAS.items():
        excesses = [
            excess
            for panel in panels.values()
            for excess in panel.replicas.excess(policy, "c3i-pr").values()
        ]
        study.claim(
            f"Table 3: replica factor of {policy} against c3i-pr",
            span((least, most), "+.0%"),
            span(excesses, "+.0%"),
            (least <= x <= most or is_near(x, least) or is_near(x, most) for x in excesses),
        )


def figure_10(study: Study, usual: Panel) -> None:
    network = network_settings(study, "as")
    caption = "Figure 10, left: 100 surrogates"
    many = measure(study, "figure-10a", caption, "moderate", {**network, "cdn.surrogates": 100})
    caption = "Figure 10, right: 40% capacity"
    large = measure(study, "figure-10b", caption, "moderate", {**network, "cdn.capacity": "40%"})
    changes = [
        more / fewer - 1
        for policy in ("c3i-pr", "c3i-hot")
        for more, fewer in zip(many.time.curve(policy), usual.time.curve(policy))
    ]
    claim = "Figure 10: 100 surrogates make C3i faster than 20"
    study.claim(claim, "faster", span(changes, "+.0%"), (change < 0 for change in changes))
    claim = "Figure 10: with 40% capacity, top beats random clusters"
    compare(study, claim, [large], pairs_of("top", "randcl"))


def table_of_causes(study: Study) -> None:
    """Varies two things that decide the order of the policies, and that the paper leaves vague."""
    size = SIZES[study.size]
    cases = {
        "as above": ("cdn.surrogates", 20),
        "surrogates in random stubs": ("cdn.surrogate_sites", "random-stub"),
        "each group has its own tastes": ("workload.overlap", 1),
    }
    settings = {
        **site_settings(size, "moderate"),
        **network_settings(study, "transit-stub"),
        **{f"variants.{name}.{key}": value for name, (key, value) in cases.items()},
        "site.communities": size.communities[len(size.communities) // 2],
        "sweep.mode": "place",
        "sweep.replications": 1 if study.size == "tiny" else 3,
        "placement.bound": "never",
    }
    hops = Samples()
    for run in study.sweep("causes", "sidiropoulos.toml", settings):
        hops.add(run["policy"], 0, run["cost"])
    rows = [[name, *(f"{hops.mean(f'{name}/{p}', 0):.2f}" for p in POLICIES)] for name in cases]
    study.table("Expected hops: moderate site, transit-stub", ["Case", *POLICIES], rows)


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
    table_3(study, {site: panels[site, "as"] for site in size.sites})
    figure_10(study, panels["moderate", "as"])
    table_of_causes(study)
