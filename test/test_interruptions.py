# SPDX-License-Identifier: GPL-2.0-only
"""No result is lost or false after a signal, a full disk, or a second command in one folder."""

import contextlib
import json
import os
import resource
import signal
import subprocess
import time
from pathlib import Path

import pytest
from conftest import PROGRAM, TINY, Results

SHORT_THEN_LONG = (
    TINY
    + """
[output]
report = false
[variants.short]
[variants.long]
workload.requests = 100000
[variants.last]
"""
)


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def status_fields(pid):
    """The fields of /proc/PID/stat after the name; those of a dead process if it is gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    except (FileNotFoundError, ProcessLookupError):
        return ["Z"]


@pytest.fixture
def underway(cdn):
    """A command whose first run is complete and whose second has simulated for a while."""
    cdn.write("s.toml", SHORT_THEN_LONG)
    command = [PROGRAM, "run", "s.toml", "--out", "out", "--jobs", "1", "--json"]
    with subprocess.Popen(
        command, cwd=cdn.folder, stdout=subprocess.PIPE, start_new_session=True
    ) as process:
        try:
            wait_until((cdn.folder / "out/runs/long/placement.csv").exists)
            children = Path(f"/proc/{process.pid}/task/{process.pid}/children")
            (child,) = map(int, children.read_text().split())
            ticks = os.sysconf("SC_CLK_TCK")
            wait_until(lambda: int(status_fields(child)[11]) > 0.2 * ticks)
            yield process, child, Results(cdn.folder / "out")
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)


def statuses(results):
    return results.column("SELECT status FROM runs ORDER BY id")


def assert_first_run_is_whole(results):
    assert results.value("PRAGMA integrity_check") == "ok"
    assert results.value("SELECT count(*) FROM responses WHERE policy = 'short'") == 60
    assert "long" not in results.column("SELECT policy FROM summary")


@pytest.mark.parametrize(
    "send, number", [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)], ids=["ctrl-c", "term"]
)
def test_a_stop_signal_keeps_the_rows_and_marks_the_run(underway, send, number):
    process, child, results = underway
    send(process.pid, number)
    printed = json.loads(process.communicate(timeout=60)[0])
    assert process.returncode == 1 and status_fields(child)[0] == "Z"
    assert [run["status"] for run in printed["runs"]] == ["complete", "interrupted", "not started"]
    assert statuses(results) == ["complete", "interrupted"]
    kept = results.value("SELECT count(*) FROM requests WHERE run_id = 2")
    assert 0 < kept == printed["runs"][1]["requests"] < 100000
    assert_first_run_is_whole(results)


def test_after_sigkill_no_child_lives_and_the_broken_run_is_not_complete(cdn, underway):
    process, child, results = underway
    process.kill()
    wait_until(lambda: status_fields(child)[0] == "Z")
    assert statuses(results) == ["complete", "running"]
    assert_first_run_is_whole(results)
    assert "Missing: long: never finished" in cdn("report", "out").stdout
    assert not list(results.folder.glob("**/*.draft"))


def test_a_killed_run_is_reported_and_the_rest_go_on(underway):
    process, child, results = underway
    os.kill(child, signal.SIGKILL)
    assert process.wait(timeout=60) == 1
    assert statuses(results) == ["complete", "failed", "complete"]
    assert "signal 9" in results.value("SELECT error FROM missing")


def test_a_second_command_cannot_enter_the_folder(cdn, underway):
    _, _, results = underway
    scenario = cdn.write("other.toml", TINY)
    assert "another ns3-cdn command" in cdn.refuses("place", scenario, "--out", "out", "--force")
    assert statuses(results) == ["complete", "running"]
    assert_first_run_is_whole(results)


@pytest.mark.parametrize("pages", [6000, 30000], ids=["while-joining", "while-running"])
def test_a_full_disk_fails_the_run_and_leaves_the_others_whole(cdn, pages):
    large = f"site.pages = {pages}\ncdn.capacity = '100%'\nplacement.policies = 'random'\n"
    variants = f"[variants.short]\n[variants.filler]\n{large}[variants.long]\n{large}"

    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (1_000_000, 1_000_000))

    results = cdn.run(TINY + variants, None, "--jobs", 1, status=1, preexec_fn=limit_files)
    assert statuses(results)[0] == "complete" and results["long"]["status"] == "failed"
    assert ("scratch" in results["long"]["error"]) == (pages == 30000)
    assert results.value("SELECT count(*) FROM placements WHERE run_id = 3") == 0
    assert_first_run_is_whole(results)


def test_results_are_replaced_only_with_force_and_only_ours(cdn):
    cdn.write("s.toml", TINY)
    cdn("place", "s.toml", "--out", "out", "--set", "placement.policies=random,none")
    results = Results(cdn.folder / "out")
    before = results.dump()
    assert "--force" in cdn.refuses("place", "s.toml", "--out", "out")
    assert "--force" in cdn.refuses("sweep", "s.toml", "--out", "out")
    cdn.write("junk.txt", "not a network\n\0\0")
    cdn.refuses("place", "s.toml", "--out", "out", "--force", "--set", "topology.file=junk.txt")
    assert results.dump() == before

    own = [cdn.write(f"out/{name}", "mine") for name in ("runs/mine/a", "figures/mine.gp", "x")]
    cdn("place", "s.toml", "--out", "out", "--force", "--set", "output.report=false")
    assert results.column("SELECT policy FROM runs") == ["top-hot"]
    assert all(path.read_text() == "mine" for path in own)
    assert not any((cdn.folder / "out" / name).exists() for name in ("report.html", "runs/random"))
    assert os.listdir(cdn.folder / "out/figures") == ["mine.gp"]


def test_without_out_each_command_gets_a_new_folder(cdn):
    cdn.write("s.toml", TINY + "[output]\nreport = false\n")
    folders = [cdn.json("place", "s.toml")["folder"] for _ in range(2)]
    assert folders == ["results/s", "results/s-2"]
    assert all(statuses(Results(cdn.folder / name)) == ["complete"] for name in folders)


def test_a_file_that_is_not_our_database_is_refused_and_kept(cdn):
    path = cdn.write("out/results.db", "last week's numbers\n" * 20)
    cdn.write("s.toml", TINY)
    for command in (["report", "out"], ["export", "out"], ["sweep", "s.toml", "--out", "out"]):
        assert "results.db" in cdn.refuses(*command)
    assert path.read_text().startswith("last week's")


@pytest.mark.parametrize(
    "fidelity, depth",
    [("parts = 3", 1), ('level = "flow"\nchecks = 1\ncheck_requests = 100000', 2)],
    ids=["parts", "checks"],
)
def test_sigterm_ends_a_run_in_parts_or_in_a_check_at_once(cdn, fidelity, depth):
    cdn.write("s.toml", TINY.replace("= 60", "= 100000") + "[fidelity]\n" + fidelity)
    command = [PROGRAM, "run", "s.toml", "--out", "out", "--jobs", "1"]
    with subprocess.Popen(command, cwd=cdn.folder) as process:
        wait_until((cdn.folder / "out/runs/top-hot/placement.csv").exists)
        worker = process.pid
        for _ in range(depth):
            children = Path(f"/proc/{worker}/task/{worker}/children")
            wait_until(children.read_text)
            worker = int(children.read_text())
        wait_until(lambda: int(status_fields(worker)[11]) > 0.2 * os.sysconf("SC_CLK_TCK"))
        process.terminate()
        assert process.wait(timeout=20) == 1
    results = Results(cdn.folder / "out")
    assert statuses(results) == ["interrupted"] and status_fields(worker)[0] == "Z"
    assert results.value("SELECT count(*) FROM requests") > 0
