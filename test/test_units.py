# SPDX-License-Identifier: GPL-2.0-only
"""Runs each suite of ns-3 unit tests, so that one command and one count cover all tests."""

import subprocess

import pytest
from conftest import BUILD, ROOT


def suites():
    for module in sorted(path.parent.name for path in ROOT.glob("contrib/*/test")):
        runner = BUILD / "bin" / f"test-{module}"
        names = subprocess.check_output([runner, "--list"], text=True).split()
        assert names, f"{runner} has no suite"
        yield from (pytest.param(runner, name, id=name) for name in names)


@pytest.mark.parametrize("runner, suite", suites())
def test_suite(runner, suite, tmp_path):
    command = [runner, f"--suite={suite}", "--verbose", f"--tempdir={tmp_path}"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=1200)
    assert done.returncode == 0 and f"PASS {suite}" in done.stdout, done.stdout + done.stderr
    skipped = [line for line in done.stdout.splitlines() if line.startswith("SKIP")]
    if skipped:
        pytest.skip(f"the other cases passed; {len(skipped)} like this did not run: {skipped[0]}")
