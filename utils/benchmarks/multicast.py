# SPDX-License-Identifier: GPL-2.0-only
"""Multicast selection by elimination, whole process, against sort -u on the same files."""

import random
from pathlib import Path

from harness import Bench, Failed, Measurement

URLS = 339_966  # the largest case of Dikaiakos and Stassopoulou
SUBSCRIBERS = 5


def write_profiles(folder: Path, urls: int) -> list[Path]:
    """Each URL has one subscriber for certain, and each of the others with chance 0.2."""
    draw = random.Random(1)
    profiles: list[list[str]] = [[] for _ in range(SUBSCRIBERS)]
    for number in range(urls):
        line = f"http://www.site{draw.randrange(5000)}.example/pages/{number}.html\n"
        for subscriber, profile in enumerate(profiles):
            if subscriber == number % SUBSCRIBERS or draw.random() < 0.2:
                profile.append(line)
    paths = [folder / f"profile-{subscriber}.txt" for subscriber in range(SUBSCRIBERS)]
    for path, profile in zip(paths, profiles):
        draw.shuffle(profile)
        path.write_text("".join(profile))
    return paths


def eliminate(bench: Bench, paths: list[Path], urls: int) -> Measurement:
    options = ["--quality", "0.75", "--policy", "elimination", "--json"]
    measured = bench.measure([bench.program("ns3-cdn"), "multicast", *paths, *options])
    result = measured.json()
    if result["union_size"] != urls or min(result["coverage"]) < 0.75:
        raise Failed("elimination lost URLs or broke its promise")
    return measured


def run(bench: Bench) -> None:
    paths = write_profiles(bench.scratch, URLS)
    ours = eliminate(bench, paths, URLS).cpu_s
    sort = bench.measure(["env", "LC_ALL=C", "sort", "-u", *paths]).cpu_s
    bench.report(
        "elimination on 339,966 URLs, time against sort -u",
        ours / sort,
        at_most=3,
        detail=f"{ours:.2f} s against {sort:.2f} s in the C locale",
    )
    large = eliminate(bench, write_profiles(bench.scratch, 10 * URLS), 10 * URLS).cpu_s
    bench.report(
        "elimination, time for 10 times the URLs",
        large / ours,
        at_most=15,
        detail=f"{large:.2f} s",
    )
