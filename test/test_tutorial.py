# SPDX-License-Identifier: GPL-2.0-only
"""Runs the tutorial's fenced commands, and the example scenarios that no other test does.

test_extending.py covers the tutorial's last step, which compiles.
"""

import re
import shlex
import subprocess

import pytest
from conftest import EXAMPLES, PROGRAM, ROOT, needs


@needs("sqlite3", "tshark")
def test_the_tutorial_works_as_written(tmp_path):
    (tmp_path / "examples").symlink_to(EXAMPLES)
    blocks = re.findall(r"```sh\n(.*?)```", (ROOT / "doc" / "tutorial.md").read_text(), re.DOTALL)
    script = "".join(blocks).replace("utils/run", shlex.quote(str(PROGRAM)))
    done = subprocess.run(["sh", "-ec", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert "c3i-pr|1|" in done.stdout and "HTTP/1.1 200 OK" in done.stdout
    assert (tmp_path / "results/first/report.html").exists()


@pytest.mark.parametrize(
    "name, variants", [("caching", 5), ("prefetch", 5), ("pages", 5), ("push-or-pull", 2)]
)
def test_every_variant_of_an_example_runs(cdn, name, variants):
    runs = cdn.run(EXAMPLES / f"{name}.toml", {"workload.requests": 20, "workload.warm_up": 0}).runs
    assert len(runs) == variants
    assert all(run["completed"] == run["requests"] >= 20 for run in runs)
