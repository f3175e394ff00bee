# SPDX-License-Identifier: GPL-2.0-only
"""How the time to dimension a hierarchy grows with the objects and the budget."""

from harness import Bench


def seconds(bench: Bench, policy: str, objects: int) -> float:
    program = bench.program("bench-dimensioning")
    timed = bench.measure([program, f"--policy={policy}", f"--objects={objects}"])
    return float(timed.json()["cpu_s"])


def run(bench: Bench) -> None:
    small = seconds(bench, "igreedy", 100_000)
    large = seconds(bench, "igreedy", 1_000_000)
    bench.report(
        "igreedy, time for 10 times the objects and budget",
        large / small,
        at_most=15,
        detail=f"{small:.3f} s for 100,000, {large:.2f} s for 1 million",
    )
    optimal = seconds(bench, "optimal", 1_000_000)
    bench.report(
        "optimal with its bound, time against igreedy",
        optimal / large,
        detail=f"{optimal:.2f} s for 1 million",
    )
