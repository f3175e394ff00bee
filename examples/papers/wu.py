# SPDX-License-Identifier: GPL-2.0-only
"""Wu and Kshemkalyani (2006): objective-optimal prefetching

Figures 2 to 6 and Table 4, from the paper's steady-state model as `prefetch` computes it.
"""

import random
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from samples import Samples, span
from study import Study, is_near

FIVES = tuple(range(5, 100, 5))


class Grid(NamedTuple):
    objects: int
    shares: tuple[int, ...]  # of the objects that are prefetched, in percent
    replications: int = 1


class Size(NamedTuple):
    ratio_grids: tuple[Grid, ...]  # Figures 2 and 3
    detail: Grid  # Figures 4 to 6, and Table 4


SIZES = {
    "tiny": Size((Grid(1000, (40,)),), Grid(100, (20, 60))),
    "quick": Size(
        (
            Grid(10**3, FIVES),
            Grid(10**4, FIVES),
            Grid(10**5, (5, 10, 15, 20, 30, 50, 75)),
            Grid(10**6, (5, 10, 20)),
        ),
        Grid(10**5, (5, 20, 40, 60, 80, 95)),
    ),
    "full": Size(tuple(Grid(10**n, FIVES, 3) for n in range(3, 7)), Grid(10**6, FIVES, 3)),
}
# The figure; the peak of hb-greedy over apl, and where; the peak of hb-optimal over hb-greedy.
PUBLISHED_PEAKS = {
    10**3: ("2a", 0.19, 40, 0.0008),
    10**4: ("2b", 0.90, 20, 0.016),
    10**5: ("3a", 2.33, 10, 0.07),
    10**6: ("3b", 4.75, 5, 0.192),
}
# Table 4, best first. It has one row for good-fetch and apl.
PUBLISHED_ORDER = {
    "hit_rate": "h-greedy popularity apl hb-optimal hb-greedy b-greedy lifetime".split(),
    "bandwidth": "b-greedy lifetime hb-greedy hb-optimal apl popularity h-greedy".split(),
    "hb_ratio": "hb-optimal hb-greedy apl lifetime popularity".split(),
}
RATIO_POLICIES = PUBLISHED_ORDER["hb_ratio"]
POLICIES = [*RATIO_POLICIES, "h-greedy", "b-greedy", "good-fetch"]
SLOW_RATE, FAST_RATE = 0.01, 10
SHARE = "Objects prefetched (%)"
LABELS = {"hit_rate": "Hit rate", "bandwidth": "Bandwidth (bytes/s)", "hb_ratio": "H/B"}

Curves = dict[str, Samples]  # by metric


def write_catalogue(path: Path, objects: int, seed: int) -> None:
    """The objects of section 6.1."""
    draw = random.Random(seed).random  # the one method that is the same in every Python
    with open(path, "w") as file:
        file.write("id,probability,size,lifetime\n")
        for rank in range(1, objects + 1):
            size, lifetime = 1 + int(draw() * 10**6), 1 + draw() * (10**5 - 1)
            file.write(f"{rank},{rank**-0.75:.7g},{size},{lifetime:.7g}\n")


def measure(study: Study, grid: Grid, rate: float, policies: Sequence[str]) -> Curves:
    print(f"Selecting among {grid.objects} objects at {rate} requests a second", file=sys.stderr)
    curves = {metric: Samples() for metric in LABELS}
    for seed in range(1, grid.replications + 1):
        catalogue = study.folder / f"catalogue-{grid.objects}-{seed}.csv"
        write_catalogue(catalogue, grid.objects, seed)
        for policy in policies:
            for share in grid.shares:
                limit = "--count", grid.objects * share // 100
                result = study.call(
                    "prefetch", catalogue, "--rate", rate, "--policy", policy, *limit
                )
                for metric, samples in curves.items():
                    samples.add(policy, share, result[metric])
    return curves


def plot(study: Study, number: str, caption: str, samples: Samples, y: str, *how: str) -> None:
    how += "--series", ",".join(POLICIES)
    study.figure(f"figure-{number}", f"Figure {number}: {caption}", samples, SHARE, y, *how)


def ratio_figure(study: Study, grid: Grid) -> list[bool]:
    """Gives, for each count, whether hb-greedy beats all the earlier policies."""
    number, gain, place, shortfall = PUBLISHED_PEAKS[grid.objects]
    ratio = measure(study, grid, SLOW_RATE, RATIO_POLICIES)["hb_ratio"]
    plot(study, number, f"{grid.objects:,} objects", ratio, "H/B, relative to on demand")
    gains = ratio.excess("hb-greedy", "apl")
    share = max(gains, key=gains.__getitem__)
    study.claim(
        f"Figure {number}: peak of hb-greedy over apl, {grid.objects:,} objects",
        f"{gain:.0%} at {place}% prefetched",
        f"{gains[share]:.0%} at {share}%",
        [is_near(gains[share], gain)],
    )
    peak = max(ratio.excess("hb-optimal", "hb-greedy").values())
    claim = f"Figure {number}: peak of hb-optimal over hb-greedy"
    study.claim(claim, f"{100 * shortfall:g}%", f"{peak:.2%}", [is_near(peak, shortfall)])
    return [
        all(ratio.mean("hb-greedy", x) > ratio.mean(other, x) for other in RATIO_POLICIES[2:])
        for x in grid.shares
    ]


def figure_4(study: Study, curves: Curves) -> None:
    caption = f"{SLOW_RATE} requests a second"
    hits, bandwidth = (curves[metric].only(RATIO_POLICIES) for metric in ("hit_rate", "bandwidth"))
    plot(study, "4a", caption, hits, LABELS["hit_rate"])
    plot(study, "4b", caption, bandwidth, LABELS["bandwidth"], "--log-y")
    gaps = curves["hb_ratio"].excess("good-fetch", "apl").values()
    claim = "good-fetch and apl are alike (taken as H/B within 1%)"
    study.claim(claim, "almost the same", span(gaps, "+.3%"), (abs(gap) < 0.01 for gap in gaps))
    times = [1 + more for more in bandwidth.excess("popularity", "hb-greedy").values()]
    claim = "Figure 4: popularity's bandwidth over hb-greedy's"
    study.claim(claim, "orders of magnitude", span(times, ".1f") + " times", [max(times) >= 100])


def figures_5_and_6(study: Study, curves: Curves) -> None:
    caption = f"{FAST_RATE} requests a second"
    hits, bandwidth = (curves[metric].only(POLICIES[:-1]) for metric in ("hit_rate", "bandwidth"))
    plot(study, "5a", caption, hits, LABELS["hit_rate"])
    plot(study, "5b", caption, bandwidth, LABELS["bandwidth"], "--log-y")
    extra = Samples()
    for policy in ("hb-optimal", "hb-greedy", "lifetime"):
        for x in bandwidth.positions(policy):
            for own, least in zip(bandwidth.values[policy, x], bandwidth.values["b-greedy", x]):
                extra.add(policy, x, own - least)
    plot(study, "6", caption, extra, "Bandwidth above b-greedy's (bytes/s)")

    leads = [hits.excess("h-greedy", other) for other in POLICIES[:-1] if other != "h-greedy"]
    measured = span(hits.excess("h-greedy", "popularity").values(), "+.1%") + " over popularity"
    claim = "Figure 5: h-greedy has the highest hit rate"
    study.claim(claim, "always", measured, (min(lead.values()) >= 0 for lead in leads))
    leads = [bandwidth.excess(other, "b-greedy") for other in POLICIES[:-1] if other != "b-greedy"]
    measured = "lifetime " + span(bandwidth.excess("lifetime", "b-greedy").values(), "+.1%")
    claim = "Figures 5 and 6: b-greedy has the lowest bandwidth"
    study.claim(claim, "always", measured, (min(lead.values()) >= 0 for lead in leads))
    times = [1 + more for more in bandwidth.excess("h-greedy", "hb-greedy").values()]
    claim = "Figure 5: h-greedy's bandwidth over hb-greedy's, for most counts"
    is_met = 2 * sum(ratio >= 10 for ratio in times) > len(times)
    study.claim(claim, "10 to 100 times", span(times, ".1f") + " times", [is_met])


def order_of(samples: Samples, metric: str) -> list[str]:
    """Best first, by the comparisons won over all counts, as in section 6.4."""
    policies = PUBLISHED_ORDER[metric]
    sign = -1 if metric == "bandwidth" else 1

    def wins(policy: str) -> int:
        leads = (lead for other in policies for lead in samples.excess(policy, other).values())
        return sum(sign * lead > 0 for lead in leads)

    return sorted(sorted(policies), key=wins, reverse=True)


def table_4(study: Study, by_rate: dict[float, Curves]) -> None:
    for metric, published in PUBLISHED_ORDER.items():
        for rate, curves in by_rate.items():
            order = order_of(curves[metric], metric)
            study.claim(
                f"Table 4: ranks by {LABELS[metric].split(' (')[0]}, at {rate} requests a second",
                ", ".join(published),
                "the same" if order == published else ", ".join(order),
                (ours == theirs for ours, theirs in zip(order, published)),
            )


def run(study: Study) -> None:
    size = SIZES[study.size]
    study.note(
        f"Figures 4 to 6 and Table 4 are for {size.detail.objects:,} objects. "
        f"Catalogues of each size: {size.detail.replications}."
    )
    wins = [win for grid in size.ratio_grids for win in ratio_figure(study, grid)]
    claim = "Figures 2 and 3: hb-greedy has a higher H/B than the earlier policies"
    study.claim(claim, "at every count", f"at {sum(wins)} counts", wins)
    by_rate = {rate: measure(study, size.detail, rate, POLICIES) for rate in (SLOW_RATE, FAST_RATE)}
    figure_4(study, by_rate[SLOW_RATE])
    figures_5_and_6(study, by_rate[FAST_RATE])
    table_4(study, by_rate)
