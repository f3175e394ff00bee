# SPDX-License-Identifier: GPL-2.0-only
"""hb-optimal on a million objects, and the peak gains that Wu and Kshemkalyani report."""

from harness import Bench

# By number of objects, in percent: hb-greedy over apl, and hb-optimal over hb-greedy.
PUBLISHED_GAINS = {10**3: (19, 0.08), 10**4: (90, 1.6), 10**5: (233, 7), 10**6: (475, 19.2)}
COMPARISONS = ("hb-greedy over apl", "hb-optimal over hb-greedy")


def run(bench: Bench) -> None:
    result = bench.measure([bench.program("bench-prefetch")]).json()
    newton, pivoting, one_pass = (
        1000 * result[name] for name in ("newton_s", "pivoting_s", "nth_element_s")
    )
    bench.report(
        "hb-optimal on 1,000,000 objects, time against one std::nth_element",
        newton / one_pass,
        at_most=10,
        detail=f"{newton:.0f} ms against {one_pass:.1f} ms",
    )
    bench.report(
        "The paper's randomised algorithm, time against Newton's iteration",
        pivoting / newton,
        at_least=1,
        detail=f"{pivoting:.0f} ms against {newton:.0f} ms",
    )
    for objects, published in PUBLISHED_GAINS.items():
        for name, ours, theirs in zip(COMPARISONS, result[str(objects)], published):
            title = f"Peak H/B of {name}, {objects:,} objects"
            bench.report(title, 100 * ours, "%", detail=f"the paper has {theirs}%")
