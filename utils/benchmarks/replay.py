# SPDX-License-Identifier: GPL-2.0-only
"""An LRU replay of requests in memory, against a std::list and std::unordered_map cache."""

from harness import Bench


def run(bench: Bench) -> None:
    times = bench.measure([bench.program("bench-replay")]).json()
    bench.report(
        "LRU replay, speed against std::list and std::unordered_map",
        times["textbook_s"] / times["ours_s"],
        at_least=2,
        detail=f"{times['requests']:,} requests in {times['ours_s']:.2f} s"
        f" against {times['textbook_s']:.2f} s",
    )
