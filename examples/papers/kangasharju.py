# SPDX-License-Identifier: GPL-2.0-only
"""Kangasharju et al. (2002): object replication in an AS graph

Table 1, and Figures 1 to 3 and 5. All of it is computed, without packets.
"""

from pathlib import Path
from statistics import fmean, median
from typing import NamedTuple

from samples import Samples, estimate, extremes, is_above, is_below, minus, pooled, span
from study import HERE, Record, Settings, Study, is_near, overrides


class Size(NamedTuple):
    objects: tuple[int, int]  # in Figures 1 and 2
    capacities: tuple[int, ...]  # in percent
    replications: tuple[int, int]
    stand_in_routers: int = 200
    other_replications: int = 0  # of Figure 1 on the larger graphs


SIZES = {
    "tiny": Size((100, 200), (5, 25), (1, 1), stand_in_routers=30),
    "quick": Size((1000, 10000), (1, 5, 10, 25, 50), (3, 1)),
    "full": Size((1000, 10000), (1, 2, 5, 10, 15, 20, 25, 30, 40, 50), (25, 5), 200, 3),
}
# By the number of nodes: the leaves, the mean distance, and that between leaves.
PUBLISHED_TABLE_1 = {
    3184: (1423, 3.76, 4.34),
    549: (136, 3.40, 4.18),
    767: (222, 3.03, 3.38),
    1477: (502, 3.45, 4.10),
}
POLICIES = ("greedy-global", "greedy-single", "popularity", "random")
SKEWS = (0.6, 1.0)
OTHER_CAPACITIES = (1, 5, 10, 25)


def series(policy: str, zipf: float) -> str:
    return f"{policy}, {zipf:.1f}"


def network_settings(study: Study, graph: Path | None) -> Settings:
    if graph is None:
        return {"topology.routers": SIZES[study.size].stand_in_routers}
    return {"topology.routers": "", "topology.links_per_router": "", "topology.file": graph}


def table_1(study: Study, graphs: dict[Path | None, Record]) -> None:
    """The paper takes no node with a loop for a leaf, and its means pair each node with itself."""
    rows = []
    for graph, facts in graphs.items():
        nodes, leaves = facts["nodes"], facts.get("loopless_leaves", facts["leaves"])
        mean = f"{facts['mean_hops'] * (nodes - 1) / nodes:.2f}"
        between = facts.get("loopless_leaf_mean_hops")
        leaf_mean = f"{between * (leaves - 1) / leaves:.2f}" if between else "not measured"
        rows.append([graph.name if graph else "stand-in", nodes, leaves, mean, leaf_mean])
        if graph and nodes in PUBLISHED_TABLE_1:
            published = "{}, {:.2f}, {:.2f}".format(*PUBLISHED_TABLE_1[nodes])
            measured = f"{leaves}, {mean}, {leaf_mean}"
            claim = f"Table 1: leaves, mean distance and that of leaves, {nodes} nodes"
            study.claim(claim, published, measured, [measured == published])
    study.table("Table 1", ["Graph", "Nodes", "Leaves", "Mean distance", "Between leaves"], rows)


def replicate(
    study: Study, number: int, graph: Path | None, other: str = ""
) -> tuple[Samples, Samples]:
    """Draws Figure 1 or 2 for a graph. Gives the cost in hops, and relative to no replication.
    `other` ends the name of a figure on a larger graph."""
    size = SIZES[study.size]
    name, objects = f"figure-{number}{other}", size.objects[number - 1]
    capacities = OTHER_CAPACITIES if other else size.capacities
    settings = {
        **network_settings(study, graph),
        "site.pages": objects,
        "sweep.cdn.capacity": [f"{share}%" for share in capacities],
        "sweep.replications": size.other_replications if other else size.replications[number - 1],
    }
    hops, relative = Samples(), Samples()
    for run in study.sweep(name, "kangasharju.toml", settings):
        line = series(run["policy"], float(run["workload.zipf"]))
        capacity = int(run["cdn.capacity"].rstrip("%"))
        hops.add(line, capacity, run["cost"])
        relative.add(line, capacity, run["cost"] / run["baseline_cost"])
    caption = f"Figure {number}: {objects:,} objects on {graph.name if graph else 'the stand-in'}"
    labels = "Capacity of a store (% of all bytes)", "Hops, relative to no replication"
    study.figure(name, f"{caption}, by policy and Zipf exponent", relative, *labels)
    return hops, relative


def savings(hops: Samples, policy: str, rival: str = "popularity") -> list[list[float]]:
    """The hops that a policy saves over a rival, at every point and in each replication."""
    return [
        minus(theirs, ours)
        for zipf in SKEWS
        for ours, theirs in zip(*(hops.lists(series(p, zipf)) for p in (policy, rival)))
    ]


def judge_order(study: Study, figure: str, hops: Samples) -> None:
    leads = [lead for pair in zip(POLICIES, POLICIES[1:]) for lead in savings(hops, *pair)]
    study.claim(
        f"{figure}: the order, best first",
        ", ".join(POLICIES),
        f"each leads the next by {extremes(leads, '.3f')} hops",
        map(is_above, leads),
    )


def halving_capacity(capacities: list[float], costs: tuple[float, ...]) -> float:
    """Where the line through the points first falls to a half; the whole if it does not."""
    points = [(0.0, 1.0), *zip(capacities, costs)]
    for (left, above), (right, below) in zip(points, points[1:]):
        if below <= 0.5:
            return left + (right - left) * (above - 0.5) / (above - below)
    return 100


def judge_figure_1(study: Study, hops: Samples, relative: Samples) -> None:
    by_skew = [hops.paired(series("greedy-global", z), series("popularity", z)) for z in SKEWS]
    capacities = list(by_skew[0])
    # The paper's text names no capacity above 25%, and we lack its figure.
    for largest in dict.fromkeys((25, capacities[-1])):
        changes = (skew[x] for skew in by_skew for x in capacities if x <= largest)
        gain = [-change for change in min(changes, key=fmean)]
        claim = f"Figure 1: greedy-global saves over popularity, at capacities up to {largest}%"
        study.claim(claim, "up to 24%", f"up to {estimate(gain, '.1%')}", [is_near(gain, 0.24)])
    saved = [1 - cost for cost in relative.lists(series("random", 1))[-1]]
    claim = "Figure 1: random saves little even with large stores (taken as under 25%)"
    measured = f"{estimate(saved, '.1%')} at {capacities[-1]}% capacity"
    study.claim(claim, "not substantial", measured, [is_below(saved, 0.25)])
    flat, steep = (
        [halving_capacity(capacities, c) for c in zip(*relative.lists(series("popularity", zipf)))]
        for zipf in SKEWS
    )
    claim = "Figure 1: the capacity (%) that halves the hops, at Zipf 0.6 and at 1"
    measured = f"{estimate(flat, '.1f')} and {estimate(steep, '.1f')} under popularity"
    tests = is_below(flat, 25), is_below(steep, fmean(flat))
    study.claim(claim, "up to 25, small", measured, tests)
    for policy, published in (("greedy-single", "under 0.05"), ("greedy-global", "0.1 to 0.15")):
        saved_hops = savings(hops, policy)
        typical = [median(values) for values in zip(*saved_hops)]
        study.claim(
            f"{policy} typically saves over popularity, in hops (taken as the median)",
            published,
            f"{estimate(typical, '.3f')}; settings range from {extremes(saved_hops, '.3f')}",
            [is_below(typical, 0.05) if policy == "greedy-single" else is_near(typical, 0.1, 0.15)],
        )


def cooperation(study: Study, objects: int, room: int, zipf: float, peer: int, far: int) -> Record:
    return study.call(
        *("cooperation", "--objects", objects, "--capacity", room, "--zipf", zipf),
        *("--peer-distance", peer, "--origin-distance", far),
    )


def figures_3_and_5(study: Study) -> None:
    best = {}
    for number, peer in ((3, 1), (5, 2)):
        for letter, zipf in zip("ab", SKEWS):
            gains = Samples()
            for far in (3, 4, 6):
                result = cooperation(study, 1000, 50, zipf, peer, far)
                best[peer, zipf, far] = result["best_gain"]
                for row in result["gains"]:
                    gains.add(f"origin at {far} hops", row["common"], row["gain"])
            caption = f"Figure {number}: peers at distance {peer}, Zipf {zipf}"
            labels = "Objects that both peers hold", "Gain from cooperation (hops)"
            study.figure(f"figure-{number}{letter}", caption, gains, *labels, "--kind", "curves")
    claim = "Figures 3 and 5: some way of sharing always gains"
    measured = span(best.values(), ".3f") + " hops"
    study.claim(claim, "always", measured, (gain > 0 for gain in best.values()))
    ratios = [best[2, zipf, far] / gain for (peer, zipf, far), gain in best.items() if peer == 1]
    claim = "Figures 3 and 5: peers at distance 2 gain less than neighbours"
    study.claim(claim, "less", span(ratios, ".0%") + " as much", (ratio < 1 for ratio in ratios))
    for objects, room, published in ((1000, 50, 0.27), (10**6, 2000, 0.2)):
        flat, steep = (cooperation(study, objects, room, zipf, 2, 6)["best_gain"] for zipf in SKEWS)
        claim = f"Figure 5: best gain with {objects:,} objects, room for {room:,}, origin at 6 hops"
        measured = f"{flat:.3f} at Zipf 0.6; {steep:.3f} at 1"
        study.claim(claim, f"{published} hops", measured, [is_near([flat], published)])


def run(study: Study) -> None:
    size = SIZES[study.size]
    graphs: dict[Path | None, Record] = {
        graph: study.call("inspect", "topology", graph) for graph in study.as_graphs
    }
    if not graphs:
        study.note(
            "The AS graph is a generated stand-in (GLP), so Table 1 is not tested. Give the "
            "paper's Route Views graphs with --as-graph."
        )
        stand_in = overrides(network_settings(study, None))
        graphs[None] = study.call("inspect", "topology", HERE / "kangasharju.toml", *stand_in)
    table_1(study, graphs)

    smallest, *larger = sorted(graphs, key=lambda graph: int(graphs[graph]["nodes"]))
    study.note(
        f"Figures 1 and 2 are on {smallest.name if smallest else 'the stand-in'}; "
        f"replications: {size.replications[0]} and {size.replications[1]}."
    )
    few, few_relative = replicate(study, 1, smallest)
    many, _ = replicate(study, 2, smallest)
    judge_order(study, "Figure 1", few)
    judge_figure_1(study, few, few_relative)
    judge_order(study, "Figure 2", many)
    before, after = (pooled(savings(hops, "greedy-single")) for hops in (few, many))
    before = before[: len(after)]  # the replications that both figures have
    claim = "Figure 2: with more objects, greedy-single's mean lead over popularity"
    claim += f", in {len(after)} replication" + "s" * (len(after) > 1)
    measured = f"{estimate(before, '.3f')}, then {estimate(after, '.3f')} hops"
    study.claim(claim, "shrinks", measured, [is_below(minus(after, before))])
    for index, graph in enumerate(larger if size.other_replications else [], start=2):
        hops, _ = replicate(study, 1, graph, f"-graph-{index}")
        judge_order(study, f"Figure 1 on {graphs[graph]['nodes']} nodes", hops)
    figures_3_and_5(study)
