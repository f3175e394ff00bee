# SPDX-License-Identifier: GPL-2.0-only
"""Runs the tutorial's fenced commands. test_extending.py covers the last step, which compiles."""

import re
import shlex
import subprocess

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
