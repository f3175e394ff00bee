# SPDX-License-Identifier: GPL-2.0-only
"""Measures speed and memory against the project's targets and prints one table.

A topic is a module in utils/benchmarks/ with a function run(bench); see harness.py there.
The exit status is 1 if a target was missed or a topic failed.
"""

import argparse
import importlib
import os
import shutil
import statistics
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from harness import ROOT, Bench, Failed, Figure, Skipped

HEADINGS = ["Topic", "Figure", "Median", "Range", "Target", "Met", "Measured"]


def find_topics() -> list[str]:
    modules = sorted(Path(__file__).parent.glob("*.py"))
    return [path.stem for path in modules if "\ndef run(" in path.read_text(encoding="utf-8")]


def parse_arguments(topics: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="utils/bench", description=__doc__)
    parser.add_argument(
        "topics", nargs="*", metavar="TOPIC", help=f"{', '.join(topics)} (default: all)"
    )
    data = os.environ.get("NS3_CDN_DATA", ROOT.parent / "shared/data")
    parser.add_argument("--data", type=Path, default=Path(data), help="the public data files")
    parser.add_argument("--build", type=Path, required=True, help=argparse.SUPPRESS)
    parser.add_argument("--no-build", action="store_true", help="use the programs as they are")
    parser.add_argument(
        "--repeat", type=int, default=1, metavar="N", help="give the median and range of N trials"
    )
    arguments = parser.parse_args()
    for topic in arguments.topics:
        if topic not in topics:
            parser.error(f"unknown topic '{topic}'; choose from {', '.join(topics)}")
    if arguments.repeat < 1:
        parser.error("--repeat must be at least 1")
    if not (arguments.build / "CMakeCache.txt").exists():
        parser.error(f"{arguments.build} holds no build; leave out --no-build")
    if shutil.which("time") is None:
        parser.error("GNU time is missing (Debian package: time)")
    return arguments


def format_quantity(value: float, unit: str) -> str:
    number = f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
    return f"{number}{unit}" if unit in ("x", "%", "") else f"{number} {unit}"


def median_of(trials: list[Figure]) -> Figure:
    """The figure with the median value, and the raw measurements of the trial nearest to it."""
    median = statistics.median(trial.value for trial in trials)
    return replace(min(trials, key=lambda trial: abs(trial.value - median)), value=median)


def format_row(topic: str, trials: list[Figure]) -> list[str]:
    figure = median_of(trials)
    values = [trial.value for trial in trials]
    ends = (format_quantity(end, figure.unit) for end in (min(values), max(values)))
    spread = " to ".join(ends) if len(trials) > 1 else ""
    limits = (("at least", figure.at_least), ("at most", figure.at_most))
    target = ", ".join(
        f"{word} {format_quantity(limit, figure.unit)}"
        for word, limit in limits
        if limit is not None
    )
    met = {None: "", True: "yes", False: "NO"}[figure.met()]
    value = format_quantity(figure.value, figure.unit)
    return [topic, figure.name, value, spread, target, met, figure.detail]


def print_table(rows: list[list[str]]) -> None:
    """Prints Markdown that also reads well on a terminal."""
    widths = [max(map(len, column)) for column in zip(HEADINGS, *rows)]
    for row in [HEADINGS, ["-" * width for width in widths], *rows]:
        print("| " + " | ".join(cell.ljust(width) for cell, width in zip(row, widths)) + " |")


def run_topic(topic: str, arguments: argparse.Namespace) -> tuple[list[list[str]], bool]:
    """The topic's rows, and whether it went well. Figures taken before a failure are kept."""
    build, data = arguments.build.resolve(), arguments.data.resolve()
    figures: dict[str, list[Figure]] = {}
    ending, failed = [], False
    for _ in range(arguments.repeat):
        print(f"{topic}:", file=sys.stderr, flush=True)
        with tempfile.TemporaryDirectory(prefix="ns3-cdn-bench-") as scratch:
            bench = Bench(build, data, Path(scratch))
            try:
                importlib.import_module(topic).run(bench)
            except Skipped as reason:
                ending = [[topic, "skipped", "", "", "", "", str(reason)]]
            except Failed as error:
                print(f"utils/bench: {error}", file=sys.stderr)
                ending = [[topic, "failed", "", "", "", "NO", "see the message above"]]
                failed = True
        for figure in bench.figures:
            figures.setdefault(figure.name, []).append(figure)
        if ending:
            break
    missed = any(median_of(trials).met() is False for trials in figures.values())
    rows = [format_row(topic, trials) for trials in figures.values()] + ending
    return rows, not (failed or missed)


def main() -> int:
    topics = find_topics()
    arguments = parse_arguments(topics)
    results = [run_topic(topic, arguments) for topic in arguments.topics or topics]
    print_table([row for rows, _ in results for row in rows])
    return 0 if all(went_well for _, went_well in results) else 1


if __name__ == "__main__":
    sys.exit(main())
