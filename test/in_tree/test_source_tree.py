# SPDX-License-Identifier: GPL-2.0-only
"""The modules inside an ns-3 source tree, which utils/test --in-tree has built in BUILD/tree."""

import re
import runpy
import shutil
import subprocess

import pytest
from conftest import BUILD, EXAMPLES, ROOT, Results, overrides

TREE = BUILD / "tree"
MODULES = {path.name for path in ROOT.glob("contrib/cdn-*")}


def output(*command, tree=TREE):
    done = subprocess.run(command, cwd=tree, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return re.sub(r"\x1b\[[0-9;]*m", "", done.stdout + done.stderr)  # without colours


def ns3_run(*arguments):
    return output("./ns3", "run", "--no-build", " ".join(map(str, arguments)))


def test_test_py_passes_every_suite():
    sources = [path.read_text() for path in ROOT.glob("contrib/*/test/*.cc")]
    suites = set(re.findall(r'CDN_TEST\(\s*"([^"]+)"', "".join(sources)))
    report = output("./test.py", "--no-build", "--suite=cdn-*")
    assert set(re.findall(r"PASS: TestSuite (\S+)", report)) == suites


def test_test_py_passes_every_example_whose_modules_are_enabled():
    lists = [runpy.run_path(path) for path in ROOT.glob("contrib/*/test/examples-to-run.py")]
    examples = {entry[0] for listed in lists for entry in listed["cpp_examples"]} - {"cdn-wifi"}
    report = output("./test.py", "--no-build", "--constrain=example")
    assert set(re.findall(r"PASS: Example contrib/\S+/examples/(.+)", report)) == examples
    report = output("./test.py", "--no-build", "--example=cdn-*")
    assert all(f"-{example.split()[0]}-debug" in report for example in examples)


def test_ns3_run_takes_an_example_with_options_and_a_script_in_scratch():
    assert " 0 of " in ns3_run("cdn-satellite", "--loss=0")
    assert ns3_run("cdn-main-job").startswith("500 of 500 requests completed")


def test_the_program_in_scratch_runs_a_scenario_with_a_strategy_beside_it(tmp_path):
    settings = {"placement.policies": "smallest-first,c3i-pr", "output.pcap": "origin"}
    settings |= {"workload.requests": 50, "site.pages": 200}
    scenario = EXAMPLES / "quickstart.toml"
    ns3_run("ns3-cdn", "run", scenario, *overrides(settings), "--out", tmp_path)
    runs = Results(tmp_path).query("SELECT status, ns3_version FROM runs")
    version = (TREE / "VERSION").read_text().strip()
    assert runs == [{"status": "complete", "ns3_version": version}] * 2
    assert Results(tmp_path).value("SELECT count(*) FROM requests WHERE outcome = 'ok'") == 100
    assert "round-robin" in ns3_run("ns3-cdn", "list")


@pytest.mark.parametrize(
    "hidden, absent, reason, skipped",
    [
        ("CLI11", "", "libcli11-dev", "study"),
        ("EXPAT", "", "libexpat1-dev", "base topology workload placement applications study"),
        ("Eigen3", "", "libeigen3-dev", "placement applications study"),
        ("", "topology", "module cdn-topology", "study"),
        ("", "workload", "module cdn-workload", "placement applications study"),
        ("", "base", "module cdn-base", "topology workload placement applications study"),
    ],
)
def test_a_module_is_skipped_without_its_dependency(hidden, absent, reason, skipped, tmp_path):
    tree = shutil.copytree(BUILD / "source", tmp_path / "tree")
    copied = MODULES - {f"cdn-{absent}"}
    for module in copied:
        shutil.copytree(ROOT / "contrib" / module, tree / "contrib" / module)
    hide = [f"-DCMAKE_DISABLE_FIND_PACKAGE_{hidden}=ON"] if hidden else []
    enable = ["--enable-examples", "--enable-tests", "--enable-modules", ";".join(copied)]
    report = output("./ns3", "configure", "-G", "Ninja", *enable, "--", *hide, tree=tree)

    skipped = {f"cdn-{name}" for name in skipped.split()}
    assert set(re.findall(rf"Skipping (cdn-\w+): it needs .*{reason}", report)) == skipped
    # What is left to build names no skipped module, not even as a library of an example.
    commands = output("ninja", "-C", "cmake-cache", "-t", "commands", tree=tree)
    assert set(re.findall(r"(?:contrib/|-l(?:lib)?)(cdn-[a-z]+)", commands)) == copied - skipped
    has_both = {"cdn-topology", "cdn-applications"} <= copied - skipped
    assert ("examples/cdn-satellite.cc" in commands) == has_both
