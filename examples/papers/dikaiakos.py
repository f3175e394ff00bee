# SPDX-License-Identifier: GPL-2.0-only
"""Dikaiakos and Stassopoulou (2001): content selection for a satellite

Figures 4 to 6, for five subscribers with generated profiles, as in the paper.
"""

import math
import resource
from statistics import correlation, linear_regression
from typing import NamedTuple

from samples import Samples, extremes, is_above, span
from study import Record, Study


class Size(NamedTuple):
    timed: int  # how many rows of the paper's Table 3
    objects: tuple[int, int]  # that the profiles of Figures 5 and 6 are drawn from
    steps: int  # of quality
    replications: int


SIZES = {
    "tiny": Size(2, (100, 400), 2, 1),
    "quick": Size(7, (5000, 25000), 10, 3),
    "full": Size(7, (25000, 340000), 20, 10),
}
# Table 3: the seconds for so many distinct URLs, on a 400 MHz UltraSPARC-II.
PUBLISHED_SECONDS = {
    4043: 127,
    13368: 987.7,
    25352: 1054.61,
    54318: 4887.96,
    88503: 11029.57,
    118059: 14312.38,
    339966: 83789.91,
}
SUBSCRIBERS = 5
DRAWS_PER_OBJECT = 0.3  # by each subscriber; the paper does not give its generators' parameters


def select(study: Study, distribution: str, objects: int, quality: float, seed: int) -> Record:
    return study.call(
        *("multicast", "--policy", "elimination", "--quality", quality, "--seed", seed),
        *("--generate", distribution, "--subscribers", SUBSCRIBERS, "--objects", objects),
        *("--draws", round(DRAWS_PER_OBJECT * objects)),
    )


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def growth(times: Samples, series: str) -> float:
    """The exponent of the power law that fits best."""
    sizes = [math.log(urls) for urls in times.positions(series)]
    return linear_regression(sizes, [math.log(time) for time in times.curve(series)]).slope


def figure_4(study: Study, size: Size) -> None:
    drawn_share = 1 - math.exp(-SUBSCRIBERS * DRAWS_PER_OBJECT)
    times = Samples()
    for urls, published in list(PUBLISHED_SECONDS.items())[: size.timed]:
        times.add("published", urls, published)
        before = children_seconds()
        result = select(study, "uniform", round(urls / drawn_share), 0.75, 1)
        times.add("ns3-cdn", result["union_size"], children_seconds() - before)
    labels = "Distinct URLs", "CPU time (s)"
    study.figure("figure-4", "Figure 4: running time", times, *labels, "--log-x", "--log-y")

    def describe(series: str, form: str) -> str:
        return (
            f"{times.curve(series)[-1]:{form}} s for {times.positions(series)[-1]:,} URLs; "
            f"exponent {growth(times, series):.1f}"
        )

    study.claim(
        "Figure 4: the algorithm's time grows faster than the number of URLs",
        describe("published", ",.0f"),
        describe("ns3-cdn", ".2f") + ", by another algorithm with the same selection",
        [],
    )


def judge(study: Study, coverage: Samples, compression: Samples) -> None:
    inputs = coverage.names()
    fits = [
        [correlation(coverage.positions(name), curve) for curve in zip(*coverage.lists(name))]
        for name in inputs
    ]
    claim = "Figure 5: average coverage is linear in quality (taken as a correlation above 0.99)"
    study.claim(claim, "linear", extremes(fits, ".5f"), (is_above(fit, 0.99) for fit in fits))
    curves = [curve for name in inputs for curve in zip(*compression.lists(name))]
    first, last = ([compression.lists(name)[end] for name in inputs] for end in (0, -1))
    study.claim(
        "Figure 6: compression falls as quality rises",
        "to 1",
        f"from between {extremes(first, '.1f').replace(' to ', ' and ')}, "
        f"to {extremes(last, '.1f')}",
        (list(curve) == sorted(curve, reverse=True) and curve[-1] == 1 for curve in curves),
    )
    products = [
        quality * ratio
        for (_, quality), ratios in compression.values.items()
        for ratio in ratios
        if quality < 1
    ]
    claim = "Figure 6: compression is at least 1 / quality"
    measured = f"{span(products, '.2f')} times 1 / quality"
    study.claim(claim, "in all experiments", measured, (product >= 1 for product in products))


def figures_5_and_6(study: Study, size: Size) -> None:
    coverage, compression, by_inverse = Samples(), Samples(), Samples()
    qualities = [step / size.steps for step in range(1, size.steps + 1)]
    for distribution in ("uniform", "gaussian"):
        for objects in size.objects:
            name = f"{distribution}, {objects:,}"
            for quality in qualities:
                for seed in range(1, size.replications + 1):
                    result = select(study, distribution, objects, quality, seed)
                    coverage.add(name, quality, result["average_coverage"])
                    compression.add(name, quality, result["compression_ratio"])
                    by_inverse.add(name, 1 / quality, result["compression_ratio"])
    for quality in qualities:
        by_inverse.add("1 / quality", 1 / quality, 1 / quality)
    factor, ratio = "Quality factor", "Compression ratio"
    study.figure("figure-5", "Figure 5: coverage", coverage, factor, "Average coverage")
    study.figure("figure-6a", "Figure 6, left: compression", compression, factor, ratio)
    study.figure("figure-6b", "Figure 6, right: its bound", by_inverse, "1 / quality", ratio)
    judge(study, coverage, compression)


def run(study: Study) -> None:
    size = SIZES[study.size]
    study.note(
        f"Profiles are drawn from {size.objects[0]:,} and {size.objects[1]:,} URLs; "
        f"replications: {size.replications}."
    )
    figure_4(study, size)
    figures_5_and_6(study, size)
