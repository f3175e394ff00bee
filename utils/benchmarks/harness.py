# SPDX-License-Identifier: GPL-2.0-only
"""What a benchmark topic uses to measure programs and to report figures.

A topic is a module in this folder whose docstring says what it measures:

    def run(bench: Bench) -> None:
        ours = bench.measure([bench.program("ns3-cdn"), "inspect", "trace", log])
        theirs = bench.measure(["awk", SCRIPT, log])
        bench.report("Reading a log, time against awk", ours.cpu_s / theirs.cpu_s, at_most=1)

NAME.cc in this folder is built as bench.program("bench-NAME").
"""

import json
import os
import shlex
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional, Sequence, Union

ROOT = Path(__file__).resolve().parents[2]

Command = Sequence[Union[str, int, float, Path]]


class Skipped(Exception):
    """Something that a measurement needs is not on this machine."""


class Failed(Exception):
    """A measured program failed or gave a wrong answer, so its time means nothing."""


@dataclass(frozen=True)
class Measurement:
    """The cost of a command with its child processes."""

    cpu_s: float
    wall_s: float
    peak_mb: float  # resident, of the largest single process
    output: str

    def json(self) -> Any:
        return json.loads(self.output)


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str
    at_least: Optional[float]
    at_most: Optional[float]
    detail: str

    def met(self) -> Optional[bool]:
        """None for a figure without a target."""
        if self.at_least is None and self.at_most is None:
            return None
        return (self.at_least is None or self.value >= self.at_least) and (
            self.at_most is None or self.value <= self.at_most
        )


class Bench:
    """One trial of a topic. `scratch` is an empty folder that is removed afterwards."""

    def __init__(self, build: Path, data: Path, scratch: Path):
        self.scratch = scratch
        self.figures: list[Figure] = []
        self._build = build
        self._data = data

    def program(self, name: str) -> Path:
        """A built program, such as ns3-cdn or bench-NAME."""
        path = self._build / "bin" / name
        if not path.exists():
            raise Failed(f"{path} has not been built")
        return path

    def data(self, name: str) -> Path:
        """A public data file, such as topology/brite-as.brite. Raises Skipped without it."""
        path = self._data / name
        if not path.exists():
            raise Skipped(f"{path} is missing (see --data)")
        return path

    def measure(self, command: Command) -> Measurement:
        words = [str(word) for word in command]
        print("  " + shlex.join(words)[:200], file=sys.stderr, flush=True)
        # A process forked from Python starts with Python's peak memory on its record, so the
        # peak comes from GNU time, which is small.
        peak, output, errors = (self.scratch / f".{name}" for name in ("peak", "out", "err"))
        start = time.perf_counter()
        with output.open("wb") as out, errors.open("wb") as err:
            timed = ["time", "--format=%M", f"--output={peak}", *words]
            with subprocess.Popen(timed, stdout=out, stderr=err) as process:
                _, status, usage = os.wait4(process.pid, 0)
        wall_s = time.perf_counter() - start
        if status != 0:
            raise Failed(f"{shlex.join(words)}:\n{errors.read_text(errors='replace')[-2000:]}")
        return Measurement(
            cpu_s=usage.ru_utime + usage.ru_stime,
            wall_s=wall_s,
            peak_mb=int(peak.read_text()) * 1024 / 1e6,
            output=output.read_text(errors="replace"),
        )

    def report(
        self,
        name: str,
        value: float,
        unit: str = "x",
        *,
        at_least: Optional[float] = None,
        at_most: Optional[float] = None,
        detail: str = "",
    ) -> None:
        """Adds a row to the table. `detail` gives the raw measurements behind a ratio."""
        self.figures.append(Figure(name, value, unit, at_least, at_most, detail))
