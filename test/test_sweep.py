# SPDX-License-Identifier: GPL-2.0-only
"""Sweeps: the grid, its statistics, resuming, workers, merging and export."""

import csv
import json
import os
import re
import sqlite3
import statistics
import subprocess

import pytest
from conftest import PROGRAM, ROOT, TINY, Results, needs

GRID = (
    TINY
    + """policies = ["top-hot", "random"]
[output]
report = false
[sweep]
replications = 2
cdn.capacity = ["5%", "30%"]
"""
)
SHORT = ["--set", "workload.requests=15"]
STUDENT_T_1 = 12.706205


@pytest.fixture(scope="module")
def serial(module_cdn):
    scenario = module_cdn.write("it's a grid.toml", GRID)
    printed = module_cdn.json("sweep", scenario, *SHORT, "--out", "serial", "--jobs", 1)
    return Results(module_cdn.folder / "serial", printed)


@pytest.fixture
def sweep(module_cdn, serial):
    """The arguments that made `serial`, to be given in its working directory."""
    return ["sweep", module_cdn.folder / "it's a grid.toml", *SHORT]


def without_gnuplot():
    return {**os.environ, "PATH": ""}


def merged(cdn, folder, status=0):
    return Results(folder, cdn.json("merge", folder, status=status, env=without_gnuplot()))


def test_a_run_of_a_sweep_equals_the_same_run_alone(cdn, serial):
    assert len(serial.runs) == 8
    (run,) = serial.query(
        "SELECT * FROM summary WHERE \"cdn.capacity\" = '30%' AND policy = 'random'"
        " AND replication = 2"
    )
    keys = {"cdn.capacity": "30%", "placement.policies": "random", "replication": 2}
    alone = cdn.run(TINY, {**keys, "workload.requests": 15})
    sql = "SELECT id, client, object, issued_ns, finished_ns FROM requests WHERE run_id = ?"
    assert alone.query(sql, 1) == serial.query(sql, run["run_id"])


def test_intervals_and_paired_differences_follow_from_the_replications(serial):
    def expect(row, values):
        half_width = STUDENT_T_1 * statistics.stdev(values) / 2**0.5
        assert half_width > 0
        mean = statistics.mean(values)
        assert [row["low"], row["high"]] == pytest.approx([mean - half_width, mean + half_width])

    def means(row, policy):
        sql = "SELECT mean_response_s FROM summary WHERE point = ? AND policy = ? ORDER BY run_id"
        return serial.column(sql, row["point"], policy)

    estimates = serial.query("SELECT * FROM curves WHERE metric = 'mean_response_s'")
    assert len(estimates) == 4 and len(serial.printed["differences"]) == 2
    for row in estimates:
        expect(row, means(row, row["policy"]))
    for row in serial.printed["differences"]:
        differences = [a - b for a, b in zip(means(row, row["policy"]), means(row, row["best"]))]
        expect(row, differences)
        assert row["mean"] > 0 and differences == serial.column(
            "SELECT difference FROM paired_runs WHERE point = ? AND policy = ? AND metric = ?"
            " ORDER BY replication",
            *(row[name] for name in ("point", "policy", "metric")),
        )


def test_a_sweep_resumes_and_grows_with_what_is_missing(module_cdn, sweep, serial, tmp_path):
    fewer = ["--set", "sweep.replications=1", "--set", "sweep.cdn.capacity=30%"]
    assert module_cdn.json(*sweep, *fewer, "--out", tmp_path)["performed"] == 2
    assert module_cdn.json(*sweep, "--out", tmp_path)["performed"] == 6
    grown = Results(tmp_path)
    assert grown.dump()["requests"] == serial.dump()["requests"]
    assert grown.dump()["estimates"] == serial.dump()["estimates"]

    with sqlite3.connect(tmp_path / "results.db") as database:
        database.execute("UPDATE runs SET status = 'interrupted' WHERE id = 1")
    assert module_cdn.json(*sweep, "--out", tmp_path)["performed"] == 1
    assert grown.dump()["requests"] == serial.dump()["requests"]
    assert "another scenario" in module_cdn.refuses(*sweep, "--set", "seed=2", "--out", tmp_path)
    assert grown.value("SELECT count(*) FROM summary") == 8


def test_a_failed_run_is_reported_and_done_again_when_its_input_is_mended(cdn):
    good = "from,to\n" + "".join(f"{i},{i + 1}\n" for i in range(20))
    cdn.write("good.csv", good)
    cdn.write("bad.csv", good + "3\n")
    cdn.write("s.toml", GRID + 'mode = "place"\ntopology.file = ["bad.csv", "good.csv"]\n')
    command = ["sweep", "s.toml", "--set", "cdn.capacity=5%", "--out", "out"]
    printed = cdn.json(*command, status=2)
    for run in printed["runs"]:
        is_bad = run["topology.file"] == "bad.csv"
        assert run["status"] == ("failed" if is_bad else "complete")
        assert ("bad.csv:22" in (run["error"] or "")) == is_bad
    assert len(printed["missing"]) == 4

    cdn.write("bad.csv", good + "3,7\n")
    assert cdn.json(*command)["performed"] == 4
    cdn.write("good.csv", good + "3,9\n")
    assert "other input files" in cdn.refuses(*command)


def test_results_are_not_taken_for_those_of_a_folder_of_logs_that_has_changed(cdn):
    log = "time,client,url,bytes\n" + "".join(f"{i},10.0.0.1,/{i % 3},500\n" for i in range(20))
    cdn.write("logs/a.csv", log)
    scenario = 'topology.model = "tree"\nworkload.file = "logs"\noutput.report = false\n'
    command = ["sweep", cdn.write("s.toml", scenario + 'sweep.mode = "place"\n'), "--out", "out"]
    assert cdn.json(*command)["performed"] > 0
    assert cdn.json(*command)["performed"] == 0
    cdn.write("logs/a.csv", log + "21,10.0.0.1,/new,500\n")
    assert "other input files" in cdn.refuses(*command)


def test_replications_keep_the_network_unless_told_otherwise(cdn):
    sql = "SELECT count(DISTINCT router) FROM servers WHERE node = 'origin:0'"
    keys = {"workload.requests": 5, "sweep.replications": 4}
    assert cdn.study("sweep", TINY, keys).value(sql) == 1
    assert cdn.study("sweep", TINY, {**keys, "redraw_network": True}).value(sql) > 1


@needs("mpirun")
def test_ranks_under_mpirun_give_the_rows_of_a_serial_sweep(module_cdn, sweep, serial, tmp_path):
    permissions = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    subprocess.run(
        ["mpirun", "-n", "3", "--host", "localhost:3", PROGRAM, *sweep, "--out", tmp_path],
        cwd=module_cdn.folder,
        env={**os.environ, **permissions, "OMPI_MCA_plm": "isolated"},
        check=True,
    )
    shards = sorted((tmp_path / "shards").iterdir())
    assert [Results(shard).value("SELECT count(*) FROM runs") for shard in shards] == [3, 3, 2]
    assert merged(module_cdn, tmp_path).dump() == serial.dump()


@needs("parallel")
def test_gnu_parallel_gives_the_rows_of_a_serial_sweep(module_cdn, sweep, serial, tmp_path):
    out, commands = tmp_path / "$HOME; 'out'", tmp_path / "commands"
    module_cdn(*sweep, "--out", out, "--commands", commands, "--workers", 3)
    assert not out.exists()
    subprocess.run(["parallel", "--jobs", "2", "::::", commands], cwd="/", check=True)
    assert merged(module_cdn, out).dump() == serial.dump()


def test_merge_names_what_an_array_task_left_undone(module_cdn, sweep, serial, tmp_path):
    out, script = tmp_path / "out", tmp_path / "job.sh"
    module_cdn(*sweep, "--out", out, "--slurm", script, "--workers", 4)
    assert "\n#SBATCH --array=1-4\n" in script.read_text()
    for task in ("1", "2", "4"):
        subprocess.run(["sh", script], env={**os.environ, "SLURM_ARRAY_TASK_ID": task}, check=True)
    assert "join the workers" in module_cdn.refuses("report", out)
    missing = merged(module_cdn, out, status=1).printed["missing"]
    assert [(run["run_id"], run["status"]) for run in missing] == [
        (run, "not started") for run in (5, 6)
    ]
    assert module_cdn.json(*sweep, "--out", out)["performed"] == 2
    assert merged(module_cdn, out).dump() == serial.dump()


def test_only_the_tasks_of_a_slurm_step_share_a_sweep(cdn):
    keys = {"sweep.mode": "place", "sweep.replications": 4}
    batch = {**os.environ, "SLURM_PROCID": "1", "SLURM_NTASKS": "2"}
    assert cdn.study("sweep", TINY, keys, env=batch).printed["performed"] == 4
    step = {**batch, "SLURM_STEP_NUM_TASKS": "2"}
    assert cdn.study("sweep", TINY, keys, env=step).printed["performed"] == 2
    shell = {**step, "SLURM_PROCID": "0", "SLURM_PTY_PORT": "4000", "SLURM_TASK_PID": "1"}
    assert cdn.study("sweep", TINY, keys, env=shell).printed["performed"] == 4


def test_a_job_array_stays_within_slurms_default_limit(cdn):
    scenario = cdn.write("s.toml", TINY + "[sweep]\nreplications = 1100\n")
    done = cdn("sweep", scenario, "--out", "out", "--slurm", "job.sh", "--workers", 2000)
    script = (cdn.folder / "job.sh").read_text()
    assert "--array=1-1000\n" in script and '/1000"' in script and "MaxArraySize" in done.stderr


@pytest.mark.parametrize("error", ["ENOSYS", "ENOLCK"])
def test_a_file_system_without_locks_gives_the_rows(module_cdn, sweep, serial, tmp_path, error):
    library = tmp_path / "no-locks.so"
    source = ROOT / "test" / "no-locks.c"
    subprocess.run(["gcc", "-shared", f"-DFAULT={error}", source, "-o", library], check=True)
    unlocked = {**os.environ, "LD_PRELOAD": library, "ASAN_OPTIONS": "verify_asan_link_order=0"}
    module_cdn(*sweep, "--out", tmp_path / "out", env=unlocked)
    assert Results(tmp_path / "out").dump() == serial.dump()


def test_a_scenario_beyond_the_machines_memory_is_refused_with_the_estimate(cdn):
    network = 'topology = { model = "tree", arity = 700, levels = 3 }\n'
    hosts = "cdn = { surrogates = 490_000, client_groups = 1_000_000 }"
    message = cdn.refuses("run", cdn.write("s.toml", network + hosts))
    assert "s.toml:2: cdn.surrogates" in message and "at least 9.69 TB of memory" in message


def test_merge_joins_folders_of_one_sweep_and_refuses_others(cdn):
    cdn.write("s.toml", GRID + 'mode = "place"\n')
    cdn("sweep", "s.toml", "--out", "a", "--shard", "1/2")
    cdn("sweep", "s.toml", "--out", "b", "--shard", "2/2")
    cdn("sweep", "s.toml", "--out", "c", "--shard", "2/2", "--set", "seed=2")
    assert "another scenario" in cdn.refuses("merge", "a", "c", "--out", "all")
    printed = cdn.json("merge", "a", "b", "--out", "all", env=without_gnuplot())
    assert printed["runs"] == cdn.json("sweep", "s.toml", "--out", "whole")["runs"]
    assert len(list(cdn.folder.glob("all/runs/*/placement.csv"))) == 8
    assert "I from 1 to N" in cdn.refuses("sweep", "s.toml", "--out", "a", "--shard", "0/2")


def test_export_writes_the_rows_exactly(cdn, serial):
    cdn("export", serial.folder, "--out", "files")
    cdn("export", serial.folder, "--out", "files", "--format", "json", "--table", "summary,runs")
    for table in ("summary", "runs"):
        rows = serial.query(f"SELECT * FROM {table}")
        assert json.loads((cdn.folder / f"files/{table}.json").read_text()) == rows
        with open(cdn.folder / f"files/{table}.csv", newline="") as file:
            read = list(csv.DictReader(file))
        assert rows == [
            {key: None if value is None else type(value)(line[key]) for key, value in row.items()}
            for row, line in zip(rows, read, strict=True)
        ]
    assert "--force" in cdn.refuses("export", serial.folder, "--out", "files")
    assert "did you mean 'summary'" in cdn.refuses("export", serial.folder, "--table", "sumary")


def test_the_queries_of_the_manual_give_rows(serial):
    manual = (ROOT / "doc" / "results.md").read_text()
    queries = re.findall(r"```sql\n(.*?)```", manual, re.DOTALL)
    assert queries and all(serial.query(query) for query in queries)
