# SPDX-License-Identifier: GPL-2.0-only
"""hb-optimal on a million objects, against one selection and against the paper's algorithm."""

from harness import Bench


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
