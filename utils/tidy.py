# SPDX-License-Identifier: GPL-2.0-only
"""Runs clang-tidy on a build's translation units, but not on content that has passed."""

import argparse
import hashlib
import json
import os
import re
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "ns3-cdn" / "tidy"
UNITY_INCLUDE = re.compile(r'^#include "(/.*\.cc)"$', re.MULTILINE)


class Unit:
    """One entry of compile_commands.json."""

    def __init__(self, entry: dict[str, str]) -> None:
        self.file = Path(entry["file"])
        self.directory = entry["directory"]
        words = shlex.split(entry["command"])
        self.compiler = words[: words.index("-o")]
        included = UNITY_INCLUDE.findall(self.file.read_text())
        self.sources = [Path(name) for name in included] or [self.file]

    def fingerprint(self, setup: bytes) -> str:
        """Covers the flags and every file read, wherever the checkout is."""
        command = [*self.compiler, "-M", str(self.file)]
        rule = subprocess.check_output(command, cwd=self.directory, text=True)
        digest = hashlib.sha256(setup + " ".join(self.compiler).replace(str(ROOT), "").encode())
        for name in shlex.split(rule.replace("\\\n", " "))[1:]:
            if Path(name) != self.file or self.sources == [self.file]:
                digest.update(Path(self.directory, name).read_bytes())
        return digest.hexdigest()


def passes(unit: Unit, build: Path, setup: bytes) -> bool:
    stamp = CACHE / unit.fingerprint(setup)
    if stamp.exists():
        return True
    command = ["clang-tidy", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", f"-p={build}"]
    done = subprocess.run([*command, unit.file], capture_output=True, text=True)
    if done.returncode != 0:
        print(done.stdout.replace(f"{ROOT}/", "") or done.stderr, flush=True)
        return False
    stamp.touch()
    return True


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("paths", type=Path, nargs="*", default=[ROOT])
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_intermixed_args()

    def is_wanted(source: Path) -> bool:
        chosen = any(source.is_relative_to(path.resolve()) for path in options.paths)
        return chosen and not source.is_relative_to(ROOT / "scratch")

    entries = json.loads((options.build / "compile_commands.json").read_text())
    units = [unit for unit in map(Unit, entries) if any(map(is_wanted, unit.sources))]
    covered = {source for unit in units for source in unit.sources}
    tracked = subprocess.check_output(["git", "ls-files", "*.cc"], cwd=ROOT, text=True).splitlines()
    unbuilt = [name for name in tracked if is_wanted(ROOT / name) and ROOT / name not in covered]
    for name in unbuilt:
        print(f"{name}: no target builds this file")

    CACHE.mkdir(parents=True, exist_ok=True)
    setup = subprocess.check_output(["clang-tidy", "--version"]).split(b"Host CPU")[0]
    setup += (ROOT / ".clang-tidy").read_bytes()
    with ThreadPoolExecutor(options.jobs) as pool:
        results = list(pool.map(lambda unit: passes(unit, options.build, setup), units))
    print(f"{sum(results)} of {len(units)} translation units are clean")
    return 0 if units and all(results) and not unbuilt else 1


if __name__ == "__main__":
    sys.exit(main())
