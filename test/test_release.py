# SPDX-License-Identifier: GPL-2.0-only
"""What release 0.1 offered still works, and what it wrote still opens.

release-0.1.tar.xz came from that release's program and headers, and is never to be made again:

    run/, sweep/     what `run` and the two workers of a `sweep` wrote for study.toml
    commands.json    for a call of each command, its flags and what it printed with --json
    headers.json     the installed headers, and the names that each declared
    declarations.cc  a use of each public or protected type, member, constant and function
    examples/        its scenarios, scripts and strategies
"""

import contextlib
import json
import re
import sqlite3
import subprocess
import tarfile

import pytest
from conftest import BUILD, ROOT, Results, needs

HEADERS = BUILD / "include" / "ns3"


@pytest.fixture
def old(tmp_path):
    with tarfile.open(ROOT / "test" / "release-0.1.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (tmp_path / member.name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / member.name).write_bytes(archive.extractfile(member).read())
    return tmp_path


def printed(old, command):
    return json.loads((old / "commands.json").read_text())[command]["printed"]


def key_paths(value, path=""):
    if isinstance(value, dict):
        below = [key_paths(field, f"{path}.{name}") for name, field in value.items()]
    else:
        below = [key_paths(item, path) for item in value] if isinstance(value, list) else []
    return {path}.union(*below)


def as_before(now, before):
    """`now` without the fields that `before` lacks."""
    if isinstance(before, dict):
        return {name: as_before(now[name], field) for name, field in before.items()}
    if isinstance(before, list) and len(now) == len(before):
        return [as_before(*pair) for pair in zip(now, before)]
    return now


@needs("gnuplot")
def test_every_command_keeps_its_flags_and_json_keys(cdn, old):
    for command, before in json.loads((old / "commands.json").read_text()).items():
        flags = re.findall(r"--?[\w-]+", cdn(*command.split(), "--help").stdout)
        assert set(before["flags"]) <= set(flags), command
        if command == "communities site.txt":  # of which 0.1 made one community, the whole
            cdn("generate", "site", "--pages", 60, "--communities", 3, "-o", "site.txt", "--force")
        now = cdn.json(*command.split())
        assert key_paths(before["printed"]) - key_paths(now) == set(), command


def test_keys_policies_attributes_and_trace_sources_remain(cdn, old):
    now = cdn.json("list")
    for topic, entries in printed(old, "list").items():
        for entry in entries:
            kept = {name: entry[name] for name in entry.keys() - {"help", "values"}}
            (same,) = [other for other in now[topic] if kept.items() <= other.items()] or [None]
            assert same, kept
            words = [set(re.findall("[a-z][a-z-]+", e.get("values", ""))) for e in (entry, same)]
            assert words[0] <= words[1], kept


def test_its_scenarios_are_accepted(cdn, old):
    for scenario in old.glob("examples/*.toml"):
        cdn("generate", "topology", scenario, "--out", f"{scenario.stem}.graphml")


def with_includes(name, seen):
    """The text of an installed header and of those of ours that it includes."""
    if name in seen:
        return ""
    seen.add(name)
    text = (HEADERS / name).read_text()
    names = re.findall(r'#include "(?:ns3/)?(cdn-[^"]+)"', text)
    return text + "".join(with_includes(other, seen) for other in names)


def test_each_installed_header_still_brings_its_names(old):
    for header, names in json.loads((old / "headers.json").read_text()).items():
        assert set(names) - set(re.findall(r"\w+", with_includes(header, set()))) == set(), header


def test_its_declarations_examples_and_strategies_compile(old):
    lines = [f'#include "ns3/{name}"' for name in json.loads((old / "headers.json").read_text())]
    lines.append('#include "declarations.cc"')
    for number, example in enumerate(sorted(old.glob("examples/*.cc"))):
        lines += [f"#define main Main{number}", f"#define g_log g_log{number}"]
        lines += [f'#include "{example}"', "#undef main", "#undef g_log"]
    (old / "all.cc").write_text("\n".join(lines))
    commands = json.loads((BUILD / "compile_commands.json").read_text())
    compiler, *flags = next(c["command"] for c in commands if "ns3-cdn.cc" in c["file"]).split()
    flags = [flag for flag in flags[: flags.index("-o")] if not flag.startswith("-W")]
    command = [compiler, *flags, "-w", "-fsyntax-only", old / "all.cc"]
    done = subprocess.run(command, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()[:4000]


def test_an_old_database_is_reported_and_exported_whole_without_being_written(cdn, old):
    path = old / "run" / "results.db"
    content, tables = path.read_bytes(), Results(old / "run").dump()
    path.chmod(0o444)
    before = printed(old, "report run")
    assert as_before(cdn.json("report", "run"), before) == before
    assert cdn.json("report", "run", "--out", "apart")["verdict"] == before["verdict"]
    assert "top-hot" in (old / "apart" / "report.html").read_text()
    cdn("export", "run", "--format", "json")
    exported = {file.stem: json.loads(file.read_text()) for file in old.glob("run/export/*")}
    for table, rows in tables.items():
        assert as_before(exported.get(table, []), rows) == rows, table
    for table in ("runs", "requests", "summary"):
        assert {row["fidelity"] for row in exported[table]} == {"packet"}
    assert path.read_bytes() == content


def test_old_shards_merge_whole_without_being_written(cdn, old):
    shards = {path: path.read_bytes() for path in sorted(old.glob("sweep/shards/*/results.db"))}
    before = printed(old, "merge sweep --out merged")
    assert as_before(cdn.json("merge", "sweep", "--out", "merged"), before) == before
    merged = Results(old / "merged").dump()
    dumps = [Results(path.parent).dump() for path in shards]
    for table in dumps[0].keys() - {"study", "points", "plan", "estimates", "differences"}:
        rows = dumps[0][table] + dumps[1][table]
        assert as_before(merged[table], rows) == rows, table
    assert {row["fidelity"] for row in merged["runs"] + merged["requests"]} == {"packet"}
    assert all(path.read_bytes() == content for path, content in shards.items())


def test_a_later_schema_is_refused(cdn, old):
    with contextlib.closing(sqlite3.connect(old / "run" / "results.db")) as database:
        database.execute("PRAGMA user_version = 999")
    assert "has schema version 999" in cdn.refuses("report", "run")


def test_an_old_placement_file_loads_whole(cdn, old):
    path = old / "run" / "runs" / "top-hot" / "placement.csv"
    loaded = cdn.place(old / "study.toml", {"placement.policies": "file", "placement.file": path})
    copies = "SELECT node, object FROM placements WHERE run_id = 1"
    assert loaded.query(copies) == Results(old / "run").query(copies) != []
