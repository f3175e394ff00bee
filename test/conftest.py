# SPDX-License-Identifier: GPL-2.0-only
"""Fixtures shared by the system tests, which drive the built programs as a user does."""

import contextlib
import json
import os
import re
import shutil
import sqlite3
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent
BUILD = Path(os.environ.get("NS3_CDN_BUILD", ROOT / "build")).resolve()
PROGRAM = BUILD / "bin" / "ns3-cdn"
EXAMPLES = ROOT / "examples"
PUBLIC_DATA = Path(os.environ.get("NS3_CDN_DATA", ROOT.parent / "shared" / "data"))

# A scenario that runs in a fraction of a second. Its last table is [placement].
TINY = """
[topology]
model = "waxman"
routers = 30
[site]
pages = 100
sizes = "fixed"
size = "1kB"
[workload]
requests = 60
[cdn]
surrogates = 3
client_groups = 8
[placement]
"""


def needs(*programs):
    """Marks a test to be skipped unless these programs are installed."""
    absent = [name for name in programs if shutil.which(name) is None]
    return pytest.mark.skipif(bool(absent), reason=f"{', '.join(absent)} is not installed")


def overrides(settings):
    """The --set arguments for a dict of scenario keys."""
    arguments = []
    for key, value in (settings or {}).items():
        text = json.dumps(value) if isinstance(value, (list, bool)) else value
        arguments += ["--set", f"{key}={text}"]
    return arguments


def documented_samples(section):
    """(format, text) for each sample under a heading of doc/formats.md."""
    page = (ROOT / "doc" / "formats.md").read_text(encoding="utf-8")
    text = page.split(f"\n## {section}\n")[1].split("\n## ")[0]
    return re.findall(r"^### `([\w-]+)`\n.*?^```\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


class Results:
    """An output folder, and what the command that filled it printed as JSON."""

    def __init__(self, folder, printed=None):
        self.folder = Path(folder)
        self.printed = printed or {}
        self.runs = self.printed.get("runs", [])

    def __getitem__(self, policy):
        (run,) = [run for run in self.runs if run["policy"] == policy]
        return run

    def query(self, sql, *parameters):
        """The rows, as dicts."""
        path = self.folder / "results.db"
        assert path.exists()
        with contextlib.closing(sqlite3.connect(path)) as database:
            database.row_factory = sqlite3.Row
            return [dict(row) for row in database.execute(sql, parameters)]

    def column(self, sql, *parameters):
        return [next(iter(row.values())) for row in self.query(sql, *parameters)]

    def value(self, sql, *parameters):
        (value,) = self.column(sql, *parameters)
        return value

    def copies(self):
        return self.query("SELECT run_id, node, object FROM placements ORDER BY 1, 2, 3")

    def dump(self, without=None):
        """Every row of every table, in the order in which a plain SELECT gives them."""
        tables = self.column("SELECT name FROM sqlite_master WHERE type = 'table'")
        return {name: self.query(f'SELECT * FROM "{name}"') for name in tables if name != without}


class Program:
    """ns3-cdn, run in a folder of its own."""

    def __init__(self, folder):
        self.folder = folder
        self._studies = 0

    def __call__(self, *arguments, status=0, **options):
        """Runs a command and checks its exit status."""
        done = subprocess.run(
            [PROGRAM, *map(str, arguments)],
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=600,
            **options,
        )
        assert done.returncode == status, done.stderr
        return done

    def json(self, *arguments, **options):
        return json.loads(self(*arguments, "--json", **options).stdout)

    def refuses(self, *arguments):
        """Expects bad input, and gives the message."""
        return self(*arguments, status=2).stderr

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def study(self, command, scenario, settings=None, *arguments, **options):
        """Does run, place or sweep into a new folder, without a report unless `settings` asks.

        `scenario` is a Path or the text of a file, and `settings` a dict of keys for --set.
        """
        self._studies += 1
        if not isinstance(scenario, Path):
            scenario = self.write("scenario.toml", scenario)
        out = self.folder / f"out-{self._studies}"
        keys = overrides({"output.report": False, **(settings or {})})
        printed = self.json(command, scenario, *keys, "--out", out, *arguments, **options)
        return Results(out, printed)

    def run(self, scenario, settings=None, *arguments, **options):
        return self.study("run", scenario, settings, *arguments, **options)

    def place(self, scenario, settings=None, *arguments, **options):
        return self.study("place", scenario, settings, *arguments, **options)


@pytest.fixture
def cdn(tmp_path):
    return Program(tmp_path)


@pytest.fixture(scope="module")
def module_cdn(tmp_path_factory):
    """For fixtures whose results the tests of one file share."""
    return Program(tmp_path_factory.mktemp("module"))


@pytest.fixture(scope="session")
def data():
    """The folder of public data files."""
    if not PUBLIC_DATA.is_dir():
        pytest.skip(f"{PUBLIC_DATA} is absent")
    return PUBLIC_DATA
